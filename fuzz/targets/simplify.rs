//! The path from reading through simplifying and printing to reading back.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| mekso_fuzz::simplifies(text));

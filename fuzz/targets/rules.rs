//! Rule files.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| mekso_fuzz::loads(text));

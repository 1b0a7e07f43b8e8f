//! Saved proofs.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| mekso_fuzz::verifies(text));

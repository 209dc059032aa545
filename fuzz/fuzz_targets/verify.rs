//! Results, as `verify` checks them against the inputs in `seeds/verify`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nodeselect::fuzzing::verify(bytes));

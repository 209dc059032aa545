//! Sets in each format, weights, and lists of labels.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nodeselect::fuzzing::sets(bytes));

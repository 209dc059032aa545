//! Graphs in each format.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nodeselect::fuzzing::graphs(bytes));

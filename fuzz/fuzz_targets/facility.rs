//! Benchmark files, cost tables, and tables of customers and sites.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nodeselect::fuzzing::facility(bytes));

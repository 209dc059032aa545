//! Edge lists, and the table layer under them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    nodeselect::fuzzing::graph(bytes, Some("edge-list"));
});

//! Any file, with no format given.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    nodeselect::fuzzing::sets(bytes, None);
    nodeselect::fuzzing::graph(bytes, None);
});

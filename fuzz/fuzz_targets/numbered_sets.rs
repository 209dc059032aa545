//! The benchmark formats of sets.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in ["scp", "rail", "steiner", "hgr", "ds"] {
        nodeselect::fuzzing::sets(bytes, Some(format));
    }
});

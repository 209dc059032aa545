//! One set a line.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in ["sets", "fimi"] {
        nodeselect::fuzzing::sets(bytes, Some(format));
    }
});

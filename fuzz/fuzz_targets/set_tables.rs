//! Sets in a table or a matrix.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in ["table", "matrix", "matrix-transposed"] {
        nodeselect::fuzzing::sets(bytes, Some(format));
    }
});

//! Graph formats that number their nodes.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in ["dimacs", "pmed", "metis", "matrix-market", "pajek"] {
        nodeselect::fuzzing::graph(bytes, Some(format));
    }
});

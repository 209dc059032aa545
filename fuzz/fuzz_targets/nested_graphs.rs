//! GML and GraphML.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in ["gml", "graphml"] {
        nodeselect::fuzzing::graph(bytes, Some(format));
    }
});

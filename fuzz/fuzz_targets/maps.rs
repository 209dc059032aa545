//! OpenStreetMap, GeoJSON, GBFS and traffic counts, and snapping.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nodeselect::fuzzing::maps(bytes));

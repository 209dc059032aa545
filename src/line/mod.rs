//! Selection on a path graph.

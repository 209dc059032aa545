//! Street maps and geographic point files.

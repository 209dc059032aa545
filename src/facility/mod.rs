//! Facility selection.

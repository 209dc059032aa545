//! `influence` and `immunize`: their estimates and bounds, and their command lines.

#[path = "../common/mod.rs"]
mod common;
mod sampling;
mod situations;

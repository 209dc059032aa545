//! Outside solvers. This is the only `unsafe` code.

pub(crate) mod highs;
pub(crate) mod sat;

pub(crate) use highs::{Model, ModelFormat, Values, check_size};

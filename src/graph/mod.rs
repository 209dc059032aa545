//! Compact graphs and the standard algorithms on them.

mod rows;

pub(crate) use rows::Rows;

/// An edge or arc between dense node indices, with its weight, length or probability.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Edge {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) value: f64,
}

//! Compact graphs and the standard algorithms on them.

mod contraction;
pub(crate) mod globe;
mod least;
mod rows;
mod shortest_paths;
mod spatial;

pub(crate) use least::Least;
pub(crate) use rows::Rows;
pub(crate) use shortest_paths::{Dijkstra, Network};
pub(crate) use spatial::SpatialIndex;

/// An edge or arc between dense node indices, with its weight, length or probability.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Edge {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) value: f64,
}

//! Compact graphs and the standard algorithms on them.

mod bundle;
mod contraction;
pub(crate) mod globe;
mod layout;
mod least;
mod rows;
mod shortest_paths;
mod spatial;

use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

pub(crate) use bundle::{Bundle, WholeArcs};
pub(crate) use layout::layout;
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

impl From<&(u32, u32, f64)> for Edge {
    fn from(&(tail, head, value): &(u32, u32, f64)) -> Edge {
        Edge { tail, head, value }
    }
}

/// The edges of a petgraph graph, each with its `value`.
pub(crate) fn edges_of<G: IntoEdgeReferences + NodeIndexable>(
    graph: G,
    mut value: impl FnMut(G::EdgeRef) -> f64,
) -> Vec<Edge> {
    let index = |node| graph.to_index(node) as u32;
    let edge = |edge: G::EdgeRef| Edge {
        tail: index(edge.source()),
        head: index(edge.target()),
        value: value(edge),
    };
    graph.edge_references().map(edge).collect()
}

//! The networks of Logins et al.: `id nodes edges customers`, the edges, a node for each customer, then
//! `x y` for each node. Nodes count from 0.

use super::starts_with_widths;
use crate::error::{Error, Result};
use crate::formats::graphs::Coordinates;
use crate::formats::{Domain, GraphFile, GraphOptions, Source};
use crate::graph::Edge;
use crate::labels::Labels;

pub(super) fn fits(source: &Source) -> bool {
    let ends_with_a_point = || {
        source.text().trim_end().rsplit('\n').next().is_some_and(|last| last.split_whitespace().count() == 2)
    };
    source.extension() == "ntw" || (starts_with_widths(source, &[4, 3]) && ends_with_a_point())
}

/// The graph, and the node of each customer.
pub(super) fn read(source: &Source, options: &GraphOptions) -> Result<(GraphFile, Vec<u32>)> {
    if options.repeats.is_some() {
        return Err(Error::invalid(
            "in an ntw file the shortest of repeated edges counts; leave out --repeats",
        ));
    }
    let mut tokens = source.tokens();
    tokens.word("id")?;
    let nodes = tokens.item_count("number of nodes")?;
    let (edges, customers) = (tokens.whole("number of edges")?, tokens.whole("number of customers")?);
    let edge = |_| {
        let (tail, head) = (tokens.index("node", 0, nodes)?, tokens.index("node", 0, nodes)?);
        Ok(Edge { tail, head, value: tokens.number("length", Domain::NonNegative)? })
    };
    let edges = (0..edges).map(edge).collect::<Result<_>>()?;
    let customers = (0..customers).map(|_| tokens.index("node", 0, nodes)).collect::<Result<_>>()?;
    let point = |_| Ok([tokens.number("x", Domain::Signed)?, tokens.number("y", Domain::Signed)?]);
    let points = (0..nodes).map(point).collect::<Result<_>>()?;
    tokens.end("last node")?;
    let graph = GraphFile {
        nodes: Labels::numbered(nodes, 0),
        edges,
        directed: options.directed,
        has_values: true,
        coordinates: Some(Coordinates::new(points, false)),
        k: None,
    };
    Ok((graph, customers))
}

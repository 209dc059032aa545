//! The PACE 2025 formats: `hgr` for hitting set and `ds` for dominating set.

use super::{SetsFile, SetsFormat};
use crate::error::Result;
use crate::formats::Source;
use crate::formats::graphs::dimacs::{self, Problem};
use crate::graph::Rows;

pub(super) fn detect(source: &Source) -> Result<Option<SetsFormat>> {
    match dimacs::problem_kind(source) {
        Some("hs") => Ok(Some(SetsFormat::Hgr)),
        Some("ds") => Ok(Some(SetsFormat::Ds)),
        Some("edge" | "col" | "sp") => {
            Err(source.error("this is a graph, not sets; max-vertex-cover and facility read graphs"))
        }
        _ => Ok(None),
    }
}

/// Each vertex is a set, and each line an element that its vertices cover.
pub(super) fn read_hitting_set(source: &Source) -> Result<SetsFile> {
    let (problem, lines) = Problem::read(source, &["hs"])?;
    let (mut covers, mut row) = (Rows::default(), Vec::new());
    for mut line in lines {
        while !line.is_done() {
            row.push(line.index("vertex", 1, problem.nodes)?);
        }
        covers.push(row.drain(..));
    }
    problem.check_edges(source, covers.len())?;
    Ok(SetsFile::numbered(covers.transposed(problem.nodes), None, covers.len()))
}

/// Each vertex covers itself and its neighbours.
pub(super) fn read_dominating_set(source: &Source) -> Result<SetsFile> {
    let (problem, lines) = Problem::read(source, &["ds"])?;
    let mut edges = Vec::new();
    for mut line in lines {
        edges.push((line.index("vertex", 1, problem.nodes)?, line.index("vertex", 1, problem.nodes)?));
        line.end("two ends of the edge")?;
    }
    problem.check_edges(source, edges.len())?;
    let itself = (0..problem.nodes as u32).map(|vertex| (vertex, vertex));
    let pairs = itself.chain(edges.iter().flat_map(|&(tail, head)| [(tail, head), (head, tail)]));
    Ok(SetsFile::numbered(Rows::grouped(problem.nodes, pairs), None, problem.nodes))
}

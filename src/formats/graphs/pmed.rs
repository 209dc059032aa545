//! OR-Library p-median files: `nodes edges k`, then undirected edges, of which the last repeat counts.

use super::draft::{Draft, Way};
use super::options::Repeats;
use crate::error::Result;
use crate::formats::text::parse_whole;
use crate::formats::{Source, Tokens};
use crate::labels::Labels;

/// Whether the first line is not an edge but counts what follows: that many edges, on all of those nodes.
pub(super) fn fits(source: &Source) -> bool {
    let triple = |mut line: Tokens| {
        let ends = [parse_whole(line.next()?)?, parse_whole(line.next()?)?];
        (line.count() == 1).then_some(ends)
    };
    let mut lines = source.lines("");
    let Some(first) = lines.next() else { return false };
    let Some([nodes, edges]) = triple(first.clone()) else { return false };
    if !first.last().and_then(parse_whole).is_some_and(|k| (1..=nodes).contains(&k)) {
        return false;
    }
    if is_named_so(source) {
        return true;
    }
    if edges >= source.line_count() || nodes > edges + 1 {
        return false;
    }
    let mut is_named = vec![false; nodes];
    let mut names_nodes = |line| {
        let mark = |node: &usize| is_named.get_mut(node.wrapping_sub(1)).map(|named| *named = true).is_some();
        triple(line).is_some_and(|ends| ends.iter().all(mark))
    };
    (0..edges).all(|_| lines.next().is_some_and(&mut names_nodes))
        && lines.next().is_none()
        && !is_named.contains(&false)
}

pub(super) fn is_named_so(source: &Source) -> bool {
    source.name().starts_with("pmed") || source.extension() == "pmed"
}

pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let mut tokens = source.tokens();
    let nodes = tokens.item_count("number of nodes")?;
    let edges = tokens.whole("number of edges")?;
    draft.k = Some(tokens.whole("number of sites")?);
    for _ in 0..edges {
        let ends = [tokens.index("node", 1, nodes)?, tokens.index("node", 1, nodes)?];
        let length = draft.value(&mut tokens)?;
        draft.push(ends, length, Way::Both, tokens.line());
    }
    draft.nodes = Labels::numbered(nodes, 1);
    draft.repeats = Some(Repeats::Last);
    tokens.end("last edge")
}

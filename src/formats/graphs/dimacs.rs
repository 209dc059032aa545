//! DIMACS: a problem line such as `p edge 4 3`, then `e u v` for an edge or `a u v length` for an arc.

use super::draft::{Draft, Way};
use crate::error::Result;
use crate::formats::text::parse_whole;
use crate::formats::{Source, Tokens};
use crate::labels::{Labels, quoted};

const COMMENTS: &str = "c#%";

/// The KIND of a file that starts with `p KIND NODES EDGES`.
pub(in crate::formats) fn problem_kind(source: &Source) -> Option<&str> {
    match source.lines(COMMENTS).next()?.take(5).collect::<Vec<_>>()[..] {
        ["p", kind, nodes, edges] if parse_whole(kind).is_none() => {
            parse_whole(nodes).and(parse_whole(edges)).map(|_| kind)
        }
        _ => None,
    }
}

/// The problem line, which the PACE formats share.
pub(in crate::formats) struct Problem {
    pub(in crate::formats) nodes: usize,
    edges: usize,
    line: usize,
}

impl Problem {
    /// The problem line, which must be of one of `kinds`, and the lines below it.
    pub(in crate::formats) fn read<'a>(
        source: &'a Source,
        kinds: &[&str],
    ) -> Result<(Problem, impl Iterator<Item = Tokens<'a>> + use<'a>)> {
        let mut lines = source.lines(COMMENTS);
        let expected = format!("\"p {} NODES EDGES\"", kinds[0]);
        let mut first = lines.next().ok_or_else(|| source.error(format!("there is no line {expected}")))?;
        let text = first.rest();
        if first.next() != Some("p") || !first.next().is_some_and(|kind| kinds.contains(&kind)) {
            return Err(first.error(format!(
                "expected {expected}, found {}; check the command and --format",
                quoted(text)
            )));
        }
        let (nodes, edges) = (first.item_count("number of nodes")?, first.whole("number of edges")?);
        first.end("number of edges")?;
        Ok((Problem { nodes, edges, line: first.line() }, lines))
    }

    pub(in crate::formats) fn check_edges(&self, source: &Source, found: usize) -> Result<()> {
        super::check_count(source, self.line, "edges", self.edges, found)
    }
}

pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let (problem, lines) = Problem::read(source, &["edge", "edges", "col", "sp", "ds", "tw", "td"])?;
    for mut line in lines {
        let way = match line.clone().next().unwrap_or_default() {
            "e" => line.next().map(|_| Way::Both),
            "a" => line.next().map(|_| Way::One),
            // PACE leaves the letter out.
            word => parse_whole(word).map(|_| Way::Both),
        };
        let way = way.ok_or_else(|| {
            line.error(format!(
                "{} is neither an edge \"e u v\" nor an arc \"a u v length\"",
                quoted(line.rest())
            ))
        })?;
        let ends = [line.index("node", 1, problem.nodes)?, line.index("node", 1, problem.nodes)?];
        let value = if line.is_done() { None } else { draft.value(&mut line)? };
        line.end("edge")?;
        draft.push(ends, value, way, line.line());
    }
    draft.nodes = Labels::numbered(problem.nodes, 1);
    // Some colouring files list each edge both ways and count it once.
    let is_doubled = problem.edges.checked_mul(2) == Some(draft.edges.len());
    if is_doubled { Ok(()) } else { problem.check_edges(source, draft.edges.len()) }
}

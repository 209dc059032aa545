//! Merges repeated edges into the first of them, and drops loops.

use super::options::Repeats;
use super::{Draft, GraphPurpose};
use crate::error::Result;
use crate::formats::{Reader, Source};
use crate::graph::{Edge, Rows};

/// No value is NaN, so that can mark an edge to be removed.
const REMOVED: f64 = f64::NAN;

/// Returns whether any edge has a new value.
pub(super) fn merge(draft: &mut Draft, directed: bool, source: &Source, reader: &mut Reader) -> Result<bool> {
    let keeps_loops = draft.purpose == GraphPurpose::Coverage;
    let is_kept = |edge: &Edge| keeps_loops || edge.tail != edge.head;
    let stated = draft.options.repeats.or(draft.repeats);
    let mut pairs = repeated(&draft.edges, draft.nodes.len(), directed);
    pairs.retain(|&(first, _)| is_kept(&draft.edges[first as usize]));
    if draft.lines.is_empty() && stated != Some(Repeats::Sum) {
        pairs.drain(..).for_each(|(_, repeat)| draft.edges[repeat as usize].value = REMOVED);
    }
    pairs.sort_unstable();

    let (mut values, mut has_changed) = (Vec::new(), false);
    let (mut conflicts, mut example) = (0, None);
    for group in pairs.chunk_by(|one, other| one.0 == other.0) {
        let first = group[0].0 as usize;
        let edge = draft.edges[first];
        let different =
            group.iter().map(|pair| pair.1 as usize).find(|&at| draft.edges[at].value != edge.value);
        let line = |at: usize| draft.lines.get(at).map_or(1, |&line| line as usize);
        if let Some(other) = different.filter(|_| stated.is_none()) {
            conflicts += 1;
            let conflict = example.get_or_insert_with(|| {
                let (name, later) = (draft.describe(edge), draft.edges[other].value);
                format!(
                    "{name} has {} on line {} and {later} on line {}",
                    edge.value,
                    line(first),
                    line(other)
                )
            });
            if draft.purpose.repeats().is_none() {
                let cause = format!("{conflict}; keep one, or choose with --repeats sum|min|max|first");
                return Err(source.error_at(line(other), cause));
            }
        }
        values.clear();
        values.push(edge.value);
        values.extend(
            group.iter().map(|pair| std::mem::replace(&mut draft.edges[pair.1 as usize].value, REMOVED)),
        );
        if stated.is_none() {
            // An exact repeat is the same edge again.
            values.sort_unstable_by(f64::total_cmp);
            values.dedup();
        }
        let value = combine(stated.or(draft.purpose.repeats()).unwrap_or(Repeats::First), &values);
        if let Err(cause) = draft.purpose.domain().check("sum", value, value) {
            let cause = format!("{} is repeated, and {cause}", draft.describe(edge));
            return Err(draft
                .lines
                .get(first)
                .map_or_else(|| source.error(&cause), |_| source.error_at(line(first), &cause)));
        }
        has_changed |= value != edge.value;
        draft.edges[first].value = value;
    }
    if let Some(example) = example {
        let rule = if keeps_loops { "they add up" } else { "the shortest counts" };
        let count = if conflicts == 1 { "1 edge is".to_owned() } else { format!("{conflicts} edges are") };
        reader.warn(
            source,
            format!(
                "{count} repeated with different values ({example}); {rule}, unless --repeats says otherwise"
            ),
        );
    }
    draft.edges.retain(|edge| !edge.value.is_nan() && is_kept(edge));
    Ok(has_changed)
}

fn combine(rule: Repeats, values: &[f64]) -> f64 {
    let merged = values.iter().copied().reduce(|merged, value| match rule {
        Repeats::Sum => merged + value,
        Repeats::Min => merged.min(value),
        Repeats::Max => merged.max(value),
        Repeats::First => merged,
        Repeats::Last => value,
    });
    merged.unwrap_or_default()
}

/// For each edge that repeats an earlier one: the position of the first, and its own.
fn repeated(edges: &[Edge], nodes: usize, directed: bool) -> Vec<(u32, u32)> {
    let by_tail = edges.iter().zip(0..).map(|(edge, at)| match directed || edge.tail <= edge.head {
        true => (edge.tail, (edge.head, at)),
        false => (edge.head, (edge.tail, at)),
    });
    let by_tail: Rows<(u32, u32)> = Rows::grouped(nodes, by_tail);
    // For each head, the last tail that reached it and by which edge.
    let mut reached = vec![(u32::MAX, 0); nodes];
    let mut pairs = Vec::new();
    for (tail, row) in (0..).zip(by_tail.iter()) {
        for &(head, at) in row {
            match &mut reached[head as usize] {
                (last, first) if *last == tail => pairs.push((*first, at)),
                slot => *slot = (tail, at),
            }
        }
    }
    pairs
}

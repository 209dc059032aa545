//! Pajek: `*Vertices`, then sections of edges or arcs, as pairs, as lists or as a matrix.

use super::check_count;
use super::draft::{Draft, Way};
use super::nodes::names_or;
use crate::error::Result;
use crate::formats::text::parse_number;
use crate::formats::{Reader, Source, Tokens};
use crate::labels::{Labels, quoted};

const COMMENTS: &str = "%#";

#[derive(Debug, Clone, Copy)]
enum Section {
    Vertices,
    Pairs(Way),
    Lists(Way),
    /// With the line of its keyword, and the entries read so far.
    Matrix {
        line: usize,
        entries: usize,
    },
}

fn keyword(line: &mut Tokens) -> String {
    line.next().unwrap_or_default().to_lowercase()
}

pub(super) fn fits(source: &Source) -> bool {
    let first = source.lines(COMMENTS).next();
    first.is_some_and(|mut line| ["*vertices", "*network"].contains(&keyword(&mut line).as_str()))
}

pub(super) fn read(reader: &mut Reader, source: &Source, draft: &mut Draft) -> Result<()> {
    let mut lines = source.lines(COMMENTS).skip_while(|line| keyword(&mut line.clone()) == "*network");
    let mut first = lines.next().ok_or_else(|| source.error("there is no line \"*Vertices COUNT\""))?;
    let text = first.rest();
    if keyword(&mut first) != "*vertices" {
        return Err(first.error(format!("expected \"*Vertices COUNT\", found {}", quoted(text))));
    }
    let nodes = first.item_count("number of vertices")?;
    let first_mode = if first.is_done() { 0 } else { first.index("vertex", 0, nodes + 1)? as usize };
    // The matrix of a two-mode network has a row for each vertex of one mode, and a column for each of the other.
    let (rows, columns) = (if first_mode == 0 { nodes } else { first_mode }, nodes - first_mode);
    let close = |section| match section {
        Section::Matrix { line, entries } => check_count(source, line, "entries", rows * columns, entries),
        _ => Ok(()),
    };

    let (mut section, mut names, mut has_values) = (Section::Vertices, Vec::new(), false);
    for mut line in lines {
        let at = line.line();
        if line.rest().starts_with('*') {
            close(section)?;
            section = match keyword(&mut line).as_str() {
                "*edges" => Section::Pairs(Way::Both),
                "*arcs" => Section::Pairs(Way::One),
                "*edgeslist" => Section::Lists(Way::Both),
                "*arcslist" => Section::Lists(Way::One),
                "*matrix" => Section::Matrix { line: at, entries: 0 },
                "*network" | "*partition" | "*vector" | "*cluster" | "*permutation" | "*hierarchy" => {
                    reader.warn(source, format!("only the first network is read; it ends before line {at}"));
                    break;
                }
                other => return Err(line.error(format!("expected *Edges or *Arcs, found {}", quoted(other)))),
            };
            continue;
        }
        match &mut section {
            Section::Vertices => {
                let vertex = line.index("vertex", 1, nodes)? as usize;
                if !line.is_done() {
                    names.resize(names.len().max(vertex + 1), None);
                    names[vertex] = Some(line.phrase("label")?);
                }
            }
            Section::Pairs(way) => {
                let ends = [line.index("vertex", 1, nodes)?, line.index("vertex", 1, nodes)?];
                // Drawing instructions, such as `c Blue`, may follow or stand in for the value.
                let is_value =
                    |word: &str| !word.starts_with(char::is_alphabetic) || parse_number(word).is_some();
                let value =
                    if line.clone().next().is_some_and(is_value) { draft.value(&mut line)? } else { None };
                has_values |= value.is_some();
                draft.push(ends, value.or(Some(1.0)), *way, at);
            }
            Section::Lists(way) => {
                let tail = line.index("vertex", 1, nodes)?;
                while !line.is_done() {
                    draft.push([tail, line.index("vertex", 1, nodes)?], Some(1.0), *way, at);
                }
            }
            Section::Matrix { entries, .. } => {
                has_values = true;
                while !line.is_done() {
                    let value = draft.value(&mut line)?;
                    if value != Some(0.0) && *entries < rows * columns {
                        let ends = [*entries / columns, first_mode + *entries % columns];
                        draft.push(ends.map(|end| end as u32), value, Way::One, at);
                    }
                    *entries += 1;
                }
            }
        }
    }
    if !has_values {
        draft.lines.clear();
    }
    draft.nodes = names_or(Labels::numbered(nodes, 1), &names, source, reader)?;
    close(section)
}

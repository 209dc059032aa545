//! `scp`, `rail` and `steiner`: streams of numbers that only their shape tells apart.

use super::{SetsFile, SetsFormat};
use crate::error::{Error, Result};
use crate::formats::text::parse_number;
use crate::formats::{Domain, Source, Tokens};
use crate::graph::Rows;

/// Whether the file starts with numbers between spaces and nothing else.
pub(super) fn is_all_numbers(source: &Source) -> bool {
    let counts_then_more = source.lines("").take(2).map(Iterator::count).collect::<Vec<_>>();
    // After a line of two counts and a longer one, a stray word is a fault and not a label.
    let checked = if matches!(counts_then_more[..], [2, (3..)]) { 3 } else { 200 };
    !source.is_workbook() && source.tokens().take(checked).all(|word| parse_number(word).is_some())
}

/// Reads the file in the one format that fits it.
pub(super) fn read_any(source: &Source) -> Result<(SetsFormat, SetsFile)> {
    type Read = fn(&mut Tokens) -> Result<SetsFile>;
    let formats: [(SetsFormat, Read); 3] =
        [(SetsFormat::Steiner, read_steiner), (SetsFormat::Rail, read_rail), (SetsFormat::Scp, read_scp)];
    let (mut fits, mut faults) = (Vec::new(), Vec::new());
    for (format, read) in formats {
        let mut tokens = source.tokens();
        match read(&mut tokens) {
            Ok(file) => fits.push((format, file)),
            Err(fault) => faults.push((tokens.rest().len(), format, fault)),
        }
    }
    if fits.is_empty() {
        let furthest = faults.into_iter().rev().min_by_key(|(unread, ..)| *unread);
        return Err(furthest
            .map_or_else(|| source.error("no format fits"), |(_, format, fault)| misfit(format, fault)));
    }
    let names: Vec<&str> = fits.iter().map(|(format, _)| format.into()).collect();
    if fits.len() > 1 {
        fits.retain(|&(format, _)| has_its_usual_lines(source, format));
    }
    match (fits.pop(), fits.is_empty()) {
        (Some(only), true) => Ok(only),
        _ => Err(source.error(format!("the numbers fit {}; choose with --format", names.join(" and ")))),
    }
}

fn misfit(format: SetsFormat, fault: Error) -> Error {
    let Error::File { path, line, cause } = fault else { return fault };
    let format: &str = format.into();
    let others = "For one set a line use --format fimi; for rows of set and element, --format table";
    Error::file(path, line, format!("as {format}, the format that fits best: {cause}\n{others}"))
}

/// Line breaks mean nothing in these formats, but a small file that fits two may still show which it is.
fn has_its_usual_lines(source: &Source, format: SetsFormat) -> bool {
    let is_counted = |mut line: Tokens, skipped: usize| {
        line.nth(skipped).and_then(|count| count.parse().ok()) == Some(line.count())
    };
    let body = || source.lines("").skip(1);
    match format {
        SetsFormat::Rail => body().all(|line| is_counted(line, 1)),
        SetsFormat::Scp => body().skip(1).all(|line| is_counted(line, 0)),
        _ => body().all(|line| line.count() == 3),
    }
}

/// `elements sets`, every cost, then for each element a count and its sets.
pub(super) fn read_scp(tokens: &mut Tokens) -> Result<SetsFile> {
    let elements = tokens.item_count("number of elements")?;
    let sets = tokens.item_count("number of sets")?;
    let costs = (0..sets).map(|_| tokens.number("cost", Domain::NonNegative)).collect::<Result<_>>()?;
    let (mut covers, mut row) = (Rows::default(), Vec::new());
    for _ in 0..elements {
        let count = tokens.whole("number of sets that cover an element")?;
        read_indices(tokens, "set", count, sets, &mut row)?;
        covers.push(row.iter().copied());
    }
    tokens.end("last element")?;
    Ok(SetsFile::numbered(covers.transposed(sets), Some(costs), elements))
}

/// `elements sets`, then for each set its cost, a count and its elements.
pub(super) fn read_rail(tokens: &mut Tokens) -> Result<SetsFile> {
    let elements = tokens.item_count("number of elements")?;
    let sets = tokens.item_count("number of sets")?;
    let (mut members, mut costs, mut row) = (Rows::default(), Vec::new(), Vec::new());
    for _ in 0..sets {
        costs.push(tokens.number("cost", Domain::NonNegative)?);
        let count = tokens.whole("size of a set")?;
        read_indices(tokens, "element", count, elements, &mut row)?;
        members.push(row.iter().copied());
    }
    tokens.end("last set")?;
    Ok(SetsFile::numbered(members, Some(costs), elements))
}

/// `sets elements`, then three sets for each element.
pub(super) fn read_steiner(tokens: &mut Tokens) -> Result<SetsFile> {
    let sets = tokens.item_count("number of sets")?;
    let elements = tokens.item_count("number of elements")?;
    let (mut covers, mut row) = (Rows::default(), Vec::new());
    for _ in 0..elements {
        read_indices(tokens, "set", 3, sets, &mut row)?;
        if row[0] == row[1] || row[1] == row[2] || row[0] == row[2] {
            return Err(tokens.error("a triple names one set twice; is the format steiner?"));
        }
        covers.push(row.iter().copied());
    }
    tokens.end("last triple")?;
    Ok(SetsFile::numbered(covers.transposed(sets), None, elements))
}

#[inline]
fn read_indices(
    tokens: &mut Tokens,
    what: &str,
    count: usize,
    items: usize,
    row: &mut Vec<u32>,
) -> Result<()> {
    row.clear();
    for _ in 0..count {
        row.push(tokens.index(what, 1, items)?);
    }
    Ok(())
}

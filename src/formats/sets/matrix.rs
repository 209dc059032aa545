//! A 0/1 matrix with a label on each row and column.

use super::pairs::{COST, ELEMENT, SET};
use super::{SetsFile, SetsFormat};
use crate::error::Result;
use crate::formats::table::{Column, Row, Table, normal_name};
use crate::formats::text::{check_label, parse_number};
use crate::formats::{Domain, Reader, Source};
use crate::graph::Rows;
use crate::labels::{Interner, quoted};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Orientation {
    RowsAreSets,
    ColumnsAreSets,
}

/// Narrower than the role, since "weight" or "price" may well be an element.
fn is_cost(name: &str) -> bool {
    COST.is_called(name) && normal_name(name).starts_with("cost")
}

fn mark(cell: &str) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    match cell {
        "" | "0" => Some(false),
        "1" => Some(true),
        _ if is_any(&["x", "true", "yes"]) => Some(true),
        _ if is_any(&["false", "no"]) => Some(false),
        _ => parse_number(&cell.replace(',', "."))
            .filter(|value| [0.0, 1.0].contains(value))
            .map(|value| value == 1.0),
    }
}

/// The column of row labels, which is the first unless another is named so, and the other columns.
fn split_labels(table: &Table) -> (usize, Vec<usize>) {
    let (names, mut columns) = (table.header().unwrap_or_default(), table.filled_columns());
    let is_named = |&index: &usize| SET.is_called(&names[index]) || ELEMENT.is_called(&names[index]);
    let has_text = |&index: &usize| table.sampled(index).any(|cell| mark(cell).is_none());
    let at = columns.iter().position(|index| is_named(index) && has_text(index)).unwrap_or(0);
    (if columns.is_empty() { 0 } else { columns.remove(at) }, columns)
}

fn is_remarks(table: &Table, index: usize) -> bool {
    table.holds_remarks(index, |cell| mark(cell).is_some())
}

/// The format of a table that is a matrix, with a warning if nothing shows which way round it is.
pub(super) fn detect(reader: &mut Reader, source: &Source) -> Option<SetsFormat> {
    let table = reader.peek_matrix(source)?;
    let (names, (first, rest)) = (table.header()?, split_labels(&table));
    let has_cost_column = rest.iter().any(|&index| is_cost(&names[index]));
    let has_cost_row = table.sampled(first).any(is_cost);
    let body: Vec<usize> = rest.iter().copied().filter(|&index| !is_cost(&names[index])).collect();
    let entries: Vec<usize> = body.iter().copied().filter(|&index| !is_remarks(&table, index)).collect();
    let cells = || entries.iter().flat_map(|&index| table.sampled(index));
    let others = cells()
        .filter(|cell| mark(cell).is_none())
        .count()
        .saturating_sub(usize::from(has_cost_row) * body.len());
    let is_pairs = body.iter().any(|&index| ELEMENT.is_called(&names[index]) || SET.is_called(&names[index]));
    let lacks_header =
        body.iter().all(|&index| matches!(names[index].as_str(), "0" | "1")) && !names[first].is_empty();
    // A few faults leave it a matrix, so that the error points at them.
    if is_pairs || lacks_header || entries.len() < 2 || 4 * others >= cells().count() {
        return None;
    }
    if has_cost_column || SET.is_called(&names[first]) {
        return Some(SetsFormat::Matrix);
    }
    if has_cost_row || ELEMENT.is_called(&names[first]) {
        return Some(SetsFormat::MatrixTransposed);
    }
    let remedy = "--format matrix confirms it, and --format matrix-transposed reads each column as a set";
    reader.warn(source, format!("each row of the matrix is read as a set; {remedy}"));
    Some(SetsFormat::Matrix)
}

pub(super) fn read(reader: &mut Reader, source: &Source, orientation: Orientation) -> Result<SetsFile> {
    let table = reader.matrix_layout(source, "sets")?;
    let rows_are_sets = orientation == Orientation::RowsAreSets;
    let (label, cost, body, column_labels) = columns(reader, &table, source, rows_are_sets)?;
    let (mut row_labels, mut marks, mut row_marks) = (Interner::default(), Rows::default(), Vec::new());
    let mut costs = Vec::new();
    table.for_each_row(|row| {
        let name = row.label(label)?;
        if !rows_are_sets && is_cost(name) && costs.is_empty() {
            let cost = |column: &Column| row.number(Column::at(column.index, "cost"), Domain::NonNegative);
            costs = body.iter().map(cost).collect::<Result<_>>()?;
            return Ok(());
        }
        row_labels
            .insert(name)
            .ok_or_else(|| row.error(format!("a second row is called {}", quoted(name))))?;
        costs.extend(cost.map(|cost| row.number(cost, Domain::NonNegative)).transpose()?);
        for (at, &column) in (0..).zip(&body).take(row.len()) {
            if is_marked(row, column)? {
                row_marks.push(at);
            }
        }
        marks.push(row_marks.drain(..));
        Ok(())
    })?;
    let (rows, columns, costs) =
        (row_labels.finish(), column_labels.finish(), Some(costs).filter(|all| !all.is_empty()));
    Ok(match orientation {
        Orientation::RowsAreSets => SetsFile { members: marks, costs, sets: rows, elements: columns },
        Orientation::ColumnsAreSets => {
            SetsFile { members: marks.transposed(body.len()), costs, sets: columns, elements: rows }
        }
    })
}

/// The column of labels, that of costs, and the rest with their names.
fn columns(
    reader: &mut Reader,
    table: &Table,
    source: &Source,
    may_have_costs: bool,
) -> Result<(Column, Option<Column>, Vec<Column>, Interner)> {
    let (names, (label, rest)) = (table.header().unwrap_or_default(), split_labels(table));
    let (remarks, rest): (Vec<usize>, Vec<usize>) =
        rest.into_iter().partition(|&index| is_remarks(table, index) && !is_cost(&names[index]));
    reader.warn_of_unused(table, &remarks);
    let (mut cost, mut body, mut labels) = (None, Vec::new(), Interner::default());
    for index in rest {
        let name = check_label(&format!("name of column {}", index + 1), &names[index])
            .map_err(|cause| source.error(cause))?;
        if may_have_costs && cost.is_none() && is_cost(name) {
            cost = Some(Column::at(index, "cost"));
        } else {
            labels
                .insert(name)
                .ok_or_else(|| source.error(format!("two columns are called {}", quoted(name))))?;
            body.push(Column::at(index, "entry"));
        }
    }
    Ok((Column::at(label, "label"), cost, body, labels))
}

fn is_marked(row: &Row, column: Column) -> Result<bool> {
    let cell = row.text(column);
    mark(cell)
        .ok_or_else(|| row.error(format!("{} in column {} must be 0 or 1", quoted(cell), column.index + 1)))
}

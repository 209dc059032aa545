//! A last row that adds the columns up, which a spreadsheet user leaves below the data.

use std::borrow::Cow;

use super::Splitter;
use super::decimal::{Reading, read};
use super::roles::normal_name;

/// The line of the last row, if it is called a total and one of its numbers is the sum of its column.
pub(super) fn line(body: &Splitter) -> Option<usize> {
    let is_called_total =
        |cell: &str| ["total", "totals", "sum", "grandtotal"].contains(&&*normal_name(cell));
    let last = body.source().text().lines().rev().find(|line| line.contains(char::is_alphanumeric))?;
    if !last.split(|letter: char| !letter.is_alphabetic()).take(16).any(is_called_total) {
        return None;
    }
    let (mut rows, mut cells, mut last) = (body.clone(), Vec::new(), Vec::<Cow<str>>::new());
    let (mut sums, mut count, mut last_line) = (Vec::new(), 0, 0);
    while let Some(line) = rows.next_row(&mut cells).ok()? {
        sums.resize(sums.len().max(last.len()), [0.0; 2]);
        for (sum, [point, comma]) in
            sums.iter_mut().zip(last.iter().map(|cell| readings(cell).unwrap_or_default()))
        {
            *sum = [sum[0] + point, sum[1] + comma];
        }
        std::mem::swap(&mut cells, &mut last);
        (count, last_line) = (count + 1, line);
    }
    let is_sum = |(cell, sums): (&Cow<str>, &[f64; 2])| {
        let is_close = |(total, sum): (f64, &f64)| total != 0.0 && (total - sum).abs() <= 1e-6 * total.abs();
        readings(cell).is_some_and(|totals| totals.into_iter().zip(sums).any(is_close))
    };
    let mut filled = last.iter().filter(|cell| !cell.is_empty());
    let is_totals = is_called_total(filled.next()?) && filled.all(|cell| readings(cell).is_some());
    (count > 2 && is_totals && last.iter().zip(&sums).any(is_sum)).then_some(last_line)
}

/// The value with a decimal point, and with a decimal comma.
fn readings(cell: &str) -> Option<[f64; 2]> {
    match read(cell, None) {
        Reading::None => None,
        Reading::One(value) => Some([value; 2]),
        Reading::Two { point, comma } => Some([point, comma]),
    }
}

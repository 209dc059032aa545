//! FIMI transactions: each line is a set, labelled by its line number.

use super::SetsFile;
use crate::error::Result;
use crate::formats::Source;
use crate::formats::text::check_label;
use crate::graph::Rows;
use crate::labels::{Interner, Labels};

pub(super) fn read(source: &Source) -> Result<SetsFile> {
    let (mut members, mut elements, mut row) =
        (Rows::default(), Interner::for_text(source.text().len()), Vec::new());
    // A blank line is an empty set, which keeps the numbering, unless only blank lines follow.
    let count = source.text().trim_end().lines().count();
    for line in source.all_lines().take(count) {
        for word in line.clone() {
            row.push(elements.intern(check_label("element", word).map_err(|cause| line.error(cause))?));
        }
        members.push(row.drain(..));
    }
    members.normalise();
    Ok(SetsFile {
        sets: Labels::numbered(members.len(), 1),
        members,
        costs: None,
        elements: elements.finish(),
    })
}

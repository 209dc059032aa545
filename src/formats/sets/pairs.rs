//! A table of `set,element[,cost]`, one row for each membership.

use super::SetsFile;
use crate::error::Result;
use crate::formats::table::Role;
use crate::formats::{Domain, Reader, Source};
use crate::graph::Rows;
use crate::labels::{Interner, quoted};

pub(super) const SET: Role = Role::label("set", &["sets", "setid", "setname", "subset"]);
pub(super) const ELEMENT: Role =
    Role::label("element", &["elements", "elementid", "elementname", "item", "itemid", "member", "covers"]);
pub(super) const COST: Role = Role::number("cost", &["costs", "setcost", "price", "weight"]).optional();

pub(super) fn read(reader: &mut Reader, source: &Source) -> Result<SetsFile> {
    let table = reader.table(source, "sets", &[SET, ELEMENT, COST])?;
    let (set_column, element_column) = (table.required("set")?, table.required("element")?);
    let cost_column = table.column("cost");
    let (mut sets, mut elements) = (Interner::default(), Interner::for_text(source.text().len()));
    let (mut pairs, mut costs, mut first_lines) = (Vec::new(), Vec::new(), Vec::new());
    table.for_each_row(|row| {
        let set = sets.intern(row.label(set_column)?);
        pairs.push((set, elements.intern(row.label(element_column)?)));
        costs.resize(sets.len(), None);
        first_lines.resize(sets.len(), row.line());
        let Some(cost) = row.optional_number(cost_column, Domain::NonNegative)? else { return Ok(()) };
        match costs[set as usize].replace(cost) {
            Some(earlier) if earlier != cost => Err(row.error(format!(
                "set {} costs {cost} here and {earlier} above; give it one cost, or use --column cost= for none",
                quoted(row.text(set_column))
            ))),
            _ => Ok(()),
        }
    })?;
    let sets = sets.finish();
    if let Some(set) = costs.iter().position(Option::is_none).filter(|_| costs.iter().any(Option::is_some)) {
        let cause = format!("set {} has no cost, but others do; give it one", quoted(&sets.get(set as u32)));
        return Err(source.error_at(first_lines[set], cause));
    }
    let mut members = Rows::grouped(sets.len(), pairs.iter().copied());
    members.normalise();
    Ok(SetsFile { members, costs: costs.into_iter().collect(), sets, elements: elements.finish() })
}

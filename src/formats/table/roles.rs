//! Which column plays which role: by `--column`, then by its usual names, then by position.

use super::decimal::looks_numeric;
use super::{Table, listed};
use crate::error::Result;
use crate::formats::text::parse_whole;
use crate::formats::{Reader, Source};
use crate::labels::quoted;

/// Columns that exports add. They count as known names, and never fill a number's role by position.
const BOOKKEEPING: &[&str] = &[
    "id",
    "key",
    "label",
    "name",
    "type",
    "kind",
    "timeset",
    "timestamp",
    "date",
    "year",
    "note",
    "notes",
    "comment",
    "comments",
    "description",
    "objectid",
    "fid",
    "osmid",
    "geometry",
];

/// Names of the row numbers that data frames write as their first column.
const ROW_NUMBERS: &[&str] = &["", "unnamed0", "index"];

/// Something that a column can mean.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Role {
    pub(crate) name: &'static str,
    usual_names: &'static [&'static str],
    pub(super) is_numeric: bool,
    need: Need,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Need {
    Required,
    Optional,
    OnlyByName,
}

impl Role {
    /// A required column of labels. `usual_names` are in [`normal_name`] form, best first; `name` is the
    /// ROLE of `--column`, and the best of them unless it is listed.
    pub(crate) const fn label(name: &'static str, usual_names: &'static [&'static str]) -> Role {
        Role { name, usual_names, is_numeric: false, need: Need::Required }
    }

    /// A required column of numbers.
    pub(crate) const fn number(name: &'static str, usual_names: &'static [&'static str]) -> Role {
        Role { is_numeric: true, ..Role::label(name, usual_names) }
    }

    /// The table may lack it. It still takes the next column whose name is unknown.
    pub(crate) const fn optional(self) -> Role {
        Role { need: Need::Optional, ..self }
    }

    /// The table may lack it, and it never takes a column by position.
    pub(crate) const fn only_by_name(self) -> Role {
        Role { need: Need::OnlyByName, ..self }
    }

    pub(super) fn is_required(&self) -> bool {
        self.need == Need::Required
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.rank(&normal_name(name)).is_some()
    }

    /// How well a name in normal form fits: lower is better.
    pub(super) fn rank(&self, name: &str) -> Option<usize> {
        let usual = self.usual_names.iter().position(|&usual| usual == name).map(|rank| rank + 1);
        usual.or_else(|| (normal_name(self.name) == name).then_some(0))
    }
}

/// A column of a table, and what errors call it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Column {
    pub(crate) index: usize,
    pub(super) role: &'static str,
    pub(super) is_numeric: bool,
}

impl Column {
    /// A column that no role was assigned to, as in a matrix. `what` is a noun, such as "cost".
    pub(crate) fn at(index: usize, what: &'static str) -> Column {
        Column { index, role: what, is_numeric: false }
    }
}

/// A column name in lower case, without spaces, punctuation or a unit in brackets.
pub(crate) fn normal_name(name: &str) -> String {
    let without_unit = name.split(['(', '[', '（']).next().unwrap_or_default();
    without_unit.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The names that mark a row as the header of one table.
#[derive(Debug)]
pub(super) struct KnownNames {
    usual: Vec<String>,
    chosen: Vec<String>,
}

impl KnownNames {
    pub(super) fn new<'a>(roles: &[Role], chosen: impl Iterator<Item = &'a str>) -> Self {
        let usual = roles.iter().flat_map(|role| role.usual_names.iter().chain([&role.name]));
        let chosen = chosen.filter(|name| !name.is_empty() && parse_whole(name).is_none());
        KnownNames {
            usual: usual.map(|name| normal_name(name)).collect(),
            chosen: chosen.map(str::to_lowercase).collect(),
        }
    }

    /// A matrix has no roles.
    pub(super) fn is_for_matrix(&self) -> bool {
        self.usual.is_empty()
    }

    pub(super) fn is_chosen(&self, cell: &str) -> bool {
        !self.chosen.is_empty() && self.chosen.contains(&cell.to_lowercase())
    }

    pub(super) fn has_role(&self, cell: &str) -> bool {
        self.usual.contains(&normal_name(cell)) || self.is_chosen(cell)
    }

    pub(super) fn contains(&self, cell: &str) -> bool {
        self.has_role(cell) || BOOKKEEPING.contains(&normal_name(cell).as_str())
    }
}

/// What names alone say about a role.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Named {
    At(usize),
    /// `--column ROLE=` does without it.
    Declined,
    Unknown,
}

impl Reader {
    pub(crate) fn warn_of_unused(&mut self, table: &Table, columns: &[usize]) {
        let name = |&index: &usize| match table.column_name(index) {
            "" => format!("column {}", index + 1),
            name => name.to_owned(),
        };
        if !columns.is_empty() {
            self.warn(table.source, format!("columns not used: {}", listed(columns.iter().map(name))));
        }
    }

    /// Finds the column of each role, and mentions the columns that are left over. Roles that take their
    /// column by position do so in the order given.
    pub(crate) fn assign(&mut self, table: &mut Table, roles: &[Role]) -> Result<()> {
        let names: Vec<&str> = (0..table.width).map(|index| table.column_name(index)).collect();
        let mut found = self.match_names(table.source, table.name, roles, &names)?;
        let mut free = table.filled_columns();
        free.retain(|&index| !found.contains(&Named::At(index)));
        let lacking =
            roles.iter().zip(&found).filter(|(role, named)| role.is_required() && **named == Named::Unknown);
        if free.len() > lacking.count() && has_row_numbers(table, roles, free[0]) {
            free.remove(0);
        }

        let is_partly_named =
            table.header.is_some() && found.iter().any(|named| matches!(named, Named::At(_)));
        for (role, named) in roles.iter().zip(&mut found) {
            if *named != Named::Unknown || role.need == Need::OnlyByName {
                continue;
            }
            let Some(at) = free.iter().position(|&index| fits_by_position(table, roles, role, index)) else {
                continue;
            };
            let index = free.remove(at);
            *named = Named::At(index);
            if is_partly_named || (at > 0 && table.header.is_some()) {
                let (column, role) = (quoted(names[index]), role.name);
                let remedy = format!("--column {role}=NAME picks another, and --column {role}= none");
                self.warn(table.source, format!("column {column} is read as the {role}; {remedy}"));
            }
        }

        self.warn_of_unused(table, &free);
        let column = |(role, named): (&Role, Named)| match named {
            Named::At(index) => Some(Column { index, role: role.name, is_numeric: role.is_numeric }),
            _ => None,
        };
        table.columns = roles.iter().zip(found).filter_map(column).collect();
        roles
            .iter()
            .filter(|role| role.is_required())
            .try_for_each(|role| table.required(role.name).map(drop))
    }

    /// The attribute that plays a role, in a format whose attributes have names but no order.
    pub(crate) fn attribute(
        &mut self,
        source: &Source,
        table: &str,
        role: Role,
        names: &[&str],
    ) -> Result<Option<usize>> {
        Ok(match self.match_names(source, table, &[role], names)?[0] {
            Named::At(index) => Some(index),
            Named::Declined | Named::Unknown => None,
        })
    }

    fn match_names(
        &mut self,
        source: &Source,
        table: &str,
        roles: &[Role],
        names: &[&str],
    ) -> Result<Vec<Named>> {
        self.choices.offered.retain(|offered| !offered.starts_with(&format!("{table}.")) || roles.len() == 1);
        self.choices.offered.extend(roles.iter().map(|role| format!("{table}.{}", role.name)));
        let mut found = vec![Named::Unknown; roles.len()];
        // A choice for this very table outranks one for any table, so it comes last.
        for is_qualified in [false, true] {
            for choice in self.choices.all.iter_mut().filter(|choice| choice.table.is_some() == is_qualified)
            {
                let Some(role) = choice.role_in(table, roles) else { continue };
                if let Some(named) = chosen_column(&choice.name, names) {
                    (found[role], choice.is_used) = (named, true);
                    continue;
                }
                let present = match listed(names.iter()) {
                    list if list.is_empty() => format!("it has {}, without names", names.len()),
                    list => format!("it has {list}"),
                };
                let miss =
                    source.error(format!("--column names no column {}: {present}", quoted(&choice.name)));
                if is_qualified {
                    return Err(miss);
                }
                choice.miss = Some(miss);
            }
        }

        let normal: Vec<String> = names.iter().map(|name| normal_name(name)).collect();
        for (at, role) in roles.iter().enumerate() {
            if found[at] != Named::Unknown {
                continue;
            }
            let free = (0..names.len()).filter(|&index| !found.contains(&Named::At(index)));
            let mut ranked: Vec<_> =
                free.filter_map(|index| Some((role.rank(&normal[index])?, index))).collect();
            ranked.sort_unstable();
            found[at] = match ranked[..] {
                [(best, first), (next, second), ..] if best == next => {
                    let (both, role) = (listed([names[first], names[second]].iter()), role.name);
                    let remedy = format!("choose with --column {role}={} or ={}", first + 1, second + 1);
                    return Err(source.error(format!("two columns could be the {role}: {both}; {remedy}")));
                }
                [(_, index), ..] => Named::At(index),
                [] => Named::Unknown,
            };
        }
        Ok(found)
    }
}

fn chosen_column(chosen: &str, names: &[&str]) -> Option<Named> {
    if chosen.is_empty() {
        return Some(Named::Declined);
    }
    let exact = names.iter().position(|&name| name == chosen);
    let in_any_case = || names.iter().position(|name| name.to_lowercase() == chosen.to_lowercase());
    let by_number = || parse_whole(chosen)?.checked_sub(1).filter(|&index| index < names.len());
    exact.or_else(in_any_case).or_else(by_number).map(Named::At)
}

/// Without a header, only text where a number belongs shows that the roles start one column later.
fn has_row_numbers(table: &Table, roles: &[Role], index: usize) -> bool {
    if table.filled_columns()[0] != index {
        return false;
    }
    if table.header.is_some() {
        return ROW_NUMBERS.contains(&normal_name(table.column_name(index)).as_str());
    }
    let number = roles.iter().filter(|role| role.need != Need::OnlyByName).position(|role| role.is_numeric);
    table.sampled(index).zip(0..).all(|(cell, row)| parse_whole(cell) == Some(row))
        && table.sample.len() > 1
        && number.is_some_and(|at| {
            table.sampled(index + at).next().is_some() && !table.sampled(index + at).any(looks_numeric)
        })
}

fn fits_by_position(table: &Table, roles: &[Role], role: &Role, index: usize) -> bool {
    if table.header.is_none() {
        return true;
    }
    // The properties of a feature have no order.
    if table.source.record_format().is_some() {
        return false;
    }
    let name = normal_name(table.column_name(index));
    let is_bookkeeping = BOOKKEEPING.contains(&name.as_str());
    let is_known = roles.iter().any(|other| other.rank(&name).is_some());
    match role.is_numeric {
        true => !is_known && !is_bookkeeping && table.sampled(index).any(looks_numeric),
        false => !is_known && (role.is_required() || !is_bookkeeping),
    }
}

//! `--costs`: rows of `customer,site,cost[,demand]`, or a matrix with a row for each customer.

use hashbrown::{HashMap, HashSet};

use super::places::DEMAND;
use crate::error::{Error, Result};
use crate::formats::reader::format_named;
use crate::formats::table::{Column, Role, Row, Table, normal_name};
use crate::formats::text::{check_label, parse_number};
use crate::formats::{Domain, Reader, Source};
use crate::labels::{Interner, Labels, quoted};

const CUSTOMER: Role = Role::label(
    "customer",
    &["customers", "customerid", "client", "origin", "originid", "from", "fromid", "source", "inputid"],
);
const SITE: Role = Role::label(
    "site",
    &[
        "sites",
        "siteid",
        "facility",
        "facilityid",
        "destination",
        "destinationid",
        "to",
        "toid",
        "target",
        "targetid",
    ],
);
const COST: Role = Role::number(
    "cost",
    &[
        "costs",
        "distance",
        "dist",
        "length",
        "totalcost",
        "traveltime",
        "time",
        "duration",
        "minutes",
        "value",
    ],
);

#[derive(Debug)]
pub(crate) struct CostsFile {
    pub(crate) customers: Labels,
    pub(crate) sites: Labels,
    /// Customer, site and cost: each pair once, and only those that are allowed.
    pub(crate) pairs: Vec<(u32, u32, f64)>,
    /// For each customer.
    pub(crate) demands: Vec<Option<f64>>,
}

#[derive(Debug, Clone, Copy, PartialEq, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum CostsFormat {
    Table,
    Matrix,
    MatrixTransposed,
}

impl Reader {
    pub(crate) fn costs_from(&mut self, source: &Source, format: Option<&str>) -> Result<CostsFile> {
        let format = match format {
            Some(name) => format_named(name)?,
            None => self.costs_format(source),
        };
        let mut file = match format {
            CostsFormat::Table => {
                read_pairs(&self.table(source, "costs", &[CUSTOMER, SITE, COST, DEMAND.optional()])?)?
            }
            _ => {
                let table = self.matrix_layout(source, "costs")?;
                let columns = MatrixColumns::of(&table);
                self.warn_of_unused(&table, &columns.remarks);
                read_matrix(&table, columns, source, format == CostsFormat::MatrixTransposed)?
            }
        };
        file.pairs.retain(|pair| pair.2.is_finite());
        self.warn_of_look_alikes(source, &file.customers);
        self.warn_of_look_alikes(source, &file.sites);
        self.set_format(source.record(), format.into());
        Ok(file)
    }

    /// A matrix has numbers in its body, no label twice, and no role's name above the body.
    fn costs_format(&mut self, source: &Source) -> CostsFormat {
        let chooses_a_column = |choice: &String| {
            let role = choice.split('=').next().unwrap_or_default().trim_start_matches("costs.");
            ["customer", "site", "cost"].contains(&role)
        };
        let table = self.peek_matrix(source).filter(|_| !self.options.columns.iter().any(chooses_a_column));
        let Some((table, names @ [_, others @ ..])) =
            table.as_ref().and_then(|table| Some((table, table.header()?)))
        else {
            return CostsFormat::Table;
        };
        let MatrixColumns { labels, body, remarks } = MatrixColumns::of(table);
        let corner = &names[labels];
        let is_known = names_places(corner) || corner.is_empty();
        let is_row =
            matches!(others.len(), 2 | 3) && !is_known && others.iter().skip(1).all(|name| is_cost(name));
        let names_a_role = |&index: &usize| names_places(&names[index]) || COST.is_called(&names[index]);
        let cells = || body.iter().flat_map(|&index| table.sampled(index));
        let mut seen = HashSet::new();
        // Two columns of labels and one of costs are pairs, whatever they are called.
        let is_pairs =
            !remarks.is_empty() && body.iter().filter(|&&index| !is_demand(&names[index])).count() < 2;
        let is_plainly_wide = body.len() > 4 && remarks.is_empty() && labels == 0;
        // A few faults leave it a matrix, so that the error points at them.
        let is_matrix = !is_row
            && !is_pairs
            && !body.iter().chain(&remarks).any(names_a_role)
            && 4 * cells().filter(|cell| !is_cost(cell)).count() < cells().count()
            && (is_plainly_wide || table.sampled(labels).all(|label| seen.insert(label)));
        match is_matrix {
            false => CostsFormat::Table,
            true if SITE.is_called(corner) => CostsFormat::MatrixTransposed,
            true => CostsFormat::Matrix,
        }
    }
}

struct MatrixColumns {
    /// The first column, unless another is named so.
    labels: usize,
    body: Vec<usize>,
    remarks: Vec<usize>,
}

impl MatrixColumns {
    fn of(table: &Table) -> Self {
        let names = table.header().unwrap_or_default();
        let labels = names.iter().position(|name| names_places(name)).unwrap_or(0);
        let others = table.filled_columns().into_iter().filter(|&index| index != labels);
        let (remarks, body) = others.partition(|&index| table.holds_remarks(index, is_cost));
        MatrixColumns { labels, body, remarks }
    }
}

fn names_places(name: &str) -> bool {
    CUSTOMER.is_called(name) || SITE.is_called(name)
}

fn is_demand(name: &str) -> bool {
    normal_name(name) == DEMAND.name
}

fn is_cost(cell: &str) -> bool {
    is_forbidden(cell) || parse_number(&cell.replace([',', ' ', '\u{a0}', '\u{202f}'], "")).is_some()
}

/// How routers and data frames write a pair that has no route.
fn is_forbidden(cell: &str) -> bool {
    ["", "-", "na", "n/a", "null", "∞"].iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

fn cost(row: &Row, column: Column) -> Result<f64> {
    if is_forbidden(row.text(column)) {
        Ok(f64::INFINITY)
    } else {
        row.number(column, Domain::NonNegativeOrInfinite)
    }
}

fn read_pairs(table: &Table) -> Result<CostsFile> {
    let columns = [table.required("customer")?, table.required("site")?, table.required("cost")?];
    let (mut customers, mut sites, demand_column) =
        (Interner::default(), Interner::default(), table.column("demand"));
    let (mut pairs, mut demands, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    table.for_each_row(|row| {
        let (customer, site) = (customers.intern(row.label(columns[0])?), sites.intern(row.label(columns[1])?));
        let (cost, name) = (cost(row, columns[2])?, |at: usize| quoted(row.text(columns[at])));
        match known.insert((customer, site), cost) {
            None => pairs.push((customer, site, cost)),
            Some(earlier) if earlier == cost => {}
            Some(earlier) => {
                let pair = format!("the pair {}, {}", name(0), name(1));
                return Err(row.error(format!("{pair} costs {cost} here and {earlier} above; keep one of the rows")));
            }
        }
        demands.resize(customers.len(), None);
        let Some(demand) = row.optional_number(demand_column, Domain::NonNegative)? else { return Ok(()) };
        match demands[customer as usize].replace(demand) {
            Some(earlier) if earlier != demand => Err(row.error(format!(
                "customer {} has a demand of {demand} here and {earlier} above; give it one, or use --column demand= for none",
                name(0)
            ))),
            _ => Ok(()),
        }
    })?;
    Ok(CostsFile { customers: customers.finish(), sites: sites.finish(), pairs, demands })
}

fn read_matrix(
    table: &Table,
    columns: MatrixColumns,
    source: &Source,
    rows_are_sites: bool,
) -> Result<CostsFile> {
    let (names, MatrixColumns { labels, mut body, .. }) = (table.header().unwrap_or_default(), columns);
    let holds_demands = |index: &mut usize| !rows_are_sites && is_demand(&names[*index]);
    let demand_column = body.extract_if(.., holds_demands).next().map(|index| Column::at(index, "demand"));
    let (mut across, mut down) = (Interner::default(), Interner::default());
    for &index in &body {
        let name = check_label(&format!("name of column {}", index + 1), &names[index])
            .map_err(|cause| source.error(cause))?;
        across
            .insert(name)
            .ok_or_else(|| source.error(format!("two columns are called {}", quoted(name))))?;
    }
    let (mut pairs, mut demands) = (Vec::new(), Vec::new());
    table.for_each_row(|row| {
        let name = row.label(Column::at(labels, "label"))?;
        let own = down.insert(name).ok_or_else(|| second_row(row, name))?;
        demands.push(row.optional_number(demand_column, Domain::NonNegative)?);
        for (other, &index) in (0..).zip(&body).take(row.len()) {
            let cost = cost(row, Column::at(index, "cost"))?;
            pairs.push(if rows_are_sites { (other, own, cost) } else { (own, other, cost) });
        }
        Ok(())
    })?;
    let (across, down) = (across.finish(), down.finish());
    let (customers, sites) = if rows_are_sites { (across, down) } else { (down, across) };
    demands.resize(customers.len(), None);
    Ok(CostsFile { customers, sites, pairs, demands })
}

fn second_row(row: &Row, name: &str) -> Error {
    row.error(format!("a second row is called {}; if each row is one pair, use --format table", quoted(name)))
}

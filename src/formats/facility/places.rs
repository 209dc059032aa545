//! `--customers` and `--sites`: tables with an id, a place and two numbers on each row.

use hashbrown::HashMap;

use crate::error::Result;
use crate::formats::graphs::Coordinates;
use crate::formats::table::{Column, Role, Row, Table};
use crate::formats::text::{parse_number, parse_whole};
use crate::formats::{Domain, Reader, Source, marked};
use crate::graph::globe::is_possible;
use crate::labels::{Interner, Labels, quoted};

const CUSTOMER_ID: Role = Role::label("id", &["customer", "customerid", "name", "label", "geoid", "code"]);
const SITE_ID: Role =
    Role::label("id", &["site", "siteid", "facility", "facilityid", "stationid", "name", "label", "code"]);
const TITLE: Role = Role::label("title", &["name"]);
const NODE: Role = Role::label("node", &["nodeid", "vertex", "vertexid", "junction", "osmid"]);
pub(in crate::formats) const X: Role = Role::number("x", &["xcoord", "xcoordinate", "pointx", "easting"]);
pub(in crate::formats) const Y: Role = Role::number("y", &["ycoord", "ycoordinate", "pointy", "northing"]);
pub(in crate::formats) const LON: Role = Role::number("lon", &["longitude", "lng", "long"]);
pub(in crate::formats) const LAT: Role = Role::number("lat", &["latitude"]);
pub(super) const DEMAND: Role =
    Role::number("demand", &["demands", "population", "pop", "quantity", "amount"]);
const WEIGHT: Role = Role::number("weight", &["weights", "priority"]);
const CAPACITY: Role = Role::number("capacity", &["capacities", "cap", "slots", "supply"]);
const OPENING_COST: Role = Role::number("opening_cost", &["fixedcost", "opencost", "setupcost", "cost"]);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Customers,
    Sites,
}

impl Side {
    /// The role of its file, and the TABLE of `--column`.
    pub(crate) fn name(self) -> &'static str {
        if self == Side::Customers { "customers" } else { "sites" }
    }

    /// The id, the amount and the value.
    fn roles(self) -> [Role; 3] {
        if self == Side::Customers {
            [CUSTOMER_ID, DEMAND, WEIGHT]
        } else {
            [SITE_ID, CAPACITY, OPENING_COST]
        }
    }
}

/// Where the distances come from, which decides what a place is.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Setting<'a> {
    /// One of these nodes, or coordinates.
    Network(&'a Labels),
    Coordinates,
    /// The id alone.
    CostTable,
}

/// Customers or sites. Every list has an entry for each label.
#[derive(Debug, Clone, Default)]
pub(crate) struct PlacesFile {
    /// As messages show it.
    pub(crate) path: String,
    pub(crate) labels: Labels,
    /// The names of sites that have ids too. It is empty where the file has none.
    pub(crate) titles: Vec<String>,
    pub(crate) nodes: Option<Vec<u32>>,
    pub(crate) coordinates: Option<Coordinates>,
    /// Demands or capacities.
    pub(crate) amounts: Vec<Option<f64>>,
    /// Weights or opening costs.
    pub(crate) values: Vec<Option<f64>>,
}

impl PlacesFile {
    /// Places with nothing but a label each.
    pub(crate) fn bare(path: &str, labels: Labels) -> PlacesFile {
        let (amounts, values) = (vec![None; labels.len()], vec![None; labels.len()]);
        PlacesFile { path: path.to_owned(), labels, amounts, values, ..PlacesFile::default() }
    }

    /// Keeps the places that `is_kept` marks.
    pub(crate) fn retain(&mut self, is_kept: &[bool]) {
        self.labels = marked(self.labels.iter(), is_kept);
        self.titles = marked(self.titles.drain(..), is_kept);
        self.amounts = marked(self.amounts.drain(..), is_kept);
        self.values = marked(self.values.drain(..), is_kept);
        self.nodes = self.nodes.take().map(|nodes| marked(nodes, is_kept));
        if let Some(Coordinates { points, .. }) = &mut self.coordinates {
            *points = marked(points.drain(..), is_kept);
        }
    }

    /// Places that are labelled by their nodes.
    pub(crate) fn at_nodes(path: &str, nodes: Vec<u32>, node_labels: &Labels) -> PlacesFile {
        let (labels, _) = distinct(nodes.iter().map(|&node| node_labels.get(node)));
        PlacesFile { nodes: Some(nodes), ..PlacesFile::bare(path, labels) }
    }
}

/// The labels, with repeats told apart as `a`, `a#2`; and the first that was repeated.
pub(crate) fn distinct(names: impl Iterator<Item = impl AsRef<str>>) -> (Labels, Option<String>) {
    let (mut labels, mut counts, mut first) = (Interner::default(), HashMap::<String, usize>::new(), None);
    for name in names {
        let name = name.as_ref();
        if labels.insert(name).is_none() {
            first.get_or_insert_with(|| name.to_owned());
            let count = counts.entry(name.to_owned()).or_insert(2);
            while labels.insert(&format!("{name}#{count}")).is_none() {
                *count += 1;
            }
        }
    }
    (labels.finish(), first)
}

impl Reader {
    pub(crate) fn places_from(
        &mut self,
        source: &Source,
        side: Side,
        setting: Setting,
    ) -> Result<PlacesFile> {
        let table = self.places_table(source, side, setting)?;
        let [id, amount, value] = side.roles().map(|role| table.column(role.name));
        let title = table.column(TITLE.name);
        let pair = |roles: [&str; 2]| Some([table.column(roles[0])?, table.column(roles[1])?]);
        let (globe, plane) = (pair(["lon", "lat"]), pair(["x", "y"]));
        let at_node = match setting {
            Setting::Network(labels) if globe.or(plane).is_none() => {
                table.column("node").or(id).zip(Some(labels))
            }
            Setting::Network(labels) => table.column("node").zip(Some(labels)),
            Setting::Coordinates | Setting::CostTable => None,
        };
        let amounts = if side == Side::Sites { Domain::NonNegativeOrInfinite } else { Domain::NonNegative };
        let mut file = PlacesFile::bare(source.path(), Labels::default());
        let (mut names, mut nodes, mut points) = (Vec::new(), Vec::new(), Vec::new());
        table.for_each_row(|row| {
            if let Some((column, labels)) = at_node {
                nodes.push(row.resolve(column, labels)?);
            }
            match (globe, plane) {
                (Some(columns), _) => points.push(lon_lat(row, columns)?),
                (_, Some([x, y])) => {
                    points.push([row.number(x, Domain::Signed)?, row.number(y, Domain::Signed)?])
                }
                _ => {}
            }
            let named = id.filter(|&id| matches!(setting, Setting::CostTable) || !row.text(id).is_empty());
            names.push(match named.or(at_node.map(|at_node| at_node.0)) {
                Some(column) => row.label(column)?.to_owned(),
                None => (names.len() + 1).to_string(),
            });
            file.titles.extend(title.map(|title| row.text(title).to_owned()));
            file.amounts.push(row.optional_number(amount, amounts)?);
            file.values.push(row.optional_number(value, Domain::NonNegative)?);
            Ok(())
        })?;
        let (labels, repeated) = distinct(names.iter());
        match repeated.map(|label| quoted(&label)) {
            Some(label) if matches!(setting, Setting::CostTable) => {
                return Err(source.error(format!("two rows have the id {label}; keep one of them")));
            }
            Some(label) if id.is_some() => {
                self.warn(
                    source,
                    format!("several rows are called {label}; the later ones get #2, #3 and so on"),
                );
            }
            _ => {}
        }
        if let Some(blank) = file.amounts.iter().position(Option::is_none).filter(|_| amount.is_some()) {
            let meaning = if side == Side::Sites {
                "capacity is that of --capacity, or unlimited"
            } else {
                "demand is 1"
            };
            self.warn(source, format!("an empty {meaning}, as for {}", quoted(&labels.get(blank as u32))));
        }
        let coordinates = globe.or(plane).map(|_| Coordinates::new(points, globe.is_some()));
        Ok(PlacesFile { labels, nodes: at_node.map(|_| nodes), coordinates, ..file })
    }

    /// Names settle what they can. What may then go by position depends on what they left open.
    fn places_table<'a>(&mut self, source: &'a Source, side: Side, setting: Setting) -> Result<Table<'a>> {
        let [id, amount, value] = side.roles();
        let mut roles = vec![id, NODE, X, Y, LON, LAT, amount, value];
        roles.retain(|role| role.name != "node" || matches!(setting, Setting::Network(_)));
        roles.extend((side == Side::Sites).then_some(TITLE));
        let by_name: Vec<Role> = roles.iter().map(|role| role.only_by_name()).collect();
        let mut table = self.layout(source, side.name(), &by_name)?;
        let warnings = self.warnings.len();
        self.assign(&mut table, &by_name)?;
        self.warnings.truncate(warnings);

        let has = |role: &str| table.column(role).is_some();
        let is_taken = |index| {
            roles.iter().any(|role| table.column(role.name).is_some_and(|column| column.index == index))
        };
        let mut free = table.filled_columns();
        free.retain(|&index| !is_taken(index));
        let mut needed: Vec<&str> = match setting {
            Setting::CostTable => vec!["id"],
            _ if has("node") => vec![],
            _ if has("lon") && has("lat") || has("x") && has("y") => vec![],
            _ if has("lon") || has("lat") => vec!["lon", "lat"],
            Setting::Network(nodes) if !has("x") && !has("y") => {
                let holds_nodes = |at: usize| {
                    free.get(at)
                        .is_some_and(|&index| table.sampled(index).all(|cell| nodes.find(cell).is_some()))
                };
                let id_holds_nodes = table
                    .column("id")
                    .is_some_and(|id| table.sampled(id.index).all(|cell| nodes.find(cell).is_some()));
                match has("id") {
                    true if id_holds_nodes || !holds_nodes(0) => vec![],
                    false
                        if holds_nodes(1)
                            && (!holds_nodes(0) || counts_rows(&table, free[0]) && free.len() > 2) =>
                    {
                        vec!["id", "node"]
                    }
                    _ => vec!["node"],
                }
            }
            _ if !has("id")
                && free.len() > 2
                && (!is_numeric(&table, free[0]) || counts_rows(&table, free[0])) =>
            {
                vec!["id", "x", "y"]
            }
            _ => vec!["x", "y"],
        };
        needed.retain(|role| !has(role));
        // Among many unknown columns, the first is no likelier than another to be the demand.
        let numbers = free.iter().skip(needed.len()).filter(|&&index| is_numeric(&table, index)).count();
        let positional = |name: &str| match table.header() {
            None => name == amount.name || name == value.name,
            Some(_) => name == amount.name && numbers == 1,
        };
        for role in &mut roles {
            if positional(role.name) {
                *role = role.optional();
            } else if !needed.contains(&role.name) {
                *role = role.only_by_name();
            }
        }
        self.assign(&mut table, &roles)?;
        Ok(table)
    }
}

fn is_numeric(table: &Table, index: usize) -> bool {
    table.sampled(index).all(|cell| parse_number(&cell.replace(',', ".")).is_some())
}

/// Whether a column counts 0, 1, 2 or 1, 2, 3.
fn counts_rows(table: &Table, index: usize) -> bool {
    (0..2).any(|first| table.sampled(index).zip(first..).all(|(cell, row)| parse_whole(cell) == Some(row)))
}

pub(in crate::formats) fn lon_lat(row: &Row, columns: [Column; 2]) -> Result<[f64; 2]> {
    let point = [row.number(columns[0], Domain::Signed)?, row.number(columns[1], Domain::Signed)?];

    if is_possible(point) {
        return Ok(point);
    }
    let remedy = match is_possible([point[1], point[0]]) {
        true => "the two look swapped: exchange the names of the columns",
        false => "call the columns x and y if they are not degrees",
    };
    Err(row.error(format!("latitude {} and longitude {} are nowhere on Earth; {remedy}", point[1], point[0])))
}

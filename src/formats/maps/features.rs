//! GeoJSON features and GBFS stations as the rows of a table, so that `--column` and its rules serve them too.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::centroid;
use crate::error::Result;
use crate::formats::table::normal_name;
use crate::formats::text::Records;
use crate::formats::{Reader, Source, limits};
use crate::labels::quoted;

/// The geometry says where a feature is, so properties that also do are left out.
const PLACE_NAMES: [&str; 10] =
    ["lat", "latitude", "lon", "long", "lng", "longitude", "x", "y", "node", "osmid"];

#[derive(Deserialize)]
struct Document<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    data: Option<Feed<'a>>,
    #[serde(default)]
    crs: Value,
}

#[derive(Deserialize)]
struct Feed<'a> {
    #[serde(borrow)]
    stations: Option<Vec<&'a RawValue>>,
}

type Cells = Map<String, Value>;

impl Reader {
    /// Opens a list of places for [`Reader::table`]: any table, GeoJSON, or a GBFS station feed.
    pub(crate) fn open_places(&mut self, role: &str, path: &str) -> Result<Source> {
        self.open(role, path).and_then(Source::into_places)
    }
}

impl Source {
    fn into_places(self) -> Result<Source> {
        if !self.text().trim_start().starts_with('{') {
            return Ok(self);
        }
        let malformed = |error: serde_json::Error| {
            self.error_at(error.line(), format!("this is not well-formed GeoJSON or GBFS: {error}"))
        };
        let document: Document = serde_json::from_str(self.text()).map_err(malformed)?;
        if let Some(system) = document.crs["properties"]["name"].as_str()
            && !["CRS84", "4326", "4269", "4258"].iter().any(|degrees| system.ends_with(degrees))
        {
            return Err(
                self.error(format!("its coordinates are in {}; export it as EPSG:4326", quoted(system)))
            );
        }
        type Read = fn(Value) -> Result<Cells, String>;
        let (format, noun, read, items): (_, _, Read, _) = match document {
            Document { features: Some(features), .. } => ("geojson", "feature", feature, features),
            Document { kind: Some(kind), .. } if kind == "Feature" => {
                ("geojson", "feature", feature, vec![serde_json::from_str(self.text()).map_err(malformed)?])
            }
            Document { data: Some(Feed { stations: Some(stations) }), .. } => {
                ("gbfs", "station", station, stations)
            }
            _ => {
                return Err(
                    self.error("this JSON is neither GeoJSON features nor a GBFS station_information feed")
                );
            }
        };
        if items.is_empty() {
            return Err(self.error(format!("it has no {noun}s")));
        }
        let mut records = Records { format, noun, lines: Vec::new() };
        let (mut grid, mut line, mut counted) = (Grid::default(), 1, 0);
        for item in items {
            let offset = item.get().as_ptr().addr() - self.text().as_ptr().addr();
            line += self.text()[counted..offset].matches('\n').count();
            counted = offset;
            records.lines.push(line);
            let cells = serde_json::from_str(item.get()).map_err(|error| error.to_string()).and_then(read);
            grid.push(
                cells.map_err(|cause| {
                    self.error_at(line, format!("{noun} {}: {cause}", records.lines.len()))
                })?,
            );
            if grid.rows.len() > limits::expanded_bytes(self.text().len()) {
                return Err(
                    self.error("its features have too many different properties; keep those that matter")
                );
            }
        }
        Ok(self.with_records(grid.into_text(), records))
    }
}

fn feature(feature: Value) -> Result<Cells, String> {
    let [longitude, latitude] = centroid::of_geometry(&feature["geometry"])?;
    let mut cells = feature["properties"].as_object().cloned().unwrap_or_default();
    cells.retain(|name, _| !PLACE_NAMES.contains(&normal_name(name).as_str()));
    if !cells.keys().any(|name| normal_name(name) == "id") {
        cells.insert("id".into(), feature["id"].clone());
    }
    cells.extend([("lon".into(), longitude.into()), ("lat".into(), latitude.into())]);
    Ok(cells)
}

fn station(station: Value) -> Result<Cells, String> {
    if station["lat"].is_null() || station["lon"].is_null() {
        return Err("it has no lat and lon; use the feed called station_information".to_owned());
    }
    // GBFS 3 gives a name in each language, and may count docks by the type of vehicle.
    let name = station["name"].get(0).map_or(&station["name"], |first| &first["text"]);
    let docks = station["vehicle_docks_capacity"].as_array().filter(|_| station["capacity"].is_null());
    let docks = docks.and_then(|kinds| kinds.iter().map(|kind| kind["count"].as_f64()).sum::<Option<f64>>());
    let cells = [
        ("id", station["station_id"].clone()),
        ("name", name.clone()),
        ("lon", station["lon"].clone()),
        ("lat", station["lat"].clone()),
        ("capacity", docks.map_or_else(|| station["capacity"].clone(), Value::from)),
    ];
    Ok(cells.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
}

/// Tab-separated rows, a line each, whose columns appear as they are met.
#[derive(Default)]
struct Grid {
    header: Vec<String>,
    columns: HashMap<String, usize>,
    rows: String,
}

impl Grid {
    fn push(&mut self, cells: Cells) {
        let mut row = Vec::new();
        for (name, value) in cells {
            let text = match value {
                Value::Null => continue,
                Value::Number(number) => number.to_string(),
                Value::String(text) => in_quotes(&text),
                other => in_quotes(&other.to_string()),
            };
            let column = *self.columns.entry(name).or_insert_with_key(|name| {
                self.header.push(in_quotes(name));
                self.header.len() - 1
            });
            row.resize(row.len().max(column + 1), String::new());
            row[column] = text;
        }
        self.rows += &(row.join("\t") + "\n");
    }

    fn into_text(self) -> String {
        self.header.join("\t") + "\n" + &self.rows
    }
}

fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace(['\n', '\r', '\0'], " ").replace('"', "\"\""))
}

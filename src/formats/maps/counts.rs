//! Traffic counts: a table of place, hour, direction and count.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::Result;
use crate::formats::facility::{LAT, LON, X, Y, lon_lat};
use crate::formats::graphs::Coordinates;
use crate::formats::table::{Role, normal_name};
use crate::formats::text::{parse_number, parse_whole};
use crate::formats::{Domain, Reader, Source, limits};
use crate::labels::quoted;

const ROLES: [Role; 8] = [
    Role::label("counter", &["counterid", "id", "name"]).only_by_name(),
    LON.only_by_name(),
    LAT.only_by_name(),
    X.only_by_name(),
    Y.only_by_name(),
    Role::label("hour", &["hourofday", "time", "datetime", "timestamp"]),
    Role::label("direction", &["bearing", "heading", "azimuth", "dir"]),
    Role::number("count", &["counts", "bikes", "cyclists", "volume", "total"]),
];

const COMPASS: [[&str; 2]; 8] = [
    ["n", "north"],
    ["ne", "northeast"],
    ["e", "east"],
    ["se", "southeast"],
    ["s", "south"],
    ["sw", "southwest"],
    ["w", "west"],
    ["nw", "northwest"],
];

#[derive(Debug)]
pub(crate) struct Counts {
    pub(crate) counters: Coordinates,
    /// For each counter and hour, the net traffic east and north.
    pub(crate) flows: Vec<Vec<[f64; 2]>>,
}

/// For each direction and hour, the sum of the counts and their number.
type Tallies = BTreeMap<u64, BTreeMap<usize, [f64; 2]>>;

impl Reader {
    /// A counter is known by its place. Counts for one hour of several days are averaged.
    pub(crate) fn counts_from(&mut self, source: &Source) -> Result<Counts> {
        let table = self.table(source, "counts", &ROLES)?;
        let (hour, direction, count) =
            (table.required("hour")?, table.required("direction")?, table.required("count")?);
        let geographic = table.column("x").is_none() || table.column("lat").is_some();
        let [east, north] = if geographic { ["lon", "lat"] } else { ["x", "y"] };
        let axes = [table.required(east)?, table.required(north)?];
        let (mut counters, mut hours) = (BTreeMap::<[u64; 2], (usize, Tallies)>::new(), BTreeSet::new());
        table.for_each_row(|row| {
            let point = match geographic {
                true => lon_lat(row, axes)?,
                false => [row.number(axes[0], Domain::Signed)?, row.number(axes[1], Domain::Signed)?],
            };
            let refuse = |what, column, remedy| {
                row.error(format!("the {what} {} is not understood; {remedy}", quoted(row.text(column))))
            };
            let hour = hour_of_day(row.text(hour))
                .ok_or_else(|| refuse("hour", hour, "give whole hours, such as 8 or 08:00"))?;
            let bearing = bearing(row.text(direction)).ok_or_else(|| {
                refuse("direction", direction, "give degrees from north, or N, NE and so on")
            })?;
            let (_, tallies) =
                counters.entry(point.map(f64::to_bits)).or_insert((row.line(), Tallies::new()));
            let [sum, days] = tallies.entry(bearing.to_bits()).or_default().entry(hour).or_default();
            (*sum, *days) = (*sum + row.number(count, Domain::NonNegative)?, *days + 1.0);
            hours.insert(hour);
            if counters.len() > limits::COUNTERS {
                return Err(row.error(format!("it has more counters than the limit of {}", limits::COUNTERS)));
            }
            Ok(())
        })?;
        if hours.len() < 2 {
            return Err(source.error("all counts are of one hour, so nothing varies; give at least two"));
        }

        let is_complete = |tallies: &Tallies| tallies.values().all(|by_hour| by_hour.len() == hours.len());
        let (complete, gappy): (Vec<_>, Vec<_>) =
            counters.iter().partition(|(_, (_, tallies))| is_complete(tallies));
        if let Some(line) = gappy.iter().map(|(_, (line, _))| line).min() {
            let (count, all) = (gappy.len(), counters.len());
            self.warn(
                source,
                format!("left out {count} of {all} counters that lack an hour, such as that on line {line}"),
            );
        }
        let net = |tallies: &Tallies, hour: &usize| {
            tallies.iter().fold([0.0; 2], |[east, north], (&bearing, by_hour)| {
                let ((sine, cosine), [sum, days]) =
                    (f64::from_bits(bearing).to_radians().sin_cos(), by_hour[hour]);
                [east + sine * sum / days, north + cosine * sum / days]
            })
        };
        let flows =
            complete.iter().map(|(_, (_, tallies))| hours.iter().map(|hour| net(tallies, hour)).collect());
        let points = complete.iter().map(|(point, _)| point.map(f64::from_bits)).collect();
        Ok(Counts { counters: Coordinates::new(points, geographic), flows: flows.collect() })
    }
}

/// From `8`, `8-9`, `08:00`, `8:00 PM` or `2024-05-01T08:00:00`.
fn hour_of_day(text: &str) -> Option<usize> {
    let hour = match text.split_once(':') {
        Some((before, after)) if after.starts_with("00") => before.rsplit([' ', 'T']).next()?,
        Some(_) => return None,
        None => text.trim_end_matches(".0").split(['-', '–', ' ']).next()?,
    };
    let (hour, text) = (parse_whole(hour).filter(|&hour| hour <= 24)?, text.to_lowercase());
    Some(match (text.ends_with("am"), text.ends_with("pm")) {
        (false, false) => hour % 24,
        (_, is_late) => hour % 12 + 12 * usize::from(is_late),
    })
}

/// Degrees clockwise from north.
fn bearing(text: &str) -> Option<f64> {
    if let Some(degrees) = parse_number(&text.trim_end_matches('°').replace(',', ".")) {
        return (degrees.abs() <= 360.0).then(|| degrees.rem_euclid(360.0) + 0.0);
    }
    let name = normal_name(text);
    let name = name.strip_suffix("bound").or(name.strip_suffix('b')).unwrap_or(&name);
    COMPASS.iter().position(|names| names.contains(&name)).map(|eighths| 45.0 * eighths as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_and_directions_as_counters_write_them() {
        for text in
            ["20", "20.0", "20-21", "20:00", "8:00 PM", "2024-05-01 20:00:00", "2024-05-01T20:00+02:00"]
        {
            assert_eq!(hour_of_day(text), Some(20), "{text}");
        }
        assert_eq!(["20:15", "25", "2024-05-01", ""].map(hour_of_day), [None; 4]);
        assert_eq!(["270", "-90", "270,0", "W", "Westbound", "WB"].map(bearing), [Some(270.0); 6]);
        assert_eq!(["inbound", "NaN", "400"].map(bearing), [None; 3]);
    }
}

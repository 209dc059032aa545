//! The one point that stands for a GeoJSON geometry.

use serde_json::Value;

use crate::graph::globe;
use crate::labels::quoted;

type Point = [f64; 2];

/// `[longitude, latitude]`. `Err` is a cause.
pub(super) fn of_geometry(geometry: &Value) -> Result<Point, String> {
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str() {
        Some("Point") => position(coordinates),
        Some("MultiPoint") if list(coordinates)?.len() == 1 => position(&coordinates[0]),
        Some("Polygon") => of_polygons(std::slice::from_ref(coordinates)),
        Some("MultiPolygon") => of_polygons(list(coordinates)?),
        Some(other) => Err(format!("a {} is not one place; make it a point or a polygon", quoted(other))),
        None => Err("it has no geometry; give it one or remove it".to_owned()),
    }
}

fn list(value: &Value) -> Result<&[Value], String> {
    let filled = value.as_array().map(Vec::as_slice).filter(|list| !list.is_empty());
    filled.ok_or_else(|| format!("expected a list of coordinates, found {}", quoted(&value.to_string())))
}

fn position(value: &Value) -> Result<Point, String> {
    let point = value[0].as_f64().zip(value[1].as_f64()).map(Point::from);
    point.ok_or_else(|| format!("expected [longitude, latitude], found {}", quoted(&value.to_string())))
}

/// The centre of their area, without the holes, whichever way the rings turn.
fn of_polygons(polygons: &[Value]) -> Result<Point, String> {
    let origin = position(&list(&list(&polygons[0])?[0])?[0])?;
    // The caller refuses this corner, and says why.
    if !globe::is_possible(origin) {
        return Ok(origin);
    }
    let offset = |corner| position(corner).map(|[x, y]| [globe::wrapped(x - origin[0]), y - origin[1]]);
    let (mut area, mut moment) = (0.0, [0.0; 2]);
    for polygon in polygons {
        for (at, ring) in list(polygon)?.iter().enumerate() {
            let corners = list(ring)?.iter().map(offset).collect::<Result<Vec<_>, _>>()?;
            let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
            let cross = |from: &Point, to: &Point| from[0] * to[1] - to[0] * from[1];
            let turn: f64 = sides().map(|(from, to)| cross(from, to)).sum();
            let sign = if at == 0 { turn.signum() } else { -turn.signum() };
            area += sign * turn;
            for (axis, moment) in moment.iter_mut().enumerate() {
                *moment +=
                    sign * sides().map(|(from, to)| (from[axis] + to[axis]) * cross(from, to)).sum::<f64>();
            }
        }
    }
    if area > 0.0 {
        Ok([globe::wrapped(origin[0] + moment[0] / (3.0 * area)), origin[1] + moment[1] / (3.0 * area)])
    } else {
        Err("the polygon has no area; repair it or make it a point".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn square(west: f64, south: f64, side: f64) -> Value {
        let (east, north) = (west + side, south + side);
        json!([[west, south], [east, south], [east, north], [west, north], [west, south]])
    }

    #[test]
    fn holes_and_parts_count_by_their_area() {
        let holed = json!({"type": "Polygon", "coordinates": [square(0.0, 0.0, 6.0), square(0.0, 0.0, 3.0)]});
        assert_eq!(of_geometry(&holed), Ok([3.5, 3.5]));
        let parts = json!([[square(178.0, 0.0, 2.0)], [square(-180.0, 0.0, 2.0)]]);
        assert_eq!(of_geometry(&json!({"type": "MultiPolygon", "coordinates": parts})), Ok([180.0, 1.0]));
    }
}

//! Points on the Earth, as `[longitude, latitude]` in degrees.

/// The mean radius of the Earth, in metres.
pub(crate) const RADIUS: f64 = 6_371_008.8;

/// Longitudes may also run from 0 to 360.
pub(crate) fn is_possible([longitude, latitude]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&longitude) && (-90.0..=90.0).contains(&latitude)
}

/// The same longitude, from -180 to 180.
pub(crate) fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { (longitude + 180.0).rem_euclid(360.0) - 180.0 }
}

/// The point on the unit sphere.
pub(crate) fn unit_vector(degrees: [f64; 2]) -> [f64; 3] {
    let [(east, ahead), (up, level)] = degrees.map(|angle| angle.to_radians().sin_cos());
    [level * ahead, level * east, up]
}

/// The great-circle distance between two points of the unit sphere that are this far apart.
#[inline]
pub(crate) fn metres_of_chord(chord: f64) -> f64 {
    2.0 * RADIUS * (chord / 2.0).min(1.0).asin()
}

/// The great-circle distance.
pub(crate) fn metres(from: [f64; 2], to: [f64; 2]) -> f64 {
    metres_of_chord(straight_line([from, to].map(unit_vector)))
}

#[inline]
pub(crate) fn straight_line<const N: usize>([from, to]: [[f64; N]; 2]) -> f64 {
    from.iter().zip(to).map(|(from, to)| (from - to) * (from - to)).sum::<f64>().sqrt()
}

/// Mercator's projection, in metres that are true at `centre`, east and north of it.
pub(crate) fn flattened(centre: [f64; 2], [longitude, latitude]: [f64; 2]) -> [f64; 2] {
    let short_of_poles = |latitude: f64| latitude.clamp(-89.0, 89.0).to_radians();
    let north = |latitude: f64| short_of_poles(latitude).tan().asinh();
    let scale = RADIUS * short_of_poles(centre[1]).cos();
    [scale * wrapped(longitude - centre[0]).to_radians(), scale * (north(latitude) - north(centre[1]))]
}

/// The middle of some points, also where they straddle the antimeridian.
pub(crate) fn centre(points: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let add = |sum: [f64; 3], point: [f64; 3]| [0, 1, 2].map(|axis| sum[axis] + point[axis]);
    let [ahead, east, up] = points.map(unit_vector).fold([0.0; 3], add);
    [east.atan2(ahead), up.atan2(east.hypot(ahead))].map(f64::to_degrees)
}

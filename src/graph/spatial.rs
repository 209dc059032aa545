//! Points in the order of their straight-line distance from a place.

use std::ops::ControlFlow;

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::globe::straight_line;

/// Numbered points in `N` dimensions.
#[derive(Debug)]
pub(crate) struct SpatialIndex<const N: usize>(RTree<GeomWithData<[f64; N], u32>>);

impl<const N: usize> SpatialIndex<N> {
    pub(crate) fn new(points: impl Iterator<Item = (u32, [f64; N])>) -> Self {
        SpatialIndex(RTree::bulk_load(
            points.map(|(number, point)| GeomWithData::new(point, number)).collect(),
        ))
    }

    /// Visits at least the points that are no further than `radius`, each with its distance.
    pub(crate) fn visit_around(&self, place: [f64; N], radius: f64, mut visit: impl FnMut(u32, f64)) {
        let cube = AABB::from_corners(
            place.map(|at| (at - radius).next_down()),
            place.map(|at| (at + radius).next_up()),
        );
        let _: ControlFlow<()> = self.0.locate_in_envelope_int(cube, |point| {
            visit(point.data, straight_line([place, *point.geom()]));
            ControlFlow::Continue(())
        });
    }

    /// The numbers of all points, nearest first.
    pub(crate) fn around(&self, place: [f64; N]) -> impl Iterator<Item = u32> {
        self.0.nearest_neighbor_iter(place).map(|point| point.data)
    }
}

//! Points in the order of their straight-line distance from a place.

use rstar::RTree;
use rstar::primitives::GeomWithData;

/// Numbered points in `N` dimensions.
#[derive(Debug)]
pub(crate) struct SpatialIndex<const N: usize>(RTree<GeomWithData<[f64; N], u32>>);

impl<const N: usize> SpatialIndex<N> {
    pub(crate) fn new(points: impl Iterator<Item = (u32, [f64; N])>) -> Self {
        SpatialIndex(RTree::bulk_load(
            points.map(|(number, point)| GeomWithData::new(point, number)).collect(),
        ))
    }

    /// The numbers of all points, nearest first.
    pub(crate) fn around(&self, place: [f64; N]) -> impl Iterator<Item = u32> {
        self.0.nearest_neighbor_iter(place).map(|point| point.data)
    }
}

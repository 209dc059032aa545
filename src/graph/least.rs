//! An entry for a heap that gives the least key first.

use std::cmp::Ordering;

/// A `BinaryHeap` of these pops the least key, and among equal keys the least item.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Least<T = u32>(pub(crate) f64, pub(crate) T);

impl<T: Ord> Ord for Least<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0).then_with(|| other.1.cmp(&self.1))
    }
}

impl<T: Ord> PartialOrd for Least<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Ord> PartialEq for Least<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Ord> Eq for Least<T> {}

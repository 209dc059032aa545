//! Lists of lists in two flat arrays.

use std::ops::{Index, Range};

/// Rows whose entries fit the cache together.
const BLOCK: u32 = 4096;
/// More pairs are not worth the memory of a second copy.
const MOST_STAGED: usize = 25_000_000;

/// Compressed sparse rows. Offsets are 32-bit, so all rows together hold under 2³² entries.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows<T = u32> {
    starts: Vec<u32>,
    entries: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Rows { starts: vec![0], entries: Vec::new() }
    }
}

impl<T> Rows<T> {
    pub(crate) fn with_capacity(rows: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Rows { starts, entries: Vec::with_capacity(entries) }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The entries of all rows, in order.
    pub(crate) fn entries(&self) -> &[T] {
        &self.entries
    }

    /// Where a row lies in [`Self::entries`].
    #[inline]
    pub(crate) fn span(&self, row: u32) -> Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.entries[ends[0] as usize..ends[1] as usize])
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.entries.extend(row);
        self.starts.push(u32::try_from(self.entries.len()).expect("callers keep under 2^32 entries"));
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Groups `(row, entry)` pairs by row, keeping their order within each row.
    pub(crate) fn grouped(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        if rows <= 64 * BLOCK as usize || pairs.clone().count() > MOST_STAGED {
            return Self::scattered(rows, pairs);
        }
        // Writing to this many rows at random would miss the cache each time, so they are sorted by block first.
        let by_block = Rows::scattered(rows / BLOCK as usize + 1, pairs.map(|pair| (pair.0 / BLOCK, pair)));
        Self::scattered(rows, by_block.entries.iter().copied())
    }

    fn scattered(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; rows + 2];
        pairs.clone().for_each(|(row, _)| starts[row as usize + 2] += 1);
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut entries = vec![T::default(); starts[rows + 1] as usize];
        pairs.for_each(|(row, entry)| {
            let next = &mut starts[row as usize + 1];
            entries[*next as usize] = entry;
            *next += 1;
        });
        starts.pop();
        Rows { starts, entries }
    }
}

impl Rows {
    /// For each of `columns` values, the rows that hold it, in increasing order.
    pub(crate) fn transposed(&self, columns: usize) -> Rows {
        let pairs =
            self.iter().zip(0..).flat_map(|(row, index)| row.iter().map(move |&entry| (entry, index)));
        Rows::grouped(columns, pairs)
    }

    /// Sorts each row and drops its repeats.
    pub(crate) fn normalise(&mut self) {
        let (mut kept, mut from) = (0, 0);
        for end in &mut self.starts[1..] {
            let first = kept;
            self.entries[from..*end as usize].sort_unstable();
            for at in from..*end as usize {
                if kept == first || self.entries[kept - 1] != self.entries[at] {
                    self.entries[kept] = self.entries[at];
                    kept += 1;
                }
            }
            from = *end as usize;
            *end = kept as u32;
        }
        self.entries.truncate(kept);
    }
}

impl<T> Index<u32> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: u32) -> &[T] {
        &self.entries[self.span(row)]
    }
}

impl<T, R: IntoIterator<Item = T>> FromIterator<R> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = R>>(source: I) -> Self {
        let mut rows = Rows::default();
        source.into_iter().for_each(|row| rows.push(row));
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouping_by_blocks_keeps_the_order() {
        let pairs = (0..5000u32).map(|at| ((at % 1300).wrapping_mul(0x9E37_79B1) % 300_000, at));
        assert_eq!(Rows::grouped(300_000, pairs.clone()), Rows::scattered(300_000, pairs));
    }

    #[test]
    fn normalising_then_transposing() {
        let mut rows: Rows = [vec![2, 0, 2], vec![], vec![2, 2]].into_iter().collect();
        rows.normalise();
        assert_eq!(rows.iter().collect::<Vec<_>>(), [&[0, 2][..], &[], &[2]]);
        assert_eq!(rows.transposed(4).iter().collect::<Vec<_>>(), [&[0][..], &[], &[0, 2], &[]]);
    }
}

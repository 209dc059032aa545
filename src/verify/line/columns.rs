//! The least entry in each row of a Monge matrix, as its columns become known.
//!
//! In such a matrix a later column that is as good as an earlier one in some row is so in all rows after it.
//! So each column is best in one run of rows, and the runs come in the order of the columns.

use std::collections::VecDeque;

/// `entry(column, row)` is the matrix, with rows up to `last`.
pub(super) struct Columns<C, F> {
    entry: F,
    last: usize,
    /// The first row of each run, and its column.
    runs: VecDeque<(usize, C)>,
}

impl<C, V: Ord, F: Fn(&C, usize) -> V> Columns<C, F> {
    pub(super) fn new(last: usize, entry: F) -> Self {
        Columns { entry, last, runs: VecDeque::new() }
    }

    /// No later row may use the columns so far.
    pub(super) fn forget(&mut self) {
        self.runs.clear();
    }

    /// `row` never decreases.
    pub(super) fn least(&mut self, row: usize) -> Option<V> {
        while self.runs.len() > 1 && self.runs[1].0 <= row {
            self.runs.pop_front();
        }
        self.runs.front().map(|(_, column)| (self.entry)(column, row))
    }

    /// Adds a column that the rows from `first` on may use.
    pub(super) fn add(&mut self, first: usize, column: C) {
        let wins = |older: &C, row: usize| (self.entry)(&column, row) <= (self.entry)(older, row);
        while self.runs.back().is_some_and(|(begins, older)| wins(older, first.max(*begins))) {
            self.runs.pop_back();
        }
        let Some((begins, older)) = self.runs.back() else { return self.runs.push_back((first, column)) };
        if !wins(older, self.last) {
            return;
        }
        // The new column loses in row `loses`, and wins in row `won`.
        let (mut loses, mut won, mut stride) = (first.max(*begins), self.last, 1);
        while loses + 1 < won {
            let row = (loses + stride).min(loses.midpoint(won));
            if wins(older, row) {
                won = row;
            } else {
                (loses, stride) = (row, won.min(4 * stride));
            }
        }
        self.runs.push_back((won, column));
    }
}

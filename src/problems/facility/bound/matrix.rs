//! The links that matter at some multipliers, in a case of the search.
//!
//! A customer's multiplier is capped at the cost of the first link that its row leaves out. No link outside
//! the matrix is then worth anything to its site, so a bound from the matrix holds for the whole instance.

use super::Case;
use crate::facility::instance::distances::Distances;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::graph::Rows;
use crate::search::{Choice, params};

params! {
    MatrixParams {
        /// A row has one more link for this many below the multiplier, so that it can rise before the next
        /// rebuild.
        slack_divisor: usize = 3,
        /// With these on top, a short row has room too.
        spare_links: usize = 3,
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Term {
    /// The site in a row, and the customer in a column.
    pub(super) other: u32,
    /// The link's position among the customer's.
    pub(super) rank: u32,
    pub(super) cost: f64,
}

/// The multipliers that are worth trying for a customer.
#[derive(Debug, Clone, Copy)]
pub(super) struct Range {
    pub(super) least: f64,
    /// Infinite where no site is left beyond the row.
    pub(super) cap: f64,
    /// Whether a longer row could raise the cap.
    pub(super) can_grow: bool,
    /// The rank of the link that sets the cap.
    resume: u32,
}

#[derive(Debug, Default)]
pub(super) struct Matrix {
    pub(super) rows: Rows<Term>,
    pub(super) columns: Rows<Term>,
    pub(super) ranges: Vec<Range>,
    /// What the customers that the case has placed leave of each site.
    pub(super) rooms: Vec<f64>,
    /// How many sites were free, and how many pairs decided, when it was built.
    pub(super) built_for: (usize, usize),
}

impl Matrix {
    /// `self` is of a case that holds this one, or else empty. It saves looking at links that are ruled out.
    pub(super) fn rebuilt(&self, prepared: &Prepared, case: &Case, multipliers: &[f64]) -> Matrix {
        let (mut rooms, mut placed) = (prepared.rooms.clone(), vec![None; multipliers.len()]);
        let mut refused = Vec::new();
        for &(customer, link, holds) in &case.served {
            if holds {
                rooms[link.site as usize] -= prepared.sizes[customer as usize];
                placed[customer as usize] = Some(prepared.cost(customer, link));
            } else {
                refused.push((customer, link.site));
            }
        }
        let is_whole = prepared.service == Service::Packing;
        let is_table = matches!(prepared.instance.distances, Distances::Table(..));
        let mut rows = Rows::with_capacity(multipliers.len(), self.rows.entries().len());
        let (mut ranges, mut row) = (Vec::with_capacity(multipliers.len()), Vec::new());
        for (customer, &multiplier) in prepared.customers().zip(multipliers) {
            let (at, size) = (customer as usize, prepared.sizes[customer as usize]);
            // Every site ties for a customer that weighs nothing, and it hardly bears on the choice.
            let is_idle = prepared.weights[at] == 0.0
                && !is_table
                && (size == 0.0 || prepared.service == Service::Nearest);
            let mut range = Range { least: 0.0, cap: f64::INFINITY, can_grow: false, resume: u32::MAX };
            if let Some(cost) = placed[at].or(is_idle.then_some(0.0)) {
                range.cap = cost;
            } else {
                let old = self.ranges.get(at);
                let inherited = old.map_or(&[][..], |_| &self.rows[customer]).iter().copied();
                let further = (old.map_or(0, |old| old.resume)..u32::MAX).map_while(|rank| {
                    let link = prepared.nearest.get(customer, rank as usize)?;
                    Some(Term { other: link.site, rank, cost: prepared.cost(customer, link) })
                });
                let mut below = 0;
                for term in inherited.chain(further) {
                    let (choice, room) = (case.choices[term.other as usize], rooms[term.other as usize]);
                    if choice == Choice::Out
                        || (is_whole && (size > room || refused.contains(&(customer, term.other))))
                    {
                        continue;
                    }
                    below += usize::from(term.cost <= multiplier);
                    let is_last = choice == Choice::In && room == f64::INFINITY;
                    if is_last || row.len() >= below + below / PARAMS.slack_divisor + PARAMS.spare_links {
                        range = Range { cap: term.cost, can_grow: !is_last, resume: term.rank, ..range };
                        break;
                    }
                    row.push(term);
                }
            }
            range.least = row.first().map_or(range.cap, |term| term.cost);
            ranges.push(range);
            rows.push(row.drain(..));
        }
        let by_site = (0..).zip(rows.iter()).flat_map(|(customer, row)| {
            row.iter().map(move |term| (term.other, Term { other: customer, ..*term }))
        });
        let columns = Rows::grouped(prepared.sites(), by_site);
        Matrix { rows, columns, ranges, rooms, built_for: (case.free().count(), case.served.len()) }
    }

    /// A customer that has no site left.
    pub(super) fn stranded(&self) -> Option<u32> {
        self.ranges.iter().position(|range| range.least == f64::INFINITY).map(|customer| customer as u32)
    }

    pub(super) fn bytes(&self) -> usize {
        32 * self.rows.entries().len() + 28 * self.ranges.len() + 12 * self.rooms.len()
    }

    /// Brings the multipliers within their ranges, and below the `ceiling`.
    pub(super) fn clamp(&self, multipliers: &mut [f64], ceiling: f64) {
        for (multiplier, range) in multipliers.iter_mut().zip(&self.ranges) {
            let raised = if *multiplier < range.least { range.least } else { *multiplier };
            let cap = if range.cap < ceiling { range.cap } else { ceiling };
            *multiplier = if raised > cap { cap } else { raised };
        }
    }
}

//! Side constraints as the solvers see them: in the evaluator, the model, the bound and the local search.

mod cliques;
mod dual;
mod propagate;

mod usage;

use good_lp::{Expression, Variable};

pub(crate) use dual::{SideDual, SideMultipliers};

pub(crate) use usage::Usage;

use super::common_unit;
use crate::constraints::{Constraint, Relation, Row};
use crate::engines::Model;
use crate::graph::Rows;

/// A sum that is beyond its limit by no more than this share of it is within the limit.
const LENIENCE: f64 = 1e-14;
/// Sums of a thousand coefficients of up to this many units are exact.
const MOST_UNITS: f64 = 1e12;

/// The range that a row's sum must lie in.
#[derive(Debug, Clone, Copy)]
struct Limits {
    least: f64,
    most: f64,
    /// The row's coefficients and limits are counted in this. Where it divides them all, sums are exact.
    unit: f64,
}

impl Limits {
    fn of(row: &Row) -> (Limits, Vec<(u32, f64)>) {
        let sizes = row.terms.iter().map(|term| term.1.abs());
        let unit = common_unit(sizes.clone());
        let is_whole = unit > 0.0 && sizes.fold(0.0, f64::max) <= MOST_UNITS * unit;
        let unit = if is_whole { unit } else { 1.0 };
        let inward = |limit: f64| {
            let lenient = (limit + LENIENCE * limit.abs()) / unit;
            if is_whole { lenient.floor() } else { lenient }
        };
        let least = if row.relation == Relation::AtMost { f64::NEG_INFINITY } else { -inward(-row.limit) };
        let most = if row.relation == Relation::AtLeast { f64::INFINITY } else { inward(row.limit) };
        let scaled =
            |&(item, value): &(u32, f64)| (item, if is_whole { (value / unit).round() } else { value });
        (Limits { least, most, unit }, row.terms.iter().map(scaled).filter(|term| term.1 != 0.0).collect())
    }

    /// How far a sum lies outside.
    #[inline]
    fn excess(&self, sum: f64) -> f64 {
        let (above, below) = (sum - self.most, self.least - sum);
        let excess = if above > below { above } else { below };
        if excess > 0.0 { excess } else { 0.0 }
    }
}

/// All side constraints of one solve. Rows are numbered through all the rules, as a proof numbers them.
#[derive(Debug)]
pub(crate) struct Side {
    limits: Vec<Limits>,
    /// For each item, its rows with its coefficients.
    columns: Rows<(u32, f64)>,
    /// For each item, in increasing order, those that it excludes.
    conflicts: Rows,
}

impl Side {
    pub(crate) fn new(constraints: &[Constraint], items: usize) -> Side {
        let (limits, rows): (Vec<_>, Vec<_>) =
            constraints.iter().flat_map(Constraint::rows).map(Limits::of).unzip();
        let terms = rows
            .iter()
            .zip(0..)
            .flat_map(|(terms, row)| terms.iter().map(move |term| (term.0, (row, term.1))));
        let pairs = constraints.iter().flat_map(Constraint::pairs);
        let mut conflicts =
            Rows::grouped(items, pairs.flat_map(|&[one, other]| [(one, other), (other, one)]));
        conflicts.normalise();
        Side { limits, columns: Rows::grouped(items, terms), conflicts }
    }

    /// What is left for the `free` items, numbered in that order, beside those `taken`. `None` stands for an
    /// item that no rule knows. No free item may conflict with a taken one.
    pub(crate) fn restricted(&self, taken: &[u32], free: &[Option<u32>]) -> Side {
        let shift = |(limits, sum): (&Limits, f64)| Limits {
            least: limits.least - sum,
            most: limits.most - sum,
            ..*limits
        };
        let places: hashbrown::HashMap<u32, u32> =
            free.iter().zip(0..).filter_map(|(item, at)| Some(((*item)?, at))).collect();
        let rivals = |item: &Option<u32>| {
            item.iter()
                .flat_map(|&item| &self.conflicts[item])
                .filter_map(|rival| places.get(rival).copied())
                .collect::<Vec<_>>()
        };
        let mut conflicts: Rows = free.iter().map(rivals).collect();
        conflicts.normalise();
        Side {
            limits: self.limits.iter().zip(self.sums(taken)).map(shift).collect(),
            columns: free
                .iter()
                .map(|item| item.iter().flat_map(|&item| &self.columns[item]).copied())
                .collect(),
            conflicts,
        }
    }

    /// The rows of `more` come last.
    pub(super) fn joined(&self, more: &Side) -> Side {
        let shifted = |&(row, value): &(u32, f64)| (row + self.limits.len() as u32, value);
        let columns = self.columns.iter().zip(more.columns.iter());
        let mut conflicts: Rows = self
            .conflicts
            .iter()
            .zip(more.conflicts.iter())
            .map(|(own, more)| [own, more].concat())
            .collect();
        conflicts.normalise();
        Side {
            limits: [&self.limits[..], &more.limits].concat(),
            columns: columns.map(|(own, more)| own.iter().copied().chain(more.iter().map(shifted))).collect(),
            conflicts,
        }
    }

    pub(crate) fn items(&self) -> usize {
        self.columns.len()
    }

    pub(crate) fn rivals(&self, item: u32) -> &[u32] {
        &self.conflicts[item]
    }

    /// Roughly how many items the rules leave room for, if one of them limits most items.
    pub(crate) fn likely_size(&self) -> Option<usize> {
        let sizes = self
            .limits
            .iter()
            .zip(self.row_sizes())
            .filter(|(_, (_, count))| 2.0 * count > self.items() as f64);
        sizes.map(|(limits, (total, count))| (limits.most * count / total) as usize).min()
    }

    /// For each row, the sum of its coefficients' magnitudes, and how many there are.
    fn row_sizes(&self) -> Vec<(f64, f64)> {
        let mut sizes = vec![(0.0, 0.0); self.limits.len()];
        for &(row, value) in self.columns.entries() {
            sizes[row as usize] = (sizes[row as usize].0 + value.abs(), sizes[row as usize].1 + 1.0);
        }
        sizes
    }

    fn sums(&self, selected: &[u32]) -> Vec<f64> {
        let mut sums = vec![0.0; self.limits.len()];
        selected
            .iter()
            .flat_map(|&item| &self.columns[item])
            .for_each(|&(row, value)| sums[row as usize] += value);
        sums
    }

    /// Whether a sorted selection obeys them all.
    pub(crate) fn admits(&self, selected: &[u32]) -> bool {
        let mut rivals = selected.iter().flat_map(|&item| &self.conflicts[item]);
        self.limits.iter().zip(self.sums(selected)).all(|(limits, sum)| limits.excess(sum) == 0.0)
            && !rivals.any(|rival| selected.binary_search(rival).is_ok())
    }

    /// For each item of a sorted selection that obeys them all, whether the rest obeys them too.
    pub(crate) fn can_spare(&self, selected: &[u32]) -> Vec<bool> {
        let sums = self.sums(selected);
        let holds =
            |&(row, value): &(u32, f64)| self.limits[row as usize].excess(sums[row as usize] - value) == 0.0;
        selected.iter().map(|&item| self.columns[item].iter().all(holds)).collect()
    }

    /// Adds them to a model. `selects` has each item's variable, unless the item is left out.
    pub(super) fn constrain(&self, model: &mut Model, selects: &[Option<Variable>]) {
        let mut sums = vec![Expression::default(); self.limits.len()];
        for (column, select) in self.columns.iter().zip(selects) {
            for (&(row, value), &select) in column.iter().zip(select.iter().cycle()) {
                sums[row as usize].add_mul(value, select);
            }
        }
        for ((sum, limits), number) in sums.into_iter().zip(&self.limits).zip(1..) {
            if limits.least == limits.most {
                model.constrain(format!("rule{number}"), sum.eq(limits.most));
                continue;
            }
            if limits.least.is_finite() {
                model.constrain(format!("rule{number}_least"), sum.clone().geq(limits.least));
            }
            if limits.most.is_finite() {
                model.constrain(format!("rule{number}_most"), sum.leq(limits.most));
            }
        }
        for (clique, number) in self.clique_cover(|item| selects[item as usize].is_some()).iter().zip(1..) {
            let chosen: Expression = clique.iter().filter_map(|&item| selects[item as usize]).sum();
            model.constrain(format!("conflict{number}"), chosen.leq(1));
        }
    }
}

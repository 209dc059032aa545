//! The median with a radius or a penalty. It is a plain median on the pairs within reach, in which being left
//! out is one more site that is always open.

use super::radius::holders;
use crate::facility::instance::distances::Link;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::{Method, strategy};
use crate::search::{Candidate, Run};
use crate::{Result, Solution};

pub(super) fn search(prepared: &Prepared, run: &Run, method: Method) -> Result<()> {
    let limited = Limited { prepared, reach: prepared.useful_reach(), penalty: prepared.instance.penalty };
    limited.search(run, method, 0.0)
}

pub(super) struct Limited<'a> {
    pub(super) prepared: &'a Prepared<'a>,
    pub(super) reach: f64,
    /// It is at least the reach.
    pub(super) penalty: Option<f64>,
}

impl Limited<'_> {
    /// Solves it in place of the run's problem, whose objective is its own less `offset`.
    pub(super) fn search(&self, run: &Run, method: Method, offset: f64) -> Result<()> {
        let (prepared, whole) = (self.prepared, self.prepared.instance);
        // This makes the lists side by side, and refuses too many pairs.
        if holders(prepared, run, &prepared.customers().collect::<Vec<_>>(), self.reach)?.is_none() {
            return Ok(());
        }
        let outside = self.penalty.map(|distance| Link { site: whole.sites() as u32, distance });
        let links = |customer| prepared.nearest.within(customer, self.reach).iter().copied().chain(outside);
        let mut instance = whole.relinked(prepared.customers().map(links).collect(), outside.is_some());
        (0..whole.sites()).for_each(|site| instance.opening_costs[site] = prepared.opening_cost(site as u32));
        let rules = if outside.is_some() { run.rules.with_a_fixed_item() } else { run.rules.clone() };
        let plain = Prepared::allowed_by(&instance, &rules);
        strategy::stand_in((&plain, rules), method, run, offset, &|found| self.restored(found))
    }

    fn restored(&self, found: &Solution) -> Candidate {
        let is_real = |site: u32| (site as usize) < self.prepared.sites();
        let rows = found
            .assignment
            .iter()
            .filter(|row| is_real(row.site) && self.prepared.service != Service::Nearest);
        Candidate {
            selected: found.selected.iter().copied().filter(|&site| is_real(site)).collect(),
            assignment: rows.copied().collect(),
        }
    }
}

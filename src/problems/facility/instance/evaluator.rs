//! The plain evaluator: whether a plan is valid, and what it is worth.

use super::LENIENCE;
use super::distances::Link;
use super::prepared::{Prepared, Service};
use crate::facility::{Instance, Objective};
use crate::problems::covering::constrained::needed_weight;
use crate::proof::Multipliers;
use crate::search::{Candidate, Problem, Sense, beyond_any, common_unit, safe_sum};
use crate::{Assignment, Message};

/// How far the parts of a split demand may be from adding up, and from fitting.
const SPLIT_TOLERANCE: f64 = 1e-10;

impl Prepared<'_> {
    fn weight_of(&self, row: &Assignment) -> f64 {
        self.weights[row.customer as usize] * self.instance.share(row.customer, row.amount)
    }

    pub(crate) fn served_weight(&self, rows: &[Assignment]) -> f64 {
        rows.iter().map(|row| self.weight_of(row)).sum()
    }

    /// The least weight that has to be served, where that is a share of all.
    pub(crate) fn needed_weight(&self) -> Option<f64> {
        // Parts of customers can add up to any weight.
        let of_parts = |share: f64| share * self.weights.iter().sum::<f64>() * (1.0 - LENIENCE);
        let needed = |share| {
            if self.splits() { of_parts(share) } else { needed_weight(self.weights.iter().copied(), share) }
        };
        self.instance.covering.share.map(needed)
    }

    /// What the customers without a site add to the median.
    fn penalties(&self, rows: &[Assignment]) -> f64 {
        let Some(penalty) = self.instance.penalty else { return 0.0 };
        let mut left = vec![1.0; self.sizes.len()];
        rows.iter()
            .for_each(|row| left[row.customer as usize] -= self.instance.share(row.customer, row.amount));
        let unserved = left.iter().zip(self.weights).filter(|pair| *pair.0 > SPLIT_TOLERANCE);
        penalty * unserved.map(|(left, weight)| left * weight).sum::<f64>()
    }

    /// The opening costs and the weighted distances.
    pub(crate) fn total(&self, candidate: &Candidate) -> f64 {
        let opening: f64 = candidate.selected.iter().map(|&site| self.opening_cost(site)).sum();
        opening + candidate.assignment.iter().map(|row| self.weight_of(row) * row.distance).sum::<f64>()
    }

    /// Whether a total that was kept up to date has only drifted by rounding from a recount.
    pub(crate) fn agree(&self, kept: f64, recounted: f64) -> bool {
        (kept - recounted).abs() <= 1e-9 * self.prohibitive
    }

    fn is_valid(&self, candidate: &Candidate) -> bool {
        let (instance, is_open) = (self.instance, self.flags(&candidate.selected));
        let times = instance.covering.times as usize;
        let (mut shares, mut loads) = (vec![0.0; self.sizes.len()], vec![0.0; self.sites()]);
        for row in &candidate.assignment {
            let share = instance.share(row.customer, row.amount);
            let is_allowed = is_open[row.site as usize]
                && (share == 1.0 || (instance.split && share > 0.0))
                && row.distance <= instance.reach()
                && (times == 1 || self.open_links(row.customer, &is_open).nth(times - 1).is_some())
                && self.nearest.confirms(row.customer, Link { site: row.site, distance: row.distance });
            if !is_allowed {
                return false;
            }
            shares[row.customer as usize] += share;
            loads[row.site as usize] += share * self.sizes[row.customer as usize];
        }
        let slack = if instance.split { SPLIT_TOLERANCE } else { 0.0 };
        let least = if instance.may_leave_out() { 0.0 } else { 1.0 - slack };
        shares.iter().all(|share| (least..=1.0 + slack).contains(share))
            && loads.iter().zip(&self.rooms).all(|(load, room)| *load <= room * (1.0 + slack))
            && self.needed_weight().is_none_or(|needed| self.served_weight(&candidate.assignment) >= needed)
    }
}

impl Problem for Prepared<'_> {
    fn objective(&self) -> Option<&'static str> {
        Some(match self.instance.objective {
            Objective::Median => "median",
            Objective::Center => "center",
            Objective::Coverage(_) => "coverage",
            Objective::Count(_) => "count",
        })
    }

    fn has_opening_costs(&self) -> bool {
        self.instance.charges_for_sites()
    }

    fn variant(&self) -> Option<&'static str> {
        let Instance { covering, radius, penalty, .. } = self.instance;
        covering.flag().or(radius.map(|_| "--radius")).or(penalty.map(|_| "--penalty"))
    }

    fn sense(&self) -> Sense {
        if matches!(self.instance.objective, Objective::Coverage(_)) {
            Sense::Maximise
        } else {
            Sense::Minimise
        }
    }

    fn items(&self) -> usize {
        self.sites()
    }

    fn unit(&self) -> f64 {
        let weight = || common_unit(self.weights.iter().copied());
        let opening_costs = self.instance.opening_costs.iter().copied();
        let length = || match (self.instance.distances.unit(), self.instance.penalty) {
            (unit, Some(penalty)) if unit > 0.0 => common_unit([unit, penalty].into_iter()),
            (unit, _) => unit,
        };
        match self.instance.objective {
            Objective::Count(_) if self.instance.counts_costs => common_unit(opening_costs),
            Objective::Count(_) => 1.0,
            Objective::Center => self.instance.distances.unit(),
            Objective::Median if self.weights.iter().all(|&weight| weight == 0.0) => {
                common_unit(opening_costs)
            }
            _ if self.splits() => 0.0,
            Objective::Coverage(_) => weight(),
            Objective::Median => match weight() * length() {
                travel if travel > 0.0 && self.instance.charges_for_sites() => {
                    common_unit(opening_costs.chain([travel]))
                }
                travel => travel,
            },
        }
    }

    fn first_bound(&self) -> Option<f64> {
        Some(match self.sense() {
            Sense::Minimise => 0.0,
            Sense::Maximise => safe_sum(self.weights.iter().copied(), Sense::Maximise),
        })
    }

    fn first_multipliers(&self) -> Multipliers {
        // With capacities a proof bounds the weight that is left out, which is at least 0.
        let is_max_coverage = self.sense() == Sense::Maximise && self.service == Service::Nearest;
        (0..).zip(self.weights.iter().copied()).filter(|_| is_max_coverage).collect()
    }

    fn score(&self, candidate: &Candidate) -> Option<f64> {
        let rows = candidate.assignment.iter();
        self.is_valid(candidate).then(|| match self.instance.objective {
            Objective::Median => self.total(candidate) + self.penalties(&candidate.assignment),
            Objective::Center => rows.map(|row| row.distance).fold(0.0, f64::max),
            Objective::Coverage(_) => self.served_weight(&candidate.assignment),
            Objective::Count(_) => candidate.selected.iter().map(|&site| self.instance.site_cost(site)).sum(),
        })
    }

    fn complete(&self, candidate: &mut Candidate) {
        if self.service == Service::Nearest && candidate.assignment.is_empty() {
            candidate.assignment = self.nearest_rows(&candidate.selected);
        }
        candidate.assignment.sort_by_key(|row| row.customer);
    }

    fn worst(&self) -> f64 {
        match self.instance.objective {
            Objective::Median => self.prohibitive,
            Objective::Center => f64::INFINITY,
            Objective::Coverage(_) => beyond_any(Sense::Maximise, self.weights.iter().sum()),
            Objective::Count(_) => beyond_any(
                Sense::Minimise,
                (0..self.sites() as u32).map(|site| self.instance.site_cost(site)).sum(),
            ),
        }
    }

    fn why_infeasible(&self) -> Message {
        match self.service {
            Service::Nearest => "no selection of that size is within reach of every customer; raise -k",
            Service::Flow => "no selection of that size has room for every customer within its reach; raise -k or the capacities",
            Service::Packing => {
                "no selection of that size can take every customer whole; --split lets sites share a customer, or raise -k or the capacities"
            }
        }
        .into()
    }
}

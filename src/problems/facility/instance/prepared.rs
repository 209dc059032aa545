//! An instance made ready for one solve.

use super::LENIENCE;
use super::distances::Link;
use super::nearest::{Nearest, SizeEstimate, first_length};
use crate::facility::{Instance, Objective};

use crate::Assignment;
use crate::search::{Rules, common_unit, params};

params! {
    SpanParams {
        /// With opening costs the number of open sites is not known, so lists are sized for one in this many.
        sites_per_open: usize = 8,
    }
}

/// Stands where a customer has no site.
pub(crate) const NO_SITE: u32 = u32::MAX;

/// How hard it is to assign the customers once the sites are chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Service {
    /// No capacity can bind, so each goes to its nearest site.
    Nearest,
    /// Demands are split or all equal, so a minimum-cost flow assigns them.
    Flow,
    /// Unequal demands go whole, which is NP-hard.
    Packing,
}

pub(crate) struct Prepared<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) nearest: Nearest<'a>,
    pub(crate) service: Service,
    pub(crate) weights: &'a [f64],
    /// Demands, as whole numbers where they have a common unit, so that loads are exact.
    pub(crate) sizes: Vec<f64>,
    /// Capacities on the scale of `sizes`; infinite where they cannot bind.
    pub(crate) rooms: Vec<f64>,
    /// Roughly how many sites there are for each one that is selected.
    pub(crate) span: usize,
    /// Above the cost of any solution.
    pub(crate) prohibitive: f64,
    /// Whether a selection may have fewer than k, since sites cost something or side constraints bear on them.
    pub(crate) may_select_fewer: bool,
    pub(crate) size_estimate: SizeEstimate,
}

impl<'a> Prepared<'a> {
    /// `sites` are those that may be selected, and `k` how many of them.
    pub(crate) fn new(instance: &'a Instance, sites: Vec<u32>, k: usize) -> Self {
        let (sizes, rooms) = scaled_demands_and_capacities(instance);
        let service = if rooms.iter().all(|&room| room == f64::INFINITY) {
            Service::Nearest
        } else if instance.split || sizes.iter().all(|&size| size == 0.0 || size == 1.0) {
            Service::Flow
        } else {
            Service::Packing
        };
        let may_select_fewer = instance.charges_for_sites();
        let expected = if may_select_fewer { k.min(sites.len() / PARAMS.sites_per_open) } else { k };
        let span = sites.len().div_ceil(expected.min(instance.customers()).max(1)).max(1);
        // Within a radius the lists are as long as they have to be, whatever k is.
        let has_radius = instance.reach().is_finite() || instance.penalty.is_some();
        let size_estimate = if has_radius {
            SizeEstimate::Small
        } else {
            SizeEstimate::of(&instance.distances, sites.len(), span)
        };
        let span = if has_radius { 1 } else { span };
        let weights = instance.weights();
        let travel =
            weights.iter().sum::<f64>() * instance.distances.longest().max(instance.penalty.unwrap_or(0.0));
        let most = travel + instance.opening_costs.iter().sum::<f64>();
        let prohibitive = if most > 0.0 { 2.0 * most } else { 1.0 };
        let nearest = Nearest::new(&instance.distances, sites, first_length(span));
        let prepared = Prepared {
            instance,
            nearest,
            service,
            weights,
            sizes,
            rooms,
            span,
            prohibitive,
            may_select_fewer,
            size_estimate,
        };
        if prepared.needs_core() { prepared.unlisted() } else { prepared }
    }

    /// The same, with lists that begin at one site.
    pub(crate) fn unlisted(self) -> Self {
        Prepared { nearest: self.nearest.shortened(), span: 1, size_estimate: SizeEstimate::Huge, ..self }
    }

    pub(crate) fn needs_core(&self) -> bool {
        self.size_estimate == SizeEstimate::Huge
    }

    pub(crate) fn allowed_by(instance: &'a Instance, rules: &Rules) -> Self {
        let sites = (0..instance.sites() as u32).filter(|&site| rules.allows(site)).collect();
        let likely = rules.side.as_ref().map(|side| {
            side.likely_size().unwrap_or(usize::MAX).min(instance.sites() / PARAMS.sites_per_open)
        });
        Prepared::new(instance, sites, rules.size.min(likely.unwrap_or(usize::MAX))).under(rules)
    }

    pub(crate) fn under(self, rules: &Rules) -> Self {
        Prepared { may_select_fewer: self.may_select_fewer || rules.side.is_some(), ..self }
    }

    /// How many sites a customer sees in a local search: all but the last of its first list, which tells what
    /// lies beyond.
    pub(crate) fn horizon(&self) -> usize {
        first_length(self.span) - 1
    }

    pub(crate) fn customers(&self) -> std::ops::Range<u32> {
        0..self.sizes.len() as u32
    }

    pub(crate) fn sites(&self) -> usize {
        self.rooms.len()
    }

    #[inline]
    pub(crate) fn cost(&self, customer: u32, link: Link) -> f64 {
        self.weights[customer as usize] * link.distance
    }

    /// What a customer costs at its nearest site.
    pub(crate) fn least_cost(&self, customer: u32) -> f64 {
        self.nearest.get(customer, 0).map_or(0.0, |link| self.cost(customer, link))
    }

    #[inline]
    pub(crate) fn opening_cost(&self, site: u32) -> f64 {
        if self.instance.objective == Objective::Median {
            self.instance.opening_costs[site as usize]
        } else {
            0.0
        }
    }

    /// Whether a customer can have more than one site in a best solution.
    pub(crate) fn splits(&self) -> bool {
        self.instance.split && self.service == Service::Flow
    }

    /// The row that sends all of a customer along a link.
    pub(crate) fn row(&self, customer: u32, link: Link) -> Assignment {
        Assignment {
            customer,
            site: link.site,
            amount: self.instance.demands[customer as usize],
            distance: link.distance,
        }
    }

    /// A flag for each site.
    pub(crate) fn flags(&self, sites: &[u32]) -> Vec<bool> {
        let mut flags = vec![false; self.sites()];
        sites.iter().for_each(|&site| flags[site as usize] = true);
        flags
    }

    /// The selection with the required sites, and with k sites in all unless sites cost something.
    pub(crate) fn filled(&self, rules: &Rules, selected: &[u32]) -> Vec<u32> {
        if self.may_select_fewer { rules.with_required(selected) } else { rules.padded(selected) }
    }

    /// No customer goes farther than this, since it may not or would rather be left out.
    pub(crate) fn useful_reach(&self) -> f64 {
        self.instance.reach().min(self.instance.penalty.unwrap_or(f64::INFINITY))
    }

    /// A customer's links to the open sites that could serve it, nearest first.
    #[inline]
    pub(crate) fn open_links(&self, customer: u32, is_open: &[bool]) -> impl Iterator<Item = Link> {
        let reach = self.useful_reach();
        self.nearest
            .links(customer)
            .take_while(move |link| link.distance <= reach)
            .filter(|link| is_open[link.site as usize])
    }

    /// A row for each customer that has enough of these sites within reach, to the nearest of them.
    pub(crate) fn nearest_rows(&self, selected: &[u32]) -> Vec<Assignment> {
        let (is_open, times) = (self.flags(selected), self.instance.covering.times as usize);
        // Looking for a site where there is none would make every list whole.
        if selected.is_empty() {
            return Vec::new();
        }
        let closest = self.needs_core().then(|| self.instance.distances.closest(selected));
        let link = |customer: u32| match &closest {
            Some(closest) => closest[customer as usize],
            None => {
                let mut open = self.open_links(customer, &is_open);
                open.next().filter(|_| times == 1 || open.nth(times - 2).is_some())
            }
        };
        self.customers().filter_map(|customer| Some(self.row(customer, link(customer)?))).collect()
    }
}

fn scaled_demands_and_capacities(instance: &Instance) -> (Vec<f64>, Vec<f64>) {
    let (demands, unit) = (&instance.demands, common_unit(instance.demands.iter().copied()));
    let largest = demands.iter().copied().fold(0.0, f64::max);
    let in_units = largest <= 1e9 * unit;
    let scale = if in_units { unit } else { largest };
    let sizes: Vec<f64> = demands
        .iter()
        .map(|demand| if in_units { (demand / scale).round() } else { demand / scale })
        .collect();
    let total: f64 = sizes.iter().sum();
    let room = |capacity: &f64| {
        let (exact, lenient) = (capacity / scale, capacity / scale * (1.0 + LENIENCE));
        match (instance.split, in_units) {
            _ if lenient >= total => f64::INFINITY,
            (true, _) => exact,
            (false, true) => lenient.floor(),
            (false, false) => lenient,
        }
    };
    let rooms = instance.capacities.iter().map(room).collect();
    (sizes, rooms)
}

//! Adds the site that saves most, again and again. There is no guarantee on the total distance.
//!
//! See `cornuejols` in `docs/bibliography.md`.

use std::collections::BinaryHeap;

use crate::facility::assignment::knapsack::Knapsack;
use crate::facility::instance::distances::Link;
use crate::facility::instance::prepared::{NO_SITE, Prepared, Service};
use crate::facility::instance::reverse_lists::ReverseLists;
use crate::graph::Least;
use crate::search::{Candidate, Rules, TimeLimit, Usage, params};

params! {
    GreedyParams {
        /// The reverse lists take 16 bytes for each pair, and this many fill in about a second.
        most_pairs: usize = 10_000_000,
        /// Customers between two looks at the clock, which costs more than one of them.
        customers_per_look: u32 = 64,
        /// The same for the sites that are valued.
        sites_per_look: u32 = 256,
    }
}

/// Every site, unless that would make too many pairs.
pub(crate) fn full_depth(prepared: &Prepared) -> usize {
    (PARAMS.most_pairs / prepared.customers().len()).max(prepared.horizon())
}

/// While there are fewer than k sites, the customer that is farthest from one gets its nearest. One that has
/// none among its nearest `depth` counts as infinitely far. Under side constraints it adds none.
pub(crate) fn farthest_first(
    prepared: &Prepared,
    rules: &Rules,
    mut selected: Vec<u32>,
    depth: usize,
) -> Vec<u32> {
    let mut is_open = prepared.flags(&selected);
    let mut queue: BinaryHeap<Least> =
        prepared.customers().map(|customer| Least(f64::NEG_INFINITY, customer)).collect();
    while selected.len() < rules.size
        && rules.side.is_none()
        && let Some(Least(stale, customer)) = queue.pop()
    {
        let links = || prepared.nearest.links(customer).take(depth);
        let distance =
            links().find(|link| is_open[link.site as usize]).map_or(f64::INFINITY, |link| link.distance);
        let is_useful = |link: &Link| {
            rules.allows(link.site)
                && prepared.rooms[link.site as usize] >= prepared.sizes[customer as usize].min(1.0)
        };
        if -distance > stale {
            queue.push(Least(-distance, customer));
        } else if let Some(link) = links().take_while(|link| link.distance < distance).find(is_useful) {
            is_open[link.site as usize] = true;
            selected.push(link.site);
        }
    }
    selected
}

/// Greedy from no sites at all, where each customer sees its nearest `depth` sites.
pub(crate) fn from_scratch(
    prepared: &Prepared,
    rules: &Rules,
    given: &[u32],
    depth: usize,
    time_limit: &TimeLimit,
) -> Candidate {
    let mut reverse_lists = ReverseLists::new(prepared);
    for customer in prepared
        .customers()
        .take_while(|customer| customer % PARAMS.customers_per_look != 0 || !time_limit.is_reached())
    {
        reverse_lists.widen(prepared, customer, depth);
    }
    // Being unserved must outweigh any distance, but not by so much that distances drown in rounding.
    let farthest = |customer| {
        prepared
            .nearest
            .first(customer, reverse_lists.seen(customer))
            .last()
            .map_or(0.0, |&link| prepared.cost(customer, link))
    };
    let unserved =
        prepared.customers().map(farthest).sum::<f64>() + prepared.instance.opening_costs.iter().sum::<f64>();
    let unserved = if unserved > 0.0 { 2.0 * unserved } else { 1.0 };
    let costs = prepared.customers().map(|customer| reverse_lists.frontier(customer).min(unserved)).collect();
    select(prepared, &reverse_lists, given, rules, costs, time_limit)
}

/// Adds to the `given` sites until there are k, or until no site pays for itself.
/// A customer pays its entry of `costs` until a site takes it. The assignment may leave customers out.
fn select(
    prepared: &Prepared,
    reverse_lists: &ReverseLists,
    given: &[u32],
    rules: &Rules,
    costs: Vec<f64>,
    time_limit: &TimeLimit,
) -> Candidate {
    let mut greedy = Greedy {
        prepared,
        reverse_lists,
        homes: vec![NO_SITE; costs.len()],
        costs,
        knapsack: Knapsack::default(),
    };
    let mut usage = rules.side.as_deref().map(Usage::new);
    for &site in given {
        greedy.saving(site);
        greedy.open(site);
        usage.as_mut().map(|usage| usage.flip(site, true));
    }
    let (is_given, mut selected) = (prepared.flags(given), given.to_vec());
    let candidates = rules.free().filter(|&site| !is_given[site as usize]);
    let mut queue: BinaryHeap<Least> = candidates.map(|site| Least(f64::NEG_INFINITY, site)).collect();
    // Savings only shrink, so a site that still leads after a new look is the best.
    let mut looks = 0u32;
    while selected.len() < rules.size
        && let Some(Least(_, site)) = queue.pop()
    {
        if usage.as_ref().is_some_and(|usage| !usage.has_room_for(site)) {
            continue;
        }
        let (saving, opening_cost) = (greedy.saving(site), prepared.opening_cost(site));
        let entry = Least(opening_cost - saving, site);
        if queue.peek().is_some_and(|next| *next > entry) {
            queue.push(entry);
        } else if entry.0 < 0.0 || !prepared.may_select_fewer {
            greedy.open(site);
            selected.push(site);
            usage.as_mut().map(|usage| usage.flip(site, true));
        }
        looks += 1;
        if looks.is_multiple_of(PARAMS.sites_per_look) && time_limit.is_reached() {
            break;
        }
    }
    Candidate { selected, assignment: greedy.rows() }
}

struct Greedy<'a> {
    prepared: &'a Prepared<'a>,
    reverse_lists: &'a ReverseLists,
    costs: Vec<f64>,
    homes: Vec<u32>,
    knapsack: Knapsack,
}

impl Greedy<'_> {
    /// With capacities, it leaves the customers that would move in the knapsack.
    fn saving(&mut self, site: u32) -> f64 {
        let savings = self
            .reverse_lists
            .of(site)
            .iter()
            .map(|entry| (entry.customer, self.costs[entry.customer as usize] - entry.cost));
        if self.prepared.service == Service::Nearest {
            return savings.map(|(_, saving)| if saving > 0.0 { saving } else { 0.0 }).sum();
        }
        self.knapsack.clear();
        for (customer, saving) in savings.filter(|saving| saving.1 > 0.0) {
            self.knapsack.push(customer, saving, self.prepared.sizes[customer as usize]);
        }
        self.knapsack
            .solve(self.prepared.rooms[site as usize], self.prepared.service == Service::Packing)
            .profit
    }

    /// Opens the site whose saving was found last.
    fn open(&mut self, site: u32) {
        if self.prepared.service == Service::Nearest {
            for entry in self.reverse_lists.of(site) {
                let cost = &mut self.costs[entry.customer as usize];
                *cost = cost.min(entry.cost);
            }
        }
        for item in self.knapsack.packed() {
            self.costs[item.customer as usize] -= item.share * item.profit;
            if item.share == 1.0 {
                self.homes[item.customer as usize] = site;
            }
        }
    }

    fn rows(&self) -> Vec<crate::Assignment> {
        let housed = self.prepared.customers().zip(&self.homes).filter(|&(_, &home)| home != NO_SITE);
        let row = |(customer, &home): (u32, &u32)| {
            let link = self.prepared.nearest.links(customer).find(|link: &Link| link.site == home)?;
            Some(self.prepared.row(customer, link))
        };
        housed.filter_map(row).collect()
    }
}

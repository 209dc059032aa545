//! Closes the gap of a large instance without capacities, knot by knot.
//!
//! Its LP is whole but for small knots of sites, far apart, and a tree would multiply their cases. So the
//! customers around each knot stay exact, the others keep their multipliers, and the number of sites has its
//! price. The knots are then separate problems, and their optima add up to a bound. Where a knot's optimum
//! differs from the LP at its rim, the knot grows. Once none does, the optima fit together.

mod knot;

use hashbrown::HashMap;
use knot::{Knot, Solved};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::polish::Polisher;
use crate::facility::bound::{Pace, Root};
use crate::facility::instance::distances::Link;
use crate::facility::instance::prepared::Prepared;
use crate::search::{Choice, Run, params, random};

params! {
    KnotParams {
        /// The errors of all sites' values add up in the bound, so the multipliers have to be very close.
        pace: Pace = Pace::new(0, 0.0, 0).smooth([100, 1500], 1e-5).persistent(),
        /// A share this close to 0 or 1 is whole.
        whole: f64 = 0.01,
        /// A knot with this share of the customers is hardly easier than the instance.
        most_share: f64 = 0.7,
        /// The rounds of growth at one price.
        most_rounds: usize = 40,
        /// The prices that are tried, each aimed at k by the number of sites at the last.
        most_prices: usize = 4,
        /// The shares by which the price moves in search of knots that take one site more or fewer.
        price_shifts: [f64; 3] = [1e-3, 5e-3, 3e-2],
        /// A customer's row has a third more links than lie below its multiplier, and these on top.
        spare_links: usize = 3,
        /// All knots together may stop this share of the objective's unit short of their optima.
        tolerance: f64 = 0.2,
    }
}

pub(crate) fn untie(prepared: &Prepared, run: &Run, root: &mut Root, polisher: &mut Polisher) {
    let mut surplus = 0.0;
    for _ in (0..PARAMS.most_prices).take_while(|_| !run.is_over()) {
        root.aim(-surplus);
        root.climb(PARAMS.pace);
        root.aim(0.0);
        let mut knots = Knots::new(prepared, run, root);
        let has_settled = knots.grow_until_settled();
        let excess = knots.excess();
        if has_settled && (knots.price > 0.0 || excess > 0) {
            knots.meet_the_size();
        }
        let selected: Vec<u32> =
            (0..).zip(&knots.is_open).filter(|site| *site.1).map(|site| site.0).collect();
        if knots.excess() <= 0 && knots.is_solved.contains(&true) {
            polisher.offer_polished(Some(selected.into()));
        }
        if excess == 0 || knots.price == 0.0 || !knots.is_solved.contains(&true) || run.is_over() {
            return;
        }
        // The LP makes up the number of sites wherever that costs least.
        let decided = (0..).zip(&knots.is_open).filter(|site| knots.is_solved[site.0 as usize]);
        let decided: Vec<(u32, bool)> = decided.map(|(site, &is_open)| (site, is_open)).collect();
        polisher.offer_polished(root.dive_from(&decided, 0.0, &mut random(run.seed, 5)));
        if !has_settled {
            return;
        }
        surplus += excess as f64;
    }
}

struct Knots<'a> {
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    multipliers: Vec<f64>,
    price: f64,
    /// What each site's cost and the price exceed its earnings by, or 0.
    slacks: Vec<f64>,
    /// The bound without the multipliers, which makes up for the slacks below 0.
    constant: f64,
    /// As in the LP, and within the knots as in their optima.
    is_open: Vec<bool>,
    is_knotted: Vec<bool>,
    /// Knotted, in a knot that has been solved.
    is_solved: Vec<bool>,
    /// How many links each customer has in a knot.
    depths: Vec<usize>,
}

impl<'a> Knots<'a> {
    fn new(prepared: &'a Prepared<'a>, run: &'a Run<'a>, root: &Root) -> Self {
        let (multipliers, (shares, price), rules) =
            (root.node.multipliers.clone(), root.shares(), &run.rules);
        let charge = |site: u32| if rules.choices[site as usize] == Choice::Free { price } else { 0.0 };
        let mut slacks: Vec<f64> =
            (0..prepared.sites() as u32).map(|site| prepared.opening_cost(site) + charge(site)).collect();
        let mut depths = Vec::new();
        for (customer, &multiplier) in prepared.customers().zip(&multipliers) {
            let cheap = prepared
                .nearest
                .links(customer)
                .take_while(|&link| prepared.cost(customer, link) < multiplier);
            let below = cheap
                .map(|link| slacks[link.site as usize] -= multiplier - prepared.cost(customer, link))
                .count();
            depths.push(below + below / 3 + PARAMS.spare_links);
        }
        let mut constant = -price * (rules.size - rules.required.len()) as f64;
        for (slack, choice) in slacks.iter_mut().zip(&rules.choices) {
            constant += match choice {
                Choice::Free => slack.min(0.0),
                Choice::In => *slack,
                Choice::Out => 0.0,
            };
            *slack = slack.max(0.0);
        }
        let (mut is_open, mut is_knotted) = (prepared.flags(&rules.required), vec![false; prepared.sites()]);
        for &(site, share) in shares {
            is_open[site as usize] = share > 0.5;
            is_knotted[site as usize] = (PARAMS.whole..1.0 - PARAMS.whole).contains(&share.into());
        }
        let is_solved = vec![false; prepared.sites()];
        Knots { prepared, run, multipliers, price, slacks, constant, is_open, is_knotted, is_solved, depths }
    }

    /// How many more sites are open than k.
    fn excess(&self) -> i64 {
        self.is_open.iter().filter(|&&is_open| is_open).count() as i64 - self.run.rules.size as i64
    }

    /// Solves the knots again at ever more distant prices, and takes the changes toward k that cost least.
    fn meet_the_size(&mut self) {
        let (knots, run) = (self.knots(self.groups()), self.run);
        for share in PARAMS.price_shifts {
            let mut excess = self.excess();
            let shift = excess.signum() as f64 * share * self.price;
            let change = |knot: &Knot| {
                let now: Vec<bool> = knot.sites.iter().map(|&site| self.is_open[site as usize]).collect();
                let other = knot.fitting_at(run, shift, &now)?;
                let count = |flags: &[bool]| flags.iter().filter(|&&is_open| is_open).count() as i64;
                let more = Some(count(&other) - count(&now)).filter(|more| more * excess < 0)?;
                Some(((knot.cost(&other) - knot.cost(&now)) / more.abs() as f64, more, other))
            };
            if excess == 0 {
                return;
            }
            let mut changes: Vec<_> =
                knots.par_iter().filter_map(|knot| Some((change(knot)?, knot))).collect();
            changes.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
            for ((_, more, flags), knot) in changes {
                if more.abs() <= excess.abs() {
                    excess += more;
                    knot.sites
                        .iter()
                        .zip(flags)
                        .for_each(|(&site, is_open)| self.is_open[site as usize] = is_open);
                }
            }
        }
    }

    /// Claims the bound of each round. Says whether the knots' optima came to fit together.
    fn grow_until_settled(&mut self) -> bool {
        let (prepared, run) = (self.prepared, self.run);
        let mut known: HashMap<Vec<u64>, Solved> = HashMap::new();
        for _ in 0..PARAMS.most_rounds {
            let groups = self.groups();
            let largest = groups.iter().map(Vec::len).max().unwrap_or(0);
            if largest as f64 > PARAMS.most_share * self.depths.len() as f64 || run.is_over() {
                return false;
            }
            let knots = self.knots(groups);
            let whole = if run.unit() > 0.0 { run.unit() } else { 1e-10 * run.cutoff() };
            let tolerance = PARAMS.tolerance * whole / knots.len().max(1) as f64;
            let solve = |knot: &Knot| known.get(&knot.key()).cloned().or_else(|| knot.solve(run, tolerance));
            let solved: Option<Vec<Solved>> = knots.par_iter().with_max_len(1).map(solve).collect();
            let Some(solved) = solved else { return false };

            let mut paid = self.multipliers.clone();
            knots.iter().flat_map(|knot| &knot.customers).for_each(|&customer| paid[customer as usize] = 0.0);
            let total: f64 = paid.into_iter().chain(solved.iter().map(|solved| solved.bound)).sum();
            let noise =
                (self.depths.len() + prepared.sites()) as f64 * f64::EPSILON * (total + self.constant.abs());
            run.claim_bound(total + self.constant - noise);
            let mut has_grown = false;
            for (knot, solved) in knots.iter().zip(&solved) {
                has_grown |= self.adopt(knot, solved);
            }
            if !has_grown {
                return solved.iter().all(|solved| solved.is_finished);
            }
            known = knots.iter().map(Knot::key).zip(solved).collect();
        }
        false
    }

    /// A customer's links in a knot, which end before any required site, and the next one.
    fn row(&self, customer: u32) -> (&'a [Link], Option<Link>) {
        let links = self.prepared.nearest.first(customer, self.depths[customer as usize] + 1);
        let is_required = |link: &Link| self.run.rules.choices[link.site as usize] == Choice::In;
        let length =
            links.iter().position(is_required).unwrap_or(links.len().min(self.depths[customer as usize]));
        (&links[..length], links.get(length).copied())
    }

    /// The customers whose cost turns on a knotted site, grouped by the knotted sites that they share.
    fn groups(&self) -> Vec<Vec<u32>> {
        let prepared = self.prepared;
        let is_knotted = |link: &&Link| self.is_knotted[link.site as usize];
        let is_exact = |&customer: &u32| {
            let (links, _) = self.row(customer);
            let home = links.iter().find(|link| self.is_open[link.site as usize] && !is_knotted(link));
            let reach = home.map_or(f64::INFINITY, |&link| {
                prepared.cost(customer, link).max(self.multipliers[customer as usize])
            });
            links.iter().filter(is_knotted).any(|&link| prepared.cost(customer, link) < reach)
        };
        let (exact, mut joined): (Vec<u32>, _) =
            (prepared.customers().filter(is_exact).collect(), UnionFind::new(prepared.sites()));
        let sites = |customer: u32| self.row(customer).0.iter().filter(is_knotted).map(|link| link.site);
        for &customer in &exact {
            sites(customer)
                .zip(sites(customer).skip(1))
                .for_each(|(site, next)| _ = joined.union(site, next));
        }
        let mut labelled: Vec<(u32, u32)> = exact
            .into_iter()
            .filter_map(|customer| Some((joined.find_mut(sites(customer).next()?), customer)))
            .collect();
        labelled.sort_unstable();
        let group = |pairs: &[(u32, u32)]| pairs.iter().map(|pair| pair.1).collect();
        let mut groups: Vec<Vec<u32>> = labelled.chunk_by(|a, b| a.0 == b.0).map(group).collect();
        groups.sort_by_key(|group| !group.len());
        groups
    }

    /// A site costs a knot what it earns from the knot's customers, and an equal part of its slack.
    fn knots(&self, groups: Vec<Vec<u32>>) -> Vec<Knot> {
        let mut sharers = vec![0u32; self.slacks.len()];
        let mut knots: Vec<Knot> = groups.into_iter().map(|customers| self.knot(customers)).collect();
        knots.iter().flat_map(|knot| &knot.sites).for_each(|&site| sharers[site as usize] += 1);
        for knot in &mut knots {
            for (cost, &site) in knot.opening_costs.iter_mut().zip(&knot.sites) {
                *cost += self.slacks[site as usize] / f64::from(sharers[site as usize]);
            }
        }
        knots
    }

    fn knot(&self, customers: Vec<u32>) -> Knot {
        let prepared = self.prepared;
        let mut sites: Vec<u32> =
            customers.iter().flat_map(|&customer| self.row(customer).0).map(|link| link.site).collect();
        sites.sort_unstable();
        sites.dedup();
        let mut knot = Knot { opening_costs: vec![0.0; sites.len()], ..Knot::default() };
        for &customer in &customers {
            let ((links, next), multiplier) = (self.row(customer), self.multipliers[customer as usize]);
            let local = |&link: &Link| {
                let (site, cost) =
                    (sites.binary_search(&link.site).expect("it is listed"), prepared.cost(customer, link));
                knot.opening_costs[site] += (multiplier - cost).max(0.0);
                Link { site: site as u32, distance: cost }
            };
            let beyond =
                next.map(|link| Link { site: sites.len() as u32, distance: prepared.cost(customer, link) });
            knot.links.push(links.iter().map(local).chain(beyond));
            knot.multipliers.push(multiplier);
        }
        let rim = |&site: &u32| (!self.is_knotted[site as usize]).then_some(self.is_open[site as usize]);
        Knot { rim: sites.iter().map(rim).collect(), customers, sites, ..knot }
    }

    /// Takes over a knot's solution, and lets the knot grow where its optimum does not fit. Says whether it did.
    fn adopt(&mut self, knot: &Knot, solved: &Solved) -> bool {
        let mut has_grown = false;
        for (at, (&site, rim)) in knot.sites.iter().zip(&knot.rim).enumerate() {
            match *rim {
                None => {
                    (self.is_open[site as usize], self.is_solved[site as usize]) = (solved.fitting[at], true)
                }
                Some(is_open) if is_open != solved.best[at] => {
                    (self.is_knotted[site as usize], has_grown) = (true, true)
                }
                Some(_) => {}
            }
        }
        for (&customer, links) in knot.customers.iter().zip(knot.links.iter()) {
            let is_served = links.iter().any(|link| solved.best.get(link.site as usize) == Some(&true));
            let is_real = |link: Link| self.run.rules.choices[link.site as usize] == Choice::In;
            if !is_served && !self.row(customer).1.is_some_and(is_real) {
                (self.depths[customer as usize], has_grown) = (2 * self.depths[customer as usize], true);
            }
        }
        has_grown
    }
}

//! Without capacities: raises the bound by the augmented Lagrangian method, one customer at a time.
//!
//! Each site has a share, its value in the LP, which follows smoothly what the site earns above its cost. A
//! customer moves its multiplier to where the shares of the sites that cost it less add up to 1. After each
//! pass the shares are kept as the next centre.

use rand::seq::SliceRandom;

use super::ascent::Ascent;
use super::node::{Node, Pace};
use super::shares::{Augmented, Chooser};
use crate::search::{Choice, params, shift_to_sum};

params! {
    AugmentedParams {
        /// A share goes from 0 to 1 over this part of what a selected site earns. It matters little.
        width: f64 = 0.25,
        /// The passes between two shuffles of the customers. A fixed order converges far more slowly.
        shuffle_interval: u32 = 4,
        /// Widening the matrix costs several passes, so cramped multipliers wait up to this many.
        widening_interval: u32 = 8,
        /// The work between two looks at the clock, about a millisecond.
        clock_work: u64 = 1_000_000,
        /// Where k does not bind, one part in this many of the detours keeps the width above 0 for free sites.
        loose_divisor: f64 = 20.0,
        /// A share this close to 0 or 1 counts as whole.
        whole: f64 = 0.02,
    }
}

impl Ascent<'_> {
    /// As the subgradient search, but leaves the dual to be evaluated.
    pub(super) fn augment(&mut self, augmented: &mut Augmented, node: &mut Node, pace: Pace, ceiling: f64) {
        let (run, width) = (self.run, self.width());
        self.dual.free.iter().for_each(|&site| self.usage[site as usize] = 0.0);
        node.centre.shares.iter().for_each(|&(site, share)| self.usage[site as usize] = share.into());
        let (mut settled, mut next_look) = (self.load(augmented, node, width, ceiling), 0);
        let mut best = f64::NEG_INFINITY;
        for pass in 1..=pace.passes[1] {
            if pass % PARAMS.shuffle_interval == 1 {
                augmented.customers.shuffle(&mut augmented.random);
            }
            let (mut paid, mut is_cramped, mut links) = (settled, false, 0);
            if self.dual.slots < self.dual.free.len() {
                augmented.buffer.clear();
                augmented.buffer.extend(self.dual.free.iter().map(|&site| augmented.pulls[site as usize]));
                let shift = shift_to_sum(
                    &mut augmented.buffer,
                    (self.dual.slots as f64 + node.centre.surplus).max(1.0) * width,
                    -node.centre.price,
                );
                self.dual.free.iter().for_each(|&site| augmented.pulls[site as usize] -= shift);
                node.centre.price += shift;
            }
            for chooser in &mut augmented.customers {
                is_cramped |= chooser.balance(node.matrix.rows.entries(), &mut augmented.pulls, width);
                (paid, links) = (paid + chooser.multiplier, links + u64::from(chooser.rank - chooser.start));
            }
            self.dual.work += 2 * links + (40 * augmented.customers.len() + 12 * self.dual.free.len()) as u64;
            let bound = self.recentre(augmented, node.centre.price, paid, width);
            if bound > best || pace.persists {
                best = bound;
                augmented
                    .customers
                    .iter()
                    .for_each(|own| node.multipliers[own.customer as usize] = own.multiplier);
            }
            let scale = if pace.persists { width } else { run.cutoff() - self.estimate };
            let is_clear = (self.estimate - best).abs() < pace.tolerance * scale;
            let is_done = pass >= pace.passes[0] && is_clear;
            // The running sums may have drifted, so the margin leaves the last word to the dual.
            if run.prunes(best - 1e-13 * best.abs()) && !pace.persists || is_done && !is_cramped {
                break;
            }
            if self.dual.work >= next_look {
                next_look = self.dual.work + PARAMS.clock_work;
                if run.is_over() {
                    break;
                }
            }
            if is_cramped && (is_done || pass % PARAMS.widening_interval == 0) {
                augmented
                    .customers
                    .iter()
                    .for_each(|own| node.multipliers[own.customer as usize] = own.multiplier);
                node.matrix = self.rebuilt(node, &node.multipliers);
                if node.matrix.stranded().is_some() {
                    break;
                }
                (settled, best) = (self.load(augmented, node, width, ceiling), f64::NEG_INFINITY);
            }
        }
        self.dual
            .free
            .iter()
            .for_each(|&site| self.usage[site as usize] = self.usage[site as usize].min(1.0));
        let shares = self.dual.free.iter().map(|&site| (site, self.usage[site as usize] as f32));
        node.centre.shares = shares.filter(|share| share.1 > 0.0).collect();
    }

    /// Whether the shares are a selection.
    pub(super) fn are_whole(&self) -> bool {
        self.dual.free.iter().all(|&site| (self.usage[site as usize] - 0.5).abs() > 0.5 - PARAMS.whole)
    }

    /// From what the incumbent's sites must earn: their opening costs, and where k binds, the price of a
    /// site, which on a map is about half of its customers' detours.
    fn width(&mut self) -> f64 {
        let (prepared, best) = (self.prepared, self.run.best().expect("the method needs an incumbent"));
        if self.width.1 != best.objective {
            let opening: f64 = best.selected.iter().map(|&site| prepared.opening_cost(site)).sum();
            let least: f64 = prepared.customers().map(|customer| prepared.least_cost(customer)).sum();
            let detours = (best.objective - opening - least).max(0.0);
            let earned = opening
                + detours
                    / if best.selected.len() < self.run.rules.size { PARAMS.loose_divisor } else { 2.0 };
            let earned = if earned > 0.0 { earned } else { best.objective.max(1e-100) };
            self.width = (PARAMS.width * earned / best.selected.len().max(1) as f64, best.objective);
        }
        self.width.0
    }

    /// Sets the pulls for the node's multipliers. Returns the opening costs and the multipliers that are settled.
    fn load(&mut self, augmented: &mut Augmented, node: &mut Node, width: f64, ceiling: f64) -> f64 {
        let (prepared, matrix, choices) = (self.prepared, &node.matrix, &node.case.choices);
        if self.dual.slots >= self.dual.free.len() {
            node.centre.price = 0.0;
        }
        augmented.pulls.fill(f64::NEG_INFINITY);
        for &site in &self.dual.free {
            augmented.pulls[site as usize] =
                self.usage[site as usize] * width - prepared.opening_cost(site) - node.centre.price;
        }
        let mut settled: f64 = self.dual.taken.iter().map(|&site| prepared.opening_cost(site)).sum();
        augmented.customers.clear();
        for ((customer, range), multiplier) in
            prepared.customers().zip(&matrix.ranges).zip(&mut node.multipliers)
        {
            let (row, start) = (&matrix.rows[customer], matrix.rows.span(customer).start as u32);
            let length =
                row.iter().position(|term| choices[term.other as usize] == Choice::In).unwrap_or(row.len());
            let cap = row.get(length).map_or(range.cap, |term| term.cost).min(ceiling);
            let can_grow = range.can_grow && length == row.len() && cap < ceiling;
            if length == 0 && !can_grow {
                (*multiplier, settled) = (cap, settled + cap);
                continue;
            }
            *multiplier = multiplier.min(cap);
            let mut rank = start;
            for term in row[..length].iter().take_while(|term| term.cost < *multiplier) {
                augmented.pulls[term.other as usize] += *multiplier - term.cost;
                rank += 1;
            }
            let (end, multiplier) = (start + length as u32, *multiplier);
            augmented.customers.push(Chooser { customer, start, rank, end, multiplier, cap, can_grow });
        }
        self.dual.work +=
            (2 * matrix.rows.entries().len() + 15 * node.multipliers.len() + prepared.sites()) as u64;
        settled
    }

    /// Makes the pulls the new shares, sets the estimate, and returns the bound.
    fn recentre(&mut self, augmented: &mut Augmented, price: f64, paid: f64, width: f64) -> f64 {
        let (gains, slots) = (&mut augmented.buffer, self.dual.slots);
        // The Lagrangian at both the multipliers and the shares. Its error is of the second order.
        self.estimate = paid - price * slots as f64;
        gains.clear();
        for &site in &self.dual.free {
            let (pull, share) = (&mut augmented.pulls[site as usize], &mut self.usage[site as usize]);
            let (surplus, kept) = (*pull - *share * width, pull.max(0.0));
            if surplus + price > 0.0 {
                gains.push(surplus + price);
            }
            (*pull, *share) = (kept + surplus, kept / width);
            self.estimate -= surplus * *share;
        }
        if gains.len() > slots {
            gains.select_nth_unstable_by_key(slots, |gain| !gain.to_bits());
        }
        paid - gains.iter().take(slots).sum::<f64>()
    }
}

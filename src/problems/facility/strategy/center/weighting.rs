//! Weighting search for k sites that reach everyone within a radius below the incumbent's. Each step makes the
//! best swap that covers a random uncovered customer, and those left uncovered gain weight. It sees only the
//! customers that earlier covers have missed.
//!
//! See `zhang` in `docs/bibliography.md`.

use std::sync::Arc;

use rand::RngExt;

use super::reach::{Reach, add_the_missed};
use crate::facility::instance::prepared::{NO_SITE, Prepared};
use crate::problems::covering::{Blocks, SwapTable, WIDTH};
use crate::search::{Candidate, Improver, Random, Run, Solution, TimeLimit, params, random};

params! {
    WeightingParams {
        /// The first radius is this share below the incumbent's, since a first solution is far from the best.
        first_stride: f64 = 0.08,
        /// The stride halves after this many steps for each site without a cover.
        steps_per_site: u64 = 100,
        /// Below this stride the radius is the next smaller distance.
        least_stride: f64 = 5e-4,
        /// The weights are cut to a quarter at this mean, so that the search forgets and no sum overflows.
        most_mean_weight: u64 = 2000,
        /// Steps between two looks at the clock, which costs more than one of them.
        clock_interval: u64 = 256,
    }
}

pub(super) struct Weighting<'a> {
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    random: Random,
    pub(super) critical: Vec<u32>,
    /// Of each customer, as of the last walk.
    weights: Vec<i32>,
    /// The free sites that the last walk ended on.
    sites: Vec<u32>,
    stride: f64,
    /// The objective to beat.
    known: f64,
    walk: Option<Walk>,
    /// Work done beyond what was granted.
    debt: u64,
}

/// The search at one radius, for one set of customers.
struct Walk {
    reach: Reach,
    radius: f64,
    table: SwapTable,
    uncovered: Vec<u32>,
    /// The step until which each set stays out, and each slot as it is.
    barred: Vec<u64>,
    held: Vec<u64>,
    steps: u64,
    total_weight: u64,
}

impl<'a> Weighting<'a> {
    pub(super) fn new(prepared: &'a Prepared<'a>, run: &'a Run<'a>, critical: Vec<u32>, lane: usize) -> Self {
        Weighting {
            prepared,
            run,
            random: random(run.seed, 20 + lane as u64),
            critical,
            weights: vec![1; prepared.customers().len()],
            sites: Vec::new(),
            stride: PARAMS.first_stride,
            known: f64::INFINITY,
            walk: None,
            debt: 0,
        }
    }

    /// `None` where no cover can exist, or there is no time or memory.
    fn begin_a_walk(&mut self) -> Option<Walk> {
        // A path's length depends in its last bits on the end from which it is summed.
        let radius = self.known * (1.0 - self.stride.max(1e-12));
        let reach = Reach::new(self.prepared, self.run, &self.critical, radius)?;
        self.debt += reach.work;
        let (system, slots) = (reach.system.clone(), self.run.rules.size - self.run.rules.required.len());
        (!reach.has_a_hole() && slots > 0).then_some(())?;
        let stand_in = |slot: usize| {
            let set = self.sites.get(slot).map_or(NO_SITE, |&site| reach.stand_ins[site as usize]);
            if set == NO_SITE { self.random.random_range(0..system.sets() as u32) } else { set }
        };
        let picks: Vec<u32> = (0..slots).take_while(|_| system.sets() > 0).map(stand_in).collect();
        let weights = reach.customers.iter().map(|&customer| self.weights[customer as usize]);
        let table = SwapTable::new(system.clone(), Arc::new(Blocks::new(&system)), weights.clone(), picks);
        Some(Walk {
            uncovered: (0..system.elements() as u32).filter(|&element| !table.is_covered(element)).collect(),
            barred: vec![0; system.sets()],
            held: vec![0; slots],
            steps: 0,
            total_weight: weights.map(|weight| weight as u64).sum(),
            reach,
            radius,
            table,
        })
    }

    fn end_the_walk(&mut self, divisor: i32) {
        let Some(Walk { reach, table, .. }) = self.walk.take() else { return };
        debug_assert!(table.matches_recount());
        for (element, &customer) in (0..).zip(&reach.customers) {
            self.weights[customer as usize] = (table.weight(element) / divisor).max(1);
        }
        self.sites = table.picks.iter().map(|&set| reach.sites[set as usize]).collect();
    }

    fn shorten_the_stride(&mut self) {
        self.stride = if self.stride > 2.0 * PARAMS.least_stride { self.stride / 2.0 } else { 0.0 };
    }

    /// Tries a cover of the critical customers on all of them. Returns it if it is the best yet.
    fn examine(&mut self, radius: f64) -> Option<Candidate> {
        let prepared = self.prepared;
        let selected = self.run.rules.padded(&self.sites);
        let assignment = prepared.nearest_rows(&selected);
        self.debt += (assignment.len() * (100 + prepared.span.min(1000))) as u64;
        let is_whole = !add_the_missed(prepared, &mut self.critical, &assignment, radius);
        let worst = assignment.iter().map(|row| row.distance).fold(0.0, f64::max);
        let is_better = assignment.len() == prepared.customers().len() && worst < self.known;
        if is_better {
            self.known = worst;
        } else if is_whole {
            self.known = radius;
        }
        is_better.then_some(Candidate { selected, assignment })
    }
}

impl Improver for Weighting<'_> {
    fn improve(&mut self, best: Option<&Solution>, work: u64, time_limit: &TimeLimit) -> Option<Candidate> {
        let (best, mut found) = (best?, None);
        if best.objective < self.known {
            self.end_the_walk(1);
            self.known = best.objective;
            let is_free = |site: &u32| self.run.rules.required.binary_search(site).is_err();
            self.sites = best.selected.iter().copied().filter(is_free).collect();
        }
        while self.debt < work && self.known > 0.0 && !time_limit.is_reached() {
            if self.walk.is_none() {
                self.walk = self.begin_a_walk();
            }
            let Some(walk) = &mut self.walk else {
                if self.stride == 0.0 {
                    break;
                }
                self.shorten_the_stride();
                continue;
            };
            for _ in 0..PARAMS.clock_interval {
                if walk.uncovered.is_empty() {
                    break;
                }
                walk.step(&mut self.random);
            }
            self.debt += std::mem::take(&mut walk.table.work);
            if walk.uncovered.is_empty() {
                let radius = walk.radius;
                self.end_the_walk(1);
                found = self.examine(radius).or(found);
            } else if self.stride > 0.0 && walk.steps > PARAMS.steps_per_site * walk.held.len() as u64 {
                self.end_the_walk(1);
                self.shorten_the_stride();
            } else if walk.total_weight
                > (PARAMS.most_mean_weight * walk.reach.customers.len() as u64).min(1 << 28)
            {
                self.end_the_walk(4);
            }
        }
        self.debt = self.debt.saturating_sub(work);
        found
    }
}

impl Walk {
    fn step(&mut self, random: &mut Random) {
        self.steps += 1;
        let element = self.uncovered[random.random_range(0..self.uncovered.len() as u32) as usize];
        let gain = self.best_swap(element, random).map_or(0, |(gain, slot, set)| {
            let old = self.table.picks[slot];
            self.table.replace(slot, set);
            (self.barred[old as usize], self.held[slot]) =
                (self.steps + 1 + u64::from(random.random_range(0..2u32)), self.steps + 1);
            self.uncovered.extend(&self.table.system.members[old]);
            self.uncovered.retain(|&element| !self.table.is_covered(element));
            gain
        });
        if gain <= 0 {
            self.uncovered.iter().for_each(|&element| self.table.stress(element));
            self.total_weight += self.uncovered.len() as u64;
        }
    }

    /// Among the swaps that cover the element, the one that gains most, behind its gain. Ties go at random.
    fn best_swap(&mut self, element: u32, random: &mut Random) -> Option<(i32, usize, u32)> {
        let (table, mut best, mut top, mut ties) = (&self.table, None, -(1 << 29), 0);
        let holders = &table.blocks.holders[element];
        for slot in (0..table.picks.len()).filter(|&slot| self.held[slot] < self.steps) {
            let ([uncovered, alone], loss) = (table.rows(slot), table.worth(slot, table.picks[slot]));
            for &(block, bits) in holders {
                let (uncovered, alone) = (uncovered[block as usize], alone[block as usize]);
                let worths: [i32; WIDTH] = std::array::from_fn(|at| uncovered[at] + alone[at]);
                if !worths.iter().fold(false, |any, &worth| any | (worth >= top + loss)) {
                    continue;
                }
                for (at, gain) in worths.into_iter().map(|worth| worth - loss).enumerate() {
                    let set = table.blocks.sets[block as usize * WIDTH + at];
                    if gain >= top && bits >> at & 1 == 1 && self.barred[set as usize] < self.steps {
                        (ties, top) = (if gain > top { 1 } else { ties + 1 }, gain);
                        if ties == 1 || random.random_ratio(1, ties) {
                            best = Some((gain, slot, set));
                        }
                    }
                }
            }
        }
        self.table.work += 200 + (table.picks.len() * (10 + 3 * holders.len())) as u64;
        best
    }
}

//! The Lagrangian relaxation of a case.
//!
//! An element that still needs n sets has a multiplier λ. A set's value is its cost less its elements'
//! multipliers, plus what the side constraints charge. The bound is a constant plus the most negative values
//! that there is room for. An element adds nλ to the constant, less its reward where it has one. Where only
//! some weight must be covered, only the elements with the least nλ for their weight count.

mod augmented;
mod subgradient;

use super::{Cover, Goal};
use crate::graph::Rows;
use crate::proof::Multipliers;
use crate::search::{Case, Choice, Side, SideDual, SideMultipliers};

/// The multipliers of a node: the elements' that are not 0, and those of the side constraints.
#[derive(Debug, Clone, Default)]
pub(super) struct Start {
    pub(super) elements: Vec<(u32, f64)>,
    pub(super) side: SideMultipliers,
    /// The sets' shares that are not 0, and the multiplier on the number of sets.
    shares: Vec<(u32, f32)>,
    price: f64,
}

/// How hard one search tries.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    pub(super) steps: usize,
    /// Those of the augmented Lagrangian method instead.
    pub(super) passes: usize,
    /// The first step factor, and the steps without progress after which it halves.
    pub(super) factor: f64,
    pub(super) patience: u32,
    /// The share of the newest subgradient in the direction.
    pub(super) freshness: f64,
}

/// An element that the case has neither covered nor lost.
#[derive(Debug, Clone, Copy)]
struct Open {
    element: u32,
    need: f64,
    weight: f64,
    /// The highest multiplier that can help.
    ceiling: f64,
}

pub(super) struct Dual<'a> {
    cover: Cover<'a>,
    pub(super) side: SideDual<'a>,
    /// For each free set its open elements, and its cost less the rewards that only it can earn.
    members: Rows,
    costs: Vec<f64>,
    open: Vec<Open>,
    /// The value of the taken sets, the weight that is still to be covered, and how many more sets fit.
    base: f64,
    shortfall: f64,
    room: usize,
    multipliers: Vec<f64>,
    /// For each open element, whether the relaxation covers it; a fraction for the one at the margin.
    wanted: Vec<f64>,
    /// The multiplier of the weight that must be covered.
    rate: f64,
    /// That of the number of sets, which only the augmented Lagrangian method needs.
    price: f64,
    pub(super) bound: f64,
    pub(super) values: Vec<f64>,
    /// The places of the free sets that the relaxation selects, and how often it selected each lately.
    pub(super) chosen: Vec<u32>,
    pub(super) shares: Vec<f64>,
    /// The best value among the sets for which there was no room.
    runner_up: f64,
    /// The best selection on the way that was a cover and beat the incumbent. It may break a rule.
    pub(super) found: Vec<Vec<u32>>,
    counts: Vec<f64>,
    /// For each of the instance's elements, all zero between uses: its taken sets, its free sets, its place.
    tallies: Vec<[u32; 3]>,
    pub(super) work: u64,
}

const GONE: u32 = u32::MAX;
/// Marks an element whose reward moves into the cost of its one set.
const PRIVATE: u32 = GONE - 1;

impl<'a> Dual<'a> {
    pub(super) fn new(cover: Cover<'a>, side: &'a Side) -> Self {
        let (members, costs, open, multipliers, wanted, values, chosen, shares, found, counts) =
            Default::default();
        let (base, shortfall, room, rate, price, bound, runner_up, work) = Default::default();
        let (side, tallies) = (SideDual::new(side), vec![[0; 3]; cover.system.elements()]);
        Dual {
            cover,
            side,
            members,
            costs,
            open,
            base,
            shortfall,
            room,
            multipliers,
            wanted,
            rate,
            price,
            bound,
            values,
            chosen,
            shares,
            runner_up,
            found,
            counts,
            tallies,
            work,
        }
    }

    /// Turns to a case, with room for `size` sets in all. Says whether its free sets can cover enough.
    pub(super) fn enter(&mut self, case: &Case, size: usize, start: &Start) -> bool {
        let (cover, members, mut touched) = (self.cover, &self.cover.system.members, Vec::new());
        for (sets, kind) in [(&case.taken, 0), (&case.free, 1)] {
            for &element in sets.iter().flat_map(|&set| &members[set]) {
                let tally = &mut self.tallies[element as usize];
                touched.extend((tally[0] + tally[1] == 0).then_some(element));
                tally[kind] += 1;
                self.work += 4;
            }
        }
        self.open.clear();
        let (mut covered, mut reachable) = (0.0, 0);
        for &element in &touched {
            let ([taken, free, place], weight) = (&mut self.tallies[element as usize], cover.weight(element));
            let need = cover.times.saturating_sub(*taken);
            covered += if need == 0 { weight } else { 0.0 };
            reachable += usize::from(*free >= need);
            *place = match cover.goal {
                _ if need == 0 || *free < need => GONE,
                Goal::Most | Goal::Weight(_) if weight == 0.0 => GONE,
                Goal::Most if *free == 1 => PRIVATE,
                goal => {
                    let ceiling = if goal == Goal::Most { weight / f64::from(need) } else { f64::MAX };
                    self.open.push(Open { element, need: f64::from(need), weight, ceiling });
                    self.open.len() as u32 - 1
                }
            };
        }
        (self.members, self.costs) =
            (Rows::with_capacity(case.free.len(), self.members.entries().len()), Vec::new());
        for &set in &case.free {
            let place = |element: &u32| self.tallies[*element as usize][2];
            self.members.push(members[set].iter().map(place).filter(|&place| place < PRIVATE));
            let private =
                members[set].iter().filter(|element| cover.goal == Goal::Most && place(element) == PRIVATE);
            self.costs.push(cover.cost(set) - private.map(|&element| cover.weight(element)).sum::<f64>());
        }
        self.multipliers = vec![0.0; self.open.len()];
        for &(element, multiplier) in &start.elements {
            if let [_, 1..=u32::MAX, place @ 0..PRIVATE] = self.tallies[element as usize] {
                self.multipliers[place as usize] = multiplier.min(self.open[place as usize].ceiling);
            }
        }
        touched.iter().for_each(|&element| self.tallies[element as usize] = [0; 3]);
        self.wanted = vec![1.0; self.open.len()];
        self.side.enter(&case.taken, &case.free, &start.side);
        let cost: f64 = case.taken.iter().map(|&set| cover.cost(set)).sum();
        (self.base, self.room) =
            (if cover.goal == Goal::Most { -covered } else { cost }, size - case.taken.len());
        match cover.goal {
            Goal::All => reachable == cover.system.elements(),
            Goal::Weight(needed) => {
                self.shortfall = needed - covered;
                self.open.iter().map(|open| open.weight).sum::<f64>() >= self.shortfall - 1e-14 * needed
            }
            Goal::Most => true,
        }
    }

    /// Takes the free sets of each element that needs them all.
    pub(super) fn forced(&self) -> Vec<Choice> {
        let mut spare: Vec<f64> = self.open.iter().map(|open| -open.need).collect();
        self.members.entries().iter().for_each(|&at| spare[at as usize] += 1.0);
        let is_needed = |members: &[u32]| members.iter().any(|&at| spare[at as usize] == 0.0);
        self.members
            .iter()
            .map(|members| if is_needed(members) { Choice::In } else { Choice::Free })
            .collect()
    }

    /// Multipliers to begin with: half of each reward, or the least cost for each element among its sets.
    pub(super) fn guess(&mut self) {
        self.multipliers = self.open.iter().map(|open| open.ceiling / 2.0).collect();
        for (members, &cost) in self.members.iter().zip(&self.costs).filter(|_| self.cover.goal != Goal::Most)
        {
            for &at in members {
                self.multipliers[at as usize] =
                    self.multipliers[at as usize].min(cost / members.len() as f64);
            }
        }
    }

    pub(super) fn start(&self, case: &Case) -> Start {
        let shares = case
            .free
            .iter()
            .zip(&self.shares)
            .filter(|pair| *pair.1 > 0.0)
            .map(|(&set, &share)| (set, share as f32));
        let elements =
            self.open.iter().zip(&self.multipliers).map(|(open, &multiplier)| (open.element, multiplier));
        Start {
            elements: elements.filter(|pair| pair.1 > 0.0).collect(),
            side: self.side.best(),
            shares: shares.collect(),
            price: self.price,
        }
    }

    pub(super) fn stated(&self, side: &Side) -> Multipliers {
        let stated = |(open, &multiplier): (&Open, &f64)| match self.cover.goal {
            Goal::Most => (open.element, (open.weight - open.need * multiplier).max(0.0)),
            _ => (open.element, multiplier),
        };
        let own = self.open.iter().zip(&self.multipliers).map(stated).collect();
        self.side
            .best()
            .stated(side, Multipliers { share: Some(self.rate).filter(|&rate| rate > 0.0), ..own })
    }

    /// What the elements add to the constant, and the sum of the magnitudes in it.
    fn element_terms(&mut self) -> (f64, f64) {
        let paid =
            || self.open.iter().zip(&self.multipliers).map(|(open, multiplier)| open.need * multiplier);
        let all: f64 = paid().sum();
        match self.cover.goal {
            Goal::All => (all, all),
            Goal::Most => (all - self.open.iter().map(|open| open.weight).sum::<f64>(), all),
            Goal::Weight(needed) => {
                let mut rates: Vec<(f64, u32)> = paid()
                    .zip(&self.open)
                    .zip(0..)
                    .map(|((paid, open), at)| (paid / open.weight, at))
                    .collect();
                rates.sort_unstable_by_key(|rate| rate.0.to_bits());
                let (mut missing, mut sum, mut margin) = (self.shortfall, 0.0, 0.0);
                for (rate, at) in rates {
                    let weight = self.open[at as usize].weight;
                    self.wanted[at as usize] = (missing / weight).clamp(0.0, 1.0);
                    sum += rate * missing.clamp(0.0, weight);
                    margin = if missing > 0.0 { rate } else { margin };
                    missing -= weight;
                }
                self.rate = margin;
                self.work += 25 * self.open.len() as u64;
                (sum, all + 10.0 * margin * needed)
            }
        }
    }

    fn evaluate(&mut self) -> f64 {
        let (constant, magnitude) = self.element_terms();
        let multipliers = &self.multipliers[..];
        let value = |(members, cost): (&[u32], &f64)| {
            cost - members.iter().map(|&at| multipliers[at as usize]).sum::<f64>()
        };
        self.values.clear();
        self.values.extend(self.members.iter().zip(&self.costs).map(value));
        let charges = self.side.surcharge(&mut self.values);
        let values = &self.values[..];
        self.chosen.clear();
        self.chosen.extend((0..).zip(values).filter(|pair| *pair.1 < 0.0).map(|pair| pair.0));
        self.runner_up = 0.0;
        if self.chosen.len() > self.room {
            let by_value = |one: &u32, other: &u32| values[*one as usize].total_cmp(&values[*other as usize]);
            self.runner_up = values[*self.chosen.select_nth_unstable_by(self.room, by_value).1 as usize];
            self.chosen.truncate(self.room);
        }
        self.work += (self.members.entries().len() + 4 * values.len() + 2 * multipliers.len()) as u64;
        let earned: f64 = self.chosen.iter().map(|&at| values[at as usize]).sum();
        // The sums can cancel, so what rounding may have added is taken off.
        self.bound = self.base + constant + charges + earned - 4e-15 * (magnitude - earned);
        self.bound
    }

    /// Counts the chosen sets at each open element. Returns their value, unless they cover too little.
    fn count_cover(&mut self) -> Option<f64> {
        self.counts.clear();
        self.counts.resize(self.open.len(), 0.0);
        self.chosen.iter().flat_map(|&at| &self.members[at]).for_each(|&at| self.counts[at as usize] += 1.0);
        let cost = self.base + self.chosen.iter().map(|&at| self.costs[at as usize]).sum::<f64>();
        let mut elements = self.open.iter().zip(&self.counts);
        let weight = || {
            elements
                .clone()
                .map(|(open, &count)| if count >= open.need { open.weight } else { 0.0 })
                .sum::<f64>()
        };
        match self.cover.goal {
            Goal::Most => Some(cost - weight()),
            Goal::Weight(_) => (weight() >= self.shortfall).then_some(cost),
            Goal::All => elements.all(|(open, &count)| count >= open.need).then_some(cost),
        }
    }

    /// Leaves the relaxation evaluated at the best multipliers.
    fn return_to(&mut self, best: f64, multipliers: Vec<f64>) -> f64 {
        self.side.restore();
        self.multipliers = multipliers;
        self.evaluate();
        debug_assert!(self.bound == best || !best.is_finite());
        self.bound
    }

    /// Decides each free set whose opposite choice would lift the bound to `cutoff`.
    pub(super) fn fixings(&self, cutoff: f64) -> Vec<Choice> {
        let slack = (cutoff - self.bound) * (1.0 + 1e-12);
        let worst_chosen =
            self.chosen.iter().map(|&at| self.values[at as usize]).fold(f64::NEG_INFINITY, f64::max);
        let evicted = if self.chosen.len() < self.room { 0.0 } else { worst_chosen };
        let decide = |&value: &f64| match value {
            _ if value - evicted >= slack => Choice::Out,
            _ if self.runner_up - value >= slack => Choice::In,
            _ => Choice::Free,
        };
        self.values.iter().map(decide).collect()
    }

    /// What a free set's elements pay for it.
    pub(super) fn stake(&self, at: usize) -> f64 {
        let paid: f64 =
            self.members[at as u32].iter().map(|&element| self.multipliers[element as usize]).sum();
        paid - self.costs[at].min(0.0)
    }
}

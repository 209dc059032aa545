//! The bound at given multipliers: their sum, plus the values of the best sites. A site's value is its
//! opening cost less the most that it can earn from customers who pay their multiplier and cost their
//! distance.

use super::Case;
use super::cover::{Cover, Offer};
use super::matrix::Matrix;
use crate::facility::assignment::knapsack::Knapsack;
use crate::facility::instance::prepared::{Prepared, Service};
use crate::search::{Choice, Side, SideDual, SideMultipliers};

pub(super) struct Dual<'a> {
    prepared: &'a Prepared<'a>,
    /// The sites that the case selects, those that it leaves free, and how many more it may select.
    pub(super) taken: Vec<u32>,
    pub(super) free: Vec<u32>,
    pub(super) slots: usize,
    /// What selecting each site costs: its opening cost, and what the side constraints charge.
    charges: Vec<f64>,
    pub(super) side: Option<SideDual<'a>>,
    /// Never above a site's value, and equal to it for those that are picked.
    values: Vec<f64>,
    /// The free sites in the bound, each behind its value.
    pub(super) picked: Vec<(f64, u32)>,
    /// What room was last worth at each site. It gives a cheap estimate, so that few knapsacks are solved.
    room_multipliers: Vec<f64>,
    /// Customers and their shares, and where those of each site lie once its knapsack is solved.
    packed: Vec<(u32, f64)>,
    spans: Vec<Option<(u32, u32)>>,
    knapsack: Knapsack,
    /// Whether the sites in the bound may be made to have room for all demand. A proof has no step for that.
    may_cover: bool,
    /// The room that they need in this case, beyond that of the selected ones, if that is asked of them.
    needed: Option<f64>,
    cover: Cover,
    pub(super) work: u64,
}

/// What reversing the bound's choice about a free site would add to it.
pub(super) struct Penalties {
    /// The value of the worst site that is picked, or 0 if a slot is empty.
    evicted: f64,
    /// The value of the best that is not.
    replacement: f64,
}

impl<'a> Dual<'a> {
    pub(super) fn new(prepared: &'a Prepared<'a>, side: Option<&'a Side>, may_cover: bool) -> Self {
        let sites = prepared.sites();
        Dual {
            prepared,
            taken: Vec::new(),
            free: Vec::new(),
            slots: 0,
            charges: prepared.instance.opening_costs.clone(),
            side: side.map(SideDual::new),
            values: vec![0.0; sites],
            picked: Vec::new(),
            room_multipliers: vec![0.0; sites],
            packed: Vec::new(),
            spans: vec![None; sites],
            knapsack: Knapsack::default(),
            may_cover: may_cover
                && side.is_none()
                && prepared.may_select_fewer
                && prepared.service != Service::Nearest,
            needed: None,
            cover: Cover::default(),
            work: 0,
        }
    }

    /// Turns to a case in which at most `size` sites are selected.
    pub(super) fn enter(&mut self, case: &Case, size: usize, multipliers: &SideMultipliers) {
        self.taken.clear();
        self.free.clear();
        for (site, choice) in (0..).zip(&case.choices) {
            match choice {
                Choice::In => self.taken.push(site),
                Choice::Free => self.free.push(site),
                Choice::Out => {}
            }
        }
        self.slots = size - self.taken.len();
        self.needed = (self.may_cover && self.slots >= self.free.len())
            .then(|| {
                let room: f64 = self.taken.iter().map(|&site| self.prepared.rooms[site as usize]).sum();
                self.prepared.sizes.iter().sum::<f64>() * (1.0 - 1e-9) - room
            })
            .filter(|&needed| needed > 0.0);
        if let Some(side) = &mut self.side {
            side.enter(&self.taken, &self.free, multipliers);
            self.charges.copy_from_slice(&self.prepared.instance.opening_costs);
        }
        self.work += 2 * case.choices.len() as u64;
    }

    /// The sites in the bound.
    pub(super) fn selected(&self) -> impl Iterator<Item = u32> {
        self.taken.iter().copied().chain(self.picked.iter().map(|pick| pick.1))
    }

    /// `multipliers` are within the ranges of the matrix.
    pub(super) fn evaluate(&mut self, matrix: &Matrix, multipliers: &[f64]) -> f64 {
        let constant = self.surcharge();
        self.estimate(matrix, multipliers);
        self.picked.clear();
        if let Some(needed) = self.needed {
            let paid = multipliers.iter().sum::<f64>();
            return self
                .pick_a_cover(matrix, multipliers, needed)
                .map_or(2.0 * self.prepared.prohibitive, |earned| {
                    paid + earned - 1e-14 * (paid + earned.abs())
                });
        }
        let values = self.free.iter().map(|&site| (self.values[site as usize], site));
        self.picked.extend(values.filter(|pick| pick.0 < 0.0));
        if self.prepared.service == Service::Nearest {
            self.rank();
        } else {
            (0..self.taken.len()).for_each(|at| self.pack(matrix, multipliers, self.taken[at]));
            while self.pack_the_leaders(matrix, multipliers) {}
        }
        self.picked.truncate(self.slots);
        let (paid, earned) = (
            multipliers.iter().sum::<f64>(),
            self.selected().map(|site| self.values[site as usize]).sum::<f64>(),
        );
        // The two sums can cancel, so what rounding may have added is taken off.
        paid + constant + earned - 2e-15 * paid
    }

    /// Picks the best free sites that have the needed room. Returns the values of all sites in the bound, or
    /// `None` if there is too little room.
    fn pick_a_cover(&mut self, matrix: &Matrix, multipliers: &[f64], needed: f64) -> Option<f64> {
        (0..self.taken.len()).for_each(|at| self.pack(matrix, multipliers, self.taken[at]));
        // An estimate that is good at the last price of room is likely to be picked.
        let is_likely =
            |&site: &u32| self.values[site as usize] <= 1.2 * self.cover.price * self.room_of(site, needed);
        let mut unsolved: Vec<u32> = self.free.iter().copied().filter(is_likely).collect();
        loop {
            unsolved.drain(..).for_each(|site| self.pack(matrix, multipliers, site));
            let mut offers = std::mem::take(&mut self.cover.offers);
            offers.clear();
            offers.extend(self.free.iter().map(|&site| Offer {
                site,
                value: self.values[site as usize],
                room: self.room_of(site, needed),
                is_picked: false,
            }));
            self.cover.offers = offers;
            let has_room = self.cover.solve(needed);
            self.work += std::mem::take(&mut self.cover.work);
            has_room.then_some(())?;
            let picked = self.cover.offers.iter().filter(|offer| offer.is_picked);
            unsolved.extend(
                picked.clone().map(|offer| offer.site).filter(|&site| self.spans[site as usize].is_none()),
            );
            if unsolved.is_empty() {
                self.picked.extend(picked.map(|offer| (offer.value, offer.site)));
                return Some(
                    self.cover.least + self.taken.iter().map(|&site| self.values[site as usize]).sum::<f64>(),
                );
            }
        }
    }

    /// What a site can give of the needed room. A little more does no harm, and keeps it above 0.
    fn room_of(&self, site: u32, needed: f64) -> f64 {
        self.prepared.rooms[site as usize].clamp(1e-9 * needed, needed.ceil())
    }

    /// Sets the free sites' charges. Returns what the side constraints add to the constant.
    fn surcharge(&mut self) -> f64 {
        let Some(side) = &mut self.side else { return 0.0 };
        let mut charges: Vec<f64> = self.free.iter().map(|&site| self.prepared.opening_cost(site)).collect();
        let constant = side.surcharge(&mut charges);
        self.free.iter().zip(charges).for_each(|(&site, charge)| self.charges[site as usize] = charge);
        self.work += std::mem::take(&mut side.work) + 3 * self.free.len() as u64;
        constant
    }

    /// As [`SideDual::turn`], at the sites in the bound.
    pub(super) fn turn_side(&mut self, freshness: f64) -> [f64; 2] {
        let Some(side) = &mut self.side else { return [0.0; 2] };
        let places: Vec<usize> = self.picked.iter().filter_map(|pick| side.place(pick.1)).collect();
        side.turn(places.into_iter(), freshness)
    }

    /// Adds the cliques of conflicts that the sites' shares break. Says whether there were any.
    pub(super) fn separate(&mut self, share: impl Fn(usize) -> f64) -> bool {
        let Some(side) = self.side.as_mut().filter(|side| side.has_conflicts()) else { return false };
        let (shares, values): (Vec<f64>, Vec<f64>) =
            self.free.iter().map(|&site| (share(site as usize), self.values[site as usize])).unzip();
        side.separate(&shares, &values)
    }

    fn estimate(&mut self, matrix: &Matrix, multipliers: &[f64]) {
        let (prepared, values) = (self.prepared, &mut self.values[..]);
        let live = self.taken.iter().chain(&self.free).map(|&site| site as usize);
        let mut steps = 0;
        if prepared.service == Service::Nearest {
            live.for_each(|site| values[site] = self.charges[site]);
            for (row, &multiplier) in matrix.rows.iter().zip(multipliers) {
                for term in row.iter().take_while(|term| term.cost < multiplier) {
                    values[term.other as usize] += term.cost - multiplier;
                    steps += 1;
                }
            }
        } else {
            self.packed.clear();
            for site in live {
                if matrix.rooms[site] == f64::INFINITY {
                    self.room_multipliers[site] = 0.0;
                }
                let rent = if self.room_multipliers[site] > 0.0 {
                    self.room_multipliers[site] * matrix.rooms[site]
                } else {
                    0.0
                };
                (values[site], self.spans[site]) = (self.charges[site] - rent, None);
            }
            for ((row, &multiplier), &size) in matrix.rows.iter().zip(multipliers).zip(&prepared.sizes) {
                for term in row.iter().take_while(|term| term.cost < multiplier) {
                    let loss = term.cost - multiplier + size * self.room_multipliers[term.other as usize];
                    values[term.other as usize] += if loss < 0.0 { loss } else { 0.0 };
                    steps += 2;
                }
            }
        }
        self.work += (steps + 12 * multipliers.len() + 6 * self.free.len()) as u64;
    }

    /// Brings the best sites to the front.
    fn rank(&mut self) {
        if self.picked.len() > self.slots {
            // Values are negative, so greater bits come first.
            self.picked.select_nth_unstable_by_key(self.slots, |pick| !pick.0.to_bits());
        }
    }

    /// Solves the knapsacks of the sites that lead by their estimates. Says whether any was unsolved.
    fn pack_the_leaders(&mut self, matrix: &Matrix, multipliers: &[f64]) -> bool {
        self.rank();
        self.work += 4 * self.picked.len() as u64;
        let (leaders, mut any, mut worst) = (self.slots.min(self.picked.len()), false, f64::NEG_INFINITY);
        for at in 0..leaders {
            let site = self.picked[at].1;
            if self.spans[site as usize].is_none() {
                self.pack(matrix, multipliers, site);
                (self.picked[at].0, any) = (self.values[site as usize], true);
            }
            worst = worst.max(self.picked[at].0);
        }
        self.picked.retain(|pick| pick.0 <= worst && pick.0 < 0.0);
        any
    }

    fn pack(&mut self, matrix: &Matrix, multipliers: &[f64], site: u32) {
        let (prepared, at) = (self.prepared, site as usize);
        self.knapsack.clear();
        for term in &matrix.columns[site] {
            let profit = multipliers[term.other as usize] - term.cost;
            if profit > 0.0 {
                self.knapsack.push(term.other, profit, prepared.sizes[term.other as usize]);
            }
        }
        let packed = self.knapsack.solve(matrix.rooms[at], prepared.service == Service::Packing);
        (self.values[at], self.room_multipliers[at]) =
            (self.charges[at] - packed.profit, packed.room_multiplier);
        let from = self.packed.len() as u32;
        self.packed.extend(self.knapsack.packed().map(|item| (item.customer, item.share)));
        self.spans[at] = Some((from, self.packed.len() as u32));
        self.work += std::mem::take(&mut self.knapsack.work) + 3 * matrix.columns[site].len() as u64;
    }

    /// Visits the customers that a site in the bound takes, each with its share.
    #[inline]
    pub(super) fn for_each_taken(
        &self,
        matrix: &Matrix,
        multipliers: &[f64],
        site: u32,
        mut visit: impl FnMut(u32, f64),
    ) {
        match self.spans[site as usize] {
            Some((from, to)) => self.packed[from as usize..to as usize]
                .iter()
                .for_each(|&(customer, share)| visit(customer, share)),
            None => matrix.columns[site]
                .iter()
                .for_each(|term| visit(term.other, f64::from(term.cost < multipliers[term.other as usize]))),
        }
    }

    /// For each customer, how much of it the sites in the bound leave unserved.
    pub(super) fn subgradient(&mut self, matrix: &Matrix, multipliers: &[f64], unserved: &mut Vec<f64>) {
        unserved.clear();
        unserved.resize(multipliers.len(), 1.0);
        for site in self.selected() {
            self.for_each_taken(matrix, multipliers, site, |customer, share| {
                unserved[customer as usize] -= share
            });
        }
    }

    /// Call it right after [`Self::evaluate`], with the same multipliers.
    pub(super) fn penalties(&mut self, matrix: &Matrix, multipliers: &[f64]) -> Penalties {
        for at in 0..self.free.len() {
            let site = self.free[at];
            if self.prepared.service != Service::Nearest && self.spans[site as usize].is_none() {
                self.pack(matrix, multipliers, site);
            }
        }
        let worst = self.picked.iter().map(|pick| pick.0).fold(f64::NEG_INFINITY, f64::max);
        let is_picked = self.prepared.flags(&self.selected().collect::<Vec<_>>());
        let others = self.free.iter().filter(|&&site| !is_picked[site as usize]);
        Penalties {
            evicted: if self.picked.len() < self.slots { 0.0 } else { worst },
            replacement: others.map(|&site| self.values[site as usize]).fold(0.0, f64::min),
        }
    }

    /// What selecting a free site would add to the bound, and what leaving it out would.
    pub(super) fn penalty(&self, penalties: &Penalties, site: u32) -> (f64, f64) {
        let value = self.values[site as usize];
        let noise = 1e-14 * value.abs();
        if let Some(needed) = self.needed {
            // From the fractional cover, at the values that it was solved for or higher ones.
            let Cover { price, fractional, least, .. } = self.cover;
            let reduced = value - price * self.room_of(site, needed);
            let lead = least - fractional + noise + 1e-14 * price * needed;
            return ((reduced - lead).max(0.0), (-reduced - lead).max(0.0));
        }
        ((value - penalties.evicted - noise).max(0.0), (penalties.replacement - value - noise).max(0.0))
    }
}

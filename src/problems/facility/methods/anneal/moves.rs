//! One move of the annealing: ruin, put back, recentre.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Annealer;
use super::layout::HOMELESS;
use crate::facility::instance::prepared::NO_SITE;
use crate::search::{Choice, params};

params! {
    MoveParams {
        /// The most sites that one move ruins. A small move is cheap, and more often accepted.
        most_ruined: usize = 4,
        /// The most members that it takes from each, for the same reason.
        most_evicted: usize = 4,
        /// The share of moves that open or close a site. They disturb much, so most moves only reassign.
        relocations: f64 = 0.3,
        /// The share of moves that start at a customer without a site, since serving all comes first.
        homeless_seeds: f64 = 0.7,
        /// The share of those that may open any site in sight, in case the near ones are too small.
        far_openings: f64 = 0.3,
        /// The share of relocations that close a site anywhere, so that sites can move between areas.
        far_closings: f64 = 0.3,
        /// One move in this many puts the largest back first, which packs tightly. The others shuffle, for
        /// variety.
        orders: u32 = 4,
        /// Passing over the best site once in this many times reaches packings that no order would.
        skip_odds: u32 = 30,
        /// A site moves by at most this share of the distance to its farthest member, which bounds the sites
        /// to try.
        longest_shift: f64 = 0.7,
    }
}

impl Annealer<'_, '_> {
    /// `homeless` parcels have no site before it.
    pub(super) fn change(&mut self, homeless: usize) {
        self.work += 200;
        self.waiting.clear();
        let seed = match self.layout.homeless().choose(self.random) {
            Some(&seed) if self.random.random_bool(PARAMS.homeless_seeds) => {
                self.waiting.push(seed);
                seed
            }
            _ => self.random.random_range(0..self.layout.parcels.len() as u32),
        };
        let (links, count) =
            (self.layout.parcels[seed as usize].links, self.random.random_range(2..=PARAMS.most_ruined));
        self.near.clear();
        self.near
            .extend(links.iter().map(|link| link.site).filter(|&site| self.layout.is_open(site)).take(count));
        self.work += (count * self.prepared.span).min(links.len()) as u64;
        if !self.keeps_sites && self.random.random_bool(PARAMS.relocations) {
            self.relocate(seed);
        }
        self.evict(seed);
        for at in 0..self.near.len() {
            for _ in 0..self.random.random_range(1..=PARAMS.most_evicted) {
                // Of two members the farther goes: it is more likely to have another site nearby.
                let members = self.layout.members(self.near[at]);
                let drawn = [members.choose(self.random), members.choose(self.random)];
                let [Some(&first), Some(&second)] = drawn else { break };
                let distance = |index: u32| self.layout.parcels[index as usize].home.distance;
                self.evict(if distance(first) > distance(second) { first } else { second });
            }
        }
        let order = self.random.random_range(0..PARAMS.orders);
        if self.put_back(order, homeless) && !self.keeps_sites {
            self.recentre_changed_sites();
        }
    }

    fn evict(&mut self, index: u32) {
        if self.layout.parcels[index as usize].home.site != NO_SITE {
            self.layout.place(index, HOMELESS);
            self.waiting.push(index);
            self.work += 60;
        }
    }

    fn may_close(&self, site: u32) -> bool {
        self.rules.choices[site as usize] == Choice::Free
    }

    /// Opens a site near the seed and closes one nearby or anywhere; where sites cost, perhaps only one of
    /// the two.
    fn relocate(&mut self, seed: u32) {
        let links = self.layout.parcels[seed as usize].links;
        let is_homeless = self.layout.parcels[seed as usize].home.site == NO_SITE;
        let depth = if is_homeless && self.random.random_bool(PARAMS.far_openings) {
            links.len()
        } else {
            self.prepared.span + 2
        };
        let depth = self.random.random_range(1..=depth.max(1)).min(links.len());
        let opened = links[..depth].choose(self.random).map(|link| link.site);
        let mut opened = opened.filter(|&site| !self.layout.is_open(site) && self.rules.allows(site));
        let pool = if self.near.is_empty() || self.random.random_bool(PARAMS.far_closings) {
            &self.layout.open
        } else {
            &self.near
        };
        let drawn = [pool.choose(self.random), pool.choose(self.random)].into_iter().flatten();
        let mut closed = drawn
            .copied()
            .filter(|&site| self.may_close(site))
            .min_by_key(|&site| self.layout.members(site).len());
        let has_slot = self.layout.open.len() < self.rules.size;
        let charges = self.prepared.may_select_fewer;
        match self.random.random_range(0..3) {
            0 if charges => opened = None,
            draw if has_slot && (draw == 1 || !charges || closed.is_none()) => closed = None,
            _ if opened.is_none() || closed.is_none() => return,
            _ => {}
        }
        if let Some(site) = closed {
            while let Some(&member) = self.layout.members(site).last() {
                self.evict(member);
            }
            self.layout.toggle(site);
        }
        let Some(site) = opened else { return };
        self.layout.toggle(site);
        for at in 0..self.near.len() {
            for slot in (0..self.layout.members(self.near[at]).len()).rev() {
                let index = self.layout.members(self.near[at])[slot];
                let parcel = &self.layout.parcels[index as usize];
                self.work += 10 + self.prepared.span as u64 / 2;
                if parcel
                    .links
                    .iter()
                    .take_while(|link| link.distance < parcel.home.distance)
                    .any(|link| link.site == site)
                {
                    self.evict(index);
                }
            }
        }
    }

    /// Gives each waiting parcel the nearest site with room. Gives up once more than `homeless` find none.
    pub(super) fn put_back(&mut self, order: u32, homeless: usize) -> bool {
        let parcels = &self.layout.parcels;
        self.waiting.shuffle(self.random);
        if order == 0 {
            self.waiting.sort_by_key(|&index| !parcels[index as usize].size.to_bits());
        }
        let mut left_out = self.layout.homeless().len() - self.waiting.len();
        for &index in &self.waiting {
            let parcel = &self.layout.parcels[index as usize];
            let mut fitting = parcel
                .links
                .iter()
                .enumerate()
                .filter(|(_, link)| parcel.size <= self.layout.spare[link.site as usize]);
            let mut choice = fitting.next();
            if homeless != usize::MAX && self.random.random_ratio(1, PARAMS.skip_odds) {
                choice = fitting.next().or(choice);
            }
            self.work += 40 + choice.map_or(parcel.links.len(), |(depth, _)| depth) as u64;
            match choice {
                Some((_, &link)) => self.layout.place(index, link),
                None if left_out >= homeless => return false,
                None => left_out += 1,
            }
        }
        true
    }

    fn recentre_changed_sites(&mut self) {
        self.near.clear();
        for &(index, old) in &self.layout.moved {
            let new = self.layout.parcels[index as usize].home;
            for site in [old.site, new.site] {
                if old.site != new.site && site != NO_SITE && !self.near.contains(&site) {
                    self.near.push(site);
                }
            }
        }
        for at in 0..self.near.len() {
            if self.layout.is_open(self.near[at]) && self.may_close(self.near[at]) {
                self.recentre(self.near[at]);
            }
        }
    }

    /// Moves a site with all its members to the closed site that serves them best.
    fn recentre(&mut self, site: u32) {
        let layout = &self.layout;
        let members = || layout.members(site).iter().map(|&index| &layout.parcels[index as usize]);
        let Some(central) = members().min_by_key(|parcel| parcel.home.distance.to_bits()) else { return };
        let shift = PARAMS.longest_shift * members().map(|parcel| parcel.home.distance).fold(0.0, f64::max);
        let options = &central.links
            [..central.links.partition_point(|link| link.distance <= central.home.distance + shift)];
        options.iter().for_each(|link| self.tallies[link.site as usize] = (0, 0.0));
        let (mut load, mut least) = (0.0, self.prepared.opening_cost(site));
        for parcel in members() {
            (load, least) = (load + parcel.size, least + parcel.weight * parcel.home.distance);
            // Only the tallies of the options were reset, and only those are read.
            for link in parcel.links.iter().take_while(|link| link.distance <= parcel.home.distance + shift) {
                let tally = &mut self.tallies[link.site as usize];
                *tally = (tally.0.wrapping_add(1), tally.1 + parcel.weight * link.distance);
                self.work += 1;
            }
            self.work += 15;
        }
        let mut best = None;
        for other in options.iter().map(|link| link.site) {
            let (count, travel) = self.tallies[other as usize];
            let cost = travel + self.prepared.opening_cost(other);
            let is_usable = || {
                !layout.is_open(other)
                    && self.rules.allows(other)
                    && load <= self.prepared.rooms[other as usize]
                    && layout.usage.as_ref().is_none_or(|usage| usage.allows_swap(site, other))
            };
            if count as usize == layout.members(site).len() && cost < least && is_usable() {
                (least, best) = (cost, Some(other));
            }
        }
        let Some(better) = best else { return };
        self.layout.toggle(better);
        while let Some(&index) = self.layout.members(site).last() {
            let link = self.layout.parcels[index as usize].links.iter().find(|link| link.site == better);
            self.layout.place(index, *link.expect("every member was tallied"));
            self.work += 50;
        }
        self.layout.toggle(site);
    }
}

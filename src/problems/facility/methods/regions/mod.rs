//! Improves a solution by solving one region of it after another, as POPMUSIC does (Taillard and Voß).
//! Regions grow, and get more work, when they stop bringing anything.
//!
//! See `taillard` in `docs/bibliography.md`.

mod region;

use std::ops::Range;

use rand::RngExt;
pub(crate) use region::Neighbours;
use region::{Patch, Plan, Region};

use super::anneal::Schedule;
use super::greedy;
use super::polish::Polisher;
use crate::Solution;
use crate::facility::bound::{Brancher, Pace, Root};
use crate::facility::instance::prepared::{Prepared, Service};
use crate::search::{Candidate, Choice, Effort, Improver, Problem, Run, TimeLimit, Tree, params};

params! {
    RegionParams {
        /// The open sites in a region at the first level, few enough to solve in a moment.
        first_size: f64 = 10.0,
        /// How a region's size, and the length of its annealing, grow with each level.
        growth: f64 = 1.3,
        /// Sizes start over after this many levels, before a region is too large to solve well.
        size_levels: i32 = 12,
        /// Factors on the size, so that the borders of regions differ.
        size_spread: Range<f64> = 0.7..1.4,
        /// A gain makes up for this many regions of its size that brought nothing.
        credit: usize = 10,
        /// A level counts at least this many open sites, so that a small instance gets several tries at each.
        least_cover: usize = 20,
        /// Levels are drawn from the upper half, so this one mixes all sizes.
        top_level: u32 = 24,
        /// With unequal demands served whole, the share of regions that get the relaxation instead of
        /// annealing.
        guided_share: f64 = 0.3,
        /// A region starts from the whole instance's multipliers, so a short climb does.
        pace: Pace = Pace::new(150, 0.5, 12),
        /// Blurs the order of a dive, so that a region solved again gives something new.
        dive_noise: f64 = 0.3,
        /// The tree may bring the work on a region up to this many times that of its heuristics.
        tree_ratio: u64 = 3,
        /// Short annealings in that of a region at the first level.
        annealing_length: f64 = 10.0,
        /// It grows no longer beyond this level, so that a lane still reports back.
        longest_level: u32 = 16,
        /// Hot enough to leave a local optimum, which a region starts in.
        heat: f64 = 0.3,
        /// Factors on that, since no one heat suits every instance.
        heat_spread: Range<f64> = 0.5..2.0,
        /// The descents from a shaken selection in a region without capacities, where each is cheap.
        kicks: usize = 10,
        /// The most sites that a kick replaces. More would lose what the selection has right.
        most_kicked: i32 = 4,
        /// With no solution yet there is nothing to keep, so the annealing is hot.
        first_heat: f64 = 1.0,
        /// Each such try is twice as long as the last, up to this many times.
        most_doublings: usize = 10,
    }
}

pub(crate) struct Regions<'a> {
    prepared: &'a Prepared<'a>,
    run: &'a Run<'a>,
    neighbours: &'a Neighbours,
    /// The multipliers of the whole instance. Without them, regions get only local search.
    multipliers: Option<&'a [f64]>,
    polisher: Polisher<'a>,
    plan: Option<Plan>,
    /// The latest gains. Another lane's solution may have won, and can then have these too.
    patches: Vec<Patch>,
    /// It rises each time that the regions have covered the instance twice without a gain.
    level: u32,
    fruitless: usize,
    /// Work done beyond what was granted.
    debt: u64,
}

impl Improver for Regions<'_> {
    fn improve(&mut self, best: Option<&Solution>, work: u64, _: &TimeLimit) -> Option<Candidate> {
        if self.debt >= work {
            self.debt -= work;
            return None;
        }
        let Some(best) = best else { return self.find_any(work) };
        if self.plan.as_ref().is_none_or(|plan| best.objective < plan.cost) {
            let candidate =
                Candidate { selected: best.selected.clone(), assignment: best.assignment.clone() };
            self.plan = Some(Plan::new(self.prepared, candidate, best.objective));
            std::mem::take(&mut self.patches).iter().for_each(|patch| _ = self.apply(patch));
        }
        self.patches.clear();
        while self.debt < work && !self.run.is_over() {
            self.solve_a_region();
        }
        self.debt = self.debt.saturating_sub(work);
        if !self.patches.is_empty() && self.prepared.service != Service::Packing {
            self.tidy();
        }
        self.plan.as_ref().filter(|plan| plan.cost < best.objective).map(|plan| plan.candidate.clone())
    }
}

impl<'a> Regions<'a> {
    pub(crate) fn new(
        prepared: &'a Prepared<'a>,
        run: &'a Run<'a>,
        neighbours: &'a Neighbours,
        multipliers: Option<&'a [f64]>,
        lane: usize,
    ) -> Self {
        let polisher = Polisher::new(prepared, run, 10 + lane as u64);
        Regions {
            prepared,
            run,
            neighbours,
            multipliers,
            polisher,
            plan: None,
            patches: Vec::new(),
            level: 0,
            fruitless: 0,
            debt: 0,
        }
    }

    /// Anneals ever longer, for a first solution.
    fn find_any(&mut self, work: u64) -> Option<Candidate> {
        let (prepared, run, before) = (self.prepared, self.run, self.polisher.work());
        let mut sketch = greedy::from_scratch(
            prepared,
            &run.rules,
            &run.rules.required,
            prepared.horizon(),
            &run.time_limit,
        );
        sketch.selected = prepared.filled(&run.rules, &sketch.selected);
        self.fruitless += 1;
        let schedule = Schedule {
            heat: PARAMS.first_heat,
            work: self.polisher.brief() << self.fruitless.min(PARAMS.most_doublings),
            keeps_sites: false,
        };
        let found = self.polisher.annealed(&sketch, schedule);
        self.debt = (self.debt + self.polisher.work() - before).saturating_sub(work);
        found
    }

    fn adopt(&mut self, candidate: Candidate) -> bool {
        let rules = &self.run.rules;
        self.debt += 60 * candidate.assignment.len() as u64 + 5 * self.prepared.sites() as u64;
        let fits = candidate.selected.len() == rules.size
            || (candidate.selected.len() < rules.size && self.prepared.may_select_fewer);
        let obeys = || rules.side.is_none() || rules.admit(&rules.with_required(&candidate.selected));
        let is_better = |cost: &f64| self.plan.as_ref().is_some_and(|plan| *cost < plan.cost * (1.0 - 1e-13));
        let Some(cost) = self.prepared.score(&candidate).filter(|cost| fits && is_better(cost) && obeys())
        else {
            return false;
        };
        self.plan = Some(Plan::new(self.prepared, candidate, cost));
        true
    }

    fn apply(&mut self, patch: &Patch) -> bool {
        let patched = self.plan.as_ref().map(|plan| patch.applied(self.prepared, &plan.candidate));
        patched.is_some_and(|patched| self.adopt(patched))
    }

    /// Lets customers and sites cross the borders of the regions.
    fn tidy(&mut self) {
        let (Some(plan), before) = (&self.plan, self.polisher.work()) else { return };
        let tidied = match self.prepared.service {
            Service::Nearest => self.polisher.polish(&plan.candidate),
            _ => self.polisher.settle(&plan.candidate),
        };
        self.debt += self.polisher.work() - before;
        tidied.map(|tidied| self.adopt(tidied));
    }

    fn solve_a_region(&mut self) {
        let (prepared, run, Some(plan)) = (self.prepared, self.run, &self.plan) else { return };
        let (open, random) = (plan.candidate.selected.len(), &mut self.polisher.random);
        let level = random.random_range(self.level / 2..=self.level);
        let size = (PARAMS.first_size
            * PARAMS.growth.powi(level as i32 % PARAMS.size_levels)
            * random.random_range(PARAMS.size_spread)) as usize;
        let region = Region::grow(prepared, &run.rules, self.neighbours, plan, size, random);
        let subproblem =
            Prepared::new(&region.instance, (0..region.instance.sites() as u32).collect(), size.min(open))
                .under(&region.rules);
        let mut nested = run.nested(&subproblem, region.rules.clone(), 0.0);
        (nested.lanes, nested.seed) = (1, random.random());
        nested.offer(region.start.clone());
        let before = nested.objective();
        let multipliers = self.multipliers.map(|multipliers| {
            region.customers.iter().map(|&customer| multipliers[customer as usize]).collect()
        });
        self.debt += solve_subproblem(&subproblem, &nested, &region.start, multipliers, level);
        self.debt += (region.customers.len() * (50 * prepared.span + 500)
            + 2 * prepared.sites()
            + prepared.customers().len()) as u64;
        let patch = nested
            .best()
            .filter(|best| before.is_none_or(|before| best.objective < before))
            .map(|best| region.patch(&best));
        if let Some(patch) = patch.filter(|patch| self.apply(patch)) {
            self.patches.push(patch);
            self.fruitless = self.fruitless.saturating_sub(PARAMS.credit * size);
        } else {
            self.fruitless += size;
        }
        if self.fruitless > 2 * open.max(PARAMS.least_cover) {
            (self.level, self.fruitless) = ((self.level + 1).min(PARAMS.top_level), 0);
        }
    }
}

/// Returns the work done.
fn solve_subproblem(
    subproblem: &Prepared,
    run: &Run,
    start: &Candidate,
    multipliers: Option<Vec<f64>>,
    level: u32,
) -> u64 {
    let mut polisher = Polisher::new(subproblem, run, 0);
    let is_guided = multipliers.is_some()
        && (subproblem.service != Service::Packing || polisher.random.random_bool(PARAMS.guided_share));
    if !is_guided {
        search_locally(subproblem, run, start, &mut polisher, level);
        return polisher.work();
    }
    let mut root = Root::new(subproblem, run, multipliers);
    polisher.offer_polished(root.climb(PARAMS.pace));
    if !run.is_over() {
        polisher.offer_polished(root.dive(PARAMS.dive_noise, &mut crate::search::random(run.seed, 1)));
    }
    let mut work = root.work() + polisher.work();
    if run.effort != Effort::Heuristic && !run.is_over() {
        let brancher = Brancher { prepared: subproblem, run };
        let (tree, mut scratch, limit) =
            (Tree::new(run, &brancher, root.node), None, PARAMS.tree_ratio * work);
        while work < limit && !tree.is_over() {
            work += tree.advance(&mut scratch, limit - work).max(1);
        }
    }
    work
}

fn search_locally(subproblem: &Prepared, run: &Run, start: &Candidate, polisher: &mut Polisher, level: u32) {
    if subproblem.service != Service::Nearest {
        let work = (polisher.brief() as f64
            * PARAMS.annealing_length
            * PARAMS.growth.powi(level.min(PARAMS.longest_level) as i32)) as u64;
        let heat = PARAMS.heat * polisher.random.random_range(PARAMS.heat_spread);
        polisher.annealed(start, Schedule { heat, work, keeps_sites: false }).map(|found| run.offer(found));
        return;
    }
    let free: Vec<u32> = run.rules.free().collect();
    for _ in (0..PARAMS.kicks).take_while(|_| !free.is_empty()) {
        let mut selected = run.best().map_or(start.selected.clone(), |best| best.selected.clone());
        for _ in 0..polisher.random.random_range(1..=PARAMS.most_kicked) {
            if selected.is_empty() {
                break;
            }
            let (at, site) = (
                polisher.random.random_range(0..selected.len()),
                free[polisher.random.random_range(0..free.len())],
            );
            if run.rules.choices[selected[at] as usize] == Choice::Free && !selected.contains(&site) {
                selected[at] = site;
            }
        }
        polisher.polish(&selected.into()).map(|found| run.offer(found));
    }
}

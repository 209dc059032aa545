//! The exact methods for what the Lagrangian bound is too weak for, and which structure each suits. None of
//! them leaves a proof, so they stay out of a run that certifies.

mod bits;
mod cores;
mod elimination;
mod few_sets;
mod halving;
mod tables;
#[cfg(test)]
mod tests;
mod vertex_cover;

use cores::CoreSearch;
use elimination::Elimination;
use few_sets::FewSets;
use halving::{Half, Halving};
use tables::{IMPOSSIBLE, Plan};
use vertex_cover::{Graph, VertexCover};

use super::methods::greedy;
use crate::engines::sat::Attempt;
use crate::problems::covering::{Blocks, Brancher, Node, Residual};
use crate::search::{Candidate, Improver, Relaxation, Run, Solution, TimeLimit, common_unit, params, random};

params! {
    EngineParams {
        /// A first decomposition is sought up to this many entries for each set and element. Streets have 2.
        sparse_entries: usize = 3,
        /// Or up to this many in all, where it takes no time to fail.
        tiny_entries: usize = 300,
        /// No tables fit the memory beyond this width.
        widest: usize = 25,
        /// The bytes for all tables.
        table_memory: u64 = 512 << 20,
        /// Tables come first if they take this much work for each entry. Cores would take more.
        table_work_per_entry: f64 = 10_000.0,
        /// Ties make the width differ between tries, and so the work by up to this factor.
        width_luck: f64 = 30.0,
        /// A try takes this much work for each entry. Tries go on while they cost less than the tables would.
        try_work_per_entry: f64 = 5000.0,
        /// A cap on the tries.
        most_tries: usize = 30,
        /// The share of the time left for the tables, which give nothing until they are done.
        table_time: f64 = 0.3,
        /// Cores grow too long to help where an element is in more sets than this on average.
        most_holders: usize = 8,
        /// With fewer sets a tree is soon through them all.
        fewest_sets: usize = 100,
        /// CaDiCaL takes too long for each core beyond this many entries.
        most_core_entries: usize = 300_000,
        /// Cores have stalled once the bound has not risen for this much work, plus all the work before.
        core_patience: u64 = 300_000_000,
        /// A bound came easily if it took no more work than this.
        easy_work: u64 = 100_000_000,
        /// The work for the trial of whether a cover meets such a bound.
        trial_work: u64 = 2_000_000_000,
        /// The bitset search is for covers of up to this many sets.
        handful: usize = 9,
        /// It needs a bound of under this share of the best cover. With a stronger one the multipliers do better.
        weak_bound: f64 = 0.8,
        /// Its matrix should stay in the cache.
        most_bits: usize = 1 << 24,
        /// Sets that overlap as on a map are halved for covers of up to this many. At 100 it gains nothing.
        most_halved: usize = 30,
    }
}

/// Solves the residual problem by dynamic programming, if that is surely the fastest way.
pub(super) fn try_narrow_tables(residual: &Residual, run: &Run) {
    let system = &residual.system;
    if system.size() <= PARAMS.tiny_entries.max(PARAMS.sparse_entries * (system.sets() + system.elements())) {
        solve_by_tables(residual, run, PARAMS.table_work_per_entry * system.size() as f64);
    }
}

/// Solves the residual problem by dynamic programming, if that fits the memory and `most_work`.
pub(super) fn solve_by_tables(residual: &Residual, run: &Run, most_work: f64) {
    let (system, unit) = (&residual.system, common_unit(residual.costs.iter().copied()));
    let total = residual.costs.iter().sum::<f64>() / unit;
    if run.certifies() || run.is_over() || unit == 0.0 || total >= f64::from(IMPOSSIBLE - 1) {
        return;
    }
    let (time_limit, mut random) = (run.time_limit.share(PARAMS.table_time), random(run.seed, 0));
    let mut best: Option<Plan> = None;
    for tries in 1..=PARAMS.most_tries {
        let elimination = Elimination::by_min_fill(system, PARAMS.widest, &mut random, &time_limit);
        let plan = elimination.map(|elimination| Plan::new(system, &elimination));
        best = best.into_iter().chain(plan).min_by(|one, other| one.work.total_cmp(&other.work));
        let spent = tries as f64 * PARAMS.try_work_per_entry * system.size() as f64;
        let is_promising = |best: &Plan| best.work > spent && best.work < PARAMS.width_luck * most_work;
        if spent >= most_work || !best.as_ref().is_some_and(is_promising) {
            break;
        }
    }
    let costs: Vec<u32> = residual.costs.iter().map(|cost| (cost / unit).round() as u32).collect();
    let plan = best.filter(|plan| plan.work <= most_work && plan.memory() <= PARAMS.table_memory);
    if let Some(cover) = plan.and_then(|plan| plan.solve(&costs, run.lanes > 1, &time_limit)) {
        run.offer(residual.lift(&cover));
        run.claim_exhausted();
    }
}

/// Core-guided search in slices. It tells the run of its bounds.
pub(super) struct Cores<'a> {
    residual: &'a Residual,
    run: &'a Run<'a>,
    /// `None` once it has outgrown its memory.
    search: Option<CoreSearch<'a>>,
    /// A second search, for a cover of just this many sets. It needs no assumptions, so it is much faster
    /// where the bound came easily and is the optimum. There is one trial at most.
    trial: Option<(CoreSearch<'a>, usize)>,
    has_tried: bool,
    /// No cover that beats the incumbent has fewer sets.
    bound: usize,
    /// The work that it has been given, that it has done, and that it had done when the bound last rose.
    granted: u64,
    work: u64,
    last_rise: u64,
}

impl<'a> Cores<'a> {
    pub(super) fn suit(residual: &Residual) -> bool {
        let system = &residual.system;
        let most_entries = PARAMS.most_core_entries.min(PARAMS.most_holders * system.elements());
        !residual.has_costs() && system.sets() >= PARAMS.fewest_sets && system.size() <= most_entries
    }

    pub(super) fn new(residual: &'a Residual, run: &'a Run) -> Self {
        let search = CoreSearch::new(&residual.system, &run.time_limit).ok();
        Cores {
            residual,
            run,
            search,
            trial: None,
            has_tried: false,
            bound: 0,
            granted: 0,
            work: 0,
            last_rise: 0,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.work
    }

    /// One step of the trial, or else of the search, towards a cover of at most `most` sets.
    fn advance(&mut self, most: usize) -> Option<Attempt<Option<Vec<u32>>>> {
        let (search, most) = match &mut self.trial {
            Some((trial, sets)) => (trial, most.min(*sets)),
            None => (self.search.as_mut()?, most),
        };
        let before = search.work();
        let cover = search.advance(most);
        self.work += search.work() - before;
        let bound = search.bound.min(most.saturating_add(1));
        if bound > self.bound {
            (self.bound, self.last_rise) = (bound, self.work);
        }
        let is_struggling = search.is_struggling();
        if bound > most || search.work() > PARAMS.trial_work {
            self.trial = None;
        }
        if is_struggling && !self.has_tried && bound < most && self.last_rise <= PARAMS.easy_work {
            let trial = CoreSearch::new(&self.residual.system, &self.run.time_limit).ok();
            (self.trial, self.has_tried) = (trial.map(|trial| (trial, bound)), true);
        }
        Some(cover)
    }

    pub(super) fn have_the_best_bound(&self) -> bool {
        Some(self.residual.base + self.residual.costs[0] * (self.bound as f64 + 0.5)) >= self.run.bound()
    }

    pub(super) fn has_stalled(&self) -> bool {
        self.search.is_none()
            || (self.trial.is_none() && self.work > 2 * self.last_rise + PARAMS.core_patience)
    }
}

impl Improver for Cores<'_> {
    fn improve(&mut self, best: Option<&Solution>, work: u64, time_limit: &TimeLimit) -> Option<Candidate> {
        let (residual, run, known) = (self.residual, self.run, best?.objective);
        let most = residual.most_sets(run.cutoff());
        self.granted += work;
        while self.work < self.granted && !(run.is_settled() || time_limit.is_reached()) {
            let Ok(cover) = self.advance(most)? else {
                (self.search, self.trial) = (None, None);
                break;
            };
            // The residual problem may lack the best cover, and then its own bound is beyond that.
            let bound = residual.base + residual.costs[0] * self.bound as f64;
            run.claim_bound(if self.bound > most { run.objective().unwrap_or(known) } else { bound });
            let cover = cover.map(|cover| greedy::cover(residual, cover));
            if let Some(cover) = cover.filter(|cover| cover.len() <= most) {
                return Some(residual.lift(&cover).into());
            }
        }
        None
    }
}

/// What to do with a tree search, whichever it is.
pub(super) trait WithTree {
    /// `is_lagrangian` says that the LP is of use, and so HiGHS may be.
    fn search<R: Relaxation<Node: Clone>>(self, relaxation: &R, root: R::Node, is_lagrangian: bool);
}

/// Picks the tree search that suits the residual problem.
pub(super) fn with_tree(residual: &Residual, run: &Run, task: impl WithTree) {
    let system = &residual.system;
    let may_use_bits = || run.admits("bitset searches");
    if !residual.has_costs() {
        if system.holders.iter().all(|holders| holders.len() == 2) {
            match system.sets() {
                ..=256 if may_use_bits() => {
                    return task.search(&VertexCover::<4> { run, residual }, Graph::of(residual), false);
                }
                257..=512 if may_use_bits() => {
                    return task.search(&VertexCover::<8> { run, residual }, Graph::of(residual), false);
                }
                _ => {}
            }
        }
        let sets = residual.most_sets(run.cutoff()).saturating_add(1);
        let least = (run.bound().unwrap_or(0.0) - residual.base) / residual.costs[0];
        let is_weak = least <= PARAMS.weak_bound * sets as f64;
        if sets <= PARAMS.most_halved && !is_weak && Blocks::suit(system) && run.admits("branch and reduce") {
            return task.search(&Halving { run }, Half::root(residual), false);
        }
        if sets <= PARAMS.handful
            && is_weak
            && system.sets() * system.elements() <= PARAMS.most_bits
            && may_use_bits()
        {
            let few = FewSets::new(residual, run);
            return task.search(&few, few.root(), false);
        }
    }
    task.search(&Brancher { run }, Node::root(residual), true);
}

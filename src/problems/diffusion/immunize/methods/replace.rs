//! Greedy removal by dominator trees, then replacement of one pick at a time (after Xie et al.'s
//! GreedyReplace).
//!
//! Greedy alone misses nodes that cut only together, so there are several starts.
//!
//! See `xie` in `docs/bibliography.md`.

use rayon::prelude::*;

use crate::diffusion::baselines::top;
use crate::diffusion::immunize::sample::dominators::Dominators;
use crate::diffusion::immunize::sample::pieces::{Outbreak, Pieces};
use crate::graph::Rows;
use crate::search::{Choice, Effort, Rules, Run, TimeLimit, params};

params! {
    ReplacementParams {
        /// The starts are tried on a sample this many times smaller than the one on which the best is
        /// polished.
        trial_divisor: usize = 12,
        /// The passes over all the pieces that a greedy fill or a replacement may spend, which bounds their
        /// time.
        trial_passes: usize = 4,
        /// The same on the large sample, where a pass costs more and the picks are good already.
        polish_passes: usize = 2,
        /// The same where the time limit is to be used up.
        endless_passes: usize = 8,
        /// A small sample gets this much, so that its search runs to the end.
        least_work: usize = 4_000_000,
        /// Nodes and arcs of pieces in one parallel task, enough to pay for starting it.
        task_size: usize = 20_000,
        /// The first look at the pieces changes every term, so it goes in batches to save memory.
        batches: usize = 16,
        /// The share of the time left for drawing the small sample, which takes little.
        trial_sample_time: f64 = 0.1,
        /// The share for trying the starts, which decide most of the quality.
        trial_time: f64 = 0.7,
        /// The share for drawing a larger sample. Searching it takes longer than drawing it.
        sample_time: f64 = 0.25,
    }
}

pub(crate) fn search(outbreak: Outbreak, run: &Run, time_limit: &TimeLimit) -> Vec<u32> {
    let mut pieces = Pieces::new(outbreak, run.seed);
    pieces.grow_to_usual(PARAMS.trial_divisor, &time_limit.share(PARAMS.trial_sample_time));
    let mut best = best_of_starts(&pieces, run, &time_limit.share(PARAMS.trial_time));
    pieces.grow_to_usual(1, &time_limit.share(PARAMS.sample_time));
    let endless = run.effort == Effort::Heuristic && time_limit.remaining().is_some();
    let passes = if endless { PARAMS.endless_passes } else { PARAMS.polish_passes };
    while let Some(mut search) = Search::new(&pieces, &run.rules, best.clone(), passes, time_limit) {
        search.fill(&search.candidates.clone());
        search.replace();
        best = search.picks;
        if !endless || time_limit.is_reached() || pieces.is_full() {
            break;
        }
        pieces.grow(2 * pieces.samples(), usize::MAX, &time_limit.share(PARAMS.sample_time));
    }
    if pieces.is_full() {
        run.warn(format!("the sample stopped at {} spreads, to stay within --memory", pieces.samples()));
    }
    run.set_figure("samples", pieces.samples() as f64);
    run.rules.padded(&best)
}

/// The picks, without the required nodes.
fn best_of_starts(pieces: &Pieces, run: &Run, time_limit: &TimeLimit) -> Vec<u32> {
    let is_free = |node: &u32| run.rules.choices[*node as usize] == Choice::Free;
    let given: Vec<u32> = run.start.iter().flatten().copied().filter(is_free).collect();
    // Removing all the entrances of a piece saves the whole of it, so they share its weight.
    let mut shares = vec![0.0; run.rules.choices.len()];
    for (piece, count) in pieces.iter() {
        let share = count * pieces.network().weigh(piece.nodes) / f64::from(piece.entrances);
        piece.nodes[..piece.entrances as usize].iter().for_each(|&node| shares[node as usize] += share);
    }
    let neighbours: Vec<u32> = run.rules.free().filter(|&node| shares[node as usize] > 0.0).collect();
    let by_share =
        top(neighbours.clone(), run.rules.size - run.rules.required.len(), |node| shares[node as usize]);
    let mut best = (f64::INFINITY, if given.is_empty() { by_share.clone() } else { given.clone() });
    let Some(mut search) = Search::new(pieces, &run.rules, Vec::new(), PARAMS.trial_passes, time_limit)
    else {
        return best.1;
    };
    let (fresh, candidates) = (search.state.clone(), search.candidates.clone());
    let mut starts = vec![(&[][..], &candidates), (&by_share, &candidates), (&[], &neighbours)];
    if !given.is_empty() {
        starts.insert(0, (&given, &candidates));
    }
    let mut tried = Vec::new();
    for (first, among) in starts {
        (search.state, search.picks) = (fresh.clone(), Vec::new());
        if search.remove(first).is_none() {
            break;
        }
        search.fill(among);
        search.fill(&candidates);
        let selection = run.rules.with_required(&search.picks);
        if tried.contains(&selection) {
            continue;
        }
        search.replace();
        tried.extend([selection, run.rules.with_required(&search.picks)]);
        if search.state.spread() < best.0 {
            best = (search.state.spread(), search.picks.clone());
        }
    }
    best.1
}

/// Sums over all samples.
#[derive(Clone)]
struct State {
    removed: Vec<bool>,
    /// What removing each node as well would save, and last the spread.
    sums: Vec<f64>,
    /// The terms of those sums: for each piece, one for each of its nodes and one for its spread.
    terms: Vec<f64>,
}

/// A new value for a term of a sum.
struct Change {
    sum: u32,
    term: u32,
    value: f64,
}

impl State {
    fn spread(&self) -> f64 {
        self.sums[self.removed.len()]
    }

    /// Leaves the old values in `changes`, so that a second call undoes the first.
    fn swap_in(&mut self, changes: &mut [Vec<Change>]) {
        for Change { sum, term, value } in changes.iter_mut().flatten() {
            let term = &mut self.terms[*term as usize];
            self.sums[*sum as usize] += *value - *term;
            std::mem::swap(term, value);
        }
    }

    fn flip(&mut self, nodes: &[u32]) {
        nodes.iter().for_each(|&node| self.removed[node as usize] ^= true);
    }
}

pub(super) struct Search<'a> {
    pieces: &'a Pieces<'a>,
    time_limit: &'a TimeLimit,
    /// The pieces that hold each node.
    holders: Rows,
    /// Where the terms of each piece begin.
    starts: Vec<u32>,
    /// The free nodes that some sample reaches.
    pub(super) candidates: Vec<u32>,
    wanted: usize,
    picks: Vec<u32>,
    state: State,
    pub(super) allowance: usize,
    pub(super) work: usize,
}

impl<'a> Search<'a> {
    /// Here and below, `None` means that time ran out.
    pub(super) fn new(
        pieces: &'a Pieces<'a>,
        rules: &Rules,
        picks: Vec<u32>,
        passes: usize,
        time_limit: &'a TimeLimit,
    ) -> Option<Self> {
        time_limit.stop().is_none().then_some(())?;
        let nodes = rules.choices.len();
        let held = pieces
            .iter()
            .zip(0..)
            .flat_map(|((piece, _), id)| piece.nodes.iter().map(move |&node| (node, id)));
        let holders: Rows = Rows::grouped(nodes, held);
        let candidates = rules.free().filter(|&node| !holders[node].is_empty()).collect();
        let mut starts = vec![0];
        pieces
            .iter()
            .for_each(|(piece, _)| starts.push(starts[starts.len() - 1] + piece.nodes.len() as u32 + 1));
        let terms = vec![0.0; starts[pieces.len()] as usize];
        let mut state = State { removed: vec![false; nodes], sums: vec![0.0; nodes + 1], terms };
        state.flip(&rules.required);
        state.flip(&picks);
        let (wanted, allowance) =
            (rules.size - rules.required.len(), PARAMS.least_work.max(passes * pieces.words()));
        let mut search = Search {
            pieces,
            time_limit,
            holders,
            starts,
            candidates,
            wanted,
            picks,
            state,
            allowance,
            work: 0,
        };
        let all: Vec<u32> = (0..pieces.len() as u32).collect();
        for batch in all.chunks(all.len().div_ceil(PARAMS.batches).max(1)) {
            search.update(batch)?;
        }
        Some(search)
    }

    /// Brings the terms of the `affected` pieces up to date, and returns the changes that undo this.
    fn update(&mut self, affected: &[u32]) -> Option<Vec<Vec<Change>>> {
        let (pieces, State { removed, terms, .. }) = (self.pieces, &self.state);
        let (mut tasks, mut from, mut size) = (Vec::new(), 0, 0);
        for (at, &piece) in affected.iter().enumerate() {
            size += pieces.get(piece).0.size();
            if size >= PARAMS.task_size || at + 1 == affected.len() {
                tasks.push(&affected[from..=at]);
                self.work += size;
                (from, size) = (at + 1, 0);
            }
        }
        let examine = |task: &[u32]| {
            let (mut dominators, mut changes) = (Dominators::default(), Vec::new());
            for &id in task {
                let ((piece, count), start) = (pieces.get(id), self.starts[id as usize]);
                let reached = dominators.examine(piece, removed, pieces.network());
                let mut set = |sum: u32, place: usize, value: f64| {
                    if terms[start as usize + place] != value {
                        changes.push(Change { sum, term: start + place as u32, value });
                    }
                };
                for (place, &node) in piece.nodes.iter().enumerate() {
                    set(node, place, count * dominators.saving(place));
                }
                set(removed.len() as u32, piece.nodes.len(), count * reached);
            }
            changes
        };
        let in_time = |task| (!self.time_limit.is_reached()).then(|| examine(task));
        let mut changes = tasks.into_par_iter().map(in_time).collect::<Option<Vec<_>>>()?;
        self.state.swap_in(&mut changes);
        Some(changes)
    }

    /// Removes the nodes that are present and restores those that are not.
    fn toggle(&mut self, nodes: &[u32]) -> Option<Vec<Vec<Change>>> {
        let mut affected: Vec<u32> = nodes.iter().flat_map(|&node| &self.holders[node]).copied().collect();
        affected.sort_unstable();
        affected.dedup();
        self.work += self.candidates.len() / 8;
        self.state.flip(nodes);
        let changes = self.update(&affected);
        if changes.is_none() {
            self.state.flip(nodes);
        }
        changes
    }

    /// Removes a node or restores it. Says whether there was time.
    pub(super) fn flip(&mut self, node: u32) -> bool {
        self.toggle(&[node]).is_some()
    }

    pub(super) fn spread(&self) -> f64 {
        self.state.spread()
    }

    /// What removing the node as well would save.
    pub(super) fn saving(&self, node: u32) -> f64 {
        self.state.sums[node as usize]
    }

    fn remove(&mut self, nodes: &[u32]) -> Option<()> {
        self.toggle(nodes)?;
        self.picks.extend(nodes);
        Some(())
    }

    /// Whether the spread is what a fresh look at every piece gives.
    fn matches_recount(&self) -> bool {
        let (network, mut dominators) = (self.pieces.network(), Dominators::default());
        let (mut spread, mut most) = (0.0, 0.0);
        for (piece, count) in self.pieces.iter() {
            spread += count * dominators.examine(piece, &self.state.removed, network);
            most += count * network.weigh(piece.nodes);
        }
        (spread - self.state.spread()).abs() <= 1e-9 * most
    }

    fn most_saving(&self, among: &[u32], count: usize) -> Vec<u32> {
        let State { removed, sums: savings, .. } = &self.state;
        let useful =
            among.iter().copied().filter(|&node| !removed[node as usize] && savings[node as usize] > 0.0);
        top(useful.collect(), count, |node| savings[node as usize])
    }

    /// Greedy. Where one pick at a time would overrun the allowance, it takes several.
    fn fill(&mut self, among: &[u32]) {
        let (limit, mut last_step) = (self.work + self.allowance, 0);
        while self.picks.len() < self.wanted {
            let (missing, before) = (self.wanted - self.picks.len(), self.work);
            let steps = limit.saturating_sub(self.work) / last_step.max(1);
            let next = self.most_saving(among, missing.div_ceil(steps.max(1)));
            if next.is_empty() {
                return;
            }
            if self.remove(&next).is_none() {
                // Out of time: the savings as they stand fill the rest, and the spread stays an upper limit.
                let rest = self.most_saving(among, missing);
                self.state.flip(&rest);
                self.picks.extend(rest);
                return;
            }
            last_step = self.work - before;
        }
    }

    /// Restores each pick in turn, from the last, and removes the best node instead, until none changes. It
    /// leaves the picks that save the least at the end, since they are the first to doubt on a larger sample.
    fn replace(&mut self) {
        let (limit, mut unchanged) = (self.work + self.allowance, 0);
        let mut worth = vec![f64::INFINITY; self.picks.len()];
        for at in (0..self.picks.len()).rev().cycle() {
            if unchanged == self.picks.len() || self.work > limit {
                break;
            }
            let pick = self.picks[at];
            let Some(mut restored) = self.toggle(&[pick]) else { break };
            let saving = |node: u32| self.state.sums[node as usize];
            let best = self.most_saving(&self.candidates, 1).pop().map(|other| (other, saving(other)));
            worth[at] = saving(pick);
            let better = best.filter(|&(_, saving)| saving > worth[at] * (1.0 + 1e-9));
            if let Some(other) = better.filter(|&(other, _)| self.toggle(&[other]).is_some()) {
                ((self.picks[at], worth[at]), unchanged) = (other, 1);
            } else {
                self.state.flip(&[pick]);
                self.state.swap_in(&mut restored);
                unchanged += 1;
            }
        }
        debug_assert!(self.time_limit.is_reached() || self.matches_recount());
        let order = top((0..worth.len() as u32).collect(), worth.len(), |at| worth[at as usize]);
        self.picks = order.into_iter().map(|at| self.picks[at as usize]).collect();
    }
}

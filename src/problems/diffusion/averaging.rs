//! Bounds a sample's optimum in one pass, without storing the sample (Nesterov's dual averaging).
//!
//! Each draw is bounded by a linear function of the selection, so the sample is bounded by their sum, at the
//! nodes with the most gains. That holds however the functions are chosen. Each is tight at a fractional selection
//! that follows the gains so far, so the bound tends to that of the LP.
//!
//! See `nesterov` in `docs/bibliography.md`.

use super::baselines::top;
use crate::search::{Choice, Rules, params};

params! {
    AveragingParams {
        /// Shares rise from 0 to 1 over this much of the last pick's gain, divided by the root of the steps.
        width: f64 = 1.0,
        /// A step takes this many times the root of the draws so far, so both the steps and their sizes grow.
        batch: f64 = 4.0,
        /// And at least this much work for each node that the step will look at.
        work_per_node: f64 = 2.0,
        /// Enough to place the shares' threshold within a millionth of their width.
        bisections: usize = 20,
    }
}

pub(crate) struct Averaging<'a> {
    rules: &'a Rules,
    /// How many free nodes are selected.
    picks: usize,
    /// The sum of each node's coefficients.
    pub(crate) gains: Vec<f64>,
    /// The free nodes that have a gain, or a share from the start.
    candidates: Vec<u32>,
    /// The fractional selection.
    pub(crate) shares: Vec<f32>,
    steps: usize,
}

impl<'a> Averaging<'a> {
    /// `start` is a selection that obeys the rules.
    pub(crate) fn new(rules: &'a Rules, start: &[u32]) -> Self {
        debug_assert!(rules.side.is_some() || start.len() == rules.size);
        let nodes = rules.choices.len();
        let (gains, shares, candidates) = (vec![0.0; nodes], vec![0.0; nodes], Vec::new());
        let picks = start.len() - rules.required.len();
        let mut averaging = Averaging { rules, picks, gains, candidates, shares, steps: 0 };
        for &node in start {
            averaging.add(node, f64::MIN_POSITIVE);
            averaging.shares[node as usize] = 1.0;
        }
        averaging
    }

    #[inline]
    pub(crate) fn add(&mut self, node: u32, gain: f64) {
        let sum = &mut self.gains[node as usize];
        if *sum == 0.0 && gain > 0.0 && self.rules.choices[node as usize] == Choice::Free {
            self.candidates.push(node);
        }
        *sum += gain;
    }

    /// How many to draw before the next step, after so many were `drawn` with this `work`.
    pub(crate) fn batch(&self, drawn: usize, work: usize) -> usize {
        let worthwhile =
            PARAMS.work_per_node * self.candidates.len() as f64 * drawn as f64 / work.max(1) as f64;
        (PARAMS.batch * (1.0 + drawn as f64).sqrt()).max(worthwhile) as usize
    }

    /// So many free nodes with the most gains.
    pub(crate) fn leaders(&self, count: usize) -> Vec<u32> {
        top(self.candidates.clone(), count, |node| self.gains[node as usize])
    }

    /// Moves the fractional selection. Returns the most that as many free nodes as in the start gain together.
    pub(crate) fn step(&mut self) -> f64 {
        self.steps += 1;
        let gain = |node: &u32| self.gains[*node as usize];
        let best: Vec<f64> = self.leaders(self.picks).iter().map(gain).collect();
        let Some(last) = best.iter().copied().min_by(f64::total_cmp) else { return 0.0 };
        let width = PARAMS.width * last / (self.steps as f64).sqrt();
        let share = |gain: f64, threshold: f64| ((gain - threshold) / width).clamp(0.0, 1.0);
        // At `low` the best have whole shares, and only the nodes above it can have any.
        let (mut low, mut high) = (last - width, last);
        let near: Vec<f64> = self.candidates.iter().map(gain).filter(|&gain| gain > low).collect();
        for _ in 0..PARAMS.bisections {
            let middle = (low + high) / 2.0;
            let total: f64 = near.iter().map(|&gain| share(gain, middle)).sum();
            (low, high) = if total > self.picks as f64 { (middle, high) } else { (low, middle) };
        }
        self.candidates.iter().for_each(|node| self.shares[*node as usize] = share(gain(node), low) as f32);
        best.iter().sum()
    }
}

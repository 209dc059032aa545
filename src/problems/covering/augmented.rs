//! Multipliers by the augmented Lagrangian method, one element at a time. Each set has a share that follows
//! its value smoothly, so an element can find the multiplier at which its sets' shares add up to 1. Where
//! many sets nearly tie, as on a map, this converges far sooner than subgradient steps.

use rand::seq::SliceRandom;

use super::{Ascent, Residual};
use crate::search::{Random, TimeLimit, params, shift_to_sum};

params! {
    AugmentedParams {
        /// The passes between two looks at the bound, which costs about one of them.
        passes_per_look: usize = 8,
        /// Newton's steps for one multiplier. The next pass mends what they leave.
        newton_steps: usize = 3,
        /// It stops once a look has closed under this share of the distance to the cutoff, on average.
        least_progress: f64 = 0.004,
    }
}

impl Residual {
    /// Moves the multipliers to the best of up to so many `passes`, and returns their lower bound. A set's
    /// share goes from 0 to 1 over a `width` of its value. The shares begin at those of the `ascent`, if it has
    /// any, and it is left with the last ones, evaluated at those multipliers.
    pub(crate) fn augment(
        &mut self,
        ascent: &mut Ascent,
        width: f64,
        passes: usize,
        cutoff: f64,
        random: &mut Random,
        time_limit: &TimeLimit,
    ) -> f64 {
        let mut best = (ascent.evaluate(self), self.multipliers.clone());
        // A set's share is the positive part of its pull, and both are in units of value.
        let mut shares: Vec<f64> = ascent.shares.iter().map(|share| share * width).collect();
        shares.resize(self.sets.len(), 0.0);
        let mut pulls: Vec<f64> =
            ascent.values.iter().zip(&shares).map(|(value, share)| share - value).collect();
        let mut excesses = vec![0.0; pulls.len()];
        let mut order: Vec<u32> = (0..self.elements.len() as u32).collect();
        let (mut price, mut progress, mut last) = (0.0, 1f64, f64::NEG_INFINITY);
        for pass in 1..=passes {
            if self.room < pulls.len() {
                price += shift_to_sum(&mut pulls, self.room as f64 * width, -price);
            }
            order.shuffle(random);
            ascent.work += 3 * self.size();
            order.iter().for_each(|&element| self.balance(element, &mut pulls, width));
            for ((pull, share), excess) in pulls.iter_mut().zip(&mut shares).zip(&mut excesses) {
                // The multiplier on a share of at most 1.
                let whole = *pull + *excess;
                *excess = (whole - width).max(0.0);
                let new = whole.clamp(0.0, width);
                (*pull, *share) = (whole - *excess + new - *share, new);
            }
            if pass % PARAMS.passes_per_look == 0 {
                let bound = ascent.evaluate(self);
                if bound > best.0 {
                    best = (bound, self.multipliers.clone());
                }
                progress = progress.midpoint(((bound - last).abs() / (cutoff - best.0)).min(1.0));
                last = bound;
            }
            if best.0 >= cutoff || progress < PARAMS.least_progress || time_limit.is_reached() {
                break;
            }
        }
        self.multipliers = best.1;
        ascent.shares = shares.into_iter().map(|share| share / width).collect();
        ascent.evaluate(self)
    }

    /// Moves an element's multiplier to where its sets' shares add up to 1, as far as its range allows.
    #[inline]
    fn balance(&mut self, element: u32, pulls: &mut [f64], width: f64) {
        let (holders, multiplier) = (&self.system.holders[element], &mut self.multipliers[element as usize]);
        let ceiling = self.rewards.as_ref().map_or(f64::INFINITY, |rewards| rewards[element as usize]);
        let mut change = 0.0;
        for _ in 0..PARAMS.newton_steps {
            let (mut sum, mut count) = (0.0, 0);
            for pull in holders.iter().map(|&set| pulls[set as usize] + change) {
                (sum, count) = (sum + if pull > 0.0 { pull } else { 0.0 }, count + u32::from(pull > 0.0));
            }
            let next = (change + (width - sum) / f64::from(count.max(1)))
                .min(ceiling - *multiplier)
                .max(-*multiplier);
            // The sum is convex, so only a step up can overshoot by much.
            let is_done =
                next - change < 1e-3 * width && change == 0.0 || (next - change).abs() < 1e-3 * width;
            change = next;
            if is_done {
                break;
            }
        }
        if change != 0.0 {
            *multiplier = (*multiplier + change).min(ceiling).max(0.0);
            holders.iter().for_each(|&set| pulls[set as usize] += change);
        }
    }
}

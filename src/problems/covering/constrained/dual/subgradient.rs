//! Raises the bound by subgradient steps, each deflected by those before it.

use super::{Dual, Pace};
use crate::search::{Run, StepSize, params};

params! {
    SubgradientParams {
        /// With no incumbent to aim at, or one far off, steps aim this share of the bound beyond it.
        farthest_aim: f64 = 0.3,
        /// Broken cliques are looked for after every so many steps, so that the shares have moved in between.
        separation_steps: usize = 10,
    }
}

impl Dual<'_> {
    /// Moves to the best multipliers that it finds, and leaves the relaxation evaluated there.
    pub(crate) fn ascend(&mut self, pace: Pace, run: &Run) -> f64 {
        let (sign, mut step) = (self.cover.sign(), StepSize::new(pace.factor, pace.patience));
        let (cutoff, mut record) = (sign * run.cutoff(), sign * run.cutoff());
        // An element's multiplier moves the values of all its sets, as a rule's does.
        let stride = self.open.len() as f64 / self.members.entries().len().max(1) as f64;
        let scale = self
            .costs
            .iter()
            .map(|cost| cost.abs())
            .chain(self.open.iter().map(|open| open.weight).filter(|_| sign < 0.0));
        let scale = Some(scale.sum::<f64>() / self.costs.len() as f64)
            .filter(|scale| scale.is_normal())
            .unwrap_or(cutoff.abs());
        let (mut best, mut best_multipliers) = (f64::NEG_INFINITY, self.multipliers.clone());
        let (mut direction, mut weight, mut total_weight, mut polled) =
            (vec![0.0; self.open.len()], 1.0, 0.0, self.work);
        // Later steps count for more in the shares.
        let growth = 1.0 + 4.0 / (pace.steps as f64).min(400.0);
        self.shares = vec![0.0; self.costs.len()];
        for count in 0..=pace.steps {
            let bound = self.evaluate();
            step.observe(bound > best || count == 0);
            if bound > best {
                best = bound;
                best_multipliers.copy_from_slice(&self.multipliers);
                self.side.keep();
            }
            if bound >= cutoff {
                break;
            }
            self.chosen.iter().for_each(|&at| self.shares[at as usize] += weight);
            (total_weight, weight) = (total_weight + weight, weight * growth);
            let value = self.count_cover();
            let freshness = if count == 0 { 1.0 } else { pace.freshness };
            let [mut fresh, mut blended] =
                self.side.turn(self.chosen.iter().map(|&at| at as usize), freshness);
            if let Some(value) = value.filter(|&value| value < record && self.side.is_obeyed()) {
                record = value;
                self.found.push(self.chosen.clone());
            }
            for (at, direction) in direction.iter_mut().enumerate() {
                let (open, multiplier) = (&self.open[at], self.multipliers[at]);
                let slope = open.need * self.wanted[at] - self.counts[at];
                *direction += freshness * (slope - *direction);
                let is_free =
                    |slope: f64| if slope > 0.0 { multiplier < open.ceiling } else { multiplier > 0.0 };
                let squared = |slope: f64| if is_free(slope) { slope * slope * stride } else { 0.0 };
                (fresh, blended) = (fresh + squared(slope), blended + squared(*direction));
            }
            self.work += 8 * direction.len() as u64;
            if self.side.has_conflicts()
                && (fresh == 0.0 || count % PARAMS.separation_steps == PARAMS.separation_steps - 1)
            {
                let shares: Vec<f64> = self.shares.iter().map(|share| share / total_weight).collect();
                if self.side.separate(&shares, &self.values) && fresh == 0.0 {
                    continue;
                }
            }
            let is_due = self.work > polled + 1_000_000;
            polled = if is_due { self.work } else { polled };
            if fresh == 0.0 || step.factor < 1e-4 || count == pace.steps || (is_due && run.is_over()) {
                break;
            }
            // The aim lies beyond the cutoff, or a case that can be closed would only creep up to it.
            let aim = (cutoff + run.unit() / 2.0 + 1e-6 * scale - bound)
                .min(best - bound + PARAMS.farthest_aim * (best.abs() + scale));
            // Opposite subgradients can cancel, and a short direction alone would make the step huge.
            let length = step.length(aim, blended + 0.1 * (fresh - blended));
            for ((multiplier, direction), open) in self.multipliers.iter_mut().zip(&direction).zip(&self.open)
            {
                *multiplier = (*multiplier + length * stride * direction).max(0.0).min(open.ceiling);
            }
            self.side.step(length);
        }
        self.shares.iter_mut().for_each(|share| *share /= total_weight.max(1.0));
        self.return_to(best, best_multipliers)
    }
}

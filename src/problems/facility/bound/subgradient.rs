//! Raises the bound by subgradient steps, each deflected by those before it.

use super::ascent::Ascent;
use super::matrix::Matrix;
use super::node::{Node, Pace};
use crate::search::{SideDual, StepSize, params};

params! {
    SubgradientParams {
        /// The share of the last direction in the next, which damps the zigzag.
        memory: f64 = 0.7,
        /// Below this share of the first step factor the bound no longer moves.
        least_factor: f64 = 1e-4,
        /// The work between two looks at the clock, about a millisecond.
        clock_work: u64 = 1_000_000,
        /// Widening the matrix costs several steps, so cramped multipliers wait up to this many.
        widening_interval: u32 = 16,
        /// A step aims at most this share of the scale ahead, since a poor incumbent would make it wild.
        most_ahead: f64 = 0.3,
        /// It aims this share of the first gap beyond the incumbent, or a case that can be closed would only
        /// creep up to it.
        overshoot: f64 = 0.1,
        /// A dive has to move even with no gap, so it adds this share of the scale.
        dive_overshoot: f64 = 2e-3,
        /// Other climbs add just enough to cross the cutoff.
        least_overshoot: f64 = 1e-7,
        /// Where every multiplier is at its least, this share of the objective stands in for the scale.
        flat_margin: f64 = 1e-3,
        /// This share of the scale is spread evenly, so that a light customer still moves.
        even_share: f64 = 0.1,
        /// Opposite subgradients can cancel. The direction counts as at least this share of the newest one,
        /// or the step would be huge.
        least_norm: f64 = 0.1,
        /// Broken cliques are looked for after every so many steps, so that the shares have moved in between.
        separation_interval: u32 = 10,
    }
}

impl Ascent<'_> {
    pub(super) fn follow_subgradients(&mut self, node: &mut Node, pace: Pace, ceiling: f64) {
        let (mut step, mut best) = (StepSize::new(pace.factor, pace.patience), f64::NEG_INFINITY);
        self.trial.clone_from(&node.multipliers);
        self.direction.clear();
        self.direction.resize(self.trial.len(), 0.0);
        self.dual.free.iter().for_each(|&site| self.usage[site as usize] = 0.0);
        let mut scope = self.set_strides(&node.matrix);
        let (mut counted, mut overshoot, mut next_look) = (0.0, 0.0, 0);
        for count in 1..=pace.steps {
            let bound = self.dual.evaluate(&node.matrix, &self.trial);
            step.observe(bound > best + 1e-12 * bound.abs());
            if bound > best {
                best = bound;
                node.multipliers.copy_from_slice(&self.trial);
                self.dual.side.as_mut().map(SideDual::keep);
            }
            let weight = f64::from(count).powi(2);
            counted += weight;
            self.dual.picked.iter().for_each(|pick| self.usage[pick.1 as usize] += weight);
            if (self.run.prunes(best) && !pace.persists) || step.factor < PARAMS.least_factor * pace.factor {
                break;
            }
            if self.dual.work >= next_look {
                next_look = self.dual.work + PARAMS.clock_work;
                if self.run.is_over() {
                    break;
                }
            }
            self.dual.subgradient(&node.matrix, &self.trial, &mut self.unserved);
            let (norm, is_cramped) = self.deflect(&node.matrix, PARAMS.memory);
            let is_cut = (norm == 0.0 || count % PARAMS.separation_interval == 0)
                && self.dual.separate(|site| self.usage[site] / counted);
            if is_cramped && (norm == 0.0 || count % PARAMS.widening_interval == 0) {
                let wider: Vec<f64> =
                    self.trial.iter().zip(&node.multipliers).map(|(trial, best)| trial.max(*best)).collect();
                node.matrix = self.rebuilt(node, &wider);
                if node.matrix.stranded().is_some() {
                    break;
                }
                node.matrix.clamp(&mut self.trial, ceiling);
                scope = self.set_strides(&node.matrix);
            }
            match norm {
                0.0 if is_cramped || is_cut => continue,
                0.0 => {
                    self.dual.side.as_mut().map(SideDual::keep);
                    node.multipliers.copy_from_slice(&self.trial);
                    break;
                }
                _ => {}
            }
            let ahead = (self.run.cutoff() + self.run.unit() - best)
                .clamp(0.0, PARAMS.most_ahead * (scope + best.abs()));
            if count == 1 {
                overshoot = PARAMS.overshoot * ahead
                    + if pace.persists { PARAMS.dive_overshoot } else { PARAMS.least_overshoot } * scope;
            }
            let length = step.length(ahead + overshoot, norm);
            let moves = self
                .direction
                .iter()
                .zip(&self.strides)
                .map(|(direction, stride)| length * direction * stride);
            self.trial.iter_mut().zip(moves).for_each(|(multiplier, change)| *multiplier += change);
            self.dual.side.iter_mut().for_each(|side| side.step(length * self.side_stride));
            node.matrix.clamp(&mut self.trial, ceiling);
        }
        self.dual.free.iter().for_each(|&site| self.usage[site as usize] /= counted);
        if let Some(side) = &mut self.dual.side {
            side.restore();
            node.side = side.best();
        }
    }

    /// Multipliers move in proportion to their customer's weight and to how far they lie above the least.
    /// Returns the sum of the strides, which is the scale of what multipliers can change.
    fn set_strides(&mut self, matrix: &Matrix) -> f64 {
        let margins = || {
            self.trial
                .iter()
                .zip(&matrix.ranges)
                .map(|(multiplier, range)| (multiplier - range.least).max(0.0))
        };
        let (margin, weight) = (margins().sum::<f64>(), self.prepared.weights.iter().sum::<f64>());
        let margin = if margin > 0.0 {
            margin
        } else {
            self.run.cutoff().abs().min(self.prepared.prohibitive) * PARAMS.flat_margin
        };
        let even = PARAMS.even_share * margin / self.trial.len() as f64;
        let per_weight = if weight > 0.0 { margin / weight } else { 0.0 };
        self.strides = margins()
            .zip(self.prepared.weights)
            .map(|(own, weight)| (own + per_weight * weight) / 2.0 + even)
            .collect();
        let links = matrix.rows.entries().len() as f64 / self.trial.len() as f64;
        self.side_stride = links.max(1.0) * margin / self.trial.len() as f64;
        margin
    }

    /// Mixes the subgradient into the direction. Returns the squared length to divide a step by, which is 0
    /// where no multiplier can improve, and whether a multiplier presses on a cap that could be higher.
    pub(super) fn deflect(&mut self, matrix: &Matrix, memory: f64) -> (f64, bool) {
        let [mut plain, mut norm] = self.dual.turn_side(1.0 - memory).map(|norm| norm * self.side_stride);
        let mut is_cramped = false;
        let customers = self
            .direction
            .iter_mut()
            .zip(&self.unserved)
            .zip(&self.strides)
            .zip(self.trial.iter().zip(&matrix.ranges));
        for (((direction, &unserved), stride), (&multiplier, range)) in customers {
            let is_capped = (multiplier >= range.cap) & (unserved > 0.0);
            is_cramped |= is_capped & range.can_grow;
            let unserved = if is_capped { 0.0 } else { unserved };
            *direction = memory * *direction + (1.0 - memory) * unserved;
            norm += *direction * *direction * stride;
            plain += unserved * unserved * stride;
        }
        self.dual.work += 5 * self.trial.len() as u64;
        (if plain > 0.0 { norm.max(PARAMS.least_norm * plain) } else { 0.0 }, is_cramped)
    }
}

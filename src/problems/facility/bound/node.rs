//! A case with its multipliers, and how long to search for better ones.

use std::sync::Arc;

use super::case::{Case, Origin};
use super::matrix::Matrix;
use super::shares::Centre;
use crate::proof::Multipliers;
use crate::search::{Rules, SideMultipliers};

/// A case of the search, with the best multipliers known for it.
#[derive(Clone)]
pub(crate) struct Node {
    pub(super) case: Case,
    pub(crate) multipliers: Vec<f64>,
    pub(super) side: SideMultipliers,
    pub(super) matrix: Arc<Matrix>,
    pub(super) depth: u32,
    pub(super) centre: Centre,
    pub(super) origin: Option<Origin>,
}

impl Node {
    pub(super) fn proof_multipliers(&self, rules: &Rules) -> Multipliers {
        let own = (0..).zip(self.multipliers.iter().copied()).collect();
        match &rules.side {
            Some(side) => self.side.stated(side, own),
            None => own,
        }
    }
}

/// How long to climb.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pace {
    pub(super) steps: u32,
    /// The first step factor, and the steps without progress after which it halves.
    pub(super) factor: f64,
    pub(super) patience: u32,
    /// Go on even if the case holds nothing better than the incumbent.
    pub(super) persists: bool,
    /// The fewest and the most passes of the augmented Lagrangian method. In between it stops once its bound
    /// lags its estimate by less than this share of the gap that is left.
    pub(super) passes: [u32; 2],
    pub(super) tolerance: f64,
    /// Keep to subgradients, whose multipliers also suit the sites that the instance leaves out.
    pub(super) is_even: bool,
}

impl Pace {
    pub(crate) const fn new(steps: u32, factor: f64, patience: u32) -> Pace {
        Pace {
            steps,
            factor,
            patience,
            persists: false,
            passes: [steps / 10, steps / 2],
            tolerance: 0.03,
            is_even: false,
        }
    }

    pub(crate) const fn smooth(self, passes: [u32; 2], tolerance: f64) -> Pace {
        Pace { passes, tolerance, ..self }
    }

    pub(crate) const fn even(self) -> Pace {
        Pace { is_even: true, ..self }
    }

    pub(crate) const fn persistent(self) -> Pace {
        Pace { persists: true, ..self }
    }
}

//! Raises the bound: by the augmented Lagrangian method where that applies, and else by subgradient steps.

use std::sync::Arc;

use super::dual::Dual;
use super::matrix::Matrix;
use super::node::{Node, Pace};
use super::shares::Augmented;
use crate::facility::instance::prepared::{Prepared, Service};

use crate::search::{Candidate, Choice, Run, SideDual, params};
use crate::{Assignment, Solution};

params! {
    AscentParams {
        /// A smaller matrix pays for its building once only this share of its free sites is left.
        rebuild_share: f64 = 0.75,
        /// Multipliers above this many times the objective would drown it in rounding, here and in the
        /// checker.
        ceiling_ratio: f64 = 1e4,
        /// With more customers for each selected site, one customer's step is a spike among the multipliers, so
        /// subgradients, which move them all together, take over.
        most_customers_per_site: usize = 600,
    }
}

pub(crate) struct Ascent<'a> {
    pub(super) prepared: &'a Prepared<'a>,
    pub(super) run: &'a Run<'a>,
    pub(super) dual: Dual<'a>,
    /// For each free site, the share of the late steps that picked it: an estimate of its value in the LP.
    pub(super) usage: Vec<f64>,
    /// Whether the sites in the bound serve everyone once, so that they are the best of the case.
    pub(super) is_tight: bool,
    pub(super) unserved: Vec<f64>,
    /// What the bound would be after a long climb, as far as that is known.
    pub(super) estimate: f64,
    /// Where the last climb was by the augmented Lagrangian method.
    augmented: Option<Augmented>,
    /// That method's width, and the objective from which it was worked out.
    pub(super) width: (f64, f64),
    pub(super) trial: Vec<f64>,
    pub(super) direction: Vec<f64>,
    /// How far each multiplier moves for one unit of its direction.
    pub(super) strides: Vec<f64>,
    /// The same for the side constraints, so that each moves the values about as much as a customer does.
    pub(super) side_stride: f64,
}

impl<'a> Ascent<'a> {
    pub(super) fn new(prepared: &'a Prepared<'a>, run: &'a Run<'a>) -> Self {
        let (unserved, trial, direction, strides) = Default::default();
        Ascent {
            prepared,
            run,
            dual: Dual::new(prepared, run.rules.side.as_deref(), !run.certifies()),
            usage: vec![0.0; prepared.sites()],
            is_tight: false,
            estimate: f64::NEG_INFINITY,
            augmented: None,
            width: (0.0, f64::NAN),
            unserved,
            trial,
            direction,
            strides,
            side_stride: 0.0,
        }
    }

    /// Turns to a node: decides the sites that leave no choice, and shrinks its matrix if that pays.
    pub(super) fn enter(&mut self, node: &mut Node) {
        let dual = &mut self.dual;
        dual.enter(&node.case, self.run.rules.size, &node.side);
        if dual.slots == 0 || (dual.free.len() <= dual.slots && !self.prepared.may_select_fewer) {
            let choice = if dual.slots == 0 { Choice::Out } else { Choice::In };
            dual.free.iter().for_each(|&site| node.case.choices[site as usize] = choice);
            dual.enter(&node.case, self.run.rules.size, &node.side);
        }
        let (free, served) = node.matrix.built_for;
        if node.matrix.ranges.is_empty()
            || (dual.free.len() as f64) < PARAMS.rebuild_share * free as f64
            || served != node.case.served.len()
        {
            node.matrix = self.rebuilt(node, &node.multipliers.clone());
        }
    }

    pub(super) fn rebuilt(&mut self, node: &Node, multipliers: &[f64]) -> Arc<Matrix> {
        let matrix = node.matrix.rebuilt(self.prepared, &node.case, multipliers);
        self.dual.work +=
            (8 * matrix.rows.entries().len() + 60 * multipliers.len() + 4 * self.prepared.sites()) as u64;
        Arc::new(matrix)
    }

    /// Improves the node's multipliers and returns their bound, with the dual evaluated at them. No customer
    /// of the node may be stranded.
    pub(super) fn climb(&mut self, node: &mut Node, pace: Pace) -> f64 {
        let (prepared, run, objective) = (self.prepared, self.run, self.run.objective());
        let ceiling = PARAMS.ceiling_ratio * objective.unwrap_or(prepared.prohibitive);
        node.matrix.clamp(&mut node.multipliers, ceiling);
        // Without an incumbent there may be no solution, and only long steps show that soon.
        let is_sparse = |best: Arc<Solution>| {
            prepared.customers().len() <= PARAMS.most_customers_per_site * best.selected.len()
        };
        if prepared.service == Service::Nearest
            && run.rules.side.is_none()
            && !pace.is_even
            && run.best().is_some_and(is_sparse)
        {
            let mut augmented =
                self.augmented.take().unwrap_or_else(|| Augmented::new(prepared.sites(), run.seed));
            self.augment(&mut augmented, node, pace, ceiling);
            self.augmented = Some(augmented);
        } else {
            self.augmented = None;
            self.follow_subgradients(node, pace, ceiling);
        }
        if node.matrix.stranded().is_some() {
            return f64::NEG_INFINITY;
        }
        node.matrix.clamp(&mut node.multipliers, ceiling);
        let bound = self.dual.evaluate(&node.matrix, &node.multipliers);
        if self.is_smooth() {
            self.is_tight = self.are_whole();
            return bound;
        }
        self.dual.subgradient(&node.matrix, &node.multipliers, &mut self.unserved);
        self.trial.clone_from(&node.multipliers);
        self.is_tight = self.deflect(&node.matrix, 0.0).0 == 0.0
            && self.dual.side.as_ref().is_none_or(SideDual::is_obeyed);
        self.estimate = bound;
        bound
    }

    pub(super) fn is_smooth(&self) -> bool {
        self.augmented.is_some()
    }

    /// The free sites that the relaxation selects. Where it has shares, they are the largest above `least`.
    pub(super) fn leaders(&self, least: f64) -> Vec<u32> {
        if !self.is_smooth() {
            return self.dual.picked.iter().map(|pick| pick.1).collect();
        }
        let mut sites: Vec<u32> =
            self.dual.free.iter().copied().filter(|&site| self.usage[site as usize] > least).collect();
        sites.sort_by_key(|&site| !self.usage[site as usize].to_bits());
        let total: f64 = sites.iter().map(|&site| self.usage[site as usize]).sum();
        sites.truncate(self.dual.slots.min(total.ceil() as usize));
        sites
    }

    /// The sites in the bound, with a row for each customer that one of them takes whole or that the case
    /// has placed.
    pub(super) fn sketch(&self, node: &Node) -> Candidate {
        let (prepared, matrix) = (self.prepared, &node.matrix);
        if self.is_smooth() {
            return [self.dual.taken.clone(), self.leaders(if self.is_tight { 0.5 } else { 0.0 })]
                .concat()
                .into();
        }
        let mut rows: Vec<Option<Assignment>> = vec![None; node.multipliers.len()];
        for &(customer, link, _) in node.case.served.iter().filter(|served| served.2) {
            rows[customer as usize] = Some(prepared.row(customer, link));
        }
        for site in self.dual.selected() {
            self.dual.for_each_taken(matrix, &node.multipliers, site, |customer, share| {
                let term = || matrix.rows[customer].iter().find(|term| term.other == site);
                let link = (share == 1.0)
                    .then(term)
                    .flatten()
                    .and_then(|term| prepared.nearest.get(customer, term.rank as usize));
                let row = &mut rows[customer as usize];
                if let Some(link) = link.filter(|link| row.is_none_or(|row| link.distance < row.distance)) {
                    *row = Some(prepared.row(customer, link));
                }
            });
        }
        let selected: Vec<u32> = self.dual.selected().collect();
        let is_open = prepared.flags(&selected);
        for customer in prepared.customers().filter(|&customer| !matrix.ranges[customer as usize].can_grow) {
            let size = prepared.sizes[customer as usize];
            let always_fits = |site: u32| {
                is_open[site as usize] && (size == 0.0 || prepared.rooms[site as usize] == f64::INFINITY)
            };
            let fallback = || {
                prepared
                    .nearest
                    .links(customer)
                    .find(|link| always_fits(link.site))
                    .map(|link| prepared.row(customer, link))
            };
            rows[customer as usize] = rows[customer as usize].or_else(fallback);
        }
        Candidate { selected, assignment: rows.into_iter().flatten().collect() }
    }
}

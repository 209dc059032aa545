//! The nodes of the tree: bound, fix by reduced cost, and branch on a site or else on a customer's site.

use super::ascent::Ascent;
use super::node::{Node, Pace};
use super::pseudocosts::Pseudocosts;
use crate::facility::assignment::{Assigned, assign};
use crate::facility::instance::prepared::{Prepared, Service};
use crate::facility::methods::polish::Polisher;
use crate::proof::Decision;
use crate::search::{Branching, Candidate, Choice, Relaxation, Run, Visit, params};

params! {
    NodeParams {
        /// Every node inherits the multipliers of the root, so it gets many fine steps.
        root_pace: Pace = Pace::new(300, 0.3, 20).smooth([20, 400], 0.02),
        /// A node starts from its parent's multipliers, so a few long steps do.
        node_pace: Pace = Pace::new(40, 1.0, 8).smooth([8, 150], 3.0),
        /// Where one free site in this many has been fixed, another climb does more than a branch.
        refix_divisor: usize = 5,
        /// Polishing gets one part in this many of the bound's work, since the proof is the aim.
        polish_divisor: u64 = 7,
    }
}

pub(crate) struct Brancher<'a> {
    pub(crate) prepared: &'a Prepared<'a>,
    pub(crate) run: &'a Run<'a>,
}

pub(crate) struct Worker<'a> {
    ascent: Ascent<'a>,
    polisher: Polisher<'a>,
    pseudocosts: Pseudocosts,
}

impl<'a> Relaxation for Brancher<'a> {
    type Node = Node;
    type Scratch = Option<Worker<'a>>;

    fn expand(&self, node: Node, scratch: &mut Self::Scratch, visit: &mut Visit) -> Option<Branching<Node>> {
        let (prepared, run) = (self.prepared, self.run);
        let worker = scratch.get_or_insert_with(|| Worker {
            ascent: Ascent::new(prepared, run),
            polisher: Polisher::new(prepared, run, 1),
            pseudocosts: Pseudocosts::new(prepared.sites()),
        });
        let before = worker.work();
        let branching = worker.expand(node, visit);
        visit.work += worker.work() - before;
        branching
    }

    fn memory(&self, node: &Node) -> usize {
        // A matrix is shared by a few nodes.
        8 * node.multipliers.len()
            + node.case.choices.len()
            + node.side.bytes()
            + 8 * node.centre.shares.len()
            + 32 * node.case.served.len()
            + node.matrix.bytes() / 4
    }
}

impl Worker<'_> {
    fn work(&self) -> u64 {
        self.ascent.dual.work + self.polisher.work()
    }

    fn expand(&mut self, mut node: Node, visit: &mut Visit) -> Option<Branching<Node>> {
        let (prepared, run) = (self.ascent.prepared, self.ascent.run);
        let pace = if node.depth == 0 { PARAMS.root_pace } else { PARAMS.node_pace };
        loop {
            node.case.propagate(&run.rules, visit).then_some(())?;
            self.ascent.enter(&mut node);
            if let Some(customer) = node.matrix.stranded() {
                return self.close_as_empty(vec![(customer, 1.0)], visit);
            }
            if self.ascent.dual.free.is_empty() && node.case.served.is_empty() && self.closes_by_flow(visit) {
                return None;
            }
            let bound = self.ascent.climb(&mut node, pace);
            if bound == f64::NEG_INFINITY {
                continue;
            }
            visit.bound(bound, || node.proof_multipliers(&run.rules));
            if let Some(origin) = node.origin.take() {
                self.pseudocosts.record(origin, self.ascent.estimate);
            }
            let cutoff = run.cutoff();
            if !run.prunes(bound) {
                self.try_the_bound_as_a_solution(&node);
            }
            if run.prunes(bound) {
                return None;
            }
            // The climb may have ended early because the old cutoff was out of its reach.
            if self.ascent.is_smooth() && run.cutoff() < cutoff && !run.is_over() {
                continue;
            }
            let free = self.ascent.dual.free.len();
            let (taken, dropped) = self.ascent.fix(&mut node, bound);
            visit.fix(taken.iter().copied(), dropped.iter().copied());
            let (fixed, slots) = (taken.len() + dropped.len(), self.ascent.dual.slots - taken.len());
            let leaves_no_choice =
                fixed == free || slots == 0 || (free - fixed <= slots && !prepared.may_select_fewer);
            if free == 0 {
                return self.branch_on_a_customer(node, visit);
            }
            if !leaves_no_choice && (PARAMS.refix_divisor * fixed < free || run.is_over()) {
                let (site, [taken, refused]) = self.pseudocosts.branch(&mut self.ascent, node);
                return Some(Branching { decision: Decision::Item(site), taken, refused });
            }
        }
    }

    /// Closes a case that holds no solution, by multipliers whose bound is 1 and grows in proportion with
    /// them.
    fn close_as_empty(&self, multipliers: Vec<(u32, f64)>, visit: &mut Visit) -> Option<Branching<Node>> {
        let bound = 2.0 * self.ascent.run.objective().unwrap_or(self.ascent.prepared.prohibitive);
        visit.bound(bound, || {
            multipliers.into_iter().map(|(customer, multiplier)| (customer, bound * multiplier)).collect()
        });
        None
    }

    /// With every site decided, a flow gives the best assignment, or a bound on it if it splits a customer.
    fn closes_by_flow(&mut self, visit: &mut Visit) -> bool {
        let Ascent { prepared, run, ref mut dual, .. } = self.ascent;
        match assign(prepared, &dual.taken, &crate::search::TimeLimit::default(), &mut dual.work) {
            Assigned::Done { rows, multipliers } => {
                let candidate = Candidate { selected: dual.taken.clone(), assignment: rows };
                let cost = prepared.total(&candidate);
                run.offer(Candidate {
                    selected: prepared.filled(&run.rules, &candidate.selected),
                    ..candidate
                });
                visit.bound(cost, || (0..).zip(multipliers).collect());
                run.prunes(cost)
            }
            Assigned::Impossible(multipliers) => self.close_as_empty(multipliers, visit).is_none(),
            Assigned::Interrupted => false,
        }
    }

    /// Always where it is the best of the case, and else for a share of the work.
    fn try_the_bound_as_a_solution(&mut self, node: &Node) {
        let (prepared, run) = (self.ascent.prepared, self.ascent.run);
        if self.ascent.is_tight {
            let sketch = self.ascent.sketch(node);
            let selected = prepared.filled(&run.rules, &sketch.selected);
            if !run.offer(Candidate { selected, ..sketch.clone() }) && prepared.service == Service::Flow {
                self.polisher.settle(&sketch).map(|candidate| run.offer(candidate));
            }
        } else if PARAMS.polish_divisor * self.polisher.work() < self.ascent.dual.work {
            self.polisher.polish(&self.ascent.sketch(node)).map(|candidate| run.offer(candidate));
        }
    }

    /// On the largest customer that the bound does not serve once, and its nearest site.
    fn branch_on_a_customer(&self, mut node: Node, visit: &mut Visit) -> Option<Branching<Node>> {
        let prepared = self.ascent.prepared;
        let option = |customer: u32| {
            node.matrix.rows[customer]
                .iter()
                .find(|term| node.case.choices[term.other as usize] == Choice::In)
        };
        let urgency = |customer: u32| {
            (
                self.ascent.unserved.get(customer as usize) != Some(&0.0),
                prepared.sizes[customer as usize].to_bits(),
            )
        };
        let open = prepared.customers().filter_map(|customer| Some((customer, option(customer)?.rank)));
        let choice = open
            .max_by_key(|&(customer, _)| urgency(customer))
            .filter(|_| prepared.service == Service::Packing);
        let Some((customer, rank)) = choice else {
            // The case has one assignment left, and it has been offered. Only rounding kept it open.
            visit.bound(self.ascent.run.cutoff(), || node.proof_multipliers(&self.ascent.run.rules));
            return None;
        };
        let link = prepared.nearest.get(customer, rank as usize).expect("the matrix has it");
        node.depth += 1;
        let mut refused = node.clone();
        node.case.served.push((customer, link, true));
        refused.case.served.push((customer, link, false));
        Some(Branching { decision: Decision::Serve(customer, link.site), taken: node, refused })
    }
}

impl Ascent<'_> {
    /// Decides the sites whose other choice would reach the cutoff. Returns those selected and those left
    /// out.
    pub(super) fn fix(&mut self, node: &mut Node, bound: f64) -> (Vec<u32>, Vec<u32>) {
        let (penalties, cutoff) = (self.dual.penalties(&node.matrix, &node.multipliers), self.run.cutoff());
        let (mut taken, mut dropped) = (Vec::new(), Vec::new());
        for &site in self.dual.free.iter().filter(|_| bound < cutoff) {
            let (with, without) = self.dual.penalty(&penalties, site);
            if bound + with >= cutoff {
                node.case.choices[site as usize] = Choice::Out;
                dropped.push(site);
            } else if bound + without >= cutoff && taken.len() < self.dual.slots {
                node.case.choices[site as usize] = Choice::In;
                taken.push(site);
            }
        }
        (taken, dropped)
    }
}

//! Branch and reduce, for a cover by few sets of equal cost that overlap as discs on a map do.
//!
//! Leaving out one such set changes nothing, since a neighbour stands in for it. So a branch halves the sets of
//! an element instead: either one that also holds a second element is selected, or none of those is. Dominance
//! then thins the sets at each node, and the augmented Lagrangian method gives the bound.
//!
//! See `ryan` in `docs/bibliography.md`.

use std::sync::Arc;

use crate::problems::covering::{Ascent, Residual, SetSystem};
use crate::proof::{Decision, Multipliers};
use crate::search::{Branching, Choice, Relaxation, Run, Visit, params, random};
use crate::set_cover::reduce::reduce;

params! {
    HalvingParams {
        /// A set's share goes from 0 to 1 over this part of its cost.
        width: f64 = 0.5,
        /// The passes at a node, which starts from its parent's multipliers and shares.
        passes: usize = 32,
        /// Where one set in this many has been fixed, reducing again does more than a branch.
        refix_divisor: usize = 4,
        /// An element is in doubt unless one of its sets has this share.
        sure_share: f64 = 0.9,
        /// An element's multiplier counts with this much on top, so that those with few sets still come first.
        least_multiplier: f64 = 0.05,
        /// An even split of the shares counts this many times as much as an even split of the sets.
        share_weight: f64 = 2.0,
        /// Reducing a node takes about this many passes' work.
        reduction_passes: u64 = 20,
    }
}

pub(crate) struct Halving<'a> {
    pub(crate) run: &'a Run<'a>,
}

#[derive(Clone)]
pub(crate) struct Half {
    parent: Arc<Residual>,
    /// The instance's sets that have a share there.
    shares: Arc<[(u32, f64)]>,
    /// Two of its elements, and whether some selected set holds both.
    pair: Option<([u32; 2], bool)>,
}

impl Half {
    pub(crate) fn root(residual: &Residual) -> Half {
        Half { parent: Arc::new(residual.clone()), shares: Arc::default(), pair: None }
    }

    fn residual(&self) -> Residual {
        let (parent, holders) = (&*self.parent, &self.parent.system.holders);
        let Some(([first, second], are_together)) = self.pair else { return parent.clone() };
        let common = || holders[first].iter().copied().filter(|set| holders[second].contains(set));
        if !are_together {
            let mut choices = vec![Choice::Free; parent.sets.len()];
            common().for_each(|set| choices[set as usize] = Choice::Out);
            return parent.restricted(&choices);
        }
        let row = |(element, sets): (u32, &[u32])| {
            if element == first { common().collect() } else { sets.to_vec() }
        };
        let system = SetSystem::from_holders((0..).zip(holders.iter()).map(row).collect(), parent.sets.len());
        Residual { system: Arc::new(system), ..parent.clone() }
    }
}

impl Relaxation for Halving<'_> {
    type Node = Half;
    type Scratch = Ascent;

    fn expand(&self, node: Half, ascent: &mut Ascent, visit: &mut Visit) -> Option<Branching<Half>> {
        let (run, mut residual, mut shares) = (self.run, node.residual(), node.shares);
        loop {
            visit.work += PARAMS.reduction_passes * residual.size();
            let Some(reduced) = reduce(residual, &run.time_limit, None) else { break };
            residual = reduced;
            if residual.elements.is_empty() {
                residual.offer(&[], run);
                break;
            }
            ascent.shares = vec![0.0; residual.sets.len()];
            for &(set, share) in shares.iter() {
                residual.sets.binary_search(&set).iter().for_each(|&at| ascent.shares[at] = share);
            }
            let (width, mut random) = (PARAMS.width * residual.costs[0], random(run.seed, residual.size()));
            let bound =
                residual.augment(ascent, width, PARAMS.passes, run.cutoff(), &mut random, &run.time_limit);
            visit.work += std::mem::take(&mut ascent.work);
            visit.bound(bound, Multipliers::default);
            if run.prunes(bound) {
                return None;
            }
            let held = residual.sets.iter().copied().zip(ascent.shares.iter().copied());
            shares = held.filter(|entry| entry.1 > 0.0).collect();
            let choices = ascent.fixings(&residual, run.cutoff());
            let fixed = choices.iter().filter(|&&choice| choice != Choice::Free).count();
            residual = residual.into_restricted(&choices);
            if (PARAMS.refix_divisor * fixed >= choices.len() && !run.is_over())
                || residual.elements.is_empty()
            {
                continue;
            }
            let share =
                |set: &u32| shares.binary_search_by_key(set, |entry| entry.0).map_or(0.0, |at| shares[at].1);
            let own: Vec<f64> = residual.sets.iter().map(share).collect();
            let first = doubtful_element(&residual, &own);
            if let Some(second) = splitting_element(&residual.system, &own, first) {
                let taken = Half { parent: Arc::new(residual), shares, pair: Some(([first, second], true)) };
                let refused = Half { pair: Some(([first, second], false)), ..taken.clone() };
                // There is no proof to write, so the decision is never read.
                return Some(Branching { decision: Decision::Item(0), taken, refused });
            }
            // Its sets are all alike, so any one will do.
            let Some(&set) = residual.system.holders[first].first() else { break };
            residual = residual.after_taking([set]);
        }
        visit.bound(run.cutoff(), Multipliers::default);
        None
    }

    fn memory(&self, node: &Half) -> usize {
        500 + 5 * node.parent.size() as usize
    }
}

/// One that has few sets and a high multiplier.
fn doubtful_element(residual: &Residual, shares: &[f64]) -> u32 {
    let holders = &residual.system.holders;
    let merit = |&element: &u32| {
        let sets = &holders[element];
        let is_in_doubt = sets.iter().all(|&set| shares[set as usize] < PARAMS.sure_share);
        let multiplier = residual.multipliers[element as usize] / residual.costs[0] + PARAMS.least_multiplier;
        (is_in_doubt, (multiplier / sets.len() as f64).to_bits())
    };
    (0..holders.len() as u32).max_by_key(merit).expect("an element is left")
}

/// One that is in about half of the `first` one's sets, by their shares and by their number.
fn splitting_element(system: &SetSystem, shares: &[f64], first: u32) -> Option<u32> {
    let SetSystem { members, holders } = system;
    let mut together = vec![(0, 0.0); holders.len()];
    for &set in &holders[first] {
        for &element in &members[set] {
            let (count, share) = &mut together[element as usize];
            (*count, *share) = (*count + 1, *share + shares[set as usize]);
        }
    }
    let (all, whole) = together[first as usize];
    let evenness = |&(_, (count, share)): &(u32, (usize, f64))| {
        (PARAMS.share_weight * share.min(whole - share).max(0.0) + count.min(all - count) as f64 / all as f64)
            .to_bits()
    };
    let splitting = (0..).zip(together).filter(|(_, (count, _))| (1..all).contains(count));
    Some(splitting.max_by_key(evenness)?.0)
}

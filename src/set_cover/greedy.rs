//! Chvátal's greedy: take the set with the least cost for each new element. It is within H(d) of the
//! optimum, where d is the size of the largest set.

use crate::covering::SetSystem;
use crate::solve::LazyQueue;

/// Adds sets from `candidates` to `chosen` until every element is covered.
pub(super) fn complete(
    system: &SetSystem,
    costs: &[f64],
    candidates: impl Iterator<Item = u32>,
    mut chosen: Vec<u32>,
) -> Vec<u32> {
    let mut covered = system.covered_by(&chosen);
    let mut missing = covered.iter().filter(|&&covered| !covered).count();
    let mut queue = LazyQueue::new(candidates);
    while missing > 0 {
        let cost_per_element = |set: u32| {
            let new = system.members[set].iter().filter(|&&element| !covered[element as usize]).count();
            (new > 0).then(|| costs[set as usize] / new as f64)
        };
        let Some(set) = queue.pop(cost_per_element) else { break };
        for &element in &system.members[set] {
            missing -= usize::from(!std::mem::replace(&mut covered[element as usize], true));
        }
        chosen.push(set);
    }
    chosen
}

//! The nodes of the search tree for set cover and max coverage.

use std::sync::Arc;

use super::{Ascent, Pace, Part};
use crate::proof::Decision;
use crate::solve::{Branching, Choice, Relaxation, Run, StepSize, Visit};

/// A node starts from its parent's prices, so it needs few steps.
const NODE_STEPS: usize = 20;

pub(crate) struct Brancher<'a> {
    pub(crate) run: &'a Run<'a>,
}

/// A parent's part, and the choices that turn it into the child's.
pub(crate) struct Node {
    parent: Arc<Part>,
    choices: Vec<Choice>,
}

impl Node {
    pub(crate) fn root(part: &Part) -> Node {
        Node { parent: Arc::new(part.clone()), choices: vec![Choice::Free; part.sets.len()] }
    }
}

impl Relaxation for Brancher<'_> {
    type Node = Node;
    type Scratch = Ascent;

    fn expand(&self, node: Node, ascent: &mut Ascent, visit: &mut Visit) -> Option<Branching<Node>> {
        let (run, sign) = (self.run, node.parent.sign());
        let mut part = node.parent.restricted(&node.choices);
        loop {
            visit.work += 4 * part.size();
            let target = sign * run.objective().expect("greedy comes first");
            if part.rewards.is_none() {
                let forced = force(&part, target, visit)?;
                if !forced.is_empty() {
                    part = part.after_taking(forced);
                    continue;
                }
            }
            // Aiming between the incumbent and the cutoff closes nodes sooner than aiming at either.
            let pace =
                Pace::new(NODE_STEPS, StepSize::new(1.0, 5), target - run.unit() / 2.0, sign * run.cutoff());
            let mut pace = Pace { freshness: 0.3, ..pace };
            let floor = ascent.ascend(&mut part, &mut pace, &run.budget);
            visit.work += std::mem::take(&mut ascent.work);
            if let Some(found) = ascent.found.take() {
                part.offer(&found, run);
            }
            visit.price(sign * floor, || part.stated_prices());
            // With no elements left the floor is the value of a solution that has just been offered.
            if run.prunes(sign * floor) || part.elements.is_empty() {
                return None;
            }
            let mut choices = fix(&part, ascent, run, visit);
            let decided = choices.iter().filter(|&&choice| choice != Choice::Free).count();
            if choices.contains(&Choice::In) || 2 * decided >= choices.len() {
                part = part.restricted(&choices);
                continue;
            }
            let set = pick(&part, ascent, &choices);
            let decision = Decision::Item(part.sets[set]);
            let parent = Arc::new(part);
            choices[set] = Choice::In;
            let taken = Node { parent: parent.clone(), choices: choices.clone() };
            choices[set] = Choice::Out;
            return Some(Branching { decision, taken, refused: Node { parent, choices } });
        }
    }

    fn memory(&self, node: &Node) -> usize {
        500 + 10 * node.parent.size() as usize + 4 * node.parent.taken.len()
    }
}

/// The sets that are the last to hold some element, or `None` if an element has none left. A price above
/// the incumbent's cost on those elements shows either.
fn force(part: &Part, incumbent: f64, visit: &mut Visit) -> Option<Vec<u32>> {
    let holders = &part.system.holders;
    let price = |element: u32| (part.elements[element as usize], 2.0 * incumbent);
    let scarce: Vec<u32> =
        (0..holders.len() as u32).filter(|&element| holders.span(element).len() < 2).collect();
    if let Some(&hole) = scarce.iter().find(|&&element| holders[element].is_empty()) {
        visit.price(2.0 * incumbent, || [price(hole)].into_iter().collect());
        return None;
    }
    let mut forced: Vec<u32> = scarce.iter().map(|&element| holders[element][0]).collect();
    forced.sort_unstable();
    forced.dedup();
    if !forced.is_empty() {
        visit.price(part.base, || scarce.iter().copied().map(price).collect());
        visit.fix(forced.iter().map(|&set| part.sets[set as usize]), [].into_iter());
    }
    Some(forced)
}

/// The choices that the evaluated relaxation justifies.
fn fix(part: &Part, ascent: &Ascent, run: &Run, visit: &mut Visit) -> Vec<Choice> {
    let choices = ascent.fixings(part, part.sign() * run.cutoff());
    let having = |wanted: Choice| {
        part.sets.iter().zip(&choices).filter(move |(_, choice)| **choice == wanted).map(|(&set, _)| set)
    };
    visit.fix(having(Choice::In), having(Choice::Out));
    choices
}

/// The free set to branch on: one that the LP leaves undecided, and that has much at stake.
fn pick(part: &Part, ascent: &Ascent, choices: &[Choice]) -> usize {
    let merit = |set: usize| {
        let (share, stake) = (ascent.shares[set], part.costs[set] - ascent.values[set]);
        (share + 1e-3) * (1.001 - share).min(0.5) * stake * stake
    };
    let free = (0..choices.len()).filter(|&set| choices[set] == Choice::Free);
    free.map(|set| (merit(set), set)).max_by(|a, b| a.0.total_cmp(&b.0)).expect("half of the sets are free").1
}

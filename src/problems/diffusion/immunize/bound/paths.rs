//! A linear function of the removals that is nowhere above what one sampled spread reaches.
//!
//! Give each reached node one live path from the sources. The node stays reached unless one on its path is
//! removed, so it counts for at least 1 less the removals on that path, and also for at least 0. Any paths, and
//! any choice between those two, give a true function. The best at a fractional removal are the shortest paths,
//! with each node's share as its length, where they are shorter than 1.

use crate::diffusion::cascade::Cascade;
use crate::diffusion::immunize::sample::pieces::Outbreak;
use crate::search::{Random, params};

params! {
    PathParams {
        /// The arcs are in the order of the spread, so few paths get shorter after so many sweeps over them.
        most_sweeps: usize = 3,
    }
}

/// Removing some nodes leaves at least `reach`, less their savings.
#[derive(Default)]
pub(super) struct Minorant {
    pub(super) reach: f64,
    /// A node may have several.
    pub(super) savings: Vec<(u32, f64)>,
}

/// Scratch space. A node's *rank* is its place in the order in which the sample reached the nodes.
pub(super) struct Paths {
    cascade: Cascade,
    /// A blocked node keeps rank 0, so arcs into it are dropped with those into the sources.
    ranks: Vec<u32>,
    arcs: Vec<(u32, u32)>,
    tree: Vec<Branch>,
}

#[derive(Clone, Copy, Default)]
struct Branch {
    length: f32,
    parent: u32,
    /// Those whose weight is yet to be added.
    children: u32,
    /// Of the counted nodes whose paths lead through this one.
    weight: f64,
}

impl Paths {
    pub(super) fn new(outbreak: Outbreak, blocked: &[u32]) -> Paths {
        let (cascade, ranks) =
            (outbreak.simulator.cascade(blocked), vec![0; outbreak.simulator.network.len()]);
        Paths { cascade, ranks, arcs: Vec::new(), tree: Vec::new() }
    }

    /// Draws a spread and adds its function to `sum`, times the `scale` of all that it reaches. The sources
    /// count for nothing here. Returns the work done.
    pub(super) fn draw(
        &mut self,
        outbreak: Outbreak,
        shares: &[f32],
        scale: impl Fn(f64) -> f64,
        random: &mut Random,
        sum: &mut Minorant,
    ) -> usize {
        let Paths { cascade, ranks, arcs, tree } = self;
        let (network, sources) = (outbreak.simulator.network, outbreak.sources.len());
        arcs.clear();
        let work =
            outbreak.simulator.run(cascade, outbreak.sources, random, |tail, head| arcs.push((tail, head)));
        let nodes = cascade.active.nodes();
        nodes.iter().zip(0..).for_each(|(&node, rank)| ranks[node as usize] = rank);
        arcs.retain_mut(|arc| {
            *arc = (ranks[arc.0 as usize], ranks[arc.1 as usize]);
            arc.1 as usize >= sources && arc.0 != arc.1
        });
        tree.clear();
        tree.resize(sources, Branch::default());
        tree.resize(nodes.len(), Branch { length: f32::INFINITY, ..Branch::default() });
        shorten(tree, arcs, |rank| shares[nodes[rank as usize] as usize]);

        let scale = scale(network.weigh(&nodes[sources..]));
        for rank in sources..nodes.len() {
            let Branch { length, parent, .. } = tree[rank];
            tree[rank].weight = if length < 1.0 { scale * network.weight(nodes[rank]) } else { 0.0 };
            tree[parent as usize].children += 1;
            sum.reach += tree[rank].weight;
        }
        for last in (sources..nodes.len()).rev() {
            // A node that had to wait for a child of a lower rank follows that child.
            let mut rank = last;
            while rank >= last && tree[rank].children == 0 {
                let Branch { parent, weight, .. } = tree[rank];
                sum.savings.push((nodes[rank], weight));
                rank = parent as usize;
                tree[rank].weight += weight;
                tree[rank].children -= 1;
            }
        }
        work
    }
}

/// Bellman and Ford's sweeps. The first gives every node a parent, and no sweep closes a cycle of them.
fn shorten(tree: &mut [Branch], arcs: &[(u32, u32)], share: impl Fn(u32) -> f32) {
    for _ in 0..PARAMS.most_sweeps {
        let mut is_settled = true;
        for &(tail, head) in arcs {
            let length = tree[tail as usize].length + share(head);
            let branch = &mut tree[head as usize];
            if length < branch.length {
                (branch.length, branch.parent) = (length, tail);
                is_settled &= head > tail;
            }
        }
        if is_settled {
            return;
        }
    }
}

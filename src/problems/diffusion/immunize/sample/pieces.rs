//! Sampled spreads, cut into pieces that removals affect independently.
//!
//! Take the live arcs that the sources reach. A node next to a source is an *entrance*: no other arc into it
//! matters. Without the sources and those arcs, a sample falls apart, and many of its pieces recur. So
//! removing a node means looking at a few small graphs, not at every sample in full.

use crate::diffusion::Network;
use crate::diffusion::cascade::{Cascade, Simulator};
use crate::diffusion::sampler::{Purpose, Sampler};
use crate::diffusion::tally::Tally;
use crate::graph::Rows;
use crate::search::{Random, TimeLimit};

/// The usual sample is as large as `SAMPLE_WORK` allows, between these two sizes.
const FEWEST_SAMPLES: usize = 500;
const MOST_SAMPLES: usize = 200_000;
const SAMPLE_WORK: usize = 3_000_000;
/// A stored word, with room for its array to double, the index of holders and the search's lists.
const BYTES_PER_WORD: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Outbreak<'a> {
    pub(crate) simulator: &'a Simulator<'a>,
    pub(crate) sources: &'a [u32],
}

/// A small graph on the places `0..nodes.len()`, of which the first few are entrances.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) entrances: u32,
    /// The network's node at each place.
    pub(crate) nodes: &'a [u32],
    starts: &'a [u32],
    heads: &'a [u32],
}

impl<'a> Piece<'a> {
    /// The words are the size, the number of entrances, the nodes, the starts of their arcs, and the heads.
    #[inline]
    fn decode(words: &'a [u32]) -> Self {
        let (nodes, arcs) = words[2..].split_at(words[0] as usize);
        let (starts, heads) = arcs.split_at(nodes.len() + 1);
        Piece { entrances: words[1], nodes, starts, heads }
    }

    #[inline]
    pub(crate) fn heads(&self, place: u32) -> &'a [u32] {
        &self.heads[self.starts[place as usize] as usize..self.starts[place as usize + 1] as usize]
    }

    pub(crate) fn arcs(self) -> impl Iterator<Item = (u32, u32)> + Clone {
        (0..self.nodes.len() as u32)
            .flat_map(move |tail| self.heads(tail).iter().map(move |&head| (tail, head)))
    }

    /// Nodes and arcs.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len() + self.heads.len()
    }
}

/// The distinct pieces of all samples so far.
pub(crate) struct Pieces<'a> {
    outbreak: Outbreak<'a>,
    sampler: Sampler<Cutter>,
    tally: Tally,
}

impl<'a> Pieces<'a> {
    pub(crate) fn new(outbreak: Outbreak<'a>, seed: u64) -> Self {
        Pieces { outbreak, sampler: Sampler::new(seed, Purpose::Selection), tally: Tally::default() }
    }

    /// Grows to the usual size, divided by `divisor`.
    pub(crate) fn grow_to_usual(&mut self, divisor: usize, time_limit: &TimeLimit) {
        for (samples, work) in [(FEWEST_SAMPLES, usize::MAX), (MOST_SAMPLES, SAMPLE_WORK)] {
            if self.samples() == 0
                || (self.sampler.work < work / divisor && !self.is_full() && !time_limit.is_reached())
            {
                self.grow(samples / divisor, work / divisor, time_limit);
            }
        }
    }

    pub(crate) fn network(&self) -> &'a Network {
        self.outbreak.simulator.network
    }

    pub(crate) fn samples(&self) -> usize {
        self.sampler.drawn
    }

    /// Two for each node, and one for each arc.
    pub(crate) fn words(&self) -> usize {
        self.tally.lists.entries().len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.words() * BYTES_PER_WORD >= self.network().memory || self.samples() >= u32::MAX as usize
    }

    pub(crate) fn len(&self) -> usize {
        self.tally.counts.len()
    }

    /// A piece, and how often it came up.
    #[inline]
    pub(crate) fn get(&self, piece: u32) -> (Piece<'_>, f64) {
        (Piece::decode(&self.tally.lists[piece]), f64::from(self.tally.counts[piece as usize]))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Piece<'_>, f64)> + Clone {
        (0..self.len() as u32).map(|piece| self.get(piece))
    }

    /// Draws until there are `samples`, or `work` has been done in all, or memory or time runs out. It draws
    /// at least one wave.
    pub(crate) fn grow(&mut self, samples: usize, work: usize, time_limit: &TimeLimit) {
        let (outbreak, samples) = (self.outbreak, samples.min(u32::MAX as usize));
        while self.samples() < samples {
            let chunks: Vec<Rows> = self.sampler.wave(
                samples,
                || Cutter::new(outbreak.simulator),
                |cutter, random, chunk| cutter.draw(outbreak, random, chunk),
            );
            chunks.iter().flat_map(Rows::iter).for_each(|words| self.tally.add(words));
            if self.sampler.work >= work || self.is_full() || time_limit.is_reached() {
                return;
            }
        }
    }
}

/// Scratch space. A node's *rank* is its place in the order in which the sample reached the nodes.
struct Cutter {
    cascade: Cascade,
    ranks: Vec<u32>,
    arcs: Vec<(u32, u32)>,
    members: Vec<Member>,
    words: Vec<u32>,
    heads: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Member {
    /// A member of the same piece with a rank no higher, for union-find.
    leader: u32,
    /// The next member of the piece, or 0.
    next: u32,
    /// For the first member of a piece, its last so far.
    last: u32,
    place: u32,
    /// Where its arcs begin and end.
    arcs: (u32, u32),
}

impl Cutter {
    fn new(simulator: &Simulator) -> Cutter {
        let (arcs, members, words, heads) = Default::default();
        Cutter {
            cascade: simulator.cascade(&[]),
            ranks: vec![0; simulator.network.len()],
            arcs,
            members,
            words,
            heads,
        }
    }

    fn draw(&mut self, outbreak: Outbreak, random: &mut Random, pieces: &mut Rows) -> usize {
        self.arcs.clear();
        let keep = |tail, head| self.arcs.push((tail, head));
        let work = outbreak.simulator.run(&mut self.cascade, outbreak.sources, random, keep);
        let sources = outbreak.sources.len() as u32;
        let last_entrance = self.rank_arcs(sources);
        self.join();
        for first in sources..=last_entrance {
            if self.members[first as usize].leader == first {
                self.encode(first, last_entrance);
                pieces.push(self.words.iter().copied());
            }
        }
        work
    }

    /// Keeps the arcs that matter, between ranks. Entrances follow the sources; returns the rank of the last.
    fn rank_arcs(&mut self, sources: u32) -> u32 {
        let Cutter { cascade, ranks, arcs, .. } = self;
        cascade.active.nodes().iter().zip(0..).for_each(|(&node, rank)| ranks[node as usize] = rank);
        let mut last_entrance = sources - 1;
        arcs.retain_mut(|arc| {
            *arc = (ranks[arc.0 as usize], ranks[arc.1 as usize]);
            if arc.0 < sources {
                last_entrance = last_entrance.max(arc.1);
            }
            arc.1 > last_entrance && arc.0 != arc.1
        });
        last_entrance
    }

    /// Links the members of each piece in order of rank, and gives them their places.
    fn join(&mut self) {
        let members = &mut self.members;
        members.clear();
        let ranks = 0..self.cascade.active.nodes().len() as u32;
        members.extend(ranks.clone().map(|rank| Member { leader: rank, last: rank, ..Member::default() }));
        for (&(tail, head), at) in self.arcs.iter().zip(0..) {
            let (begin, end) = members[tail as usize].arcs;
            members[tail as usize].arcs = (if begin == end { at } else { begin }, at + 1);
            let (one, other) = (first_of(members, tail), first_of(members, head));
            members[one.max(other) as usize].leader = one.min(other);
        }
        for rank in ranks {
            let first = first_of(members, rank);
            if first != rank {
                let last = std::mem::replace(&mut members[first as usize].last, rank) as usize;
                members[last].next = rank;
                members[rank as usize].place = members[last].place + 1;
            }
        }
    }

    fn encode(&mut self, first: u32, last_entrance: u32) {
        let Cutter { cascade, arcs, members, words, heads, .. } = self;
        let next = |&rank: &u32| Some(members[rank as usize].next).filter(|&next| next > 0);
        let size = members[members[first as usize].last as usize].place as usize + 1;
        heads.clear();
        words.clear();
        words.resize(2 * size + 3, 0);
        words[0] = size as u32;
        for (place, rank) in std::iter::successors(Some(first), next).enumerate() {
            let (begin, end) = members[rank as usize].arcs;
            heads.extend(arcs[begin as usize..end as usize].iter().map(|arc| members[arc.1 as usize].place));
            words[1] += u32::from(rank <= last_entrance);
            words[2 + place] = cascade.active.nodes()[rank as usize];
            words[3 + size + place] = heads.len() as u32;
        }
        words.extend_from_slice(heads);
    }
}

fn first_of(members: &mut [Member], mut rank: u32) -> u32 {
    while members[rank as usize].leader != rank {
        let above = members[members[rank as usize].leader as usize].leader;
        members[rank as usize].leader = above;
        rank = above;
    }
    rank
}

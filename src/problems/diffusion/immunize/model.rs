//! A small sample, solved exactly: the scenario MILP that `models/diffusion.md` writes out, or brute force.

use good_lp::{Variable, variable};

use super::sample::dominators::Dominators;
use super::sample::pieces::{Outbreak, Pieces};
use super::{Instance, Method};
use crate::diffusion::cascade::Simulator;
use crate::engines::{Model, check_size};
use crate::search::{
    Candidate, Formulation, Problem, Rules, Run, Sense, TimeLimit, common_unit, conclude, for_each_selection,
    params, solve_milp,
};
use crate::{Options, Result};

params! {
    ScenarioParams {
        /// The sample starts small, since one spread can be large already.
        first_samples: usize = 16,
        /// It doubles up to this many spreads, beyond which the error is small.
        most_samples: usize = 1 << 16,
        /// It stops sooner once its distinct pieces have this many nodes and arcs, so that the search can
        /// end.
        enough_size: usize = 10_000,
    }
}

/// The weight that the sample's spreads reach beyond the sources.
struct Scenarios<'a>(Pieces<'a>);

impl<'a> Scenarios<'a> {
    fn draw(outbreak: Outbreak<'a>, seed: u64, time_limit: &TimeLimit) -> Self {
        let mut scenarios = Scenarios(Pieces::new(outbreak, seed));
        loop {
            let pieces = &mut scenarios.0;
            pieces.grow((2 * pieces.samples()).max(PARAMS.first_samples), usize::MAX, time_limit);
            if pieces.samples() >= PARAMS.most_samples
                || pieces.is_full()
                || time_limit.is_reached()
                || scenarios.size() >= PARAMS.enough_size
            {
                return scenarios;
            }
        }
    }

    fn size(&self) -> usize {
        self.0.iter().map(|(piece, _)| piece.size()).sum()
    }

    fn removed(&self, selected: &[u32]) -> Vec<bool> {
        let mut removed = vec![false; self.items()];
        selected.iter().for_each(|&node| removed[node as usize] = true);
        removed
    }

    fn formulate(&self, rules: &Rules) -> Result<Formulation<'_>> {
        check_size(3 * self.size() + self.items())?;
        let (network, mut model) = (self.0.network(), Model::minimising());
        let removals: Vec<Variable> = (0..)
            .zip(&rules.choices)
            .map(|(node, choice)| model.add_item(node, choice.fixed(), 0.0))
            .collect();
        let selects: Vec<_> = removals.iter().copied().map(Some).collect();
        rules.constrain_with_size(&mut model, &selects);
        let mut actives = Vec::new();
        for ((piece, count), number) in self.0.iter().zip(1..) {
            let name = |place: u32| format!("{number}_{}", piece.nodes[place as usize] + 1);
            let add = |(place, &node): (u32, &u32)| {
                model.add(
                    variable().clamp(0, 1).name(format!("a{}", name(place))),
                    count * network.weight(node),
                )
            };
            let active: Vec<Variable> = (0..).zip(piece.nodes).map(add).collect();
            let settled =
                |place: u32| active[place as usize] + removals[piece.nodes[place as usize] as usize];
            for place in 0..piece.entrances {
                model.constrain(format!("enter{}", name(place)), settled(place).geq(1));
            }
            let mut arcs: Vec<(u32, u32)> = piece.arcs().collect();
            arcs.sort_unstable();
            arcs.dedup();
            for (tail, head) in arcs {
                let name = format!("pass{}_{}", name(tail), piece.nodes[head as usize] + 1);
                model.constrain(name, (settled(head) - active[tail as usize]).geq(0));
            }
            actives.push(active);
        }
        Ok(Formulation::over_items(model, selects, move |selected| {
            let (removed, mut dominators, mut set) =
                (self.removed(selected), Dominators::default(), Vec::new());
            for ((piece, _), active) in self.0.iter().zip(&actives) {
                dominators.examine(piece, &removed, network);
                set.extend(
                    (0..active.len())
                        .filter(|&place| dominators.reaches(place))
                        .map(|place| (active[place], 1.0)),
                );
            }
            set
        }))
    }
}

impl Problem for Scenarios<'_> {
    fn sense(&self) -> Sense {
        Sense::Minimise
    }

    fn items(&self) -> usize {
        self.0.network().len()
    }

    fn unit(&self) -> f64 {
        self.0.network().weights.as_ref().map_or(1.0, |weights| common_unit(weights.iter().copied()))
    }

    fn score(&self, candidate: &Candidate) -> Option<f64> {
        let (removed, mut dominators) = (self.removed(&candidate.selected), Dominators::default());
        Some(
            self.0
                .iter()
                .map(|(piece, count)| count * dominators.examine(piece, &removed, self.0.network()))
                .sum(),
        )
    }
}

/// The sample's own bound says nothing of the true spread, so only the selection is kept.
pub(super) fn solve_sample(
    outbreak: Outbreak,
    run: &Run,
    time_limit: &TimeLimit,
    method: Method,
) -> Result<Option<Vec<u32>>> {
    let scenarios = Scenarios::draw(outbreak, run.seed, time_limit);
    let mut inner = run.nested(&scenarios, run.rules.clone(), 0.0);
    inner.time_limit = time_limit.clone();
    if let Some(start) = &run.start {
        inner.offer(run.rules.padded(start));
    }
    if method == Method::Milp {
        solve_milp(&inner, &scenarios.formulate(&run.rules)?);
    } else {
        let work = (20 * scenarios.size() + scenarios.items()) as f64;
        for_each_selection(&inner, run.rules.sizes(), work, |selected| _ = inner.offer(selected.to_vec()))?;
    }
    conclude(&inner, |_| None);
    inner.outcome().warnings.into_iter().for_each(|warning| run.warn(warning));
    run.set_figure("samples", scenarios.0.samples() as f64);
    Ok(inner.best().map(|best| best.selected.clone()))
}

/// The model that [`Method::Milp`] solves.
pub(crate) fn sample_model(instance: &Instance, k: usize, options: &Options) -> Result<Model> {
    let rules = Rules::checked(instance.network.len(), Some(k), &instance.protect_sources(options)?)?;
    let outbreak = Outbreak { simulator: &Simulator::new(&instance.network), sources: &instance.sources };
    Ok(Scenarios::draw(outbreak, options.seed, &TimeLimit::default()).formulate(&rules)?.model)
}

//! The three MILPs, which `models/line.md` writes out.

use good_lp::{Expression, Variable, variable};

use super::instance::gaps::for_each_end;
use super::{Instance, Method, Objective};
use crate::Result;
use crate::engines::{Model, check_size};
use crate::search::{
    Candidate, Choice, Formulation, Problem, Rules, Run, Sense, check_objective, solve_milp,
};

/// The linearised model for [`Method::MilpLinearised`], and otherwise the exact one.
pub(crate) fn formulate<'a>(
    instance: &'a Instance,
    rules: &Rules,
    method: Method,
) -> Result<Formulation<'a>> {
    check_objective(method, instance)?;
    check_size(instance.len().saturating_pow(2).saturating_mul(3))?;
    match (instance.objective, method) {
        (Objective::Facility, _) => Ok(assignment(instance, rules)),
        (Objective::Influence, Method::MilpLinearised) => Ok(linearised(instance, rules)),
        (Objective::Influence, _) => Ok(path_of_picks(instance, rules)),
    }
}

/// A model with a variable for each position and the constraint that k are picked.
struct Picks<'a> {
    instance: &'a Instance,
    model: Model,
    choices: Vec<Choice>,
    picks: Vec<Variable>,
    /// The same by node.
    selects: Vec<Option<Variable>>,
}

impl<'a> Picks<'a> {
    fn new(instance: &'a Instance, rules: &Rules, mut model: Model) -> Self {
        let choices = instance.choices(rules);
        let picks: Vec<Variable> = instance
            .nodes
            .iter()
            .zip(&choices)
            .map(|(&node, &choice)| model.add_item(node, choice.fixed(), 0.0))
            .collect();
        let mut selects = vec![None; picks.len()];
        instance.nodes.iter().zip(&picks).for_each(|(&node, &pick)| selects[node as usize] = Some(pick));
        rules.constrain_with_size(&mut model, &selects);
        Picks { instance, model, choices, picks, selects }
    }

    /// The number by which names refer to a position.
    fn number(&self, position: usize) -> u32 {
        self.instance.nodes[position] + 1
    }

    /// A variable for each allowed pick in `sources` that says whether it serves the node at `at`.
    fn serve(&mut self, letter: char, at: usize, sources: Vec<(usize, f64)>) -> Vec<(usize, Variable)> {
        let mut serving = Vec::new();
        for (source, value) in sources {
            if self.choices[source] != Choice::Out {
                let name = format!("{letter}{}_{}", self.number(at), self.number(source));
                let serves =
                    self.model.add(variable().clamp(0, 1).name(&name), self.instance.weights[at] * value);
                self.model.constrain(format!("open_{name}"), (serves - self.picks[source]).leq(0));
                serving.push((source, serves));
            }
        }
        serving
    }

    /// `others` gives the other variables that are 1, from whether each position is picked.
    fn finish(self, others: impl Fn(&[bool]) -> Vec<Variable> + 'a) -> Formulation<'a> {
        let Picks { instance, model, selects, .. } = self;
        Formulation::over_items(model, selects, move |selected| {
            others(&instance.picked(selected)).into_iter().map(|variable| (variable, 1.0)).collect()
        })
    }
}

/// The positions from `at` toward the start and toward the end, each with the links on the way combined.
fn outward(instance: &Instance, at: usize, own: f64, combine: fn(f64, f64) -> f64) -> [Vec<(usize, f64)>; 2] {
    let step = |value: &mut f64, (position, link): (usize, usize)| {
        *value = combine(*value, instance.links[link]);
        Some((position, *value))
    };
    let before = (0..at).rev().map(|position| (position, position)).scan(own, step);
    let after = (at + 1..instance.len()).map(|position| (position, position - 1)).scan(own, step);
    [[(at, own)].into_iter().chain(before).collect(), [(at, own)].into_iter().chain(after).collect()]
}

/// Each list holds a node's variables from the nearest pick to the farthest.
fn nearest(lists: Vec<Vec<(usize, Variable)>>) -> impl Fn(&[bool]) -> Vec<Variable> {
    move |picked| lists.iter().filter_map(|list| Some(list.iter().find(|entry| picked[entry.0])?.1)).collect()
}

/// The k-median model (Logins, equations 1 and 2).
fn assignment<'a>(instance: &'a Instance, rules: &Rules) -> Formulation<'a> {
    let (mut picks, mut lists) = (Picks::new(instance, rules, Model::minimising()), Vec::new());
    for at in 0..instance.len() {
        let [mut sources, after] = outward(instance, at, 0.0, |distance, link| distance + link);
        sources.extend(&after[1..]);
        sources.sort_by(|one, other| one.1.total_cmp(&other.1));
        let serving = picks.serve('y', at, sources);
        let served: Expression = serving.iter().map(|entry| entry.1).sum();
        picks.model.constrain(format!("serve{}", picks.number(at)), served.eq(1));
        lists.push(serving);
    }
    picks.finish(nearest(lists))
}

/// Logins's equations 4 to 7: a node counts one pick on each side, and their chances add up.
fn linearised<'a>(instance: &'a Instance, rules: &Rules) -> Formulation<'a> {
    let (mut picks, mut lists) = (Picks::new(instance, rules, Model::maximising()), Vec::new());
    for at in 0..instance.len() {
        let sides = outward(instance, at, 1.0, |chance, link| chance * link);
        for ((letter, side), sources) in [('y', "left"), ('z', "right")].into_iter().zip(sides) {
            let serving = picks.serve(letter, at, sources);
            if !serving.is_empty() {
                let served: Expression = serving.iter().map(|entry| entry.1).sum();
                picks.model.constrain(format!("{side}{}", picks.number(at)), served.leq(1));
                lists.push(serving);
            }
        }
    }
    picks.finish(nearest(lists))
}

/// One unit of flow from the start to the end, through the picks in order. Stop 0 is the start, stop `p + 1`
/// is position `p`, and the last stop is the end.
fn path_of_picks<'a>(instance: &'a Instance, rules: &Rules) -> Formulation<'a> {
    let (mut picks, count) = (Picks::new(instance, rules, Model::maximising()), instance.len());
    let numbers = instance.nodes.iter().map(|node| (node + 1).to_string());
    let names: Vec<String> = ["s".into()].into_iter().chain(numbers).chain(["t".into()]).collect();
    let choices = [&[Choice::In], &picks.choices[..], &[Choice::In]].concat();
    let optional = rules.size > rules.required.len();
    let stops: Vec<usize> = (0..count + 2)
        .filter(|&stop| choices[stop] == Choice::In || (choices[stop] == Choice::Free && optional))
        .collect();
    // The arcs into each stop, from the nearest stop to the farthest, and the flow out of each.
    let (mut arriving, mut leaving) = (vec![Vec::new(); count + 2], vec![Expression::from(0); count + 2]);
    for_each_end(instance, |position, values| {
        let to = position + 1;
        let earlier = stops.binary_search(&to).map_or(&[][..], |rank| &stops[..rank]);
        for &from in earlier.iter().rev() {
            let name = format!("z{}_{}", names[from], names[to]);
            let arc = picks.model.add(variable().clamp(0, 1).name(name), values[from]);
            arriving[to].push((from, arc));
            leaving[from] += arc;
            if choices[from] == Choice::In {
                break;
            }
        }
        true
    });
    picks.model.constrain("start".into(), leaving[0].clone().eq(1));
    for &stop in &stops[1..stops.len() - 1] {
        let (pick, inflow) =
            (picks.picks[stop - 1], arriving[stop].iter().map(|arc| arc.1).sum::<Expression>());
        picks.model.constrain(format!("enter{}", names[stop]), (inflow - pick).eq(0));
        picks.model.constrain(format!("leave{}", names[stop]), (leaving[stop].clone() - pick).eq(0));
    }
    picks.finish(move |picked| {
        let visited = [&[true], picked, &[true]].concat();
        let entered = arriving.iter().zip(&visited).filter(|(_, visited)| **visited);
        entered.filter_map(|(arcs, _)| Some(arcs.iter().find(|arc| visited[arc.0])?.1)).collect()
    })
}

/// Influence as the linearised model scores it.
struct Linearised<'a>(&'a Instance);

impl Problem for Linearised<'_> {
    fn sense(&self) -> Sense {
        Sense::Maximise
    }

    fn items(&self) -> usize {
        self.0.len()
    }

    fn unit(&self) -> f64 {
        0.0
    }

    fn score(&self, candidate: &Candidate) -> Option<f64> {
        Some(self.0.weigh(self.0.chances(&candidate.selected).map(|(before, after)| before + after)))
    }
}

/// Reports the model's own best selection at its true value. The model never undercounts, so its bound holds.
pub(super) fn solve_linearised(instance: &Instance, run: &Run) -> Result<()> {
    let problem = Linearised(instance);
    let inner = run.nested(&problem, run.rules.clone(), 0.0);
    solve_milp(&inner, &formulate(instance, &run.rules, Method::MilpLinearised)?);
    if let Some(best) = inner.best() {
        run.offer(best.selected.clone());
        run.set_figure("linearised_objective", best.objective);
    }
    if let Some(bound) = inner.bound() {
        run.claim_bound(bound);
    }
    inner.outcome().warnings.into_iter().for_each(|warning| run.warn(warning));
    Ok(())
}

//! The MILP of `models/max-coverage.md`, its LP, and its reduced form.

use good_lp::{Expression, Variable, variable};

use super::Instance;
use super::bound::cliques::Clique;
use crate::Result;
use crate::engines::{Model, Values, check_size};
use crate::problems::covering::Residual;
use crate::search::{Choice, Formulation, Rules, Solution};

/// A residual problem's model, with a variable for each of its sets and elements that can count.
struct Built {
    model: Model,
    selects: Vec<Option<Variable>>,
    covers: Vec<Option<Variable>>,
}

/// The textbook model. Sets that are out have no variable.
pub(crate) fn formulate<'a>(instance: &'a Instance, rules: &Rules) -> Result<Formulation<'a>> {
    if instance.is_constrained(rules) {
        return instance.cover().formulate(rules, &rules.choices);
    }
    let residual = Residual::to_reward(instance.system.clone(), instance.weights.clone(), rules.size);
    let add = |model: &mut Model, set: u32, gain| {
        rules.allows(set).then(|| model.add_item(set, rules.choices[set as usize].fixed(), gain))
    };
    Ok(Built::new(&residual, add)?.into_formulation(residual, rules.clone()))
}

/// The model of what `choices` leave, with clique inequalities.
pub(super) fn reduced(
    instance: &Instance,
    rules: &Rules,
    choices: &[Choice],
    cliques: &[Clique],
) -> Result<Formulation<'static>> {
    let residual = Residual::to_reward(instance.system.clone(), instance.weights.clone(), rules.size)
        .restricted(choices);
    let mut built = Built::new(&residual, |model, set, gain| Some(model.add_item(set, None, gain)))?;
    for (index, clique) in cliques.iter().enumerate() {
        let vertices = residual.lower(&clique.vertices);
        let taken = clique.vertices.iter().filter(|&&vertex| choices[vertex as usize] == Choice::In).count();
        let level = clique.level.saturating_sub(taken);
        if level > 0 && level + 1 < vertices.len() {
            let chosen: Expression =
                vertices.iter().filter_map(|&vertex| built.selects[vertex as usize]).sum();
            let covered: Expression = clique
                .edges
                .iter()
                .filter_map(|edge| built.covers[residual.elements.binary_search(edge).ok()?])
                .sum();
            let excess = covered - (vertices.len() - 1 - level) as f64 * chosen;
            built.model.constrain(format!("clique{index}"), excess.leq((level * (level + 1) / 2) as f64));
        }
    }
    Ok(built.into_formulation(residual, rules.clone()))
}

/// The LP. `round` turns the share of each of the residual problem's sets into a selection of them.
pub(super) fn relaxed<'a>(
    residual: &'a Residual,
    rules: &'a Rules,
    round: impl Fn(Vec<f64>) -> Vec<u32> + 'a,
) -> Result<Formulation<'a>> {
    let Built { model, selects, .. } =
        Built::new(residual, |model, _, gain| Some(model.add(variable().clamp(0, 1), gain)))?;
    let decode = move |values: &Values| {
        let shares = selects.iter().flatten().map(|&share| values.of(share).clamp(0.0, 1.0)).collect();
        rules.padded(&residual.lift(&round(shares))).into()
    };
    Ok(Formulation { model, decode: Box::new(decode), encode: Box::new(|_| Vec::new()) })
}

impl Built {
    /// `add` makes the variable of a set, from its index in the instance and what it alone gains.
    fn new(residual: &Residual, add: impl Fn(&mut Model, u32, f64) -> Option<Variable>) -> Result<Built> {
        check_size(residual.system.size() + residual.elements.len())?;
        let mut model = Model::maximising();
        model.constant = 0.0 - residual.base;
        let selects: Vec<_> = residual
            .sets
            .iter()
            .zip(&residual.costs)
            .map(|(&set, cost)| add(&mut model, set, 0.0 - cost))
            .collect();
        let mut covers = vec![None; residual.elements.len()];
        for (at, holders) in residual.system.holders.iter().enumerate() {
            let sets = || holders.iter().filter_map(|&set| selects[set as usize]);
            if sets().next().is_some() {
                let number = residual.elements[at] + 1;
                let covered =
                    model.add(variable().clamp(0, 1).name(format!("y{number}")), residual.reward(at as u32));
                model.constrain(format!("cover{number}"), (sets().sum::<Expression>() - covered).geq(0));
                covers[at] = Some(covered);
            }
        }
        model
            .constrain("size".into(), selects.iter().flatten().sum::<Expression>().leq(residual.room as f64));
        Ok(Built { model, selects, covers })
    }

    fn into_formulation(self, residual: Residual, rules: Rules) -> Formulation<'static> {
        let Built { model, selects, covers } = self;
        let shared = std::rc::Rc::new((residual, selects));
        let own = shared.clone();
        let decode = move |values: &Values| {
            let (residual, selects) = &*own;
            let is_chosen =
                |set: &u32| selects[*set as usize].is_some_and(|variable| values.is_set(variable));
            rules
                .padded(&residual.lift(&(0..selects.len() as u32).filter(is_chosen).collect::<Vec<_>>()))
                .into()
        };
        let encode = move |solution: &Solution| {
            let (residual, selects) = &*shared;
            let chosen = residual.lower(&solution.selected);
            let covered =
                covers.iter().zip(residual.system.covered_by(&chosen)).filter(|(_, covered)| *covered);
            let variables =
                chosen.iter().map(|&set| selects[set as usize]).chain(covered.map(|(&variable, _)| variable));
            variables.flatten().map(|variable| (variable, 1.0)).collect()
        };
        Formulation { model, decode: Box::new(decode), encode: Box::new(encode) }
    }
}

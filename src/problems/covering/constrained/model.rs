//! The MILP of `models/set-cover.md`, and the variants in `models/constraints.md`.

use good_lp::{Expression, Variable, variable};

use super::{Cover, Goal};
use crate::Result;
use crate::engines::{Model, check_size};
use crate::search::{Choice, Formulation, Rules};

impl<'a> Cover<'a> {
    /// `choices` stand in for those of the rules. Sets that are out have no variable.
    pub(crate) fn formulate(self, rules: &Rules, choices: &[Choice]) -> Result<Formulation<'a>> {
        let system = self.system;
        let allowed = || (0..).zip(choices).filter(|(_, choice)| **choice != Choice::Out);
        check_size(allowed().map(|(set, _)| system.members[set].len() + 1).sum())?;
        let mut model = if self.goal == Goal::Most { Model::maximising() } else { Model::minimising() };
        let mut selects: Vec<Option<Variable>> = vec![None; system.sets()];
        for (set, choice) in allowed() {
            selects[set as usize] = Some(model.add_item(set, choice.fixed(), self.cost(set)));
        }
        let (mut covers, mut weight, times) = (Vec::new(), Expression::default(), f64::from(self.times));
        for (element, holders) in (0..).zip(system.holders.iter()) {
            let sets = || holders.iter().filter_map(|&set| selects[set as usize]);
            let (chosen, name): (Expression, _) = (sets().sum(), format!("cover{}", element + 1));
            if self.goal == Goal::All {
                model.constrain(name, chosen.geq(times));
            } else if sets().count() >= self.times as usize {
                let share = variable().clamp(0, 1).name(format!("y{}", element + 1));
                let reward = if self.goal == Goal::Most { self.weight(element) } else { 0.0 };
                let covered = model.add(if self.times > 1 { share.integer() } else { share }, reward);
                model.constrain(name, (chosen - times * covered).geq(0));
                weight.add_mul(self.weight(element), covered);
                covers.push((element, covered));
            }
        }
        if let Goal::Weight(needed) = self.goal {
            model.constrain("share".into(), weight.geq(needed));
        }
        if rules.size < allowed().count() {
            model.constrain(
                "size".into(),
                selects.iter().flatten().sum::<Expression>().leq(rules.size as f64),
            );
        }
        rules.constrain(&mut model, &selects);
        Ok(Formulation::over_items(model, selects, move |selected| {
            let counts = self.counts(selected);
            covers
                .iter()
                .filter(|cover| counts[cover.0 as usize] >= self.times)
                .map(|cover| (cover.1, 1.0))
                .collect()
        }))
    }
}

//! The checks that are the same for every problem.

use serde::Deserialize;

use super::exact::Target;
use super::fields::Fields;
use super::planning;
use super::question::{Rules, pose};
use super::{Failure, Proved, Verdict};
use crate::Proof;
use crate::load::{Loaded, Names, Record};
use crate::proof::Step;

/// A solution as a result states it. The selection obeys the rules.
pub(super) struct Claim<'a> {
    pub(super) names: &'a Names,
    pub(super) rules: Rules,
    pub(super) selected: Vec<u32>,
    pub(super) objective: f64,
    pub(super) bound: Option<f64>,
}

/// The objective of a selection, as the checker finds it.
pub(super) enum Worth {
    Exact(f64),
    /// A stated objective within `near` of the mean is confirmed, and one beyond `far` is false.
    Estimate {
        mean: f64,
        near: f64,
        far: f64,
    },
}

/// What the checker knows of one problem. Errors say which claim is false.
pub(super) trait Checkable {
    /// What is to be optimised, in words.
    fn goal(&self) -> String;

    fn maximises(&self) -> bool;

    /// A number of which every objective value is a multiple, or 0; see [`super::exact::unit_of`].
    fn unit(&self) -> f64;

    /// If there is a solution, there is one whose objective is at most this.
    fn ceiling(&self, rules: &Rules) -> f64;

    /// Whether objectives are estimates.
    fn is_sampled(&self) -> bool {
        false
    }

    /// Accounts for the problem's own fields that a result can have with no solution.
    fn check_setting(&self, _fields: &mut Fields) -> Result<(), Failure> {
        Ok(())
    }

    /// Checks that the solution is feasible, and accounts for the problem's own fields that describe it.
    fn evaluate(&self, claim: &Claim, fields: &mut Fields) -> Result<Worth, Failure>;

    /// The objective of a selection alone, or `Some(None)` if it is no solution. `None` where that would take a
    /// search or a sample.
    fn score(&self, _selected: &[u32]) -> Option<Option<f64>> {
        None
    }

    /// For each item of a solution, how much worse the objective is without it, if the rest is a solution.
    /// `None` where that would take a search or a sample.
    fn losses(&self, _selected: &[u32]) -> Option<Vec<Option<f64>>> {
        None
    }

    /// Checks that the steps leave no solution better than the target's bound.
    fn bound(&self, rules: &Rules, steps: &[Step], target: &Target) -> Result<(), String>;
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Stop {
    Proved,
    Gap,
    TimeLimit,
    Interrupt,
    Finished,
}

pub(super) fn judge(
    Loaded { instance, names, side, .. }: &Loaded<impl Checkable>,
    record: &Record,
    mut fields: Fields,
) -> Result<Verdict, Failure> {
    let (question, rules) = pose(instance.goal(), record, names, side)?;
    let (status, selected): (Status, Vec<String>) = (fields.require("status")?, fields.require("selected")?);
    let (objective, bound) = (fields.take::<f64>("objective")?, fields.take::<f64>("bound")?);
    let mut verdict = Verdict {
        k: rules.k,
        objective: None,
        bound,
        proved: Proved::None,
        unproved: true,
        inputs: record.files.iter().map(|file| file.path.clone()).collect(),
        question,
        not_checked: Vec::new(),
    };
    match (status, objective) {
        (Status::Optimal | Status::Feasible, Some(objective)) => {
            let claim = Claim { names, selected: rules.admit(&selected, names)?, rules, objective, bound };
            check_solution(instance, &claim, status == Status::Optimal, &mut fields, &mut verdict)?;
            planning::check_rules(&claim, &mut fields)?;
            planning::check_losses(instance, &claim, &mut fields)?;
            planning::check_alternatives(instance, &claim, &record.side(), &mut fields)?;
        }
        (Status::Infeasible | Status::Unknown, None) if selected.is_empty() => {
            fields.pass_over(&["reason"]);
            check_without_solution(instance, &rules, status, &mut fields, &mut verdict)?;
        }
        _ => return Err("the status does not fit the objective and the selection".into()),
    }
    if bound.is_some() && verdict.proved == Proved::None {
        fields.leave_open("bound");
    }
    let gap = objective.zip(bound).and_then(|(objective, bound)| match (bound - objective).abs() {
        0.0 => Some(0.0),
        difference => (objective != 0.0).then(|| difference / objective),
    });
    fields.confirm("gap", gap)?;
    check_stop(status, gap, verdict.proved, &mut fields)?;
    instance.check_setting(&mut fields)?;
    fields.pass_over(&["method", "seed", "seconds"]);
    Ok(Verdict { not_checked: fields.finish()?, ..verdict })
}

fn check_solution(
    instance: &impl Checkable,
    claim: &Claim,
    optimal: bool,
    fields: &mut Fields,
    verdict: &mut Verdict,
) -> Result<(), Failure> {
    let (stated, unit) = (claim.objective, instance.unit());
    let worth = instance.evaluate(claim, fields)?;
    // Programs rely on an honest `immunize` result passing. Its bound is listed as not checked.
    let needs_proof = matches!(worth, Worth::Exact(_)) || instance.maximises();
    let (worth, near, far) = match worth {
        Worth::Exact(worth) => (worth, Target::leeway(worth, unit), Target::leeway(worth, unit)),
        Worth::Estimate { .. } if optimal => return Err("an estimate cannot be shown to be optimal".into()),
        Worth::Estimate { mean, near, far } => (mean, near, far),
    };
    if (stated - worth).abs() > far || worth.is_nan() {
        return Err(format!("the objective is given as {stated}, but the selection is worth {worth}").into());
    }
    if optimal && claim.bound != Some(stated) {
        return Err("the status is optimal, but the bound does not equal the objective".into());
    }
    let sign = if instance.maximises() { -1.0 } else { 1.0 };
    if let Some(bound) = claim.bound.filter(|bound| sign * (bound - worth) > far) {
        return Err(format!("the bound {bound} is false: the selection itself is worth {worth}").into());
    }
    match (claim.bound, fields.take::<Proof>("proof")?) {
        (Some(bound), Some(proof)) => {
            let bound = if optimal { worth } else { bound };
            check_bound(instance, &claim.rules, bound, &proof, fields)?;
            verdict.proved = if optimal { Proved::Optimal } else { Proved::Bound };
        }
        (None, Some(_)) => fields.leave_open("proof"),
        (_, None) if optimal => fields.leave_open("status"),
        (_, None) => {}
    }
    let is_confirmed = (stated - worth).abs() <= near;
    if !is_confirmed {
        fields.leave_open("objective");
    }
    verdict.objective = Some(worth);
    verdict.unproved =
        !is_confirmed || (needs_proof && claim.bound.is_some() && verdict.proved == Proved::None);
    Ok(())
}

fn check_bound(
    instance: &impl Checkable,
    rules: &Rules,
    bound: f64,
    proof: &Proof,
    fields: &mut Fields,
) -> Result<(), String> {
    // No objective is negative.
    if !instance.maximises() && bound <= 0.0 {
        fields.leave_open("proof");
        return Ok(());
    }
    instance
        .bound(rules, &proof.steps, &Target::new(bound, instance.maximises(), instance.unit()))
        .map_err(|flaw| format!("the proof does not show the bound {bound}: {flaw}"))
}

/// That there is no solution is a bound that none could have. A run that has found none may still prove a bound.
fn check_without_solution(
    instance: &impl Checkable,
    rules: &Rules,
    status: Status,
    fields: &mut Fields,
    verdict: &mut Verdict,
) -> Result<(), Failure> {
    match (status, verdict.bound, fields.take::<Proof>("proof")?) {
        (Status::Infeasible, Some(_), _) => {
            return Err("the status is infeasible, but there is a bound".into());
        }
        (Status::Infeasible, None, Some(proof)) => {
            instance
                .bound(
                    rules,
                    &proof.steps,
                    &Target::beyond_all(instance.ceiling(rules), instance.maximises()),
                )
                .map_err(|flaw| format!("the proof does not show that there is no solution: {flaw}"))?;
            (verdict.proved, verdict.unproved) = (Proved::Infeasible, false);
            return Ok(());
        }
        (_, Some(bound), Some(proof)) => {
            check_bound(instance, rules, bound, &proof, fields)?;
            verdict.proved = Proved::Bound;
        }
        (_, None, Some(_)) => fields.leave_open("proof"),
        (_, _, None) => {}
    }
    fields.leave_open("status");
    Ok(())
}

/// Why a run ended can be confirmed only where it ended with a proof.
fn check_stop(status: Status, gap: Option<f64>, proved: Proved, fields: &mut Fields) -> Result<(), Failure> {
    let Some(stop) = fields.take::<Stop>("stop")? else { return Ok(()) };
    let is_settled = matches!(status, Status::Optimal | Status::Infeasible);
    if is_settled != (stop == Stop::Proved) || (stop == Stop::Gap && gap.is_none()) {
        return Err("`stop` does not fit the status and the gap".into());
    }
    if proved < Proved::Optimal {
        fields.leave_open("stop");
    }
    Ok(())
}

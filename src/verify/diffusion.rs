//! Checks `influence` and `immunize` results against a sample of its own. Their bounds rest on sampling, so
//! they have no proof.

use super::Failure;
use super::claim::{Checkable, Claim, Worth};
use super::exact::Target;
use super::fields::{Fields, agree};
use super::question::Rules;
use super::spread::Sample;
use crate::diffusion::Network;
use crate::diffusion::immunize::Instance as Immunize;
use crate::diffusion::influence::Instance as Influence;
use crate::proof::Step;

const NO_PROOF: &str = "a sampled bound cannot be proved";
/// A mean of fewer simulations gets no wider margin to be confirmed in, unless the input asks for fewer.
/// Otherwise a false count could hide a false spread.
const USUAL_SIMULATIONS: usize = 100;
/// It takes two to have a standard error.
const FEWEST_SIMULATIONS: f64 = 2.0;

impl Checkable for Influence {
    fn goal(&self) -> String {
        "the seeds with the most expected spread".into()
    }

    fn maximises(&self) -> bool {
        true
    }

    fn unit(&self) -> f64 {
        0.0
    }

    fn ceiling(&self, _: &Rules) -> f64 {
        f64::MAX
    }

    fn is_sampled(&self) -> bool {
        true
    }

    fn check_setting(&self, fields: &mut Fields) -> Result<(), Failure> {
        fields.pass_over(&["samples", "confidence", "certified_gap"]);
        Ok(())
    }

    fn evaluate(&self, claim: &Claim, fields: &mut Fields) -> Result<Worth, Failure> {
        let Influence { network } = self;
        estimate(network, &Sample::draw(network, &claim.selected, &[]), claim, fields)
    }

    fn bound(&self, _: &Rules, _: &[Step], _: &Target) -> Result<(), String> {
        Err(NO_PROOF.into())
    }
}

impl Checkable for Immunize {
    fn goal(&self) -> String {
        "the nodes whose removal leaves the least expected spread".into()
    }

    fn maximises(&self) -> bool {
        false
    }

    fn unit(&self) -> f64 {
        0.0
    }

    fn ceiling(&self, _: &Rules) -> f64 {
        f64::MAX
    }

    fn is_sampled(&self) -> bool {
        true
    }

    /// A result does not say how many simulations are behind `spread_before`.
    fn check_setting(&self, fields: &mut Fields) -> Result<(), Failure> {
        fields.pass_over(&["samples", "targets", "confidence"]);
        let error = fields.take::<f64>("spread_before_standard_error")?;
        if error.is_some() {
            fields.leave_open("spread_before_standard_error");
        }
        let Some(stated) = fields.take::<f64>("spread_before")? else { return Ok(()) };
        let (sample, error) = (Sample::draw(&self.network, &self.sources, &[]), error.unwrap_or(0.0).abs());
        let difference = (stated - sample.mean).abs();
        let error = error.max(self.network.simulations.map_or(0.0, |count| sample.error(count as f64)));
        if difference > sample.margin(error.min(sample.possible_errors(FEWEST_SIMULATIONS)[1])) {
            return Err(
                format!("`spread_before` is given as {stated}, but it is about {}", sample.mean).into()
            );
        }
        if difference > sample.margin(error.min(sample.likely_errors(usual_simulations(&self.network))[1])) {
            fields.leave_open("spread_before");
        }
        Ok(())
    }

    fn evaluate(&self, claim: &Claim, fields: &mut Fields) -> Result<Worth, Failure> {
        let Immunize { network, sources } = self;
        if let Some(&source) = claim.selected.iter().find(|node| sources.binary_search(node).is_ok()) {
            return Err(
                format!("`{}` is a source, and cannot be removed", claim.names.items.get(source)).into()
            );
        }
        estimate(network, &Sample::draw(network, sources, &claim.selected), claim, fields)
    }

    fn bound(&self, _: &Rules, _: &[Step], _: &Target) -> Result<(), String> {
        Err(NO_PROOF.into())
    }
}

fn usual_simulations(network: &Network) -> f64 {
    network.simulations.unwrap_or(usize::MAX).min(USUAL_SIMULATIONS) as f64
}

/// Checks the standard error first, since the margin for the objective rests on it.
fn estimate(
    network: &Network,
    sample: &Sample,
    claim: &Claim,
    fields: &mut Fields,
) -> Result<Worth, Failure> {
    let (mean, stated) = (sample.mean, claim.objective);
    let Some(error) = fields.take::<f64>("standard_error")? else {
        fields.pass_over(&["simulations"]);
        return Ok(Worth::Estimate { mean, near: sample.margin(0.0), far: sample.margin(0.0) });
    };
    let simulations = (fields.require::<u64>("simulations")? as f64).max(FEWEST_SIMULATIONS);
    fields.leave_open("simulations");
    let is_within = |[least, most]: [f64; 2]| (least..=most).contains(&error);
    let likely = sample.likely_errors(simulations);
    if !is_within(likely) {
        // A run that is cut short estimates from reverse-reachable sets, each worth all the weight or none.
        let of_reverse_sets = (stated * (sample.ceiling - stated) / (simulations - 1.0)).sqrt();
        if !is_within(sample.possible_errors(simulations)) && !agree(Some(error), Some(of_reverse_sets)) {
            let [least, most] = likely;
            return Err(format!(
                "`standard_error` is given as {error}, but {simulations} simulations give {least:.2e} to {most:.2e}"
            )
            .into());
        }
        fields.leave_open("standard_error");
    }
    // A small sample may happen to have no scatter at all.
    let near = sample.margin(sample.error(simulations.max(usual_simulations(network))));
    Ok(Worth::Estimate { mean, near, far: sample.margin(error.max(sample.error(simulations))) })
}

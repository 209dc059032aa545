//! Each problem's way from its loaded instance to its solver.

use std::str::FromStr;

use crate::diffusion::{immunize, influence};
use crate::engines::Model;
use crate::load::Input;
use crate::load::coverage::{CoverageInput, VertexCoverInput};
use crate::load::diffusion::{ImmunizeInput, InfluenceInput};
use crate::load::facility::FacilityInput;
use crate::load::line::LineInput;
use crate::load::set_cover::SetCoverInput;
use crate::report::Described;
use crate::search::Rules;
use crate::{Error, Options, Outcome, Problem, Result, coverage, facility, line, set_cover, vertex_cover};

/// One solve. `k` comes from the request, else from the size of the selection to evaluate, else from the file.
pub(crate) struct Call<'a, S: Solvable> {
    pub(crate) instance: &'a S::Instance,
    pub(crate) k: Option<usize>,
    pub(crate) method: S::Method,
    pub(crate) options: &'a Options,
}

pub(crate) trait Solvable: Input<Instance: Described> + Send + Sync + 'static {
    const TAKES_K: bool = true;

    type Method: FromStr + strum::VariantNames + Copy + Send + 'static;

    fn solve(call: Call<Self>) -> Result<Outcome>;

    fn maximises(_instance: &Self::Instance) -> bool {
        matches!(Self::PROBLEM, Problem::MaxCoverage | Problem::MaxVertexCover | Problem::Influence)
    }

    /// The model that is written for another solver.
    fn model(call: Call<Self>) -> Result<Model>;
}

impl<S: Solvable> Call<'_, S> {
    fn k(&self) -> Result<usize> {
        let unlimited = (!self.options.constraints.is_empty()).then_some(usize::MAX);
        self.k.or(unlimited).ok_or_else(|| Error::invalid("say how many to select with -k"))
    }

    fn rules(&self, items: usize) -> Result<Rules> {
        Rules::checked(items, if S::TAKES_K { Some(self.k()?) } else { None }, self.options)
    }
}

impl Solvable for SetCoverInput {
    const TAKES_K: bool = false;

    type Method = set_cover::Method;

    fn solve(call: Call<Self>) -> Result<Outcome> {
        set_cover::solve(call.instance, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        let rules = call.rules(call.instance.costs.len())?;
        Ok(call.instance.cover().formulate(&rules, &rules.choices)?.model)
    }
}

impl Solvable for CoverageInput {
    type Method = coverage::Method;

    fn solve(call: Call<Self>) -> Result<Outcome> {
        coverage::solve(call.instance, call.k()?, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        Ok(coverage::formulate(call.instance, &call.rules(call.instance.system.sets())?)?.model)
    }
}

impl Solvable for VertexCoverInput {
    type Method = vertex_cover::Method;

    fn solve(call: Call<Self>) -> Result<Outcome> {
        vertex_cover::solve(call.instance, call.k()?, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        let instance = &call.instance.0;
        Ok(coverage::formulate(instance, &call.rules(instance.system.sets())?)?.model)
    }
}

impl Solvable for FacilityInput {
    type Method = facility::Method;

    fn maximises(instance: &Self::Instance) -> bool {
        matches!(instance.objective, facility::Objective::Coverage(_))
    }

    fn solve(call: Call<Self>) -> Result<Outcome> {
        facility::solve(call.instance, call.k, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        facility::textbook_model(call.instance, call.k, call.method, call.options)
    }
}

impl Solvable for LineInput {
    type Method = line::Method;

    fn maximises(instance: &Self::Instance) -> bool {
        instance.objective == line::Objective::Influence
    }

    fn solve(call: Call<Self>) -> Result<Outcome> {
        line::solve(call.instance, call.k()?, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        Ok(line::formulate(call.instance, &call.rules(call.instance.len())?, call.method)?.model)
    }
}

impl Solvable for InfluenceInput {
    type Method = influence::Method;

    fn solve(call: Call<Self>) -> Result<Outcome> {
        influence::solve(call.instance, call.k()?, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        influence::sample_model(call.instance, call.k()?, call.options)
    }
}

impl Solvable for ImmunizeInput {
    type Method = immunize::Method;

    fn solve(call: Call<Self>) -> Result<Outcome> {
        immunize::solve(call.instance, call.k()?, call.method, call.options)
    }

    fn model(call: Call<Self>) -> Result<Model> {
        immunize::sample_model(call.instance, call.k()?, call.options)
    }
}

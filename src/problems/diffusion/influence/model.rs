//! The max-coverage model of a sample, which `models/diffusion.md` writes out.

use super::Instance;
use super::methods::schedule::grow_for_exact_method;
use super::sample::pool::Pool;
use crate::engines::Model;
use crate::search::{Rules, TimeLimit};
use crate::{Error, Options, Result, coverage};

/// The model that [`super::Method::Milp`] solves.
pub(crate) fn sample_model(instance: &Instance, k: usize, options: &Options) -> Result<Model> {
    let rules = Rules::checked(instance.network.len(), Some(k), options)?;
    if instance.network.total_weight() == 0.0 {
        return Err(Error::invalid("every node weighs 0, so there is no sample to write as a model"));
    }
    let mut pool = Pool::new(&instance.network, options.seed);
    grow_for_exact_method(&mut pool, &TimeLimit::default());
    Ok(coverage::formulate(&pool.instance(), &rules)?.model)
}

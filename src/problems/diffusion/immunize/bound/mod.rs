//! A lower bound on the least expected spread, from one pass over fresh spreads.
//!
//! Take the spread Z that the best removal leaves beyond the sources, with mean μ. For a stake θ, the product of
//! (1 + θZ)/(1 + θμ) over the samples has mean 1, so it seldom grows large (Ville). Z is at most the spread B with
//! nothing removed, so ln(1 + θZ) is at least Z·ln(1 + θB)/B. A bound on the sum of those, over all removals,
//! therefore bounds μ.

mod paths;

use super::sample::pieces::Outbreak;
use crate::Result;
use crate::diffusion::Estimate;
use crate::diffusion::averaging::Averaging;
use crate::diffusion::constrained::most_gain;
use crate::diffusion::sampled::risk;
use crate::diffusion::sampler::{Purpose, Sampler};
use crate::search::{Run, params};
use paths::{Minorant, Paths};

params! {
    BoundParams {
        /// The usual sample takes this much work, a small part of the search's.
        work: f64 = 2e6,
        /// Large spreads get this many all the same.
        fewest_samples: usize = 300,
        /// Small ones gain little beyond this many.
        most_samples: usize = 100_000,
        /// A gap that was asked for gets up to this many usual samples. What is left then is the LP's own gap.
        most_extension: usize = 128,
        /// The share of the time left for drawing, where side constraints need a solve at the end.
        sampling_time: f64 = 0.8,
    }
}

/// Gives `report` ever stronger bounds, which all hold together. `before` is the spread with nothing removed, and
/// `after` that without the nodes that the search `removed`. It stops early within `gap` of the latter.
pub(super) fn tighten(
    outbreak: Outbreak,
    run: &Run,
    [before, after]: [Estimate; 2],
    removed: &[u32],
    gap: f64,
    report: impl Fn(f64),
) -> Result<()> {
    let (network, rules) = (outbreak.simulator.network, &run.rules);
    let (certain, exponent) = (network.weigh(outbreak.sources), -risk(network.len()).ln());
    let usual = (PARAMS.work / before.work_each()) as usize;
    let usual = usual.clamp(PARAMS.fewest_samples, PARAMS.most_samples);
    // This stake loses as much to the logarithm as to chance. A poor guess only weakens the bound.
    let (whole, left) = (before.mean.max(after.mean) - certain, after.mean - certain);
    let scatter = left * (whole - left) + before.deviation() * after.deviation();
    let stake_for = |samples: usize| (2.0 * exponent / (samples as f64 * scatter)).sqrt().min(whole.recip());

    let (mut sampler, mut averaging) =
        (Sampler::new(run.seed, Purpose::Bound), Averaging::new(rules, removed));
    let time_limit = run.time_limit.share(if rules.side.is_some() { PARAMS.sampling_time } else { 1.0 });
    let most = if gap > 0.0 { PARAMS.most_extension * usual } else { usual };
    let (mut bound, mut reach, mut stakes) = (certain, 0.0, 0.0);
    let mut is_last = after.mean * (1.0 - gap) <= certain * (1.0 + 1e-12);
    while !is_last {
        let (drawn, stake) = (sampler.drawn, stake_for(usual.max(sampler.drawn)));
        let scale = |reach: f64| if reach > 0.0 { (stake * reach).ln_1p() / reach } else { 0.0 };
        let chunks = sampler.wave(
            drawn + averaging.batch(drawn, sampler.work),
            || Paths::new(outbreak, &rules.required),
            |paths, random, chunk: &mut Minorant| {
                paths.draw(outbreak, &averaging.shares, scale, random, chunk)
            },
        );
        for chunk in chunks {
            reach += chunk.reach;
            chunk.savings.into_iter().for_each(|(node, saving)| averaging.add(node, saving));
        }
        let samples = sampler.drawn as f64;
        stakes += stake * (samples - drawn as f64);
        let limit = |saved: f64| certain + ((reach - saved - exponent) / samples).exp_m1() * samples / stakes;
        let of_as_many = limit(averaging.step());
        let is_late = time_limit.is_reached();
        is_last = is_late || sampler.drawn >= most || of_as_many >= after.mean * (1.0 - gap);
        bound = bound.max(match rules.side {
            None => of_as_many,
            Some(_) if is_last => limit(most_gain(run, &averaging.gains)?),
            Some(_) => certain,
        });
        report(bound);
        if is_late {
            run.claim_out_of_time();
        }
    }
    Ok(())
}

//! The MILPs of `models/facility.md`.

use good_lp::{Expression, Variable, variable};

use super::Objective;
use super::assignment::{Assigned, assign};
use super::instance::LENIENCE;
use super::instance::distances::Link;
use super::instance::prepared::{Prepared, Service};
use crate::engines::{Model, Values, check_size};
use crate::search::{Candidate, Choice, Formulation, Rules, TimeLimit};
use crate::{Assignment, Result, Solution};

/// Where a customer may go in a model.
pub(super) struct Options {
    pub(super) links: Vec<Link>,
    /// The cost of an imaginary site that stands for all the links that are left out.
    pub(super) beyond: Option<f64>,
}

/// The model with every pair.
pub(super) fn textbook<'a>(prepared: &'a Prepared<'a>, rules: &Rules) -> Result<Formulation<'a>> {
    Ok(formulate(prepared, rules, &rules.choices, every_pair(prepared, rules)?, None))
}

/// The least weighted distance of those served, among the plans that reach `first` in coverage or count.
pub(super) fn second_stage<'a>(
    prepared: &'a Prepared<'a>,
    rules: &Rules,
    first: f64,
) -> Result<Formulation<'a>> {
    Ok(formulate(prepared, rules, &rules.choices, every_pair(prepared, rules)?, Some(first)))
}

fn every_pair(prepared: &Prepared, rules: &Rules) -> Result<Vec<Options>> {
    let (reach, mut all, mut pairs) = (prepared.useful_reach(), Vec::new(), 0);
    if reach == f64::INFINITY && prepared.instance.distances.direct(0, 0).is_some() {
        check_size(3 * prepared.customers().len() * rules.free().count())?;
    }
    for customer in prepared.customers() {
        let links = prepared.nearest.within(customer, reach).iter().filter(|link| rules.allows(link.site));
        let mut links: Vec<Link> = links.copied().collect();
        links.sort_unstable_by_key(|link| link.site);
        pairs += links.len();
        check_size(3 * pairs)?;
        let beyond = prepared.instance.penalty.map(|penalty| penalty * prepared.weights[customer as usize]);
        all.push(Options { links, beyond });
    }
    Ok(all)
}

/// The variables of a model.
#[derive(Clone, Default)]
struct Variables {
    selects: Vec<Option<Variable>>,
    /// For each customer, its share along each link.
    serves: Vec<Vec<(Link, Variable)>>,
    /// For the center: each distance above 0, in increasing order, and whether a customer goes that far.
    levels: Vec<(f64, Variable)>,
}

/// `choices` stand in for those of the rules. `first` makes it the model of [`second_stage`], whose rules
/// already limit the count.
pub(super) fn formulate<'a>(
    prepared: &'a Prepared<'a>,
    rules: &Rules,
    choices: &[Choice],
    options: Vec<Options>,
    first: Option<f64>,
) -> Formulation<'a> {
    let (objective, mut variables) = (prepared.instance.objective, Variables::default());
    let is_coverage = matches!(objective, Objective::Coverage(_));
    let is_whole = needs_binaries(prepared) || (first.is_some() && !prepared.splits());
    let (size, covering) = (rules.size, prepared.instance.covering);
    let mut model = if is_coverage && first.is_none() { Model::maximising() } else { Model::minimising() };
    for (site, choice) in (0..).zip(choices) {
        let cost = if first.is_none() { prepared.instance.site_cost(site) } else { 0.0 };
        variables.selects.push((*choice != Choice::Out).then(|| model.add_item(site, choice.fixed(), cost)));
    }
    let chosen: Expression = variables.selects.iter().flatten().sum();
    model.constrain(
        "size".into(),
        if prepared.may_select_fewer { chosen.leq(size as f64) } else { chosen.eq(size as f64) },
    );

    rules.constrain(&mut model, &variables.selects);

    let (mut loads, mut weight) = (vec![Expression::default(); prepared.sites()], Expression::default());
    let needed =
        first.filter(|_| is_coverage).map(|first| first * (1.0 - LENIENCE)).or(prepared.needed_weight());
    for (customer, Options { links, beyond }) in prepared.customers().zip(options) {
        let (number, mut served, mut shares) = (customer + 1, Expression::default(), Vec::new());
        for link in links {
            let (site, pair) = (link.site as usize, format!("{number}_{}", link.site + 1));
            let cost = match objective {
                _ if first.is_some() => prepared.cost(customer, link),
                Objective::Median => prepared.cost(customer, link),
                Objective::Coverage(_) => prepared.weights[customer as usize],
                Objective::Center | Objective::Count(_) => 0.0,
            };
            let share = variable().clamp(0, 1).name(format!("y{pair}"));
            let share = model.add(if is_whole { share.integer() } else { share }, cost);
            let is_open = variables.selects[site].expect("a link leads to a site of the model");
            model.constrain(format!("open{pair}"), (share - is_open).leq(0));
            served += share;
            if prepared.rooms[site].is_finite() {
                loads[site].add_mul(prepared.sizes[customer as usize], share);
            }
            shares.push((link, share));
        }
        if let Some(cost) = beyond {
            served += model.add(variable().clamp(0, 1).name(format!("far{number}")), cost);
        }
        if needed.is_some() {
            weight.add_mul(prepared.weights[customer as usize], &served);
        }
        let near =
            || shares.iter().filter_map(|share: &(Link, Variable)| variables.selects[share.0.site as usize]);
        let times = f64::from(covering.times);
        if covering.times > 1 {
            model.constrain(
                format!("times{number}"),
                (near().sum::<Expression>() - times * served.clone()).geq(0),
            );
        }
        if first.is_some() && covering.share.is_some() && prepared.service == Service::Nearest {
            // Leaving out a customer that is covered would shorten the trips.
            let room = shares.len() as f64 * served.clone();
            model.constrain(format!("covered{number}"), (near().sum::<Expression>() - room).leq(times - 1.0));
        }
        let is_optional = is_coverage || covering.share.is_some();
        model.constrain(format!("serve{number}"), if is_optional { served.leq(1) } else { served.eq(1) });
        variables.serves.push(shares);
    }
    if let Some(needed) = needed {
        model.constrain("share".into(), weight.geq(needed));
    }
    for (site, (load, &room)) in loads.into_iter().zip(&prepared.rooms).enumerate() {
        if let Some(is_open) = variables.selects[site].filter(|_| room.is_finite()) {
            model.constrain(format!("capacity{}", site + 1), (load - room * is_open).leq(0));
        }
    }
    if objective == Objective::Center {
        variables.add_levels(&mut model, prepared.splits());
    }
    let copy = variables.clone();
    let decode = Box::new(move |values: &Values| variables.decode(prepared, values));
    Formulation {
        model,
        decode,
        encode: Box::new(move |solution: &Solution| copy.encode(prepared, solution)),
    }
}

/// Elsewhere the shares are whole in a best solution, or need not be.
fn needs_binaries(prepared: &Prepared) -> bool {
    prepared.service == Service::Packing
        || prepared.instance.covering.times > 1
        || (prepared.service == Service::Flow
            && !prepared.splits()
            && prepared.instance.objective != Objective::Median)
}

impl Variables {
    /// The constraints count levels rather than distance, so that they are well scaled whatever the lengths.
    fn add_levels(&mut self, model: &mut Model, splits: bool) {
        let mut distances: Vec<f64> = self
            .serves
            .iter()
            .flatten()
            .map(|share| share.0.distance)
            .filter(|&distance| distance > 0.0)
            .collect();
        distances.sort_unstable_by(f64::total_cmp);
        distances.dedup();
        for (number, &distance) in (1..).zip(&distances) {
            let last = self.levels.last().copied();
            let level = model.add(
                variable().binary().name(format!("z{number}")),
                distance - last.map_or(0.0, |last| last.0),
            );
            if let Some((_, last)) = last {
                model.constrain(format!("order{number}"), (level - last).leq(0));
            }
            self.levels.push((distance, level));
        }
        let reached = model.add(variable().min(0).name("reached"), 0.0);
        model.constrain(
            "levels".into(),
            (self.levels.iter().map(|level| level.1).sum::<Expression>() - reached).eq(0),
        );
        for (number, shares) in (1..).zip(&self.serves) {
            let rank = |link: &Link| distances.partition_point(|&distance| distance <= link.distance);
            let far: Expression = shares.iter().map(|(link, share)| rank(link) as f64 * *share).sum();
            model.constrain(format!("worst{number}"), (far - reached).leq(0));
            for (link, share) in shares.iter().filter(|share| splits && share.0.distance > 0.0) {
                model.constrain(
                    format!("part{number}_{}", link.site + 1),
                    (*share - self.levels[rank(link) - 1].1).leq(0),
                );
            }
        }
        // `encode` finds it here.
        self.levels.push((f64::INFINITY, reached));
    }

    fn decode(&self, prepared: &Prepared, values: &Values) -> Candidate {
        let is_set = |select: &Option<Variable>| select.is_some_and(|select| values.is_set(select));
        let selected: Vec<u32> =
            (0..).zip(&self.selects).filter(|(_, select)| is_set(select)).map(|(site, _)| site).collect();
        let mut assignment = Vec::new();
        if prepared.service == Service::Flow && prepared.instance.objective == Objective::Median {
            if let Assigned::Done { rows, .. } = assign(prepared, &selected, &TimeLimit::default(), &mut 0) {
                assignment = rows;
            }
        } else if prepared.service != Service::Nearest {
            let least = if prepared.splits() { 1e-9 } else { 0.5 };
            for (customer, shares) in prepared.customers().zip(&self.serves) {
                let used = || {
                    shares
                        .iter()
                        .map(|&(link, share)| (link, values.of(share)))
                        .filter(|share| share.1 > least)
                };
                let total: f64 = used().map(|share| share.1).sum();
                let whole = if total > 1.0 - 1e-6 { total } else { 1.0 };
                for (link, share) in
                    used().take(if prepared.sizes[customer as usize] > 0.0 { usize::MAX } else { 1 })
                {
                    let row = prepared.row(customer, link);
                    assignment.push(Assignment { amount: row.amount * (share / whole), ..row });
                }
            }
        }
        Candidate { selected, assignment }
    }

    fn encode(&self, prepared: &Prepared, solution: &Solution) -> Vec<(Variable, f64)> {
        let chosen = solution.selected.iter().filter_map(|&site| Some((self.selects[site as usize]?, 1.0)));
        let shares = solution.assignment.iter().filter_map(|row| {
            let share = self.serves[row.customer as usize].iter().find(|share| share.0.site == row.site)?;
            Some((share.1, prepared.instance.share(row.customer, row.amount)))
        });
        let levels = self.levels.iter().take_while(|level| level.0 <= solution.objective);
        let reached = self.levels.last().map(|last| (last.1, levels.clone().count() as f64));
        chosen.chain(shares).chain(levels.map(|level| (level.1, 1.0))).chain(reached).collect()
    }
}

//! Each exact method by itself, against brute force.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::*;
use crate::problems::covering::SetSystem;
use crate::search::{Tree, drive};
use crate::set_cover::reduce::kernel::Kernel;
use crate::set_cover::{Instance, Method};
use crate::{Options, seeded};

/// An element is in a number of sets from `holders`.
fn systems(holders: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = SetSystem> {
    (*holders.end() + 1..=15, 1..=8usize).prop_flat_map(move |(sets, density)| {
        vec(btree_set(0..sets as u32, holders.clone()), 1..=sets * density / 2 + 1)
            .prop_map(move |rows| SetSystem::from_holders(rows.into_iter().collect(), sets))
    })
}

fn mixed_systems() -> impl Strategy<Value = SetSystem> {
    prop_oneof![systems(2..=2), systems(2..=3), systems(3..=3), systems(1..=6)]
}

fn cheapest(system: &SetSystem, cost: impl Fn(u32) -> u32) -> u32 {
    let masks: Vec<u32> = system.holders.iter().map(|sets| sets.iter().map(|set| 1 << set).sum()).collect();
    let covers = (0..1u32 << system.sets()).filter(|chosen| masks.iter().all(|mask| mask & chosen != 0));
    covers.map(|chosen| bits::ones([chosen.into()]).map(&cost).sum()).min().unwrap()
}

fn covers(system: &SetSystem, sets: &[u32]) -> bool {
    !system.covered_by(sets).contains(&false)
}

/// What `search` proves from the worst cover, in sets.
fn proved(system: &SetSystem, search: impl FnOnce(&Residual, &Run) + Send) -> u32 {
    const COST: f64 = 0.3;
    let instance = Instance::from_system(system.clone()).with_costs(vec![COST; system.sets()]).unwrap();
    let options = Options { threads: Some(1), ..Options::default() };
    let outcome = drive(&instance, None, Method::Exact, &options, |run| {
        run.offer((0..system.sets() as u32).collect::<Vec<_>>());
        search(&Residual::to_cover(instance.system.clone(), instance.costs.clone()), run);
        Ok(())
    });
    let outcome = outcome.unwrap();
    assert!(outcome.is_optimal());
    outcome.solution().unwrap().selected.len() as u32
}

fn exhaust<R: Relaxation>(run: &Run, relaxation: &R, root: R::Node) {
    Tree::new(run, relaxation, root).advance(&mut R::Scratch::default(), u64::MAX);
}

fn by_cores(residual: &Residual, run: &Run) {
    let mut cores = Cores::new(residual, run);
    while !run.is_over() {
        cores.improve(run.best().as_deref(), 1, &run.time_limit).map(|cover| run.offer(cover));
    }
}

fn by_vertex_cover(residual: &Residual, run: &Run) {
    exhaust(run, &VertexCover::<2> { run, residual }, Graph::of(residual));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_kernel_keeps_the_optimum_and_lifts_every_cover(system in mixed_systems()) {
        let kernel = Kernel::of(&system, &TimeLimit::default());
        prop_assert_eq!(cheapest(&kernel.system, |_| 1) + kernel.offset() as u32, cheapest(&system, |_| 1));
        for chosen in (0..1u64 << kernel.system.sets()).rev().step_by(7) {
            let cover: Vec<u32> = bits::ones([chosen]).collect();
            if covers(&kernel.system, &cover) {
                let lifted = kernel.lift(&cover);
                prop_assert!(covers(&system, &lifted) && lifted.len() == cover.len() + kernel.offset());
            }
        }
    }

    #[test]
    fn tables_find_the_cheapest_cover(system in mixed_systems(), costs in vec(0..9u32, 15), seed: u64) {
        let time_limit = TimeLimit::default();
        let elimination = Elimination::by_min_fill(&system, 14, &mut random(seed, 0), &time_limit);
        prop_assume!(elimination.is_some());
        let cover = Plan::new(&system, &elimination.unwrap()).solve(&costs, false, &time_limit).unwrap();
        let cost = |set: u32| costs[set as usize];
        prop_assert!(covers(&system, &cover));
        prop_assert_eq!(cover.into_iter().map(cost).sum::<u32>(), cheapest(&system, cost));
    }

    #[test]
    fn cores_prove_the_optimum(system in mixed_systems()) {
        prop_assert_eq!(proved(&system, by_cores), cheapest(&system, |_| 1));
    }

    #[test]
    fn the_search_for_few_sets_proves_the_optimum(system in prop_oneof![mixed_systems(), systems(5..=9)]) {
        let search = |residual: &Residual, run: &Run| {
            let few = FewSets::new(residual, run);
            exhaust(run, &few, few.root());
        };
        prop_assert_eq!(proved(&system, search), cheapest(&system, |_| 1));
    }

    #[test]
    fn halving_proves_the_optimum(system in prop_oneof![mixed_systems(), systems(5..=9)]) {
        let search = |residual: &Residual, run: &Run| exhaust(run, &Halving { run }, Half::root(residual));
        prop_assert_eq!(proved(&system, search), cheapest(&system, |_| 1));
    }

    #[test]
    fn the_search_for_a_vertex_cover_proves_the_optimum(system in systems(2..=2)) {
        prop_assert_eq!(proved(&system, by_vertex_cover), cheapest(&system, |_| 1));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// These span several words and blocks, and need counters over counters.
    #[test]
    fn the_methods_agree_beyond_brute_force(
        steps in vec(btree_set(1..5u32, 1..=2), 120..200),
        is_graph: bool,
    ) {
        let sets = 70;
        let holders = (0..).zip(&steps).map(|(at, steps)| {
            let others = steps.iter().take(if is_graph { 1 } else { 2 }).map(|step| (at + step) % sets);
            others.chain([at % sets]).collect::<std::collections::BTreeSet<u32>>()
        });
        let system = SetSystem::from_holders(holders.collect(), sets as usize);
        let optimum = proved(&system, by_cores);
        let kernel = Kernel::of(&system, &TimeLimit::default());
        let rest = if kernel.system.sets() == 0 { 0 } else { proved(&kernel.system, by_cores) };
        prop_assert_eq!(rest + kernel.offset() as u32, optimum);
        let tables = |residual: &Residual, run: &Run| solve_by_tables(residual, run, f64::INFINITY);
        prop_assert_eq!(proved(&system, tables), optimum);
        prop_assert!(!is_graph || proved(&system, by_vertex_cover) == optimum);
    }
}

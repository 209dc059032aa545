//! The inner loops, each through the method that spends its time there. Every run ends by a count of work.

use divan::Bencher;
use nodeselect::diffusion::{Model, Network, influence};
use nodeselect::{Options, coverage, facility, line, set_cover, vertex_cover};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn main() {
    divan::main();
}

fn one_thread() -> Options {
    let mut options = Options::default();
    options.threads = Some(1);
    options
}

/// `count` numbers below `limit`.
fn numbers(count: usize, limit: u32) -> Vec<u32> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(limit.into());
    (0..count).map(|_| random.random_range(0..limit)).collect()
}

fn amounts(count: usize, most: u32) -> Vec<f64> {
    numbers(count, most).into_iter().map(|number| f64::from(number + 1)).collect()
}

fn sets(count: usize, size: usize, elements: u32) -> Vec<Vec<u32>> {
    numbers(count * size, elements).chunks(size).map(<[u32]>::to_vec).collect()
}

fn arcs(count: usize, nodes: u32) -> Vec<(u32, u32)> {
    numbers(2 * count, nodes).chunks(2).map(|ends| (ends[0], ends[1])).collect()
}

/// The lazy queue, the subgradient step, row weighting, and the tree's nodes.
#[divan::bench(sample_count = 5, args = [
    set_cover::Method::Greedy, set_cover::Method::Lagrangian, set_cover::Method::LocalSearch, set_cover::Method::Exact,
])]
fn set_cover(bencher: Bencher, method: set_cover::Method) {
    let instance = set_cover::Instance::new(400, sets(4000, 20, 400)).unwrap();
    let instance = instance.with_costs(amounts(4000, 100)).unwrap();
    bencher.bench(|| set_cover::solve(&instance, method, &one_thread()).unwrap());
}

#[divan::bench(sample_count = 5)]
fn coverage_swaps(bencher: Bencher) {
    let instance = coverage::Instance::new(5000, sets(2000, 20, 5000)).unwrap();
    bencher.bench(|| coverage::solve(&instance, 100, coverage::Method::LocalSearch, &one_thread()).unwrap());
}

#[divan::bench(sample_count = 5)]
fn minimum_cuts(bencher: Bencher) {
    let edges: Vec<_> = arcs(200_000, 20_000).into_iter().map(|(tail, head)| (tail, head, 1.0)).collect();
    let instance = vertex_cover::Instance::new(20_000, &edges).unwrap();
    bencher
        .bench(|| vertex_cover::solve(&instance, 2000, vertex_cover::Method::Pipage, &one_thread()).unwrap());
}

#[divan::bench(sample_count = 5, args = [facility::Method::Lagrangian, facility::Method::LocalSearch])]
fn facility(bencher: Bencher, method: facility::Method) {
    let points: Vec<[f64; 2]> = amounts(4000, 10_000).chunks(2).map(|point| [point[0], point[1]]).collect();
    let instance = facility::Instance::from_points(points.clone(), points, facility::Rounding::None).unwrap();
    bencher.bench(|| facility::solve(&instance, Some(100), method, &one_thread()).unwrap());
}

#[divan::bench(sample_count = 5)]
fn price_per_pick(bencher: Bencher) {
    let instance = line::Instance::new(line::Objective::Facility, amounts(100_000, 100)).unwrap();
    bencher.bench(|| line::solve(&instance, 200, line::Method::Exact, &one_thread()).unwrap());
}

/// Forward simulation, and reverse-reachable sets.
#[divan::bench(sample_count = 5, args = [influence::Method::Degree, influence::Method::Opim])]
fn sampling(bencher: Bencher, method: influence::Method) {
    let network = Network::weighted_cascade(Model::IndependentCascade, 20_000, &arcs(200_000, 20_000));
    let instance = influence::Instance::new(network.unwrap());
    bencher.bench(|| influence::solve(&instance, 20, method, &one_thread()).unwrap());
}

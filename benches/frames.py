"""The Python package: beside spopt on the same frames, what it costs to pass data, and a batch on Dask."""

import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable
from statistics import geometric_mean, median
from typing import Any

import numpy as np
import pandas as pd

import nodeselect as ns
from page import figure, table

CUSTOMERS, SITES, K, RADIUS = 1000, 200, 20, 1200.0
PEER_LIMIT = 120
MODELS: dict[str, dict[str, Any]] = {
    "p-median": {"k": K},
    "MCLP": {"k": K, "objective": "coverage", "radius": RADIUS},
    "LSCP": {"objective": "count", "radius": RADIUS},
    "p-center": {"k": K, "objective": "center"},
}
EDGES = 1_000_000
JOBS, WORKERS = 200, 2


def _town() -> tuple[pd.DataFrame, pd.Series]:
    """Metres between random points of a square of 10 km, and each customer's demand."""
    random = np.random.default_rng(1)
    homes, stops = random.random((CUSTOMERS, 1, 2)) * 10_000, random.random((SITES, 2)) * 10_000
    costs = pd.DataFrame(np.linalg.norm(homes - stops, axis=2))
    return costs, pd.Series(random.integers(1, 100, CUSTOMERS))


def _timed(call: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    value = call(*arguments, **keywords)
    return time.perf_counter() - start, value


def _spopt(name: str) -> tuple[float, float]:
    import pulp
    from spopt import locate

    costs, demand = (frame.to_numpy() for frame in _town())
    calls: dict[str, Any] = {
        "p-median": (locate.PMedian, demand, K),
        "MCLP": (locate.MCLP, demand, RADIUS, K),
        "LSCP": (locate.LSCP, RADIUS),
        "p-center": (locate.PCenter, K),
    }
    kind, *arguments = calls[name]
    solver = pulp.HiGHS(msg=False, gapRel=0)
    seconds, model = _timed(lambda: kind.from_cost_matrix(costs, *arguments).solve(solver))
    return seconds, model.problem.objective.value()


def beside_spopt(name: str) -> tuple[float, float | None]:
    """Our seconds, and spopt's unless it had to be stopped."""
    costs, demand = _town()
    given = {"costs": costs, "customers": demand, "method": "exact", **MODELS[name]}
    runs = [_timed(ns.facility, seed=seed, **given) for seed in range(3)]
    ours = median(seconds for seconds, _ in runs)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        # Its imports are not to count against the limit.
        pool.apply(exec, ["import frames, spopt.locate"])
        try:
            theirs, optimum = pool.apply_async(_spopt, [name]).get(PEER_LIMIT)
        except multiprocessing.TimeoutError:
            return ours, None
    if not np.allclose([plan.objective for _, plan in runs], optimum, rtol=1e-6):
        raise SystemExit(f"the proved optima of {name} differ")
    return ours, theirs


def passing_edges() -> float:
    """The whole call, with a solve that only scores one node."""
    ends = np.random.default_rng(1).integers(0, EDGES // 10, (2, EDGES))
    edges = pd.DataFrame(
        {"source": ends[0], "target": ends[1], "weight": np.random.default_rng(2).random(EDGES)}
    )
    given = {"evaluate": ends[0, 0], "repeats": "sum"}
    return median(_timed(ns.max_vertex_cover, edges, **given)[0] for _ in range(3))


def importing() -> float:
    """The package loads its modules at the first use, so this includes one."""
    script = "import pandas, time; start = time.perf_counter(); from nodeselect import facility\n"
    script += "print(time.perf_counter() - start)"
    return median(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(3))


def busy_share() -> float:
    from distributed import Client, LocalCluster

    sets = np.random.default_rng(1).random((600, 1200)) < 0.02
    jobs = [ns.Job("set_cover", sets, time_limit=1, seed=seed) for seed in range(JOBS)]
    with LocalCluster(n_workers=WORKERS, threads_per_worker=1, dashboard_address=None) as cluster:
        with Client(cluster) as client:
            seconds, results = _timed(ns.batch, jobs, executor=client.get_executor())
    return sum(result.seconds for result in results.values()) / (WORKERS * seconds)


def python() -> str:
    rows, leads, is_cut_short = [], [], False
    for name in MODELS:
        ours, theirs = beside_spopt(name)
        leads.append((theirs or PEER_LIMIT) / ours)
        over, is_cut_short = "" if theirs else "over ", is_cut_short or not theirs
        rows.append([name, figure(ours), over + figure(theirs or PEER_LIMIT), over + figure(leads[-1])])
    rows.append(["Geometric mean", "", "", "over " * is_cut_short + figure(geometric_mean(leads))])
    overheads = [
        [f"A call with {EDGES:,} weighted edges in a DataFrame", f"{figure(passing_edges())} s"],
        ["`from nodeselect import facility`, after pandas", f"{figure(importing())} s"],
        [f"{JOBS} jobs of a second each on {WORKERS} Dask workers", f"{busy_share():.0%} busy"],
    ]
    return table(["Model", "Ours", "spopt", "Times faster"], rows) + table(
        ["Overhead", "Measured"], overheads
    )

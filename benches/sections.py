"""What is measured. Each function returns the Markdown of one section."""

import tarfile
import tempfile
from pathlib import Path
from statistics import mean, median

from page import Series, figure, plot, table
from runs import Run, generate, ours, peer

PROOF_LIMIT = 20
PROOFS = {
    ("HiGHS", "CP-SAT"): [
        "set-cover scp/scpa1.txt",
        "set-cover scp/scpb3.txt",
        "set-cover scp/scpc3.txt",
        "set-cover scp/scpd1.txt",
        "set-cover scp/scpnre1.txt",
        "set-cover rail/rail516",
        "set-cover steiner/data.45",
        "set-cover pace2025/exact_001.hgr",
        "set-cover pace2025/bremen_subgraph_300.gr",
        "max-vertex-cover bipartite/filmtrust_ratings.txt --bipartite -k 200",
        "max-vertex-cover graphs/ca-GrQc-lcc.txt -k 50",
    ],
    ("pbp-pmedian", "spopt"): [f"facility pmed/pmed{number}.txt" for number in (1, 6, 22, 40)],
}

QUALITY_LIMITS = (0.2, 1, 5)
COVER_PEERS = ("pycft", "HiGHS", "CP-SAT")
# With the best value on record, which is only shown.
QUALITY = [
    ("set-cover scp/scpnrg3.txt", 166, COVER_PEERS),
    ("set-cover scp/scpnrh1.txt", 63, COVER_PEERS),
    ("set-cover scp/scpcyc08.txt", 342, COVER_PEERS),
    ("set-cover rail/rail507", 174, COVER_PEERS),
    ("facility tsplib/fl1400.tsp --round floor -k 100", 15962, ("FasterPAM",)),
    ("facility tsplib/pcb3038.tsp --round floor -k 500", 134798, ("FasterPAM",)),
]
PACE = [("heuristic_003.hgr", 760), ("heuristic_011.hgr", 14134)]

# A title, what to generate and to run at size n, and the sizes.
GROWTH = [
    (
        "set-cover, greedy",
        "set-cover --size {n} --elements 5000 --density 4",
        "set-cover {file} --method greedy",
        (10**5, 10**6, 10**7),
    ),
    (
        "max-vertex-cover",
        "max-vertex-cover --family power-law --size {n} --density 10",
        "max-vertex-cover {file} -k {hundredth} --heuristic",
        (10**4, 10**5, 10**6),
    ),
    (
        "facility",
        "facility --family streets --size {n} --elements {hundredth}",
        "facility {file} --format ntw -k {thousandth} --gap 0.03 --time-limit 60",
        (10**4, 10**5, 10**6),
    ),
    ("line", "line --size {n}", "line {file} -k 200 --objective facility", (10**4, 10**5, 10**6)),
    (
        "influence",
        "influence --size {n} --density 10",
        "influence {file} -k 50 --time-limit 60",
        (10**4, 10**5, 10**6),
    ),
]

THREADS = [
    "set-cover scp/scpd3.txt --exact",
    "set-cover steiner/data.45 --exact",
    "max-coverage pace2025/exact_017.gr -k 150 --exact",
    "facility pmed/pmed38.txt --exact",
    "influence social/NetHEPT.txt -k 50",
]


def _name(command: str) -> str:
    words = command.split()
    k = f", k = {words[words.index('-k') + 1]}" if "-k" in words else ""
    return Path(words[1]).name.removesuffix(".txt") + k


def _seeds(command: str, count: int) -> list[Run]:
    return [ours(f"{command} --seed {seed}") for seed in range(count)]


def _value(objective: float | None) -> str:
    return "none" if objective is None else f"{objective:,.1f}".removesuffix(".0")


def time_to_proof() -> str:
    def seconds(run: Run) -> str:
        return figure(run.seconds) if run.proved else f"over {PROOF_LIMIT}"

    text = ""
    for names, commands in PROOFS.items():
        rows = []
        for command in commands:
            runs = _seeds(f"{command} --exact --time-limit {PROOF_LIMIT}", 3)
            _, middle, worst = sorted(runs, key=lambda run: run.seconds)
            others = [peer(name, command, PROOF_LIMIT) for name in names]
            optima = [run.objective or 0 for run in runs + others if run.proved]
            if optima and max(optima) - min(optima) > 1e-6 * max(optima):
                raise SystemExit(f"the proved optima of {command} differ: {optima}")
            best = min(others, key=lambda run: (not run.proved, run.seconds))
            lead = figure((best.seconds if best.proved else PROOF_LIMIT) / middle.seconds)
            lead = "–" if not middle.proved else lead if best.proved else f"over {lead}"
            rows.append([_name(command), seconds(middle), seconds(worst), *map(seconds, others), lead])
        text += table(["Instance", "Ours, median", "Ours, worst", *names, "Times faster"], rows)
    return text


def quality_over_time() -> str:
    rows, panels = [], {}
    with tempfile.TemporaryDirectory() as folder:
        for name, _ in PACE:
            with tarfile.open(f"pace2025/{name}.tar.xz") as archive:
                archive.extractall(folder, filter="data")
        alone = [(f"set-cover {folder}/{name}", record, ()) for name, record in PACE]
        for command, record, names in [*QUALITY, *alone]:
            cells, series = _quality(command, names)
            rows.append([_name(command), _value(record), *cells])
            if names:
                panels[_name(command)] = series
    header = ["Instance", "Record", *(f"{limit} s" for limit in QUALITY_LIMITS), "MiB", "Peers at 5 s (MiB)"]
    return table(header, rows) + plot("quality", panels, "seconds", log_y=False)


def _quality(command: str, names: tuple[str, ...]) -> tuple[list[str], Series]:
    cells: list[str] = []
    series: Series = {name: [] for name in ("nodeselect", *names)}
    for limit in QUALITY_LIMITS:
        runs = _seeds(f"{command} --heuristic --time-limit {limit}", 5)
        found = [run.objective for run in runs if run.objective is not None]
        if len(found) < len(runs):
            cells.append("none")
            continue
        cells.append(_value(mean(found)) + (f" ({_value(max(found))})" if max(found) > min(found) else ""))
        series["nodeselect"].append((mean(run.seconds for run in runs), mean(found)))
    finals = []
    for name in names:
        others = [peer(name, command, limit) for limit in QUALITY_LIMITS[1:]]
        series[name] = [(run.seconds, run.objective) for run in others if run.objective is not None]
        finals.append(f"{name} {_value(others[-1].objective)} ({figure(others[-1].mebibytes)})")
    return [*cells, figure(max(run.mebibytes for run in runs)), ", ".join(finals) or "–"], series


def simulation() -> str:
    seeds = "2565,766,11,457,2688,1166,1549,1151,1374,1133"
    command = f"influence social/wiki-Vote.txt --evaluate {seeds} --simulations 100000"
    runs = {
        "nodeselect": _seeds(command, 3),
        "nodeselect, one thread": _seeds(f"{command} --threads 1", 3),
        "CyNetDiff": [peer("CyNetDiff", command, 60, seed) for seed in range(3)],
    }
    rows = [
        [name, figure(median(run.seconds for run in some)), _value(mean(run.objective or 0 for run in some))]
        for name, some in runs.items()
    ]
    return table(["Simulator", "Seconds", "Spread"], rows)


def growth() -> str:
    rows = []
    panels: dict[str, Series] = {"seconds": {}, "MiB": {}}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "instance.txt"
        for title, recipe, command, sizes in GROWTH:
            cells = []
            for n in sizes:
                words = {"n": n, "hundredth": n // 100, "thousandth": n // 1000, "file": file}
                generate(recipe.format(**words), file)
                run = ours(command.format(**words))
                panels["seconds"].setdefault(title, []).append((n, run.seconds))
                panels["MiB"].setdefault(title, []).append((n, run.mebibytes))
                cells.append(f"{figure(run.seconds)} s, {figure(run.mebibytes)} MiB")
            gap = "–" if run.gap is None else f"{100 * run.gap:.2g}%"
            rows.append([title, f"{sizes[-1]:,}", *cells, gap])
    header = ["Run", "n", "At n / 100", "At n / 10", "At n", "Gap at n"]
    return table(header, rows) + plot("growth", panels, "sets or nodes", log_y=True)


def threads() -> str:
    rows = []
    for command in THREADS:
        one, two = (median(run.seconds for run in _seeds(f"{command} --threads {n}", 3)) for n in (1, 2))
        rows.append([f"`{command}`", figure(one), figure(two), figure(one / two)])
    return table(["Command", "One thread", "Two", "Times faster"], rows)

"""The benchmark files as arrays, for the peers."""

from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist


def _rows(path: str) -> list[list[str]]:
    rows = (line.split() for line in Path(path).read_text().splitlines())
    return [row for row in rows if row and row[0][0] not in "#%"]


def _incidence(lists: list[list[int]], width: int) -> sparse.csr_array:
    starts = np.cumsum([0, *map(len, lists)])
    return sparse.csr_array((np.ones(starts[-1]), np.concatenate(lists), starts), (len(lists), width))


def sets(path: str) -> tuple[np.ndarray, sparse.csr_array]:
    """Costs, and a row for each element. The folder says whether it is scp, rail, steiner or PACE."""
    if Path(path).parent.name == "pace2025":
        return _pace(path)
    numbers = iter(map(int, Path(path).read_text().split()))
    first, second = next(numbers), next(numbers)

    def indices(count: int) -> list[int]:
        return [next(numbers) - 1 for _ in range(count)]

    match Path(path).parent.name:
        case "steiner":
            return np.ones(first), _incidence([indices(3) for _ in range(second)], first)
        case "rail":
            costs, members = zip(
                *[(next(numbers), indices(next(numbers))) for _ in range(second)], strict=True
            )
            return np.array(costs, float), _incidence(list(members), first).T.tocsr()
        case _:
            prices = np.array([next(numbers) for _ in range(second)], float)
            return prices, _incidence([indices(next(numbers)) for _ in range(first)], second)


def _pace(path: str) -> tuple[np.ndarray, sparse.csr_array]:
    """A hitting set, or a dominating set as the hitting set of the closed neighbourhoods."""
    (_, kind, count, _), *rows = (row for row in _rows(path) if row[0] != "c")
    lists = [[int(node) - 1 for node in row] for row in rows]
    if kind == "ds":
        pairs, lists = lists, [[node] for node in range(int(count))]
        for one, other in pairs:
            lists[one].append(other)
            lists[other].append(one)
    return np.ones(int(count)), _incidence([sorted(set(row)) for row in lists], int(count))


def edges(path: str, bipartite: bool) -> tuple[np.ndarray, sparse.csr_array]:
    """Weights, and a row for each edge. An exact repeat is one edge."""
    distinct = {
        (*(("L" + tail, "R" + head) if bipartite else sorted((tail, head))), float(rest[0]) if rest else 1.0)
        for tail, head, *rest in _rows(path)
    }
    index: dict[object, int] = {}
    listed = sorted(distinct)
    ends = [sorted({index.setdefault(end, len(index)) for end in edge[:2]}) for edge in listed]
    return np.array([edge[2] for edge in listed]), _incidence(ends, len(index))


def distances(path: str) -> tuple[np.ndarray, int | None]:
    """The full matrix of a TSPLIB file, rounded down, or of a pmed file, with its k."""
    rows = _rows(path)
    if path.endswith(".tsp"):
        points = np.array([row[1:] for row in rows if row[0].isdigit()], float)
        return np.floor(cdist(points, points)), None
    nodes, _, k = map(int, rows[0])
    lengths = np.zeros((nodes, nodes))
    for tail, head, length in (map(int, row) for row in rows[1:]):
        lengths[tail - 1, head - 1] = lengths[head - 1, tail - 1] = length
    return shortest_path(sparse.csr_array(lengths)), k


def weighted_cascade(path: str) -> tuple[dict[str, int], sparse.csr_array]:
    """Each node's number, and arcs with one over their head's in-degree."""
    index: dict[str, int] = {}
    pairs = {tuple(index.setdefault(end, len(index)) for end in row[:2]) for row in _rows(path)}
    tails, heads = np.array([pair for pair in pairs if pair[0] != pair[1]]).T
    return index, sparse.csr_array((1 / np.bincount(heads)[heads], (tails, heads)), (len(index), len(index)))

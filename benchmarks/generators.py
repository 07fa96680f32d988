"""Seeded graphs too large for NetworkX to make."""

from pathlib import Path

import numpy as np
from numba import njit

from escape_core.kernels.jit import Array

_LINKS, _CLOSURE = 8, 0.6


def clustered_power_law(edges: int) -> Array:
    """Holme and Kim's model, with the parameters of the benchmark set's generated graph."""
    return _attach(edges // _LINKS + _LINKS, np.random.default_rng(1))


@njit
def _attach(n: int, random: np.random.Generator) -> Array:
    # Edge e has the ends 2e and 2e + 1. The ends at one vertex are chained, newest first.
    ends = np.empty(2 * _LINKS * (n - _LINKS), np.int32)
    older, newest = np.empty(len(ends), np.int32), np.full(n, -1, np.int32)
    degree, chosen_by = np.zeros(n, np.int32), np.zeros(n, np.int32)
    filled = 0
    for v in range(_LINKS, n):
        before, anchor = filled, -1
        chosen_by[v] = v
        while filled < before + 2 * _LINKS:
            if before == 0:
                target = filled // 2
            elif anchor >= 0 and random.random() < _CLOSURE:
                end = newest[anchor]
                for _ in range(int(random.random() * degree[anchor])):
                    end = older[end]
                target = ends[end ^ 1]
            else:
                target = anchor = ends[int(random.random() * before)]
            if chosen_by[target] != v:
                chosen_by[target] = v
                for vertex in (v, np.int64(target)):
                    ends[filled], older[filled], newest[vertex] = vertex, newest[vertex], filled
                    degree[vertex] += 1
                    filled += 1
    return ends.reshape(-1, 2)


def road_like(edges: int) -> Array:
    """A grid with 68% of its streets and 4% of its diagonals, so a mean degree of 2.8."""
    random, side = np.random.default_rng(1), round((edges / 1.4) ** 0.5)
    grid = np.arange(side * side, dtype=np.int32).reshape(side, side)
    parts = []
    for here, there, share in (
        (grid[:-1], grid[1:], 0.68),
        (grid[:, :-1], grid[:, 1:], 0.68),
        (grid[:-1, :-1], grid[1:, 1:], 0.04),
    ):
        kept = random.random(here.shape) < share
        parts.append(np.column_stack([here[kept], there[kept]]))
    return np.concatenate(parts)


def shared_leaves(leaves: int) -> Array:
    """Four mutually adjacent hubs, each joined to every leaf."""
    return np.array([(hub, v) for hub in range(4) for v in range(hub + 1, leaves + 4)])


def write_edges(path: Path, edges: Array, first_line: str = "") -> Path:
    import pyarrow as pa
    from pyarrow import csv

    with path.open("wb") as file:
        file.write(first_line.encode())
        table = pa.table({"u": edges[:, 0].copy(), "v": edges[:, 1].copy()})
        csv.write_csv(table, file, csv.WriteOptions(include_header=False, delimiter=" "))
    return path

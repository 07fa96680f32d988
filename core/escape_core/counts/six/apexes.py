"""The patterns with an *apex*, a vertex adjacent to all the others, from the census of five.

The other five are induced in the apex's neighbourhood, so each pattern of five that is connected
gives one of six.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from escape_core.catalogue.lookup import patterns_of
from escape_core.catalogue.six import PAIRS
from escape_core.counts.checks import exact_quotient
from escape_core.counts.engine import Engine
from escape_core.counts.six.algebra import algebra
from escape_core.graph import Graph
from escape_core.kernels.general.neighbourhoods import cut_out
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.records import Ranked

Five = Callable[[Graph], Mapping[str, int]]
"""Gives a graph's induced census of five, on one thread."""

_BATCH_EDGES = 60_000
_EDGE_SECONDS, _WEDGE_SECONDS = 2e-7, 12e-9


@cache
def apex_places() -> dict[str, tuple[int, int]]:
    """By connected pattern of five: its place in `SIXES` with an apex, and all its apexes."""
    places = {}
    for pattern in patterns_of(5, connected=True):
        edges = [*map(sorted, pattern.edges), *([v, 5] for v in range(5))]
        place = algebra().class_of[sum(1 << PAIRS.index((u, v)) for u, v in edges)]
        degrees = np.bincount(np.ravel(edges))
        places[pattern.id] = int(place), int(np.count_nonzero(degrees == 5))
    return places


class Apexes:
    """The planned count. `triangles` are those on each slot."""

    def __init__(self, engine: Engine, triangles: Array, five: Five) -> None:
        self._engine, self._five = engine, five
        start = engine.ranked.start
        edges = np.append(0, triangles.cumsum(dtype=np.int64))[start] // 2
        wedges = np.append(0, np.square(triangles, dtype=float).cumsum())[start] / 2
        spent = _EDGE_SECONDS * edges + _WEDGE_SECONDS * wedges
        sizes = edges + start
        marks = sizes.searchsorted(np.arange(0, sizes[-1], _BATCH_EDGES))
        spans = pairwise(np.union1d(marks, len(start) - 1).tolist())
        self._batches = [(a, b, int(edges[b] - edges[a])) for a, b in spans if edges[b] > edges[a]]
        self._batches.reverse()  # the longest first
        self._seconds = [spent[b] - spent[a] for a, b, _ in self._batches]
        self.seconds = float(spent[-1])

    def run(self) -> dict[int, int]:
        """The induced counts, by place in `SIXES`."""
        engine, found = self._engine, Counter[str]()
        engine.advance("Counting in each neighbourhood", 0)
        for i, counts in engine.run_tasks(_count_batch, (engine.ranked, self._five), self._batches):
            found.update(counts)
            engine.advance("Counting in each neighbourhood", self._seconds[i] / engine.workers)
        return {place: exact_quotient(found[id_], k) for id_, (place, k) in apex_places().items()}


def _count_batch(shared: tuple[Ranked, Five], batch: tuple[int, int, int]) -> dict[str, Any]:
    (ranked, five), (first, stop, n_edges) = shared, batch
    edges = np.empty((n_edges + 1, 2), np.int32)
    n_vertices = cut_out(ranked, first, stop, np.zeros(ranked.vertices, np.int32), edges)
    return dict(five(Graph.from_pairs(n_vertices, edges[:n_edges])))

"""The largest cliques of a graph."""

import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from math import comb
from threading import Event

import numpy as np

from escape_core.catalogue.roles import CLIQUE_VERTEX
from escape_core.counts.orbits import Orbits
from escape_core.execution.progress import Progress, ProgressCallback, raise_if_cancelled
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.kernels.search import largest_clique as kernels
from escape_core.kernels.search.largest_clique import BEST, DEPTH, ROOT
from escape_core.search.arguments import as_orbits, check_limits
from escape_core.support.compat import released_keywords

_SLICE = 1_000_000
"""Steps between looks at the clock: a few milliseconds."""


@dataclass(frozen=True)
class Clique:
    """Vertices that are all adjacent to each other."""

    labels: tuple[Hashable, ...]
    proven: bool
    """Whether the search showed that no larger clique avoids the ones listed before this."""
    vertices: tuple[int, ...] = field(repr=False)
    """Their numbers in the graph."""

    def __len__(self) -> int:
        return len(self.vertices)


@released_keywords(source="graph")
def largest_cliques(
    graph: GraphLike | Orbits,
    k: int = 10,
    *,
    seconds: float = 10.0,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> list[Clique]:
    """Cliques, each the largest left once the vertices of the earlier ones are removed.

    Parameters
    ----------
    graph : graph-like or Orbits
        Its orbits, if they are at hand, save counting them.
    k : int
        How many, at most: the list ends early when no edge is left.
    seconds : float
        The time allowed, since the problem is NP-hard.
    progress, cancel : optional
        As for `census`.

    Returns
    -------
    list of Clique
        One that was not shown to be largest in time is the best that was met, and not `proven`.

    Notes
    -----
    The search is branch and bound, pruned by core numbers, 4-clique counts and colouring.

    Examples
    --------
    >>> largest_cliques([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)])
    [Clique(labels=(0, 1, 2), proven=True), Clique(labels=(3, 4), proven=True)]
    """
    check_limits(k, seconds)
    counts = as_orbits(graph, cancel)
    if counts.graph.n_edges == 0:
        return []
    search = _Search(counts, cancel)
    deadline = time.monotonic() + seconds
    cliques: list[Clique] = []
    while len(cliques) < k:
        if progress:
            progress(Progress("Looking for the largest cliques", len(cliques) / k))
        # Half of the time left: the earlier cliques matter most, and none may starve the rest.
        share = (deadline - time.monotonic()) / min(2, k - len(cliques))
        vertices, proven = search.remove_largest(share)
        if len(vertices) < 2:
            break
        labels = tuple(counts.graph.labels[vertices])
        cliques.append(Clique(labels, proven, tuple(vertices.tolist())))
    return cliques


class _Search:
    """The graph in peeling order, and the bounds that carry over from one clique to the next."""

    def __init__(self, counts: Orbits, cancel: Event | None) -> None:
        graph = counts.graph
        self._cancel = cancel
        self._order, core = _peeling_order(graph)
        self._indptr, self._later = _later_neighbours(graph, self._order)
        # A vertex of an s-clique is in the (s - 1)-core, and on (s - 1 choose 3) 4-cliques.
        needed = [comb(others, 3) for others in range(1, core.max() + 1)]
        four_cliques = counts.vertex_orbit(CLIQUE_VERTEX).astype(np.int64)
        others = np.minimum(core, np.searchsorted(needed, four_cliques, side="right"))
        self._ceiling = others[self._order] + 1
        self._root_ceiling = np.diff(self._indptr) + 1
        self._stack = kernels.new_stack(graph.n_vertices, int(core.max()))
        self._run(greedy=True, deadline=0, work=0)  # compiles, outside the time budget

    def remove_largest(self, seconds: float) -> tuple[Array, bool]:
        """The vertices of the largest clique found in time, and whether the search finished."""
        state, start = self._stack.state, time.monotonic()
        state[BEST] = 1
        self._run(greedy=True, deadline=start + seconds / 2)
        proven = self._run(greedy=False, deadline=start + seconds)
        found = self._stack.best[: state[BEST] if state[BEST] > 1 else 0]
        self._ceiling[found] = 0
        if proven:
            np.minimum(self._ceiling, len(found), out=self._ceiling)
        return np.sort(self._order[found]), proven

    def _run(self, *, greedy: bool, deadline: float, work: int = _SLICE) -> bool:
        state = self._stack.state
        state[ROOT], state[DEPTH] = len(self._order) - 1, 0
        graph = self._indptr, self._later, self._ceiling, self._root_ceiling
        while True:
            raise_if_cancelled(self._cancel)
            kernels.search(*graph, self._stack, greedy, work)
            # Out of time or not, an empty answer must mean that no edge is left.
            if state[ROOT] < 0 or (state[BEST] != 1 and time.monotonic() > deadline):
                return bool(state[ROOT] < 0)


def _peeling_order(graph: Graph) -> tuple[Array, Array]:
    order = np.argsort(graph.degrees, kind="stable")
    starts = np.searchsorted(graph.degrees[order], np.arange(graph.degrees.max() + 1))
    return order, kernels.peel(graph.adjacency.indptr, graph.adjacency.indices, order, starts)


def _later_neighbours(graph: Graph, order: Array) -> tuple[Array, Array]:
    """Sorted CSR rows, in the numbering of `order`, with each edge at its earlier end."""
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    u, v = place[graph.edges].T
    keys = np.sort(np.minimum(u, v) << 32 | np.maximum(u, v))
    return np.searchsorted(keys, np.arange(len(order) + 1) << 32), keys.astype(np.int32)

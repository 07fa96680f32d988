"""Examples of a pattern in a graph, found without listing them all."""

import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations
from threading import Event

import numpy as np

from escape_core.catalogue.patterns import PATTERNS
from escape_core.compat import released_keywords
from escape_core.errors import InputError
from escape_core.execution.progress import raise_if_cancelled
from escape_core.io.convert import as_graph
from escape_core.kernels.matching import Plan, Searches, take_turns
from escape_core.search.arguments import check_limits
from escape_core.types import GraphLike

_BATCH = 1024
"""Turns between looks at the clock: at most some tens of milliseconds."""


@dataclass(frozen=True)
class Occurrences:
    """Induced copies of a pattern. Place i of each copy plays the pattern's vertex i."""

    pattern: str
    labels: tuple[tuple[Hashable, ...], ...]
    complete: bool
    """Whether the search showed that the graph holds no other."""
    vertices: tuple[tuple[int, ...], ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self.vertices)


@released_keywords(source="graph")
def occurrences(
    graph: GraphLike,
    pattern: str,
    k: int = 20,
    *,
    seconds: float = 2.0,
    seed: int = 0,
    cancel: Event | None = None,
) -> Occurrences:
    """Examples of a connected pattern: distinct induced copies, in memory linear in the vertices.

    Searches from all vertices take turns, so the examples come from all over the graph; they are
    not a uniform sample.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    pattern : str
        Its id, such as "5-18".
    k : int
        How many, at most.
    seconds : float
        The time allowed.
    seed : int
        Sets the order of the searches.
    cancel : threading.Event, optional
        As for `census`.

    Returns
    -------
    Occurrences
        The copies, and whether they are all that there are.

    Examples
    --------
    >>> occurrences([("a", "b"), ("b", "c")], "3-1")
    Occurrences(pattern='3-1', labels=(('b', 'a', 'c'),), complete=True)
    """
    check_limits(k, seconds)
    if pattern not in PATTERNS or not PATTERNS[pattern].connected:
        raise InputError(f"{pattern!r} is not the id of a connected pattern, such as '5-18'.")
    graph = as_graph(graph)
    order, plan = _plan(pattern)
    roots = np.random.default_rng(seed).permutation(np.flatnonzero(graph.degrees >= plan.degree[0]))
    image, tried = np.zeros((2, len(roots), len(order)), np.int32)
    image[:, 0] = roots
    searches = Searches(np.ones(len(roots), np.int64), image, tried)
    arguments = graph.adjacency.indptr, graph.adjacency.indices, plan, searches
    queue = np.arange(len(roots))
    take_turns(*arguments, queue[:0])  # compiles, outside the time budget

    deadline = time.monotonic() + seconds
    copies: list[list[int]] = []
    while len(queue) and len(copies) <= k:
        raise_if_cancelled(cancel)
        turns, queue = queue[:_BATCH], queue[_BATCH:]
        copies += image[turns[take_turns(*arguments, turns)]][:, np.argsort(order)].tolist()
        if len(queue) == 0:
            queue = np.flatnonzero(searches.depth)
        if time.monotonic() > deadline:
            break
    return Occurrences(
        pattern=pattern,
        labels=tuple(tuple(graph.labels[copy]) for copy in copies[:k]),
        complete=len(queue) == 0 and len(copies) <= k,
        vertices=tuple(map(tuple, copies[:k])),
    )


@cache
def _plan(pattern_id: str) -> tuple[list[int], Plan]:
    """The order in which to match the pattern's vertices, and the pattern in that order."""
    size = PATTERNS[pattern_id].size
    adjacent = np.zeros((size, size), bool)
    for u, v in PATTERNS[pattern_id].edges:
        adjacent[u, v] = adjacent[v, u] = True
    order: list[int] = []
    while len(order) < size:
        left = [v for v in range(size) if v not in order]
        order.append(max(left, key=lambda v: (adjacent[v, order].sum(), adjacent[v].sum())))
    adjacent = np.ascontiguousarray(adjacent[np.ix_(order, order)])
    # Grochow and Kellis: each vertex goes below those that a symmetry fixing the earlier ones
    # could send it to.
    below = np.zeros((size, size), bool)
    for to in permutations(range(size)):
        moved = [v for v in range(size) if to[v] != v]
        if moved and (adjacent[np.ix_(to, to)] == adjacent).all():
            below[moved[0], to[moved[0]]] = True
    return order, Plan(adjacent, adjacent.sum(axis=1), below)

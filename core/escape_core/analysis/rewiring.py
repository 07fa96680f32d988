"""Random graphs with the degrees of a given one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from escape_core.analysis.sides import sides_of
from escape_core.arguments import check_whole_numbers
from escape_core.compat import released_keywords
from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.kernels.jit import Array
from escape_core.kernels.rewire import count_absent, insert_edges, swap_edges
from escape_core.types import GraphLike

SIDES_KEPT = "The graph is bipartite, and the rewirings keep its two sides."
NOT_MIXED = (
    "The rewiring is not mixed: few swaps are possible here, so the samples stay too like the "
    "graph. Allow more swaps per edge."
)
_SWAPS_PER_CALL = 1 << 16
_MOST_DOUBLINGS = 8


@dataclass(frozen=True)
class Rewiring:
    """How one graph is rewired. It is all that a cluster's worker needs: no labels."""

    n_vertices: int
    edges: Array
    bipartite: bool
    """Whether each edge goes from the first side to the second, and stays so."""
    tries_per_edge: int
    mixed: bool = True

    @classmethod
    def of(cls, graph: Graph, swaps_per_edge: int, bipartite: bool | None = None) -> Rewiring:
        """Find, by a trial, how many swaps must be tried. That costs one or two rewirings."""
        check_whole_numbers(1, swaps_per_edge=swaps_per_edge)
        sides = None if bipartite is False else sides_of(graph, even_forests=bool(bipartite))
        if bipartite and sides is None and graph.n_edges:
            raise InputError(f"{graph.name} is not bipartite: it has a cycle of odd length.")
        edges = graph.edges
        if sides is not None:
            edges = np.where(sides[edges[:, :1]], edges[:, ::-1], edges)
        start = cls(graph.n_vertices, edges, sides is not None, int(swaps_per_edge))
        return start if _is_unique(graph.degrees, sides) else start._lengthened()

    @property
    def notes(self) -> list[str]:
        return [SIDES_KEPT] * self.bipartite + [NOT_MIXED] * (not self.mixed)

    def sample(self, seed: int, sample: int) -> Array:
        """The edges of one rewiring."""
        chain = _Chain(self, np.random.default_rng([seed, sample]))
        chain.advance(self.tries_per_edge * len(self.edges))
        return chain.edges

    def _lengthened(self) -> Rewiring:
        """Double the tries until the trial has forgotten where it began.

        All samples then try equally many. To stop each at a number of swaps made would favour
        the graphs that allow many.
        """
        chain, tries = _Chain(self, np.random.default_rng(0)), self.tries_per_edge
        chain.advance(tries * len(self.edges) // 2)
        for _ in range(_MOST_DOUBLINGS + 1):
            halfway = count_absent(self.edges, chain.table)
            chain.advance(tries * len(self.edges) - chain.tried)
            moved = count_absent(self.edges, chain.table)
            # The second half took it no further, but for chance, and not for want of swaps.
            levelled = moved - halfway <= 2 * moved**0.5
            if levelled and 2 * chain.made >= self.tries_per_edge * max(moved, 4):
                return replace(self, tries_per_edge=tries)
            tries *= 2
        return replace(self, tries_per_edge=tries // 2, mixed=False)


class _Chain:
    """A walk by double edge swaps."""

    def __init__(self, start: Rewiring, random: np.random.Generator) -> None:
        self.edges = start.edges.copy()
        self.table = np.zeros(4 << len(self.edges).bit_length(), np.int64)
        self.tried = self.made = 0
        self._random, self._bipartite = random, start.bipartite
        insert_edges(self.edges, self.table)

    def advance(self, tries: int) -> None:
        for left in range(tries, 0, -_SWAPS_PER_CALL):
            check_stop()
            picks = self._random.integers(2 * len(self.edges), size=(min(left, _SWAPS_PER_CALL), 2))
            if self._bipartite:
                picks |= 1  # only second ends change places
            self.made += swap_edges(self.edges, self.table, picks)
        self.tried += tries


def _is_unique(degrees: Array, sides: Array | None) -> bool:
    """Whether no other graph has these degrees, as for a star: neighbourhoods are all nested."""
    own, others = (degrees, degrees) if sides is None else (degrees[sides], degrees[~sides])
    own = np.sort(own)[::-1]
    reaching = len(others) - np.searchsorted(np.sort(others), np.arange(len(own)), "right")
    if sides is not None:
        return bool((own == reaching).all())
    return bool((own + 1 == reaching)[own > np.arange(len(own))].all())


@released_keywords(source="graph")
def rewire(
    graph: GraphLike,
    *,
    seed: int = 0,
    sample: int = 0,
    swaps_per_edge: int = 10,
    bipartite: bool | None = None,
) -> Graph:
    """A random simple graph in which every vertex keeps its degree, each equally likely.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    seed, sample : int
        The result is the graph that `significance` counts as this sample of this seed.
    swaps_per_edge : int
        The swaps tried, at least. Where a trial shows that they do not mix the graph, as in a
        dense one with hubs, they are doubled until they do, up to 256 times as many.
    bipartite : bool, optional
        Whether to keep two sides apart. By default that is done if the graph has them.

    Returns
    -------
    Graph
        With the same labels. Its `summary` says if sides were kept, or if it is not mixed.

    Examples
    --------
    >>> rewire([(0, 1), (1, 2), (2, 3), (3, 4)], seed=1).degrees.tolist()
    [1, 2, 2, 2, 1]
    """
    check_whole_numbers(0, seed=seed, sample=sample)
    graph = as_graph(graph)
    rewiring = Rewiring.of(graph, swaps_per_edge, bipartite)
    return Graph.from_pairs(
        graph.n_vertices,
        rewiring.sample(seed, sample),
        labels=partial(getattr, graph, "labels"),
        name=f"{graph.name}, rewired",
        notes=rewiring.notes,
    )

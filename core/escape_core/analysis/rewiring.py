"""Random graphs with the degrees of a given one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from escape_core.counts.directions import arcs_of, as_digraph
from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.graph import Graph, pairs_and_values
from escape_core.graph.edge_rows import places_of, values_at
from escape_core.graph.sides import sides_of
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.graphs.rewire import count_absent, insert_edges, swap_edges
from escape_core.kernels.graphs.rewire_arcs import move_arcs
from escape_core.kernels.jit import Array
from escape_core.support.arguments import check_whole_numbers
from escape_core.support.compat import released_keywords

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
    """Whether each edge joins the two sides, and stays so. Unless one-way, it leaves the first."""
    tries_per_edge: int
    mixed: bool = True
    groups: Array | None = None
    """If direction is kept, the four bounds of the edges that swap only with each other: one-way
    arcs from the first side, those from the second, and mutual pairs. Each is sorted by tail."""

    @classmethod
    def of(
        cls,
        graph: Graph,
        swaps_per_edge: int,
        bipartite: bool | None = None,
        directed: bool = False,
    ) -> Rewiring:
        """Find, by a trial, how many swaps must be tried. That costs one or two rewirings."""
        check_whole_numbers(1, swaps_per_edge=swaps_per_edge)
        sides = None if bipartite is False else sides_of(graph, even_forests=bool(bipartite))
        if bipartite and sides is None and graph.n_edges:
            raise InputError(f"{graph.name} is not bipartite: it has a cycle of odd length.")
        edges = graph.edges
        if sides is not None:
            edges = np.where(sides[edges[:, :1]], edges[:, ::-1], edges)
        start = cls(graph.n_vertices, edges, sides is not None, int(swaps_per_edge))
        if directed:
            edges, groups = _grouped(arcs_of(graph), sides)
            start = replace(start, edges=edges, groups=groups)
        unique = _has_unique_arcs(graph) if directed else _is_unique(graph.degrees, sides)
        return start if unique else start._lengthened()

    @cached_property
    def out_rows(self) -> Array:
        """Where each vertex's arcs start in the first group. Moves change only their heads."""
        arcs = 0 if self.groups is None else self.groups[1]
        return self.edges[:arcs, 0].searchsorted(np.arange(self.n_vertices + 1))

    @property
    def notes(self) -> list[str]:
        return ([SIDES_KEPT] if self.bipartite else []) + ([] if self.mixed else [NOT_MIXED])

    def sample(self, seed: int, sample: int) -> Array:
        """The edges of one rewiring or, if direction is kept, its arcs."""
        chain = self._chain(np.random.default_rng([seed, sample]))
        chain.advance(self.tries_per_edge * len(self.edges))
        return chain.pairs()

    def graph(self, seed: int, sample: int, **details: Any) -> Graph:
        pairs, directed = self.sample(seed, sample), self.groups is not None
        return Graph.from_pairs(self.n_vertices, pairs, directed=directed, **details)

    def origins(self, graph: Graph) -> Array:
        """For each row of any sample, the arc or edge of the graph that it began as.

        A one-way arc keeps its tail, and the two arcs of a mutual pair stay together.
        """
        if self.groups is None:
            return np.arange(graph.n_edges)
        return places_of(_arcs(self.edges, self.groups), arcs_of(graph), directed=True)

    def _chain(self, random: np.random.Generator) -> _Chain:
        return _Chain(self, random) if self.groups is None else _ArcChain(self, random, self.groups)

    def _lengthened(self) -> Rewiring:
        """Double the tries until the trial has forgotten where it began.

        All samples then try equally many. To stop each at a number of swaps made would favour
        the graphs that allow many.
        """
        chain, tries = self._chain(np.random.default_rng(0)), self.tries_per_edge
        chain.advance(tries * len(self.edges) // 2)
        for _ in range(_MOST_DOUBLINGS + 1):
            halfway = chain.moved()
            chain.advance(tries * len(self.edges) - chain.tried)
            moved = chain.moved()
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
        self._random, self._start = random, start
        insert_edges(self.edges, self.table)

    def advance(self, tries: int) -> None:
        for left in range(tries, 0, -_SWAPS_PER_CALL):
            check_stop()
            self.made += self._try(min(left, _SWAPS_PER_CALL))
        self.tried += tries

    def pairs(self) -> Array:
        return self.edges

    def moved(self) -> int:
        """How many of the edges that it began with are gone."""
        return count_absent(self._start.edges, self.table)

    def _try(self, tries: int) -> int:
        picks = self._random.integers(2 * len(self.edges), size=(tries, 2))
        if self._start.bipartite:
            picks |= 1  # only second ends change places
        return swap_edges(self.edges, self.table, picks)


class _ArcChain(_Chain):
    """A walk that keeps in-, out- and mutual degrees, by the moves of `rewire_arcs`."""

    def __init__(self, start: Rewiring, random: np.random.Generator, groups: Array) -> None:
        super().__init__(start, random)
        self._groups = groups

    def pairs(self) -> Array:
        return _arcs(self.edges, self._groups)

    def moved(self) -> int:
        """How many arcs are gone. Edges would not do, since a reversed triangle keeps them."""
        then, now = (_arcs(e, self._groups).view(np.int64) for e in (self._start.edges, self.edges))
        return len(np.setdiff1d(then.ravel(), now.ravel(), assume_unique=True))

    def _try(self, tries: int) -> int:
        seed = self._random.integers(2**64, size=1, dtype=np.uint64)
        out = self._start.out_rows
        return move_arcs(
            self.edges, self.table, self._groups, out, self._start.bipartite, seed, tries
        )


def _arcs(edges: Array, groups: Array) -> Array:
    """The edges as arcs, followed by the reverse of each mutual pair."""
    return np.concatenate([edges, edges[groups[2] :, ::-1]])


def _grouped(arcs: Array, sides: Array | None) -> tuple[Array, Array]:
    """The edges and groups of a `Rewiring` that keeps direction."""
    tails, heads = arcs.astype(np.int64).T
    mutual = np.isin(tails << 32 | heads, heads << 32 | tails, assume_unique=True)
    group = np.where(mutual, 2, 0 if sides is None else sides[tails])
    kept = np.flatnonzero(~mutual | (tails < heads if sides is None else ~sides[tails]))
    order = kept[np.lexsort((tails[kept], group[kept]))]
    return arcs[order], group[order].searchsorted(np.arange(4))


def _has_unique_arcs(graph: Graph) -> bool:
    """Whether no other digraph has these degrees: Fulkerson and Chen's bounds are all met."""
    n = graph.n_vertices
    out, in_ = (np.bincount(ends, minlength=n) for ends in arcs_of(graph).T)
    order, place = np.lexsort((-in_, -out)), np.arange(n)
    out, in_ = out[order], in_[order]
    reaching = n - np.searchsorted(np.sort(in_), place, "right")
    just_short = np.bincount(in_[in_ > place], minlength=n)
    return bool((out == reaching - (in_ > place) + just_short).all())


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
    directed: bool = False,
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
    directed : bool
        Keep each vertex's in-, out- and mutual degree. The graph is then read as by `triads`.

    Returns
    -------
    Graph
        With the same labels and vertex attributes. An edge or arc takes its attributes with it as
        it moves: a one-way arc keeps its tail, and a mutual pair stays together. The `summary`
        says if sides were kept, or if it is not mixed.

    Notes
    -----
    A swap turns two random edges ab and cd into ad and cb, unless that would make a loop or a
    repeated edge. The trial that sets the number of swaps ends once its second half takes it no
    further from the graph, and each edge that moved has been swapped ten times on average.

    Swaps alone do not reach every digraph. The directed walk also reverses directed triangles, and
    tries bursts of swaps that may pass through graphs that are not simple. It is uniform in the
    long run, but in a large graph a small knot of arcs and mutual pairs that only a burst can undo
    will seldom move.

    Examples
    --------
    >>> rewire([(0, 1), (1, 2), (2, 3), (3, 4)], seed=1).degrees.tolist()
    [1, 2, 2, 2, 1]
    """
    check_whole_numbers(0, seed=seed, sample=sample)
    graph = as_digraph(graph) if directed else as_graph(graph)
    rewiring = Rewiring.of(graph, swaps_per_edge, bipartite, directed)
    return rewiring.graph(
        seed,
        sample,
        labels=partial(getattr, graph, "labels"),
        name=f"{graph.name}, rewired",
        vertex_attributes=graph.vertex_attributes,
        edge_attributes=values_at(pairs_and_values(graph, directed)[1], rewiring.origins(graph)),
        notes=rewiring.notes,
    )

"""Random graphs with the degrees of a given one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from escape_core.analysis.edge_classes import Kept, classify
from escape_core.counts.directions import arcs_of
from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.graph import Graph
from escape_core.graph.edge_rows import pair_keys
from escape_core.graph.sides import sides_of, stated_sides
from escape_core.kernels.graphs.rewire import count_absent, insert_edges, swap_edges
from escape_core.kernels.graphs.rewire_arcs import Classes, move_arcs
from escape_core.kernels.jit import Array

SIDES_KEPT = "The graph is bipartite, and the rewirings keep its two sides."
NOT_MIXED = (
    "The rewiring is not mixed: few swaps are possible here, so the samples stay too like the "
    "graph. Allow more swaps per edge."
)
FROZEN = (
    "No swap was found that keeps all this, so the samples repeat the graph. Hold less fixed, "
    "such as a condition in place of a column with many values."
)
SWAPS_PER_CALL = 1 << 16
_MOST_DOUBLINGS = 8


@dataclass(frozen=True)
class Rewiring:
    """How one graph is rewired. It is all that a cluster's worker needs: no labels."""

    n_vertices: int
    edges: Array
    bipartite: bool
    """Whether each edge joins the two sides, and stays so. Unless one-way, it leaves the first."""
    tries_per_edge: int
    directed: bool = False
    classes: Classes | None = None
    """None if any two edges may swap."""
    refined: bool = False
    """Whether the classes tell groups or values apart, besides direction and sides."""
    doubt: str = ""
    """Why the samples may not have forgotten the graph."""

    @classmethod
    def of(
        cls,
        graph: Graph,
        swaps_per_edge: int,
        bipartite: bool | None = None,
        directed: bool = False,
        kept: Kept | None = None,
    ) -> Rewiring:
        """Find, by a trial, how many swaps must be tried. That costs one or two rewirings."""
        sides = None if bipartite is False else _sides_to_keep(graph, bool(bipartite))
        if bipartite and sides is None and graph.n_edges:
            raise InputError(f"{graph.name} is not bipartite: it has a cycle of odd length.")
        edges, classes = graph.edges, None
        if directed or kept is not None:
            edges, classes = classify(graph, directed, sides, kept or Kept())
        elif sides is not None:
            edges = np.where(sides[edges[:, :1]], edges[:, ::-1], edges)
        tries, refined = int(swaps_per_edge), kept is not None and any(k is not None for k in kept)
        start = cls(graph.n_vertices, edges, sides is not None, tries, directed, classes, refined)
        unique = _has_unique_arcs(graph) if directed else _is_unique(graph.degrees, sides)
        has_values = kept is not None and kept.values is not None  # They may move all the same.
        return start if unique and not has_values else start._lengthened()

    @property
    def mixed(self) -> bool:
        return not self.doubt

    @property
    def notes(self) -> list[str]:
        return list(filter(None, [SIDES_KEPT if self.bipartite else "", self.doubt]))

    def pairs(self, edges: Array) -> Array:
        """List the edges or, if direction is kept, the arcs: a mutual pair's second comes last."""
        if self.classes is None or not self.directed:
            return edges
        return np.concatenate([edges, edges[self.classes.one_way :, ::-1]])

    def walk(self, random: np.random.Generator) -> Array:
        """Rewire `edges`. Each keeps its row, and a one-way arc keeps its tail."""
        chain = self._chain(random)
        chain.advance(self.tries_per_edge * len(self.edges))
        return chain.edges

    def sample(self, seed: int, sample: int) -> Array:
        """Draw the `pairs` of one rewiring."""
        return self.pairs(self.walk(np.random.default_rng([seed, sample])))

    def _chain(self, random: np.random.Generator) -> _Chain:
        if self.classes is None:
            return _Chain(self, random)
        return _ClassChain(self, random, self.classes)

    def _lengthened(self) -> Rewiring:
        """Double the tries until the trial has forgotten where it began.

        All samples then try equally many. To stop each at a number of swaps made would favour
        the graphs that allow many.
        """
        chain, tries = self._chain(np.random.default_rng(0)), self.tries_per_edge
        chain.advance(tries * len(self.edges) // 2)
        frozen = self.refined
        for _ in range(_MOST_DOUBLINGS + 1):
            halfway = chain.moved()
            chain.advance(tries * len(self.edges) - chain.tried)
            moved = chain.moved()
            # The second half took it no further, but for chance, and not for want of swaps.
            levelled = moved - halfway <= 2 * moved**0.5
            if levelled and 2 * chain.made >= self.tries_per_edge * max(moved, 4):
                return replace(self, tries_per_edge=tries)
            tries, frozen = 2 * tries, frozen and not (chain.made or moved)
        if frozen:
            return replace(self, doubt=FROZEN)
        return replace(self, tries_per_edge=tries // 2, doubt=NOT_MIXED)


class _Chain:
    """A walk by double edge swaps."""

    def __init__(self, start: Rewiring, random: np.random.Generator) -> None:
        self.edges = start.edges.copy()
        self.table = np.zeros(4 << len(self.edges).bit_length(), np.int64)
        self.tried = self.made = 0
        self._random, self._start = random, start
        insert_edges(self.edges, self.table)

    def advance(self, tries: int) -> None:
        for left in range(tries, 0, -SWAPS_PER_CALL):
            check_stop()
            self.made += self._try(min(left, SWAPS_PER_CALL))
        self.tried += tries

    def moved(self) -> int:
        """Count the edges that it began with and that are gone."""
        return count_absent(self._start.edges, self.table)

    def _try(self, tries: int) -> int:
        picks = self._random.integers(2 * len(self.edges), size=(tries, 2))
        if self._start.bipartite:
            picks |= 1  # only second ends change places
        return swap_edges(self.edges, self.table, picks)


class _ClassChain(_Chain):
    """A walk that keeps the degrees within each class, by the moves of `rewire_arcs`."""

    def __init__(self, start: Rewiring, random: np.random.Generator, classes: Classes) -> None:
        super().__init__(start, random)
        self._classes = classes

    def moved(self) -> int:
        """Count the arcs that are gone. Edges would not do: a reversed triangle keeps them."""
        start = self._start
        then, now = (pair_keys(start.pairs(e), start.directed) for e in (start.edges, self.edges))
        _, was, is_ = np.intersect1d(then, now, assume_unique=True, return_indices=True)
        if not start.refined:
            return len(then) - len(was)
        own = self._classes.of_edge
        own = np.concatenate([own, own[self._classes.one_way :]])
        return len(then) - int(np.count_nonzero(own[was] == own[is_]))  # A new value is a move too.

    def _try(self, tries: int) -> int:
        state = self._random.integers(2**64, size=1, dtype=np.uint64)
        return move_arcs(self.edges, self.table, self._classes, state, tries)


def _sides_to_keep(graph: Graph, even_forests: bool) -> Array | None:
    """Find two sides. Those that the source states come first, if they part it otherwise."""
    sides, stated = sides_of(graph, even_forests=even_forests), stated_sides(graph)
    if stated and (sides is None or np.ptp((sides ^ stated.are_columns)[graph.edges].astype(int))):
        return stated.are_columns
    return sides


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

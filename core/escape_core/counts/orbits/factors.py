"""A rooted pattern's homomorphisms, as a product of those of its parts.

Take the root away, and the pieces that are left map independently. At a vertex, a piece is a sum
over the vertex's neighbours. At an edge, a piece hangs from one end, or lies across both: there are
five such pieces of up to two vertices, and the quad census has counted them all.
"""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from escape_core.catalogue.digraphs import Edge
from escape_core.counts.orbits.size_four import QuadCensus
from escape_core.kernels.jit import Array
from escape_core.kernels.orbits.algebra import sum_over_neighbours

_WORD = 2**62
"""Counts in a word stay under this, so that two can be added."""

Shape = frozenset[frozenset[int]]
Across = tuple[tuple[str, ...], ...]
"""For each vertex of each piece, the ends of an arc that it is joined to: "", "u", "v" or "uv"."""
Branches = tuple["Arc", ...]
"""A pattern rooted at a vertex: the product, over these, of the sum over the vertex's arcs."""


class Arc(NamedTuple):
    """A pattern rooted at an arc uv."""

    at_tail: Branches
    at_head: Branches
    across: Across


def shape_of(edges: Iterable[Edge]) -> Shape:
    return frozenset(map(frozenset, edges))


@cache
def factor_at_vertex(shape: Shape, v: int) -> Branches | None:
    """Write a shape rooted at v as a product; return None if some piece is too tangled."""
    branches = []
    for _, edges in _pieces(shape, {v}):
        arcs = (factor_at_arc(edges, v, u) for u in range(5) if {u, v} in edges)
        products = [arc for arc in arcs if arc is not None]
        if not products:
            return None
        branches.append(min(products, key=lambda arc: (len(arc.across), arc)))
    return tuple(sorted(branches))


@cache
def factor_at_arc(shape: Shape, u: int, v: int) -> Arc | None:
    hanging: dict[int, Shape] = dict.fromkeys((u, v), frozenset())
    across = []
    for vertices, edges in _pieces(shape, {u, v}):
        ends = {u, v}.intersection(end for edge in edges for end in edge)
        if len(ends) == 1:
            hanging[ends.pop()] |= edges
        elif len(vertices) <= 2:
            joined = (
                ("u" if {u, x} in edges else "") + ("v" if {v, x} in edges else "")
                for x in vertices
            )
            across.append(tuple(sorted(joined)))
        else:
            return None
    at_tail, at_head = factor_at_vertex(hanging[u], u), factor_at_vertex(hanging[v], v)
    if at_tail is None or at_head is None:
        return None
    return Arc(at_tail, at_head, tuple(sorted(across)))


def _pieces(shape: Shape, root: set[int]) -> Iterator[tuple[set[int], Shape]]:
    """The components left without the root, each with the edges that touch it."""
    left = {v for edge in shape for v in edge} - root
    while left:
        piece = {min(left)}
        for _ in range(len(left)):
            edges = frozenset(edge for edge in shape if edge & piece)
            piece = {v for edge in edges for v in edge} - root
        left -= piece
        yield piece, edges


class Homomorphisms:
    """Evaluates such products on one graph, in Python integers wherever a word might not do."""

    def __init__(self, quads: QuadCensus) -> None:
        self._quads, self._graph = quads, quads.graph
        self._sums: dict[Arc, Array] = {}
        self._single: dict[Across, tuple[Array, Array, int]] = {}
        self._largest_degree = _largest(self._graph.degrees)

    def at_vertices(self, branches: Branches, *, keep: bool = True) -> Array:
        """Evaluate a product at each vertex. `keep` saves its factors for larger patterns."""
        sums = [self._sums[arc] if arc in self._sums else self._sum(arc) for arc in branches]
        if keep:
            self._sums.update(zip(branches, sums, strict=True))
        return _product(sums, self._graph.n_vertices)

    def at_arcs(self, arc: Arc) -> tuple[Array, Array]:
        """Evaluate a product on each edge: from its first end to its second, and back."""
        ends = [(self.at_vertices(b), side) for side, b in enumerate(arc[:2]) if b]
        forward, backward = (
            _product(
                [values.take(self._quads.ends[side ^ back]) for values, side in ends]
                + [self._across[piece][back] for piece in arc.across],
                self._graph.n_edges,
            )
            for back in range(2)
        )
        return forward, backward

    def at_edges(self, arc: Arc) -> Array:
        forward, backward = self.at_arcs(arc)
        return forward + backward

    def _sum(self, arc: Arc) -> Array:
        graph, values = self._graph, self.at_vertices(arc.at_head)
        forward, backward, weight = self._weights(arc.across)
        # The sum of floats is only a bound, and has room for their rounding.
        if weight * min(_largest(values) * self._largest_degree, values.sum(dtype=float)) < _WORD:
            words = (a.astype(np.int64, copy=False) for a in (forward, backward, values))
            return sum_over_neighbours(graph.edges, *words)
        sums, (u, v) = np.zeros(graph.n_vertices, object), self._quads.ends
        np.add.at(sums, u, forward.astype(object) * values[v])
        np.add.at(sums, v, backward.astype(object) * values[u])
        return sums

    def _weights(self, across: Across) -> tuple[Array, Array, int]:
        """Each arc's weight, and the largest. Products are not kept: they would take memory."""
        if across in self._single:
            return self._single[across]
        forward, backward = self.at_arcs(Arc((), (), across))
        weights = forward, backward, max(_largest(forward), _largest(backward))
        if len(across) <= 1:
            self._single[across] = weights
        return weights

    @cached_property
    def _across(self) -> dict[tuple[str, ...], tuple[Array, Array]]:
        quads = self._quads
        t, (d_u, d_v) = quads.triangles, quads.end_degrees
        at_u, at_v = quads.side_triangles + t
        both_ways = {
            ("uv",): t,
            ("", "uv"): quads.apex_degrees + 2 * t,
            ("u", "v"): quads.cycles + d_u + d_v - 1,
            ("uv", "uv"): 2 * quads.cliques,
        }
        sides = {("u", "uv"): (at_u, at_v), ("uv", "v"): (at_v, at_u)}
        return {piece: (count, count) for piece, count in both_ways.items()} | sides


def _largest(counts: Array) -> int:
    return int(counts.max(initial=0))


def _product(factors: list[Array], length: int) -> Array:
    def times(a: Array, b: Array) -> Array:
        return a * b if _largest(a) * _largest(b) < _WORD else a.astype(object) * b

    return reduce(times, factors) if factors else np.ones(length, np.int64)

"""Every non-induced orbit count, from degrees and from five numbers for each edge."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import comb

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.build import sum_at_ends
from escape_core.kernels.jit import Array


def _choose_2(x: Array) -> Array:
    return x * (x - 1) >> 1


def _choose_3(x: Array) -> Array:
    pairs = _choose_2(x)  # divided first, so that no step is larger than the result
    return pairs // 3 * (x - 2) + pairs % 3 * (x - 2) // 3


@dataclass(frozen=True, eq=False)
class Formulas:
    """The arrays have an entry for each edge uv; x runs over the apexes of its triangles."""

    graph: Graph
    triangles: Array
    cliques: Array
    apex_degrees: Array
    """Σ (d(x) − 2)"""
    apex_triangles: Array
    """Σ (t(ux) + t(vx) − 2)"""
    cycles: Array

    @cached_property
    def vertex_triangles(self) -> Array:
        return self._sum(self.triangles) >> 1

    @cached_property
    def onward(self) -> Array:
        """S: the wedges that end at each vertex."""
        return self._sum_over_neighbours(self.graph.degrees - 1)

    @cached_property
    def _edge_ends(self) -> Array:
        return np.ascontiguousarray(self.graph.edges.T, np.intp)

    @cached_property
    def _end_degrees(self) -> Array:
        return self.graph.degrees.take(self._edge_ends)

    def _sum(self, on_edges: Array) -> Array:
        return sum_at_ends(self.graph.n_vertices, self.graph.edges, on_edges, on_edges)

    def _sum_over_neighbours(self, on_vertices: Array, weights: Array | int = 1) -> Array:
        at_u, at_v = on_vertices.take(self._edge_ends) * weights
        return sum_at_ends(self.graph.n_vertices, self.graph.edges, at_v, at_u)

    def _at_both_ends(self, on_vertices: Array) -> Array:
        return on_vertices.take(self._edge_ends[0]) + on_vertices.take(self._edge_ends[1])

    def at_vertices(self, orbit: int) -> Array:
        n, m, d = self.graph.n_vertices, self.graph.n_edges, self.graph.degrees
        if n < 4:
            return np.zeros(n, np.int64)
        t, onward, t_uv = self.vertex_triangles, self.onward, self.triangles
        # Only orbits 0, 1, 4 and 11 can pass 2m·n, and with it a machine word.
        triples, pairs = comb(n - 1, 3), comb(n - 2, 2)
        wide = object if max(triples, int(d.max()) * pairs) >= 2**63 else np.int64
        formulas: tuple[Callable[[], Array], ...] = (
            lambda: np.full(n, triples, wide),
            lambda: d.astype(wide) * pairs,
            lambda: (m - d) * (n - 3),
            lambda: d * (m - d) - onward,
            lambda: _choose_2(d).astype(wide) * (n - 3),
            lambda: onward * (n - 3),
            lambda: _choose_2(d).sum() - _choose_2(d) - onward,
            lambda: t * (n - 3),
            lambda: t.sum() // 3 - t,
            lambda: (d - 1) * onward - 2 * t,
            lambda: self._sum_over_neighbours(onward) - d * (d - 1) - 2 * t,
            lambda: _choose_3(d.astype(wide)),
            lambda: self._sum_over_neighbours(_choose_2(d - 1)),
            lambda: t * (d - 2),
            lambda: self._sum_over_neighbours(d - 2, t_uv),
            lambda: self._sum_over_neighbours(t) - 2 * t,
            lambda: self._sum(self.cycles) >> 1,
            # A diamond has two rim edges at each vertex, whether tip or end of the chord.
            lambda: (self._sum(self.apex_triangles) >> 1) - self._sum(_choose_2(t_uv)),
            lambda: self._sum(_choose_2(t_uv)),
            lambda: self._sum(self.cliques) // 3,
        )
        return formulas[orbit]()

    def at_edges(self, orbit: int) -> Array:
        n, m, d = self.graph.n_vertices, self.graph.n_edges, self.graph.degrees
        if n < 4:
            return np.zeros(m, np.int64)
        t, (d_u, d_v) = self.triangles, self._end_degrees
        formulas: tuple[Callable[[], Array], ...] = (
            lambda: np.full(m, comb(n - 2, 2), np.int64),
            lambda: m + 1 - d_u - d_v,
            lambda: (d_u + d_v - 2) * (n - 3),
            lambda: t * (n - 3),
            lambda: self._at_both_ends(self.onward - d + 1) - 2 * t,
            lambda: (d_u - 1) * (d_v - 1) - t,
            lambda: self._at_both_ends(_choose_2(d - 1)),
            lambda: self._at_both_ends(self.vertex_triangles) - 2 * t,
            lambda: t * (d_u + d_v - 4),
            self.apex_degrees.copy,
            self.cycles.copy,
            self.apex_triangles.copy,
            lambda: _choose_2(t),
            self.cliques.copy,
        )
        return formulas[orbit]()

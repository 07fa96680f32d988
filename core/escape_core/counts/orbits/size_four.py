"""Ortmann and Brandes' orbits, from degrees and from six numbers for each edge."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import comb

import numpy as np

from escape_core.catalogue.maps import containment
from escape_core.catalogue.pattern import Role
from escape_core.catalogue.roles import EDGE_ROLES, VERTEX_ROLES
from escape_core.counts.checks import check_orbit
from escape_core.counts.engine import Engine
from escape_core.counts.passes import ORBIT_STAGES
from escape_core.graph import Graph
from escape_core.kernels.census import cliques
from escape_core.kernels.graphs.build import sum_at_ends
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.ranking import gather_edges
from escape_core.kernels.ranked.records import Known


def _choose_2(x: Array) -> Array:
    return x * (x - 1) >> 1


def _choose_3(x: Array) -> Array:
    pairs = _choose_2(x)  # divided first, so that no step is larger than the result
    return pairs // 3 * (x - 2) + pairs % 3 * (x - 2) // 3


@dataclass(frozen=True, eq=False)
class QuadCensus:
    """Six numbers for each edge uv, from which the orbits follow. Sums are over triangles uvx."""

    graph: Graph
    triangles: Array
    cliques: Array
    apex_degrees: Array
    """Σ (d(x) − 2)"""
    side_triangles: Array
    """Two rows: Σ (t(ux) − 1) and Σ (t(vx) − 1)"""
    cycles: Array
    _induced: dict[Role, Array] = field(default_factory=dict)

    @classmethod
    def count(cls, graph: Graph, engine: Engine, slots: Array) -> tuple[QuadCensus, Known]:
        """Run `ORBIT_STAGES`. `slots` has each edge's slot in its lower end's row."""
        known = engine.run_first(ORBIT_STAGES[0])
        counts = np.empty((cliques.EDGE_COLUMNS + 1, graph.n_edges), np.int64)
        for stage, rows in zip(ORBIT_STAGES[1:], (counts[:-1], counts[-1:]), strict=True):
            gather_edges(engine.ranked, slots, engine.run(stage, known).ravel(), rows)
        sides = counts[cliques.LOWER_SIDES : cliques.HIGHER_SIDES + 1]
        sides[:] = np.where(np.less(*engine.rank.take(graph.edges.T)), sides, sides[::-1])
        triangles = known.triangles.take(slots).astype(np.int64)
        on_cliques, apex_degrees = counts[cliques.CLIQUES], counts[cliques.APEX_DEGREES]
        return cls(graph, triangles, on_cliques, apex_degrees, sides, counts[-1]), known

    @cached_property
    def vertex_triangles(self) -> Array:
        return self._sum(self.triangles) >> 1

    @cached_property
    def onward(self) -> Array:
        """Count the wedges that end at each vertex, which the formulas call S."""
        return self._sum_over_neighbours(self.graph.degrees - 1)

    @cached_property
    def ends(self) -> Array:
        return np.ascontiguousarray(self.graph.edges.T, np.intp)

    @cached_property
    def end_degrees(self) -> Array:
        return self.graph.degrees.take(self.ends)

    def _sum(self, on_edges: Array) -> Array:
        return sum_at_ends(self.graph.n_vertices, self.graph.edges, on_edges, on_edges)

    def _sum_over_neighbours(self, on_vertices: Array, weights: Array | int = 1) -> Array:
        at_u, at_v = on_vertices.take(self.ends) * weights
        return sum_at_ends(self.graph.n_vertices, self.graph.edges, at_v, at_u)

    def _at_both_ends(self, on_vertices: Array) -> Array:
        return on_vertices.take(self.ends[0]) + on_vertices.take(self.ends[1])

    def column(self, role: Role, induced: bool = True) -> Array:
        """Count one role at every vertex or edge. Induced columns are kept for the next call."""
        on_edges = len(role.at) == 2
        if induced and role in self._induced:
            return self._induced[role]
        counts = (self._at_edges if on_edges else self._at_vertices)(role.number)
        if induced:
            roles = EDGE_ROLES if on_edges else VERTEX_ROLES
            for denser, copies in zip(roles, containment(roles)[role.number].tolist(), strict=True):
                if copies and denser != role:
                    inside = self.column(denser).astype(counts.dtype, copy=False)
                    counts -= inside if copies == 1 else copies * inside
            check_orbit(self.graph, role, counts)
            counts.flags.writeable = False
            self._induced[role] = counts
        return counts

    def small_column(self, role: Role, induced: bool = True) -> Array:
        """Count one of ORCA's orbits on up to 4 vertices."""
        if role.within.size == 4:
            roles = (*VERTEX_ROLES, *EDGE_ROLES)
            same = (own for own in roles if own.pattern == role.pattern and own.at in role.members)
            return self.column(next(same), induced)
        if len(role.at) == 2:
            t = self.triangles
            return (self.end_degrees.sum(axis=0) - 2 - (2 * t if induced else 0), t)[role.number]
        d, t = self.graph.degrees, self.vertex_triangles
        closed = t if induced else 0
        return (d, self.onward - 2 * closed, _choose_2(d) - closed, t)[role.number]

    def _at_vertices(self, orbit: int) -> Array:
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
            lambda: (self._sum(self.side_triangles.sum(axis=0)) >> 1) - self._sum(_choose_2(t_uv)),
            lambda: self._sum(_choose_2(t_uv)),
            lambda: self._sum(self.cliques) // 3,
        )
        return formulas[orbit]()

    def _at_edges(self, orbit: int) -> Array:
        n, m, d = self.graph.n_vertices, self.graph.n_edges, self.graph.degrees
        if n < 4:
            return np.zeros(m, np.int64)
        t, (d_u, d_v) = self.triangles, self.end_degrees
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
            lambda: self.side_triangles.sum(axis=0),
            lambda: _choose_2(t),
            self.cliques.copy,
        )
        return formulas[orbit]()

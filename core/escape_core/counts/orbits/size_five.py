"""ORCA's 73 vertex and 68 edge orbits: count maps of each role, then solve for the induced counts.

Most roles are products of the quad census (see `factors`). An *ear*, a vertex of degree 2 on a
triangle, sums such a product over its triangles. The passes count the rest.

Three vertices beside an edge have under 2m·n places if two of them are joined, and four beside a
vertex under (2m)² if they pair off along edges. So the passes' results fit a word, but for two.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from escape_core.catalogue.maps import containment, maps_onto
from escape_core.catalogue.orca import ORCA_EDGE_ROLES, ORCA_VERTEX_ROLES
from escape_core.catalogue.pattern import Role
from escape_core.counts.checks import check_orbit
from escape_core.counts.engine import Engine
from escape_core.counts.orbits.factors import (
    Arc,
    Branches,
    Homomorphisms,
    factor_at_arc,
    factor_at_vertex,
    shape_of,
)
from escape_core.counts.orbits.size_four import QuadCensus
from escape_core.counts.orbits.table import OrbitTable
from escape_core.counts.passes import Stage
from escape_core.execution.monitor import check_stop
from escape_core.graph import Graph
from escape_core.kernels.jit import Array
from escape_core.kernels.orbits import orbit_cliques as cliques
from escape_core.kernels.orbits import orbit_cycles as cycles
from escape_core.kernels.orbits import orbit_pairs as pairs
from escape_core.kernels.ranked.neighbourhood import WIDE_BITS
from escape_core.kernels.ranked.records import Known

_CYCLE, _ALL = range(4), range(5)
_BARE_EDGE = Role(len(ORCA_EDGE_ROLES), "edge", "2-1", (0, 1), "orca")
"""The bare edge has no orbit in ORCA, but it is needed: homomorphisms fold onto it."""


class Measured(NamedTuple):
    """Where a pass counts an orbit.

    Its `column` holds the orbit's maps that keep the vertices `apart` distinct, up to symmetry and
    multiplied by `times`.
    """

    column: int
    apart: range = range(0)
    times: int = 1
    wide: bool = False


@dataclass(frozen=True, eq=False)
class Method:
    """How the orbits of the vertices, or of the edges, are counted."""

    of: Literal["vertices", "edges"]
    roles: tuple[Role, ...]
    ears: Stage
    measured: Mapping[Stage, Mapping[int, Measured]]
    seconds_per_edge: float
    seconds_per_vertex: float
    """The time outside the passes."""

    @property
    def stages(self) -> tuple[Stage, ...]:
        return (self.ears, *self.measured)

    def seconds(self, graph: Graph) -> float:
        return self.seconds_per_edge * graph.n_edges + self.seconds_per_vertex * graph.n_vertices

    @cached_property
    def order(self) -> Array:
        """The order of solving: each role comes after those that it maps onto."""
        shapes = [role.within for role in self.roles]
        return np.lexsort(([-len(s.edges) for s in shapes], [s.size for s in shapes]))

    @cached_property
    def coefficients(self) -> Array:
        """The matrix with which `OrbitTable.combine` solves for the induced counts.

        A row takes from a count what the other orbits add to it, and divides by what its own does.
        """
        maps = np.array([maps_onto(role, self.roles) for role in self.roles])
        for columns in self.measured.values():
            for orbit, (_, apart, times, _) in columns.items():
                row = maps_onto(self.roles[orbit], self.roles, apart)
                maps[orbit] = row // np.gcd.reduce(row) * times
        return 2 * np.diag(maps.diagonal()) - maps

    def non_induced(self, induced: OrbitTable, threads: int) -> OrbitTable:
        table = induced.copy()
        table.combine(self.order[::-1].copy(), containment(self.roles), threads)
        return table


AT_VERTICES = Method(
    "vertices",
    ORCA_VERTEX_ROLES,
    ("ears_at_vertices",),
    {
        ("cycles_at_vertices",): {
            34: Measured(cycles.CycleVertex.FIVE_WALKS),
            36: Measured(cycles.CycleVertex.OPPOSITE_TAIL, _CYCLE, wide=True),
            51: Measured(cycles.CycleVertex.HOUSE_FLOOR, _CYCLE),
        },
        ("cliques_at_vertices",): {
            66: Measured(cliques.CliqueVertex.AWAY_FROM_HAT),
            70: Measured(cliques.CliqueVertex.NEAR_CLIQUE_TIP),
            71: Measured(cliques.CliqueVertex.NEAR_CLIQUE_CORE),
            72: Measured(cliques.CliqueVertex.FIVE_CLIQUES),
        },
        ("pairs_at_vertices", "hubs_at_vertices"): {
            49: Measured(pairs.PairVertex.ONE_OF_THREE, _ALL),
            50: Measured(pairs.PairVertex.ONE_OF_TWO_X3, _ALL, times=3, wide=True),
            62: Measured(pairs.PairVertex.OFF_THE_EDGE, _ALL),
            63: Measured(pairs.PairVertex.BESIDE_THE_EDGE, _ALL),
            64: Measured(pairs.PairVertex.ON_THE_EDGE, _ALL),
            68: Measured(pairs.PairVertex.WHEEL_RIM, _ALL),
            69: Measured(pairs.PairVertex.WHEEL_CENTRE_X2, _ALL, times=2),
        },
    },
    seconds_per_edge=280e-9,
    seconds_per_vertex=500e-9,
)
AT_EDGES = Method(
    "edges",
    (*ORCA_EDGE_ROLES, _BARE_EDGE),
    ("ears_at_edges",),
    {
        ("cycles_at_edges",): {
            28: Measured(cycles.CycleEdge.FIVE_WALKS),
            30: Measured(cycles.CycleEdge.AWAY_FROM_TAIL, _CYCLE),
            43: Measured(cycles.CycleEdge.HOUSE_FLOOR, _CYCLE),
            44: Measured(cycles.CycleEdge.HOUSE_WALL, _CYCLE),
        },
        ("cliques_at_edges",): {
            50: Measured(cliques.CliqueEdge.AWAY_FROM_TAIL),
            54: Measured(cliques.CliqueEdge.GEM_MIDDLE),
            60: Measured(cliques.CliqueEdge.AWAY_FROM_HAT),
            61: Measured(cliques.CliqueEdge.BESIDE_HAT),
            65: Measured(cliques.CliqueEdge.NEAR_CLIQUE_TIP),
            66: Measured(cliques.CliqueEdge.NEAR_CLIQUE_CORE, times=2),
            67: Measured(cliques.CliqueEdge.FIVE_CLIQUES),
        },
        ("pairs_at_edges", "hubs_at_edges"): {
            42: Measured(pairs.PairEdge.THREE_WEDGES, _ALL),
            56: Measured(pairs.PairEdge.AWAY_FROM_THE_EDGE, _ALL),
            57: Measured(pairs.PairEdge.TO_THE_EDGE, _ALL),
            58: Measured(pairs.PairEdge.THE_EDGE, _ALL),
            63: Measured(pairs.PairEdge.WHEEL_RIM_X2, _ALL, times=2),
            64: Measured(pairs.PairEdge.WHEEL_SPOKE, _ALL),
        },
    },
    seconds_per_edge=1300e-9,
    seconds_per_vertex=0,
)


def count_induced(method: Method, quads: QuadCensus, engine: Engine, known: Known) -> OrbitTable:
    graph = quads.graph
    items = graph.n_vertices if method is AT_VERTICES else graph.n_edges
    table = OrbitTable.from_rows(
        (len(method.roles), items), _count_maps(method, quads, engine, known)
    )
    table.combine(method.order, method.coefficients, engine.threads)
    for role in method.roles:
        check_orbit(graph, role, table.row(role.number))
    return table


def _count_maps(
    method: Method, quads: QuadCensus, engine: Engine, known: Known
) -> Iterator[tuple[int, Array]]:
    def run(stage: Stage, known: Known) -> Array:
        results = engine.run(stage, known)
        return (results.take(engine.rank, axis=0) if method is AT_VERTICES else results).T

    homomorphisms, (products, ears) = Homomorphisms(quads), _factored(method)
    weights = _ear_weights(method, homomorphisms, list(ears.values()), engine.rank[quads.ends])
    yield from zip(ears, run(method.ears, known._replace(weights=weights.ravel())), strict=True)
    del weights
    for stage, columns in method.measured.items():
        results = run(stage, known)
        for orbit, (column, _, _, wide) in columns.items():
            counts = results[column]
            if wide and results[column + 1].any():
                counts = counts + (results[column + 1].astype(object) << WIDE_BITS)
            yield orbit, counts
    for orbit, product in products.items():
        check_stop()
        if isinstance(product, Arc):
            yield orbit, homomorphisms.at_edges(product)
        else:
            is_part = method.roles[orbit].within.size < 5
            yield orbit, homomorphisms.at_vertices(product, keep=is_part)
        engine.advance("Working out the orbits", method.seconds(quads.graph) / len(products))


def _ear_weights(method: Method, homs: Homomorphisms, bases: list[Arc], ranks: Array) -> Array:
    """Count what hangs on each edge: both ways together, or from each end, the lower first."""
    sides = 1 if method is AT_VERTICES else 2
    weights, rising = np.empty((ranks.shape[1], sides, len(bases)), np.int64), ranks[0] < ranks[1]
    for column, base in enumerate(bases):
        check_stop()
        if method is AT_VERTICES:
            weights[:, 0, column] = homs.at_edges(base)
        else:
            forward, backward = homs.at_arcs(base)
            weights[:, 0, column] = np.where(rising, forward, backward)
            weights[:, 1, column] = np.where(rising, backward, forward)
    return weights


@cache
def _factored(method: Method) -> tuple[dict[int, Branches | Arc], dict[int, Arc]]:
    """Write the unmeasured orbits as products, or as ears on an edge that carries a product."""
    products, ears = dict[int, Branches | Arc](), dict[int, Arc]()
    measured = {orbit for columns in method.measured.values() for orbit in columns}
    for role in (role for role in method.roles if role.number not in measured):
        shape = shape_of(role.within.edges)
        product = (factor_at_vertex if method is AT_VERTICES else factor_at_arc)(shape, *role.at)
        if product is not None:
            products[role.number] = product
            continue
        ear = min(role.at, key=lambda v: sum(v in edge for edge in shape))
        ends = sorted((x for x in range(5) if {ear, x} in shape), key=lambda x: x not in role.at)
        base = factor_at_arc(frozenset(edge for edge in shape if ear not in edge), *ends)
        assert base is not None
        ears[role.number] = base
    return products, ears

"""The passes over a graph, and what each of their steps costs.

Costs are nanoseconds on the machine of docs/benchmarks.md, fitted to graphs of many kinds.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from math import prod
from typing import Any, Literal

import numpy as np

from escape_core.catalogue.quads import QUAD_ROLES, QUADS
from escape_core.catalogue.triads import TRIAD_VERTEX_ROLES, TRIADS
from escape_core.kernels.census import cliques, cycles, degree_sums, hubs, pairs
from escape_core.kernels.directed import quad_roles, quads, triads
from escape_core.kernels.directed.dyads import CELLS, NO_DIRECTIONS
from escape_core.kernels.general.candidates import new_backtrack
from escape_core.kernels.general.interpreter import run_program
from escape_core.kernels.general.matcher import match
from escape_core.kernels.general.sampler import draw, new_draws
from escape_core.kernels.general.vectors import new_vectors
from escape_core.kernels.general.vertex_sets import classify_sets, new_growth
from escape_core.kernels.jit import Array
from escape_core.kernels.orbits import edge_cycles, orbit_cliques, orbit_cycles, orbit_pairs
from escape_core.kernels.ranked.records import NOTHING_KNOWN, Ranked, Sum
from escape_core.kernels.ranked.steps import Step


@dataclass(frozen=True)
class Output:
    """A pass's results beside its totals: columns for each slot, edge or vertex."""

    per: Literal["slot", "edge", "vertex"] = "slot"
    columns: int = 0
    dtype: type = np.uint32
    shared: bool = False
    """Whether the threads add to one table, atomically, and not each to its own."""

    def shape(self, graph: Ranked) -> tuple[int, int]:
        rows = {"slot": 2 * graph.edges, "edge": graph.edges, "vertex": graph.vertices}
        return rows[self.per], self.columns

    def zeros(self, graph: Ranked) -> Array:
        return np.zeros(prod(self.shape(graph)), self.dtype)


@dataclass(frozen=True)
class Pass:
    title: str
    kernel: Callable[[Ranked, Any, Any, int, int], None]
    costs: Mapping[Step, float]
    output: Output = Output()
    spare: Callable[[Ranked], int] = lambda _: 0
    """The words that it needs in `Work.spare`."""
    hub_cost: float = 0
    """For a pass over triples of hubs, its time as a multiple of the census's."""
    blank: Any = NOTHING_KNOWN
    """An empty record of the type that it takes as `known`, to be compiled with."""
    totals: int = len(Sum)
    """How many 128-bit totals it adds to."""
    own_work: Callable[[Any, Array], Any] | None = None
    """For a pass whose `known` is a plan: makes its scratch, from that and the word to halt by."""

    @property
    def takes_hubs(self) -> bool:
        return self.hub_cost > 0


def _listing(probe: float, triangle: float) -> dict[Step, float]:
    return {Step.VERTEX: 3, Step.SLOT: 4, Step.TRIANGLE_PROBE: probe, Step.TRIANGLE: triangle}


def _wedges(slot: float, wedge: float) -> dict[Step, float]:
    return {Step.VERTEX: 3, Step.SLOT: slot, Step.CYCLE_WEDGE: wedge}


def _words(per: Literal["edge", "vertex"], columns: int) -> Output:
    return Output(per, columns, np.int64)


PAIR_WEDGE_COST, HUB_WORD_COST, HUB_TRIPLE_COST = 8.0, 0.8, 2.6
_PAIRS = {Step.SLOT: 18, Step.PAIR_WEDGE: PAIR_WEDGE_COST, Step.PAIR_PROBE: 0.5, Step.PAIR_WORD: 3}

_PER_SLOT, _PER_EDGE = Output("slot", 1), Output("edge", 1)

PASSES = {
    "triangles": Pass("triangles", cliques.triangles, _listing(0.9, 1.4)),
    "edge_triangles": Pass("triangles", cliques.edge_triangles, _listing(1.3, 2), _PER_EDGE),
    "four_cliques": Pass("cliques", cliques.four_cliques, _listing(1.6, 7), _PER_EDGE),
    "five_cliques": Pass(
        "cliques", cliques.five_cliques, _listing(1.6, 26) | {Step.FOUR_CLIQUE_WORD: 0.5}
    ),
    "edge_cliques": Pass(
        "cliques", cliques.edge_cliques, _listing(5, 10), Output("slot", cliques.EDGE_COLUMNS)
    ),
    "four_cycles": Pass("cycles", cycles.four_cycles, _wedges(5, 1.7)),
    "five_cycles": Pass("cycles", cycles.five_cycles, _wedges(22, 7) | {Step.CYCLE_PROBE: 0.4}),
    "edge_cycles": Pass("cycles", edge_cycles.edge_cycles, _wedges(5, 3.6), _PER_SLOT),
    "four_sums": Pass("stars", degree_sums.four_sums, {Step.VERTEX: 13, Step.SLOT: 1}),
    "five_sums": Pass("stars", degree_sums.five_sums, {Step.VERTEX: 16, Step.SLOT: 4}),
    "pairs": Pass("common neighbours", pairs.pairs, _PAIRS),
    "hub_triples": Pass("common neighbours", hubs.hub_triples, {}, hub_cost=1),
    "ears_at_vertices": Pass(
        "triangles",
        orbit_cliques.ears_at_vertices,
        _listing(2.5, 16),
        _words("vertex", orbit_cliques.VERTEX_EARS),
    ),
    "ears_at_edges": Pass(
        "triangles",
        orbit_cliques.ears_at_edges,
        _listing(2.5, 70),
        _words("edge", orbit_cliques.EDGE_EARS),
    ),
    "cliques_at_vertices": Pass(
        "cliques",
        orbit_cliques.cliques_at_vertices,
        _listing(5, 50) | {Step.FOUR_CLIQUE_WORD: 9},
        _words("vertex", orbit_cliques.VERTEX_COLUMNS),
        orbit_cliques.spare_words,
    ),
    "cliques_at_edges": Pass(
        "cliques",
        orbit_cliques.cliques_at_edges,
        _listing(6, 130) | {Step.FOUR_CLIQUE_WORD: 26},
        _words("edge", orbit_cliques.EDGE_COLUMNS),
        orbit_cliques.spare_words,
    ),
    "cycles_at_vertices": Pass(
        "cycles",
        orbit_cycles.cycles_at_vertices,
        _wedges(40, 14) | {Step.CYCLE_PROBE: 0.6},
        _words("vertex", orbit_cycles.VERTEX_COLUMNS),
        orbit_cycles.spare_words,
    ),
    "cycles_at_edges": Pass(
        "cycles",
        orbit_cycles.cycles_at_edges,
        _wedges(55, 28) | {Step.CYCLE_PROBE: 2},
        _words("edge", orbit_cycles.EDGE_COLUMNS),
        orbit_cycles.spare_words,
    ),
    "pairs_at_vertices": Pass(
        "common neighbours",
        orbit_pairs.pairs_at_vertices,
        _PAIRS | {Step.PAIR_WEDGE: 18},
        _words("vertex", orbit_pairs.VERTEX_COLUMNS),
    ),
    "pairs_at_edges": Pass(
        "common neighbours",
        orbit_pairs.pairs_at_edges,
        _PAIRS | {Step.PAIR_WEDGE: 55, Step.PAIR_WORD: 75},
        _words("edge", orbit_pairs.EDGE_COLUMNS),
        orbit_pairs.spare_words,
    ),
    "hubs_at_vertices": Pass("common neighbours", orbit_pairs.hubs_at_vertices, {}, hub_cost=3),
    "hubs_at_edges": Pass("common neighbours", orbit_pairs.hubs_at_edges, {}, hub_cost=12),
}

_directed = partial(Pass, blank=NO_DIRECTIONS, totals=len(QUADS) + len(TRIADS))
_quad_roles = partial(_directed, output=Output("vertex", len(QUAD_ROLES), np.int64, shared=True))

PASSES |= {
    "directed_triangles": _directed(
        "triangles", triads.edge_triangles, _listing(1.6, 4), Output("edge", CELLS)
    ),
    "triad_roles": _directed(
        "triads",
        triads.vertex_roles,
        {Step.SLOT: 45},
        Output("vertex", len(TRIAD_VERTEX_ROLES), np.int64),
    ),
    "quad_edges": _directed("stars and paths", quads.around_edges, {Step.SLOT: 60}),
    "quad_cycles": _directed("cycles", quads.cycles, _wedges(12, 11), spare=quads.wedge_words),
    "quad_cliques": _directed("cliques", quads.cliques, _listing(2.3, 45), spare=quads.row_words),
    "quad_role_edges": _quad_roles("stars and paths", quad_roles.around_edges, {Step.SLOT: 300}),
    "quad_role_cycles": _quad_roles(
        "cycles", quad_roles.cycles, _wedges(8, 30), spare=quads.wedge_words
    ),
    "quad_role_cliques": _quad_roles(
        "cliques", quad_roles.cliques, _listing(2.3, 200), spare=quads.row_words
    ),
}

PASSES |= {
    "program": Pass("the pattern's pieces", run_program, {}, own_work=new_vectors),
    "match": Pass("copies", match, {}, own_work=new_backtrack),
    "sets": Pass("sets of six vertices", classify_sets, {}, own_work=new_growth),
    "draw": Pass("the copies among random draws", draw, {}, own_work=new_draws),
}

Stage = tuple[str, ...]
"""Passes that can run together. Those with an output share it."""

TRIANGLE_STAGE: Stage = ("edge_triangles",)
CENSUS_STAGES: dict[int, tuple[Stage, ...]] = {
    3: (("triangles",),),
    4: (("four_cliques", "four_cycles"), ("four_sums",)),
    5: (
        TRIANGLE_STAGE,
        ("four_sums", "five_sums", "five_cliques", "five_cycles", "pairs", "hub_triples"),
    ),
}
ORBIT_STAGES: tuple[Stage, ...] = (TRIANGLE_STAGE, ("edge_cliques",), ("edge_cycles",))
TRIAD_STAGES: tuple[Stage, ...] = (("directed_triangles",), ("triad_roles",))
QUAD_STAGES: tuple[Stage, ...] = (
    ("directed_triangles",),
    ("quad_edges", "quad_cycles", "quad_cliques"),
)
QUAD_ROLE_STAGES: tuple[Stage, ...] = (
    ("directed_triangles",),
    ("quad_role_edges", "quad_role_cycles", "quad_role_cliques"),
)

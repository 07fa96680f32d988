"""The passes over a graph, and what each of their steps costs.

Costs are nanoseconds on the machine of docs/benchmarks.md, fitted to graphs of many kinds.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from escape_core.kernels import cliques, cycles, degree_sums, hubs, pairs
from escape_core.kernels.records import Known, Ranked, Work
from escape_core.kernels.steps import Step


@dataclass(frozen=True)
class Pass:
    title: str
    kernel: Callable[[Ranked, Known, Work, int, int], None]
    costs: Mapping[Step, float]
    columns: int = 0
    """How many results it has for each edge."""


_VISIT = {Step.VERTEX: 5.0, Step.SLOT: 6.0}
_LISTING = {**_VISIT, Step.TRIANGLE_PROBE: 1.2}
PAIR_WEDGE_COST, HUB_WORD_COST, HUB_TRIPLE_COST = 4.0, 0.5, 1.2

PASSES = {
    "triangles": Pass("triangles", cliques.triangles, _LISTING),
    "edge_triangles": Pass(
        "triangles", cliques.edge_triangles, {**_LISTING, Step.TRIANGLE: 1.5}, columns=1
    ),
    "four_cliques": Pass(
        "cliques", cliques.four_cliques, {**_LISTING, Step.TRIANGLE: 5.0}, columns=1
    ),
    "five_cliques": Pass(
        "cliques",
        cliques.five_cliques,
        {**_LISTING, Step.TRIANGLE: 14.0, Step.FOUR_CLIQUE_WORD: 1.2},
    ),
    "edge_cliques": Pass(
        "cliques", cliques.edge_cliques, {**_LISTING, Step.TRIANGLE: 9.0}, cliques.EDGE_COLUMNS
    ),
    "four_cycles": Pass("cycles", cycles.four_cycles, {**_VISIT, Step.CYCLE_WEDGE: 1.5}),
    "five_cycles": Pass(
        "cycles", cycles.five_cycles, {**_VISIT, Step.CYCLE_WEDGE: 3.0, Step.CYCLE_PROBE: 1.0}
    ),
    "edge_cycles": Pass("cycles", cycles.edge_cycles, {**_VISIT, Step.CYCLE_WEDGE: 3.0}, columns=1),
    "degree_sums": Pass(
        "stars and tails", degree_sums.degree_sums, {Step.VERTEX: 15, Step.SLOT: 3}
    ),
    "pairs": Pass(
        "common neighbours",
        pairs.pairs,
        {**_VISIT, Step.PAIR_WEDGE: PAIR_WEDGE_COST, Step.PAIR_PROBE: 1.5, Step.PAIR_WORD: 0.8},
    ),
    "hub_triples": Pass("common neighbours", hubs.hub_triples, {}),
}

Stage = tuple[str, ...]
"""Passes that can run together. At most one of them has results for each edge."""

CENSUS_STAGES: dict[int, tuple[Stage, ...]] = {
    3: (("triangles",),),
    4: (("four_cliques", "four_cycles"), ("degree_sums",)),
    5: (
        ("edge_triangles",),
        ("degree_sums", "five_cliques", "five_cycles", "pairs", "hub_triples"),
    ),
}
ORBIT_STAGES: tuple[Stage, ...] = (("edge_triangles",), ("edge_cliques",), ("edge_cycles",))

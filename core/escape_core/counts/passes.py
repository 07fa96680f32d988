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


def _listing(probe: float, triangle: float) -> dict[Step, float]:
    return {Step.VERTEX: 3, Step.SLOT: 1, Step.TRIANGLE_PROBE: probe, Step.TRIANGLE: triangle}


def _wedges(slot: float, wedge: float) -> dict[Step, float]:
    return {Step.VERTEX: 3, Step.SLOT: slot, Step.CYCLE_WEDGE: wedge}


PAIR_WEDGE_COST, HUB_WORD_COST, HUB_TRIPLE_COST = 5.0, 0.5, 1.6
_PAIRS = {Step.SLOT: 1, Step.PAIR_WEDGE: PAIR_WEDGE_COST, Step.PAIR_PROBE: 2, Step.PAIR_WORD: 1.4}

PASSES = {
    "triangles": Pass("triangles", cliques.triangles, _listing(1.3, 0)),
    "edge_triangles": Pass("triangles", cliques.edge_triangles, _listing(1.6, 0.3), columns=1),
    "four_cliques": Pass("cliques", cliques.four_cliques, _listing(2.3, 2), columns=1),
    "five_cliques": Pass(
        "cliques", cliques.five_cliques, _listing(3, 18) | {Step.FOUR_CLIQUE_WORD: 0.6}
    ),
    "edge_cliques": Pass("cliques", cliques.edge_cliques, _listing(3.2, 6), cliques.EDGE_COLUMNS),
    "four_cycles": Pass("cycles", cycles.four_cycles, _wedges(2.4, 1.5)),
    "five_cycles": Pass("cycles", cycles.five_cycles, _wedges(12, 3) | {Step.CYCLE_PROBE: 0.27}),
    "edge_cycles": Pass("cycles", cycles.edge_cycles, _wedges(3.6, 2.6), columns=1),
    "degree_sums": Pass("stars", degree_sums.degree_sums, {Step.VERTEX: 16, Step.SLOT: 2.7}),
    "pairs": Pass("common neighbours", pairs.pairs, _PAIRS),
    "hub_triples": Pass("common neighbours", hubs.hub_triples, {}),  # costed as the hubs are chosen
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

"""The counts that several views share, as questions for a graph's `Answers`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from escape_core import (
    Census,
    CensusEstimate,
    Graph,
    Orbits,
    Quads,
    census,
    census_many,
    estimate_census,
    estimate_seconds,
    orbits,
    quads,
)
from escape_core.execution.monitor import watched
from escape_viz.app.answers import QUICK_SECONDS, Answers, Cost, Question
from escape_viz.app.jobs import Run
from escape_viz.plots.network.measures import Subject

ESTIMATE_SECONDS = 5.0
_SURELY_QUICK_EDGES = 5_000
_BYTES_A_VERTEX, _BYTES_AN_EDGE = 584, 552


@dataclass(frozen=True)
class CensusOf(Question[Census]):
    size: int = 5
    is_small = True

    @property
    def preview(self) -> Question[Census] | None:
        return CensusOf(4) if self.size == 5 else None

    def cost(self, graph: Graph, run: Run) -> Cost:
        if self.size <= 5 and graph.n_edges <= _SURELY_QUICK_EDGES:
            return Cost()
        predict = partial(estimate_seconds, graph, self.size, threads=run.threads)
        return Cost(watched(lambda _: predict(), None, run.cancel))  # Size 6 takes time to plan.

    def answer(self, known: Answers, run: Run) -> Census:
        return census(known.graph, self.size, **run.options)


@dataclass(frozen=True)
class EstimateOf(Question[CensusEstimate]):
    """Estimates of the patterns on six vertices."""

    label = "Estimating"
    is_small = True

    def answer(self, known: Answers, run: Run) -> CensusEstimate:
        return estimate_census(known.graph, seconds=ESTIMATE_SECONDS, **run.options)


@dataclass(frozen=True)
class QuadsOf(Question[Quads]):
    """The triads and quads of a directed graph."""

    label = "Counting quads"

    def answer(self, known: Answers, run: Run) -> Quads:
        return quads(known.graph, **run.options)


@dataclass(frozen=True)
class OrbitsOf(Question[Orbits]):
    """The orbits up to size 4, of the vertices and the edges."""

    def answer(self, known: Answers, run: Run) -> Orbits:
        return orbits(known.graph, **run.options)


@dataclass(frozen=True)
class SizeFiveOf(Question[Orbits]):
    """The orbits of size 5. The vertices' build on `OrbitsOf`, and the edges' on the vertices'."""

    subject: Subject
    label = "Counting size 5"

    def cost(self, graph: Graph, run: Run) -> Cost:
        if self.subject == "vertex":
            seconds = estimate_seconds(graph, threads=run.threads, of="orbits")
            return Cost(seconds, _BYTES_A_VERTEX * graph.n_vertices)
        seconds = estimate_seconds(graph, threads=run.threads, of="edge orbits")
        return Cost(seconds, _BYTES_AN_EDGE * graph.n_edges)

    def answer(self, known: Answers, run: Run) -> Orbits:
        on_edges = self.subject == "edge"
        start = known.compute(SizeFiveOf("vertex") if on_edges else OrbitsOf(), run)
        return orbits(start, 5, edges=on_edges, **run.options)


def fullest_orbits(known: Answers) -> Orbits | None:
    questions = SizeFiveOf("edge"), SizeFiveOf("vertex"), OrbitsOf()
    return next(filter(None, map(known.get, questions)), None)


def count_if_quick(known: Answers, run: Run) -> None:
    if CensusOf().cost(known.graph, run).seconds <= QUICK_SECONDS:
        known.compute(CensusOf(), run)


def count_together(many: Sequence[Answers], run: Run) -> None:
    """Count at size 5, or at size 4 those graphs that the visitor would be asked about."""
    five = CensusOf()
    sizes = [4 if five.needs_consent(five.cost(known.graph, run)) else 5 for known in many]
    for size in set(sizes):
        group = [known for known, own in zip(many, sizes, strict=True) if own == size]
        counted = census_many([known.graph for known in group], size, **run.options)
        for known, own in zip(group, counted, strict=True):
            known.put(CensusOf(size), own)

"""Predicting the time of each pass, and cutting it into chunks of about equal time."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from escape_core.counts.passes import (
    HUB_TRIPLE_COST,
    HUB_WORD_COST,
    PAIR_WEDGE_COST,
    PASSES,
    Stage,
)
from escape_core.kernels.census import hubs
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.records import Ranked, new_work
from escape_core.kernels.ranked.steps import Step, count_steps

UNPLANNED_EDGES = 1000
"""Planning for fewer edges would take longer than it saves."""
SHORTEST_CHUNK, LONGEST_CHUNK = 0.0003, 0.05
"""Seconds: long beside the cost of a call, short beside a second's wait to cancel."""
_CHUNKS_PER_WORKER = 12
_MOST_SAMPLES = 4096
_MOST_HUBS = 4096
_MOST_CHUNKS = 100_000
_TOP_BOUNDS = (1, 2, 3, 4, 6, 9, 14)
_TRIAL_SLICES, _TRIAL_SECONDS = 72, 0.8
_GOLDEN = 0.6180339887


class Chunk(NamedTuple):
    name: str
    first: int
    stop: int
    seconds: float


class Curve(NamedTuple):
    """Vertex bounds, and the seconds that a pass spends below each."""

    bounds: Array
    spent: Array

    @classmethod
    def of(cls, bounds: Array, seconds_by_block: Array) -> "Curve":
        return cls(bounds, np.concatenate([[0], seconds_by_block.cumsum()]))

    @property
    def seconds(self) -> float:
        return float(self.spent[-1])


class Plan(NamedTuple):
    hubs: int
    stages: list[list[Chunk]]

    @property
    def seconds(self) -> float:
        """The predicted time on one thread."""
        return sum(chunk.seconds for stage in self.stages for chunk in stage)


def make_plan(graph: Ranked, stages: tuple[Stage, ...], workers: int) -> Plan:
    n = graph.vertices
    if graph.edges < UNPLANNED_EDGES or not stages:
        return Plan(0, [[Chunk(name, 0, n, 0.0) for name in stage] for stage in stages])
    with_hubs = any(PASSES[name].takes_hubs for stage in stages for name in stage)
    hub_seconds = _choose_hubs(graph) if with_hubs else np.empty(0)
    first_hub = n - len(hub_seconds)
    bounds, steps = _sampled_steps(graph, first_hub)

    def curve(name: str) -> Curve:
        if PASSES[name].takes_hubs:
            at, seconds = np.arange(first_hub, n + 1), hub_seconds * PASSES[name].hub_cost
        else:
            at, seconds = bounds, steps @ [PASSES[name].costs.get(s, 0) * 1e-9 for s in Step]
        return Curve.of(at, seconds)

    chunks = [cut_into_chunks({name: curve(name) for name in stage}, workers) for stage in stages]
    return Plan(len(hub_seconds), chunks)


def trial_slices(chunks: list[Chunk]) -> list[Chunk]:
    """A fair sample of a stage's work, a quarter at most: the middles of its last chunks."""
    last, slices = chunks[-_TRIAL_SLICES:], []
    share = min(_TRIAL_SECONDS / sum(chunk.seconds for chunk in last), 0.25)
    for name, first, stop, seconds in last:
        if width := int((stop - first) * share):
            start = (first + stop - width) // 2
            slices.append(Chunk(name, start, start + width, seconds * width / (stop - first)))
    return slices


def block_bounds(graph: Ranked, blocks: int, hubs_apart: bool = False) -> Array:
    """Cut the vertices into so many blocks at most, with about equal numbers of edges.

    Where one hub can outweigh all other vertices, the highest can have blocks of their own.
    """
    marks = (np.arange(1, blocks) * (2 * graph.edges / blocks)).astype(np.int32)
    top = [max(graph.vertices - k, 0) for k in _TOP_BOUNDS] if hubs_apart else []
    return np.array(sorted({0, graph.vertices, *top, *graph.start.searchsorted(marks).tolist()}))


def _sampled_steps(graph: Ranked, first_hub: int) -> tuple[Array, Array]:
    """The bounds of blocks of vertices, and each block's steps."""
    bounds = block_bounds(graph, min(48 + 2 * graph.edges // 1500, _MOST_SAMPLES))
    steps = np.empty((len(bounds) - 1, len(Step)))
    count_steps(graph, new_work(graph), first_hub, (bounds[:-1] + bounds[1:]) // 2, steps)
    steps *= np.diff(bounds)[:, None]
    return bounds, steps


def _choose_hubs(graph: Ranked) -> Array:
    """The seconds that the triples of each hub will take, for the best number of hubs.

    A hub saves the wedges through it. It costs its triples, and a bit in every vertex's mask.
    The limits keep the masks and the table of triples within O(n + m).
    """
    n, slots = graph.vertices, 2 * graph.edges
    most = min(n, _MOST_HUBS, isqrt(4 * slots), 64 * (1 + 2 * slots // n))
    degrees = np.diff(graph.start)[::-1].astype(float)
    wedges = degrees[:most] ** 2 / 2
    # A hub's own table has (hubs above it | 2) cells, so further ones cannot pay.
    most = int(np.count_nonzero(PAIR_WEDGE_COST * wedges > HUB_TRIPLE_COST * np.arange(most) ** 2))
    steps = np.empty(most, np.int64)
    hubs.triple_steps(graph, np.zeros(n, np.uint16), steps)
    left = np.square(degrees).sum() / 2 - wedges[:most].cumsum()
    per_wedge = PAIR_WEDGE_COST + HUB_WORD_COST * (np.arange(most) // 64)
    triples = HUB_TRIPLE_COST * steps
    best = int(np.argmin(left * per_wedge + triples.cumsum())) + 1
    return triples[:best][::-1] * 1e-9


def cut_into_chunks(curves: dict[str, Curve], workers: int) -> list[Chunk]:
    total = sum(spent[-1] for _, spent in curves.values())
    target = min(max(total / (workers * _CHUNKS_PER_WORKER), SHORTEST_CHUNK), LONGEST_CHUNK)
    chunks = []
    for name, (at, spent) in curves.items():
        pieces = min(int(spent[-1] / target) + 1, _MOST_CHUNKS)
        inner = np.interp(np.arange(1, pieces) * (spent[-1] / pieces), spent, at).astype(int)
        bounds = sorted({int(at[0]), int(at[-1]), *inner.tolist()})
        seconds = np.diff(np.interp(bounds, at, spent)).tolist()
        chunks += [Chunk(name, *c) for c in zip(bounds, bounds[1:], seconds, strict=False)]
    # Oversized chunks go first, so that none is left to the end. The rest are well mixed, so that
    # those done are a fair sample of those left and the time left can be corrected early.
    order = sorted(
        range(len(chunks)), key=lambda i: (chunks[i].seconds < 2 * target, i * _GOLDEN % 1)
    )
    return [chunks[i] for i in order]

"""How deep each edge lies inside a group: the score that the backbone is cut by."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from escape_core.counts.orbits import Orbits
from escape_core.execution.monitor import Monitor, check_stop
from escape_core.execution.runner import share_out, thread_count
from escape_core.kernels.drawing.backbone import rank_neighbours, score_edges
from escape_core.kernels.graphs.build import sum_at_ends
from escape_core.kernels.jit import Array

SCORE_COLUMN = "backbone_score"
_CYCLE_EDGE = 10
_CHUNK_SECONDS = 0.02
_RANK_SECONDS, _PROBE_SECONDS, _TRIANGLE_SECONDS = 80e-9, 2e-9, 15e-9


def backbone_scores(counts: Orbits, threads: int | None, monitor: Monitor) -> Array:
    """Each edge's score, from 0 to 1. An edge costs the lower of its ends' degrees."""
    graph = counts.graph
    n, (indptr, indices, edge_ids) = graph.n_vertices, graph.adjacency
    cycles = counts.edge_orbit(_CYCLE_EDGE, induced=False)
    totals = np.maximum(sum_at_ends(n, graph.edges, cycles, cycles), 1)
    # Within u's row, q² / Q(v) orders as q / √(Q(u)·Q(v)) does. Being one division of whole
    # numbers, it gives equal floats for equal weights, which the root would not. So do the scores.
    keys = -np.square(cycles, dtype=float).take(edge_ids) / totals.take(indices)
    ranks, reach = np.empty((2, len(indices)), np.int32)
    scores = np.zeros(graph.n_edges)

    def rank(chunks: Iterable[tuple[int, int, float]]) -> None:
        for first, stop, seconds in chunks:
            rank_neighbours(indptr, keys, ranks, reach, first, stop)
            monitor.advance(seconds)

    def score(chunks: Iterable[tuple[int, int, float]]) -> None:
        scratch = np.full((2, n), -1, np.int32)
        for first, stop, seconds in chunks:
            score_edges((indptr, indices, edge_ids), ranks, reach, scratch, scores, first, stop)
            monitor.advance(seconds)

    check_stop()
    for step in (rank, score):  # Compile before the clock starts.
        step([(0, 0, 0)])
    costs = {rank: graph.degrees * _RANK_SECONDS, score: _scoring_seconds(counts)}
    workers = thread_count(threads)
    monitor.stage = "Scoring the edges for the backbone"
    monitor.expect(float(sum(seconds.sum() for seconds in costs.values())), workers)
    for step, seconds in costs.items():
        chunks = _chunks(seconds)
        share_out(step, chunks, max(min(workers, len(chunks)), 1))
    return scores


def _scoring_seconds(counts: Orbits) -> Array:
    graph = counts.graph
    (u, v), (d_u, d_v) = graph.edges.T, graph.degrees[graph.edges.T]
    seconds = np.minimum(d_u, d_v) * _PROBE_SECONDS + counts.edge_triangles * _TRIANGLE_SECONDS
    return np.bincount(np.where(d_u > d_v, u, v), seconds, graph.n_vertices)


def _chunks(seconds: Array) -> list[tuple[int, int, float]]:
    """Runs of vertices, as first, stop and seconds, each short enough to cancel after."""
    before = np.concatenate([[0], np.cumsum(seconds)])
    cuts = np.searchsorted(before, np.arange(0, before[-1], _CHUNK_SECONDS))
    bounds = sorted({0, *cuts.tolist(), len(seconds)})
    return [(first, stop, float(before[stop] - before[first])) for first, stop in pairwise(bounds)]

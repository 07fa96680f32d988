"""Cheap counts of the steps that each pass would take, at a sample of vertices."""

from enum import IntEnum

import numpy as np

from escape_core.kernels.jit import Array, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.neighbourhood import degree, list_higher_edges, words_for
from escape_core.kernels.records import Ranked, Work

_NEIGHBOURS_SAMPLED = 64
_VERTICES_IN_CACHE = 30_000


class Step(IntEnum):
    VERTEX = 0
    SLOT = 1
    TRIANGLE_PROBE = 2
    TRIANGLE = 3
    FOUR_CLIQUE_WORD = 4
    CYCLE_WEDGE = 5
    CYCLE_PROBE = 6
    PAIR_WEDGE = 7
    PAIR_PROBE = 8
    PAIR_WORD = 9


@kernel
def count_steps(ranked: Ranked, work: Work, first_hub: int, sample: Array, steps: Array) -> None:
    """Fill a row of `steps` for each sampled vertex. These are estimates, so floats will do."""
    g, w, edges = unchecked(ranked), unchecked(work), len(ranked.mirror) / 2
    for i in range(len(sample)):
        u = sample[i]
        size, triangles = g.start[u + 1] - g.split[u], list_higher_edges(g, w, u)
        density = 2 * triangles / max(size * (size - 1), 1)
        stride = degree(g, u) // _NEIGHBOURS_SAMPLED + 1
        jumps = probes = wedges = onward = pair_wedges = pair_probes = 0
        for slot in range(g.start[u] + stride // 2, g.start[u + 1], stride):
            a = g.row[slot]
            higher, below = g.start[a + 1] - g.split[a], g.mirror[slot] - g.start[a]
            pair_probes += stride * higher
            jumps += stride * abs(a - u)
            if a < first_hub:
                pair_wedges += stride * (degree(g, a) - below - 1)
            if a > u:
                probes += stride * higher
            elif below:
                x = g.row[g.start[a] + slot % below]
                wedges += stride * below
                onward += stride * below * (g.start[x + 1] - g.split[x] + 4)
        # Steps take longer the further apart in memory the neighbours lie.
        slow = 1 + np.log2(1 + jumps / max(degree(g, u), 1) / _VERTICES_IN_CACHE)
        paired = degree(g, u) >= 3
        steps[i, Step.VERTEX.value] = 1
        steps[i, Step.SLOT.value] = degree(g, u)
        steps[i, Step.TRIANGLE_PROBE.value] = slow * probes
        steps[i, Step.TRIANGLE.value] = triangles
        steps[i, Step.FOUR_CLIQUE_WORD.value] = (
            triangles * density * density * size / 3 * (words_for(size) + 3) / 4
        )
        steps[i, Step.CYCLE_WEDGE.value] = slow * wedges
        # Wedges with the same end share its probes, so these level off at one per edge.
        steps[i, Step.CYCLE_PROBE.value] = slow * onward * edges / (onward + edges + 1)
        steps[i, Step.PAIR_WEDGE.value] = slow * paired * pair_wedges
        steps[i, Step.PAIR_PROBE.value] = slow * paired * pair_probes
        steps[i, Step.PAIR_WORD.value] = pair_wedges * density * words_for(min(degree(g, u), 512))

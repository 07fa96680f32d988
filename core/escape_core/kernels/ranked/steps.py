"""Cheap counts of the steps that each pass would take, at a sample of vertices."""

from enum import IntEnum

import numpy as np

from escape_core.kernels.jit import Array, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.neighbourhood import degree, find, list_higher_edges, words_for
from escape_core.kernels.ranked.records import Ranked, Work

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
    g, w, edges = unchecked(ranked), unchecked(work), ranked.edges
    for i in range(len(sample)):
        u = sample[i]
        size, triangles = g.up[u + 1] - g.up[u], list_higher_edges(g, w, u, by_slot=False)
        density = 2 * triangles / max(size * (size - 1), 1)
        stride, down = degree(g, u) // _NEIGHBOURS_SAMPLED + 1, g.down[u + 1] - g.down[u]
        jumps = probes = wedges = onward = pair_wedges = pair_probes = 0
        for place in range(stride // 2, degree(g, u), stride):
            a = g.lower[g.down[u] + place] if place < down else g.higher[g.up[u] + place - down]
            higher = g.up[a + 1] - g.up[a]
            if a > u:
                below = g.link[g.up[u] + place - down] - g.down[a]
                probes += stride * higher
            else:
                below = (
                    g.down[a + 1] - g.down[a] + find(g.higher, g.up[a], g.up[a + 1], u) - g.up[a]
                )
                x = g.higher[g.up[a] + place % higher]
                wedges += stride * below
                onward += stride * higher * (g.up[x + 1] - g.up[x] + 4)
            pair_probes += stride * higher
            jumps += stride * abs(a - u)
            if a < first_hub:
                pair_wedges += stride * (degree(g, a) - below - 1)
        # Reading a row takes longer the further apart in memory the neighbours lie.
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
        steps[i, Step.PAIR_WEDGE.value] = paired * pair_wedges
        steps[i, Step.PAIR_PROBE.value] = slow * paired * pair_probes
        steps[i, Step.PAIR_WORD.value] = pair_wedges * density * words_for(min(degree(g, u), 512))

"""The graphs among the neighbours of some vertices, side by side as one graph."""

import numpy as np

from escape_core.kernels.jit import Array, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.records import Ranked


@kernel
def cut_out(ranked: Ranked, first: int, stop: int, place: Array, edges: Array) -> int:
    """Write an edge for each triangle at the vertices from `first` up to `stop`, and one spare.

    Returns how many vertices they join. `place` must be zero.
    """
    g, found, numbered = unchecked(ranked), 0, 0
    for v in range(first, stop):
        offset = numbered - g.start[v] + 1
        for slot in range(g.start[v], g.start[v + 1]):
            place[np.uint32(g.row[slot])] = offset + slot
        for slot in range(g.start[v], g.start[v + 1]):
            u = g.row[slot]
            for far in range(g.split[u], g.start[u + 1]):
                other = place[np.uint32(g.row[far])]
                edges[found, 0], edges[found, 1] = offset + slot - 1, other - 1
                found += other > numbered
        numbered += g.start[v + 1] - g.start[v]
    return numbered

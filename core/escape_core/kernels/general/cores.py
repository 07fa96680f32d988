"""Peeling away the vertices that have too few neighbours to be in any copy of a pattern."""

import numpy as np

from escape_core.kernels.jit import Array, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.records import Ranked


@kernel
def peel(ranked: Ranked, least: int, degrees: Array, kept: Array, gone: Array) -> None:
    """Clear `kept` until each vertex in it has `least` neighbours in it, which `degrees` count."""
    g, count = unchecked(ranked), 0
    for v in range(g.vertices):
        kept[v] &= degrees[v] >= least
        gone[count] = v
        count += not kept[v]
    while count:
        count -= 1
        v = gone[count]
        for slot in range(g.start[v], g.start[v + 1]):
            u = np.uint32(g.row[slot])
            degrees[u] -= 1
            if kept[u] and degrees[u] < least:
                kept[u], gone[count] = False, u
                count += 1

"""The triangles of a directed graph, by the role of each corner."""

import numpy as np

from escape_core.kernels.jit import Array, kernel


@kernel
def add_closed_triads(
    indptr: Array, higher: Array, dyads: Array, corners: Array, start: int, stop: int, counts: Array
) -> None:
    """Add the triangles whose lowest vertex is in start:stop to `counts[vertex, column]`.

    Rows hold higher neighbours only, with the dyad (1 to 3) that leads to each.
    `corners[uv, uw, vw]` gives the columns of u, v and w for those three dyads.
    """
    dyad_to = np.zeros(len(indptr) - 1, np.uint8)
    for u in range(start, stop):
        for slot in range(indptr[u], indptr[u + 1]):
            dyad_to[higher[slot]] = dyads[slot]
        for slot in range(indptr[u], indptr[u + 1]):
            v, uv = higher[slot], dyads[slot]
            for far in range(indptr[v], indptr[v + 1]):
                w = higher[far]
                uw, vw = dyad_to[w], dyads[far]
                if uw:
                    counts[u, corners[uv, uw, vw, 0]] += 1
                    counts[v, corners[uv, uw, vw, 1]] += 1
                    counts[w, corners[uv, uw, vw, 2]] += 1
        for slot in range(indptr[u], indptr[u + 1]):
            dyad_to[higher[slot]] = 0

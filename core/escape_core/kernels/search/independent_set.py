"""A large independent set among a vertex's neighbours, which are the leaves of a star."""

import numpy as np

from escape_core.kernels.jit import Array, kernel


@kernel
def greedy_independent_set(indptr: Array, indices: Array, first: Array) -> Array:
    """Take `first`, then always a vertex with the fewest neighbours left. Returns a mask."""
    n = len(indptr) - 1
    taken, gone = np.zeros(n, np.bool_), np.zeros(n, np.bool_)
    # One linked stack per key. A vertex is pushed again whenever its key falls.
    key, top = np.zeros(n, np.int64), np.zeros(n + 1, np.int64)
    entries = np.zeros((1 + n + len(indices), 2), np.int64)
    for v in range(n):
        key[v] = 0 if first[v] else 1 + indptr[v + 1] - indptr[v]
        entries[v + 1, 0], entries[v + 1, 1], top[key[v]] = v, top[key[v]], v + 1
    used, lowest = n + 1, 0
    while lowest <= n:
        if top[lowest] == 0:
            lowest += 1
            continue
        v, top[lowest] = entries[top[lowest], 0], entries[top[lowest], 1]
        if gone[v]:
            continue
        taken[v] = gone[v] = True
        for slot in range(indptr[v], indptr[v + 1]):
            u = indices[slot]
            if not gone[u]:
                gone[u] = True
                for far in range(indptr[u], indptr[u + 1]):
                    w = indices[far]
                    if not gone[w] and key[w] > 1:
                        key[w] -= 1
                        entries[used, 0], entries[used, 1], top[key[w]] = w, top[key[w]], used
                        used, lowest = used + 1, min(lowest, key[w])
    return taken

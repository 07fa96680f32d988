"""Exact linear algebra on columns of counts."""

import numpy as np

from escape_core.kernels.jit import Array, kernel

_BLOCK = 256
"""Items handled together, so that all their counts stay in the nearest caches."""


@kernel
def sum_over_neighbours(edges: Array, forward: Array, backward: Array, values: Array) -> Array:
    """For each vertex, its neighbours' values, each times the weight of the arc to it."""
    sums = np.zeros(len(values), np.int64)
    for e in range(len(edges)):
        u, v = np.uint32(edges[e, 0]), np.uint32(edges[e, 1])
        sums[u] += forward[e] * values[v]
        sums[v] += backward[e] * values[u]
    return sums


@kernel
def combine_rows(table: Array, order: Array, matrix: Array, first: int, stop: int) -> bool:
    """In `order`, add to row i each `matrix[i, j]` times row j, and divide it by `matrix[i, i]`.

    That is done from item `first` up to `stop`. Returns whether every division was exact.
    """
    total, exact = np.empty(_BLOCK, np.int64), True
    for start in range(first, stop, _BLOCK):
        end = min(start + _BLOCK, stop)
        for i in order:
            own, divisor = table[i, start:end], matrix[i, i]
            for item in range(len(own)):
                total[item] = own[item]
            for j in range(len(matrix)):
                if j != i and matrix[i, j]:
                    other, factor = table[j, start:end], matrix[i, j]
                    for item in range(len(own)):
                        total[item] += factor * other[item]
            for item in range(len(own)):
                own[item] = total[item]
            if divisor > 1:
                for item in range(len(own)):
                    own[item] = np.uint64(total[item]) // np.uint64(divisor)
                    exact &= own[item] * divisor == total[item]
    return exact

"""A numbering of a small shape's vertices that does not depend on the one it came in.

Planning a count tells thousands of shapes apart, so this is compiled and finds just one order.
"""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel

_MOST_ORDERS = 40320  # 8!


@helper
def _are_twins(cells: Array, size: int, u: int, v: int) -> bool:
    """Whether swapping two vertices changes nothing."""
    same = cells[u * size + u] == cells[v * size + v] and cells[u * size + v] == cells[v * size + u]
    for x in range(size):
        same &= (x - u) * (x - v) == 0 or cells[u * size + x] == cells[v * size + x]
    return same


@helper
def _compare(cells: Array, size: int, sums: Array, one: int, other: int, last: int) -> int:
    """Which of two orders, of four bits a vertex, reads less at its last vertex: -1, 0 or 1."""
    u, v = one >> 4 * last & 15, other >> 4 * last & 15
    difference = sums[v] - sums[u]
    for place in range(last + 1):
        if difference == 0:
            x, y = one >> 4 * place & 15, other >> 4 * place & 15
            difference = cells[y * size + v] - cells[x * size + u]
    return (difference > 0) - (difference < 0)


@kernel
def renumber(cells: Array, size: int, first: int, fixed: int, out: Array) -> None:
    """Write the square table `cells` to `out` in its least order.

    The order begins with the `fixed` vertices in `first`, four bits each. Orders grow by a vertex
    at a time, and each is dropped as soon as another reads less.
    """
    sums, lower_twins = np.zeros(size, np.int64), np.zeros(size, np.int64)
    for v in range(size):
        for u in range(size):
            sums[v] += cells[v * size + u]
            if u < v and _are_twins(cells, size, u, v):
                lower_twins[v] |= 1 << u
    orders, grown = np.empty(_MOST_ORDERS, np.int64), np.empty(_MOST_ORDERS, np.int64)
    orders[0], count = first, 1
    for last in range(fixed, size):
        kept = 0
        for i in range(count):
            used = 0
            for place in range(last):
                used |= 1 << (orders[i] >> 4 * place & 15)
            for v in range(size):
                if used >> v & 1 or lower_twins[v] & ~used:
                    continue
                order = orders[i] | v << 4 * last
                sign = _compare(cells, size, sums, order, grown[0], last) if kept else 0
                if sign <= 0:
                    kept = 0 if sign < 0 else kept
                    grown[kept] = order
                    kept += 1
        orders, grown, count = grown, orders, kept
    for i in range(size):
        for j in range(size):
            u, v = orders[0] >> 4 * i & 15, orders[0] >> 4 * j & 15
            out[i * size + j] = cells[u * size + v]

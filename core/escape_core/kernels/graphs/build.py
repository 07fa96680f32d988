"""From vertex pairs to a simple graph and its rows."""

import numpy as np

from escape_core.kernels.jit import Array, kernel


@kernel
def is_sorted_and_simple(pairs: Array) -> bool:
    """Whether the pairs rise strictly by their lower or by their higher end, and none is a loop."""
    by_low = by_high = True
    last_low = last_high = -1
    for e in range(len(pairs)):
        low, high = min(pairs[e, 0], pairs[e, 1]), max(pairs[e, 0], pairs[e, 1])
        by_low &= (low << 32 | high) > (last_low << 32 | last_high)
        by_high &= (high << 32 | low) > (last_high << 32 | last_low)
        if low == high or not (by_low or by_high):
            return False
        last_low, last_high = low, high
    return True


@kernel
def first_occurrences(n: int, pairs: Array, directed: bool) -> Array:
    """Which pairs are neither a loop nor a repeat of an earlier one."""
    ends = np.zeros(n + 1, np.uint32)
    for e in range(len(pairs)):
        u, v = pairs[e, 0], pairs[e, 1]
        ends[np.uint32(u if directed else min(u, v)) + 1] += 1
    for u in range(n):
        ends[u + 1] += ends[u]
    grouped = np.empty((len(pairs), 2), np.uint32)
    for e in range(len(pairs)):
        u, v = np.uint32(pairs[e, 0]), np.uint32(pairs[e, 1])
        if not directed:
            u, v = min(u, v), max(u, v)
        grouped[ends[u], 0] = v
        grouped[ends[u], 1] = e
        ends[u] += 1
    keep = np.ones(len(pairs), np.bool_)
    last_seen_from = np.zeros(n, np.uint32)
    start = np.uint32(0)
    for u in range(n):
        last_seen_from[u] = u + 1
        for slot in range(start, ends[u]):
            v = grouped[slot, 0]
            if last_seen_from[v] == u + 1:
                keep[grouped[slot, 1]] = False
            last_seen_from[v] = u + 1
        start = ends[u]
    return keep


@kernel
def degrees(n: int, edges: Array) -> Array:
    degree = np.zeros(n, np.int64)
    for e in range(len(edges)):
        degree[np.uint32(edges[e, 0])] += 1
        degree[np.uint32(edges[e, 1])] += 1
    return degree


@kernel
def sorted_rows(indptr: Array, edges: Array) -> tuple[Array, Array]:
    """Each vertex's neighbours in rising order, and the edge that leads to each."""
    cursor = indptr.copy()
    unsorted = np.empty((2 * len(edges), 2), np.int32)
    for e in range(len(edges)):
        for side in range(2):
            u = edges[e, side]
            unsorted[cursor[u], 0] = edges[e, 1 - side]
            unsorted[cursor[u], 1] = e
            cursor[u] += 1
    # Transposing a symmetric matrix sorts its rows.
    cursor = indptr.copy()
    indices = np.empty(2 * len(edges), np.int32)
    edge_ids = np.empty(2 * len(edges), np.int32)
    for u in range(len(indptr) - 1):
        for slot in range(indptr[u], indptr[u + 1]):
            v = unsorted[slot, 0]
            indices[cursor[v]] = u
            edge_ids[cursor[v]] = unsorted[slot, 1]
            cursor[v] += 1
    return indices, edge_ids


@kernel
def sum_at_ends(n: int, edges: Array, at_source: Array, at_target: Array) -> Array:
    """For each vertex, the sum of what its edges bring to it, in exact integers."""
    sums = np.zeros(n, np.int64)
    for e in range(len(edges)):
        sums[np.uint32(edges[e, 0])] += at_source[e]
        sums[np.uint32(edges[e, 1])] += at_target[e]
    return sums

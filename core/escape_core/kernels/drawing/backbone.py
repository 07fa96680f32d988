"""The quadrilateral backbone: ranking neighbours, scoring edges and spanning forests."""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel


@kernel
def rank_neighbours(
    indptr: Array, keys: Array, ranks: Array, reach: Array, first: int, stop: int
) -> None:
    """Rank the rows from `first` to `stop` by rising key.

    A slot's rank is the number of smaller keys in its row. The row's k-th `reach` is the number of
    its ranks up to k: that is k + 1, and more if the tie at k goes on.
    """
    for v in range(first, stop):
        start, degree = indptr[v], indptr[v + 1] - indptr[v]
        order = np.argsort(keys[start : start + degree])
        tie = 0
        for i in range(1, degree + 1):
            if i == degree or keys[start + order[i]] != keys[start + order[tie]]:
                for place in range(tie, i):
                    ranks[start + order[place]], reach[start + place] = tie, i
                tie = i


@helper
def _sort(values: Array, count: int) -> None:
    """Shell's sort, which for the usual handful is quicker than Numba's own."""
    gap = 1
    while 9 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, count):
            value, j = values[i], i
            while j >= gap and values[j - gap] > value:
                values[j] = values[j - gap]
                j -= gap
            values[j] = value
        gap //= 3


@kernel
def score_edges(
    adjacency: tuple[Array, Array, Array],
    ranks: Array,
    reach: Array,
    scratch: Array,
    scores: Array,
    first: int,
    stop: int,
) -> None:
    """Score the edges whose end of higher degree is from `first` to `stop`.

    The Jaccard index rises only where a common neighbour has just entered both prefixes, so only
    the shorter row is read. `scratch` has two rows of n, the first all -1.
    """
    indptr, indices, edge_ids = adjacency
    rank_at_u, entries = scratch[0], scratch[1]
    for u in range(first, stop):
        d_u = indptr[u + 1] - indptr[u]
        for slot in range(indptr[u], indptr[u + 1]):
            rank_at_u[indices[slot]] = ranks[slot]
        for slot in range(indptr[u], indptr[u + 1]):
            v = indices[slot]
            d_v = indptr[v + 1] - indptr[v]
            if d_v > d_u or (d_v == d_u and v > u):
                continue
            common = 0
            for far in range(indptr[v], indptr[v + 1]):
                rank = rank_at_u[np.uint32(indices[far])]
                entries[common] = max(rank, ranks[far])
                common += rank >= 0
            _sort(entries, common)
            best = 0.0
            for shared in range(1, common + 1):
                k = entries[shared - 1]
                sizes = reach[indptr[u] + k] + reach[indptr[v] + min(k, d_v - 1)]
                best = max(best, shared / (sizes - shared))
            scores[edge_ids[slot]] = best
        for slot in range(indptr[u], indptr[u + 1]):
            rank_at_u[indices[slot]] = -1


@helper
def _root(parent: Array, v: int) -> int:
    while parent[v] != v:
        parent[v] = parent[parent[v]]
        v = parent[v]
    return v


@kernel
def mark_spanning(edges: Array, scores: Array, order: Array, parent: Array, marked: Array) -> None:
    """Mark every edge of any maximum spanning forest. `order` lists the edges by falling score.

    This is Kruskal's method, but all edges of one score are judged before any is added.
    """
    tie = 0
    for i in range(len(order)):
        e = order[i]
        if scores[e] != scores[order[tie]]:
            for earlier in order[tie:i]:
                a, b = _root(parent, edges[earlier, 0]), _root(parent, edges[earlier, 1])
                parent[max(a, b)] = min(a, b)
            tie = i
        marked[e] = _root(parent, edges[e, 0]) != _root(parent, edges[e, 1])

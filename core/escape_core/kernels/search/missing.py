"""Non-adjacent pairs, and the cliques that an edge between them would complete.

Vertices are numbered by falling degree and rows are sorted. A pair's score is (triangles, edges)
among its common neighbours. Both kernels return once they have done about `budget` steps.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel, lowest_bit, popcount
from escape_core.kernels.ranked.neighbourhood import find


class Scratch(NamedTuple):
    """Working memory, O(n + m). The first three are all zero between calls."""

    place: Array
    """By vertex: one more than its position among the members."""
    tally: Array
    """By vertex: how many wedges reach it."""
    row: Array
    """The newest member's earlier neighbours, a bit each."""
    row_starts: Array
    blocks: Array
    words: Array
    """Every member's row, as its non-zero words and the position (`blocks`) of each."""


def make_scratch(n: int, m: int) -> Scratch:
    return Scratch(
        place=np.zeros(n, np.int32),
        tally=np.zeros(n, np.int32),
        row=np.zeros(n // 64 + 1, np.uint64),
        row_starts=np.zeros(n + 1, np.int64),
        blocks=np.empty(m, np.int32),
        words=np.empty(m, np.uint64),
    )


@helper
def _may_beat(members: int, bar: tuple[int, int]) -> bool:
    """Whether a clique on this many common neighbours would score above the bar."""
    k = min(members, 2**20)
    triangles = k * (k - 1) * (k - 2) // 6
    return triangles > bar[0] or (triangles == bar[0] and k * (k - 1) // 2 > bar[1])


@helper
def _holds(indices: Array, low: int, end: int, vertex: int) -> bool:
    return low < end and indices[find(indices, low, end, vertex)] == vertex


@helper
def _score_prefix(
    indptr: Array, indices: Array, members: Array, bar: tuple[int, int], scratch: Scratch
) -> tuple[int, int, int, int]:
    """Take members in order until the graph among them scores above the bar.

    Returns how many left it at or below the bar, its triangles and edges, and the steps taken.
    """
    place, _, row, row_starts, blocks, words = scratch
    taken = triangles = edges = steps = 0
    while taken < len(members):
        a, first = members[taken], row_starts[taken]
        end = first
        for slot in range(indptr[a], indptr[a + 1]):
            if indices[slot] > a:
                break
            steps += 1
            b = place[indices[slot]] - 1
            if b >= 0:
                if not row[b >> 6]:
                    blocks[end] = b >> 6
                    end += 1
                row[b >> 6] |= np.uint64(1) << np.uint64(b & 63)
                edges += 1
        for i in range(first, end):
            word = words[i] = row[blocks[i]]
            while word:
                b = 64 * blocks[i] + lowest_bit(word)
                word &= word - np.uint64(1)
                for j in range(row_starts[b], row_starts[b + 1]):
                    triangles += popcount(words[j] & row[blocks[j]])
                steps += row_starts[b + 1] - row_starts[b]
        for i in range(first, end):
            row[blocks[i]] = 0
        if triangles > bar[0] or (triangles == bar[0] and edges > bar[1]):
            break
        taken += 1
        place[a], row_starts[taken] = taken, end
    for i in range(taken):
        place[members[i]] = 0
    return taken, triangles, edges, steps + taken


@kernel
def find_candidates(
    indptr: Array,
    indices: Array,
    start: int,
    bar: tuple[int, int],
    wanted: int,
    budget: int,
    scratch: Scratch,
    pairs: Array,
) -> tuple[int, int]:
    """Write the pairs (u, v < u) that may score above the bar, for u from `start` on.

    `pairs` has room for `wanted` + n. Returns the next u and the number written.
    """
    tally, n = scratch.tally, len(indptr) - 1
    found = steps = 0
    for u in range(start, n):
        if found >= wanted or steps > budget:
            return u, found
        first, end = indptr[u], indptr[u + 1]
        if not _may_beat(end - first, bar):
            break
        # A pair that shares only u's first few neighbours cannot beat the bar. These are the
        # hubs, so the wedges through them, which are quadratic in number, are never followed.
        skipped, _, _, cost = _score_prefix(indptr, indices, indices[first:end], bar, scratch)
        steps += cost
        reached = found
        for slot in range(first + skipped, end):
            w = indices[slot]
            for far in range(indptr[w], indptr[w + 1]):
                v = indices[far]
                if v >= u:
                    break
                steps += 1
                if not tally[v]:
                    pairs[reached, 1] = v
                    reached += 1
                tally[v] += 1
        for i in range(found, reached):
            v = pairs[i, 1]
            if _may_beat(tally[v] + skipped, bar) and not _holds(indices, first, end, v):
                pairs[found, 0], pairs[found, 1] = u, v
                found += 1
            tally[v] = 0
    return n, found


@kernel
def score_pairs(
    indptr: Array,
    indices: Array,
    pairs: Array,
    bar: tuple[int, int],
    budget: int,
    scratch: Scratch,
    scores: Array,
) -> int:
    """Write each pair's 5-cliques, 4-cliques and common neighbours; return how many were done.

    A pair with too few common neighbours to beat the bar is left as it is.
    """
    common = np.empty(len(indptr), np.int32)
    steps = 0
    for i in range(len(pairs)):
        if steps > budget:
            return i
        u, v = pairs[i, 0], pairs[i, 1]
        shared = 0
        for slot in range(indptr[u], indptr[u + 1]):
            common[shared] = indices[slot]
            shared += _holds(indices, indptr[v], indptr[v + 1], indices[slot])
        steps += 8 * (indptr[u + 1] - indptr[u])
        if _may_beat(shared, bar):
            _, five, four, cost = _score_prefix(
                indptr, indices, common[:shared], (2**62, 2**62), scratch
            )
            scores[i, 0], scores[i, 1], scores[i, 2] = five, four, shared
            steps += cost
    return len(pairs)

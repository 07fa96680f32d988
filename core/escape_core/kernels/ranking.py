"""Renumbering the vertices by rising degree, which bounds the work of every pass."""

import numpy as np

from escape_core.kernels.jit import Array, kernel
from escape_core.kernels.machine import prefetch, unchecked
from escape_core.kernels.neighbourhood import find_slot
from escape_core.kernels.records import ROW_PADDING, Ranked

_AHEAD = 16


def rank_by_degree(degrees: Array, edges: Array) -> tuple[Ranked, Array]:
    """The renumbered graph and each vertex's new number, in O(n + m)."""
    n, slots = len(degrees), 2 * len(edges)
    start, split, row, mirror = (
        np.empty(size, np.int32) for size in (n + 1, n, slots + ROW_PADDING, slots)
    )
    ranked = Ranked(start, split, row, mirror, slots)
    ranked.row[slots:] = 0
    rank = np.empty(n, np.int32)
    _order(degrees, np.zeros(degrees.max(initial=0) + 2, np.int32), rank, ranked.start)
    _fill_rows(ranked, edges, rank, np.empty(n, np.int32))
    return ranked, rank


@kernel
def _order(degrees: Array, next_rank: Array, rank: Array, start: Array) -> None:
    for degree in degrees:
        next_rank[degree + 1] += 1
    for degree in range(1, len(next_rank)):
        next_rank[degree] += next_rank[degree - 1]
    for v in range(len(degrees)):
        rank[v] = next_rank[degrees[v]]
        next_rank[degrees[v]] += 1
        start[rank[v] + 1] = degrees[v]
    start[0] = 0
    for v in range(len(degrees)):
        start[v + 1] += start[v]


@kernel
def _fill_rows(ranked: Ranked, edges: Array, rank: Array, cursor: Array) -> None:
    """Lay out the lower neighbours unsorted, then sort by transposing twice."""
    g, n = unchecked(ranked), len(rank)
    for v in range(n):
        g.split[v] = g.start[v]
    for e in range(len(edges)):
        u, v = rank[np.uint32(edges[e, 0])], rank[np.uint32(edges[e, 1])]
        high = max(u, v)
        g.row[g.split[high]] = min(u, v)
        g.split[high] += 1
    for v in range(n):
        cursor[v] = g.split[v]
    for high in range(n):
        for slot in range(g.start[high], g.split[high]):
            if slot + _AHEAD < g.split[high]:
                prefetch(g.row, cursor[np.uint32(g.row[slot + _AHEAD])])
            low = np.uint32(g.row[slot])
            g.row[cursor[low]] = high
            cursor[low] += 1
    for v in range(n):
        cursor[v] = g.start[v]
    for v in range(n):
        for slot in range(g.split[v], g.start[v + 1]):
            other = np.uint32(g.row[slot])
            g.row[cursor[other]] = v
            g.mirror[cursor[other]] = slot
            g.mirror[slot] = cursor[other]
            cursor[other] += 1


@kernel
def upward_slots(ranked: Ranked, edges: Array, rank: Array, slots: Array) -> None:
    """Find each edge in its lower end's row."""
    g = unchecked(ranked)
    for e in range(len(edges)):
        u, v = rank[edges[e, 0]], rank[edges[e, 1]]
        low, high = min(u, v), max(u, v)
        slots[e] = find_slot(g, g.split[low], g.start[low + 1], high)


@kernel
def sum_both_slots(ranked: Ranked, values: Array) -> None:
    """Give both slots of each edge the sum of the two."""
    g = unchecked(ranked)
    for v in range(len(ranked.split)):
        for slot in range(g.split[v], g.start[v + 1]):
            other = np.uint32(g.mirror[slot])
            values[slot] = values[other] = values[slot] + values[other]


@kernel
def gather_edges(ranked: Ranked, slots: Array, values: Array, columns: Array) -> None:
    """Add up each edge's two slots. `values` has a row for each slot, `columns` one per result."""
    g, width = unchecked(ranked), len(columns)
    for e in range(len(slots)):
        up, down = width * slots[e], width * g.mirror[slots[e]]
        for column in range(width):
            columns[column, e] = values[np.uint64(up + column)] + values[np.uint64(down + column)]

"""Renumbering the vertices by rising degree, which bounds the work of every pass."""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import prefetch, unchecked
from escape_core.kernels.ranked.neighbourhood import AHEAD, find
from escape_core.kernels.ranked.records import PADDING, Ranked

_BLOCK = 512


def rank_by_degree(degrees: Array, edges: Array) -> tuple[Ranked, Array]:
    """The renumbered graph and each vertex's new number, in O(n + m)."""
    n, m = len(degrees), len(edges)
    up, down, start, cursor = (np.empty(n + 1, np.int32) for _ in range(4))
    rank, higher, none = np.empty(n, np.int32), np.empty(m + PADDING, np.int32), up[:0]
    both = np.empty(2 * (m + PADDING), np.int32)  # first the unsorted rows, then `lower` and `link`
    lower, link = both.reshape(2, -1)
    ranked = Ranked(n, m, up, higher, down, lower, link, start, none, none, none)
    _order(degrees, np.zeros(degrees.max(initial=0) + 2, np.int32), rank, start)
    _group_by_higher_end(ranked, edges, rank, cursor, both, np.empty((2, _BLOCK), np.uint32))
    higher[m:] = 0
    _sort_rows(ranked, cursor)
    lower[m:] = link[m:] = 0
    return ranked, rank


def with_rows(ranked: Ranked) -> Ranked:
    slots = 2 * ranked.edges
    row, mirror = np.zeros(slots + PADDING, np.int32), np.empty(slots, np.int32)
    whole = ranked._replace(split=ranked.up[:-1] + ranked.down[1:], row=row, mirror=mirror)
    _join_rows(whole)
    return whole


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
def _group_by_higher_end(
    ranked: Ranked, edges: Array, rank: Array, cursor: Array, unsorted: Array, block: Array
) -> None:
    """Short loops over a block of edges let the processor wait for many cache misses at once."""
    g = unchecked(ranked)
    for v in range(g.vertices):
        cursor[v] = g.start[v]
    for first in range(0, g.edges, _BLOCK):
        size = min(_BLOCK, g.edges - first)
        for i in range(size):
            e = np.uint32(first + i)
            u, v = rank[np.uint32(edges[e, 0])], rank[np.uint32(edges[e, 1])]
            block[0, i], block[1, i] = min(u, v), max(u, v)
            prefetch(cursor, max(u, v))
        for i in range(size):
            high = block[1, i]
            block[1, i] = cursor[high]
            cursor[high] += 1
            prefetch(unsorted, block[1, i])
        for i in range(size):
            unsorted[block[1, i]] = block[0, i]
    g.down[0] = g.up[0] = edge = 0
    for v in range(g.vertices):
        for slot in range(g.start[v], cursor[v]):
            unsorted[np.uint32(edge)] = unsorted[np.uint32(slot)]
            edge += 1
        g.down[v + 1], g.up[v + 1] = edge, g.start[v + 1] - edge
    for pad in range(PADDING):
        unsorted[edge + pad] = 0


@helper
def _transpose(
    n: int, bounds: Array, rows: Array, cursor: Array, columns: Array, link: Array
) -> None:
    for v in range(n):
        for at in range(bounds[v], bounds[v + 1]):
            prefetch(cursor, rows[at + 3 * AHEAD])
            prefetch(columns, cursor[np.uint32(rows[at + 2 * AHEAD])])
            other = np.uint32(rows[at])
            columns[cursor[other]], link[at] = v, cursor[other]
            cursor[other] += 1


@kernel
def _sort_rows(ranked: Ranked, cursor: Array) -> None:
    """Transposing a matrix sorts its rows."""
    g = unchecked(ranked)
    for v in range(g.vertices):
        cursor[v] = g.up[v]
    _transpose(g.vertices, g.down, g.lower, cursor, g.higher, g.link)
    for v in range(g.vertices):
        cursor[v] = g.down[v]
    _transpose(g.vertices, g.up, g.higher, cursor, g.lower, g.link)


@kernel
def _join_rows(ranked: Ranked) -> None:
    g = unchecked(ranked)
    for v in range(g.vertices):
        for place in range(g.down[v], g.down[v + 1]):
            g.row[g.up[v] + place] = g.lower[place]
        for edge in range(g.up[v], g.up[v + 1]):
            slot, other = g.down[v + 1] + edge, g.up[g.higher[edge]] + g.link[edge]
            g.row[slot], g.mirror[slot], g.mirror[other] = g.higher[edge], other, slot


@kernel
def upward_slots(ranked: Ranked, edges: Array, rank: Array, slots: Array) -> None:
    """Find each edge in its lower end's row."""
    g = unchecked(ranked)
    for e in range(len(edges)):
        u, v = rank[edges[e, 0]], rank[edges[e, 1]]
        low, high = min(u, v), max(u, v)
        slots[e] = find(g.row, g.split[low], g.start[low + 1], high)


@kernel
def spread_to_slots(ranked: Ranked, by_edge: Array, by_slot: Array) -> None:
    g = unchecked(ranked)
    for v in range(g.vertices):
        for edge in range(g.up[v], g.up[v + 1]):
            slot = g.down[v + 1] + edge
            by_slot[slot] = by_slot[g.mirror[slot]] = by_edge[edge]


@kernel
def sum_at_vertices(ranked: Ranked, by_edge: Array, by_vertex: Array) -> None:
    g = unchecked(ranked)
    for v in range(g.vertices):
        for edge in range(g.up[v], g.up[v + 1]):
            by_vertex[np.uint32(v)] += by_edge[np.uint32(edge)]
            by_vertex[np.uint32(g.higher[edge])] += by_edge[np.uint32(edge)]


@kernel
def gather_edges(ranked: Ranked, slots: Array, values: Array, columns: Array) -> None:
    """Add up each edge's two slots. `values` has a row for each slot, `columns` one per result."""
    g, width = unchecked(ranked), len(columns)
    for e in range(len(slots)):
        up, down = width * slots[e], width * g.mirror[slots[e]]
        for column in range(width):
            columns[column, e] = values[np.uint64(up + column)] + values[np.uint64(down + column)]

"""The orbits of K2,3, K2,3 + edge and the wheel: two vertices i and j, and three common neighbours.

The passes walk as `pairs.pairs` and `hubs.hub_triples` do, and credit the vertices or edges at hand
instead of a total. A set of common neighbours has a `size`, its `edges` and `wedges`, and for each
member an `inner` degree. A triple of hubs is such a set of size 3, met `times` times.
"""

from enum import IntEnum

import numpy as np

from escape_core.kernels.census.hubs import adjacent, count_holders
from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.common_neighbours import (
    find_pairs,
    list_members,
    open_neighbourhood,
)
from escape_core.kernels.ranked.members import count_inside
from escape_core.kernels.ranked.neighbourhood import (
    add_wide,
    choose_2,
    degree,
    find,
    unmark,
    words_for,
)
from escape_core.kernels.ranked.records import Known, Ranked, Work


class PairVertex(IntEnum):
    ONE_OF_THREE = 0  # K2,3
    ON_THE_EDGE = 1  # K2,3 + edge
    OFF_THE_EDGE = 2
    WHEEL_CENTRE_X2 = 3
    WHEEL_RIM = 4
    BESIDE_THE_EDGE = 5
    ONE_OF_TWO_X3 = 6  # K2,3, in two columns


class PairEdge(IntEnum):
    THREE_WEDGES = 0
    TO_THE_EDGE = 1
    AWAY_FROM_THE_EDGE = 2
    THE_EDGE = 3
    WHEEL_SPOKE = 4
    WHEEL_RIM_X2 = 5


VERTEX_COLUMNS, EDGE_COLUMNS = len(PairVertex) + 1, len(PairEdge)


def spare_words(graph: Ranked) -> int:
    return len(graph.mirror) + 1  # a neighbourhood's vertices and edges are different edges


@helper
def _credit_member(w: Work, v: int, times: int, size: int, edges: int, inner: int) -> None:
    at = VERTEX_COLUMNS * v
    w.results[at + PairVertex.ONE_OF_THREE] += times * choose_2(size - 1)
    w.results[at + PairVertex.ON_THE_EDGE] += times * inner * (size - 2)
    w.results[at + PairVertex.OFF_THE_EDGE] += times * (edges - inner)
    w.results[at + PairVertex.WHEEL_CENTRE_X2] += times * choose_2(inner)


@helper
def _credit_end(w: Work, v: int, size: int, triples: int, edges: int, wedges: int) -> None:
    at = VERTEX_COLUMNS * v
    w.results[at + PairVertex.WHEEL_RIM] += wedges
    w.results[at + PairVertex.BESIDE_THE_EDGE] += edges * (size - 2)
    add_wide(w, at + PairVertex.ONE_OF_TWO_X3, choose_2(size), triples * (size - 2))


@helper
def _credit_vertices(
    g: Ranked, w: Work, i: int, j: int, by_bits: bool, size: int, sign: int
) -> None:
    edges, wedges = count_inside(w, degree(g, i), by_bits, size)
    _credit_end(w, i, size, sign, sign * edges, sign * wedges)
    _credit_end(w, j, size, sign, sign * edges, sign * wedges)
    for member in range(size):
        _credit_member(w, g.row[g.start[i] + w.members[member]], sign, size, edges, w.inner[member])


@kernel
def pairs_at_vertices(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for i in range(first, stop):
        kept = find_pairs(g, k, w, i)
        if kept:
            by_bits = open_neighbourhood(g, w, i, by_slot=True)
            for r in range(kept):
                hubs, size = list_members(k, w, i, w.reached[r], words_for(degree(g, i)))
                if size > hubs:
                    _credit_vertices(g, w, i, w.reached[r], by_bits, size, 1)
                    if hubs >= 3:
                        _credit_vertices(g, w, i, w.reached[r], by_bits, hubs, -1)
            unmark(w, g.row, g.start[i], degree(g, i))


@helper
def _describe_triples(known: Known, table: Array, a: int, first: int, n: int) -> None:
    """Turn each triple's count of holders into 8 · (holders − 1), plus bits for ab, ac and bc."""
    for b in range(a + 1, n):
        for c in range(b + 1, n):
            cell = np.uint64((b - first) * (n - first) + c - first)
            if table[cell]:
                bits = adjacent(known, a, b) | adjacent(known, a, c) << 1
                table[cell] = (table[cell] - 1) << 3 | bits | adjacent(known, b, c) << 2


@helper
def _unpack(cell: int) -> tuple[int, int, int, int]:
    return cell >> 3, cell & 1, cell >> 1 & 1, cell >> 2 & 1


@kernel
def hubs_at_vertices(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), len(ranked.split)
    first = max(first, k.first_hub)
    side = n - first
    table = np.zeros(side * side if first < stop else 0, np.int64)
    for a in range(first, stop):
        count_holders(g, k, w, table, a, first, side)
        _describe_triples(k, table, a, first, n)
        for slot in range(g.start[a], g.start[a + 1]):
            end, triples, edges, wedges = g.start[g.row[slot] + 1], 0, 0, 0
            for b_slot in range(g.mirror[slot] + 1, end - 1):
                base = (g.row[b_slot] - first) * side - first
                for c_slot in range(b_slot + 1, end):
                    others, ab, ac, bc = _unpack(table[np.uint64(base + g.row[c_slot])])
                    triples += others
                    edges += others * (ab + ac + bc)
                    wedges += others * choose_2(ab + ac + bc)
            if triples:
                _credit_end(w, g.row[slot], 3, triples, edges, wedges)
        for b in range(a + 1, n):
            for c in range(b + 1, n):
                cell = np.uint64((b - first) * side + c - first)
                (others, ab, ac, bc), table[cell] = _unpack(table[cell]), 0
                if others:
                    times, edges = choose_2(others + 1), ab + ac + bc
                    _credit_member(w, a, times, 3, edges, ab + ac)
                    _credit_member(w, b, times, 3, edges, ab + bc)
                    _credit_member(w, c, times, 3, edges, ac + bc)


@helper
def _credit_edge(
    w: Work, edge: int, times: int, size: int, edges: int, inner: int, onward: int
) -> None:
    """Credit the edge from i or j to a member, at which `onward` wedges end."""
    at = EDGE_COLUMNS * edge
    w.results[at + PairEdge.THREE_WEDGES] += times * choose_2(size - 1)
    w.results[at + PairEdge.TO_THE_EDGE] += times * inner * (size - 2)
    w.results[at + PairEdge.AWAY_FROM_THE_EDGE] += times * (edges - inner)
    w.results[at + PairEdge.WHEEL_SPOKE] += times * choose_2(inner)
    w.results[at + PairEdge.WHEEL_RIM_X2] += times * onward


@helper
def _edge_between(g: Ranked, known: Known, u: int, v: int) -> int:
    return known.edge_ids[find(g.row, g.start[u], g.start[u + 1], v)]


@helper
def _credit_edges(
    g: Ranked, known: Known, w: Work, i: int, j: int, by_bits: bool, size: int, sign: int
) -> None:
    """`spare` holds the wedges that end at each member, then each local edge's credit."""
    rows = degree(g, i)
    edges, _ = count_inside(w, rows, by_bits, size)
    for member in range(size):
        w.tally[w.members[member]] = w.inner[member]
    for member in range(size if edges else 0):
        a, inner, onward = w.members[member], w.inner[member], 0
        found = 0
        for edge in range(w.local_start[a], w.local_start[a + 1] if inner else 0):
            w.wedges[found] = edge
            found += w.tally[w.local_target[edge]] != 0
        for place in range(found):
            edge, w.wedges[place] = w.wedges[place], 0
            b = w.local_target[edge]
            onward += w.tally[b] - 1
            w.spare[b] += inner - 1
            w.spare[rows + edge] += sign * (size - 2)
        w.wedges[found] = 0
        w.spare[a] += onward
    for member in range(size):
        a, inner = w.members[member], w.inner[member]
        onward, w.spare[a], w.tally[a] = w.spare[a], 0, 0
        to_j = _edge_between(g, known, j, g.row[g.start[i] + a])
        _credit_edge(w, known.edge_ids[g.start[i] + a], sign, size, edges, inner, onward)
        _credit_edge(w, to_j, sign, size, edges, inner, onward)


@kernel
def pairs_at_edges(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for i in range(first, stop):
        kept = find_pairs(g, k, w, i)
        if kept:
            by_bits = open_neighbourhood(g, w, i, by_slot=True)
            for r in range(kept):
                hubs, size = list_members(k, w, i, w.reached[r], words_for(degree(g, i)))
                if size > hubs:
                    _credit_edges(g, k, w, i, w.reached[r], by_bits, size, 1)
                    if hubs >= 3:
                        _credit_edges(g, k, w, i, w.reached[r], by_bits, hubs, -1)
            rows = degree(g, i)
            for edge in range(w.local_start[rows]):
                at = EDGE_COLUMNS * k.edge_ids[w.local_edge[edge]] + PairEdge.THE_EDGE
                w.results[at] += w.spare[rows + edge]
                w.spare[rows + edge] = 0
            unmark(w, g.row, g.start[i], rows)


@kernel
def hubs_at_edges(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), len(ranked.split)
    first = max(first, k.first_hub)
    side = n - first
    table = np.zeros(side * side if first < stop else 0, np.int64)
    for a in range(first, stop):
        count_holders(g, k, w, table, a, first, side)
        _describe_triples(k, table, a, first, n)
        for slot in range(g.start[a], g.start[a + 1]):
            end = g.start[g.row[slot] + 1]
            for b_slot in range(g.mirror[slot] + 1, end - 1):
                base = (g.row[b_slot] - first) * side - first
                for c_slot in range(b_slot + 1, end):
                    others, ab, ac, bc = _unpack(table[np.uint64(base + g.row[c_slot])])
                    edges = ab + ac + bc
                    _credit_edge(w, k.edge_ids[slot], others, 3, edges, ab + ac, bc * (ab + ac))
                    _credit_edge(w, k.edge_ids[b_slot], others, 3, edges, ab + bc, ac * (ab + bc))
                    _credit_edge(w, k.edge_ids[c_slot], others, 3, edges, ac + bc, ab * (ac + bc))
        for b in range(a + 1, n):
            for c in range(b + 1, n):
                cell = np.uint64((b - first) * side + c - first)
                (others, ab, ac, bc), table[cell] = _unpack(table[cell]), 0
                for joined, u, v in ((ab, a, b), (ac, a, c), (bc, b, c)):
                    if others and joined:
                        inside = EDGE_COLUMNS * _edge_between(g, k, u, v)
                        w.results[inside + PairEdge.THE_EDGE] += choose_2(others + 1)

"""Passes over the triangles and cliques, each found among its lowest vertex's higher neighbours.

Sums held in one word stay under 2^62: t adds up to under 2^31 over the edges at one vertex, and is
multiplied by a degree at most. Counts within one neighbourhood are under (2^16)³.
"""

from escape_core.kernels.jit import helper, kernel, lowest_bit, popcount
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.ranked.neighbourhood import (
    choose_2,
    degree,
    fill_matrix,
    list_higher_edges,
    words_for,
)
from escape_core.kernels.ranked.records import Known, Ranked, Sum, Work

CLIQUES, APEX_DEGREES, LOWER_SIDES, HIGHER_SIDES = range(4)
EDGE_COLUMNS = 4


@helper
def _credit_triangles(w: Work, up: int, size: int) -> None:
    for a in range(size):
        w.results[up + a] += w.local_start[a + 1] - w.local_start[a]
    for edge in range(w.local_start[size]):
        w.results[up + w.local_target[edge]] += 1
        w.results[w.local_edge[edge]] += 1


@helper
def _common(w: Work, size: int, a: int, b: int) -> int:
    """How many neighbours a and b share in the matrix."""
    shared = 0
    for base in range(0, size * words_for(size), size):
        shared += popcount(w.matrix[base + a] & w.matrix[base + b])
    return shared


@helper
def _edges_above(w: Work, size: int, a: int, b: int) -> int:
    """How many edges join the common neighbours of a and b that are higher than b."""
    edges, above = 0, -2 << (b & 63)
    for word in range(b >> 6, words_for(size)):
        base = word * size
        common = w.matrix[base + a] & w.matrix[base + b] & above
        above = -1
        left = common
        while left:
            c = 64 * word + lowest_bit(left)
            left &= left - 1
            edges += popcount(w.matrix[base + c] & left)
        for later in range(base + size, size * words_for(size), size):
            left, ends = common, w.matrix[later + a] & w.matrix[later + b]
            while left:
                edges += popcount(w.matrix[later + 64 * word + lowest_bit(left)] & ends)
                left &= left - 1
    return edges


@kernel
def triangles(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """The number of triangles and of wedges."""
    g, w = unchecked(ranked), unchecked(work)
    for u in range(first, stop):
        add_product(w.totals, Sum.TRIANGLES, list_higher_edges(g, w, u, by_slot=False), 1)
        add_product(w.totals, Sum.WEDGES, choose_2(degree(g, u)), 1)


@kernel
def edge_triangles(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """The triangles on each edge."""
    g, w = unchecked(ranked), unchecked(work)
    for u in range(first, stop):
        found = list_higher_edges(g, w, u, by_slot=False)
        if found:
            add_product(w.totals, Sum.TRIANGLES, found, 1)
            _credit_triangles(w, g.up[u], g.up[u + 1] - g.up[u])


@kernel
def four_cliques(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """The triangles on each edge, and the number of 4-cliques."""
    g, w = unchecked(ranked), unchecked(work)
    for u in range(first, stop):
        found, size = list_higher_edges(g, w, u, by_slot=False), g.up[u + 1] - g.up[u]
        if found:
            add_product(w.totals, Sum.TRIANGLES, found, 1)
            _credit_triangles(w, g.up[u], size)
        if found >= 3:
            fill_matrix(w, size)
            thrice = 0
            for a in range(size):
                for edge in range(w.local_start[a], w.local_start[a + 1]):
                    thrice += _common(w, size, a, w.local_target[edge])
            add_product(w.totals, Sum.FOUR_CLIQUES, thrice // 3, 1)


@kernel
def five_cliques(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """The 4- and 5-cliques, and the sums over triangles and 4-cliques that size 5 needs."""
    g, t, w = unchecked(ranked), unchecked(known).edge_triangles, unchecked(work)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=False) == 0:
            continue
        up, size = g.up[u], g.up[u + 1] - g.up[u]
        fill_matrix(w, size)
        thrice = 0
        for a in range(size):
            if w.halt[0]:  # In a near-clique of thousands, one vertex takes many seconds.
                return
            v = g.higher[up + a]
            t_uv, d_v = t[up + a] - 1, degree(g, v) - 2
            kites = gem_ends = hatted = fives = 0
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b, vx = w.local_target[edge], w.local_edge[edge]
                x = g.higher[vx]
                t_ux, t_vx = t[up + b] - 1, t[vx] - 1
                kites += t_vx * (degree(g, u) - 2) + t_ux * d_v
                add_product(w.totals, Sum.KITES, t_uv, degree(g, x) - 2)
                add_product(w.totals, Sum.GEMS, t_ux, t_vx)
                gem_ends += t_ux + t_vx
                cliques = _common(w, size, a, b)
                hatted += cliques * (t_vx - 1)
                w.tally[a] += cliques
                w.tally[b] += cliques
                thrice += cliques
                if cliques >= 2:
                    fives += _edges_above(w, size, a, b)
            add_product(w.totals, Sum.KITES, kites, 1)
            add_product(w.totals, Sum.GEMS, gem_ends, t_uv)
            add_product(w.totals, Sum.FIVE_CLIQUES, fives, 1)
            add_product(w.totals, Sum.HATTED_CLIQUES, hatted, 1)
            on_uv, w.tally[a] = w.tally[a] >> 1, 0
            add_product(w.totals, Sum.HATTED_CLIQUES, on_uv, t_uv - 1)
            add_product(w.totals, Sum.TAILED_CLIQUES, on_uv, d_v - 1)
        add_product(w.totals, Sum.FOUR_CLIQUES, thrice // 3, 1)
        add_product(w.totals, Sum.TAILED_CLIQUES, thrice // 3, degree(g, u) - 3)


@helper
def _credit_apex(w: Work, slot: int, apex_degree: int, on_lower: int, on_higher: int) -> None:
    w.results[EDGE_COLUMNS * slot + APEX_DEGREES] += apex_degree - 2
    w.results[EDGE_COLUMNS * slot + LOWER_SIDES] += on_lower - 1
    w.results[EDGE_COLUMNS * slot + HIGHER_SIDES] += on_higher - 1


@kernel
def edge_cliques(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """For each edge uv: its 4-cliques, and d(x) − 2, t(ux) − 1 and t(vx) − 1 over its apexes x.

    These add up to at most 2m, so they fit 32 bits.
    """
    g, t, w = unchecked(ranked), unchecked(known).triangles, unchecked(work)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        up, size = g.split[u], g.start[u + 1] - g.split[u]
        fill_matrix(w, size)
        for a in range(size):
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b = w.local_target[edge]
                uv, ux, vx = up + a, up + b, w.local_edge[edge]
                _credit_apex(w, uv, degree(g, g.row[ux]), t[ux], t[vx])
                _credit_apex(w, ux, degree(g, g.row[uv]), t[uv], t[vx])
                _credit_apex(w, vx, degree(g, u), t[uv], t[ux])
                cliques = _common(w, size, a, b)
                w.results[EDGE_COLUMNS * vx + CLIQUES] += cliques
                w.tally[a] += cliques
                w.tally[b] += cliques
            w.results[EDGE_COLUMNS * (up + a) + CLIQUES] += w.tally[a] >> 1
            w.tally[a] = 0

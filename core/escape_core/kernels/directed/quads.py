"""The passes that count directed quads. A pair that a pass does not look at is coded as null.

A graph has under m² < 2^60 4-cycles and 4-cliques, so those are first added up in single words.
"""

import numpy as np

from escape_core.kernels.directed.dyads import (
    CELLS,
    KINDS,
    QUAD_CODES,
    Directions,
    cell_of,
    count_kinds,
    kind_of,
    list_kinds,
    reverse,
    triad_code,
)
from escape_core.kernels.jit import Array, helper, kernel, popcount
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.orbits.edge_cycles import count_wedges
from escape_core.kernels.ranked.neighbourhood import choose_2, list_higher_edges, words_for
from escape_core.kernels.ranked.records import Ranked, Work
from escape_core.kernels.ranked.wedge_list import clear_wedges


@kernel
def around_edges(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """Each edge with each other vertex, and with each two others x and y, not looking at xy."""
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), len(ranked.split)
    kinds, present = np.empty(KINDS, np.int64), np.empty(KINDS, np.int64)
    for u in range(first, stop):
        for slot in range(g.split[u], g.start[u + 1]):
            count_kinds(g, k, n, u, slot, kinds)
            for i in range(list_kinds(kinds, 0, present)):
                x = present[i]
                triad, many = k.dyads[slot] | x << 2, kinds[x]
                add_product(w.totals, k.triad_of[triad], many, 1)
                add_product(w.totals, k.quad_of[triad | x << 6], choose_2(many), 1)
                for j in range(i):
                    y = present[j]
                    add_product(w.totals, k.quad_of[triad | y << 6], many, kinds[y])


def wedge_words(graph: Ranked) -> int:
    return CELLS * (len(graph.split) + 1)


@helper
def open_cells(g: Ranked, w: Work, u: int) -> int:
    """Give cells in `spare` to each vertex opposite u on a 4-cycle whose highest vertex is u.

    They start at CELLS · `place`. Returns what `close_cells` needs, or 0 if there is no cycle.
    """
    if g.split[u] - g.start[u] < 2:
        return 0
    reached, cycles = count_wedges(g, w, u, w.wedges)
    opposite = 0
    for i in range(reached if cycles else 0):
        x = w.reached[i]
        if w.wedges[x] >= 2:
            w.reached[opposite] = x
            opposite += 1
            w.place[x] = opposite
        w.wedges[x] = 0
    clear_wedges(w, 0 if cycles else reached)
    return opposite


@helper
def close_cells(w: Work, opposite: int) -> None:
    for i in range(opposite):
        w.place[w.reached[i]] = 0
    for i in range(CELLS * (opposite + 1)):
        w.spare[i] = 0


@helper
def cycle_code(cell: int, other: int) -> int:
    """Vertices 0 and 1 are opposite, and 2 and 3 are in these cells."""
    return kind_of(cell) << 2 | kind_of(other) << 6


@kernel
def cycles(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """The 4-cycles, not looking at their chords: each wedge u–a–x with each earlier one to x."""
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    found = np.zeros(CELLS * CELLS, np.int64)
    for u in range(first, stop):
        opposite = open_cells(g, w, u)
        if opposite == 0:
            continue
        for down in range(g.start[u], g.split[u]):
            for slot in range(g.start[g.row[down]], g.mirror[down]):
                cells = CELLS * w.place[g.row[slot]]
                if cells:
                    cell = cell_of(k.dyads[down], reverse(k.dyads[slot]))
                    for other in range(CELLS):
                        found[np.uint32(CELLS * cell + other)] += w.spare[cells + other]
                    w.spare[cells + cell] += 1
        close_cells(w, opposite)
    for i in range(len(found)):
        if found[i]:
            add_product(w.totals, k.quad_of[cycle_code(i // CELLS, i % CELLS)], found[i], 1)


def row_words(graph: Ranked) -> int:
    """O(m), since a vertex has at most √(2m) higher neighbours."""
    size = int((graph.start[1:] - graph.split).max(initial=0))
    return 3 * (size + 1) * (size // 64 + 1)


@helper
def _row(size: int, a: int, word: int) -> int:
    """Where a's three words start, less one, so that adding a dyad gives its word."""
    return 3 * (word * (size + 1) + a) - 1


@helper
def fill_rows(k: Directions, w: Work, up: int, size: int) -> None:
    """Write the listed edges in `spare`, as a bit matrix for each dyad. Row `size` is u's own."""
    for a in range(size):
        w.spare[_row(size, size, a >> 6) + k.dyads[up + a]] |= 1 << (a & 63)
        for edge in range(w.local_start[a], w.local_start[a + 1]):
            b, ab = w.local_target[edge], k.dyads[w.local_edge[edge]]
            w.spare[_row(size, a, b >> 6) + ab] |= 1 << (b & 63)
            w.spare[_row(size, b, a >> 6) + reverse(ab)] |= 1 << (a & 63)


@helper
def clear_rows(w: Work, size: int) -> None:
    for i in range(3 * (size + 1) * words_for(size)):
        w.spare[i] = 0


@helper
def add_fourths(
    w: Work, size: int, a: int, b: int, word: int, among: int, triad: int, found: Array
) -> None:
    """Add to `found`, by code, the cliques of u, a, b and one of the bits `among` of a word."""
    at_u, at_a, at_b = _row(size, size, word), _row(size, a, word), _row(size, b, word)
    among &= w.spare[at_a + 1] | w.spare[at_a + 2] | w.spare[at_a + 3]
    among &= w.spare[at_b + 1] | w.spare[at_b + 2] | w.spare[at_b + 3]
    if among:
        for uc in range(1, 4):
            for ac in range(1, 4):
                both = among & w.spare[at_u + uc] & w.spare[at_a + ac]
                for bc in range(1, 4):
                    code = np.uint32(triad | triad_code(uc, ac, bc) << 6)
                    found[code] += popcount(both & w.spare[at_b + bc])


@helper
def add_fourths_above(w: Work, size: int, a: int, b: int, triad: int, found: Array) -> None:
    above = -2 << (b & 63)
    for word in range(b >> 6, words_for(size)):
        add_fourths(w, size, a, b, word, above, triad, found)
        above = -1


@kernel
def cliques(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """The 4-cliques: each triangle u < a < b with its common neighbours above b."""
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    found = np.zeros(QUAD_CODES, np.int64)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) < 3:
            continue
        up, size = g.split[u], g.start[u + 1] - g.split[u]
        fill_rows(k, w, up, size)
        for a in range(size):
            if w.halt[0]:
                return
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b = w.local_target[edge]
                triad = triad_code(k.dyads[up + a], k.dyads[up + b], k.dyads[w.local_edge[edge]])
                add_fourths_above(w, size, a, b, triad, found)
        clear_rows(w, size)
    for code in range(QUAD_CODES):
        if found[code]:
            add_product(w.totals, k.quad_of[code], found[code], 1)

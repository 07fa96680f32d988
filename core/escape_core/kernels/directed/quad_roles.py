"""Count each vertex's roles in the connected quads, by the same passes as `quads`.

With Δ the largest degree, a star's centre is credited under Δ³ times and any other role under
6·Δ·m. `MOST_DEGREE` keeps both within a word.
"""

from typing import Any

import numpy as np

from escape_core.kernels.atomic import atomic_add
from escape_core.kernels.directed.dyads import (
    CELLS,
    KINDS,
    QUAD_CODES,
    TRIAD_CODES,
    Directions,
    cell_of,
    count_kinds,
    kind_of,
    list_kinds,
    reverse,
    triad_code,
)
from escape_core.kernels.directed.quads import (
    add_fourths,
    add_fourths_above,
    clear_rows,
    close_cells,
    cycle_code,
    fill_rows,
    open_cells,
)
from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.neighbourhood import choose_2, list_higher_edges
from escape_core.kernels.ranked.records import Ranked, Work

ROLES = 697
MOST_DEGREE = 2**21


@helper
def _credit(k: Directions, w: Work, v: int, place: int, code: int, count: int) -> None:
    """Add `count` to the role that vertex v plays as number `place` of the quad with this code."""
    if count:  # The table is too large for each thread to have its own.
        atomic_add(w.results, ROLES * v + k.quad_of[QUAD_CODES * place + code], count)


@helper
def _credit_pairs(k: Directions, w: Work, u: int, uv: int, kinds: Array, present: Array) -> None:
    """Credit u with each quad of its edge uv and two vertices next to it, whose pair is ignored."""
    for i in range(list_kinds(kinds, 1, present)):
        x = present[i]
        _credit(k, w, u, 0, uv | x << 2 | x << 6, choose_2(kinds[x]))
        for j in range(i):
            _credit(k, w, u, 0, uv | x << 2 | present[j] << 6, kinds[x] * kinds[present[j]])


@helper
def _credit_tail(k: Directions, w: Work, v: int, uv: int, kinds: Array, triads: Array) -> None:
    """Credit v with each quad in which it hangs from u, on one of u's `triads` that lacks v."""
    for ux in range(1, 4):
        for y in range(1, KINDS):
            uy, xy = y & 3, y >> 2
            as_x = kinds[y] if ux == uv else 0
            as_y = kinds[ux | reverse(xy) << 2] if uy == uv else 0
            _credit(k, w, v, 3, ux | y << 2 | uv << 6, triads[ux | y << 2] - as_x - as_y)


@kernel
def around_edges(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """Credit every role in a star, a path or a tailed triangle, and a diamond's chord ends."""
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), len(ranked.split)
    kinds, present = np.empty(KINDS, np.int64), np.empty(KINDS, np.int64)
    triads = np.empty(TRIAD_CODES, np.int64)
    for u in range(first, stop):
        triads[:] = 0
        for slot in range(g.start[u], g.start[u + 1]):
            count_kinds(g, k, n, u, slot, kinds)
            _credit_pairs(k, w, u, k.dyads[slot], kinds, present)
            for kind in range(KINDS):
                triads[k.dyads[slot] | kind << 2] += kinds[kind]
        for slot in range(g.start[u], g.start[u + 1]):
            count_kinds(g, k, n, u, slot, kinds)
            _credit_tail(k, w, g.row[slot], k.dyads[slot], kinds, triads)


@kernel
def cycles(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """Credit the 4-cycles, in two rounds over the wedges u–a–x.

    In the first, u and x get the cycles that each wedge closes with the earlier ones. In the
    second, when all are counted, a gets those that its wedge closes with any other.
    """
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        opposite = open_cells(g, w, u)
        for all_counted in range(2 if opposite else 0):
            for down in range(g.start[u], g.split[u]):
                for slot in range(g.start[g.row[down]], g.mirror[down]):
                    a, x = g.row[down], g.row[slot]
                    cells = CELLS * w.place[x]
                    if cells == 0:
                        continue
                    cell = cell_of(k.dyads[down], reverse(k.dyads[slot]))
                    for other in range(CELLS):
                        code, others = cycle_code(cell, other), w.spare[cells + other]
                        if all_counted:
                            _credit(k, w, a, 2, code, others - (other == cell))
                        else:
                            _credit(k, w, u, 0, code, others)
                            _credit(k, w, x, 1, code, others)
                    w.spare[cells + cell] += 1 - all_counted
        close_cells(w, opposite)


@helper
def _credit_tip(k: Directions, w: Work, x: int, chord: int, ux: int, vx: int) -> None:
    """Credit x with the diamonds whose chord uv is in this upward slot."""
    triad = triad_code(k.dyads[chord], ux, vx)
    for cell in range(CELLS):
        others = k.triangles[CELLS * k.edge_of[chord] + cell] - (cell == cell_of(ux, vx))
        _credit(k, w, x, 2, triad | kind_of(cell) << 6, others)


@helper
def _credit_cliques(
    k: Directions, w: Work, corners: tuple[int, int, int], first: int, triad: int, found: Array
) -> None:
    """Credit `corners[first:]` of a triangle with the cliques in `found`, and empty that."""
    for cell in range(CELLS):
        for dyad in range(1, 4):
            code = triad | kind_of(cell) << 6 | dyad << 10
            if found[code]:
                for place in range(first, 3):
                    _credit(k, w, corners[place], place, code, found[code])
                found[code] = 0


@kernel
def cliques(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """Credit the tips of diamonds, and the 4-cliques.

    Of a clique u < a < b < c, the triangle u, a, b credits its corners, and u, b, c credits c.
    """
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    found = np.zeros(QUAD_CODES, np.int64)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        up, size = g.split[u], g.start[u + 1] - g.split[u]
        fill_rows(k, w, up, size)
        for a in range(size):
            if w.halt[0]:
                return
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b, slot = w.local_target[edge], w.local_edge[edge]
                ua, ub, ab = k.dyads[up + a], k.dyads[up + b], k.dyads[slot]
                corners: Any = np.int64(u), np.int64(g.row[up + a]), np.int64(g.row[slot])
                _credit_tip(k, w, corners[0], slot, reverse(ua), reverse(ub))
                _credit_tip(k, w, corners[1], up + b, ua, reverse(ab))
                _credit_tip(k, w, corners[2], up + a, ub, ab)
                triad = triad_code(ua, ub, ab)
                add_fourths_above(w, size, a, b, triad, found)
                _credit_cliques(k, w, corners, 0, triad, found)
                for word in range((a >> 6) + 1):
                    below = (1 << (a & 63)) - 1 if word == a >> 6 else -1
                    add_fourths(w, size, a, b, word, below, triad, found)
                _credit_cliques(k, w, corners, 2, triad, found)
        clear_rows(w, size)

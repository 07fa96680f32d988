"""The passes that count 4- and 5-cycles, from the wedges v–k–x whose middle k is not the highest.

There are under 2m < 2^31 such wedges for one v, so a sum over them of terms under 2^31 fits one
word, and so does the square of their number.
"""

from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import add_product, prefetch, unchecked
from escape_core.kernels.ranked.neighbourhood import AHEAD, degree, find, prefetch_rows
from escape_core.kernels.ranked.records import STRIDE, Known, Ranked, Sum, Work
from escape_core.kernels.ranked.wedge_list import (
    append_row,
    clear_ends,
    count_ends,
    reach_ends,
)


@helper
def _list_rows(
    w: Work, listed: int, middles: Array, first: int, stop: int, bounds: Array, rows: Array
) -> int:
    for at in range(first, stop):
        prefetch_rows(bounds, rows, middles, at)
        k = middles[at]
        listed = append_row(w, listed, rows, bounds[k], bounds[k + 1])
    return listed


@kernel
def four_cycles(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """Each 4-cycle is found from the vertex v opposite its highest."""
    g, w = unchecked(ranked), unchecked(work)
    for v in range(first, stop):
        if degree(g, v) < 2:
            continue
        listed = _list_rows(w, 0, g.higher, g.up[v], g.up[v + 1], g.up, g.higher)
        for at in range(g.down[v], g.down[v + 1]):
            prefetch_rows(g.up, g.higher, g.lower, at)
            k = g.lower[at]
            back = find(g.higher, g.up[k], g.up[k + 1], v)
            listed = append_row(w, listed, g.higher, back + 1, g.up[k + 1])
        add_product(w.totals, Sum.FOUR_CYCLES, count_ends(w, 0, listed), 1)
        clear_ends(w, listed)


@helper
def _add_four_cycles(g: Ranked, triangles: Array, w: Work, v: int) -> None:
    """Add the 4-cycles in which v is opposite the highest vertex, and their tails and roofs.

    Each is met at both its wedges.
    """
    met, below = 0, g.down[v + 1] - g.down[v]
    for a in range(degree(g, v)):
        if a < below:
            k = g.lower[g.down[v] + a]
            to_k = find(g.higher, g.up[k], g.up[k + 1], v)
            first = to_k + 1
        else:
            to_k = g.up[v] + a - below
            k = g.higher[to_k]
            first = g.up[k]
        through_k = roofs = tails = 0
        for edge in range(first, g.up[k + 1]):
            x = g.higher[edge]
            others = w.wedges[x] - 1
            if others:
                through_k += others
                roofs += others * triangles[edge]
                tails += others * degree(g, x)
        if through_k:
            met += through_k
            add_product(w.totals, Sum.TAILED_CYCLES_X2, tails + 2 * through_k * degree(g, k), 1)
            add_product(w.totals, Sum.HOUSES, roofs + through_k * triangles[to_k], 1)
    add_product(w.totals, Sum.FOUR_CYCLES, met >> 1, 1)
    add_product(w.totals, Sum.TAILED_CYCLES_X2, met, degree(g, v) - 8)


@helper
def _wedges_above(g: Ranked, w: Work, x: int) -> int:
    """The wedges that reach x's higher neighbours.

    Most rows are short, and masking a fixed stride is cheaper than mispredicting their ends.
    """
    wedges, edge, end = 0, g.up[x], g.up[x + 1]
    while edge + STRIDE < end:
        for ahead in range(STRIDE):
            wedges += w.wedges[g.higher[edge + ahead]]
        edge += STRIDE
    for ahead in range(STRIDE):
        wedges += w.wedges[g.higher[edge + ahead]] & (edge + ahead - end) >> 63
    return wedges


@helper
def _closed_walks(g: Ranked, w: Work, peers: int) -> int:
    walks = 0
    for i in range(peers):
        prefetch_rows(g.up, g.higher, w.reached, i)
        walks += w.weights[i] * _wedges_above(g, w, w.reached[i])
    return walks


@kernel
def five_cycles(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """The 4-cycles, those with a tail or a roof, and the closed walks that give the 5-cycles.

    A 5-cycle is v–s–x–y–k in just one way with s below v, s < x < y, and k below v or y.
    """
    g, triangles, w = unchecked(ranked), unchecked(known).edge_triangles, unchecked(work)
    for v in range(first, stop):
        if degree(g, v) < 2:
            continue
        down_up = _list_rows(w, 0, g.lower, g.down[v], g.down[v + 1], g.up, g.higher)
        up_up = _list_rows(w, down_up, g.higher, g.up[v], g.up[v + 1], g.up, g.higher)
        down_down = _list_rows(w, up_up, g.lower, g.down[v], g.down[v + 1], g.down, g.lower)
        peers, w.wedges[v] = reach_ends(w, down_up), 0
        for i in range(peers):
            prefetch(g.up, w.reached[i])
            w.weights[i] = w.wedges[w.reached[i]]
        count_ends(w, down_up, up_up)
        for i in range(min(peers, AHEAD)):
            prefetch(g.higher, g.up[w.reached[i]])
        _add_four_cycles(g, triangles, w, v)
        count_ends(w, up_up, down_down)
        add_product(w.totals, Sum.FIVE_WALKS, _closed_walks(g, w, peers), 1)
        clear_ends(w, down_down)

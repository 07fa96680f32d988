"""Passes over the 4- and 5-cycles, each found from its highest vertex u.

All start from the wedges u–a–x with a and x below u. There are under 2m < 2^31 for one u, so a sum
over them of terms under 2^31 fits one word, and so does the square of their number.
"""

from escape_core.kernels.jit import helper, kernel
from escape_core.kernels.machine import add_product, prefetch, unchecked
from escape_core.kernels.neighbourhood import choose_2, degree, prefetch_below
from escape_core.kernels.records import ROW_PADDING, Known, Ranked, Sum, Work

_AHEAD = 8


@helper
def count_wedges(g: Ranked, w: Work, u: int) -> tuple[int, int]:
    """Count the wedges to each x. Returns how many x are reached, and the 4-cycles."""
    reached = cycles = 0
    for down in range(g.start[u], g.split[u]):
        prefetch_below(g, u, down)
        for slot in range(g.start[g.row[down]], g.mirror[down]):
            x = g.row[slot]
            earlier = w.wedges[x]
            w.wedges[x] = earlier + 1
            w.reached[reached] = x
            reached += earlier == 0
            cycles += earlier
    return reached, cycles


@helper
def clear_wedges(w: Work, reached: int) -> None:
    for i in range(reached):
        w.wedges[w.reached[i]] = 0


@kernel
def four_cycles(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """The number of 4-cycles."""
    g, w = unchecked(ranked), unchecked(work)
    for u in range(first, stop):
        if g.split[u] - g.start[u] >= 2:
            reached, cycles = count_wedges(g, w, u)
            add_product(w.totals, Sum.FOUR_CYCLES, cycles, 1)
            clear_wedges(w, reached)


@kernel
def edge_cycles(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """The 4-cycles on each edge: at most 2m."""
    g, w = unchecked(ranked), unchecked(work)
    for u in range(first, stop):
        reached, cycles = count_wedges(g, w, u)
        if cycles:
            for down in range(g.start[u], g.split[u]):
                on_edge = 0
                for slot in range(g.start[g.row[down]], g.mirror[down]):
                    others = w.wedges[g.row[slot]] - 1
                    w.results[slot] += others
                    on_edge += others
                w.results[down] += on_edge
        clear_wedges(w, reached)


@helper
def _add_decorated_cycles(g: Ranked, known: Known, w: Work, u: int) -> None:
    """Add the tails at the middle vertex, and the roofs on both edges, of every wedge."""
    for down in range(g.start[u], g.split[u]):
        a = g.row[down]
        on_edge = roofs = 0
        for slot in range(g.start[a], g.mirror[down]):
            others = w.wedges[g.row[slot]] - 1
            on_edge += others
            roofs += others * known.triangles[slot]
        add_product(w.totals, Sum.TAILED_CYCLES, on_edge, degree(g, a) - 2)
        add_product(w.totals, Sum.HOUSES, roofs + on_edge * known.triangles[down], 1)


@helper
def _wedges_next_to(g: Ranked, w: Work, x: int, u: int) -> int:
    """The wedges that reach x's higher neighbours.

    Most rows are short, and masking a fixed stride is cheaper than mispredicting their ends.
    """
    wedges, slot, end = 0, g.split[x], g.start[x + 1]
    while True:
        for ahead in range(ROW_PADDING):
            wedges += w.wedges[g.row[slot + ahead]] & (slot + ahead - end) >> 63
        slot += ROW_PADDING
        if slot >= end or g.row[slot] >= u:
            return wedges


@kernel
def five_cycles(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """The 4-cycles, those with a tail or a roof, and the closed walks that give the 5-cycles."""
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        reached, cycles = count_wedges(g, w, u)
        if cycles:
            add_product(w.totals, Sum.FOUR_CYCLES, cycles, 1)
            add_product(w.totals, Sum.TAILED_CYCLES, cycles, degree(g, u) - 2)
            _add_decorated_cycles(g, k, w, u)
        walks = 0
        for i in range(reached):
            if i + 2 * _AHEAD < reached:
                prefetch(g.split, w.reached[i + 2 * _AHEAD])
                prefetch(g.start, w.reached[i + 2 * _AHEAD] + 1)
                prefetch(g.row, g.split[w.reached[i + _AHEAD]])
            x = w.reached[i]
            walks += w.wedges[x] * _wedges_next_to(g, w, x, u)
            add_product(w.totals, Sum.TAILED_CYCLES, choose_2(w.wedges[x]), degree(g, x) - 2)
        for down in range(g.start[u], g.split[u]):
            a = g.row[down]
            walks -= w.wedges[a] * (g.mirror[down] - g.start[a])
        add_product(w.totals, Sum.FIVE_WALKS, walks, 1)
        clear_wedges(w, reached)

"""The pass for patterns that follow from degrees and from the triangles on each edge.

Degrees and triangles at a vertex are under 2^30 and S is under 2^31, so each factor fits one word.
"""

from escape_core.kernels.jit import kernel
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.neighbourhood import choose_2, degree
from escape_core.kernels.records import Known, Ranked, Sum, Work


@kernel
def degree_sums(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, triangles, totals = unchecked(ranked), unchecked(known).triangles, unchecked(work).totals
    for v in range(first, stop):
        onward = twice_t = horns = chords = 0
        for slot in range(g.start[v], g.start[v + 1]):
            d_u, t_uv = degree(g, g.row[slot]), triangles[slot]
            onward += d_u - 1
            twice_t += t_uv
            horns += t_uv * (d_u - 2)
            chords += choose_2(t_uv)
            add_product(totals, Sum.BOOKS_X6, choose_2(t_uv), t_uv - 2)
        d, t = degree(g, v), twice_t >> 1
        add_product(totals, Sum.WEDGES, choose_2(d), 1)
        add_product(totals, Sum.STARS_X3, choose_2(d), d - 2)
        add_product(totals, Sum.FOUR_STARS_X6, choose_2(d), choose_2(d - 2))
        add_product(totals, Sum.PATHS_X2, d - 1, onward)
        add_product(totals, Sum.FORKS, choose_2(d - 1), onward)
        add_product(totals, Sum.LONG_PATHS_X2, onward, onward)
        add_product(totals, Sum.LONG_PATHS_X2, -d, (d - 1) * (d - 1))
        add_product(totals, Sum.TAILED_TRIANGLES, t, d - 2)
        add_product(totals, Sum.CRICKETS, t, choose_2(d - 2))
        add_product(totals, Sum.LONG_TAILS, t, onward - 2 * (d - 1))
        add_product(totals, Sum.BULLS_X2, d - 2, horns)
        add_product(totals, Sum.BOWTIES, choose_2(t), 1)
        add_product(totals, Sum.DIAMONDS_X2, chords, 1)
        add_product(totals, Sum.DARTS, d - 3, chords)

"""The passes for patterns that follow from degrees and from the triangles on each edge.

Degrees and triangles at a vertex are under 2^30 and S is under 2^31, so each factor fits one word.
"""

from escape_core.kernels.jit import kernel
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.ranked.neighbourhood import choose_2, degree
from escape_core.kernels.ranked.records import Known, Ranked, Sum, Work


@kernel
def four_sums(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, totals = unchecked(ranked), unchecked(known), unchecked(work).totals
    wedges = 0
    for v in range(first, stop):
        d = degree(g, v)
        onward = tails = chords = 0
        for edge in range(g.up[v], g.up[v + 1]):
            d_u, t = degree(g, g.higher[edge]), k.edge_triangles[edge]
            onward += d_u - 1
            tails += t * (d + d_u - 4)
            chords += choose_2(t)
        wedges += choose_2(d)
        add_product(totals, Sum.STARS_X3, choose_2(d), d - 2)
        add_product(totals, Sum.PATHS, d - 1, onward)
        add_product(totals, Sum.TAILED_TRIANGLES_X2, tails, 1)
        add_product(totals, Sum.DIAMONDS, chords, 1)
    add_product(totals, Sum.WEDGES, wedges, 1)


@kernel
def five_sums(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, totals = unchecked(ranked), unchecked(known), unchecked(work).totals
    for v in range(first, stop):
        d, t = degree(g, v), k.vertex_triangles[v]
        onward = horns = 0
        for at in range(g.down[v], g.down[v + 1]):
            onward += degree(g, g.lower[at]) - 1
        for edge in range(g.up[v], g.up[v + 1]):
            d_u, t_uv = degree(g, g.higher[edge]), k.edge_triangles[edge]
            onward += d_u - 1
            horns += t_uv * (d_u - 2)
            add_product(totals, Sum.DARTS, choose_2(t_uv), d + d_u - 6)
            add_product(totals, Sum.BOOKS_X3, choose_2(t_uv), t_uv - 2)
        add_product(totals, Sum.FOUR_STARS_X6, choose_2(d), choose_2(d - 2))
        add_product(totals, Sum.FORKS, choose_2(d - 1), onward)
        add_product(totals, Sum.LONG_PATHS_X2, onward * onward, 1)
        add_product(totals, Sum.LONG_PATHS_X2, -d, (d - 1) * (d - 1))
        if t:
            add_product(totals, Sum.CRICKETS, t, choose_2(d - 2))
            add_product(totals, Sum.LONG_TAILS, t, onward - 2 * (d - 1))
            add_product(totals, Sum.BULLS, d - 2, horns)
            add_product(totals, Sum.BOWTIES, choose_2(t), 1)
            add_product(totals, Sum.FALSE_WALKS, t, g.up[v + 1] - g.up[v] - 1)

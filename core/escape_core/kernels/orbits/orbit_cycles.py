"""The 5-vertex orbits that lie on a 4- or 5-cycle, found from the cycle's highest vertex u.

With w(x) the wedges from u down to x, and f(x) the sum of w over x's neighbours, u lies on
Σ w·f closed 5-walks that stay below it. The only others with u on top are u–a–u–b–c–u.
"""

from enum import IntEnum

from escape_core.kernels.jit import helper, kernel
from escape_core.kernels.machine import prefetch, unchecked
from escape_core.kernels.orbits.edge_cycles import count_wedges
from escape_core.kernels.ranked.neighbourhood import add_wide, choose_2, degree, mark, unmark
from escape_core.kernels.ranked.records import Known, Ranked, Work

_LOW_HALF = 2**32 - 1
_AHEAD = 8


class CycleVertex(IntEnum):
    FIVE_WALKS = 0
    HOUSE_FLOOR = 1  # 4-cycles: t on the two edges away from the vertex
    OPPOSITE_TAIL = 2  # 4-cycles: d of the opposite vertex, in two columns


class CycleEdge(IntEnum):
    FIVE_WALKS = 0
    HOUSE_FLOOR = 1  # 4-cycles: t on the opposite edge
    HOUSE_WALL = 2  # 4-cycles: t on the two edges beside it
    AWAY_FROM_TAIL = 3  # 4-cycles: d of the two other vertices


VERTEX_COLUMNS = EDGE_COLUMNS = 4


def spare_words(graph: Ranked) -> int:
    """Three for each x: the sums of d(a), of t(ua) and of t(ax) over the wedges u–a–x."""
    return 3 * len(graph.split)


@helper
def _step_onward(g: Ranked, w: Work, u: int, reached: int) -> None:
    """Put f, which is under 2m, into the high half of `shared`, whose low half holds w."""
    for i in range(reached):
        if i + 2 * _AHEAD < reached:
            prefetch(g.split, w.reached[i + 2 * _AHEAD])
            prefetch(g.start, w.reached[i + 2 * _AHEAD] + 1)
            prefetch(g.row, g.split[w.reached[i + _AHEAD]])
        x = w.reached[i]
        own, onward = w.shared[x] << 32, 0
        for slot in range(g.split[x], g.start[x + 1]):
            y = g.row[slot]
            if y >= u:
                break
            cell = w.shared[y]
            w.shared[y] = cell + (own & -cell >> 63)
            onward += cell & _LOW_HALF
        w.shared[x] += onward << 32


@helper
def _sum_wedges(g: Ranked, known: Known, w: Work, u: int) -> None:
    for down in range(g.start[u], g.split[u]):
        a = g.row[down]
        for slot in range(g.start[a], g.mirror[down]):
            x = g.row[slot]
            if w.shared[x] & _LOW_HALF > 1:
                w.spare[3 * x] += degree(g, a)
                w.spare[3 * x + 1] += known.triangles[down]
                w.spare[3 * x + 2] += known.triangles[slot]


@helper
def _triangles_below(g: Ranked, w: Work, u: int) -> int:
    ends = 0
    for down in range(g.start[u], g.split[u]):
        ends += w.shared[g.row[down]] & _LOW_HALF
    return ends >> 1


@helper
def _forget(w: Work, x: int) -> None:
    if w.shared[x] & _LOW_HALF > 1:
        w.spare[3 * x] = w.spare[3 * x + 1] = w.spare[3 * x + 2] = 0
    w.shared[x] = 0


@kernel
def cycles_at_vertices(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        reached, cycles = count_wedges(g, w, u, w.shared)
        _step_onward(g, w, u, reached)
        if cycles:
            _sum_wedges(g, k, w, u)
        lower, triangles = g.split[u] - g.start[u], _triangles_below(g, w, u)
        for down in range(g.start[u], g.split[u]):
            a = g.row[down]
            walks, floors, tails = triangles + lower * (w.shared[a] & _LOW_HALF), 0, 0
            for slot in range(g.start[a], g.mirror[down]):
                x = g.row[slot]
                walks += w.shared[x] >> 32
                if w.shared[x] & _LOW_HALF > 1:
                    tails += w.spare[3 * x] - degree(g, a)
                    floors += w.spare[3 * x + 1] - k.triangles[down]
                    floors += w.spare[3 * x + 2] - k.triangles[slot]
            w.results[VERTEX_COLUMNS * a + CycleVertex.FIVE_WALKS] += walks
            w.results[VERTEX_COLUMNS * a + CycleVertex.HOUSE_FLOOR] += floors
            w.results[VERTEX_COLUMNS * a + CycleVertex.OPPOSITE_TAIL] += tails
        top, twice = VERTEX_COLUMNS * u, 0
        for i in range(reached):
            x = w.reached[i]
            at, wedges = VERTEX_COLUMNS * x, w.shared[x] & _LOW_HALF
            walks = wedges * (w.shared[x] >> 32)
            w.results[at + CycleVertex.FIVE_WALKS] += walks
            twice += walks
            if wedges > 1:
                w.results[at + CycleVertex.HOUSE_FLOOR] += (wedges - 1) * w.spare[3 * x + 1]
                w.results[top + CycleVertex.HOUSE_FLOOR] += (wedges - 1) * w.spare[3 * x + 2]
                add_wide(w, at + CycleVertex.OPPOSITE_TAIL, choose_2(wedges), degree(g, u))
                add_wide(w, top + CycleVertex.OPPOSITE_TAIL, choose_2(wedges), degree(g, x))
            _forget(w, x)
        w.results[top + CycleVertex.FIVE_WALKS] += (twice >> 1) + 2 * lower * triangles


@helper
def _credit_edge(w: Work, edge: int, opposite: int, beside: int, degrees: int) -> None:
    w.results[EDGE_COLUMNS * edge + CycleEdge.HOUSE_FLOOR] += opposite
    w.results[EDGE_COLUMNS * edge + CycleEdge.HOUSE_WALL] += beside
    w.results[EDGE_COLUMNS * edge + CycleEdge.AWAY_FROM_TAIL] += degrees


@kernel
def cycles_at_edges(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        reached, _ = count_wedges(g, w, u, w.shared)
        _step_onward(g, w, u, reached)
        _sum_wedges(g, k, w, u)
        lower, triangles = g.split[u] - g.start[u], _triangles_below(g, w, u)
        mark(w, g.row, g.start[u], lower)
        for down in range(g.start[u], g.split[u]):
            a, ua = g.row[down], k.edge_ids[down]
            walks = 2 * triangles + lower * (w.shared[a] & _LOW_HALF)
            for slot in range(g.start[a], g.mirror[down]):
                x, ax = g.row[slot], k.edge_ids[slot]
                onward, others = w.shared[x] >> 32, (w.shared[x] & _LOW_HALF) - 1
                walks += onward
                closed = x < a and w.place[x] != 0
                w.results[EDGE_COLUMNS * ax + CycleEdge.FIVE_WALKS] += onward + lower * closed
                if others:  # the cycles u–a–x–b
                    t_ua, t_ax = k.triangles[down], k.triangles[slot]
                    d_b = w.spare[3 * x] - degree(g, a)
                    t_ub, t_bx = w.spare[3 * x + 1] - t_ua, w.spare[3 * x + 2] - t_ax
                    _credit_edge(w, ua, t_bx, t_ub + others * t_ax, d_b + others * degree(g, x))
                    _credit_edge(w, ax, t_ub, t_bx + others * t_ua, d_b + others * degree(g, u))
            w.results[EDGE_COLUMNS * ua + CycleEdge.FIVE_WALKS] += walks
        unmark(w, g.row, g.start[u], lower)
        for i in range(reached):
            x = w.reached[i]
            for slot in range(g.split[x], g.start[x + 1]):
                walks = (w.shared[x] & _LOW_HALF) * (w.shared[g.row[slot]] & _LOW_HALF)
                w.results[EDGE_COLUMNS * k.edge_ids[slot] + CycleEdge.FIVE_WALKS] += walks
        for i in range(reached):
            _forget(w, w.reached[i])

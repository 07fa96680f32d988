"""The 5-vertex orbits that lie on a triangle or a 4-clique, found from its lowest vertex u.

The clique passes need s, the common neighbours of a whole triangle, lower ones included. So their
bit matrix has a row for each higher neighbour of u, and a column for every neighbour. No higher
neighbour has fewer edges than u, so that is at most 2m cells.
"""

from enum import IntEnum

from escape_core.kernels.jit import helper, kernel, lowest_bit, popcount
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.neighbourhood import (
    degree,
    list_higher_edges,
    mark,
    unmark,
    words_for,
)
from escape_core.kernels.ranked.records import Known, Ranked, Work

VERTEX_EARS, EDGE_EARS = 5, 10
"""The columns of `Known.weights`. For edges each comes twice: from the lower end, then to it."""


class CliqueVertex(IntEnum):
    FIVE_CLIQUES = 0
    NEAR_CLIQUE_CORE = 1  # triangles: s²
    NEAR_CLIQUE_TIP = 2  # triangles among its neighbours: s
    AWAY_FROM_HAT = 3  # triangles: s · t of the opposite edge


class CliqueEdge(IntEnum):
    FIVE_CLIQUES = 0
    NEAR_CLIQUE_CORE = 1  # triangles: s²
    NEAR_CLIQUE_TIP = 2  # triangles at one end and next to the other: s
    AWAY_FROM_HAT = 3  # 4-cliques: t of the opposite edge
    BESIDE_HAT = 4  # triangles: s · t of the other two edges
    AWAY_FROM_TAIL = 5  # triangles: s · d of the apex
    GEM_MIDDLE = 6  # triangles: the product of t on the other two edges


VERTEX_COLUMNS, EDGE_COLUMNS = len(CliqueVertex), len(CliqueEdge)


def spare_words(graph: Ranked) -> int:
    return len(graph.mirror) + 2**22  # the cells, with up to 64 empty ones in each row


@kernel
def ears_at_vertices(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """For each triangle at a vertex, the weights of the opposite edge."""
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        for a in range(g.start[u + 1] - g.split[u]):
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                uv, ux, vx = g.split[u] + a, g.split[u] + w.local_target[edge], w.local_edge[edge]
                _credit_ear(k, w, u, vx)
                _credit_ear(k, w, g.row[uv], ux)
                _credit_ear(k, w, g.row[ux], uv)


@helper
def _credit_ear(known: Known, w: Work, v: int, opposite: int) -> None:
    weights = VERTEX_EARS * known.edge_ids[opposite]
    for column in range(VERTEX_EARS):
        w.results[VERTEX_EARS * v + column] += known.weights[weights + column]


@kernel
def ears_at_edges(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """For each triangle on an edge, the weights from both its ends to the apex."""
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        for a in range(g.start[u + 1] - g.split[u]):
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                uv, vx = k.edge_ids[g.split[u] + a], k.edge_ids[w.local_edge[edge]]
                ux = k.edge_ids[g.split[u] + w.local_target[edge]]
                _credit_sides(k, w, uv, 2 * ux, 2 * vx)
                _credit_sides(k, w, ux, 2 * uv, 2 * vx + 1)
                _credit_sides(k, w, vx, 2 * uv + 1, 2 * ux + 1)


@helper
def _credit_sides(known: Known, w: Work, edge: int, one: int, other: int) -> None:
    for column in range(EDGE_EARS):
        sides = known.weights[EDGE_EARS * one + column] + known.weights[EDGE_EARS * other + column]
        w.results[EDGE_EARS * edge + column] += sides


@helper
def _fill_matrix(g: Ranked, known: Known, w: Work, u: int) -> tuple[int, int]:
    """Set the bits, with each one's slot in `spare`. Returns the words of a row, and its columns.

    The higher neighbours come first, in whole words; then the lower ones that share two triangles
    with u. `members` gets each column's slot in u's row.
    """
    up, size = g.split[u], g.start[u + 1] - g.split[u]
    columns = 64 * words_for(size)
    for a in range(size):
        w.members[a] = up + a
    for down in range(g.start[u], up):
        w.members[columns] = down
        columns += known.triangles[down] >= 2
    words = words_for(columns)
    for i in range(size * words):
        w.matrix[i] = 0
    for a in range(size):
        for edge in range(w.local_start[a], w.local_start[a + 1]):
            _set_cell(w, words, columns, a, w.local_target[edge], w.local_edge[edge])
            _set_cell(w, words, columns, w.local_target[edge], a, w.local_edge[edge])
    mark(w, g.row, up, size)
    for y in range(64 * words_for(size), columns):
        down = w.members[y]
        for slot in range(g.mirror[down] + 1, g.start[g.row[down] + 1]):
            if w.place[g.row[slot]]:
                _set_cell(w, words, columns, w.place[g.row[slot]] - 1, y, slot)
    unmark(w, g.row, up, size)
    return words, columns


@helper
def _set_cell(w: Work, words: int, columns: int, a: int, y: int, slot: int) -> None:
    w.matrix[a * words + (y >> 6)] |= 1 << (y & 63)
    w.spare[a * columns + y] = slot


@helper
def _intersect(w: Work, words: int, a: int, b: int) -> int:
    """Put the common neighbours of u, a and b into `mask`. Returns s."""
    s = 0
    for word in range(words):
        w.mask[word] = w.matrix[a * words + word] & w.matrix[b * words + word]
        s += popcount(w.mask[word])
    return s


@helper
def _higher_edges_in_mask(w: Work, words: int, size: int) -> int:
    edges = 0
    for word in range(words_for(size)):
        for later in range(word, words_for(size)):
            left, ends, found = w.mask[word], w.mask[later], 0
            while left:
                found += popcount(w.matrix[(64 * word + lowest_bit(left)) * words + later] & ends)
                left &= left - 1
            edges += found >> (later == word)
    return edges


@helper
def _credit_corner(w: Work, v: int, s: int, opposite: int) -> None:
    w.results[VERTEX_COLUMNS * v + CliqueVertex.NEAR_CLIQUE_CORE] += s * s
    w.results[VERTEX_COLUMNS * v + CliqueVertex.AWAY_FROM_HAT] += s * opposite


@kernel
def cliques_at_vertices(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        up, size = g.split[u], g.start[u + 1] - g.split[u]
        words, columns = _fill_matrix(g, k, w, u)
        in_all = 0
        for a in range(size):
            if w.halt[0]:
                return
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b = w.local_target[edge]
                s = _intersect(w, words, a, b)
                if s == 0:
                    continue
                _credit_corner(w, u, s, k.triangles[w.local_edge[edge]])
                _credit_corner(w, g.row[up + a], s, k.triangles[up + b])
                _credit_corner(w, g.row[up + b], s, k.triangles[up + a])
                for word in range(words):
                    left = w.mask[word]
                    while left:
                        w.inner[64 * word + lowest_bit(left)] += s
                        left &= left - 1
                fives = _higher_edges_in_mask(w, words, size)
                w.tally[a] += fives
                w.tally[b] += fives
                in_all += fives
            w.results[VERTEX_COLUMNS * g.row[up + a] + CliqueVertex.FIVE_CLIQUES] += w.tally[a] // 3
            w.tally[a] = 0
        w.results[VERTEX_COLUMNS * u + CliqueVertex.FIVE_CLIQUES] += in_all // 6
        for y in range(columns):
            if w.inner[y]:
                tip = g.row[w.members[y]]
                w.results[VERTEX_COLUMNS * tip + CliqueVertex.NEAR_CLIQUE_TIP] += w.inner[y]
                w.inner[y] = 0


@helper
def _add(known: Known, w: Work, slot: int, column: int, count: int) -> None:
    w.results[EDGE_COLUMNS * known.edge_ids[slot] + column] += count


@helper
def _credit_side(known: Known, w: Work, slot: int, s: int, apex: int, t_1: int, t_2: int) -> None:
    _add(known, w, slot, CliqueEdge.NEAR_CLIQUE_CORE.value, s * s)
    _add(known, w, slot, CliqueEdge.BESIDE_HAT.value, s * (t_1 + t_2))
    _add(known, w, slot, CliqueEdge.AWAY_FROM_TAIL.value, s * apex)
    _add(known, w, slot, CliqueEdge.GEM_MIDDLE.value, t_1 * t_2)


@kernel
def cliques_at_edges(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    t = k.triangles
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        up, size = g.split[u], g.start[u + 1] - g.split[u]
        words, columns = _fill_matrix(g, k, w, u)
        for a in range(size):
            if w.halt[0]:
                return
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b, ab = w.local_target[edge], w.local_edge[edge]
                ua, ub, s = up + a, up + b, _intersect(w, words, a, b)
                _credit_side(k, w, ab, s, degree(g, u), t[ua], t[ub])
                _credit_side(k, w, ua, s, degree(g, g.row[ub]), t[ab], t[ub])
                _credit_side(k, w, ub, s, degree(g, g.row[ua]), t[ab], t[ua])
                for word in range(words):
                    left = w.mask[word]
                    while left:
                        y = 64 * word + lowest_bit(left)
                        left &= left - 1
                        uy, tip = w.members[y], CliqueEdge.NEAR_CLIQUE_TIP.value
                        _add(k, w, uy, tip, s)
                        _add(k, w, w.spare[a * columns + y], tip, s)
                        _add(k, w, w.spare[b * columns + y], tip, s)
                        if y < size:
                            _add(k, w, uy, CliqueEdge.AWAY_FROM_HAT.value, t[ab])
                            _add(k, w, ab, CliqueEdge.AWAY_FROM_HAT.value, t[uy])
                fives = _higher_edges_in_mask(w, words, size)
                _add(k, w, ab, CliqueEdge.FIVE_CLIQUES.value, fives)
                w.tally[a] += fives
                w.tally[b] += fives
            _add(k, w, up + a, CliqueEdge.FIVE_CLIQUES.value, w.tally[a] // 3)
            w.tally[a] = 0

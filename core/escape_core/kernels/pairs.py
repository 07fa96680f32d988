"""The pass over pairs of vertices i < j and the triples in their common neighbours B.

Pairs are reached through middle vertices that are not hubs, and take their common hubs from the
hub masks. Triples made only of hubs are left to `hubs.hub_triples`, so no wedge through a hub is
ever walked.
"""

from escape_core.kernels.jit import helper, kernel, lowest_bit, popcount
from escape_core.kernels.machine import add_product, prefetch, unchecked
from escape_core.kernels.neighbourhood import (
    choose_2,
    degree,
    fill_matrix,
    list_edges,
    mark,
    prefetch_wedges,
    unmark,
    words_for,
)
from escape_core.kernels.records import MATRIX_WORDS_PER_EDGE, Known, Ranked, Sum, Work

_LOW_HALF = 2**32 - 1
_AHEAD = 6


@helper
def _chain_wedges(g: Ranked, w: Work, i: int, light: int) -> int:
    """Chain together the wedges i–k–j with the same j > i, for i's first `light` neighbours k."""
    reached = wedge = 0
    first = g.start[i]
    for k in range(light):
        prefetch_wedges(g, first + k + _AHEAD, 1)
        for slot in range(g.mirror[first + k] + 1, g.start[g.row[first + k] + 1]):
            j = g.row[slot]
            latest = w.latest[j]
            w.chain[wedge] = (latest & ~_LOW_HALF) | k
            w.latest[j] = (wedge << 32) | ((latest & _LOW_HALF) + 1)
            w.reached[reached] = j
            reached += latest == 0
            wedge += 1
    return reached


@helper
def _common_hubs(known: Known, i: int, j: int) -> int:
    masks, words = known.hub_masks, known.hub_words
    common = popcount(masks[i * words] & masks[j * words])
    word = 1
    while word < words:
        common += popcount(masks[i * words + word] & masks[j * words + word])
        word += 1
    return common


@helper
def _keep_triples(known: Known, w: Work, i: int, hubs: int, reached: int) -> int:
    """Keep the reached vertices that have three common neighbours with i, and forget the rest."""
    kept = 0
    for r in range(reached):
        j = w.reached[r]
        latest = w.latest[j]
        size = latest & _LOW_HALF
        if hubs >= 2:
            prefetch(known.hub_masks, w.reached[min(r + 24, reached - 1)] * known.hub_words)
        if size + hubs >= 3 and hubs:
            size += _common_hubs(known, i, j)
        w.reached[kept] = j
        w.latest[j] = latest * (size >= 3)
        kept += size >= 3
    return kept


@helper
def list_members(known: Known, w: Work, i: int, j: int) -> tuple[int, int]:
    """List B by numbers in i's neighbourhood, hubs first. Returns how many hubs, and its size."""
    hubs = 0
    masks, words = known.hub_masks, known.hub_words
    for word in range(words):
        common = masks[i * words + word] & masks[j * words + word]
        while common:
            w.members[hubs] = w.place[known.first_hub + 64 * word + lowest_bit(common)] - 1
            hubs += 1
            common &= common - 1
    link, w.latest[j] = w.latest[j], 0
    size = hubs + (link & _LOW_HALF)
    for member in range(hubs, size):
        link = w.chain[link >> 32]
        w.members[member] = link & _LOW_HALF
    return hubs, size


@helper
def _inside_by_bits(w: Work, rows: int, size: int) -> tuple[int, int]:
    """The edges and wedges among the first `size` members, from the bit matrix."""
    ends = squares = 0
    if rows <= 64:
        mask = 0
        for member in range(size):
            mask |= 1 << w.members[member]
        for member in range(size):
            inside = popcount(w.matrix[w.members[member]] & mask)
            w.inner[member] = inside
            ends += inside
            squares += inside * inside
    else:
        for member in range(size):
            k = w.members[member]
            w.mask[k >> 6] |= 1 << (k & 63)
        for word in range(words_for(rows)):
            mask, w.mask[word] = w.mask[word], 0
            if mask:
                for member in range(size):
                    w.tally[member] += popcount(w.matrix[word * rows + w.members[member]] & mask)
        for member in range(size):
            inside, w.tally[member] = w.tally[member], 0
            w.inner[member] = inside
            ends += inside
            squares += inside * inside
    return ends >> 1, (squares - ends) >> 1


@helper
def _inside_by_lists(w: Work, size: int) -> tuple[int, int]:
    """The same from the edge lists, for a neighbourhood too large and sparse for a matrix."""
    for member in range(size):
        w.tally[w.members[member]] = 1
    for member in range(size):
        a = w.members[member]
        higher = 0
        for edge in range(w.local_start[a], w.local_start[a + 1]):
            b = w.local_target[edge]
            hit = w.tally[b] != 0
            w.tally[b] += hit
            higher += hit
        w.tally[a] += higher
    ends = wedges = 0
    for member in range(size):
        a = w.members[member]
        inside, w.tally[a] = w.tally[a] - 1, 0
        w.inner[member] = inside
        ends += inside
        wedges += choose_2(inside)
    return ends >> 1, wedges


@helper
def count_inside(w: Work, rows: int, by_bits: bool, size: int) -> tuple[int, int]:
    """The edges and wedges among the first `size` members. `inner` gets each one's degree."""
    return _inside_by_bits(w, rows, size) if by_bits else _inside_by_lists(w, size)


@helper
def find_pairs(g: Ranked, known: Known, w: Work, i: int) -> int:
    """Put into `reached` the j above i that share three neighbours with it. Returns how many."""
    if degree(g, i) < 3:
        return 0
    hubs = _common_hubs(known, i, i)
    reached = _chain_wedges(g, w, i, degree(g, i) - hubs)
    if hubs >= 3:
        # The sum over adjacent pairs has no share in the hub pass, so none may be missed.
        for slot in range(g.split[i], g.start[i + 1]):
            w.reached[reached] = g.row[slot]
            reached += w.latest[g.row[slot]] == 0
    return _keep_triples(known, w, i, hubs, reached)


@helper
def open_neighbourhood(g: Ranked, w: Work, i: int) -> bool:
    """Mark i's neighbours and list their edges. Returns whether they are in the matrix too."""
    rows = degree(g, i)
    mark(g, w, g.start[i], rows)
    edges = list_edges(g, w, g.start[i], rows)
    by_bits = rows * words_for(rows) <= MATRIX_WORDS_PER_EDGE * edges + 1024
    if by_bits:
        fill_matrix(w, rows)
    return by_bits


@helper
def _add_triples(w: Work, rows: int, by_bits: bool, size: int, sign: int) -> int:
    """Add the triples of the first `size` members, their edges and wedges. Returns the wedges.

    The wedges are under m², so they fit one word.
    """
    edges, wedges = count_inside(w, rows, by_bits, size)
    add_product(w.totals, Sum.TRIPLES_X3, choose_2(size), sign * (size - 2))
    add_product(w.totals, Sum.TRIPLE_EDGES, edges, sign * (size - 2))
    add_product(w.totals, Sum.TRIPLE_WEDGES, wedges, sign)
    return wedges


@kernel
def pairs(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for i in range(first, stop):
        kept = find_pairs(g, k, w, i)
        if kept == 0:
            continue
        rows, by_bits = degree(g, i), open_neighbourhood(g, w, i)
        for r in range(kept):
            j = w.reached[r]
            common_hubs, size = list_members(k, w, i, j)
            wedges = _add_triples(w, rows, by_bits, size, 1)
            add_product(w.totals, Sum.ADJACENT_TRIPLE_WEDGES, wedges, w.place[j] != 0)
            if common_hubs >= 3:
                _add_triples(w, rows, by_bits, common_hubs, -1)
        unmark(g, w, g.start[i], rows)

"""The pass over pairs of vertices i < j and the triples in their common neighbours B.

Triples made only of hubs are left to `hubs.hub_triples`.
"""

from escape_core.kernels.jit import helper, kernel, lowest_bit, popcount
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.ranked.common_neighbours import (
    find_pairs,
    list_members,
    open_neighbourhood,
)
from escape_core.kernels.ranked.members import inside_by_lists
from escape_core.kernels.ranked.neighbourhood import choose_2, degree, unmark, words_for
from escape_core.kernels.ranked.records import Known, Ranked, Sum, Work

_MOST_ROWS = 2**16
"""The sizes of all B add up to under 2^31 for one i, so up to here their cubes fit one word."""


@helper
def _inside(w: Work, rows: int, words: int, at: int) -> tuple[int, int, int]:
    """The size, edges and wedges of the set whose bits start at `shared[at]`."""
    size = ends = squares = 0
    for word in range(words):
        left = w.shared[at + word]
        size += popcount(left)
        while left:
            cell, inside, other = 64 * word + lowest_bit(left), 0, 0
            while other < words:
                inside += popcount(w.matrix[cell] & w.shared[at + other])
                cell += rows
                other += 1
            ends += inside
            squares += inside * inside
            left &= left - 1
    return size, ends >> 1, (squares - ends) >> 1


@helper
def _add_triples(w: Work, size: int, edges: int, wedges: int, sign: int) -> None:
    add_product(w.totals, Sum.TRIPLES_X3, choose_2(size), sign * (size - 2))
    add_product(w.totals, Sum.TRIPLE_EDGES, edges, sign * (size - 2))
    add_product(w.totals, Sum.TRIPLE_WEDGES, wedges, sign)


@helper
def _add_by_bits(known: Known, w: Work, i: int, rows: int, words: int, kept: int) -> None:
    """The common hubs are gathered in i's own bits, which no pair uses."""
    masks, hub_words = known.hub_masks, known.hub_words
    triples = edges = wedges = adjacent = 0
    for r in range(kept):
        j, hubs = w.reached[r], 0
        at = words * (j - i)
        for word in range(hub_words):
            common = masks[i * hub_words + word] & masks[j * hub_words + word]
            hubs += popcount(common)
            while common:
                a = w.place[known.first_hub + 64 * word + lowest_bit(common)] - 1
                w.shared[a >> 6 if words > 1 else 0] |= 1 << (a & 63)
                common &= common - 1
        for word in range(words):
            w.shared[at + word] |= w.shared[word]
        size, inner_edges, inner_wedges = _inside(w, rows, words, at)
        triples += choose_2(size) * (size - 2)
        edges += inner_edges * (size - 2)
        wedges += inner_wedges
        adjacent += inner_wedges * (w.place[j] != 0)
        if hubs >= 3:
            size, inner_edges, inner_wedges = _inside(w, rows, words, 0)
            triples -= choose_2(size) * (size - 2)
            edges -= inner_edges * (size - 2)
            wedges -= inner_wedges
        for word in range(words):
            w.shared[at + word] = w.shared[word] = 0
    add_product(w.totals, Sum.TRIPLES_X3, triples, 1)
    add_product(w.totals, Sum.TRIPLE_EDGES, edges, 1)
    add_product(w.totals, Sum.TRIPLE_WEDGES, wedges, 1)
    add_product(w.totals, Sum.ADJACENT_TRIPLE_WEDGES, adjacent, 1)


@helper
def _add_by_lists(known: Known, w: Work, i: int, words: int, kept: int) -> None:
    for r in range(kept):
        hubs, size = list_members(known, w, i, w.reached[r], words)
        edges, wedges = inside_by_lists(w, size)
        _add_triples(w, size, edges, wedges, 1)
        add_product(w.totals, Sum.ADJACENT_TRIPLE_WEDGES, wedges, w.place[w.reached[r]] != 0)
        if hubs >= 3:
            edges, wedges = inside_by_lists(w, hubs)
            _add_triples(w, hubs, edges, wedges, -1)


@kernel
def pairs(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for i in range(first, stop):
        kept = find_pairs(g, k, w, i)
        if kept == 0:
            continue
        rows, by_bits = degree(g, i), open_neighbourhood(g, w, i, by_slot=False)
        if rows <= 64:  # a fixed number of words is compiled into far simpler loops
            _add_by_bits(k, w, i, rows, 1, kept)
        elif rows <= 128:
            _add_by_bits(k, w, i, rows, 2, kept)
        elif by_bits and rows <= _MOST_ROWS:
            _add_by_bits(k, w, i, rows, words_for(rows), kept)
        else:
            _add_by_lists(k, w, i, words_for(rows), kept)
        unmark(w, w.around, 0, rows)

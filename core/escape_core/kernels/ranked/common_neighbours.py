"""The common neighbours B of a vertex i and each higher j, as bits of i's neighbourhood.

Pairs are reached through middle vertices that are not hubs, and take their common hubs from the
hub masks, so no wedge through a hub is ever walked. There are under 2m / d(i) vertices above i, so
`Work.shared` has room for all their bits.
"""

from escape_core.kernels.jit import helper, lowest_bit, popcount
from escape_core.kernels.machine import prefetch
from escape_core.kernels.ranked.neighbourhood import (
    AHEAD,
    degree,
    fill_matrix,
    find,
    list_edges,
    list_neighbours,
    mark,
    prefetch_rows,
    words_for,
)
from escape_core.kernels.ranked.records import MATRIX_WORDS_PER_EDGE, Known, Ranked, Work
from escape_core.kernels.ranked.wedge_list import append_row

_VERTICES_IN_CACHE = 2**15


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
def _list_wedges(g: Ranked, w: Work, i: int, light: int) -> int:
    """List the wedges through i's first `light` neighbours, each one's up to its `local_start`."""
    listed, below = 0, g.down[i + 1] - g.down[i]
    for a in range(min(light, below)):
        prefetch_rows(g.up, g.higher, g.lower, g.down[i] + a)
        k = g.lower[g.down[i] + a]
        back = find(g.higher, g.up[k], g.up[k + 1], i)
        w.local_start[a] = listed = append_row(w, listed, g.higher, back + 1, g.up[k + 1])
    for a in range(below, light):
        edge = g.up[i] + a - below
        prefetch_rows(g.up, g.higher, g.higher, edge)
        prefetch(g.down, g.higher[edge + AHEAD] + 1)
        prefetch(g.lower, g.link[edge + AHEAD] + 1)
        prefetch(g.lower, g.link[edge + AHEAD] + 17)
        k = g.higher[edge]
        listed = append_row(w, listed, g.lower, g.link[edge] + 1, g.down[k + 1])
        w.local_start[a] = listed = append_row(w, listed, g.higher, g.up[k], g.up[k + 1])
    return listed


@helper
def _sift(known: Known, w: Work, i: int, hubs: int, light: int, listed: int) -> None:
    """Drop most wedges to a j that has under three neighbours in common with i.

    In a sparse graph that is nearly all. They are counted by j's low bits, so that the table stays
    in the nearest cache.
    """
    cells, masks, words = 256, known.hub_masks, known.hub_words
    while cells < 16 * listed:
        cells *= 2
    for cell in range(cells):
        w.seen[cell] = hubs == 1
    for wedge in range(listed):
        cell = w.listed[wedge] & cells - 1
        w.seen[cell] = w.seen[cell] << 1 | 1
    for word in range(words if hubs > 1 else 0):
        own = masks[i * words + word]
        for wedge in range(listed if own else 0):
            j = w.listed[wedge]
            common = masks[j * words + word] & own
            if common:
                w.seen[j & cells - 1] = w.seen[j & cells - 1] << 1 | 1 | 4 * (popcount(common) > 1)
    kept = first = 0
    for a in range(light):
        for wedge in range(first, w.local_start[a]):
            w.listed[kept] = j = w.listed[wedge]
            kept += w.seen[j & cells - 1] >= 4
        first, w.local_start[a] = w.local_start[a], kept


@helper
def _share(w: Work, light: int, words: int, base: int) -> int:
    """Count and mark the listed wedges at their ends. Returns how many ends are reached."""
    reached = first = 0
    for a in range(light):
        word, bit = base + (a >> 6), 1 << (a & 63)
        for wedge in range(first, w.local_start[a]):
            j = w.listed[wedge]
            w.shared[words * j + word] |= bit
            earlier = w.wedges[j]
            w.wedges[j] = earlier + 1
            w.reached[reached] = j
            reached += earlier == 0
        first = w.local_start[a]
    return reached


@helper
def _keep_triples(known: Known, w: Work, i: int, words: int, hubs: int, reached: int) -> int:
    """Keep the reached vertices that have three common neighbours with i, and forget the rest."""
    kept = dropped = 0
    for r in range(reached):
        j = w.reached[r]
        size, w.wedges[j] = w.wedges[j], 0
        if hubs:
            size += _common_hubs(known, i, j)
        w.reached[kept] = w.weights[dropped] = j
        kept += size >= 3
        dropped += size < 3
    for word in range(words):
        for r in range(dropped):
            w.shared[words * (w.weights[r] - i) + word] = 0
    return kept


@helper
def find_pairs(g: Ranked, known: Known, w: Work, i: int) -> int:
    """Put into `reached` the j above i that share three neighbours with it. Returns how many."""
    if degree(g, i) < 3:
        return 0
    hubs, words = _common_hubs(known, i, i), words_for(degree(g, i))
    light = degree(g, i) - hubs
    listed = _list_wedges(g, w, i, light)
    if g.vertices - i > max(8 * listed, _VERTICES_IN_CACHE):
        _sift(known, w, i, hubs, light, listed)
    reached = _share(w, light, words, -words * i)
    # The sum over adjacent pairs has no share in the hub pass, so none may be missed.
    for edge in range(g.up[i], g.up[i + 1] if hubs >= 3 else 0):
        w.reached[reached] = g.higher[edge]
        reached += w.wedges[g.higher[edge]] == 0
    return _keep_triples(known, w, i, words, hubs, reached)


@helper
def open_neighbourhood(g: Ranked, w: Work, i: int, by_slot: bool) -> bool:
    """Mark i's neighbours and list their edges. Returns whether they are in the matrix too."""
    rows = list_neighbours(g, w, i)
    mark(w, w.around, 0, rows)
    edges = list_edges(g, w, w.around, 0, rows, by_slot)
    by_bits = rows * words_for(rows) <= MATRIX_WORDS_PER_EDGE * edges + 1024
    if by_bits:
        fill_matrix(w, rows)
    return by_bits


@helper
def list_members(known: Known, w: Work, i: int, j: int, words: int) -> tuple[int, int]:
    """Take j's B into `members`, hubs first. Returns how many hubs, and its size."""
    hubs, masks, hub_words = 0, known.hub_masks, known.hub_words
    for word in range(hub_words):
        common = masks[i * hub_words + word] & masks[j * hub_words + word]
        while common:
            w.members[hubs] = w.place[known.first_hub + 64 * word + lowest_bit(common)] - 1
            hubs += 1
            common &= common - 1
    size = hubs
    for word in range(words):
        common, w.shared[words * (j - i) + word] = w.shared[words * (j - i) + word], 0
        while common:
            w.members[size] = 64 * word + lowest_bit(common)
            size += 1
            common &= common - 1
    return hubs, size

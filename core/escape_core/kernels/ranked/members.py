"""The common neighbours B of one pair at a time, and the edges and wedges among them."""

from escape_core.kernels.jit import helper, popcount
from escape_core.kernels.ranked.neighbourhood import choose_2, words_for
from escape_core.kernels.ranked.records import Work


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
def inside_by_lists(w: Work, size: int) -> tuple[int, int]:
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
    return _inside_by_bits(w, rows, size) if by_bits else inside_by_lists(w, size)

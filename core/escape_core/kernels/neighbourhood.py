"""The graph among some of a vertex's neighbours, as lists and as a bit matrix."""

from escape_core.kernels.jit import helper
from escape_core.kernels.machine import prefetch
from escape_core.kernels.records import Ranked, Work

WIDE_BITS = 30
_AHEAD = 6


@helper
def choose_2(x: int) -> int:
    return x * (x - 1) >> 1


@helper
def degree(g: Ranked, v: int) -> int:
    return g.start[v + 1] - g.start[v]


@helper
def words_for(bits: int) -> int:
    return (bits + 63) >> 6


@helper
def add_wide(w: Work, at: int, large: int, small: int) -> None:
    """Add a product to two results, the second worth 2^WIDE_BITS times the first.

    Each fits a word while `large` is under 2^60 and the `small` add up to under 2^31.
    """
    w.results[at] += (large & (1 << WIDE_BITS) - 1) * small
    w.results[at + 1] += (large >> WIDE_BITS) * small


@helper
def find_slot(g: Ranked, first: int, stop: int, v: int) -> int:
    """The slot that holds v, which must be in this part of a row."""
    slot, span = first, stop - first
    while span > 1:
        half = span >> 1
        slot += half * (g.row[slot + half] <= v)
        span -= half
    return slot


@helper
def prefetch_wedges(g: Ranked, slot: int, step: int) -> None:
    """Ask for the row that a slot leads to, before (-1) or after (1) the way back.

    A large graph's passes spend most of their time waiting for such rows.
    """
    slot = min(slot, g.slots - 1)
    prefetch(g.start, g.row[slot])
    prefetch(g.row, g.mirror[slot] + 2 * step)
    prefetch(g.row, g.mirror[slot] + 18 * step)


@helper
def prefetch_below(g: Ranked, u: int, down: int) -> None:
    """Look ahead from one of u's lower neighbours, on into those of u + 1."""
    ahead = down + _AHEAD
    prefetch_wedges(g, ahead + (g.start[u + 1] - g.split[u]) * (ahead >= g.split[u]), -1)


@helper
def mark(g: Ranked, w: Work, first: int, size: int) -> None:
    """Number the `size` vertices in the slots from `first`."""
    for a in range(size):
        v = g.row[first + a]
        w.place[v] = a + 1
        prefetch(g.row, g.split[v])


@helper
def unmark(g: Ranked, w: Work, first: int, size: int) -> None:
    for a in range(size):
        w.place[g.row[first + a]] = 0


@helper
def list_edges(g: Ranked, w: Work, first: int, size: int) -> int:
    """List the edges among the marked vertices, each under its lower end. Returns how many."""
    found = 0
    for a in range(size - 1):
        w.local_start[a] = found
        v = g.row[first + a]
        for slot in range(g.split[v], g.start[v + 1]):
            # Writing always and advancing on a hit avoids a branch that cannot be predicted.
            place = w.place[g.row[slot]]
            w.local_target[found] = place - 1
            w.local_slot[found] = slot
            found += place != 0
    w.local_start[size - 1] = w.local_start[size] = found
    return found


@helper
def list_higher_edges(g: Ranked, w: Work, u: int) -> int:
    """List the edges among u's higher neighbours: the triangles whose lowest vertex is u."""
    first, size = g.split[u], g.start[u + 1] - g.split[u]
    if size < 2:
        return 0
    mark(g, w, first, size)
    found = list_edges(g, w, first, size)
    unmark(g, w, first, size)
    return found


@helper
def fill_matrix(w: Work, size: int) -> None:
    """Write the listed edges as bits. Word i of row a is at i · size + a."""
    for i in range(size * words_for(size)):
        w.matrix[i] = 0
    for a in range(size):
        for edge in range(w.local_start[a], w.local_start[a + 1]):
            b = w.local_target[edge]
            w.matrix[(b >> 6) * size + a] |= 1 << (b & 63)
            w.matrix[(a >> 6) * size + b] |= 1 << (a & 63)

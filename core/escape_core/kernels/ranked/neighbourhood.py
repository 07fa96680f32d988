"""The graph among some of a vertex's neighbours, as lists and as a bit matrix."""

from escape_core.kernels.jit import Array, helper
from escape_core.kernels.machine import prefetch
from escape_core.kernels.ranked.records import Ranked, Work

WIDE_BITS = 30
AHEAD = 8
"""How many rows early a row is asked for. A large graph's passes mostly wait for rows."""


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
def find(rows: Array, first: int, stop: int, v: int) -> int:
    """The place of v, which must be in this sorted part of `rows`."""
    place, span = first, stop - first
    while span > 1:
        half = span >> 1
        place += half * (rows[place + half] <= v)
        span -= half
    return place


@helper
def prefetch_rows(bounds: Array, rows: Array, vertices: Array, at: int) -> None:
    """Ask for the rows of the vertices that follow `vertices[at]`."""
    prefetch(bounds, vertices[at + 2 * AHEAD])
    first = bounds[vertices[at + AHEAD]]
    prefetch(rows, first)
    prefetch(rows, first + 7)


@helper
def prefetch_below(g: Ranked, u: int, down: int) -> None:
    """Look ahead from the slot of one of u's lower neighbours, on into those of u + 1."""
    slot = down + AHEAD
    slot = min(slot + (g.start[u + 1] - g.split[u]) * (slot >= g.split[u]), 2 * g.edges - 1)
    prefetch(g.start, g.row[slot])
    prefetch(g.row, g.mirror[slot] - 2)
    prefetch(g.row, g.mirror[slot] - 18)


@helper
def list_neighbours(g: Ranked, w: Work, v: int) -> int:
    """Put them all into `around`, in order. Returns how many."""
    below = g.down[v + 1] - g.down[v]
    for a in range(below):
        w.around[a] = g.lower[g.down[v] + a]
    for a in range(g.up[v + 1] - g.up[v]):
        w.around[below + a] = g.higher[g.up[v] + a]
    return degree(g, v)


@helper
def mark(w: Work, vertices: Array, first: int, size: int) -> None:
    """Number `size` of these vertices, from `first`."""
    for a in range(size):
        w.place[vertices[first + a]] = a + 1


@helper
def unmark(w: Work, vertices: Array, first: int, size: int) -> None:
    for a in range(size):
        w.place[vertices[first + a]] = 0


@helper
def list_edges(g: Ranked, w: Work, vertices: Array, first: int, size: int, by_slot: bool) -> int:
    """List the edges among the marked vertices, each under its lower end. Returns how many.

    `local_edge` gets their numbers, or their slots.
    """
    found = 0
    for a in range(size):
        prefetch_rows(g.up, g.higher, vertices, first + a)
        w.local_start[a] = found
        v = vertices[first + a]
        shift = g.down[v + 1] if by_slot else 0
        for edge in range(g.up[v], g.up[v + 1] if a + 1 < size else 0):
            # Writing always and advancing on a hit avoids a branch that cannot be predicted.
            place = w.place[g.higher[edge]]
            w.local_target[found] = place - 1
            w.local_edge[found] = edge + shift
            found += place != 0
    w.local_start[size] = found
    return found


@helper
def list_higher_edges(g: Ranked, w: Work, u: int, by_slot: bool) -> int:
    """List the edges among u's higher neighbours: the triangles whose lowest vertex is u."""
    first, size = g.up[u], g.up[u + 1] - g.up[u]
    if size < 2:
        return 0
    mark(w, g.higher, first, size)
    found = list_edges(g, w, g.higher, first, size, by_slot)
    unmark(w, g.higher, first, size)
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

"""Moves that keep each vertex's degrees within every class of edges.

Each is as likely as the move that undoes it, so that in the long run all graphs are equally likely.

- A *swap* exchanges the heads of two one-way arcs of a class, or ends of two other edges.
- A *reversal* turns a directed triangle round, which no series of swaps may be able to do.
- A *burst* is several swaps, of which only the last must leave a simple graph. Classes can
  block each other's every swap; but a burst has any length, so it can reach any graph.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.graphs.rewire import EMPTY, insert, key_of, remove, slot_of, swap_ends
from escape_core.kernels.jit import Array, helper, kernel

_SHARES = 16
"""Of so many tries, one is a burst and two are reversals."""
_LONGEST_BURST = 256
"""One try in 10^32 would be longer."""


class Classes(NamedTuple):
    """The edges that swap only with each other. They are sorted by class, and then by tail."""

    bounds: Array
    """Where each class starts, and where the last ends."""
    symmetric: Array
    """By class: whether its edges' two ends are alike, so that either may move."""
    of_edge: Array
    run_of_edge: Array
    """How many edges have its class and its tail."""
    one_way: int
    """So many come first that are one-way arcs."""
    reversible: int
    """So many of those come first at which a reversal is tried."""


@helper
def random_below(state: Array, bound: int) -> int:
    """Draw by SplitMix64. How many numbers a move needs is not known, so none are drawn ahead."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = (state[0] ^ state[0] >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((z ^ z >> np.uint64(31)) % np.uint64(bound)))


@helper
def pick_ends(classes: Classes, state: Array) -> tuple[int, int]:
    """Pick two edge ends that may change places."""
    e = random_below(state, len(classes.of_edge))
    own = classes.of_edge[e]
    f = classes.bounds[own] + random_below(state, classes.bounds[own + 1] - classes.bounds[own])
    sides = random_below(state, 4) if classes.symmetric[own] else 3
    return 2 * e + (sides & 1), 2 * f + (sides >> 1)


@helper
def _arcs_from(edges: Array, classes: Classes, own: int, tail: int) -> tuple[int, int]:
    """Find where a vertex's arcs of one class start, and how many they are."""
    first, stop = classes.bounds[own], classes.bounds[own + 1]
    while first < stop:
        middle = (first + stop) >> 1
        if edges[middle, 0] < tail:
            first = middle + 1
        else:
            stop = middle
    found = first < classes.bounds[own + 1] and edges[first, 0] == tail
    return first, classes.run_of_edge[first] if found else 0


@helper
def _reverse(edges: Array, table: Array, classes: Classes, state: Array) -> bool:
    """Follow a random arc a→b and one of b's arcs b→c, and turn the triangle if c→a closes it."""
    ab = random_below(state, classes.reversible)
    a, b, own = edges[ab, 0], edges[ab, 1], classes.of_edge[ab]
    from_a = classes.run_of_edge[ab]
    first, from_b = _arcs_from(edges, classes, own, b)
    bc = first + random_below(state, max(from_a, from_b))  # as likely from b→a once it is turned
    if bc >= first + from_b:
        return False
    c = edges[bc, 1]
    if table[slot_of(table, key_of(c, a))] == EMPTY:
        return False
    first, from_c = _arcs_from(edges, classes, own, c)
    if from_c > min(from_a, from_b):  # Only the corner with the fewest arcs is searched.
        return False
    for ca in range(first, first + from_c):
        if edges[ca, 1] == a:
            edges[ab, 1], edges[bc, 1], edges[ca, 1] = c, a, b
            return True
    return False


@helper
def _move_end(edges: Array, table: Array, end: int, to: int) -> int:
    """Move it whatever comes of that. Returns the change in loops and repeated edges."""
    stays, was = edges[end >> 1, 1 - (end & 1)], edges[end >> 1, end & 1]
    edges[end >> 1, end & 1] = to
    was_fault = stays == was
    if not was_fault:
        remove(table, key_of(stays, was))
        was_fault = table[slot_of(table, key_of(stays, was))] != EMPTY
    return int(stays == to or insert(table, key_of(stays, to))) - int(was_fault)


@helper
def _force_swap(edges: Array, table: Array, end: int, other: int) -> int:
    b, d = edges[end >> 1, end & 1], edges[other >> 1, other & 1]
    return _move_end(edges, table, end, d) + _move_end(edges, table, other, b)


@kernel
def move_arcs(edges: Array, table: Array, classes: Classes, state: Array, tries: int) -> int:
    """Try moves on the edges of a `Rewiring`. Returns the swaps and reversals made."""
    made, burst = 0, np.empty((_LONGEST_BURST, 2), np.int64)
    for _ in range(tries):
        share = random_below(state, _SHARES)
        if share > 2:
            end, other = pick_ends(classes, state)
            made += swap_ends(edges, table, end, other)
        elif share > 0:
            made += classes.reversible > 0 and _reverse(edges, table, classes, state)
        else:
            length = faults = 0
            while length < 2 or (length < _LONGEST_BURST and random_below(state, 4)):
                burst[length, 0], burst[length, 1] = pick_ends(classes, state)
                faults += _force_swap(edges, table, burst[length, 0], burst[length, 1])
                length += 1
            for i in range(length - 1 if faults else -1, -1, -1):
                _force_swap(edges, table, burst[i, 0], burst[i, 1])
    return made

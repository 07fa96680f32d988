"""Moves that keep every in-, out- and mutual degree.

Each is as likely as the move that undoes it, so that in the long run all graphs are equally likely.

- A *swap* exchanges the heads of two one-way arcs, or ends of two mutual pairs.
- A *reversal* turns a directed triangle round, which no series of swaps may be able to do.
- A *burst* is several swaps, of which only the last must leave a simple graph. Arcs and mutual
  pairs can block each other's every swap; but a burst has any length, so it can reach any graph.
"""

import numpy as np

from escape_core.kernels.graphs.rewire import EMPTY, insert, key_of, remove, slot_of, swap_ends
from escape_core.kernels.jit import Array, helper, kernel

_SHARES = 16
"""Of so many tries, one is a burst and two are reversals."""
_LONGEST_BURST = 256
"""One try in 10^32 would be longer."""


@helper
def _random(state: Array, bound: int) -> int:
    """Under `bound`, by SplitMix64. Moves use too many or too few numbers to draw them ahead."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = (state[0] ^ state[0] >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((z ^ z >> np.uint64(31)) % np.uint64(bound)))


@helper
def _pick_ends(groups: Array, bipartite: bool, state: Array) -> tuple[int, int]:
    """Two edge ends that may change places."""
    e = _random(state, groups[3])
    group = int(e >= groups[1]) + int(e >= groups[2])
    f = groups[group] + _random(state, groups[group + 1] - groups[group])
    sides = _random(state, 4) if group == 2 and not bipartite else 3
    return 2 * e + (sides & 1), 2 * f + (sides >> 1)


@helper
def _reverse(edges: Array, table: Array, out: Array, state: Array) -> bool:
    """Follow a random arc a→b and one of b's arcs b→c, and turn the triangle if c→a closes it."""
    ab = _random(state, out[-1])
    a, b = edges[ab, 0], edges[ab, 1]
    from_a, from_b = out[a + 1] - out[a], out[b + 1] - out[b]
    bc = out[b] + _random(state, max(from_a, from_b))  # as likely from b→a once it is turned
    if bc >= out[b + 1]:
        return False
    c = edges[bc, 1]
    # Only the corner with the fewest arcs is searched, and so never a hub.
    if out[c + 1] - out[c] > min(from_a, from_b) or table[slot_of(table, key_of(c, a))] == EMPTY:
        return False
    for ca in range(out[c], out[c + 1]):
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
def move_arcs(
    edges: Array, table: Array, groups: Array, out: Array, bipartite: bool, state: Array, tries: int
) -> int:
    """Try moves on the edges of a `Rewiring`. Returns the swaps and reversals made."""
    made, burst = 0, np.empty((_LONGEST_BURST, 2), np.int64)
    for _ in range(tries):
        share = _random(state, _SHARES)
        if share > 2:
            end, other = _pick_ends(groups, bipartite, state)
            made += swap_ends(edges, table, end, other)
        elif share > 0:
            made += out[-1] > 0 and _reverse(edges, table, out, state)
        else:
            length = faults = 0
            while length < 2 or (length < _LONGEST_BURST and _random(state, 4)):
                burst[length, 0], burst[length, 1] = _pick_ends(groups, bipartite, state)
                faults += _force_swap(edges, table, burst[length, 0], burst[length, 1])
                length += 1
            for i in range(length - 1 if faults else -1, -1, -1):
                _force_swap(edges, table, burst[i, 0], burst[i, 1])
    return made

"""Double edge swaps, which keep every degree.

The edges are also held in a hash table with linear probing, whose size is a power of two.
"""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel

EMPTY = 0  # the key of a loop, which is never stored


@helper
def key_of(u: int, v: int) -> int:
    return min(u, v) << 32 | max(u, v)


@helper
def _home(table: Array, key: int) -> int:
    scrambled = np.uint64(key) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(30)
    return int(np.int64(scrambled)) & (len(table) - 1)


@helper
def slot_of(table: Array, key: int) -> int:
    """Where the key is, or the empty slot where it would go."""
    slot = _home(table, key)
    while table[slot] != EMPTY and table[slot] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@helper
def remove(table: Array, key: int) -> None:
    mask = len(table) - 1
    hole = slot_of(table, key)
    slot = (hole + 1) & mask
    while table[slot] != EMPTY:
        # A later key moves into the hole if its own search passes through there.
        if (slot - _home(table, table[slot])) & mask >= (slot - hole) & mask:
            table[hole], hole = table[slot], slot
        slot = (slot + 1) & mask
    table[hole] = EMPTY


@helper
def insert(table: Array, key: int) -> bool:
    """Store the key, even if it is there already. Returns whether it was."""
    slot, repeated = _home(table, key), False
    while table[slot] != EMPTY:
        repeated |= table[slot] == key
        slot = (slot + 1) & (len(table) - 1)
    table[slot] = key
    return repeated


@kernel
def insert_edges(edges: Array, table: Array) -> None:
    for e in range(len(edges)):
        insert(table, key_of(edges[e, 0], edges[e, 1]))


@helper
def swap_ends(edges: Array, table: Array, end: int, other: int) -> bool:
    """Given the edge ends (2·edge + side) b and d, turn ab and cd into ad and cb.

    A swap that would make a loop or a repeated edge is passed over. Returns whether it was made.
    """
    e, e_side, f, f_side = end >> 1, end & 1, other >> 1, other & 1
    a, b = edges[e, 1 - e_side], edges[e, e_side]
    c, d = edges[f, 1 - f_side], edges[f, f_side]
    if a == d or c == b or e == f:
        return False
    ad, cb = key_of(a, d), key_of(c, b)
    if table[slot_of(table, ad)] != EMPTY or table[slot_of(table, cb)] != EMPTY:
        return False
    remove(table, key_of(a, b))
    remove(table, key_of(c, d))
    insert(table, ad)
    insert(table, cb)
    edges[e, e_side], edges[f, f_side] = d, b
    return True


@kernel
def swap_edges(edges: Array, table: Array, picks: Array) -> int:
    """Try each pair of picked edge ends. Returns how many swaps were made."""
    made = 0
    for i in range(len(picks)):
        made += swap_ends(edges, table, picks[i, 0], picks[i, 1])
    return made


@kernel
def count_absent(edges: Array, table: Array) -> int:
    absent = 0
    for e in range(len(edges)):
        absent += table[slot_of(table, key_of(edges[e, 0], edges[e, 1]))] == EMPTY
    return absent


@kernel
def colour_sides(indptr: Array, indices: Array, roots: Array, colours: Array) -> int:
    """Colour 1 and -1 by turns, outwards from each root not yet met. Returns how many those are."""
    queue, components = np.empty(len(colours), np.int32), 0
    for root in roots:
        if colours[root] == 0:
            colours[root], queue[0], done, met = 1, root, 0, 1
            components += 1
            while done < met:
                v, done = queue[done], done + 1
                for slot in range(indptr[v], indptr[v + 1]):
                    if colours[indices[slot]] == 0:
                        colours[indices[slot]], queue[met], met = (
                            -colours[v],
                            indices[slot],
                            met + 1,
                        )
    return components

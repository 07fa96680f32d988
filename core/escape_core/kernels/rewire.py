"""Double edge swaps, which keep every degree.

The edges are also held in a hash table with linear probing, whose size is a power of two.
"""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel

_EMPTY = 0  # the key of a loop, which is never stored


@helper
def _key(u: int, v: int) -> int:
    return min(u, v) << 32 | max(u, v)


@helper
def _home(table: Array, key: int) -> int:
    scrambled = np.uint64(key) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(30)
    return int(np.int64(scrambled)) & (len(table) - 1)


@helper
def _slot(table: Array, key: int) -> int:
    """Where the key is, or the empty slot where it would go."""
    slot = _home(table, key)
    while table[slot] != _EMPTY and table[slot] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@helper
def _remove(table: Array, key: int) -> None:
    mask = len(table) - 1
    hole = _slot(table, key)
    slot = (hole + 1) & mask
    while table[slot] != _EMPTY:
        # A later key moves into the hole if its own search passes through there.
        if (slot - _home(table, table[slot])) & mask >= (slot - hole) & mask:
            table[hole], hole = table[slot], slot
        slot = (slot + 1) & mask
    table[hole] = _EMPTY


@kernel
def insert_edges(edges: Array, table: Array) -> None:
    for e in range(len(edges)):
        key = _key(edges[e, 0], edges[e, 1])
        table[_slot(table, key)] = key


@kernel
def swap_edges(edges: Array, table: Array, picks: Array) -> int:
    """For each pair of picked edge ends (2·edge + side), turn ab and cd into ad and cb.

    A swap that would make a loop or a repeated edge is passed over. Returns how many were made.
    """
    made = 0
    for i in range(len(picks)):
        e, e_side = picks[i, 0] >> 1, picks[i, 0] & 1
        f, f_side = picks[i, 1] >> 1, picks[i, 1] & 1
        a, b = edges[e, 1 - e_side], edges[e, e_side]
        c, d = edges[f, 1 - f_side], edges[f, f_side]
        if a == d or c == b or e == f:
            continue
        ad, cb = _key(a, d), _key(c, b)
        if table[_slot(table, ad)] == _EMPTY and table[_slot(table, cb)] == _EMPTY:
            _remove(table, _key(a, b))
            _remove(table, _key(c, d))
            table[_slot(table, ad)] = ad
            table[_slot(table, cb)] = cb
            edges[e, e_side], edges[f, f_side] = d, b
            made += 1
    return made


@kernel
def count_absent(edges: Array, table: Array) -> int:
    absent = 0
    for e in range(len(edges)):
        absent += table[_slot(table, _key(edges[e, 0], edges[e, 1]))] == _EMPTY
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

"""Swaps that are steered towards given numbers of each kind of triangle.

With the in-, out- and mutual degrees fixed, those numbers settle the whole triad census.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.graphs.rewire_arcs import Classes, pick_ends, random_below
from escape_core.kernels.jit import Array, helper, kernel

_FINE = 1 << 40


class ArcRows(NamedTuple):
    """Each vertex's edges. A swap changes where they lead, but never their number or dyad."""

    start: Array
    far: Array
    """By slot: the vertex at the other end."""
    dyad: Array
    """By slot: 1 for an arc out, 2 for an arc in, and 3 for a mutual pair or an edge."""
    slot_of_end: Array
    """By edge end, which is 2·edge + side."""
    triad_of: Array
    """The triad of each code of three dyads."""


@helper
def _mark(rows: ArcRows, v: int, marks: Array, mask: int) -> None:
    """Note v's dyad with each of its neighbours or, if `mask` is 0, wipe that."""
    for slot in range(rows.start[v], rows.start[v + 1]):
        marks[rows.far[slot]] = rows.dyad[slot] & mask


@helper
def _add_triangles(
    rows: ArcRows, marks: Array, v: int, dyad: int, but: int, sign: int, counts: Array
) -> None:
    """Count the triangles on a dyad from the marked vertex to v, except one through `but`."""
    for slot in range(rows.start[v], rows.start[v + 1]):
        w = rows.far[slot]
        if marks[w] and w != but:
            counts[rows.triad_of[dyad | marks[w] << 2 | rows.dyad[slot] << 4]] += sign


@kernel
def count_triangles(rows: ArcRows, marks: Array, counts: Array) -> None:
    """Add each triangle to its triad's count three times, once from each edge."""
    for u in range(len(marks)):
        _mark(rows, u, marks, 3)
        for slot in range(rows.start[u], rows.start[u + 1]):
            v = rows.far[slot]
            if (rows.start[v + 1] - rows.start[v], v) < (rows.start[u + 1] - rows.start[u], u):
                _add_triangles(rows, marks, v, rows.dyad[slot], -1, 1, counts)
        _mark(rows, u, marks, 0)


@kernel
def anneal(
    edges: Array,
    rows: ArcRows,
    classes: Classes,
    marks: Array,
    excess: Array,
    coldness: float,
    state: Array,
    tries: int,
) -> int:
    """Try swaps by Metropolis's rule, until no triad has any `excess` over its wanted count.

    Returns the energy, which is the sum of the excesses' sizes.
    """
    at_a, at_c, after, energy = marks[0], marks[1], np.empty(len(excess), np.int64), 0
    for triad in range(len(excess)):
        energy += abs(excess[triad])
    for _ in range(tries):
        if energy == 0:
            break
        end, other = pick_ends(classes, state)
        a, b = edges[end >> 1, 1 - (end & 1)], edges[end >> 1, end & 1]
        c, d = edges[other >> 1, 1 - (other & 1)], edges[other >> 1, other & 1]
        if a in (c, d) or b in (c, d):
            continue
        _mark(rows, a, at_a, 3)
        _mark(rows, c, at_c, 3)
        is_simple, dyad, new_energy = at_a[d] == 0 and at_c[b] == 0, at_a[b], 0
        if is_simple:
            for triad in range(len(excess)):
                after[triad] = excess[triad]
            at_a[b] = at_c[d] = 0
            _add_triangles(rows, at_a, b, dyad, -1, -1, after)
            _add_triangles(rows, at_c, d, dyad, -1, -1, after)
            _add_triangles(rows, at_a, d, dyad, c, 1, after)
            _add_triangles(rows, at_c, b, dyad, a, 1, after)
            for triad in range(len(excess)):
                new_energy += abs(after[triad])
        _mark(rows, a, at_a, 0)
        _mark(rows, c, at_c, 0)
        if not is_simple or (
            new_energy > energy
            and random_below(state, _FINE) >= _FINE * np.exp(coldness * (energy - new_energy))
        ):
            continue
        slots, energy = rows.slot_of_end, new_energy
        rows.far[slots[end ^ 1]], rows.far[slots[other ^ 1]] = d, b
        rows.far[slots[end]], rows.far[slots[other]] = c, a
        slots[end], slots[other] = slots[other], slots[end]
        edges[end >> 1, end & 1], edges[other >> 1, other & 1] = d, b
        for triad in range(len(excess)):
            excess[triad] = after[triad]
    return energy

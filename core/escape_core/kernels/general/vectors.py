"""Sparse vectors over a graph's vertices, and the few things that a program does with them.

All arithmetic is modulo 2^63, where a word may simply wrap, or modulo a prime under 2^31. A vector
is zero outside its `members`. Each function returns the steps that it took, for predicting times.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.general.common import place_of, signed
from escape_core.kernels.jit import Array, helper

LISTED = -(2**63)
"""The bit beyond the modulus. It keeps a listed member from wrapping round to zero."""
SEARCH_STEPS = 12
"""A binary search costs about as much as reading this many entries of a row."""


class Program(NamedTuple):
    """Instructions, with the weights that they use. A *relation* is the slots of one weight."""

    instructions: Array
    """Flat, with `interpreter.WIDTH` numbers each."""
    length: int
    vectors: int
    indexes: int
    results: int
    modulus: int
    """A prime, or 0 for 2^63."""
    vertices: int
    start: Array
    """At `relation * (vertices + 1) + v`: where v's sorted row starts in the next two.

    Relation 0 is the whole graph, so its entries are the slots.
    """
    row: Array
    weight: Array
    weighted: Array
    """By relation: whether any weight is other than 1."""
    vertex_weights: Array
    """Tables of `vertices` numbers each."""
    trial_roots: Array
    """If there are any, the program is only tried at these, to fill `trial_steps`."""
    trial_steps: Array


class Vectors(NamedTuple):
    """One thread's results and scratch. `values` and `members` have a row for each vector."""

    totals: Array
    results: Array
    halt: Array
    values: Array
    members: Array
    size: Array
    limit: Array
    """All its members are below this."""
    volume: Array
    """The sum of its members' degrees, or -1 until that is needed."""
    scalars: Array
    position: Array
    """By instruction: the member that a loop has reached."""
    due: Array
    """By instruction, in a trial: the chances that a loop passes over before its next turn."""
    share: Array
    """By instruction, in a trial: the turns that the outer loops' present ones stand for."""
    index_bounds: Array
    """By index and vertex: where its row starts and ends in `index_row`. See `pushing`."""
    index_row: Array
    index_members: Array
    index_size: Array
    index_debt: Array
    """By index: the steps left to spend before it pays; 0 at a new root, and -1 once made."""


def new_vectors(program: Program, halt: Array) -> Vectors:
    cells = program.vectors * (program.vertices + 1)
    indexed = program.indexes * (program.vertices + 1)
    size, limit, volume = np.zeros((3, program.vectors), np.int64)
    return Vectors(
        totals=np.zeros(0, np.int64),
        results=np.zeros(program.results, np.int64),
        halt=halt,
        values=np.zeros(cells, np.int64),
        members=np.empty(cells, np.int32),
        size=size,
        limit=limit,
        volume=volume,
        scalars=np.ones(program.length + 1, np.int64),
        position=np.zeros(program.length, np.int64),
        due=np.zeros(program.length),
        share=np.zeros(program.length),
        index_bounds=np.zeros(2 * indexed, np.int64),
        index_row=np.empty(program.indexes * program.start[program.vertices], np.int32),
        index_members=np.empty(indexed, np.int32),
        index_size=np.zeros(program.indexes, np.int64),
        index_debt=np.zeros(program.indexes),
    )


@helper
def reduced(p: Program, value: int) -> int:
    if p.modulus == 0:
        return value
    return signed(np.uint64(value & ~LISTED) % np.uint64(p.modulus))


@helper
def base(p: Program, vector: int) -> int:
    """Where a vector's row starts. Each has a spare cell, which loops write to without a test."""
    return vector * (p.vertices + 1)


@helper
def clear(p: Program, w: Vectors, out: int, limit: int) -> None:
    at = base(p, out)
    if 8 * w.size[out] > w.limit[out]:
        for x in range(w.limit[out]):
            w.values[at + x] = 0
    else:
        for i in range(w.size[out]):
            w.values[at + w.members[at + i]] = 0
    w.size[out], w.limit[out], w.volume[out] = 0, limit, -1


@helper
def set_unit(p: Program, w: Vectors, out: int, v: int) -> None:
    at = base(p, out)
    clear(p, w, out, v + 1)
    w.values[at + v], w.members[at], w.size[out] = 1, v, 1


@helper
def volume(p: Program, w: Vectors, vector: int) -> int:
    if w.volume[vector] < 0:
        at, total = base(p, vector), 0
        for i in range(w.size[vector]):
            x = w.members[at + i]
            total += p.start[x + 1] - p.start[x]
        w.volume[vector] = total
    return w.volume[vector]


@helper
def multiply(p: Program, w: Vectors, out: int, f: int, factors: Array, first: int) -> int:
    """Each of f's values times its factor. f may be `out` itself; otherwise `out` must be clear."""
    at, source, count, size = base(p, out), base(p, f), w.size[f], 0
    for i in range(count):
        x = w.members[source + i]
        value = reduced(p, w.values[source + x] * factors[first + x])
        w.values[at + x], w.members[at + size] = value, x
        size += value != 0
    w.size[out] = size
    return count


@helper
def total(p: Program, w: Vectors, f: int) -> int:
    at, value = base(p, f), 0
    for i in range(w.size[f]):
        value += w.values[at + w.members[at + i]]
    return reduced(p, value)


@helper
def dot(p: Program, w: Vectors, f: int, g: int) -> int:
    """f should be the one with fewer members."""
    one, other, value = base(p, f), base(p, g), 0
    for i in range(w.size[f]):
        x = w.members[one + i]
        value += reduced(p, w.values[one + x] * w.values[other + x])
    return reduced(p, value)


@helper
def _add(p: Program, w: Vectors, cell: int, value: int) -> None:
    w.results[cell] = reduced(p, w.results[cell] + value)


@helper
def add_at_vertices(p: Program, w: Vectors, first: int, f: int, scale: int) -> int:
    at = base(p, f)
    for i in range(w.size[f]):
        x = w.members[at + i]
        _add(p, w, first + x, reduced(p, scale * w.values[at + x]))
    return 2 * w.size[f]


@helper
def add_at_slots(
    p: Program, w: Vectors, first: int, f: int, g: int, scale: int, mirror: Array
) -> int:
    """Add scale · f[x] · g[y] at the slot of each edge from x to y."""
    flipped = w.size[g] < volume(p, w, f) > volume(p, w, g)
    f, g = (g, f) if flipped else (f, g)
    one, other, limit, steps = base(p, f), base(p, g), w.limit[g], 0
    for i in range(w.size[f]):
        x = w.members[one + i]
        value, slot, stop = reduced(p, scale * w.values[one + x]), p.start[x], p.start[x + 1]
        steps += SEARCH_STEPS
        if SEARCH_STEPS * w.size[g] < stop - slot:
            for k in range(w.size[g]):
                y = w.members[other + k]
                found = place_of(p.row, slot, stop, y)
                if found >= 0:
                    product = reduced(p, value * w.values[other + y])
                    _add(p, w, first + (mirror[found] if flipped else found), product)
            steps += 3 * SEARCH_STEPS * w.size[g]
            continue
        while slot < stop and p.row[slot] < limit:
            product = reduced(p, value * w.values[other + p.row[slot]])
            # Zeros go to one cell, which stays in the cache.
            cell = mirror[slot] & -signed(product != 0) if flipped else slot
            _add(p, w, first + cell, product)
            slot += 1
            steps += 3
    return steps

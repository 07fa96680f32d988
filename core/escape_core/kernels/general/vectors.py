"""Sparse vectors over a graph's vertices, and the few things that a program does with them.

All arithmetic is modulo 2^63, where a word may simply wrap, or modulo a prime under 2^31. A vector
is zero outside its `members`. Each function returns the steps that it took, for predicting times.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.general.common import place_of, signed
from escape_core.kernels.jit import Array, helper

_LISTED = -(2**63)
"""The bit beyond the modulus. It keeps a listed member from wrapping round to zero."""
_SEARCH_STEPS = 12
"""A binary search costs about as much as reading this many entries of a row."""


class Program(NamedTuple):
    """Instructions, with the weights that they use. A *relation* is the slots of one weight."""

    instructions: Array
    """Flat, with `interpreter.WIDTH` numbers each."""
    length: int
    vectors: int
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


def new_vectors(program: Program, halt: Array) -> Vectors:
    cells = program.vectors * (program.vertices + 1)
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
    )


@helper
def reduced(p: Program, value: int) -> int:
    if p.modulus == 0:
        return value
    return signed(np.uint64(value & ~_LISTED) % np.uint64(p.modulus))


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
def _weighed(p: Program, weighted: int, value: int, entry: int) -> int:
    return reduced(p, value * p.weight[entry]) if weighted else value


@helper
def _copy_row(p: Program, w: Vectors, out: int, f: int, relation: int, mask: int) -> int:
    """`push` for a vector with one member."""
    at, rows, limit, size = base(p, out), base(p, relation), w.limit[out], 0
    x, weighted, factors = w.members[base(p, f)], p.weighted[relation], base(p, mask)
    scale, first, stop = w.values[base(p, f) + x], p.start[rows + x], p.start[rows + x + 1]
    if mask >= 0 and _SEARCH_STEPS * w.size[mask] < stop - first:
        for i in range(w.size[mask]):
            y = w.members[factors + i]
            entry = place_of(p.row, first, stop, y) if y < limit else -1
            if entry >= 0:
                value = reduced(p, _weighed(p, weighted, scale, entry) * w.values[factors + y])
                w.values[at + y], w.members[at + size] = value, y
                size += value != 0
        w.size[out] = size
        return _SEARCH_STEPS * w.size[mask]
    entry = signed(first)
    while entry < stop and p.row[entry] < limit:
        y, value = p.row[entry], _weighed(p, weighted, scale, entry)
        if mask >= 0:
            value = reduced(p, value * w.values[factors + y])
        w.values[at + y], w.members[at + size] = value, y
        size += value != 0
        entry += 1
    w.size[out] = size
    return entry - first


@helper
def _scatter(p: Program, w: Vectors, out: int, f: int, relation: int) -> int:
    """`push` from each of f's members. A dense result is listed afterwards, by one sweep."""
    at, source, rows, limit = base(p, out), base(p, f), base(p, relation), w.limit[out]
    weighted, dense = p.weighted[relation], volume(p, w, f) > 2 * limit
    size = steps = 0
    for i in range(w.size[f]):
        x = w.members[source + i]
        value, first, stop = w.values[source + x], p.start[rows + x], p.start[rows + x + 1]
        entry = signed(first)
        if dense:
            while entry < stop and p.row[entry] < limit:
                w.values[at + p.row[entry]] += _weighed(p, weighted, value, entry)
                entry += 1
        else:
            while entry < stop and p.row[entry] < limit:
                y = p.row[entry]
                before, w.members[at + size] = w.values[at + y], y
                w.values[at + y] = before + _weighed(p, weighted, value, entry) | _LISTED
                size += before == 0
                entry += 1
        steps += entry - first + _SEARCH_STEPS
    if dense:
        for y in range(limit):
            w.members[at + size] = y
            size += w.values[at + y] != 0
    if p.modulus:
        for i in range(size):
            cell = at + w.members[at + i]
            w.values[cell] = reduced(p, w.values[cell])
    w.size[out] = size
    return steps + (limit if dense else steps)


@helper
def _gather(p: Program, w: Vectors, out: int, f: int, back: int, mask: int) -> int:
    """`push`, by reading the reversed rows of the mask's members."""
    at, source, factors, rows = base(p, out), base(p, f), base(p, mask), base(p, back)
    weighted, limit = p.weighted[back], w.limit[f]
    size = steps = 0
    for i in range(w.size[mask]):
        y = w.members[factors + i]
        if y < w.limit[out]:
            value, first, stop = 0, p.start[rows + y], p.start[rows + y + 1]
            entry = signed(first)
            while entry < stop and p.row[entry] < limit:
                value += _weighed(p, weighted, w.values[source + p.row[entry]], entry)
                entry += 1
            value = reduced(p, reduced(p, value) * w.values[factors + y])
            w.values[at + y], w.members[at + size] = value, y
            size += value != 0
            steps += entry - first + _SEARCH_STEPS
    w.size[out] = size
    return steps


@helper
def push(
    p: Program, w: Vectors, out: int, f: int, relation: int, back: int, mask: int, limit: int
) -> int:
    """out[y] = mask[y] · Σ f[x] · weight(x, y), for y below `limit`. A mask of -1 is all ones.

    `back` is the relation reversed. The rows are read from whichever side has the shorter ones.
    """
    clear(p, w, out, limit if mask < 0 else min(limit, w.limit[mask]))
    if w.size[f] == 0 or (mask >= 0 and w.size[mask] == 0):
        return 0
    if w.size[f] == 1:
        return _copy_row(p, w, out, f, relation, mask)
    if mask >= 0 and w.size[mask] < 2 * volume(p, w, f) > volume(p, w, mask):
        return _gather(p, w, out, f, back, mask)
    steps = _scatter(p, w, out, f, relation)
    return steps if mask < 0 else steps + multiply(p, w, out, out, w.values, base(p, mask))


@helper
def _add(p: Program, w: Vectors, cell: int, value: int) -> None:
    w.results[cell] = reduced(p, w.results[cell] + value)


@helper
def add_at_vertices(p: Program, w: Vectors, first: int, f: int, scale: int) -> int:
    at = base(p, f)
    for i in range(w.size[f]):
        x = w.members[at + i]
        _add(p, w, first + x, reduced(p, scale * w.values[at + x]))
    return w.size[f]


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
        steps += _SEARCH_STEPS
        if _SEARCH_STEPS * w.size[g] < stop - slot:
            for k in range(w.size[g]):
                y = w.members[other + k]
                found = place_of(p.row, slot, stop, y)
                if found >= 0:
                    product = reduced(p, value * w.values[other + y])
                    _add(p, w, first + (mirror[found] if flipped else found), product)
            steps += _SEARCH_STEPS * w.size[g]
            continue
        while slot < stop and p.row[slot] < limit:
            product = reduced(p, value * w.values[other + p.row[slot]])
            _add(p, w, first + (mirror[slot] if flipped else slot), product)
            slot += 1
            steps += 1
    return steps

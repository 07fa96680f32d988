"""Pushing a vector along the edges: the step that takes nearly all of a program's time.

Inner loops often push to or from the neighbours of the root. An *index* has each vertex's row cut
down to those, and is made as soon as the steps spent without it would have paid for it.
"""

from typing import NamedTuple

from escape_core.kernels.general.common import place_of, signed
from escape_core.kernels.general.vectors import (
    LISTED,
    SEARCH_STEPS,
    Program,
    Vectors,
    base,
    clear,
    multiply,
    reduced,
    volume,
)
from escape_core.kernels.jit import Array, helper

_ROW_STEPS = 10
"""What a row costs beside its entries: mostly the mispredicted branch at its end."""
_INDEX_STEPS = 4


class Push(NamedTuple):
    """out[y] = mask[y] · Σ source[x] · weight(x, y), for y below `limit`."""

    out: int
    source: int
    relation: int
    back: int
    """The relation reversed."""
    mask: int
    """Or -1 for all ones."""
    limit: int
    mask_index: int
    """If the mask lies among the root's neighbours, the index of `relation`; otherwise -1."""
    source_index: int
    """The same for the source, and `back`. An odd index has only the lower neighbours."""


class _RowView(NamedTuple):
    """A relation's rows or an index's: x's runs from `bounds[first + step * x]` to the next."""

    bounds: Array
    row: Array
    first: int
    step: int
    weighted: int


@helper
def _view(p: Program, w: Vectors, relation: int, index: int) -> _RowView:
    if index >= 0 and w.index_debt[index] < 0:
        return _RowView(w.index_bounds, w.index_row, 2 * base(p, index), signed(2), signed(0))
    return _RowView(p.start, p.row, base(p, relation), signed(1), p.weighted[relation])


@helper
def _span(rows: _RowView, x: int) -> tuple[int, int]:
    at = rows.first + rows.step * x
    return rows.bounds[at], rows.bounds[at + 1]


@helper
def _steps_to_read(p: Program, w: Vectors, rows: _RowView, vector: int) -> int:
    steps = _ROW_STEPS * w.size[vector]
    if rows.step == 1:
        return steps + volume(p, w, vector)
    for i in range(w.size[vector]):
        first, stop = _span(rows, w.members[base(p, vector) + i])
        steps += stop - first
    return steps


@helper
def _index_if_due(p: Program, w: Vectors, index: int, back: int, spent: float) -> int:
    """Make an index from the reversed rows of the root's neighbours. Returns its steps."""
    root, rows = w.members[0], base(p, back)
    first, stop = p.start[root], p.start[root + 1]
    while index & 1 and stop > first and p.row[stop - 1] > root:
        stop -= 1
    if w.index_debt[index] == 0:
        for slot in range(first, stop):
            y = p.row[slot]
            w.index_debt[index] += _INDEX_STEPS * (p.start[rows + y + 1] - p.start[rows + y])
    w.index_debt[index] -= spent
    if w.index_debt[index] > 0:
        return 0
    w.index_debt[index] = -1
    listed, bounds, size = base(p, index), 2 * base(p, index), 0
    for i in range(w.index_size[index]):
        at = bounds + 2 * w.index_members[listed + i]
        w.index_bounds[at] = w.index_bounds[at + 1] = 0
    for slot in range(first, stop):
        for entry in range(p.start[rows + p.row[slot]], p.start[rows + p.row[slot] + 1]):
            x = p.row[entry]
            w.index_members[listed + size] = x
            size += w.index_bounds[bounds + 2 * x + 1] == 0
            w.index_bounds[bounds + 2 * x + 1] += 1
    begin = end = index * p.start[p.vertices]
    for i in range(size):
        at = bounds + 2 * w.index_members[listed + i]
        length = w.index_bounds[at + 1]
        w.index_bounds[at] = w.index_bounds[at + 1] = end
        end += length
    for slot in range(first, stop):
        y = p.row[slot]
        for entry in range(p.start[rows + y], p.start[rows + y + 1]):
            at = bounds + 2 * p.row[entry] + 1
            w.index_row[w.index_bounds[at]] = y
            w.index_bounds[at] += 1
    w.index_size[index] = size
    return _INDEX_STEPS * (end - begin)


@helper
def _weighed(p: Program, rows: _RowView, value: int, entry: int) -> int:
    return reduced(p, value * p.weight[entry]) if rows.weighted else value


@helper
def _copy_row(p: Program, w: Vectors, job: Push, rows: _RowView) -> int:
    """Push a vector that has one member."""
    at, factors, limit, size = base(p, job.out), base(p, job.mask), w.limit[job.out], 0
    x = w.members[base(p, job.source)]
    scale = w.values[base(p, job.source) + x]
    first, stop = _span(rows, x)
    if job.mask >= 0 and SEARCH_STEPS * w.size[job.mask] < stop - first:
        for i in range(w.size[job.mask]):
            y = w.members[factors + i]
            entry = place_of(rows.row, first, stop, y) if y < limit else -1
            if entry >= 0:
                value = reduced(p, _weighed(p, rows, scale, entry) * w.values[factors + y])
                w.values[at + y], w.members[at + size] = value, y
                size += value != 0
        w.size[job.out] = size
        return 2 * SEARCH_STEPS * w.size[job.mask]
    entry = first
    while entry < stop and rows.row[entry] < limit:
        y, value = rows.row[entry], _weighed(p, rows, scale, entry)
        if job.mask >= 0:
            value = reduced(p, value * w.values[factors + y])
        w.values[at + y], w.members[at + size] = value, y
        size += value != 0
        entry += 1
    w.size[job.out] = size
    return 2 * (entry - first)


@helper
def _scatter(p: Program, w: Vectors, job: Push, rows: _RowView, entries: int) -> int:
    """Push from each member of the source. A large result is listed afterwards, by one sweep."""
    at, source, factors = base(p, job.out), base(p, job.source), base(p, job.mask)
    limit, masked = w.limit[job.out], job.mask >= 0
    sweep = entries > 2 * limit
    size = steps = 0
    for i in range(w.size[job.source]):
        x = w.members[source + i]
        value = w.values[source + x]
        first, stop = _span(rows, x)
        entry = first
        if sweep:
            while entry < stop and rows.row[entry] < limit:
                w.values[at + rows.row[entry]] += _weighed(p, rows, value, entry)
                entry += 1
        else:
            while entry < stop and rows.row[entry] < limit:
                y = rows.row[entry]
                before, w.members[at + size] = w.values[at + y], y
                w.values[at + y] = before + _weighed(p, rows, value, entry) | LISTED
                size += before == 0
                entry += 1
        steps += entry - first
    if sweep:
        for y in range(limit):
            w.members[at + size] = y
            size += w.values[at + y] != 0
    if p.modulus:
        for i in range(size):
            cell = at + w.members[at + i]
            w.values[cell] = reduced(p, w.values[cell])
    w.size[job.out] = size
    if masked:
        multiply(p, w, job.out, job.out, w.values, factors)
    return steps + (limit if sweep else steps) + _ROW_STEPS * w.size[job.source] + 3 * size


@helper
def _gather(p: Program, w: Vectors, job: Push, rows: _RowView) -> int:
    """Push by reading the reversed rows of the mask's members."""
    at, source, factors = base(p, job.out), base(p, job.source), base(p, job.mask)
    limit, size, steps = w.limit[job.source], 0, 0
    for i in range(w.size[job.mask]):
        y = w.members[factors + i]
        if y < w.limit[job.out]:
            first, stop = _span(rows, y)
            value, entry = 0, first
            while entry < stop and rows.row[entry] < limit:
                value += _weighed(p, rows, w.values[source + rows.row[entry]], entry)
                entry += 1
            value = reduced(p, reduced(p, value) * w.values[factors + y])
            w.values[at + y], w.members[at + size] = value, y
            size += value != 0
            steps += entry - first + _ROW_STEPS
    w.size[job.out] = size
    return steps


@helper
def push(p: Program, w: Vectors, job: Push, share: float) -> float:
    """Read the rows of whichever side has the shorter ones.

    Returns the steps, for each of the `share` pushes that this one stands for in a trial.
    """
    masked = job.mask >= 0
    clear(p, w, job.out, min(job.limit, w.limit[job.mask]) if masked else job.limit)
    if w.size[job.source] == 0 or (masked and w.size[job.mask] == 0):
        return 0.0
    steps, single = 0.0, w.size[job.source] == 1
    for side in range(1 if single else 2):
        index, back = (job.source_index, job.relation) if side else (job.mask_index, job.back)
        if index >= 0 and w.index_debt[index] >= 0:
            spent = min(volume(p, w, job.source), volume(p, w, job.mask))
            steps += _index_if_due(p, w, index, back, share * spent + 1) / share
    forward = _view(p, w, job.relation, job.mask_index)
    if single:
        return steps + _copy_row(p, w, job, forward)
    entries = _steps_to_read(p, w, forward, job.source)
    if masked and _ROW_STEPS * w.size[job.mask] < 2 * entries:
        backward = _view(p, w, job.back, job.source_index)
        if _steps_to_read(p, w, backward, job.mask) < 2 * entries:
            return steps + _gather(p, w, job, backward)
    return steps + _scatter(p, w, job, forward, entries)

"""Guesses about an edge table that only all of its rows can settle."""

import numpy as np

from escape_core.io.tables import headers, sizes
from escape_core.io.tables.arrays import EdgeArrays
from escape_core.io.tables.rows import Row, filled
from escape_core.io.tables.schema import Schema
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_integer, is_number
from escape_core.kernels.jit import Array

_ENOUGH_ROWS, _MOST_ROWS = 30, 200_000


def is_grid(schema: Schema, arrays: EdgeArrays) -> bool:
    """A damaged matrix would otherwise pass as loops and repeats on the vertices 0 and 1."""
    wide = schema.width > 2 and len(arrays.pairs) > 3 and arrays.labels is None
    return wide and bool(arrays.pairs[:4].max() <= 1 and arrays.pairs.max() <= 1)


def ends_are_second_and_third(document: Document, schema: Schema, arrays: EdgeArrays) -> bool:
    """Whether three columns of integers are not two vertices and a weight."""
    third, m = arrays.extras.get(2), len(arrays.pairs)
    if (
        third is None
        or third.dtype.kind != "i"
        or arrays.labels
        or schema.endpoints != (0, 1)
        or m < 3
    ):
        return False
    if schema.names and headers.named_endpoints(schema.names):
        return False
    first, second = arrays.pairs.T
    if first[0] <= 1 and first[-1] == first[0] + m - 1 and (np.diff(first) == 1).all():
        return _first_is_index(document, first, second, third)
    return m >= _ENOUGH_ROWS and _first_is_occasion(document, first, second, third)


def _first_is_occasion(document: Document, first: Array, second: Array, third: Array) -> bool:
    """Whether it is a time, a layer or a shuffled index, as in SocioPatterns' `t i j`."""
    first, second, third = (column[:_MOST_ROWS] for column in (first, second, third))
    if (second == third).any() or 4 * third.max() < second.max():
        return False
    occasions, sources, targets = map(np.unique, (first, second, third))
    vertices = np.union1d(sources, targets)
    shared = len(sources) + len(targets) - len(vertices)
    if len(vertices) < 10 or 3 * shared < len(vertices):
        return False
    in_order = bool((np.diff(first) >= 0).all())
    if in_order and len(occasions) > 3 and not np.isin(occasions, vertices).any():
        kind = "a time"
    elif in_order and 4 * len(occasions) < len(vertices) and (first == second).any():
        kind = "a layer"
    elif len(occasions) == len(first) > 1.5 * len(vertices):
        kind = "an index"
    else:
        if 2 * np.isin(occasions, vertices).sum() < len(occasions):
            document.note("columns 2 and 3 share their numbers; choose them if they are the ends")
        return False
    document.note(f"column 1 was taken as {kind} (choose columns 1 and 2 if it holds vertices)")
    return True


def _first_is_index(document: Document, first: Array, second: Array, third: Array) -> bool:
    """Whether `0 4 7`, `1 4 9`... are numbered edges, or the weighted edges of a tree."""
    sources, targets = np.unique(second), np.unique(third)
    if len(targets) == 1 or np.array_equal(second[:-1], first[1:]):  # one weight, or a path
        return False
    shared = len(np.intersect1d(sources, targets, assume_unique=True))
    alike = len(targets) > 2 and 5 * shared >= max(len(sources), len(targets))
    dense = len(first) > 1.5 * (len(sources) + len(targets) - shared)
    ordered = (third > second).all() or (third < second).all()
    avoids_loops = (first == second).any() and not (second == third).any()
    if avoids_loops or (alike and (dense or ordered)):
        document.note("column 1 counts the rows, and was taken as an index")
        return True
    document.note("column 1 counts the rows; if it is an index, choose columns 2 and 3")
    return False


def first_row_is_size(document: Document, schema: Schema, first: Row, arrays: EdgeArrays) -> bool:
    cells = filled(first.cells)
    if schema.endpoints != (0, 1) or schema.names or not all(map(is_integer, cells)):
        return False
    n, m, ends = int(cells[0]), int(cells[-1]), arrays.pairs[1:]
    if arrays.labels is not None:
        return (
            len(cells) == 2
            and m == len(ends) > 1
            and n == len(np.unique(ends)) < len(arrays.labels)
        )
    if len(cells) == 3 and (cells[0] == cells[1] or document.suffix == ".mtx"):
        return m == len(ends) > 0 and sizes.fits(max(n, int(cells[1])), ends)
    return len(cells) == 2 and sizes.is_size_line(document, n, m, ends, first.line)


def first_row_is_header(document: Document, schema: Schema, first: Row, arrays: EdgeArrays) -> bool:
    """Whether unfamiliar words that never come again are a header, or an edge on its own."""
    uses = np.bincount(arrays.pairs.reshape(-1))
    alone = (uses[arrays.pairs] == 1).all(axis=1)
    if not alone[0] or len(alone) == 1 or is_number(first.cells[0]):
        return False
    if schema.names or schema.dialect.dictionaries:
        return False
    labels = arrays.labels or []
    names = [labels[v] for v in arrays.pairs[0]]
    others = [labels[v] for v in arrays.pairs[1:200].reshape(-1)]
    title = len(alone) > 3 and all(map(is_integer, others))  # such as `Friendships 2024`
    alike = any(map(_has_digit, names)) and any(map(_has_digit, others))
    if not title and (alike or any(map(is_number, first.cells))):
        return False
    exceptional = schema.dialect.separator != " " and len(alone) > 8 and not alone[1:].any()
    header = (len(alone) > 2 and all(map(_has_digit, others))) or (
        exceptional and max(map(len, names)) > 1
    )
    text = f"line {first.line} ({quoted(names[0])}, {quoted(names[1])}), whose words never recur,"
    if header:
        document.note(f"{text} was taken as a header (say that there is none if it is an edge)")
    else:
        document.note(f"{text} was taken as an edge (say that there is a header if it is one)")
    return header


def _has_digit(label: str) -> bool:
    return any(map(str.isdigit, label))

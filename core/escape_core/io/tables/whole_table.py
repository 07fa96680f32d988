"""Guesses about an edge table that only all of its rows can settle."""

import numpy as np

from escape_core.io.tables import sizes
from escape_core.io.tables.arrays import EdgeArrays
from escape_core.io.tables.headers import has_digit
from escape_core.io.tables.rows import TextRow, filled
from escape_core.io.tables.schema import Schema
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_integer, is_number
from escape_core.kernels.jit import Array


def first_row_is_size(
    document: Document, schema: Schema, first: TextRow, arrays: EdgeArrays
) -> bool:
    cells = filled(first.cells)
    if schema.endpoints != (0, 1) or schema.names or not all(map(is_integer, cells)):
        return False
    n, m, ends = int(cells[0]), int(cells[-1]), arrays.pairs[1:]
    if arrays.labels is not None:
        counts_edges = len(cells) == 2 and m == len(ends) > 1
        return counts_edges and n == len(np.unique(ends)) < len(arrays.labels)
    if len(cells) == 3 and (cells[0] == cells[1] or document.suffix == ".mtx"):
        return m == len(ends) > 0 and sizes.fits(max(n, int(cells[1])), ends)
    return len(cells) == 2 and sizes.is_size_line(document, n, m, ends, first.line)


def first_row_is_header(
    document: Document, schema: Schema, first: TextRow, arrays: EdgeArrays
) -> bool:
    """Whether unfamiliar words that never come again are a header, or an edge on its own."""
    if arrays.labels is None:
        return _is_pandas_header(document, schema, first, arrays.pairs[1:])
    uses = np.bincount(arrays.pairs.reshape(-1))
    alone = (uses[arrays.pairs] == 1).all(axis=1)
    if not alone[0] or len(alone) == 1 or is_number(first.cells[0]):
        return False
    if schema.names or schema.dialect.dictionaries:
        return False
    labels = arrays.labels
    names = [labels[v] for v in arrays.pairs[0]]
    others = [labels[v] for v in arrays.pairs[1:200].reshape(-1)]
    title = len(alone) > 3 and all(map(is_integer, others))  # such as `Friendships 2024`
    alike = any(map(has_digit, names)) and any(map(has_digit, others))
    if not title and (alike or any(map(is_number, first.cells))):
        return False
    exceptional = schema.dialect.separator != " " and len(alone) > 8 and not alone[1:].any()
    header = (len(alone) > 2 and all(map(has_digit, others))) or (
        exceptional and max(map(len, names)) > 1
    )
    text = f"line {first.line} ({quoted(names[0])}, {quoted(names[1])}), whose words never recur,"
    if header:
        document.note(f"{text} was taken as a header (say that there is none if it is an edge)")
    else:
        document.note(f"{text} was taken as an edge (say that there is a header if it is one)")
    return header


def _is_pandas_header(document: Document, schema: Schema, first: TextRow, below: Array) -> bool:
    """Whether a first row `0,1` is pandas' header, as the other vertices are numbered far away."""
    numbered = first.cells == list(map(str, range(schema.width))) and schema.endpoints == (0, 1)
    if not numbered or schema.names or schema.dialect.separator != ",":
        return False
    header = len(below) > 2 and below.min() > 9
    verdict = "pandas' header (say that there is none if it is an edge)"
    if not header:
        verdict = "an edge (say that there is a header if pandas wrote it)"
    document.note(f"“{','.join(first.cells)}” was taken as {verdict}")
    return bool(header)

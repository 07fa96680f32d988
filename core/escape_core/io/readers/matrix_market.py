"""Matrix Market, also with the damaged headers that Network Repository gives it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

import numpy as np

from escape_core.io.readers import sizes
from escape_core.io.readers.body import Body, Layout, read_body
from escape_core.io.readers.comments import triple_in
from escape_core.io.readers.document import Document, quoted
from escape_core.io.readers.draft import (
    Draft,
    check_declared_vertices,
    is_integer,
    is_symmetric,
    number_labels,
)
from escape_core.io.readers.rows import Dialect, Row, Rows
from escape_core.kernels.jit import Array


@dataclass(frozen=True)
class Size:
    rows: int
    columns: int
    entries: int
    line: int | None


def read(document: Document) -> Draft:
    dialect = Dialect(document.options.separator or " ")
    top = Rows(document, dialect)
    rows = list(islice(top, 2))
    above = (line for _, line in islice(document.lines(), rows[0].line - 1 if rows else None))
    comments = [line.strip() for line in above if line.strip()]
    banner = set(comments[0].lower().split()) if comments else set()
    symmetric = bool(banner & {"symmetric", "hermitian", "skew-symmetric"})
    document.note("read as Matrix Market")
    size: Size | None
    if "array" in banner:
        body, size = _dense(document, dialect, symmetric, "skew-symmetric" in banner)
    else:
        body, size = _sparse(document, dialect, rows, comments, "pattern" in banner)
    weights = _without_zeros(document, body)
    if size is None:
        document.note("it has no size line, so any lone vertices are unknown")
        draft = sizes.numbered(document, body, None)
    elif size.rows != size.columns:
        draft = sizes.two_sided(document, body, (size.rows, size.columns))
    else:
        check_declared_vertices(document, size.rows, len(body.ends), size.line)
        body.ends -= 1
        labels = number_labels(range(1, size.rows + 1))
        draft = Draft(n_vertices=size.rows, pairs=body.ends, labels=labels)
    if not symmetric and not draft.vertex_attributes:
        draft.directed = "general" in banner and not is_symmetric(draft.pairs, draft.n_vertices)
    draft.edge_attributes = {} if weights is None else {"weight": weights}
    return draft


def _sparse(
    document: Document, dialect: Dialect, rows: list[Row], comments: list[str], pattern: bool
) -> tuple[Body, Size | None]:
    first = rows[0].cells if rows else []
    triple = triple_in(comments)
    size = None
    if len(first) == 3 and all(map(is_integer, first)):
        a, b, entries = map(int, first)
        # Under a size in a comment, three numbers are an entry unless they repeat that size.
        if triple is None or sorted(triple) == sorted((a, b, entries)) or (pattern and a == b):
            size, rows = Size(a, b, entries, rows[0].line), rows[1:]
    elif not rows and triple is None:
        raise document.error("it stops before its size line, so it is cut short")
    body = Body(np.empty((0, 2), np.int32))
    if rows:
        layout = Layout(dialect, rows[0].line - 1, max(2, len(rows[0].cells)))
        body = read_body(document, layout)
        document.note_skipped(body.comments, "comment line")
    if size is None and triple is not None:
        a, b, c = triple
        konect_order = c != len(body.ends) and (a == len(body.ends) or a != b == c)
        size = Size(b, c, a, None) if konect_order else Size(a, b, c, None)
        document.note("its size was taken from a comment")
    if size is not None:
        sizes.check_count(document, size.entries, len(body.ends), "entry", size.line)
        if rows:
            check_ends(document, layout, body, (size.rows, size.columns))
    return body, size


def check_ends(document: Document, layout: Layout, body: Body, sides: tuple[int, int]) -> None:
    """Insist on numbers from 1 to each side's size, after shifting a file that starts at 0."""
    if body.labels is not None:
        numbers = [
            int(label) if is_integer(label) and len(label) < 19 else -1 for label in body.labels
        ]
        body.ends, body.labels = np.array(numbers, np.int64)[body.ends], None
    lowest, highest = body.ends.min(), body.ends.max()
    if lowest == 0 and (body.ends < sides).all():
        document.note("its vertices are numbered from 0, and were labelled from 1")
        body.ends += 1
    elif lowest < 1 or highest > min(sides):
        outside = (body.ends < 1) | (body.ends > sides)
        if outside.any():
            index, side = map(int, np.argwhere(outside)[0])
            row = next(islice(Rows(document, layout.dialect, layout.skip), index, None))
            cause = f"{quoted(row.cells[side])} is not a vertex number from 1 to {sides[side]:,}"
            raise document.error(cause, row.line)


def _dense(document: Document, dialect: Dialect, symmetric: bool, skew: bool) -> tuple[Body, Size]:
    rows = iter(Rows(document, dialect))
    line, cells = next(rows, Row(1, []))
    if len(cells) != 2 or not all(map(is_integer, cells)):
        raise document.error("the numbers of rows and columns are missing", line)
    n, k = map(int, cells)
    values = []
    for row in rows:
        try:
            parts = [float(cell) for cell in row.cells]
        except ValueError:
            raise document.error(f"{quoted(' '.join(row.cells))} is no number", row.line) from None
        values.append(parts[0] if len(parts) == 1 else float(np.linalg.norm(parts)))
    if symmetric and n != k:
        raise document.error("a symmetric matrix must be square", line)
    entries = n * (n + 1 - 2 * skew) // 2 if symmetric else n * k
    sizes.check_count(document, entries, len(values), "entry", line)
    check_declared_vertices(document, n + k, entries, line)
    columns, lines = (
        np.triu_indices(n, skew) if symmetric else np.divmod(np.arange(entries), n or 1)
    )
    weights = np.array(values)
    ends = np.column_stack([lines, columns])[weights != 0] + 1
    return Body(ends, None, {2: weights[weights != 0]}), Size(n, k, entries, line)


def _without_zeros(document: Document, body: Body) -> Array | None:
    """Take stored zeros out of the body, and return the values that remain."""
    if not body.extras:
        return None
    if any(values.dtype == object for values in body.extras.values()):
        return body.extras[2]
    zero = np.logical_and.reduce([values == 0 for values in body.extras.values()])
    if zero.any():
        document.note_skipped(int(zero.sum()), "stored zero")
        body.ends = body.ends[~zero]
    return body.extras[2][~zero]

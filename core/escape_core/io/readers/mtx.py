"""Matrix Market, also with the damaged headers that Network Repository gives it."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from escape_core.io.matrices import is_symmetric, unequal_halves
from escape_core.io.numbering import check_count, check_declared_vertices, number_labels
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables import sizes
from escape_core.io.tables.arrays import EdgeArrays, read_arrays
from escape_core.io.tables.comments import triple_in
from escape_core.io.tables.rows import Dialect, Head, RowReader, TextRow
from escape_core.io.tables.schema import Schema
from escape_core.io.tables.sizes import check_vertex_numbers
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_integer
from escape_core.kernels.jit import Array

SIGNATURE = r"(?>(?:\s*+%(?!%*+ *MatrixMarket).*+)*)\s*+%+ *MatrixMarket"


@dataclass(frozen=True)
class Size:
    rows: int
    columns: int
    entries: int
    line: int | None


def resembles(document: Document, head: Head) -> bool:
    """Whether a file named `.mtx` has lost its banner, and starts with a square's size."""
    first = head.rows[0].cells
    square = len(first) == 3 and all(map(is_integer, first)) and first[0] == first[1] != "1"
    named = document.suffix == ".mtx" and head.dialect.separator == " "
    return named and square and len(head.rows) > 1


def read(document: Document) -> ParsedGraph:
    dialect = Dialect(document.options.separator or " ")
    top = RowReader(document, dialect)
    rows = list(islice(top, 2))
    above = (line for _, line in islice(document.lines(), rows[0].line - 1 if rows else None))
    comments = [line.strip() for line in above if line.strip()]
    banner = set(comments[0].lower().split()) if comments else set()
    symmetric = bool(banner & {"symmetric", "hermitian", "skew-symmetric"})
    document.note("read as Matrix Market")
    size: Size | None
    if "array" in banner:
        arrays, size = _dense(document, dialect, symmetric, "skew-symmetric" in banner)
    else:
        arrays, size = _sparse(document, dialect, rows, comments, "pattern" in banner)
    weights = _without_zeros(document, arrays)
    if size is None:
        document.note("it has no size line, so any lone vertices are unknown")
        parsed = sizes.number_vertices(document, arrays, None)
    elif size.rows != size.columns:
        parsed = sizes.number_two_sides(document, arrays, (size.rows, size.columns))
    else:
        check_declared_vertices(document, size.rows, len(arrays.pairs), size.line)
        arrays.pairs -= 1
        labels = number_labels(range(1, size.rows + 1))
        parsed = ParsedGraph(n_vertices=size.rows, pairs=arrays.pairs, labels=labels)
    if not symmetric and not parsed.vertex_attributes:
        parsed.directed = "general" in banner and not is_symmetric(parsed.pairs, parsed.n_vertices)
        if "general" in banner and not parsed.directed and weights is not None:
            parsed.all_rows = unequal_halves(parsed.pairs, weights)
    parsed.edge_attributes = {} if weights is None else {"weight": weights}
    return parsed


def _sparse(
    document: Document, dialect: Dialect, rows: list[TextRow], comments: list[str], pattern: bool
) -> tuple[EdgeArrays, Size | None]:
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
    arrays = EdgeArrays(np.empty((0, 2), np.int32))
    if rows:
        schema = Schema(dialect, rows[0].line - 1, max(2, len(rows[0].cells)))
        arrays = read_arrays(document, schema)
        document.note_skipped(arrays.comments, "comment line")
    if size is None and triple is not None:
        a, b, c = triple
        konect_order = c != len(arrays.pairs) and (a == len(arrays.pairs) or a != b == c)
        size = Size(b, c, a, None) if konect_order else Size(a, b, c, None)
        document.note("its size was taken from a comment")
    if size is not None:
        check_count(document, size.entries, len(arrays.pairs), "entry", size.line)
        if rows:
            check_vertex_numbers(document, schema, arrays, (size.rows, size.columns))
    return arrays, size


def _dense(
    document: Document, dialect: Dialect, symmetric: bool, skew: bool
) -> tuple[EdgeArrays, Size]:
    rows = iter(RowReader(document, dialect))
    line, cells = next(rows, TextRow(1, []))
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
    check_count(document, entries, len(values), "entry", line)
    check_declared_vertices(document, n + k, entries, line)
    columns, lines = (
        np.triu_indices(n, skew) if symmetric else np.divmod(np.arange(entries), n or 1)
    )
    weights = np.array(values)
    ends = np.column_stack([lines, columns])[weights != 0] + 1
    return EdgeArrays(ends, None, {2: weights[weights != 0]}), Size(n, k, entries, line)


def _without_zeros(document: Document, arrays: EdgeArrays) -> Array | None:
    """Take stored zeros out of the arrays, and return the values that remain."""
    if not arrays.extras:
        return None
    if any(values.dtype == object for values in arrays.extras.values()):
        try:  # Fortran writes 1.5D+02
            arrays.extras = {
                column: np.array([str(value).upper().replace("D", "E") for value in values], float)
                for column, values in arrays.extras.items()
            }
        except ValueError:
            return arrays.extras[2]
    zero = np.logical_and.reduce([values == 0 for values in arrays.extras.values()])
    if zero.any():
        document.note_skipped(int(zero.sum()), "stored zero")
        arrays.pairs = arrays.pairs[~zero]
    return arrays.extras[2][~zero]

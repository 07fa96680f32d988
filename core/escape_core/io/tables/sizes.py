"""The number of vertices that a file declares, and the vertices that its edges name."""

import numpy as np

from escape_core.io.limits import MAX_UNUSED_VERTICES
from escape_core.io.matrices import bipartite_note, side_column
from escape_core.io.numbering import check_declared_vertices, number_labels, renumber
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.arrays import EdgeArrays
from escape_core.io.tables.rows import RowReader
from escape_core.io.tables.schema import Schema
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_integer
from escape_core.kernels.jit import Array


def is_size_line(document: Document, n: int, m: int, ends: Array, line: int) -> bool:
    """Whether `n m` above these integer edges counts them, or is an edge itself.

    Raises if it looks like a count of something else, which is how a file cut short looks.
    """
    if len(ends) == 0:
        return m == 0 and 1 < n <= MAX_UNUSED_VERTICES
    if m == len(ends) and (
        fits(n, ends) or (m > 1 and n not in ends and len(np.unique(ends)) == n)
    ):
        return n <= 2 * m + MAX_UNUSED_VERTICES
    if n < ends[-1].max() or not fits(n, ends) or m <= ends.max():
        return False
    if 2 * m == len(ends):
        return True
    plausible = m <= n * (n - 1) and n <= 50 * len(ends) and len(ends) > 3
    if plausible and abs(m - n) > 1:
        raise document.error(
            f"“{n} {m}” looks like the numbers of vertices and edges, but {len(ends):,} edges "
            "follow, so the file may be cut short; if it is an edge, say that there is no header",
            line,
        )
    document.note(f"line {line} was read as an edge, not as the numbers of vertices and edges")
    return False


def fits(n: int, ends: Array) -> bool:
    """Whether the ends can be among n vertices numbered from 0 or from 1."""
    highest = ends.max(initial=-1)
    return bool(highest < n or (highest == n and ends.min() > 0))


def number_vertices(
    document: Document,
    arrays: EdgeArrays,
    n: int | None,
    line: int | None = None,
    from_one: bool = False,
) -> ParsedGraph:
    """Number the vertices that the edges name, and add lone ones to make up n."""
    if arrays.labels is not None:
        return _in_order_of_appearance(arrays.pairs, arrays.labels)
    if n is None or not fits(n, arrays.pairs):
        values, pairs = renumber(arrays.pairs)
        return ParsedGraph(n_vertices=len(values), pairs=pairs, labels=number_labels(values))
    check_declared_vertices(document, n, len(arrays.pairs), line)
    first = int(arrays.pairs.min(initial=1) > 0 if from_one else arrays.pairs.max(initial=-1) == n)
    pairs = arrays.pairs - first if first else arrays.pairs
    return ParsedGraph(n_vertices=n, pairs=pairs, labels=number_labels(range(first, first + n)))


def _in_order_of_appearance(ends: Array, labels: list[str]) -> ParsedGraph:
    flat = ends.reshape(-1)
    first_seen = np.full(len(labels), flat.size)
    np.minimum.at(first_seen, flat, np.arange(flat.size))
    order = np.argsort(first_seen)[: np.count_nonzero(first_seen < flat.size)]
    number = np.empty(len(labels), np.int32)
    number[order] = np.arange(len(order))
    return ParsedGraph(n_vertices=len(order), pairs=number[ends], labels=[labels[v] for v in order])


def number_two_sides(
    document: Document, arrays: EdgeArrays, sides: tuple[int, int] | None
) -> ParsedGraph:
    """Give each column its own vertices. `sides` counts them, if they are numbered from 1."""
    left, right = arrays.pairs[:, 0], arrays.pairs[:, 1]
    runs: list[range | Array]
    if sides is None:
        (rows, left), (columns, right) = renumber(left.copy()), renumber(right.copy())
        runs = [rows, columns]
    else:
        check_declared_vertices(document, sum(sides), len(left), None)
        left, right, runs = left - 1, right - 1, [range(1, side + 1) for side in sides]
    n_left, n_right = map(len, runs)
    document.note(bipartite_note(n_left, n_right))
    names = arrays.labels
    return ParsedGraph(
        n_vertices=n_left + n_right,
        pairs=np.column_stack([left, right + n_left]),
        labels=[names[v] for run in runs for v in run] if names else number_labels(*runs),
        vertex_attributes={"side": side_column(n_left, n_right)},
    )


def check_vertex_numbers(
    document: Document, schema: Schema, arrays: EdgeArrays, sides: tuple[int, int]
) -> None:
    """Insist on numbers from 1 to each side's size, after shifting a file that starts at 0."""
    if arrays.labels is not None:
        numbers = [
            int(label) if is_integer(label) and len(label) < 19 else -1 for label in arrays.labels
        ]
        arrays.pairs, arrays.labels = np.array(numbers, np.int64)[arrays.pairs], None
    lowest, highest = arrays.pairs.min(), arrays.pairs.max()
    if lowest == 0 and (arrays.pairs < sides).all():
        document.note("its vertices are numbered from 0, and were labelled from 1")
        arrays.pairs += 1
    elif lowest < 1 or highest > min(sides):
        outside = (arrays.pairs < 1) | (arrays.pairs > sides)
        if outside.any():
            index, side = map(int, np.argwhere(outside)[0])
            row = RowReader(document, schema.dialect, schema.skip).at(index)
            cause = f"{quoted(row.cells[side])} is not a vertex number from 1 to {sides[side]:,}"
            raise document.error(cause, row.line)

"""The number of vertices that a file declares, and the vertices that its edges name."""

from __future__ import annotations

import numpy as np

from escape_core.io.readers.body import Body
from escape_core.io.readers.document import Document
from escape_core.io.readers.draft import (
    Draft,
    bipartite_note,
    check_declared_vertices,
    number_labels,
    renumber,
    side_column,
)
from escape_core.io.readers.limits import MAX_UNUSED_VERTICES
from escape_core.kernels.jit import Array
from escape_core.plurals import counted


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


def check_count(document: Document, declared: int, found: int, noun: str, line: int | None) -> None:
    if declared != found:
        ending = ", so it is cut short" if found < declared else ""
        raise document.error(
            f"it declares {counted(declared, noun)} but has {found:,}{ending}", line
        )


def fits(n: int, ends: Array) -> bool:
    """Whether the ends can be among n vertices numbered from 0 or from 1."""
    highest = ends.max(initial=-1)
    return bool(highest < n or (highest == n and ends.min() > 0))


def numbered(
    document: Document, body: Body, n: int | None, line: int | None = None, from_one: bool = False
) -> Draft:
    """The vertices that the edges name, and lone ones to make up n."""
    if body.labels is not None:
        return _in_order_of_appearance(body.ends, body.labels)
    if n is None or not fits(n, body.ends):
        values, pairs = renumber(body.ends)
        return Draft(n_vertices=len(values), pairs=pairs, labels=number_labels(values))
    check_declared_vertices(document, n, len(body.ends), line)
    first = int(body.ends.min(initial=1) > 0 if from_one else body.ends.max(initial=-1) == n)
    pairs = body.ends - first if first else body.ends
    return Draft(n_vertices=n, pairs=pairs, labels=number_labels(range(first, first + n)))


def _in_order_of_appearance(ends: Array, labels: list[str]) -> Draft:
    flat = ends.reshape(-1)
    first_seen = np.full(len(labels), flat.size)
    np.minimum.at(first_seen, flat, np.arange(flat.size))
    order = np.argsort(first_seen)[: np.count_nonzero(first_seen < flat.size)]
    number = np.empty(len(labels), np.int32)
    number[order] = np.arange(len(order))
    return Draft(n_vertices=len(order), pairs=number[ends], labels=[labels[v] for v in order])


def two_sided(document: Document, body: Body, sides: tuple[int, int] | None) -> Draft:
    """Each column has its own vertices. `sides` counts them, if they are numbered from 1."""
    left, right = body.ends[:, 0], body.ends[:, 1]
    runs: list[range | Array]
    if sides is None:
        (rows, left), (columns, right) = renumber(left.copy()), renumber(right.copy())
        runs = [rows, columns]
    else:
        check_declared_vertices(document, sum(sides), len(left), None)
        left, right, runs = left - 1, right - 1, [range(1, side + 1) for side in sides]
    n_left, n_right = map(len, runs)
    document.note(bipartite_note(n_left, n_right))
    names = body.labels
    return Draft(
        n_vertices=n_left + n_right,
        pairs=np.column_stack([left, right + n_left]),
        labels=[names[v] for run in runs for v in run] if names else number_labels(*runs),
        vertex_attributes={"side": side_column(n_left, n_right)},
    )

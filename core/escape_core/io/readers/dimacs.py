"""The DIMACS challenges' files: `p edge n m`, then `e u v` or, for arcs, `a u v weight`."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from escape_core.io.readers.body import Layout, scan_body
from escape_core.io.readers.document import Document, quoted
from escape_core.io.readers.draft import (
    Draft,
    check_declared_vertices,
    is_integer,
    number_labels,
    text_column,
    vertex_number,
)
from escape_core.io.readers.rows import Dialect, Head
from escape_core.io.readers.sizes import check_count
from escape_core.kernels.jit import Array
from escape_core.plurals import counted

_PROBLEM = re.compile(rb"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s", re.MULTILINE)
_ABOUT_VERTICES = ("n", "v", "d", "x")


def resembles(document: Document, head: Head) -> bool:
    """Files whose problem line is missing, or is below very many comments."""
    rows = [row.cells for row in head.rows if row.cells[0] != "c"]
    if not rows:
        return _PROBLEM.search(document.data) is not None
    tagged = all(len(cells) == 3 and cells[0] == "e" and is_integer(cells[2]) for cells in rows)
    return tagged and len(rows) > 2 and all(is_integer(cells[1]) for cells in rows)


def read(document: Document) -> Draft:
    lines = _lines(document)
    line, cells = next(lines, (1, [""]))
    if cells[0] != "p" or len(cells) != 4 or not all(map(is_integer, cells[2:])):
        raise document.error("a DIMACS file needs “p edge VERTICES EDGES” before its edges", line)
    if cells[1].lower() in ("cnf", "sat", "wcnf"):
        raise document.error("this is a logical formula, not a graph", line)
    n, m = int(cells[2]), int(cells[3])
    check_declared_vertices(document, n, min(m, len(document.data)), line)
    document.note("read as DIMACS")
    pairs, weights, directed = _edges(document, lines, n)
    # The colouring challenge's files disagree on whether an edge counts once or twice.
    if m != 2 * len(pairs) and 2 * m != len(pairs):
        check_count(document, m, len(pairs), "edge", line)
    elif m:
        _check_both_ways(document, pairs, m, line)
    check_declared_vertices(document, n, len(pairs), line)
    return Draft(
        n_vertices=n,
        pairs=pairs,
        labels=number_labels(range(1, n + 1)),
        directed=directed,
        edge_attributes={} if weights is None else {"weight": weights},
    )


def _check_both_ways(document: Document, pairs: Array, m: int, line: int) -> None:
    if m > len(pairs) and document.suffix != ".col":  # as likely cut in half
        check_count(document, m, len(pairs), "edge", line)
    document.note(f"it declares {counted(m, 'edge')} and lists {len(pairs):,}")


def _lines(document: Document) -> Iterator[tuple[int, list[str]]]:
    for number, line in document.lines():
        cells = line.split()
        if cells and cells[0][0] not in "cC#%":
            cells[0] = cells[0].lower()
            yield number, cells


def _edges(
    document: Document, lines: Iterator[tuple[int, list[str]]], n: int
) -> tuple[Array, Array | None, bool]:
    ends: list[int] = []
    weights: list[str] = []
    directed, others = False, 0
    scanned = None
    for line, cells in lines:
        tag = cells[0]
        if tag in _ABOUT_VERTICES:
            others += 1
            continue
        if tag not in ("e", "a") and not is_integer(tag):
            raise document.error(f"{quoted(' '.join(cells))} is not a DIMACS line", line)
        directed |= tag == "a"
        tag, cells = ("", cells) if is_integer(tag) else (tag, cells[1:])
        if len(cells) < 2:
            raise document.error("an edge needs two vertices", line)
        if not ends:
            scanned = scan_body(document, Layout(Dialect(), line - 1, len(cells), tag=tag))
            if scanned and scanned.ends.min() > 0 and scanned.ends.max() <= n:
                break
            scanned = None
        ends += (vertex_number(document, cell, n, line) for cell in cells[:2])
        weights.append(cells[-1] if len(cells) > 2 else "")
    document.note_skipped(others, "vertex line")
    if scanned:
        return scanned.ends - 1, next(reversed(scanned.extras.values()), None), directed
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    return pairs, text_column(weights) if any(weights) else None, directed

"""The DIMACS challenges' files: `p edge n m`, then `e u v` or, for arcs, `a u v weight`."""

import re
from collections.abc import Iterator

import numpy as np

from escape_core.io.numbering import (
    check_count,
    check_declared_vertices,
    number_labels,
    vertex_number,
)
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.arrays import scan_arrays
from escape_core.io.tables.rows import Dialect, Head
from escape_core.io.tables.schema import Schema
from escape_core.io.text import COMMENTS, Document, quoted
from escape_core.io.values import is_integer, text_column
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

SIGNATURE = COMMENTS + r"(?>(?:c(?![\w,;]).*+\s++)*)p[ \t]++[a-z]++[ \t]++\d++[ \t]++\d++\s"
_PROBLEM = re.compile(rb"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s", re.MULTILINE)
_ABOUT_VERTICES = ("n", "v", "d", "x")


def resembles(document: Document, head: Head) -> bool:
    """Whether this is DIMACS whose problem line is missing, or is below very many comments."""
    rows = [row.cells for row in head.rows if row.cells[0] != "c"]
    if not rows:
        return _PROBLEM.search(document.data) is not None
    tagged = all(len(cells) == 3 and cells[0] == "e" and is_integer(cells[2]) for cells in rows)
    return tagged and len(rows) > 2 and all(is_integer(cells[1]) for cells in rows)


def read(document: Document) -> ParsedGraph:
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
    # Elsewhere, a file with half of its edges is as likely cut short.
    if 2 * m != len(pairs) and (m != 2 * len(pairs) or document.suffix != ".col"):
        check_count(document, m, len(pairs), "edge", line)
    elif m:
        document.note(f"it declares {counted(m, 'edge')} and lists {len(pairs):,}")
    check_declared_vertices(document, n, len(pairs), line)
    return ParsedGraph(
        n_vertices=n,
        pairs=pairs,
        labels=number_labels(range(1, n + 1)),
        directed=directed,
        edge_attributes={} if weights is None else {"weight": weights},
    )


def _lines(document: Document) -> Iterator[tuple[int, list[str]]]:
    for number, line in document.filled_lines("c", "C", "#", "%"):
        tag, *cells = line.split()
        yield number, [tag.lower(), *cells]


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
            scanned = scan_arrays(document, Schema(Dialect(), line - 1, len(cells), tag=tag))
            if scanned and scanned.pairs.min() > 0 and scanned.pairs.max() <= n:
                break
            scanned = None
        ends += (vertex_number(document, cell, n, line) for cell in cells[:2])
        weights.append(cells[-1] if len(cells) > 2 else "")
    document.note_skipped(others, "vertex line")
    if scanned:
        return scanned.pairs - 1, next(reversed(scanned.extras.values()), None), directed
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    return pairs, text_column(weights) if any(weights) else None, directed

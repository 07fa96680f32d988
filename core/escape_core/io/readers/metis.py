"""METIS: `n m [fmt [ncon]]`, then line i lists the neighbours of vertex i."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from escape_core.errors import InputError
from escape_core.io.matrices import is_symmetric
from escape_core.io.numbering import check_count, number_labels, vertex_number
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.rows import Head
from escape_core.io.text import Document, once_per_document
from escape_core.io.values import is_integer, text_column
from escape_core.support.plurals import counted

_FIRST_LINE = re.compile(r"(\d{1,18}) (\d{1,18})(?: ([01]{1,3}|100)(?: (\d{1,4}))?)?", re.ASCII)
_MOST_STRIPPED = 1000
"""Editors strip the empty lines of lone vertices from the end of a file."""


def resembles(document: Document, head: Head) -> bool:
    """Whether this is METIS. An edge list can start alike, so a doubtful file is read in full."""
    first, *rest = (row.cells for row in head.rows)
    found = _FIRST_LINE.fullmatch(" ".join(first))
    if not found or head.dialect.separator not in " \t" or document.options.header is False:
        return False
    n, m = int(found[1]), int(found[2])
    widths = {len(cells) for cells in rest}
    named = document.suffix in (".graph", ".metis")
    if named and len(widths) > 1 and (widths != {1, 2} or sum(len(c) == 1 for c in rest) > 1):
        return True
    if n < len(rest) or (widths == {2} and len(first) == 2 and m > n) or not (rest or named):
        return False
    mutual = 0 if "1" in (found[3] or "") else _mutual_pairs(document)
    if mutual is None:
        return False
    if mutual > 1 and len(widths) > 2:
        return True
    if abs(document.data.count(b"\n") - n) > _MOST_STRIPPED and b"\r" not in document.data[:999]:
        return False
    try:
        return bool(read(document))
    except InputError:
        return False


def _mutual_pairs(document: Document) -> int | None:
    """How many pairs of the first vertices list each other; None if their lines cannot be METIS."""
    lists = {str(v): cells for v, (_, cells) in enumerate(islice(_lines(document), 1, 30), 1)}
    pairs = {(v, u) for v, cells in lists.items() for u in cells}
    if len(pairs) < sum(map(len, lists.values())) or any(u in (v, "0") for v, u in pairs):
        return None
    inner = [(v, u) for v, u in pairs if u in lists]
    return len(inner) // 2 if all((u, v) in pairs for v, u in inner) else None


def _lines(document: Document) -> Iterator[tuple[int, list[str]]]:
    """Split the lines from the first that holds something. Later empty ones are lone vertices."""
    started = False
    for number, line in document.lines():
        cells = line.split()
        if cells and cells[0][0] in "%#":
            continue
        started |= bool(cells)
        if started:
            yield number, cells


@once_per_document
def read(document: Document) -> ParsedGraph:
    lines = _lines(document)
    top, cells = next(lines, (1, []))
    found = _FIRST_LINE.fullmatch(" ".join(cells))
    if not found:
        raise document.error("a METIS file starts with its numbers of vertices and edges", top)
    n, m = int(found[1]), int(found[2])
    sized, weighted_vertices, weighted_edges = map(int, (found[3] or "").zfill(3))
    lead = sized + weighted_vertices * int(found[4] or 1)

    degrees, targets = array("q"), array("q")
    weights: list[str] = []
    for line, cells in lines:
        if len(degrees) == n:
            if cells:
                raise document.error(f"there are more lines than its {counted(n, 'vertex')}", line)
            continue
        cells = cells[lead:]
        if weighted_edges:
            if len(cells) % 2:
                raise document.error("a neighbour lacks its weight", line)
            weights += cells[1::2]
            cells = cells[::2]
        numbers = list(map(int, cells)) if all(map(is_integer, cells)) else [0]
        if numbers and not 1 <= min(numbers) <= max(numbers) <= n:
            for cell in cells:
                vertex_number(document, cell, n, line)
        degrees.append(len(numbers))
        targets.extend(numbers)

    pairs = np.column_stack([np.repeat(np.arange(len(degrees)), degrees), np.array(targets) - 1])
    once = pairs[:, 0] <= pairs[:, 1]
    if len(degrees) < n and (len(pairs) < 2 * m or n - len(degrees) > _MOST_STRIPPED):
        check_count(document, n, len(degrees), "vertex", top)
    if not is_symmetric(pairs, n):
        raise document.error("some vertex lists a neighbour that does not list it, unlike in METIS")
    if len(pairs) != m:
        check_count(document, m, int(once.sum()), "edge", top)
    document.note("read as METIS")
    return ParsedGraph(
        n_vertices=n,
        pairs=pairs[once],
        labels=number_labels(range(1, n + 1)),
        edge_attributes={"weight": text_column(weights)[once]} if weights else {},
    )

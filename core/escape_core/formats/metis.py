"""METIS: `n m [fmt [ncon]]`, then line i lists the neighbours of vertex i."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator

import numpy as np

from escape_core.errors import InputError
from escape_core.formats.document import Document, counted
from escape_core.formats.draft import (
    Draft,
    is_integer,
    is_symmetric,
    number_labels,
    text_column,
    vertex_number,
)
from escape_core.formats.rows import Head
from escape_core.formats.sizes import check_count

_FIRST_LINE = re.compile(r"(\d{1,18}) (\d{1,18})(?: ([01]{1,3}|100)(?: (\d{1,4}))?)?", re.ASCII)


def resembles(document: Document, head: Head) -> bool:
    """An edge list can start in the same way, so a doubtful file must read as METIS in full."""
    first, *rest = (row.cells for row in head.rows)
    found = _FIRST_LINE.fullmatch(" ".join(first))
    if not found or head.dialect.separator not in " \t" or document.options.header is False:
        return False
    n, m = int(found[1]), int(found[2])
    widths = {len(cells) for cells in rest}
    named = document.suffix in (".graph", ".metis")
    if named and len(widths) > 1 and widths != {1, 2}:
        return True
    regular = len(widths) == 1 and (len(first) > 2 or 2 * m % max(*widths, 1) == 0)
    if widths == {2} and len(first) == 2:
        regular = m <= n  # cycles, perhaps with lone vertices
    if not (named or regular or len(widths) > 1) or n > len(document.data) or n < len(rest):
        return False
    if not _top_is_mutual(document, n):
        return False
    notes = list(document.notes)
    try:
        read(document)
    except InputError:
        return named and widths == {1, 2} and sum(len(cells) == 1 for cells in rest) > 1
    finally:
        document.notes = notes
    return True


def _top_is_mutual(document: Document, n: int) -> bool:
    """Rules out nearly every edge list at a glance: no vertex is its own neighbour or twice one."""
    lines = _lines(document)
    if len(next(lines)[1]) > 2 and "1" in next(_lines(document))[1][2]:
        return True
    for vertex, (_, cells) in zip(range(1, min(n, 60) + 1), lines, strict=False):
        if len(set(cells)) < len(cells) or str(vertex) in cells or "0" in cells:
            return False
    return True


def _lines(document: Document) -> Iterator[tuple[int, list[str]]]:
    """From the first line that holds something. Later empty ones are lone vertices."""
    started = False
    for number, line in document.lines():
        cells = line.split()
        if cells and cells[0][0] in "%#":
            continue
        started |= bool(cells)
        if started:
            yield number, cells


def read(document: Document) -> Draft:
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
    # Editors strip the empty lines of lone vertices from the end.
    if len(degrees) < n and (len(pairs) < 2 * m or n - len(degrees) > 1000):
        check_count(document, n, len(degrees), "vertex", top)
    if not is_symmetric(pairs, n):
        raise document.error("some vertex lists a neighbour that does not list it, unlike in METIS")
    if len(pairs) != m:
        check_count(document, m, int(once.sum()), "edge", top)
    document.note("read as METIS")
    return Draft(
        n_vertices=n,
        pairs=pairs[once],
        labels=number_labels(range(1, n + 1)),
        edge_attributes={"weight": text_column(weights)[once]} if weights else {},
    )

"""A row of sources above a row of targets, as PyTorch Geometric's `edge_index` is saved."""

from __future__ import annotations

from dataclasses import replace

from escape_core.io.readers import spelling
from escape_core.io.readers.builder import Builder
from escape_core.io.readers.document import Document
from escape_core.io.readers.draft import Draft, is_integer, is_number
from escape_core.io.readers.rows import Head, filled

FEWEST_EDGES = 12
"""With fewer columns, the rows could be two edges and their attributes."""


def resembles(head: Head) -> bool:
    rows = [filled(row.cells) for row in head.rows]
    wide = len(rows) <= 3 and len(rows[0]) >= FEWEST_EDGES
    return wide and all(is_number(cell.strip("[]()")) for cells in rows for cell in cells)


def read(document: Document, head: Head) -> Draft:
    rows = [spelling.as_integers(document, filled(row.cells)) for row in head.rows]
    even = len(rows) == 2 and len(rows[0]) == len(rows[1])
    if not even or not all(is_integer(cell) for cells in rows for cell in cells):
        cause = (
            f"there are {len(rows[0]):,} numbers on one line; put each edge on a line of its own"
        )
        raise document.error(f"{cause}, or set the format", head.rows[0].line)
    document.notes.insert(0, f"read as a row of sources and a row of targets, {head.dialect}")
    document.note_skipped(len(head.comments), "comment line")
    builder = Builder(document, declares_vertices=False)
    for source, target in zip(*rows, strict=True):
        builder.add_edge(source, target)
    return replace(builder.draft(), directed=None, two_way=None)

"""A row of sources above a row of targets, as PyTorch Geometric's `edge_index` is saved."""

from escape_core.io import label_checks
from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.rows import Head, filled, read_head
from escape_core.io.text import Document
from escape_core.io.values import is_integer, is_number

FEWEST_EDGES = 12
"""With fewer columns, the rows could be two edges and their attributes."""


def resembles(document: Document, head: Head) -> bool:
    rows = [filled(row.cells) for row in head.rows]
    wide = len(rows) <= 3 and len(rows[0]) >= FEWEST_EDGES
    return wide and all(is_number(cell.strip("[]()")) for cells in rows for cell in cells)


def read(document: Document) -> ParsedGraph:
    head = read_head(document)
    rows = [label_checks.as_integers(document, filled(row.cells)) for row in head.rows]
    even = len(rows) == 2 and len(rows[0]) == len(rows[1])
    if not even or not all(is_integer(cell) for cells in rows for cell in cells):
        cause = (
            f"there are {len(rows[0]):,} numbers on one line; put each edge on a line of its own"
        )
        raise document.error(f"{cause}, or set the format", head.rows[0].line)
    document.notes.insert(0, f"read as a row of sources and a row of targets, {head.dialect}")
    document.note_skipped(len(head.comments), "comment line")
    builder = GraphBuilder(document, declares_vertices=False)
    for source, target in zip(*rows, strict=True):
        builder.add_edge(source, target)
    return builder.build(says_direction=False)

"""A table of vertices beside a table of edges, as Gephi, NodeXL and Netzschleuder keep them."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from escape_core.errors import InputError
from escape_core.io import limits
from escape_core.io.containers.archives import FolderFile
from escape_core.io.options import Options
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.rows import RowReader, read_head, split
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_integer, take_positions, text_column
from escape_core.support.plurals import counted

NAME = re.compile(r"(.*[-_. ])?(nodes?|node_?list|vertices)(\.(csv|tsv|txt))?", re.IGNORECASE)
"""What such a file or sheet is called."""
KEY_NAMES = ("id", "node", "vertex", "name", "label")


def join(parsed: ParsedGraph, table: FolderFile, edges: Document) -> ParsedGraph:
    """Add the table's lone vertices, labels and attributes, if a column lists every vertex."""
    name, notes = table.name, edges.notes
    options = Options(encoding=edges.options.encoding, separator="\t" if edges.from_sheet else None)
    ids = list(parsed.labels() if callable(parsed.labels) else parsed.labels)
    wanted = set(ids)
    try:
        names, columns = read_columns(Document(name, table.load(), options), wanted)
    except InputError:
        names, columns = [], []
    named = [set(cells) - {""} for cells in columns[:3]]
    keys = [c for c, cells in enumerate(named) if len(cells) == len(columns[c]) and wanted <= cells]
    if not keys or len(wanted) < len(ids):
        notes.append(f"left out {quoted(name)}, which does not list every vertex once")
        return parsed
    # A column of row numbers can hold every vertex's number too, but in another order.
    keys.sort(key=lambda c: (names[c].lower() != "id", is_unnamed(names[c])))
    rows = {cell: row for row, cell in enumerate(columns[keys[0]])}
    lone = [cell for cell in rows if cell not in wanted]
    order = np.array([rows[str(cell)] for cell in ids + lone], np.int64)
    labels = ids + lone
    attributes = {}
    for column, (title, cells) in enumerate(zip(names, columns, strict=True)):
        if title.lower() == "label" and column != keys[0]:
            labels = [cells[row] or label for row, label in zip(order, labels, strict=True)]
        elif column != keys[0] and any(cells) and not (column == 0 and is_unnamed(title)):
            attributes[title or f"column {column + 1}"] = text_column(cells)[order]
    notes.append(
        f"took the vertices from {quoted(name)}, adding {counted(len(lone), 'lone vertex')}"
    )
    return replace(
        parsed,
        n_vertices=len(labels),
        labels=labels,
        positions=take_positions(attributes),
        vertex_attributes=attributes,
    )


def is_unnamed(name: str) -> bool:
    return not name or name.startswith("Unnamed: ")


def _is_title(cells: list[str], below: list[str], vertices: set[Hashable]) -> bool:
    is_shorter = sum(map(bool, cells)) <= max(1, sum(map(bool, below)) - 2)
    return is_shorter and vertices.isdisjoint(cells + below) and not is_integer(below[0])


def read_columns(document: Document, vertices: set[Hashable]) -> tuple[list[str], list[list[str]]]:
    """Read the names and the columns. Netzschleuder puts the names in a comment."""
    head = read_head(document)
    listed = (tuple(row.cells) for row in RowReader(document, head.dialect, head.skip))
    rows = list(map(list, dict.fromkeys(listed)))  # a repeated first row would pass for a header
    names = split(head.comments[-1].lstrip("#% "), head.dialect) if head.comments else None
    while len(rows) > 2 and _is_title(rows[0], rows[1], vertices):
        del rows[0]
    if rows and (not names or len(names) != len(rows[0])):
        first = rows[0][0]
        is_vertex = is_integer(first) or first in vertices
        headless = is_vertex and all(cells[0] != first for cells in rows[1:])
        names = [""] * len(rows[0]) if headless else rows.pop(0)
    names = (names or [])[: limits.MAX_ATTRIBUTES]
    return names, [["".join(cells[c : c + 1]) for cells in rows] for c in range(len(names))]

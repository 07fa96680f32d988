"""Cytoscape's edge table, which has both ends in one cell: `A (interacts with) B`."""

from dataclasses import replace

from escape_core.io import limits
from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.headers import named_pairs
from escape_core.io.tables.rows import Head, RowReader, read_head
from escape_core.io.text import Document, quoted
from escape_core.io.values import text_column

_NAME, _KIND = "name", "interaction"


def resembles(document: Document, head: Head) -> bool:
    names = head.rows[0].cells
    if len(head.rows) < 2 or not {_NAME, _KIND} <= set(names) or named_pairs(names):
        return False
    return len(_ends(dict(zip(names, head.rows[1].cells, strict=False)))) > 1


def _ends(record: dict[str, str]) -> list[str]:
    return record.get(_NAME, "").split(f" ({record.get(_KIND)}) ")


def read(document: Document) -> ParsedGraph:
    head = read_head(document)
    header = head.rows[0]
    document.note(f"read as Cytoscape's edge table, {head.dialect}, with both ends in column name")
    builder = GraphBuilder(document, declares_vertices=False)
    columns: dict[str, list[str]] = {name: [] for name in header.cells[: limits.MAX_ATTRIBUTES]}
    rows = RowReader(document, head.dialect, header.line)
    for line, cells in rows:
        record = dict(zip(header.cells, cells, strict=False))
        ends = _ends(record)
        if len(ends) != 2:
            cause = f"{quoted(record.get(_NAME, ''))} is not of the form “A (interaction) B”"
            raise document.error(cause, line)
        builder.add_edge(ends[0], ends[1])
        for name, values in columns.items():
            values.append(record.get(name, ""))
    document.note_skipped(rows.comments + len(head.comments), "comment line")
    attributes = {name: text_column(values) for name, values in columns.items() if name}
    return replace(builder.build(says_direction=False), edge_attributes=attributes)

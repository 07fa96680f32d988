"""Cytoscape's simple interaction format: a source, a type of edge, then any number of targets."""

from dataclasses import replace

from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.endpoints import LINKS
from escape_core.io.tables.headers import split_top
from escape_core.io.tables.rows import Head, RowReader, filled, read_head
from escape_core.io.text import Document
from escape_core.io.values import is_number


def resembles(document: Document, head: Head) -> bool:
    rows = [filled(row.cells) for row in head.rows]
    edges = [cells for cells in rows if len(cells) > 2]
    named = document.suffix == ".sif"
    if not edges:
        return named and all(len(cells) == 1 for cells in rows)
    if split_top(head.rows, document.options.header, ())[1] and not named:
        return False
    kinds = {cells[1] for cells in edges}
    vertices = {cell for cells in rows for cell in (cells[0], *cells[2:])}
    if kinds & vertices:
        return named and 2 * len(kinds & vertices) < len(kinds)
    if named:
        return 2 * len(edges) > sum(len(cells) == 2 for cells in rows)
    if any(map(is_number, kinds)) or any(len(cells) == 2 for cells in rows):
        return False
    if kinds <= LINKS and not kinds <= {"-", "--", "->"}:
        return True
    targets = {cell for cells in edges for cell in cells[2:]}
    ragged = len({len(cells) for cells in rows}) > 1
    return ragged and 3 * len(kinds) <= len(edges) and any(cells[0] in targets for cells in edges)


def read(document: Document) -> ParsedGraph:
    head = read_head(document)
    dialect = head.dialect
    if document.options.separator is None and b"\t" in document.data:
        dialect = replace(dialect, separator="\t")
    elif document.options.separator is None and not any(len(r.cells) > 2 for r in head.rows):
        dialect = replace(dialect, separator=" ")
    first = head.rows[0] if head.rows else None
    header = document.options.header
    if header is None and first:
        header = len(first.cells) == 3 and split_top(head.rows[:9], None, ()) == (0, True)
    document.note(f"read as SIF, {dialect}{', with a header' if header else ''}")
    kind = "".join(first.cells[1:2]) if first and header else ""
    builder = GraphBuilder(document, declares_vertices=False)
    rows = RowReader(document, dialect, first.line if first and header else head.skip)
    for row in rows:
        source, *rest = filled(row.cells)
        if len(rest) == 1:
            raise document.error("a SIF line has a source, a type and a target", row.line)
        builder.number(source)
        for target in rest[1:]:
            builder.add_edge(source, target, False, {kind or "interaction": rest[0]})
    document.note_skipped(rows.comments, "comment line")
    return builder.build(says_direction=False)

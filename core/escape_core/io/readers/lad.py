"""LAD: the number of vertices, then a line for each with its degree and its neighbours."""

from escape_core.io.builder import GraphBuilder
from escape_core.io.numbering import vertex_number
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.rows import HEAD_ROWS, Dialect, Head, RowReader
from escape_core.io.text import Document
from escape_core.io.values import is_integer
from escape_core.support.plurals import counted


def resembles(document: Document, head: Head) -> bool:
    size, *lists = (row.cells for row in head.rows)
    if len(size) > 1 or not is_integer(size[0]) or max(map(len, lists), default=0) < 3:
        return False
    has_enough = len(lists) >= min(int(size[0]), HEAD_ROWS - 1, 5)
    return has_enough and all(map(_starts_with_degree, lists)) and head.dialect.separator in " \t"


def _starts_with_degree(cells: list[str]) -> bool:
    return cells[0] == str(len(cells) - 1) and all(map(is_integer, cells))


def read(document: Document) -> ParsedGraph:
    document.note("read as LAD")
    rows = list(RowReader(document, Dialect()))
    n = len(rows) - 1
    if not rows or rows[0].cells != [str(n)]:
        raise document.error(f"the first line of LAD must count the {counted(n, 'line')} below it")
    builder = GraphBuilder(document, declares_vertices=False)
    for vertex in range(n):
        builder.number(vertex)
    for vertex, (line, cells) in enumerate(rows[1:]):
        if not _starts_with_degree(cells):
            raise document.error("a line of LAD has a degree, then as many neighbours", line)
        for cell in cells[1:]:
            builder.add_edge(vertex, vertex_number(document, cell, n, line, 0))
    return builder.build(says_direction=False)

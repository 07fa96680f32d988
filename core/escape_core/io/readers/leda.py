"""LEDA's `.gw`: two types, a direction, then the counted vertices and the counted edges.

NetworkX's reader merges vertices whose labels are equal or empty, and needs the direction.
"""

import re
from collections.abc import Iterator
from itertools import islice

from escape_core.io.builder import GraphBuilder
from escape_core.io.numbering import check_count, vertex_number
from escape_core.io.parsed import ParsedGraph
from escape_core.io.text import COMMENTS, Document, quoted
from escape_core.io.values import cell_value, is_integer

SIGNATURE = COMMENTS + r"LEDA\.GRAPH\s"
_VERTEX = re.compile(r"\|\{(.*)\}\|")
_EDGE = re.compile(r"(\S++)\s++(\S++)(?:\s++[0-9]++)?(?:\s*+\|\{(.*)\}\|)?")


def read(document: Document) -> ParsedGraph:
    document.note("read as LEDA")
    lines = document.filled_lines("#")
    line, text = _next(document, islice(lines, 3, None))
    direction = text if text in ("-1", "-2") else None
    n = _count(document, *(_next(document, lines) if direction else (line, text)))
    builder = GraphBuilder(document)
    for vertex in range(n):
        line, text = _next(document, lines)
        if not (found := _VERTEX.fullmatch(text)):
            raise document.error(f"{quoted(text)} is not a vertex, “|{{label}}|”", line)
        builder.add_vertex(vertex + 1, found[1].strip(), {})
    count_line, text = _next(document, lines)
    declared, listed = _count(document, count_line, text), 0
    for line, text in lines:
        if not (found := _EDGE.fullmatch(text)):
            raise document.error(f"{quoted(text)} is not an edge, “1 2 0 |{{label}}|”", line)
        u, v = (vertex_number(document, end, n, line) + 1 for end in found.group(1, 2))
        value = cell_value(found[3] or "")
        values = {"label" if isinstance(value, str) else "weight": value}
        builder.add_edge(u, v, direction == "-1", values)
        listed += 1
    check_count(document, declared, listed, "edge", count_line)
    parsed = builder.build(says_direction=direction is not None)
    if "weight" in parsed.edge_attributes and not parsed.edge_attributes["weight"].any():
        del parsed.edge_attributes["weight"]  # network aligners fill the place with 0
    return parsed


def _next(document: Document, lines: Iterator[tuple[int, str]]) -> tuple[int, str]:
    if found := next(lines, None):
        return found
    raise document.error("it stops before its edges, so it is cut short")


def _count(document: Document, line: int, text: str) -> int:
    if not is_integer(text):
        raise document.error(f"{quoted(text)} is not the number of vertices or edges", line)
    return int(text)

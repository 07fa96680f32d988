"""The lists of subgraph matchers and miners: `t` opens a graph, `v` is a vertex, `e` an edge."""

import re
from collections.abc import Iterator

from escape_core.io.builder import GraphBuilder
from escape_core.io.numbering import check_count
from escape_core.io.parsed import ParsedGraph
from escape_core.io.parts import by_name
from escape_core.io.tables.rows import Head
from escape_core.io.text import COMMENTS, Document, quoted
from escape_core.io.values import cell_value, is_integer

SIGNATURE = COMMENTS + r"t(?:[ \t]++#.*+|(?>(?:[ \t]++\d++)+))\s++v[ \t]++\d++[ \t]++\S"
_EDGE = re.compile(rb"[\r\n]e[ \t]++\d++[ \t]++\d", re.IGNORECASE)


def resembles(document: Document, head: Head) -> bool:
    """Whether this is a file of one graph that leaves out the `t` line."""
    tags = "".join(row.cells[0].lower() + " " for row in head.rows)
    if not re.fullmatch("(v ){2,}(e )*", tags):
        return False
    ids = {"".join(row.cells[1:2]) for row in head.rows[: tags.count("v")]}
    declared = len(ids) == tags.count("v") and all(map(is_integer, ids))
    return declared and _EDGE.search(document.data) is not None


def read(document: Document) -> dict[str, ParsedGraph]:
    document.note("read as t, v and e lines")
    return by_name(document, _graphs(document))


def _graphs(document: Document) -> Iterator[tuple[str, ParsedGraph]]:
    builder, title, start = None, list[str](), 1
    for line, text in document.filled_lines("#", "%"):
        tag, *cells = text.split()
        tag = tag.lower()
        if tag == "t":
            if builder:
                yield _finished(document, builder, title, start)
            is_last = cells == ["#", "-1"]  # gSpan's end mark
            builder, title, start = None if is_last else GraphBuilder(document), cells, line
            continue
        builder = builder or GraphBuilder(document)
        if tag == "v" and cells:  # the label is a kind of vertex, not a name
            kind = cell_value("".join(cells[1:2]))
            builder.add_vertex(cells[0], None, {"node label": kind}, line)
        elif tag == "e" and len(cells) > 1:
            kind = cell_value("".join(cells[2:3]))
            builder.add_edge(cells[0], cells[1], False, {"edge label": kind})
        elif tag not in ("x", "x:"):  # where a mined pattern was found
            raise document.error(f"{quoted(text)} is not a whole t, v or e line", line)
    if builder:
        yield _finished(document, builder, title, start)


def _finished(
    document: Document, builder: GraphBuilder, title: list[str], line: int
) -> tuple[str, ParsedGraph]:
    """Build and name a graph. Its title is `# name`, `vertices edges` or `number vertices`."""
    parsed = builder.build(says_direction=False)
    if len(title) == 2 and all(map(is_integer, title)):
        a, b = map(int, title)
        if b != parsed.n_vertices or (a == b and line == 1):
            check_count(document, a, parsed.n_vertices, "vertex", line)
            if 2 * b != len(parsed.pairs):  # some list each edge both ways
                check_count(document, b, len(parsed.pairs), "edge", line)
    return "".join(title[1:2]) if title[:1] == ["#"] else "", parsed

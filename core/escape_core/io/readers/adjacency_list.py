"""A vertex and then its neighbours on each line, as NetworkX and Gephi write them."""

import re
from collections.abc import Iterator
from itertools import islice

from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import tracked
from escape_core.io.tables.headers import all_differ, names_index, split_top
from escape_core.io.tables.rows import Dialect, Head, RowReader, TextRow, filled, read_head
from escape_core.io.text import Document, once_per_document
from escape_core.io.values import is_integer

_SUFFIXES = (".adjlist", ".adj")
_NOMINEE = re.compile(
    r"(?:best|friend|alter|neighbou?r|nomination|nominee|choice|contact|[\W_])+(\d+)", re.IGNORECASE
)


def resembles(document: Document, head: Head) -> bool:
    if _has_colons(document, head) or _is_multiline(head):
        return True
    if _has_nominations(head) or _packed_cells(document):
        return True
    if head.dialect.dictionaries or split_top(head.rows, document.options.header, ())[1]:
        return False
    rows = [filled(row.cells) for row in head.rows]
    if len({cells[0] for cells in rows}) < len(rows):
        return False
    if document.suffix in _SUFFIXES or any(line.startswith("# GMT ") for line in head.comments):
        return True
    widths = {len(cells) for cells in rows}
    alone = sum(len(cells) == 1 for cells in rows[2:])
    if max(widths) == 1 or (max(widths) == 2 and alone < 2):
        return False
    if any(len(set(cells[1:])) < len(cells) - 1 for cells in rows):
        return False
    if len(widths) == 1 and any(cells[0] in cells[1:] for cells in rows):
        return False
    return _lists_agree(document, head, widths)


def _lists_agree(document: Document, head: Head, widths: set[int]) -> bool:
    """Whether the neighbours have lines of their own, as weights and words of a label would not."""
    lists: dict[str, set[str]] = {}
    thirds: set[str] = set()
    for row in RowReader(document, head.dialect, head.skip):
        vertex, *neighbours = filled(row.cells)
        if vertex in lists:
            return False
        lists[vertex] = set(neighbours)
        thirds.update(neighbours[1:2])
        widths.add(len(neighbours) + 1)
    named = set().union(*lists.values())
    if all(v in lists.get(u, ()) for v, neighbours in lists.items() for u in neighbours):
        return True
    if len(widths) > 2:
        return 2 * len(named & lists.keys()) >= len(named) or all(map(is_integer, named))
    loops = any(v in neighbours for v, neighbours in lists.items())
    if len(widths) == 2 and 1 in widths:
        return named <= lists.keys() and not loops
    # Three columns are nearly always weighted edges, unless the third ranges over the vertices.
    spread = len(lists) > 12 and 3 * len(thirds) > len(lists) and _reach_as_far(thirds, named)
    if named <= lists.keys() and not loops and len(lists) > 3 and (max(widths) > 3 or spread):
        if max(widths) == 3 and not any(map(is_integer, named)):
            return True
        raise document.error(
            "each line could be an edge with its values or a vertex with its neighbours; set the "
            "format to edgelist or adjlist"
        )
    return False


def _reach_as_far(some: set[str], vertices: set[str]) -> bool:
    if not all(map(is_integer, vertices)):
        return True
    return 4 * max(map(int, some)) > 3 * max(map(int, vertices))


def _has_nominations(head: Head) -> bool:
    """Whether the header is a survey's, such as `Name, Friend 1, Friend 2, Friend 3`."""
    first, *others = head.rows[0].cells if head.rows else [""]
    numbers = [found[1] if (found := _NOMINEE.fullmatch(name)) else "" for name in others]
    if len(numbers) < 2 or numbers != [str(i) for i in range(1, len(numbers) + 1)]:
        return False
    # Two friends beside a row number are an edge.
    return not _NOMINEE.fullmatch(first) and (len(numbers) > 2 or not names_index(first))


@once_per_document
def _packed_cells(document: Document) -> tuple[list[TextRow], int] | None:
    """Read the rows and count the comments, if neighbours share a cell: `1<tab>2,3,4`."""
    head = read_head(document)
    rows = [row.cells for row in head.rows]
    if any(len(cells) > 2 for cells in rows) or not all_differ([cells[0] for cells in rows]):
        return None
    packed = [cells[1] for cells in rows[1:] if len(cells) == 2]
    mark = next((m for m in ",;| " if 4 * sum(m in cell for cell in packed) > len(packed)), None)
    if mark is None:
        return None
    lists: dict[str, str] = {}
    lines = []
    for line, (vertex, *rest) in (scanned := RowReader(document, head.dialect, head.skip)):
        if vertex in lists or len(rest) > 1:
            return None
        lists[vertex] = "".join(rest)
        lines.append(TextRow(line, [vertex, *_unpack(lists[vertex], mark)]))
    cells = {cell for cell in lists.values() if mark in cell}
    named = {name for _, row in lines if mark in lists[row[0]] for name in row[1:]}
    common = set.intersection(*(set(row[1:]) for _, row in lines[1:] or lines))
    # A word in every cell, as in `Department 4`, is part of a value.
    parts_recur = 2 * len(named & lists.keys()) > len(named) and common <= lists.keys()
    return (lines, scanned.comments) if parts_recur and not cells & lists.keys() else None


def _unpack(cell: str, mark: str) -> list[str]:
    return filled([name.strip().strip("'\"") for name in cell.strip("[]{}").split(mark)])


def _has_colons(document: Document, head: Head) -> bool:
    top = islice(document.lines(head.rows[0].line - 1), 20) if head.rows else ()
    lines = [line for _, line in top if line.strip()]
    lists = dict(filter(None, map(_at_colon, lines)))
    if len(lists) < max(len(lines), 2) or head.dialect.dictionaries:
        return False
    return not any(": " in rest for rest in lists.values())


def _at_colon(line: str) -> tuple[str, str] | None:
    """Split `a: b c` or `a: [b, c]` into the vertex and its neighbours."""
    vertex, colon, rest = line.strip().partition(":")
    if not vertex or not colon or rest[:1] not in " \t[{" or any(mark in vertex for mark in "\t,;"):
        return None
    return vertex, rest.rstrip(",").strip().strip("[]{}")


def _is_multiline(head: Head) -> bool:
    """Whether `vertex degree` is followed by a line for each neighbour, as NetworkX writes."""
    pairs = [row.cells for row in head.rows]
    counted = bool(pairs) and len(pairs[0]) == 2 and is_integer(pairs[0][1])
    return counted and any(len(cells) > 1 and cells[1].startswith("{") for cells in pairs)


def read(document: Document) -> ParsedGraph:
    head = read_head(document)
    builder = GraphBuilder(document, declares_vertices=False)
    if _is_multiline(head):
        document.note("read as NetworkX's multiline adjacency list")
        lists = _multiline_lists(document, head)
    elif _has_colons(document, head):
        document.note("read as an adjacency list, with a colon after each vertex")
        lists = _colon_lists(document, head)
    else:
        packed = ", with the neighbours in one cell" if _packed_cells(document) else ""
        document.note(f"read as an adjacency list, {head.dialect}{packed}")
        lists = _plain_lists(document, head)
    for vertex, *neighbours in lists:
        builder.number(vertex)
        for neighbour in neighbours:
            builder.add_edge(vertex, neighbour)
    return builder.build(says_direction=False)


def _plain_lists(document: Document, head: Head) -> Iterator[list[str]]:
    skip = head.skip
    titles, has_header = split_top(head.rows, document.options.header, ())
    survey = document.options.header is not False and _has_nominations(head)
    if survey or (has_header and head.rows):
        skip = head.rows[0 if survey else titles].line
        document.note(f"line {skip} was taken as a header")
    rows, packed = RowReader(document, head.dialect, skip), _packed_cells(document)
    if packed:
        rows.comments = packed[1] - rows.comments_above()
    unread = tracked(packed[0], len(packed[0]), 0.8) if packed else rows
    for line, cells in (row for row in unread if row.line > skip):
        if not cells[0]:
            raise document.error("there are neighbours but no vertex", line)
        if survey and "NA" in cells[1:]:
            document.note("NA was taken as nobody")
            cells = [cells[0], *(cell for cell in cells[1:] if cell != "NA")]
        yield filled(cells)
    document.note_skipped(rows.comments, "comment line")


def _colon_lists(document: Document, head: Head) -> Iterator[list[str]]:
    for number, line in document.lines(head.rows[0].line - 1):
        if line.lstrip().startswith("#"):
            document.note("skipped comment lines")
        elif parts := _at_colon(line):
            vertex, rest = parts
            cells = rest.split(next((mark for mark in "\t;," if mark in rest), None))
            if head.dialect.separator != " " and not any(mark in rest for mark in "\t;,"):
                cells = [rest]
            yield filled([cell.strip().strip("'\"") for cell in [vertex, *cells]]) or [""]
        elif line.strip():
            raise document.error("there is no colon after the vertex", number)


def _multiline_lists(document: Document, head: Head) -> Iterator[list[str]]:
    rows = iter(RowReader(document, Dialect(head.dialect.separator, dictionaries=True), head.skip))
    for line, cells in rows:
        if len(cells) != 2 or not is_integer(cells[1]):
            raise document.error("a vertex and its number of neighbours were expected", line)
        degree = min(int(cells[1]), len(document.data))
        neighbours = [row.cells[0] for row in islice(rows, degree)]
        if len(neighbours) < degree:
            raise document.error("some of this vertex's neighbours are cut off", line)
        yield [cells[0], *neighbours]

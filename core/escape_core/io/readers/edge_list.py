"""Tables with an edge on each row."""

from __future__ import annotations

import ast
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from escape_core.io.progress import tracked
from escape_core.io.readers import headers, hindsight, matrix, sizes, spelling
from escape_core.io.readers.body import Body, Layout, read_body
from escape_core.io.readers.builder import Attributes
from escape_core.io.readers.comments import declared_sides, konect_kind, says_directed
from escape_core.io.readers.document import Document, quoted
from escape_core.io.readers.draft import Draft, drop_melted_zeros, is_integer
from escape_core.io.readers.layout import find_layout
from escape_core.io.readers.rows import Head, Row, Rows, filled
from escape_core.kernels.jit import Array
from escape_core.plurals import counted


def read(document: Document, head: Head) -> Draft:
    options = document.options
    wanted = [c for c in options.columns or () if isinstance(c, str) and not c.isdecimal()]
    titles, has_header = headers.split_top(head.rows, options.header, wanted)
    rows = head.rows[titles:]
    if not rows:
        return _without_rows(document, head)
    counts = [] if options.header is False else _count_rows(rows, has_header)
    header = rows[0] if has_header and not counts else None
    rows = rows[len(counts) + bool(header) :]
    layout = find_layout(document, head, header, rows)
    body = read_body(document, layout)
    if options.columns is None and hindsight.ends_are_second_and_third(document, layout, body):
        layout = replace(layout, ends=(1, 2))
        body = read_body(document, layout)
    if options.columns is None and options.format is None and hindsight.is_grid(layout, body):
        raise matrix.not_square(document)
    comments = body.comments + Rows(document, head.dialect, layout.skip).comments_above()
    document.note_skipped(comments - (header is None and bool(layout.names)), "comment line")
    if not (has_header or counts) and options.header is None and len(body.ends):
        if hindsight.first_row_is_size(document, layout, rows[0], body):
            counts, body = rows[:1], body.without_first_row()
        elif body.labels is not None and hindsight.first_row_is_header(
            document, layout, rows[0], body
        ):
            names = rows[0].cells + [""] * layout.width
            layout, body = replace(layout, names=names), body.without_first_row()
    _describe(document, head, layout, titles, bool(counts))
    unsure = options.header is None and not (layout.names or counts) and body.labels is None
    if unsure and rows[0].cells == ["0", "1"] and layout.dialect.separator == ",":
        document.note("“0,1” was taken as an edge (say that there is a header if pandas wrote it)")

    draft = _vertices(document, head, layout, body, counts)
    if body.labels is not None:
        spelling.note_oddities(document, draft.labels if isinstance(draft.labels, list) else [])
    draft.edge_attributes = _attributes(head, layout, body)
    drop_melted_zeros(draft, document.notes)
    _set_direction(draft, head)
    return draft


def _without_rows(document: Document, head: Head) -> Draft:
    body = Body(np.empty((0, 2), np.int32))
    sides = declared_sides(document, head.comments, len(body.ends))
    if sides is None:
        raise document.error("there are only comments and empty rows, and no edges")
    return sizes.numbered(document, body, sides[0])


def _count_rows(rows: list[Row], has_header: bool) -> list[Row]:
    """First rows that can only be sizes: by being of another width, or as the user says."""
    first = filled(rows[0].cells)
    if len(first) > 3 or not all(map(is_integer, first)) or not rows[0].cells[0]:
        return []
    if has_header:
        return [] if first == ["0", "1", "2"][: len(first)] else rows[:1]
    widths = [len(filled(row.cells)) for row in rows[1:]]
    if len(first) == 1 and widths and min(widths[1:], default=widths[0]) > 1:
        return rows[:2] if widths[0] == 1 and is_integer(rows[1].cells[0]) else rows[:1]
    if (len(first) == 3 and set(widths) == {2}) or (len(first) == 2 and min(widths, default=0) > 2):
        a, b, m = int(first[0]), int(first[-2]), int(first[-1])
        ends = [filled(row.cells)[:2] for row in rows[1:]]
        inside = all(is_integer(u + v) and int(u) <= a and int(v) <= b for u, v in ends)
        return rows[:1] if inside and (m >= len(ends) or (len(first) == 3 and a == b)) else []
    return []


def _describe(document: Document, head: Head, layout: Layout, titles: int, sized: bool) -> None:
    kind = "an edge table" if document.from_sheet else str(layout.dialect)
    a, b = ((layout.names and layout.names[end][:40]) or end + 1 for end in layout.ends)
    columns = f", columns {a} and {b}" if layout.names or layout.width > 2 else ""
    bare = "" if layout.names or sized else ", without a header"
    document.notes.insert(0, f"read as {kind}{columns}{bare}")
    if titles:
        text = quoted(" ".join(head.rows[0].cells))
        document.note(f"skipped {counted(titles, 'title line')} ({text})")
    if layout.dialect.hashtags:
        document.note("words that start with # or % were read as labels")


def _vertices(
    document: Document, head: Head, layout: Layout, body: Body, counts: list[Row]
) -> Draft:
    sides = None if counts else declared_sides(document, head.comments, len(body.ends))
    konect = konect_kind(head.comments)
    if document.options.format == "bipartite" or konect == "bip":
        return sizes.two_sided(document, body, sides if _within(body, sides) else None)
    if counts:
        return _declared_vertices(document, body, counts)
    names = [layout.names[end] for end in layout.ends] if layout.names else []
    numeric = body.labels is None and len(body.ends) > 0
    if numeric and names and headers.name_two_kinds(*names) and _ranges_overlap(body.ends):
        document.note(
            "a number in both columns is one vertex (set the format to bipartite if it is two)"
        )
    n = sides[0] if sides and sides[0] == sides[1] else None
    return sizes.numbered(document, body, n, from_one=konect is not None)


def _ranges_overlap(ends: Array) -> bool:
    return bool(max(ends[:, 0].min(), ends[:, 1].min()) <= min(ends[:, 0].max(), ends[:, 1].max()))


def _within(body: Body, sides: Sequence[int] | None) -> bool:
    if sides is None or body.labels is not None:
        return False
    return body.ends.min(initial=1) > 0 and bool((body.ends.max(axis=0, initial=0) <= sides).all())


def _declared_vertices(document: Document, body: Body, counts: list[Row]) -> Draft:
    numbers = [int(cell) for row in counts for cell in filled(row.cells)]
    n, m, line = numbers[0], numbers[-1], counts[0].line
    said = document.options.header
    if len(numbers) == 1 and (body.labels is not None or not sizes.fits(n, body.ends)) and not said:
        raise document.error(f"only one vertex, “{n}”, is named, and an edge needs two", line)
    if len(numbers) > 1 and len(body.ends) not in (m, 2 * m):
        cause = f"it declares {counted(m, 'edge')} but lists {len(body.ends):,}"
        if not said:
            raise document.error(cause + (", so it is cut short" * (len(body.ends) < m)), line)
        document.note(cause)
    document.note(
        f"line {line} was taken as the graph's size, {counted(n, 'vertex')}"
        + ("" if said else " (say that there is no header if it is an edge)")
    )
    if len(numbers) == 3 and n != numbers[1] and _within(body, numbers[:2]):
        return sizes.two_sided(document, body, (n, numbers[1]))
    return sizes.numbered(document, body, n, line)


def _attributes(head: Head, layout: Layout, body: Body) -> dict[str, Array]:
    attributes: dict[str, Array] = {}
    unnamed = ["weight", "time"] if konect_kind(head.comments) else ["weight"]
    for column, values in body.extras.items():
        name = layout.names[column] if layout.names else ""
        if layout.dialect.dictionaries and column == layout.width - 1:
            attributes |= _from_dictionaries(values)
        elif not name and column < min(layout.ends):
            continue  # row numbers
        elif values.dtype != object or any(value is not None for value in values):
            if not name and unnamed and values.dtype != object:
                name = unnamed.pop(0)
            attributes[name if name and name not in attributes else f"column {column + 1}"] = values
    return attributes


def _from_dictionaries(cells: Array) -> dict[str, Array]:
    attributes = Attributes()
    parse = lru_cache(4096)(_parse_dictionary)
    if cells.dtype == object:
        for row, cell in enumerate(tracked(cells, len(cells), 0.5)):
            attributes.add(row, parse(cell or "{}"))
    return attributes.columns(len(cells))


def _parse_dictionary(text: str) -> dict[str, Any]:
    try:
        found = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text[:10_000]))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        found = None
    return found if isinstance(found, dict) else {"data": text}


def _set_direction(draft: Draft, head: Head) -> None:
    draft.directed = False if "side" in draft.vertex_attributes else says_directed(head.comments)
    for name, values in draft.edge_attributes.items():
        if name.lower() == "type" and values.dtype == object:  # Gephi's
            kinds = {value: str(value).lower() for value in set(values)}
            if set(kinds.values()) <= {"directed", "undirected", "mutual"}:
                two_way = np.array([kinds[value] != "directed" for value in values], bool)
                draft.directed = not two_way.all()
                draft.two_way = two_way if two_way.any() else None

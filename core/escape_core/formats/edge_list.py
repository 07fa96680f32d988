"""Tables with an edge on each row."""

from __future__ import annotations

import ast
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from escape_core.formats import headers, matrix, sizes, spelling
from escape_core.formats.body import Body, Layout, read_body, uneven_row
from escape_core.formats.builder import Attributes
from escape_core.formats.document import Document, counted, quoted
from escape_core.formats.draft import MISSING, Draft, is_integer, is_number, weights_in
from escape_core.formats.rows import Head, Row, Rows, filled, split
from escape_core.kernels.jit import Array

_KONECT = re.compile(r"%+\s*(sym|asym|bip)\b", re.IGNORECASE)
_DIRECTION = re.compile(r"^[^\w\n]*(un)?directed\b", re.IGNORECASE | re.MULTILINE)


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
    layout = _layout(document, head, header, rows)
    body = read_body(document, layout)
    if options.columns is None and _first_column_is_index(document, layout, body):
        layout = replace(layout, ends=(1, 2))
        body = read_body(document, layout)
    if options.columns is None and options.format is None and _is_grid(layout, body):
        raise matrix.not_square(document)
    comments = body.comments + Rows(document, head.dialect, layout.skip).comments_above()
    document.note_skipped(comments - (header is None and bool(layout.names)), "comment line")
    if not has_header and not counts and options.header is None and len(body.ends):
        if _first_row_counts(document, layout, rows[0], body):
            counts, body = rows[:1], body.without_first_row()
        elif body.labels is not None and _first_row_names(document, layout, rows[0], body):
            names = rows[0].cells + [""] * layout.width
            layout, body = replace(layout, names=names), body.without_first_row()
    _describe(document, head, layout, titles, bool(counts))

    draft = _vertices(document, head, layout, body, counts)
    if body.labels is not None:
        spelling.note_oddities(document, draft.labels if isinstance(draft.labels, list) else [])
    draft.edge_attributes = _attributes(head, layout, body)
    _handle_zeros(document, draft)
    _set_direction(draft, head)
    return draft


def _without_rows(document: Document, head: Head) -> Draft:
    body = Body(np.empty((0, 2), np.int32))
    sides = sizes.sides_in_comments(document, head.comments, body)
    if sides is None:
        raise document.error("there are only comments and empty rows, and no edges")
    return sizes.numbered(document, body, sides[0])


def _count_rows(rows: list[Row], has_header: bool) -> list[Row]:
    """First rows that can only be sizes: `n` then perhaps `m`, `n n m`, or what the user says."""
    first = filled(rows[0].cells)
    if len(first) > 3 or not all(map(is_integer, first)) or not rows[0].cells[0]:
        return []
    if has_header:
        return [] if first == ["0", "1", "2"][: len(first)] else rows[:1]
    widths = [len(filled(row.cells)) for row in rows[1:]]
    if len(first) == 1 and widths and min(widths[1:], default=widths[0]) > 1:
        return rows[:2] if widths[0] == 1 and is_integer(rows[1].cells[0]) else rows[:1]
    if len(first) == 3 and set(widths) == {2}:
        a, b, m = map(int, first)
        ends = [filled(row.cells) for row in rows[1:]]
        inside = all(is_integer(u + v) and int(u) <= a and int(v) <= b for u, v in ends)
        return rows[:1] if inside and (a == b or m >= len(ends)) else []
    return []


def _layout(document: Document, head: Head, header: Row | None, rows: list[Row]) -> Layout:
    cells = [row.cells for row in rows]
    width = headers.usual_width(cells)
    names = list(header.cells) if header else _names_in_comment(head, width)
    if (
        names
        and rows
        and len(names) + 1 == width
        and all(len(row) == width and row[-1] for row in cells)
    ):
        if not headers.has_row_names(names, cells) and is_number(cells[0][-1]):
            names.append("")
        elif len({row[0] for row in cells}) == len(cells):
            names.insert(0, "")
    if (
        names
        and len(names) > 1
        and (len(names) <= width or head.dialect.separator != " " or not rows)
    ):
        width = len(names)
    else:
        names, width = None, _widest(document, head, rows, width)
    if document.options.columns is not None:
        width = max([width, *map(len, cells)])
        names = names and names + [""] * (width - len(names))
        ends = _chosen_ends(document, names, width)
    elif head.dialect.dictionaries:
        if width > 3:
            cause = "labels hold the separator, so the two vertices cannot be told apart"
            raise document.error(
                cause, next((row.line for row in rows if len(row.cells) > 3), None)
            )
        ends = 0, 1
    elif any(map(_KONECT.match, head.comments[:1])):
        ends = 0, 1
    elif not names and head.dialect.separator == " " and _are_phrases(cells):
        cause = "there are four or more words, so quote the labels or choose the two columns"
        raise document.error(cause, rows[0].line)
    else:
        ends = _guessed_ends(names, cells, width)
    skip = rows[0].line - 1 if rows else head.rows[-1].line
    return Layout(head.dialect, skip, max(width, 2), ends, names)


def _are_phrases(rows: list[list[str]]) -> bool:
    """`Ada Lovelace Mary Somerville`, or prose."""
    return bool(rows) and all(
        len(cells) > 3 and all(cell.isalpha() for cell in cells[1:4]) for cells in rows
    )


def _guessed_ends(names: list[str] | None, cells: list[list[str]], width: int) -> tuple[int, int]:
    margin = 0  # a table that starts further right than column A
    while cells and margin < width - 2 and not any("".join(row[margin:][:1]) for row in cells):
        margin += 1
    cells = [row[margin:] for row in cells] if margin else cells
    a, b = headers.choose_ends(names and names[margin:], cells, width - margin)
    return a + margin, b + margin


def _widest(document: Document, head: Head, rows: list[Row], usual: int) -> int:
    """Without a header, rows may differ only in whether they have their numbers after the ends."""
    widths = {len(row.cells) for row in rows} - {1}
    if len(widths) < 2 or document.options.columns is not None or head.dialect.dictionaries:
        return max(widths, default=2)
    narrowest = min(widths)
    for row in rows:
        optional = all(is_number(cell) or cell in MISSING for cell in row.cells[narrowest:])
        uneven = len({len(filled(other.cells)) for other in rows} - {1}) > 2
        if not optional or (uneven and len(row.cells) != usual):
            odd = row if len(row.cells) != usual else min(rows, key=lambda r: len(r.cells))
            raise uneven_row(document, odd, usual)
    return max(widths)


def _names_in_comment(head: Head, width: int) -> list[str] | None:
    """The last comment, if it is a header such as `# FromNodeId ToNodeId`."""
    names = split(head.comments[-1].lstrip("#%/ "), head.dialect) if head.comments else None
    return names if names and len(names) == width and headers.named_ends(names) else None


def _chosen_ends(document: Document, names: Sequence[str] | None, width: int) -> tuple[int, int]:
    ends = []
    folded = [name.casefold() for name in names or ()]
    for column in document.options.columns or ():
        text = str(column).strip()
        if isinstance(column, str) and names and text in names:
            ends.append(names.index(text))
        elif isinstance(column, str) and text.casefold() in folded:
            ends.append(folded.index(text.casefold()))
        elif is_integer(text) and 1 <= int(text) <= width:
            ends.append(int(text) - 1)
        else:
            known = "".join(f"{quoted(name)}, " for name in filled(list(names or ()))[:12])
            raise document.error(
                f"there is no column {quoted(text)}; choose from {known}{'or ' if known else ''}"
                f"the numbers 1 to {width}"
            )
    if ends[0] == ends[1]:
        raise document.error("the two columns must be different ones")
    return ends[0], ends[1]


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


def _is_grid(layout: Layout, body: Body) -> bool:
    """A damaged matrix would otherwise pass as loops and repeats on the vertices 0 and 1."""
    wide = layout.width > 2 and len(body.ends) > 3 and body.labels is None
    return wide and bool(body.ends[:4].max() <= 1 and body.ends.max() <= 1)


def _first_column_is_index(document: Document, layout: Layout, body: Body) -> bool:
    """Whether `0 4 7`, `1 4 9`... are numbered edges, or the weighted edges of a tree."""
    third, m = body.extras.get(2), len(body.ends)
    if third is None or third.dtype.kind != "i" or body.labels or layout.ends != (0, 1) or m < 3:
        return False
    first, second = body.ends.T
    named = layout.names and headers.named_ends(layout.names)
    if named or first[0] > 1 or first[-1] != first[0] + m - 1 or (np.diff(first) != 1).any():
        return False
    sources, targets = np.unique(second), np.unique(third)
    if len(targets) == 1 or np.array_equal(second[:-1], first[1:]):  # one weight, or a path
        return False
    shared = len(np.intersect1d(sources, targets, assume_unique=True))
    alike = len(targets) > 2 and 5 * shared >= max(len(sources), len(targets))
    dense = m > 1.5 * (len(sources) + len(targets) - shared)
    ordered = (third > second).all() or (third < second).all()
    avoids_loops = (first == second).any() and not (second == third).any()
    if avoids_loops or (alike and (dense or ordered)):
        document.note("column 1 counts the rows, and was taken as an index")
        return True
    document.note("column 1 counts the rows; if it is an index, choose columns 2 and 3")
    return False


def _first_row_counts(document: Document, layout: Layout, first: Row, body: Body) -> bool:
    cells = filled(first.cells)
    if layout.ends != (0, 1) or layout.names or not all(map(is_integer, cells)):
        return False
    n, m, ends = int(cells[0]), int(cells[-1]), body.ends[1:]
    if body.labels is not None:
        return (
            len(cells) == 2 and m == len(ends) > 1 and n == len(np.unique(ends)) < len(body.labels)
        )
    if len(cells) == 3 and (cells[0] == cells[1] or document.suffix == ".mtx"):
        return m == len(ends) > 0 and sizes.fits(max(n, int(cells[1])), ends)
    return len(cells) == 2 and sizes.is_size_line(document, n, m, ends, first.line)


def _first_row_names(document: Document, layout: Layout, first: Row, body: Body) -> bool:
    """Whether unfamiliar words that never come again are a header, or an edge on its own."""
    uses = np.bincount(body.ends.reshape(-1))
    alone = (uses[body.ends] == 1).all(axis=1)
    if not alone[0] or len(alone) == 1 or any(map(is_number, first.cells)) or layout.names:
        return False
    labels = body.labels or []
    names = [labels[v] for v in body.ends[0]]
    others = [labels[v] for v in body.ends[1:200].reshape(-1)]
    if any(map(_has_digit, names)) and any(map(_has_digit, others)):
        return False
    exceptional = layout.dialect.separator != " " and len(alone) > 8 and not alone[1:].any()
    header = all(map(_has_digit, others)) or (exceptional and max(map(len, names)) > 1)
    text = f"line {first.line} ({quoted(names[0])}, {quoted(names[1])}), whose words never recur,"
    if header:
        document.note(f"{text} was taken as a header (say that there is none if it is an edge)")
    else:
        document.note(f"{text} was taken as an edge (say that there is a header if it is one)")
    return header


def _has_digit(label: str) -> bool:
    return any(map(str.isdigit, label))


def _vertices(
    document: Document, head: Head, layout: Layout, body: Body, counts: list[Row]
) -> Draft:
    sides = None if counts else sizes.sides_in_comments(document, head.comments, body)
    konect = _KONECT.match(head.comments[0]) if head.comments else None
    if document.options.format == "bipartite" or (konect and konect[1].lower() == "bip"):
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
    unnamed = ["weight", "time"] if any(map(_KONECT.match, head.comments[:1])) else ["weight"]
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
        for row, cell in enumerate(cells):
            attributes.add(row, parse(cell or "{}"))
    return attributes.columns(len(cells))


def _parse_dictionary(text: str) -> dict[str, Any]:
    try:
        found = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text[:10_000]))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        found = None
    return found if isinstance(found, dict) else {"data": text}


def _handle_zeros(document: Document, draft: Draft) -> None:
    """A weight of 0 is still an edge, except in a matrix that was melted into a row per cell."""
    weights = weights_in(draft.edge_attributes)
    if weights is None or weights.all():
        return
    zeros, n = int(np.count_nonzero(weights == 0)), draft.n_vertices
    melted = n > 3 and len(weights) in (n * n, n * (n - 1)) and zeros < len(weights)
    if melted and len(np.unique(draft.pairs, axis=0)) == len(weights):
        document.note(f"every pair is listed, so the {zeros:,} of weight 0 were taken as no edge")
        draft.pairs = draft.pairs[weights != 0]
        draft.edge_attributes = {k: a[weights != 0] for k, a in draft.edge_attributes.items()}
    else:
        document.note(f"kept {counted(zeros, 'edge')} of weight 0")


def _set_direction(draft: Draft, head: Head) -> None:
    draft.directed = False if "side" in draft.vertex_attributes else None
    if head.comments and (konect := _KONECT.match(head.comments[0])):
        draft.directed = konect[1].lower() == "asym"
    elif found := _DIRECTION.search("\n".join(head.comments)):
        draft.directed = not found[1]
    for name, values in draft.edge_attributes.items():
        if name.lower() == "type" and values.dtype == object:  # Gephi's
            kinds = {value: str(value).lower() for value in set(values)}
            if set(kinds.values()) <= {"directed", "undirected", "mutual"}:
                two_way = np.array([kinds[value] != "directed" for value in values], bool)
                draft.directed = not two_way.all()
                draft.two_way = two_way if two_way.any() else None

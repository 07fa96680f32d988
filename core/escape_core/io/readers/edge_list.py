"""Tables with an edge on each row."""

import ast
import re
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.io import label_checks
from escape_core.io.doubts import Doubt
from escape_core.io.parsed import ParsedGraph, drop_melted_zeros
from escape_core.io.progress import at_most, tracked
from escape_core.io.readers import matrix
from escape_core.io.tables import headers, sizes, vertex_table, whole_table
from escape_core.io.tables.arrays import EdgeArrays, read_arrays
from escape_core.io.tables.comments import declared_sides, konect_kind, says_directed
from escape_core.io.tables.endpoints import Ends, choose_endpoints
from escape_core.io.tables.rows import Head, RowReader, TextRow, filled, read_head
from escape_core.io.tables.schema import Schema, chosen_endpoints, infer_schema
from escape_core.io.text import Document, quoted
from escape_core.io.values import Attributes, is_integer, is_number
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted


def read(document: Document) -> ParsedGraph:
    head = read_head(document)
    options = document.options
    if options.format == "bipartite" and not options.columns and matrix.resembles(document, head):
        return matrix.read(document)
    wanted = [c for c in options.columns or () if isinstance(c, str) and not c.isdecimal()]
    titles, has_header = headers.split_top(head.rows, options.header, wanted)
    rows = head.rows[titles:]
    if not rows:
        return _without_rows(document, head)
    counts = [] if options.header is False else _count_rows(rows, has_header)
    header = rows[0] if has_header and not counts else None
    rows = rows[len(counts) + bool(header) :]
    rows = rows[1:] if header and rows and headers.is_rule(rows[0].cells) else rows
    schema = infer_schema(document, head, header, rows)
    schema = replace(schema, endpoints=_endpoints(document, head, schema))
    arrays = read_arrays(document, schema)
    comments = arrays.comments + RowReader(document, head.dialect, schema.skip).comments_above()
    document.note_skipped(comments - (header is None and bool(schema.names)), "comment line")
    if not (has_header or counts) and options.header is None and len(arrays.pairs):
        if whole_table.first_row_is_size(document, schema, rows[0], arrays):
            counts, arrays = rows[:1], arrays.without_first_row()
        elif whole_table.first_row_is_header(document, schema, rows[0], arrays):
            names = rows[0].cells + [""] * schema.width
            schema, arrays = replace(schema, names=names), arrays.without_first_row()
    _describe(document, head, schema, titles, bool(counts))

    guessed = options.columns is None and not headers.named_pairs(schema.names or ())
    counts_rows = headers.counts_rows([row.cells[0] for row in rows])
    if guessed and counts_rows and schema.width > 2 and schema.endpoints == (0, 1):
        document.note("column 1 counts the rows; if it is an index, choose columns 2 and 3")

    if guessed and _describes_vertices(schema, arrays):
        document.note(Doubt.of("it could also be vertex data", flag="--vertex-table"))
    if header and not rows:
        document.note(Doubt.of("it has a header but no rows, so the graph is empty"))
    elif len(rows) == 1 and options.header is None and not header and _are_names(rows[0].cells):
        cause = "its only line could also be a header with no rows"
        document.note(Doubt.of(cause, "Read it as a header", header=True))

    parsed = _vertices(document, head, schema, arrays, counts)
    parsed.edge_attributes, parsed.column_numbers = _attributes(head, schema, arrays)
    if arrays.labels is not None:
        label_checks.drop_placeholders(parsed, document.notes)
        label_checks.note_suspicious(
            document, parsed.labels if isinstance(parsed.labels, list) else []
        )
    drop_melted_zeros(parsed, document.notes)
    _set_direction(parsed, head)
    return parsed


def _endpoints(document: Document, head: Head, schema: Schema) -> Ends:
    if columns := document.options.columns:
        return chosen_endpoints(columns, schema.names, schema.width, document.error)
    if head.dialect.dictionaries or konect_kind(head.comments):
        return 0, 1
    width = schema.width
    sample = RowReader(document, head.dialect, schema.skip).sample() if width > 2 else []
    rows = [(row + [""] * width)[:width] for row in sample if any(row[1:]) and row != schema.names]
    measure = partial(_measure, document)
    return choose_endpoints(schema.names, rows, measure, document.name, document.notes)


def _measure(document: Document, ends: Ends) -> tuple[int, int] | None:
    trial = copy(document)
    trial.notes, trial.options = [], replace(document.options, columns=[end + 1 for end in ends])
    try:
        with at_most(0.2):
            graph = read(trial).to_graph("", ())
    except InputError:
        return None
    return graph.n_vertices, graph.n_edges


def _are_names(cells: list[str]) -> bool:
    are_words = all(len(cell) > 1 and not is_number(cell) for cell in cells)
    return are_words and (len(cells) > 2 or all(map(headers.names_vertex, cells)))


def _describes_vertices(schema: Schema, arrays: EdgeArrays) -> bool:
    """Whether the first end is called a vertex's key, and the second only sorts them into kinds."""
    name = schema.names[schema.endpoints[0]] if schema.names else ""
    if name.lower() not in vertex_table.KEY_NAMES or not 8 <= len(arrays.pairs) <= 10**5:
        return False
    keys, values = (set(side.tolist()) for side in arrays.pairs.T)
    return len(keys) == len(arrays.pairs) and keys.isdisjoint(values)


def _without_rows(document: Document, head: Head) -> ParsedGraph:
    arrays = EdgeArrays(np.empty((0, 2), np.int32))
    sides = declared_sides(document, head.comments, len(arrays.pairs))
    if sides is None:
        raise document.error("there are only comments and empty rows, and no edges")
    return sizes.number_vertices(document, arrays, sides[0])


def _count_rows(rows: list[TextRow], has_header: bool) -> list[TextRow]:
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


def _describe(document: Document, head: Head, schema: Schema, titles: int, sized: bool) -> None:
    kind = "an edge table" if document.from_sheet else str(schema.dialect)
    a, b = ((schema.names and schema.names[end][:40]) or end + 1 for end in schema.endpoints)
    columns = f", columns {a} and {b}" if schema.names or schema.width > 2 else ""
    bare = "" if schema.names or sized else ", without a header"
    document.notes.insert(0, f"read as {kind}{columns}{bare}")
    if titles:
        text = quoted(" ".join(head.rows[0].cells))
        document.note(f"skipped {counted(titles, 'title line')} ({text})")
    if schema.dialect.hashtags:
        document.note("words that start with # or % were read as labels")


def _vertices(
    document: Document, head: Head, schema: Schema, arrays: EdgeArrays, counts: list[TextRow]
) -> ParsedGraph:
    sides = None if counts else declared_sides(document, head.comments, len(arrays.pairs))
    konect = konect_kind(head.comments)
    if document.options.format == "bipartite" or konect == "bip":
        return sizes.number_two_sides(document, arrays, sides if _within(arrays, sides) else None)
    if counts:
        return _declared_vertices(document, arrays, counts)
    names = [schema.names[end] for end in schema.endpoints] if schema.names else []
    numeric = arrays.labels is None and len(arrays.pairs) > 0
    if (
        numeric
        and not (document.options.format or sides)
        and _may_be_two_sides(names, arrays.pairs)
    ):
        cause = "a number in both columns is one vertex; if it is two, set the format to bipartite"
        document.note(Doubt.of(cause, "Number each column apart", format="bipartite"))
    n = sides[0] if sides and sides[0] == sides[1] else None
    return sizes.number_vertices(document, arrays, n, from_one=konect is not None)


def _may_be_two_sides(names: list[str], ends: Array) -> bool:
    """Whether the columns may be two kinds of vertex, each with its own numbers."""
    low, high = [side.min() for side in ends.T], [side.max() for side in ends.T]
    if names and headers.name_two_kinds(*names):
        return bool(max(low) <= min(high))
    if headers.named_pairs(names) or not low[0] == low[1] <= 1 < min(high):
        return False
    # Each side uses every number up to its own last, and meets its own number by chance.
    has_loops = len(ends) > 60 and (ends[:, 0] == ends[:, 1]).any()
    is_uneven = max(high) > 1.25 * min(high) > 4 and max(high) < len(ends) / 1.5
    counts = (np.bincount(side)[low[0] :] for side in ends.T)
    return bool(is_uneven and (names or has_loops)) and all(
        (count > 0).mean() > 0.85 for count in counts
    )


def _within(arrays: EdgeArrays, sides: Sequence[int] | None) -> bool:
    if sides is None or arrays.labels is not None:
        return False
    return arrays.pairs.min(initial=1) > 0 and bool(
        (arrays.pairs.max(axis=0, initial=0) <= sides).all()
    )


def _declared_vertices(
    document: Document, arrays: EdgeArrays, counts: list[TextRow]
) -> ParsedGraph:
    numbers = [int(cell) for row in counts for cell in filled(row.cells)]
    n, m, line = numbers[0], numbers[-1], counts[0].line
    said = document.options.header
    if (
        len(numbers) == 1
        and (arrays.labels is not None or not sizes.fits(n, arrays.pairs))
        and not said
    ):
        raise document.error(f"only one vertex, “{n}”, is named, and an edge needs two", line)
    if len(numbers) > 1 and len(arrays.pairs) not in (m, 2 * m):
        cause = f"it declares {counted(m, 'edge')} but lists {len(arrays.pairs):,}"
        if not said:
            ending = ", so it is cut short" if len(arrays.pairs) < m else ""
            raise document.error(cause + ending, line)
        document.note(cause)
    document.note(
        f"line {line} was taken as the graph's size, {counted(n, 'vertex')}"
        + ("" if said else " (say that there is no header if it is an edge)")
    )
    if len(numbers) == 3 and n != numbers[1] and _within(arrays, numbers[:2]):
        return sizes.number_two_sides(document, arrays, (n, numbers[1]))
    return sizes.number_vertices(document, arrays, n, line)


def _attributes(
    head: Head, schema: Schema, arrays: EdgeArrays
) -> tuple[dict[str, Array], dict[str, int]]:
    """The values and the number of each column beside the ends."""
    attributes: dict[str, Array] = {}
    numbers = {}
    unnamed = ["weight", "time"] if konect_kind(head.comments) else ["weight"]
    if _has_layers(schema, arrays):
        unnamed = ["source layer", "target layer", "weight"]
    for column, values in arrays.extras.items():
        name, before = schema.names[column] if schema.names else "", column < min(schema.endpoints)
        if schema.dialect.dictionaries and column == schema.width - 1:
            attributes |= _from_dictionaries(values)
        elif (
            not name
            and before
            and (schema.names or headers.counts_rows(list(map(str, values[:60]))))
        ):
            continue  # row numbers
        elif values.dtype != object or any(value is not None for value in values):
            if not name and (not before or len(unnamed) > 2) and unnamed and values.dtype != object:
                name = unnamed.pop(0)
            name = name if name and name not in attributes else f"column {column + 1}"
            attributes[name], numbers[name] = values, column + 1
    return attributes, numbers


def _has_layers(schema: Schema, arrays: EdgeArrays) -> bool:
    """Whether each end has a layer beside it, so that neither of those is the weight."""
    a, b = schema.endpoints
    if schema.names or (a, b) not in ((0, 2), (1, 3)) or schema.width < 4:
        return False
    one, other = arrays.extras[1 - a][:1000], arrays.extras[3 - a][:1000]
    return one.dtype.kind == other.dtype.kind == "i" and not set(one).isdisjoint(other)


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


def _set_direction(parsed: ParsedGraph, head: Head) -> None:
    parsed.directed = False if "side" in parsed.vertex_attributes else says_directed(head.comments)
    for name, values in parsed.edge_attributes.items():
        if name.lower() == "type" and values.dtype == object:  # Gephi's
            kinds = {value: str(value).lower() for value in set(values)}
            if set(kinds.values()) <= {"directed", "undirected", "mutual"}:
                parsed.set_directions([kinds[value] != "directed" for value in values])

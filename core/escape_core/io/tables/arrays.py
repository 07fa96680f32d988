"""The rows of an edge table as arrays, by the fastest of three readers that can take them.

Only the last, in plain Python, knows every irregularity and words errors. The other two give up
at the first thing that they would not read exactly as it does.
"""

from __future__ import annotations

import re
from array import array
from dataclasses import dataclass, field

import numpy as np

from escape_core.errors import InputError
from escape_core.io import label_checks, limits
from escape_core.io.progress import ReadingPass, tracked
from escape_core.io.tables.rows import COMMENT_MARKS, Dialect, RowReader, TextRow, filled
from escape_core.io.tables.schema import Schema, uneven_row
from escape_core.io.text import Document, quoted
from escape_core.io.values import MISSING, is_number, text_column, whole_if_possible
from escape_core.kernels.graphs.scan import scan_pairs
from escape_core.kernels.jit import Array

EXACT_WEIGHTS_BELOW = 2**15
"""Files of fewer bytes skip the scanner, which may miss the last bit of a long decimal."""
ARROW_FROM = 2**20
"""From this many bytes, PyArrow saves more time than importing it takes."""
SCAN_BLOCK = 2**22
"""Bytes that the scanner takes between two reports of progress."""

_SHORTEST_INTEGER = re.compile(r"0|[1-9][0-9]{0,17}")


@dataclass
class EdgeArrays:
    pairs: Array
    """Shape (m, 2): places in `labels` or, where that is None, the file's own integers."""
    labels: list[str] | None = None
    extras: dict[int, Array] = field(default_factory=dict)
    comments: int = 0

    def without_first_row(self) -> EdgeArrays:
        extras = {column: values[1:] for column, values in self.extras.items()}
        return EdgeArrays(self.pairs[1:], self.labels, extras, self.comments)


def read_arrays(document: Document, schema: Schema) -> EdgeArrays:
    arrays = None
    if schema.width == 2 or len(document.data) >= EXACT_WEIGHTS_BELOW:
        arrays = scan_arrays(document, schema)
    if arrays is None and len(document.data) >= ARROW_FROM:
        arrays = _read_with_arrow(document, schema)
    return arrays or _read_with_python(document, schema)


def scan_arrays(document: Document, schema: Schema) -> EdgeArrays | None:
    """Read a table of numbers with integer ends by the compiled scanner, or return None."""
    separator = schema.dialect.separator
    plain = separator in " \t,;|" and not schema.dialect.hashtags
    if not plain or len(schema.others) != schema.width - 2:
        return None
    start = document.offset(schema.skip)
    data = np.frombuffer(document.data, np.uint8)[start:]
    if len(data) and not re.match(rb"[\s#%0-9ea]", data[:1].tobytes()):
        return None
    most_rows = len(data) // (2 * schema.width)  # pages that stay unwritten cost nothing
    extras = np.empty((most_rows, schema.width - 2))
    for dtype in (np.int32, np.int64):
        ends = np.empty((most_rows, 2), dtype)
        rows, comments = _scan(document.data, start, schema, ends, extras)
        if rows >= 0:
            columns = {c: extras[:rows, i].copy() for i, c in enumerate(schema.others)}
            columns = {c: whole_if_possible(values) for c, values in columns.items()}
            return EdgeArrays(ends[:rows], None, columns, comments)
        if not _has_long_ends(data, schema):
            break
    return None


def _scan(text: bytes, start: int, schema: Schema, ends: Array, extras: Array) -> tuple[int, int]:
    """Run `scan_pairs` on a block of whole lines at a time, and report progress between them."""
    data, this = np.frombuffer(text, np.uint8), ReadingPass(len(text), 0.5)
    marks = ord(schema.dialect.separator), ord(schema.tag or "\0")
    rows = comments = 0
    while start < len(text):
        stop = text.find(b"\n", start + SCAN_BLOCK) + 1 or len(text)
        found = scan_pairs(data[start:stop], *marks, *schema.endpoints, ends[rows:], extras[rows:])
        if found[0] < 0:
            return found
        rows, comments, start = rows + found[0], comments + found[1], stop
        this.reach(stop)
    return rows, comments


def _has_long_ends(data: Array, schema: Schema) -> bool:
    sample = data[: 2**16].tobytes() + data[-(2**16) :].tobytes()
    return not schema.tag and re.search(rb"(?<![.0-9])[0-9]{10}", sample) is not None


def _read_with_arrow(document: Document, schema: Schema) -> EdgeArrays | None:
    """Read a regular table of text with PyArrow, or return None."""
    import pyarrow as pa
    from pyarrow import csv

    dialect = schema.dialect
    if dialect.brackets or dialect.tuples or len(dialect.separator.encode()) > 1:
        return None
    start = document.offset(schema.skip)
    odd_bytes = b" #", b"\t" if dialect.separator == " " else b"\t#"
    if any(document.data.find(odd, start) >= 0 for odd in odd_bytes):
        return None
    names = [str(column) for column in range(schema.width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(document.data)[start:]),
            csv.ReadOptions(column_names=names),
            csv.ParseOptions(delimiter=dialect.separator, quote_char=False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    columns, this = {}, ReadingPass(3 + len(schema.others), 0.5)
    for done, column in enumerate((*schema.endpoints, *schema.others), 1):
        this.reach(done)
        encoded = table[column].dictionary_encode().combine_chunks()
        cells = _plain_cells(encoded.dictionary.to_pylist(), dialect, column in schema.endpoints)
        marks = () if column or dialect.hashtags else COMMENT_MARKS
        if cells is None or (marks and any(cell.startswith(marks) for cell in cells)):
            return None
        columns[column] = np.asarray(np.from_dlpack(encoded.indices), np.int32), cells
    del table
    this.reach(len(columns) + 1)
    (left, sources), (right, targets) = (columns[column] for column in schema.endpoints)
    if schema.names and schema.names[schema.endpoints[0]] in sources:
        return None
    extras = {c: text_column(columns[c][1])[columns[c][0]] for c in schema.others}
    return _number_labels(document, schema, (left, sources), (right, targets), extras, 0)


def _plain_cells(cells: list[str], dialect: Dialect, required: bool) -> list[str] | None:
    """Trim and unquote cells. Return None if any was split in its quotes or is wrongly empty."""
    quote = dialect.quote
    cells = [cell.strip() for cell in cells]
    for i, cell in enumerate(cells):
        if cell.startswith(quote):
            if cell.count(quote) != 2 or not cell.endswith(quote) or cell.endswith("\\" + quote):
                return None
            cells[i] = cell[1:-1].strip()
    return None if (required or dialect.separator == " ") and "" in cells else cells


def _read_with_python(document: Document, schema: Schema) -> EdgeArrays:
    (a, b), width, names = schema.endpoints, schema.width, schema.names
    sources: dict[str, int] = {}
    targets: dict[str, int] = {}
    left, right = array("i"), array("i")
    extras: dict[int, list[str]] = {column: [] for column in schema.others}
    rows = RowReader(document, schema.dialect, schema.skip)
    shared: dict[str, str] = {}
    headers, halves, half, line = 0, 0, None, schema.skip
    for row in rows:
        cells = row.cells if len(row.cells) == width else _fit(document, schema, row)
        if not cells[a] or not cells[b]:
            is_stray = row.line > line + 1 and len(filled(cells)) == 1  # such as a remark below
            if is_stray or not (cells[a] or cells[b]):
                raise _missing_end(document, schema, row)
            halves, half = halves + 1, half or row
        line = row.line
        if names and cells[a] == names[a] and cells[b] == names[b]:
            headers += 1
            continue
        left.append(sources.setdefault(cells[a], len(sources)))
        right.append(targets.setdefault(cells[b], len(targets)))
        for column, values in extras.items():
            values.append(shared.setdefault(cells[column], cells[column]))
    if half and halves >= len(left) / (1 if document.options.columns else 2):
        raise _missing_end(document, schema, half)
    document.note_skipped(headers, "repeated header")
    return _number_labels(
        document,
        schema,
        (np.array(left, np.int32), list(sources)),
        (np.array(right, np.int32), list(targets)),
        {column: text_column(values) for column, values in extras.items()},
        rows.comments,
    )


def _fit(document: Document, schema: Schema, row: TextRow) -> list[str]:
    """Pad a row to the table's width, or raise if that could misread it."""
    cells, width = row.cells, schema.width
    if len(cells) <= max(schema.endpoints):
        raise _missing_end(document, schema, row)
    if len(cells) < width:
        spaced = schema.dialect.separator == " "  # any field may be the one that is missing
        safe = not spaced or all(is_number(cell) or cell in MISSING for cell in cells[2:])
    else:
        stray_weight = len(cells) == 3 and not schema.names and all(map(is_number, cells))
        safe = stray_weight or not any(cells[width:])
    if not safe and document.options.columns is None:
        raise uneven_row(document, row, width)
    if len(cells) < width or any(cells[width:]):
        phrase = "lines differ in length"
        document.note(f"{phrase}: line {row.line} has {len(cells)} fields, not {width}", phrase)
    return cells + [""] * (min(width, limits.MAX_ATTRIBUTES + 2) - len(cells))


def _missing_end(document: Document, schema: Schema, row: TextRow) -> InputError:
    named = filled([cell for column, cell in enumerate(row.cells) if column in schema.endpoints])
    if named:
        cause = f"only one vertex, {quoted(named[0])}, is named, and an edge needs two"
    else:
        cause = "the row names no vertices; remove it if it is a total or a remark"
    return document.error(cause, row.line)


def _number_labels(
    document: Document,
    schema: Schema,
    left: tuple[Array, list[str]],
    right: tuple[Array, list[str]],
    extras: dict[int, Array],
    comments: int,
) -> EdgeArrays:
    """Number the vertices of two columns, each given as places among its distinct cells."""
    sides = [
        (places, _respelled(document, schema, places, cells)) for places, cells in (left, right)
    ]
    if all(all(map(_SHORTEST_INTEGER.fullmatch, cells)) for _, cells in sides):
        integers = [np.array(cells, np.int64)[places] for places, cells in sides]
        return EdgeArrays(np.column_stack(integers), None, extras, comments)
    number: dict[str, int] = {}
    ends = []
    for places, cells in sides:
        found = [number.setdefault(cell, len(number)) for cell in tracked(cells, len(cells), 0.2)]
        ends.append(np.array(found, np.int32)[places])
    return EdgeArrays(np.column_stack(ends), list(number), extras, comments)


def _respelled(document: Document, schema: Schema, places: Array, cells: list[str]) -> list[str]:
    if found := label_checks.find_corrupted(cells):
        rows = RowReader(document, schema.dialect, schema.skip)
        raise document.error(found[1], rows.at(int(np.argmax(places == found[0]))).line)
    return label_checks.as_integers(document, cells)

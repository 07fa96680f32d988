"""A workbook's sheet as tab-separated text, so that it is read like any other table."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import islice, pairwise
from math import inf
from typing import Any

import numpy as np
from openpyxl.utils import get_column_letter

from escape_core.errors import InputError
from escape_core.io import limits
from escape_core.io.containers import sheets
from escape_core.io.containers.archives import OLD_OFFICE, FolderFile
from escape_core.io.containers.sheets import UNCOMPUTED, Sheet
from escape_core.io.options import Options
from escape_core.io.progress import tracked
from escape_core.io.tables import vertex_table
from escape_core.io.tables.headers import named_pairs, usual_width, words_of
from escape_core.io.text import Document, damage, file_error, quoted
from escape_core.support.plurals import counted

_EDGE_SHEETS = {"edge", "edges", "edgelist", "links", "arcs", "ties", "connections", "matrix"}
_FAR_COLUMNS, _FAR_ROWS = 50, 1000
"""After so many empty ones, a few cells are strays and no part of the table."""

_Rows = dict[int, dict[int, str]]
"""The cells that hold something, by row and then by column, both counted from 1."""
_Places = list[tuple[int, int]]


class _SheetText(Document):
    """A sheet as text. Its errors mention the cells that were left out, which may be the cause."""

    def __init__(self, name: str, text: bytes, options: Options, left_out: list[str]) -> None:
        self._left_out = left_out
        super().__init__(name, text, replace(options, separator="\t", encoding=None))
        self.from_sheet = True

    def error(self, cause: str, line: int | None = None) -> InputError:
        return super().error("; ".join([cause, *self._left_out]), line)


def read_sheets(name: str, data: bytes, options: Options) -> tuple[Document, FolderFile | None]:
    """Read the sheet of edges, and that of vertices if there is one."""
    with damage(name, "workbook"):
        book = sheets.in_xls(name, data) if data.startswith(OLD_OFFICE) else sheets.in_xlsx(data)
        sheet = _choose(name, book, options.member)
        others = {other.title: other for other in book if other is not sheet}
        title = next(filter(vertex_table.NAME.fullmatch, others), None)
        edges, notes = _as_text(name, sheet)
        vertices, more_notes = _as_text(name, others.pop(title)) if title else (b"", [])
    document = _SheetText(name, edges, options, notes)
    left_out = f" and left out {counted(len(others), 'other')}" if others else ""
    document.notes += [f"took the sheet {quoted(sheet.title)}{left_out}", *notes]
    document.notes += [f"in the sheet {quoted(title)}, {note}" for note in more_notes]
    return document, FolderFile(title, lambda: vertices) if title else None


def _as_text(name: str, sheet: Sheet) -> tuple[bytes, list[str]]:
    """Return a line for each of the sheet's rows, and notes on the cells that were left out."""
    uncomputed: _Places = []
    rows: _Rows = {}
    cells = 0
    for number, row in _rows(sheet, 0.8):
        uncomputed += [(number, column) for column in row if row[column] == UNCOMPUTED]
        rows[number] = {column: text for column, text in row.items() if text != UNCOMPUTED}
        _check_size(name, cells := cells + max(len(row), 16))
    strays = _remove_strays(rows)
    rows = {number: row for number, row in rows.items() if row}
    used = {column for row in rows.values() for column in row}
    columns: Sequence[int] = range(1, max(used, default=0) + 1)
    if len(columns) - len(used) >= _FAR_COLUMNS:  # too many empty ones to spell out
        columns = sorted(used)
    _check_size(name, len(rows) * len(columns) + max(rows, default=0))
    lines, width = [""] * max(rows, default=0), 0
    usual = usual_width([range(max(row)) for row in rows.values()])
    for number, row in tracked(rows.items(), len(rows), 0.2):
        width = max(width, *row)  # titles stay narrower than the table below them
        shown = columns if width >= usual else [c for c in columns if c <= width]
        lines[number - 1] = "\t".join([_quote(row[c]) if c in row else "" for c in shown])
    return "\n".join(lines).encode(), list(_notes(uncomputed, strays))


def _notes(uncomputed: _Places, strays: _Places) -> Iterator[str]:
    def first(places: _Places) -> str:
        row, column = places[0]
        return f"first {get_column_letter(column)}{row}"

    if uncomputed:
        yield (
            f"left out {counted(len(uncomputed), 'formula')} with no stored value, "
            f"{first(uncomputed)} (a spreadsheet stores the values when it saves the workbook)"
        )
    if strays:
        yield f"left out {counted(len(strays), 'cell')} far from the table, {first(strays)}"


def _remove_strays(rows: _Rows) -> _Places:
    """Remove far cells that are alone in their column, or in rows that cannot be edges."""
    filled = Counter(column for row in rows.values() for column in row)
    start = min((column for column, count in filled.items() if count > 1), default=inf)
    gaps = (b for a, b in pairwise(sorted(filled)) if a >= start and b - a > _FAR_COLUMNS)
    far = next(gaps, inf)
    lone = {column for column, count in filled.items() if column >= far and count == 1}
    strays = [(number, column) for number, row in rows.items() for column in row if column in lone]
    for number, column in strays:
        del rows[number][column]
    trailing: _Places = []
    for below, above in pairwise(sorted(filter(rows.get, rows), reverse=True)):
        if len(rows[below]) > 1:
            break
        trailing += [(below, column) for column in rows[below]]
        if below - above > _FAR_ROWS:
            strays, trailing = strays + trailing, []
    for number, column in strays:
        rows[number].pop(column, None)
    return sorted(strays)


def _check_size(name: str, cells: int) -> None:
    if cells > limits.MAX_SHEET_CELLS:
        raise file_error(name, f"the sheet is past the limit of {limits.MAX_SHEET_CELLS:,} cells")


def _choose(name: str, book: list[Sheet], member: str | None) -> Sheet:
    titles = ", ".join(quoted(sheet.title) for sheet in book[:8])
    if member is not None:
        for sheet in book:
            if sheet.title.casefold() == member.casefold():
                return sheet
        raise file_error(name, f"it has the sheets {titles}, but no {quoted(member)}")
    tops = [(sheet, [[*row.values()] for _, row in islice(_rows(sheet, 0), 12)]) for sheet in book]
    tables = [(sheet, top) for sheet, top in tops if any(len(row) > 1 for row in top)]
    for candidates in (
        [sheet for sheet, _ in tables],
        [sheet for sheet, _ in tables if _EDGE_SHEETS.intersection(words_of(sheet.title))],
        [sheet for sheet, top in tables if any(map(named_pairs, top))],
    ):
        if len(candidates) == 1:
            return candidates[0]
    if tables:
        raise file_error(
            name, f"any of the sheets {titles} may be the graph; name it as the member"
        )
    return next((sheet for sheet, top in tops if top), book[0])


def _rows(sheet: Sheet, share: float) -> Iterator[tuple[int, dict[int, str]]]:
    """Yield the rows that hold something."""
    for number, cells in sheet.rows(share):
        if row := {column: text for column, value in cells if (text := _text(value))}:
            yield number, row


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, float) and value.is_integer():
        return np.format_float_scientific(value, trim="-").upper()  # so as a vertex it is refused
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else " ".join(str(value).splitlines()).strip()


def _quote(text: str) -> str:
    plain = not any(mark in text for mark in '"\t#{') and not text.startswith(("%", "//"))
    return text if plain else '"' + text.replace('"', '""') + '"'

"""A workbook's sheet as tab-separated text, so that it is read like any other table."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import islice
from typing import Any

import openpyxl

from escape_core.errors import InputError
from escape_core.io.readers import limits, vertex_table
from escape_core.io.readers.containers import File
from escape_core.io.readers.document import Document, file_error, quoted
from escape_core.io.readers.headers import named_ends, words_of
from escape_core.io.readers.options import Options
from escape_core.plurals import counted

_EDGE_SHEETS = {"edge", "edges", "edgelist", "links", "arcs", "ties", "connections", "matrix"}


def read_sheets(name: str, data: bytes, options: Options) -> tuple[Document, File | None]:
    """The sheet of edges, and that of vertices if there is one."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _choose(name, book.worksheets, options.member)
            others = {other.title: other for other in book.worksheets if other is not sheet}
            title = next(filter(vertex_table.NAME.fullmatch, others), None)
            edges = _as_text(name, sheet)
            vertices = _as_text(name, others.pop(title)) if title else b""
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise file_error(name, "the workbook is damaged or cut short") from error
    document = Document(name, edges, replace(options, separator="\t", encoding=None))
    document.from_sheet = True
    left_out = f" and left out {counted(len(others), 'other')}" if others else ""
    document.note(f"took the sheet {quoted(sheet.title)}{left_out}")
    return document, File(title, lambda: vertices) if title else None


def _as_text(name: str, sheet: Any) -> bytes:
    return "".join("\t".join(map(_quote, row)) + "\n" for row in _rows(name, sheet)).encode()


def _choose(name: str, sheets: list[Any], member: str | None) -> Any:
    titles = ", ".join(quoted(sheet.title) for sheet in sheets[:8])
    if member is not None:
        for sheet in sheets:
            if sheet.title.casefold() == member.casefold():
                return sheet
        raise file_error(name, f"it has the sheets {titles}, but no {quoted(member)}")
    tops = [(sheet, list(islice(filter(any, _rows(name, sheet)), 12))) for sheet in sheets]
    tables = [(sheet, top) for sheet, top in tops if any(sum(map(bool, row)) > 1 for row in top)]
    for candidates in (
        [sheet for sheet, _ in tables],
        [sheet for sheet, _ in tables if _EDGE_SHEETS.intersection(words_of(sheet.title))],
        [sheet for sheet, top in tables if any(map(named_ends, top))],
    ):
        if len(candidates) == 1:
            return candidates[0]
    if tables:
        raise file_error(
            name, f"any of the sheets {titles} may be the graph; name it as the member"
        )
    return next((sheet for sheet, top in tops if top), sheets[0])


def _rows(name: str, sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # the stated ones are often wrong
    cells = width = 0
    for row in sheet.iter_rows(values_only=True):
        texts = list(map(_text, row))
        while texts and not texts[-1]:
            texts.pop()
        width = max(width, len(texts))
        cells += max(len(row), width, 16)
        if cells > limits.MAX_SHEET_CELLS:
            raise file_error(
                name, f"the sheet is past the limit of {limits.MAX_SHEET_CELLS:,} cells"
            )
        yield texts + [""] * (width - len(texts)) if texts else []


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, float) and value.is_integer():
        return f"{value:.5E}"  # Excel has already lost its last digits
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else " ".join(str(value).splitlines()).strip()


def _quote(text: str) -> str:
    plain = not any(mark in text for mark in '"\t#{') and not text.startswith(("%", "//"))
    return text if plain else '"' + text.replace('"', '""') + '"'

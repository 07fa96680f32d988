"""The cells of a workbook's sheets: `.xlsx` through openpyxl, and `.xls` through xlrd."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import xlrd
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from escape_core.execution.monitor import check_stop
from escape_core.io.progress import ReadingPass, tracked
from escape_core.io.text import file_error

UNCOMPUTED = "\0"
"""Stands for the value of a formula that a program wrote and no spreadsheet has computed since."""

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_Rows = Iterator[tuple[int, Iterable[tuple[int, Any]]]]


class Sheet(NamedTuple):
    title: str
    rows: Callable[[float], _Rows]
    """Given its share of the progress, yields rows of values, both numbered from 1."""


class _Stoppable(io.BytesIO):
    """Lets a cancellation reach openpyxl, which parses all shared strings in one call."""

    def read(self, size: int | None = -1) -> bytes:
        check_stop()
        return super().read(size)


class _BookReader(ExcelReader):
    def read_strings(self) -> None:
        """Read the shared texts with their escapes intact; openpyxl would undo only some."""
        if (part := self.package.find(SHARED_STRINGS)) is not None:
            with self.archive.open(part.PartName[1:]) as xml:
                for _, node in iterparse(xml):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        self.shared_strings.append(Text.from_tree(node).content)
                        node.clear()


class _SheetParser(WorkSheetParser):
    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell = super().parse_cell(element)
        if isinstance(value := cell["value"], str) and "_x" in value:
            cell["value"] = _unescaped(value)
        # A formula whose result is an empty text has the type "str".
        elif value is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = UNCOMPUTED
        return cell


def _unescaped(text: str) -> str:
    """Undo Excel's escapes, such as `_x000D_` for a carriage return. Each is a unit of UTF-16."""
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    text = re.sub("[\0-\x08\x0e-\x1f]", "", text)  # they show as nothing
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def in_xlsx(data: bytes) -> list[Sheet]:
    reader = _BookReader(_Stoppable(data), read_only=True, data_only=True)
    reader.read()
    return [Sheet(sheet.title, partial(_xlsx_rows, sheet)) for sheet in reader.wb.worksheets]


def _xlsx_rows(sheet: Any, share: float) -> _Rows:
    """Yield a sheet's rows, at a cost that depends on neither their place nor their width.

    openpyxl's public `iter_rows` trusts the declared dimensions or else fills in every gap, which
    is 16,384 cells for a row with a format in column XFD. So this asks the private parser beneath
    it, and openpyxl is held to one minor version.
    """
    book = sheet.parent
    this = ReadingPass(book._archive.getinfo(sheet._worksheet_path).file_size, share)
    with sheet._get_source() as xml:
        parser = _SheetParser(
            xml,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            this.reach(xml.tell())
            yield number, ((cell["column"], cell["value"]) for cell in cells)


def in_xls(name: str, data: bytes) -> list[Sheet]:
    _check_short_streams(data)
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        cause = "this Office file is encrypted, damaged or no workbook; save its table as .xlsx"
        raise file_error(name, cause) from error
    return [Sheet(title, partial(_xls_rows, book, i)) for i, title in enumerate(book.sheet_names())]


def _check_short_streams(data: bytes) -> None:
    """Refuse a small workbook whose sectors form a circle, which xlrd would follow for ever."""
    file = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
    seen = set()
    for entry in file.dirlist:
        is_short = entry.etype == 2 and entry.tot_size < file.min_size_std_stream
        sector = entry.first_SID if is_short and entry.name.lower() in ("workbook", "book") else -1
        while sector >= 0:
            if sector in seen:
                raise ValueError("a sector is used twice")
            seen.add(sector)
            sector = file.SSAT[sector]


def _xls_rows(book: Any, index: int, share: float) -> _Rows:
    sheet = book.sheet_by_index(index)
    book.unload_sheet(index)  # so that only one is held at a time
    for number, cells in enumerate(tracked(sheet.get_rows(), sheet.nrows, share), 1):
        yield number, enumerate((_xls_value(book, cell) for cell in cells), 1)


def _xls_value(book: Any, cell: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:  # up to the year 9839
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

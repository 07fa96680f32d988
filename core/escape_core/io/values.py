"""Cells as numbers, and attributes as columns."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

from escape_core.execution.monitor import check_stop
from escape_core.io import limits
from escape_core.kernels.jit import Array

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
MISSING = frozenset({"", "NA", "N/A", "#N/A", "NaN", "nan", "None", "null", "NULL", "-", "?"})
_INTEGERS = (int, np.integer)
_PADDED = re.compile(r"0[0-9]")


def text_column(cells: Sequence[str]) -> Array:
    """Make a column of numbers if all cells are numbers or missing, else of texts and None."""
    check_stop()
    present = [cell for cell in cells if cell not in MISSING]
    if not present or not all(map(NUMBER.fullmatch, present)) or any(map(_PADDED.match, present)):
        return np.fromiter((cell or None for cell in cells), object, len(cells))
    if len(present) == len(cells) and all(map(is_integer, cells)):
        return value_column([int(cell) for cell in cells])
    numbers = [np.nan if cell in MISSING else to_float(cell) for cell in cells]
    return whole_if_possible(np.array(numbers))


def cell_value(cell: str) -> str | int | float | None:
    """Read one attribute of a format without types, as a number, a text, or None if empty."""
    if not NUMBER.fullmatch(cell) or _PADDED.match(cell) or "," in cell:
        return cell or None
    return int(cell) if is_integer(cell.lstrip("+-")) else float(cell)


def value_column(values: Sequence[Any]) -> Array:
    """Make a column of numbers, with NaN for None, if that loses nothing; else one of objects."""
    check_stop()
    kinds = set(map(type, values))
    numeric = {kind for kind in kinds if issubclass(kind, int | float | np.integer | np.floating)}
    if kinds in ({bool}, {float}):
        return np.array(values, kinds.pop())
    if numeric and kinds - numeric <= {type(None)} and bool not in kinds:
        integers = all(issubclass(kind, int | np.integer) for kind in kinds)
        limit = 2**63 if integers else 2**53
        whole = values if kinds == {int} else [int(v) for v in values if isinstance(v, _INTEGERS)]
        if max(map(abs, whole), default=0) < limit:
            return np.array(values, np.int64 if integers else float)
    return np.fromiter(values, object, len(values))


def decoded(value: Any) -> Any:
    r"""Return bytes as text, and any other value as it is. Different bytes stay different.

    >>> decoded(b"Zo\xc3\xab"), decoded(b"Zo\xeb"), decoded(7)
    ('Zoë', 'Zo\\xeb', 7)
    """
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else value


def whole_if_possible(numbers: Array) -> Array:
    whole = (np.abs(numbers) < 2**53).all() and (numbers == np.floor(numbers)).all()
    return numbers.astype(np.int64) if whole else numbers


def is_integer(cell: str) -> bool:
    """Whether this is a count or a vertex number: plain digits, and not absurdly many."""
    return cell.isdecimal() and cell.isascii() and len(cell) <= 40


def is_number(cell: str) -> bool:
    return (cell.isdecimal() and cell.isascii()) or NUMBER.fullmatch(cell) is not None


def to_float(cell: str) -> float:
    return float(cell.replace(",", "."))


class Attributes:
    """Columns from records that need not share their keys. Only plain values are kept."""

    def __init__(self) -> None:
        self._cells: dict[str, dict[int, Any]] = {}
        self._dates: dict[str, dict[int, Any]] = {}
        self.overflowed = False

    def add(self, row: int, record: Mapping[Any, Any]) -> None:
        for key, value in record.items():
            if isinstance(value, str | int | float | np.number | np.bool_):
                name = str(key)
                if name in self._cells or len(self._cells) < limits.MAX_ATTRIBUTES:
                    self._cells.setdefault(name, {})[row] = value
                else:
                    self.overflowed = True
            elif isinstance(value, date | np.datetime64):
                self._dates.setdefault(str(key), {})[row] = value

    def add_columns(self, first_row: int, columns: Mapping[str, Sequence[Any]]) -> None:
        for name, values in columns.items():
            if name in self._cells or len(self._cells) < limits.MAX_ATTRIBUTES:
                self._cells.setdefault(name, {}).update(enumerate(values, first_row))
            else:
                self.overflowed = True

    def columns(self, length: int) -> dict[str, Array]:
        return _filled(self._cells, length)

    def dates(self, length: int) -> dict[str, Array]:
        """The columns of date objects."""
        return _filled(self._dates, length)


def _filled(columns: Mapping[str, Mapping[int, Any]], length: int) -> dict[str, Array]:
    return {key: value_column(list(map(a.get, range(length)))) for key, a in columns.items()}


def take_positions(attributes: dict[str, Array]) -> Array | None:
    """Move attributes x and y into positions, if every vertex has both and they are a drawing."""
    for keys in (("x", "y"), ("X", "Y")):
        if all(key in attributes and attributes[key].dtype.kind in "if" for key in keys):
            positions = np.column_stack([attributes[key] for key in keys]).astype(float)
            if np.isfinite(positions).all() and (positions != positions[0]).any():
                for key in keys:
                    del attributes[key]
                return positions
    return None

"""Finding a column by its name, and comparing its values as numbers, times or text."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property, partial
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.filters import times
from escape_core.graph import Graph
from escape_core.graph.edge_rows import EdgeRows
from escape_core.io.text import quoted
from escape_core.io.values import MISSING
from escape_core.kernels.jit import Array

_ORDERS: dict[str, Any] = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NUMBER = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf(?:inity)?)", re.I)
_INTEGER = re.compile(r"[+-]?[0-9]{1,100}")
_TRUTHS = {"false": 0, "true": 1}
_MOST_NAMED = 20


class Column:
    """The values of one attribute: one for each row or, if `on_vertices`, for each vertex."""

    def __init__(self, name: str, values: Array, on_vertices: bool = False) -> None:
        self.name, self.on_vertices = name, on_vertices
        self.values = values if values.dtype.kind in "biufM" else values.astype(object, copy=False)
        self.notes: tuple[str, ...] = ()
        """What `times` had to work out, once it has been called."""

    @property
    def is_numeric(self) -> bool:
        return self.values.dtype.kind in "biuf"

    @cached_property
    def distinct(self) -> tuple[list[Any], Array]:
        """The different values, and each cell's place among them."""
        if self.values.dtype != object:
            values, places = np.unique(self.values, return_inverse=True)
            return list(values), places
        place: dict[Any, int] = {}
        try:
            found = [place.setdefault(cell, len(place)) for cell in self.values.tolist()]
        except TypeError:
            raise InputError(f"{quoted(self.name)} holds lists, not single values.") from None
        return list(place), np.array(found, np.int64)

    @cached_property
    def present(self) -> Array:
        if self.values.dtype != object:
            return self.values == self.values
        return self._each([not _is_missing(cell) for cell in self.distinct[0]], bool)

    def numbers(self) -> Array:
        """With NaN for what is missing."""
        if self.is_numeric:
            return self.values
        cells = [np.nan if _is_gap(cell) else _number(cell) for cell in self.distinct[0]]
        if None in cells:
            raise self._holds(self.distinct[0][cells.index(None)], "a number")
        return self._each([float(str(cell)) for cell in cells], float)

    def times(self, whole: Column | None = None) -> Array:
        """With NaT for what is missing. A filtered column takes its order of dates from `whole`."""
        if self.values.dtype.kind == "M":
            return self.values.astype(times.TIME)
        if self.is_numeric:
            finite = np.isfinite(self.values)
            if (found := times.times_of_numbers(self.values[finite])) is None:
                raise InputError(f"The numbers in {quoted(self.name)} are too large to be times.")
            read = np.full(len(finite), "NaT", times.TIME)
            read[finite] = found[0]
            self.notes = (f"took {self.name} as {found[1]}",)
            return read
        read_one = self._order_of_dates(whole or self) if self.has_year_last else times.time_of
        cells = ["NaT" if _is_gap(cell) else read_one(cell) for cell in self.distinct[0]]
        for cell, time in zip(self.distinct[0], cells, strict=True):
            if time is None:
                raise self._holds(cell, "a date with the year first, such as 2004-06-30")
        return self._each(cells, times.TIME)

    def _order_of_dates(self, whole: Column) -> Callable[[object], np.datetime64 | None]:
        """Dates with the year last are read in the one order that fits them all."""
        cells = [cell for cell in whole.distinct[0] if times.has_year_last(cell)]
        orders = {
            "day, month and year": partial(times.time_with_year_last, day_first=True),
            "month, day and year": partial(times.time_with_year_last, day_first=False),
        }
        fitting = [key for key, read in orders.items() if all(read(c) is not None for c in cells)]
        if len(fitting) != 1:
            cause = "either order of day and month fits" if fitting else "no one order fits"
            raise InputError(
                f"{quoted(self.name)} holds dates such as {quoted(cells[0])}, and {cause} them "
                "all; write them with the year first, as in 2004-06-30."
            )
        self.notes = (f"took {self.name} as {fitting[0]}",)
        return orders[fitting[0]]

    @cached_property
    def _first(self) -> Any:
        return next((cell for cell in self.distinct[0] if not _is_gap(cell)), None)

    @property
    def has_year_last(self) -> bool:
        return times.has_year_last(self._first)

    @cached_property
    def holds_dates(self) -> bool:
        """Judged by the first value. Numbers are times only when compared with a date."""
        if self.values.dtype != object:
            return self.values.dtype.kind == "M"
        first = self._first
        return isinstance(first, date) or (_number(first) is None and bool(times.time_of(first)))

    def compare(self, sign: str, texts: Sequence[str]) -> tuple[Array, Array]:
        """Where the comparison with any of the texts holds, and where there is a value at all."""
        numbers = [_number(text) for text in texts]
        spans = [times.span_of(text) for text in texts]
        names_dates = all(spans) and not any(number is not None for number in numbers)
        if self.has_year_last:  # equality with the text as it stands needs no order
            as_dates = sign != "==" or all(spans)
        else:
            as_dates = self.holds_dates or (names_dates and (self.is_numeric or sign != "=="))
        if as_dates:
            if not all(spans):
                raise self._unlike("dates", texts[spans.index(None)], "a date such as 2004-06-30")
            moments = self.times()
            found = [_compare_times(moments, sign, *span) for span in spans if span]
            return np.logical_or.reduce(found), moments == moments
        if self.is_numeric or (sign != "==" and numbers[0] is not None):
            if None in numbers:
                raise self._unlike("numbers", texts[numbers.index(None)], "a number or a date")
            values, test = self.numbers(), _ORDERS.get(sign, operator.eq)
            values = values.view(np.uint8) if values.dtype == bool else values
            with np.errstate(over="ignore"):
                return np.logical_or.reduce([test(values, n) for n in numbers]), values == values
        cells = self.distinct[0]
        if sign == "==":
            words, amounts = set(texts), set(numbers) - {None}
            holds = [str(c) in words or (not isinstance(c, str) and c in amounts) for c in cells]
        else:
            holds = [_ORDERS[sign](str(cell), texts[0]) for cell in cells]
        return self._each(holds, bool) & self.present, self.present

    def _each(self, by_distinct: Sequence[Any], dtype: Any) -> Array:
        return np.array(by_distinct, dtype)[self.distinct[1]]

    def _holds(self, cell: object, wanted: str) -> InputError:
        return InputError(f"{quoted(self.name)} holds {quoted(cell)}, which is not {wanted}.")

    def _unlike(self, kind: str, text: str, wanted: str) -> InputError:
        return InputError(f"{quoted(self.name)} holds {kind}, and {quoted(text)} is not {wanted}.")


def find_column(graph: Graph, rows: EdgeRows, name: str) -> Column:
    """By its name, its name in any case, or its number. The rows' columns come first."""
    on_rows, on_vertices = plain(rows.values), plain(graph.vertex_attributes)
    for fold in (str, str.casefold):
        for columns, prefix in ((on_rows, ""), (on_vertices, ""), (on_vertices, "vertex.")):
            for key, values in columns.items():
                if fold(prefix + key) == fold(name):
                    return Column(key, values, columns is on_vertices)
    numbers = rows.column_numbers or {key: place + 3 for place, key in enumerate(on_rows)}
    numbers = {key: number for key, number in numbers.items() if key in on_rows}
    for key, number in numbers.items():
        if name in (str(number), f"column {number}"):
            return Column(key, on_rows[key])
    if name.casefold() in ("label", "vertex.label"):
        return Column("label", graph.labels, True)
    numbered = [quoted(k) + (f" (column {numbers[k]})" if k in numbers else "") for k in on_rows]
    owners = {"edges": numbered, "vertices": list(map(quoted, on_vertices))}
    known = [f"its {owner} have {listed(names)}" for owner, names in owners.items() if names]
    choices = ", and ".join(known) or "it has no values beside its pairs of vertices"
    if name.casefold() == "count":
        choices += "; count() is the number of a pair's rows"
    raise InputError(f"{graph.name} has no column {quoted(name)} to choose by; {choices}.")


def plain(attributes: Mapping[str, Array]) -> dict[str, Array]:
    """The attributes that have a single value each."""
    return {str(key): values for key, values in attributes.items() if values.ndim == 1}


def as_text(value: Any) -> str:
    """A value as a condition would spell it."""
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, "auto"))
    return str(value).removesuffix(".0") if isinstance(value, float | np.floating) else str(value)


def listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def _compare_times(moments: Array, sign: str, start: np.datetime64, end: np.datetime64) -> Array:
    """A date stands for its whole day, so `<=` takes that in and `>` leaves it out."""
    if sign == "==":
        return (moments >= start) & (moments < end)
    edge = start if sign in ("<", ">=") else end
    return moments < edge if "<" in sign else moments >= edge


def _number(cell: object) -> int | float | None:
    """Integers stay exact."""
    text = str(cell).strip()
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _NUMBER.fullmatch(text) else _TRUTHS.get(text.lower())


def _is_missing(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell
    return cell is None or str(cell) in ("nan", "NaN", "NaT", "<NA>")


def _is_gap(cell: object) -> bool:
    """Among numbers and dates, words such as NA stand for a missing value too."""
    return _is_missing(cell) or (
        isinstance(cell, str) and (cell in MISSING or cell.upper() in MISSING)
    )

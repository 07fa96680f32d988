"""Finding a column by its name, and comparing its values as numbers, times or text."""

from __future__ import annotations

import operator
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.filters import times
from escape_core.filters.times import Unit
from escape_core.graph import Graph
from escape_core.graph.edge_rows import EdgeRows
from escape_core.graph.sides import find_sides
from escape_core.io.text import quoted
from escape_core.io.values import MISSING
from escape_core.kernels.jit import Array

_ORDERS: dict[str, Any] = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NUMBER = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf(?:inity)?)", re.I)
_INTEGER = re.compile(r"[+-]?[0-9]{1,100}")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_TRUTHS = {"false": 0, "true": 1}
_MOST_NAMED = 20


class Column:
    """The values of one attribute: one for each row or, if `on_vertices`, for each vertex.

    `whole` is the column before any filter. It alone settles how the values stand for times.
    """

    def __init__(
        self, name: str, values: Array, on_vertices: bool = False, whole: Column | None = None
    ) -> None:
        self.name, self.on_vertices, self.whole = name, on_vertices, whole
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
        """The values as numbers, with NaN for what is missing."""
        if self.is_numeric:
            return self.values
        cells = [np.nan if _is_gap(cell) else _number(cell) for cell in self.distinct[0]]
        if None in cells:
            raise self._holds(self.distinct[0][cells.index(None)], "a number")
        return self._each([float(str(cell)) for cell in cells], float)

    def times(self) -> Array:
        """The values as times, with NaT for what is missing."""
        whole = self.whole or self
        if self.values.dtype.kind == "M":
            return self.values.astype(times.TIME)
        if whole._holds_numbers:
            numbers = self.numbers()
            finite = np.isfinite(numbers)
            read = np.full(len(finite), "NaT", times.TIME)
            read[finite] = whole._unit.read(numbers[finite])
            self.notes = (f"took {self.name} as {whole._unit.name}",)
            return read
        if (day_first := whole._day_first) is not None:
            order = "day, month" if day_first else "month, day"
            self.notes = (f"took {self.name} as {order} and year",)
        cells = []
        for cell in self.distinct[0]:
            check_stop()
            if (time := "NaT" if _is_gap(cell) else times.time_of(cell, day_first)) is None:
                raise self._holds(cell, "a date such as 2004-06-30 or 2004-06-30 23:30+02:00")
            cells.append(time)
        return self._each(cells, times.TIME)

    @cached_property
    def _holds_numbers(self) -> bool:
        """Whether every value is a number, even if it is stored as text or as an object."""
        return self.is_numeric or all(
            _is_gap(cell) or _NUMBER.fullmatch(str(cell).strip()) for cell in self.distinct[0]
        )

    def mistakes_year(self, text: str) -> bool:
        """Whether the text looks like a year, but would be a number beside these Unix times."""
        return bool(_YEAR.fullmatch(text)) and (self.whole or self)._may_be_unix_times

    @cached_property
    def _may_be_unix_times(self) -> bool:
        """Whether all the values are far too large to be compared with a year by intent."""
        return bool(self.is_numeric and self.present.any() and np.nanmin(self.values) > 1e8)

    @cached_property
    def _unit(self) -> Unit:
        numbers = self.numbers()
        unit = times.unit_of(numbers[np.isfinite(numbers)], "year" in self.name.lower())
        if unit is None:
            raise InputError(f"The numbers in {quoted(self.name)} are too large to be times.")
        return unit

    @cached_property
    def _day_first(self) -> bool | None:
        """The one order that fits all the dates with the year last; None if there are none."""
        if not (cells := list(filter(times.has_year_last, self.distinct[0]))):
            return None
        if len(fitting := times.orders_that_fit(cells)) != 1:
            cause = "either order of day and month fits" if fitting else "no one order fits"
            raise InputError(
                f"{quoted(self.name)} holds dates such as {quoted(cells[0])}, and {cause} them "
                "all; write them with the year first, as in 2004-06-30."
            )
        return fitting[0]

    @cached_property
    def _first(self) -> Any:
        return next((cell for cell in self.distinct[0] if not _is_gap(cell)), None)

    @property
    def has_year_last(self) -> bool:
        return times.has_year_last(self._first)

    @cached_property
    def holds_dates(self) -> bool:
        """Whether the first value is a date. Numbers are times only beside a date."""
        if self.values.dtype != object:
            return self.values.dtype.kind == "M"
        return _number(self._first) is None and times.time_of(self._first) is not None

    def compare(self, sign: str, texts: Sequence[str]) -> tuple[Array, Array]:
        """Where the comparison with any of the texts holds, and where there is a value at all.

        Only `==` takes several texts.
        """
        numbers = [_number(text) for text in texts]
        spans = [times.span_of(text) for text in texts]
        if self.has_year_last:  # equality with the text as it stands needs no order
            as_dates = sign != "==" or all(spans)
        elif all(spans) and all(number is None for number in numbers):
            as_dates = self.holds_dates or sign != "==" or self._holds_numbers
        else:
            as_dates = self.holds_dates
        if as_dates:
            try:
                if not all(spans):
                    text = texts[spans.index(None)]
                    raise self._unlike("dates", text, "a date such as 2004-06-30")
                moments = self.times()
                return _compare_times(moments, sign, np.array(spans)), moments == moments
            except InputError:  # text such as “pilot” or “2004Q2” can still be asked for as it is
                if sign != "==" or self.is_numeric or set(texts) - set(map(str, self.distinct[0])):
                    raise
        if self.is_numeric or (sign != "==" and numbers[0] is not None):
            if None in numbers:
                raise self._unlike("numbers", texts[numbers.index(None)], "a number or a date")
            values = self.numbers()
            if self.mistakes_year(year := texts[0]):
                self.notes = (f"took {year} as a number; for the year's start, write {year}-01",)
            return _compare_numbers(values, sign, numbers), values == values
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
    """Find a column by its name, in any case, or by its number. The rows' columns come first."""
    on_rows, on_vertices = plain(rows.values), plain(graph.vertex_attributes)

    def column(columns: Mapping[str, Array], key: str) -> Column:
        unfiltered = rows.unfiltered if columns is on_rows else graph._unfiltered
        whole = Column(key, unfiltered[key]) if key in unfiltered else None
        return Column(key, columns[key], columns is on_vertices, whole)

    for fold in (str, str.casefold):
        for columns, prefix in ((on_rows, ""), (on_vertices, ""), (on_vertices, "vertex.")):
            for key in columns:
                if fold(prefix + key) == fold(name):
                    return column(columns, key)
    numbers = rows.column_numbers or {key: place + 3 for place, key in enumerate(on_rows)}
    numbers = {key: number for key, number in numbers.items() if key in on_rows}
    for key, number in numbers.items():
        if name in (str(number), f"column {number}"):
            return column(on_rows, key)
    unnamed = (key for key in numbers if key in ("weight", f"column {numbers[key]}"))
    if name.casefold() == "time":
        for key in unnamed:
            if are_unix_times(on_rows[key]):
                return column(on_rows, key)
    if name.casefold() in ("label", "vertex.label"):
        return Column("label", graph.labels, True)
    if name.casefold() in ("side", "vertex.side") and (sides := find_sides(graph)):
        return Column("side", sides.names, True)
    numbered = [quoted(k) + (f" (column {numbers[k]})" if k in numbers else "") for k in on_rows]
    owners = {"edges": numbered, "vertices": list(map(quoted, on_vertices))}
    known = [f"its {owner} have {listed(names)}" for owner, names in owners.items() if names]
    choices = ", and ".join(known) or "it has no values beside its pairs of vertices"
    if name.casefold() == "count":
        choices += "; count() is the number of a pair's rows"
    raise InputError(f"{graph.name} has no column {quoted(name)} to choose by; {choices}.")


def are_unix_times(values: Array) -> bool:
    """Whether all are seconds or milliseconds from 1979 to 2096."""
    if values.dtype.kind not in "iuf" or not len(known := values[~np.isnan(values)]):
        return False
    return any(3e8 * unit < known.min() and known.max() < 4e9 * unit for unit in (1, 1000))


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


def _compare_numbers(values: Array, sign: str, numbers: list[Any]) -> Array:
    """Compare in the column's own type, so that large integers and narrow floats stay exact."""
    values = values.view(np.uint8) if values.dtype == bool else values
    with np.errstate(over="ignore"):
        if sign != "==":
            return _ORDERS[sign](values, numbers[0])
        if values.dtype.kind != "f":
            limits = np.iinfo(values.dtype)
            numbers = [int(n) for n in numbers if limits.min <= n <= limits.max and n == int(n)]
        return np.isin(values, np.array(numbers, values.dtype))


def _compare_times(moments: Array, sign: str, spans: Array) -> Array:
    """Compare times with spans. A date stands for its whole day, which `<=` takes in."""
    starts, ends = np.sort(spans, axis=0).T
    if sign == "==":  # a moment is inside a span if more have started than have ended
        return starts.searchsorted(moments, "right") > ends.searchsorted(moments, "right")
    edge = starts[0] if sign in ("<", ">=") else ends[0]
    return moments < edge if "<" in sign else moments >= edge


def _number(cell: object) -> int | float | None:
    """The number that a cell spells, or None. Integers stay exact."""
    text = str(cell).strip()
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _NUMBER.fullmatch(text) else _TRUTHS.get(text.lower())


def _is_missing(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell
    return cell is None or str(cell) in ("nan", "NaN", "NaT", "<NA>")


def _is_gap(cell: object) -> bool:
    """Whether a cell among numbers or dates is missing. There, words such as NA count too."""
    return _is_missing(cell) or (
        isinstance(cell, str) and (cell in MISSING or cell.upper() in MISSING)
    )

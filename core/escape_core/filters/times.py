"""Dates and times, always in UTC and to the microsecond."""

import re
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array

TIME = np.dtype("datetime64[us]")
PERIODS = ("day", "week", "month", "year")

# These only find the date, so that a library never has to guess which number is the month.
_CLOCK = r"(?:(?:T|,? +)([0-9].*))?"
_YEAR_OR_MONTH = re.compile(r"([0-9]{4})(?:[-/]([0-9]{1,2}))?")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})" + _CLOCK)
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})" + _CLOCK)
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})" + _CLOCK)
_MONTH_NAME = re.compile("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE)
_FULL_YEAR = re.compile(r"(?<![0-9:+])(?<! -)[12][0-9]{3}(?![0-9])")
_HAS_CLOCK = re.compile(r"[0-9](?::[0-9]| ?[ap]\.?m)", re.IGNORECASE)
_ZONE_WORDS = re.compile(r"(?:GMT|UTC)(?=[+-][0-9])|\([^()]{6,}\)$")
_LONGEST_TEXT = 100

_PACKED_FORMS = {4: "years"} | {
    digits: f"dates in the form {'YYYYMMDDhhmmssfff'[:digits]}" for digits in (6, 8, 10, 12, 14, 17)
}
_FIRST_YEARS, _LAST_YEAR = {4: 1500, 10: 1900}, 2200
"""By the number of digits, and otherwise 1800. Ten digits from 1800 on are Unix seconds of 2027."""
_UNKNOWN = [0, -1, 99991231, *(sign * (10**k - 1) for k in range(1, 15) for sign in (1, -1))]
"""What data sets write for a date that is not known."""
_SERIALS, _SERIAL_OF_1970 = (18_264, 73_051), 25_569
"""A spreadsheet's numbers for 1950 to 2099. As Unix times they would all lie within one day."""
_UNITS = {"seconds": 1e11, "milliseconds": 1e14, "microseconds": 1e17, "nanoseconds": 9.3e18}
"""Unix times are in the first unit that puts them all before the year 5138."""


def span_of(text: str) -> tuple[np.datetime64, np.datetime64] | None:
    """The start and the end of the year, month, day or instant that the text names, if any.

    >>> [str(time)[:16] for time in span_of("2004-02")]
    ['2004-02-01T00:00', '2004-03-01T00:00']
    """
    if (parsed := _parse(text.strip(), None)) is None:
        return None
    start, unit = np.datetime64(parsed[0], "us"), parsed[1]
    length = np.ones((), f"timedelta64[{unit}]")
    return start, (start.astype(f"datetime64[{unit}]") + length).astype(TIME)


def time_of(cell: object, day_first: bool | None = None) -> np.datetime64 | None:
    """The time of a date object, a pandas Period or text. One without a zone is in UTC.

    Numbers with the year last are read only if `day_first` says in which order.

    >>> str(time_of("6/7/2004 1:05 PM", day_first=True))[:16]
    '2004-07-06T13:05'
    """
    if isinstance(cell, str):
        parsed = _parse(cell.strip(), day_first)
        return None if parsed is None else np.datetime64(parsed[0], "us")
    try:
        cell = getattr(cell, "start_time", cell)
        cell = _in_utc(cell) if isinstance(cell, datetime) else cell
    except (ValueError, OverflowError):
        return None
    return np.array(cell, TIME).flat[0] if isinstance(cell, date | np.datetime64) else None


def has_year_last(cell: object) -> bool:
    return isinstance(cell, str) and bool(_YEAR_LAST.fullmatch(cell.strip()))


def orders_that_fit(cells: Iterable[str]) -> list[bool]:
    """The values of `day_first` with which all these dates with the year last exist."""
    days = {"/".join(m.groups()[:3]) for cell in cells if (m := _YEAR_LAST.fullmatch(cell.strip()))}
    return [first for first in (True, False) if all(_parse(day, first) for day in days)]


def _parse(text: str, day_first: bool | None) -> tuple[datetime, str] | None:
    """The time that the text starts at, and NumPy's unit for how long it lasts."""
    if len(text) > _LONGEST_TEXT:
        return None
    try:
        if found := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            year, month, day, clock = found.groups()
        elif day_first is not None and (found := _YEAR_LAST.fullmatch(text)):
            month, day, year, clock = found.groups()
            month, day = (day, month) if day_first else (month, day)
        elif found := _YEAR_OR_MONTH.fullmatch(text):
            return datetime(int(found[1]), int(found[2] or 1), 1), "M" if found[2] else "Y"
        else:
            return _with_month_name(text)
        midnight = datetime(int(year), int(month), int(day))
        return (midnight + _since_midnight(clock), "us") if clock else (midnight, "D")
    except (ValueError, ArithmeticError):
        return None


@lru_cache(maxsize=86_400)  # a day has so many seconds
def _since_midnight(clock: str) -> timedelta:
    """A time of day, measured from midnight in UTC."""
    midnight = datetime(2000, 1, 1)
    try:
        moment = datetime.combine(midnight, time.fromisoformat(clock))
    except ValueError:
        moment = _by_dateutil(clock, midnight)
        if not _HAS_CLOCK.search(clock) or moment.date() != midnight.date():
            raise
    return _in_utc(moment) - midnight


def _with_month_name(text: str) -> tuple[datetime, str] | None:
    """Parse text such as "30 Jun 2004". dateutil would make up a missing year, so one is needed."""
    if not (_MONTH_NAME.search(text) and _FULL_YEAR.search(text)):
        return None
    has_day = len(re.findall("[0-9]+", text)) > 1
    unit = "us" if _HAS_CLOCK.search(text) else "D" if has_day else "M"
    return _in_utc(_by_dateutil(text, datetime(2000, 1, 1))), unit


def _by_dateutil(text: str, default: datetime) -> datetime:
    from dateutil.parser import parse

    # dateutil takes GMT+2 as two hours behind, as POSIX does, and fails on a zone's long name.
    return parse(_ZONE_WORDS.sub("", text), default=default, tzinfos=_zone_offset)


def _zone_offset(name: str | None, offset: int | None) -> int | None:
    """Refuse a zone given only by a name such as CST, which means several."""
    if name and offset is None:
        raise ValueError(name)
    return offset


def _in_utc(moment: datetime) -> datetime:
    return moment if moment.tzinfo is None else moment.astimezone(UTC).replace(tzinfo=None)


class Unit(NamedTuple):
    """How a column's numbers stand for times."""

    name: str
    read: Callable[[Array], Array]
    """From finite numbers to times, with NaT for a number that means unknown."""


def unit_of(numbers: Array, named_year: bool = False) -> Unit | None:
    """The first unit that fits all these finite numbers; None if they are too large for any.

    >>> unit_of(np.array([2004, 0, 2007])).name, unit_of(np.array([31220, 148120])).name
    ('years, with 0 for unknown', 'Unix seconds')
    """
    is_unknown = np.isin(numbers, _UNKNOWN)
    if len(known := numbers[~is_unknown]):
        codes = " and ".join(str(int(code)) for code in np.unique(numbers[is_unknown]))
        remark = f", with {codes} for unknown" if codes else ""
        digits = max(len(str(int(known.max()))), 4)
        if digits in _PACKED_FORMS and (known == np.floor(known)).all():
            first_year = 1000 if named_year and digits == 4 else _FIRST_YEARS.get(digits, 1800)
            read = partial(_packed_times, digits=digits, first_year=first_year)
            if not np.isnat(read(known)).any():
                return Unit(_PACKED_FORMS[digits] + remark, read)
        if not np.isnat(_serial_times(known)).any():
            return Unit(f"a spreadsheet's dates{remark}", _serial_times)
    largest = np.abs(numbers.astype(float)).max(initial=0)
    for power, (unit, limit) in enumerate(_UNITS.items()):
        if largest < limit:
            return Unit(f"Unix {unit}", partial(_unix_times, power=power))
    return None


def _packed_times(numbers: Array, digits: int, first_year: int) -> Array:
    """Read numbers that spell the first `digits` of YYYYMMDDhhmmssfff. Others give NaT."""
    rest = np.clip(numbers.astype(np.promote_types(numbers.dtype, np.int64)), 0, 10**digits)
    rest = rest.astype(np.int64) * 10 ** (17 - digits)
    rest, milliseconds = np.divmod(rest, 10**5)
    year, month, day, hour, minute = rest // 10**8, *(rest // 100**k % 100 for k in (3, 2, 1, 0))
    month, day = month + (digits < 6), day + (digits < 8)
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    days = months + (day - 1).astype("timedelta64[D]")
    exists = (first_year <= year) & (year <= _LAST_YEAR) & (month >= 1) & (month <= 12)
    exists &= (days.astype(months.dtype) == months) & (hour < 24) & (minute < 60)
    clock = ((60 * hour + minute) * 60_000 + milliseconds).astype("timedelta64[ms]")
    return _or_missing(days + clock, exists & (milliseconds <= 60_000))


def _serial_times(numbers: Array) -> Array:
    days = np.clip(numbers.astype(float), *_SERIALS)
    seconds = np.round((days - _SERIAL_OF_1970) * 86_400).astype(np.int64)
    exists = (days == numbers) & (days < _SERIALS[1])
    return _or_missing(seconds.astype("datetime64[s]"), exists)


def _unix_times(numbers: Array, power: int) -> Array:
    """Read numbers of which 1000 ** `power` make a second."""
    wide = numbers.astype(float if numbers.dtype.kind == "f" else np.int64)
    ticks = wide // 1000 if power == 3 else np.round(wide * 1000 ** (2 - power))
    return ticks.astype(np.int64).astype(TIME)


def _or_missing(times: Array, exists: Array) -> Array:
    return np.where(exists, times.astype(TIME), np.array("NaT", TIME))


def period_numbers(times: Array, period: str) -> Array:
    """Number the period of each time, counting from 1970. A week starts on Monday."""
    if period == "week":
        return (period_numbers(times, "day") + 3) // 7
    return times.astype(f"datetime64[{period[0].upper()}]").astype(np.int64)


def period_start(number: int, period: str) -> str:
    """The date on which the period with this number starts.

    >>> period_start(0, "week"), period_start(13, "month")
    ('1969-12-29', '1971-02-01')
    """
    if period == "week":
        return period_start(7 * number - 3, "day")
    return str(np.array(number).astype(f"datetime64[{period[0].upper()}]").astype("datetime64[D]"))


def period_name(number: int, period: str) -> str:
    """The name of the period with this number.

    >>> [period_name(0, period) for period in PERIODS]
    ['1970-01-01', '1970-W01', '1970-01', '1970']
    """
    start = period_start(number, period)
    if period == "week" and start >= "0001":
        return "{}-W{:02}".format(*date.fromisoformat(start).isocalendar())
    return start.rsplit("-", {"month": 1, "year": 2}.get(period, 0))[0]

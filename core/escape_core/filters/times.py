"""Dates and times, always in UTC and to the microsecond."""

import re
from datetime import UTC, date, datetime

import numpy as np

from escape_core.kernels.jit import Array

TIME = np.dtype("datetime64[us]")
PERIODS = ("day", "week", "month", "year")

_DATE = re.compile(
    r"([0-9]{4})(?:[-/]([0-9]{1,2})(?:[-/]([0-9]{1,2})(?:[T ]([0-9].*?)(?: ?UTC)?)?)?)?"
)
_YEAR_LAST = re.compile(
    r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})"
    r"(?:,? ([0-9]{1,2})(:[0-9]{2}(?::[0-9]{2})?) ?(?:([AP])M)?)?",
    re.IGNORECASE,
)
_SERIALS, _SERIAL_OF_1970 = (18_264, 73_051), 25_569
"""A spreadsheet's numbers for 1950 to 2099. As Unix times they would all lie within one day."""
_UNITS = {"seconds": 1e11, "milliseconds": 1e14, "microseconds": 1e17, "nanoseconds": 9.3e18}
"""Unix times are in the first unit that puts them all before the year 5138."""


def span_of(text: str) -> tuple[np.datetime64, np.datetime64] | None:
    """The start and the end of the year, month, day or instant that the text names, if any.

    >>> [str(time)[:16] for time in span_of("2004-02")]
    ['2004-02-01T00:00', '2004-03-01T00:00']
    """
    found = _DATE.fullmatch(text.strip())
    if not found or (start := time_of(text)) is None:
        return None
    unit = "us" if found[4] else "D" if found[3] else "M" if found[2] else "Y"
    length = np.ones((), f"timedelta64[{unit}]")
    return start, (start.astype(f"datetime64[{unit}]") + length).astype(TIME)


def time_of(cell: object) -> np.datetime64 | None:
    """A date object, or text with the year first. A time without a zone is in UTC."""
    try:
        if isinstance(cell, str) and (found := _DATE.fullmatch(cell.strip())):
            year, month, day, clock = found.groups()
            cell = datetime.fromisoformat(f"{year}-{month or 1:0>2}-{day or 1:0>2}T{clock or '00'}")
        if isinstance(cell, datetime) and cell.tzinfo is not None:
            cell = cell.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return None
    return np.array(cell, TIME).flat[0] if isinstance(cell, date | np.datetime64) else None


def has_year_last(cell: object) -> bool:
    return isinstance(cell, str) and bool(_YEAR_LAST.fullmatch(cell.strip()))


def time_with_year_last(cell: object, day_first: bool) -> np.datetime64 | None:
    """
    >>> str(time_with_year_last("6/7/2004 1:05 PM", day_first=True))[:16]
    '2004-07-06T13:05'
    """
    if not (found := _YEAR_LAST.fullmatch(str(cell).strip())):
        return None
    one, other, year, hour, minutes, half = found.groups()
    month, day = (other, one) if day_first else (one, other)
    if half:
        hour = str(int(hour) % 12 + 12 * (half.upper() == "P"))
    return time_of(f"{year}-{month}-{day}" + (f"T{hour:0>2}{minutes}" if hour else ""))


def times_of_numbers(numbers: Array) -> tuple[Array, str] | None:
    """The times that finite numbers stand for, and how they were read."""
    if len(numbers) and (numbers == np.floor(numbers)).all():
        if numbers.min() >= 1500 and numbers.max() <= 2200:
            return (numbers.astype(np.int64) - 1970).astype("datetime64[Y]").astype(TIME), "years"
        for digits, form in ((6, "YYYYMM"), (8, "YYYYMMDD")):
            if (times := _packed_dates(numbers, digits)) is not None:
                return times, f"dates in the form {form}"
    if len(numbers) and _SERIALS[0] <= numbers.min() and numbers.max() < _SERIALS[1]:
        seconds = np.round((numbers.astype(float) - _SERIAL_OF_1970) * 86_400).astype(np.int64)
        return seconds.astype("datetime64[s]").astype(TIME), "a spreadsheet's dates"
    largest = float(np.abs(numbers).max(initial=0))
    for power, (unit, limit) in enumerate(_UNITS.items()):
        if largest < limit:
            wide = numbers.astype(float if numbers.dtype.kind == "f" else np.int64)
            ticks = wide // 1000 if power == 3 else np.round(wide * 1000 ** (2 - power))
            return ticks.astype(np.int64).astype(TIME), f"Unix {unit}"
    return None


def _packed_dates(numbers: Array, digits: int) -> Array | None:
    year = 10 ** (digits - 4)
    if int(numbers.min()) < 1800 * year or int(numbers.max()) > 2200 * year:
        return None
    distinct, places = np.unique(numbers.astype(np.int64), return_inverse=True)
    times = [time_of(f"{d[:4]}-{d[4:6]}-{d[6:] or 1}") for d in map(str, distinct.tolist())]
    return None if any(time is None for time in times) else np.array(times, TIME)[places]


def period_numbers(times: Array, period: str) -> Array:
    """Consecutive periods have consecutive numbers. A week starts on Monday."""
    if period == "week":
        return (period_numbers(times, "day") + 3) // 7
    return times.astype(f"datetime64[{period[0].upper()}]").astype(np.int64)


def period_start(number: int, period: str) -> str:
    """
    >>> period_start(0, "week"), period_start(13, "month")
    ('1969-12-29', '1971-02-01')
    """
    if period == "week":
        return period_start(7 * number - 3, "day")
    return str(np.array(number).astype(f"datetime64[{period[0].upper()}]").astype("datetime64[D]"))


def period_name(number: int, period: str) -> str:
    """
    >>> [period_name(0, period) for period in PERIODS]
    ['1970-01-01', '1970-W01', '1970-01', '1970']
    """
    start = period_start(number, period)
    if period == "week" and start >= "0001":
        return "{}-W{:02}".format(*date.fromisoformat(start).isocalendar())
    return start.rsplit("-", {"month": 1, "year": 2}.get(period, 0))[0]

"""From the bytes of a table of numbers to vertex pairs."""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel, lowest_bit
from escape_core.kernels.machine import load_word

TAB, NEWLINE, RETURN, SPACE, HASH, PERCENT, PLUS, MINUS, POINT, ZERO = b"\t\n\r #%+-.0"
LOWER_E, UPPER_E, UPPER_A, UPPER_Z, OPEN_BRACE, CLOSE_BRACE = b"eEAZ{}"
_ONE = np.uint64(1)


@kernel
def scan_pairs(
    data: Array, separator: int, tag: int, first: int, second: int, ends: Array, extras: Array
) -> tuple[int, int]:
    """Fill a row of `ends` from columns `first` and `second` of each line, `extras` from the rest.

    `data` ends with a newline. Each line starts with the byte `tag`, unless that is 0. Returns the
    numbers of rows and of comments. Rows are -1 as soon as anything is unusual, such as an end
    that is not an integer in its shortest spelling: the caller then reads the file as text.
    """
    width = extras.shape[1] + 2
    most_digits = np.uint64(9 if ends.itemsize == 4 else 18)
    two_columns = width == 2 and first == 0 and tag == 0
    at = np.uint64(0)  # unsigned, which spares the test for an index from the end
    rows = comments = 0
    while at < np.uint64(len(data)):
        if two_columns:
            at, rows = _plain_rows(data, at, separator, ends, rows)
        if data[at] < ZERO or tag:
            at = _after_blanks(data, at, separator)
            if (data[at] == HASH) | (data[at] == PERCENT):
                if UPPER_A <= data[at + _ONE] <= UPPER_Z:  # perhaps a spreadsheet's #N/A
                    return -1, 0
                comments += 1
                while data[at] != NEWLINE and data[at] != RETURN:
                    at += _ONE
            if data[at] == NEWLINE or (data[at] == RETURN and data[at + _ONE] == NEWLINE):
                at += np.uint64(1 + (data[at] == RETURN))
                continue
            if tag:
                if data[at] != tag or data[at + _ONE] > SPACE:
                    return -1, 0
                at = _after_blanks(data, at + _ONE, separator)
        if rows == len(ends):
            return -1, 0
        extra = 0
        for column in range(width):
            start = at
            if (column == first) | (column == second):
                value, at = _digits(data, at)
                if at - start > most_digits or (data[start] == ZERO and at - start > _ONE):
                    return -1, 0
                ends[rows, np.uint64(column == second)] = value
            else:
                extras[rows, extra], at = _number(data, at)
                extra += 1
            stop = at
            at = _after_blanks(data, at, separator)
            if stop == start:
                return -1, 0
            if column + 1 < width:
                if separator != SPACE and data[at] == separator:
                    at = _after_blanks(data, at + _ONE, separator)
                elif separator != SPACE or at == stop:
                    return -1, 0
        at += np.uint64(data[at] == RETURN)
        if data[at] != NEWLINE:
            return -1, 0
        at += _ONE
        rows += 1
    return rows, comments


@helper
def _plain_rows(
    data: Array, at: np.uint64, separator: int, ends: Array, rows: int
) -> tuple[np.uint64, int]:
    """Take lines of two short integers, with no branch on a digit. Stops short of the last line."""
    while at + np.uint64(24) < np.uint64(len(data)) and rows < len(ends):
        u, middle = _short_integer(data, at)
        if middle == at or data[middle] != separator:
            break
        v, stop = _short_integer(data, middle + _ONE)
        if stop == middle + _ONE:
            break
        if data[stop] != NEWLINE:
            stop += _ONE
            if data[stop - _ONE] != RETURN or data[stop] != NEWLINE:
                break
        ends[np.uint64(rows), 0], ends[np.uint64(rows), 1] = u, v
        at, rows = stop + _ONE, rows + 1
    return at, rows


@helper
def _short_integer(data: Array, at: np.uint64) -> tuple[np.uint64, np.uint64]:
    """Up to eight digits, added up in pairs within one word, and their end. A 0 stands alone."""
    word = load_word(data, at) ^ np.uint64(0x3030303030303030)
    if word & np.uint64(0xFF) == 0:
        return np.uint64(0), at + _ONE
    above_nine = (word + np.uint64(0x7676767676767676) | word) & np.uint64(0x8080808080808080)
    length = lowest_bit(above_nine) >> 3
    word <<= np.uint64(-8 * length & 63)
    word = word * np.uint64(10 << 8 | 1) >> np.uint64(8) & np.uint64(0x00FF00FF00FF00FF)
    word = word * np.uint64(100 << 16 | 1) >> np.uint64(16) & np.uint64(0x0000FFFF0000FFFF)
    return word * np.uint64(10_000 << 32 | 1) >> np.uint64(32), at + np.uint64(length)


@helper
def _after_blanks(data: Array, at: np.uint64, separator: int) -> np.uint64:
    while data[at] == SPACE or (data[at] == TAB and separator != TAB):
        at += _ONE
    return at


@helper
def _digits(data: Array, at: np.uint64) -> tuple[int, np.uint64]:
    value = 0
    while ZERO <= data[at] <= ZERO + 9:
        value = 10 * value + (data[at] - ZERO)
        at += _ONE
    return value, at


@helper
def _number(data: Array, start: np.uint64) -> tuple[float, np.uint64]:
    """A decimal number, exact up to 15 digits, and where it stops. NetworkX's `{}` is NaN."""
    if data[start] == OPEN_BRACE and data[start + _ONE] == CLOSE_BRACE:
        return np.nan, start + _ONE + _ONE
    at = start + np.uint64(data[start] == MINUS or data[start] == PLUS)
    if data[start] == ZERO and ZERO <= data[start + _ONE] <= ZERO + 9:  # a code, such as 007
        return 0.0, start
    value = 0.0
    digits = points = exponent = 0
    while ZERO <= data[at] <= ZERO + 9 or data[at] == POINT:
        if data[at] == POINT:
            points += 1
        else:
            value = 10 * value + (data[at] - ZERO)
            digits += 1
            exponent -= points
        at += _ONE
    if data[at] == LOWER_E or data[at] == UPPER_E:
        sign = data[at + _ONE]
        power_start = at + np.uint64(1 + ((sign == MINUS) | (sign == PLUS)))
        power, at = _digits(data, power_start)
        if at == power_start or at - power_start > np.uint64(3):
            return 0.0, start
        exponent += -power if sign == MINUS else power
    if digits == 0 or digits > 40 or points > 1 or abs(exponent) > 250:
        return 0.0, start
    scale = 1.0
    for _ in range(abs(exponent)):
        scale *= 10
    value = value / scale if exponent < 0 else value * scale
    return -value if data[start] == MINUS else value, at


@kernel
def close_gaps(ends: Array, size: int) -> Array:
    """Renumber values below `size` as 0, 1, 2... in place, and return the old ones in order."""
    number = np.zeros(size, np.int32)
    for i in range(len(ends)):
        number[np.uint64(ends[i])] = 1
    values = np.empty(size, np.int64)
    count = 0
    for value in range(size):
        present = number[value]
        number[value] = count
        values[count] = value
        count += present
    if count < size:
        for i in range(len(ends)):
            ends[i] = number[np.uint64(ends[i])]
    return values[:count]

"""CSV in which integers keep every digit and no text can become a spreadsheet formula."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from numbers import Real
from threading import Event
from typing import TYPE_CHECKING, TextIO

import numpy as np

from escape_core.execution.progress import raise_if_cancelled
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

_ROWS_AT_ONCE, _CELLS_AT_ONCE = 50_000, 1_500_000

# Leading apostrophes are skipped, so that a reader can always undo the guard by removing one.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠].)", re.DOTALL)
_SIGNED_NUMBER = re.compile(r"[+-](?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$|^$')


def write_csv(frame: pd.DataFrame, stream: TextIO, *, cancel: Event | None = None) -> None:
    """Write a header and the rows, with the index in front if it has a name.

    Text that a spreadsheet would run gets a leading apostrophe. Missing values are empty cells.

    >>> import sys, pandas
    >>> write_csv(pandas.DataFrame({"vertex": ["=1+1", "-5"], "count": [2**70, 0]}), sys.stdout)
    vertex,count
    '=1+1,1180591620717411303424
    -5,0
    """
    import pyarrow.compute as pc

    stream.write(",".join(map(_cell, with_index_as_columns(frame.iloc[:0]).columns)) + "\n")
    step = min(_ROWS_AT_ONCE, _CELLS_AT_ONCE // (frame.shape[1] + 1) + 1)
    for start in range(0, len(frame), step):
        raise_if_cancelled(cancel)
        rows = with_index_as_columns(frame.iloc[start : start + step])
        columns = [_cells(column) for _, column in rows.items()]
        lines = pc.binary_join_element_wise(*columns, ",", null_handling="replace")
        stream.write("\n".join(lines.to_pylist()) + "\n")


def write_labels(
    header: Sequence[str], labels: Array, batches: Iterable[Array], stream: TextIO
) -> None:
    """Write a header, and then each batch's rows of vertex numbers as their labels."""
    cells = np.array([_cell(label) for label in labels], object)
    inner, last = cells + ",", cells + "\n"
    stream.write(",".join(map(_cell, header)) + "\n")
    for rows in batches:
        text = np.column_stack([inner[rows[:, :-1]], last[rows[:, -1]]])
        stream.write("".join(text.ravel().tolist()))


def with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(named) if named else frame


def _cells(column: pd.Series) -> pa.Array:
    import pyarrow as pa

    if column.dtype.kind in "iu":  # most of a large table: Arrow is ten times faster than a loop
        return pa.array(column).cast(pa.string())
    cells = [
        None if missing else _cell(value)
        for value, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]
    return pa.array(cells, pa.string())


def _cell(value: object) -> str:
    text = str(value)
    if text.isalnum() or isinstance(value, Real):
        return text
    text = as_unicode(text)
    if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def as_unicode(value: object) -> str:
    """Text that UTF-8 can hold: the lone surrogates of a misencoded name are spelt out."""
    return str(value).encode(errors="backslashreplace").decode()

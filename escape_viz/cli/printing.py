"""Standard output. CSV and JSON are UTF-8; other text escapes what its encoding lacks."""

from __future__ import annotations

import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    import pandas as pd


class _StandardOutput:
    """Standard output that explains a failed write, as the writers of files do."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        return self._attempt(self._stream.write, text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., Any], *text: str) -> Any:
        try:
            return action(*text)
        except OSError as error:
            with suppress(OSError):  # Python flushes again on exit, which must not fail too.
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if isinstance(error, BrokenPipeError):
                raise
            from escape_core import EscapeError  # argparse would swallow an OSError

            cause = (error.strerror or "it is closed").lower()
            raise EscapeError(
                f"Cannot write standard output: {cause}; send it elsewhere."
            ) from None


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Guard the streams, so that any character can be printed and a failed write is an error."""
    if sys.stderr is None:  # closed: `print` would put the notes among the results
        sys.stderr = io.StringIO()
    _reconfigure(errors="backslashreplace")
    closed = io.TextIOWrapper(io.BufferedReader(io.BytesIO()))
    with redirect_stdout(_StandardOutput(sys.stdout or closed)):
        try:
            yield
        finally:
            sys.stdout.flush()


def print_table(header: Sequence[str], sides: str, rows: Iterable[Sequence[object]]) -> None:
    """Print aligned columns. `sides` has < or > for each; integers get thousands separators."""
    lines = [header, *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, sides, widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())


def print_csv(frame: pd.DataFrame) -> None:
    from escape_core.writers import write_csv

    _reconfigure(encoding="utf-8", errors="backslashreplace")
    write_csv(frame, sys.stdout)


def print_labels(header: Sequence[str], labels: Any, batches: Iterable[Any]) -> None:
    from escape_core.writers.csv_text import write_labels

    _reconfigure(encoding="utf-8", errors="backslashreplace")
    write_labels(header, labels, batches, sys.stdout)


def print_json(document: object) -> None:
    _reconfigure(encoding="utf-8")
    print(json.dumps(document))


def print_csv_each(tables: Sequence[pd.DataFrame], names: Sequence[str] | None) -> None:
    """Print one graph's table or, given a collection's `names`, all under a column `graph`."""
    import pandas as pd

    print_csv(tables[0] if names is None else pd.concat(tables, keys=names, names=["graph"]))


def print_json_each(results: Sequence[Any], names: Sequence[str] | None) -> None:
    """Print one graph's record or, given a collection's `names`, a list of named records."""
    records = [result.to_dict() for result in results]
    named = zip(names or (), records, strict=False)
    print_json(records[0] if names is None else [{"name": name} | own for name, own in named])


def print_notes(notes: Iterable[str]) -> None:
    """Print each different note once, on standard error."""
    for note in dict.fromkeys(notes):
        print(note, file=sys.stderr)


def _cell(value: object) -> str:
    """Write a value as text. It is escaped before it is measured, so that columns line up."""
    encoding = sys.stdout.encoding or "utf-8"
    text = f"{value:,}" if isinstance(value, int) else str(value)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _reconfigure(**settings: str) -> None:
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(**settings)

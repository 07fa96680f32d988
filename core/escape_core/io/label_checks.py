"""Labels that another program has respelled or spoiled on their way into a table."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from escape_core.io.doubts import Doubt
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import tracked
from escape_core.io.text import Document, quoted
from escape_core.io.values import MISSING, is_integer
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

SHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")

_PLACEHOLDERS = MISSING | {"\\N"}
_FLOAT = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,30}|(?:\.[0-9]{1,30})?[eE]\+[0-9]{2})")
_ROUND_NUMBER_IN_R = re.compile(r"[1-9](?:\.[0-9]{1,9})?e\+[01][0-9]")
_ROUNDED_BY_EXCEL = re.compile(
    r"[1-9](?:(?:[.,][0-9]{1,5})?E\+1[1-4]|(?:[.,][0-9]{1,16})?E\+(?:1[5-9]|[2-9][0-9]))"
)
_PLAIN_PUNCTUATION = str.maketrans("‘’“”–—", "''\"\"--")


def find_corrupted(cells: Sequence[str]) -> tuple[int, str] | None:
    """The place of the first cell that no longer names its vertex, and why."""
    for place, cell in enumerate(tracked(cells, len(cells), 0.05)):
        if cell in SHEET_ERRORS:
            return place, f"there is a spreadsheet's error, {cell}, in place of a vertex"
        if "E+" in cell and _ROUNDED_BY_EXCEL.fullmatch(cell):
            return place, f"a spreadsheet has rounded the vertex {cell}; save its column as text"
    return None


def as_integers(document: Document, cells: list[str]) -> list[str]:
    """Undo NumPy's and pandas' column of floats, and R's `1e+05` among integers."""
    given = list(filter(None, cells))
    floats = all(map(_FLOAT.fullmatch, given))
    if not floats and not all(is_integer(c) or _ROUND_NUMBER_IN_R.fullmatch(c) for c in given):
        return cells
    values = {cell: Decimal(cell) for cell in given if not is_integer(cell)}
    if not values or any(value != int(value) for value in values.values()):
        return cells
    document.note("vertices written as floats were read as integers")
    return [str(int(values[cell])) if cell in values else cell for cell in cells]


def drop_placeholders(parsed: ParsedGraph, notes: list[str]) -> None:
    """Leave out rows with an end that is empty, or is `-` or `NA` where no label looks like that.

    Among words `NA` may be Namibia, and among punctuation `-` is a hyphen.
    """
    labels = parsed.labels if isinstance(parsed.labels, list) else []
    marks = _PLACEHOLDERS.intersection(labels)
    if not marks:
        return
    others = [str(label) for label in labels if label not in marks]
    if len(others) < 8 or not all(any(map(str.isdigit, label)) for label in others):
        worded = all(any(map(str.isalnum, label)) for label in others)
        marks &= {"", "\\N", "-"} if worded and marks.isdisjoint("?") else {"", "\\N"}
    if not marks:
        return
    kept = ~np.array([label in marks for label in labels])[parsed.pairs].any(axis=1)
    used, pairs = np.unique(parsed.pairs[kept], return_inverse=True)
    _keep_vertices(parsed, labels, used)
    parsed.pairs = pairs.reshape(-1, 2)
    parsed.edge_attributes = {key: a[kept] for key, a in parsed.edge_attributes.items()}
    rows = counted(int(np.count_nonzero(~kept)), "row")
    found = " or ".join(quoted(mark) if mark else "an empty cell" for mark in sorted(marks))
    notes.append(f"skipped {rows} with {found} for a vertex")


def note_suspicious(document: Document, labels: Sequence[str]) -> None:
    """Note labels that are more often slips than meant. They are text, so they stay as they are."""
    words = [label for label in labels if not label.lstrip("-").isdecimal()]
    if words and len(words) <= 3 and len(labels) > 8 * len(words):
        document.note(f"{quoted(words[0])} is a vertex, though nearly all others are numbers")
    seen: dict[str, str] = {}
    for label in tracked(labels, len(labels), 0.5):
        plain = label if label.isascii() else unicodedata.normalize("NFKC", label)
        plain = plain if label.isascii() else plain.translate(_PLAIN_PUNCTUATION)
        twin = seen.setdefault(" ".join(plain.casefold().split()).removesuffix(".0"), label)
        if twin == label:
            continue
        cause = f"{quoted(twin)} and {quoted(label)} look alike but are two vertices"
        if twin.casefold() != label.casefold():
            document.note(cause)
        elif document.options.merge_case:
            continue
        else:
            document.note(Doubt.of(cause, "Merge labels that differ in case", merge_case=True))
        return


def merge_case(parsed: ParsedGraph, notes: list[str]) -> None:
    """Make one vertex of labels that differ only in case. Its first spelling and values stay."""
    labels = list(parsed.labels() if callable(parsed.labels) else parsed.labels)
    sides = parsed.vertex_attributes.get("side", [None] * len(labels))
    first: dict[tuple[str, object], int] = {}
    keys = zip((str(label).casefold() for label in labels), sides, strict=True)
    kept, number = np.unique(
        np.array([first.setdefault(key, v) for v, key in enumerate(keys)], int), return_inverse=True
    )
    if merged := len(labels) - len(kept):
        notes.append(f"merged {counted(merged, 'label')} with another that differs only in case")
        _keep_vertices(parsed, labels, kept)
        parsed.pairs, parsed.all_rows = number[parsed.pairs], None


def _keep_vertices(parsed: ParsedGraph, labels: Sequence[Any], kept: Array) -> None:
    parsed.n_vertices, parsed.labels = len(kept), [labels[v] for v in kept]
    parsed.vertex_attributes = {key: a[kept] for key, a in parsed.vertex_attributes.items()}
    parsed.positions = None if parsed.positions is None else parsed.positions[kept]

"""Labels that another program has respelled or spoiled on their way into a table."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import tracked
from escape_core.io.text import Document, quoted
from escape_core.io.values import MISSING, is_integer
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
    floats = all(map(_FLOAT.fullmatch, cells))
    if not floats and not all(is_integer(c) or _ROUND_NUMBER_IN_R.fullmatch(c) for c in cells):
        return cells
    values = {cell: Decimal(cell) for cell in cells if not is_integer(cell)}
    if not values or any(value != int(value) for value in values.values()):
        return cells
    document.note("vertices written as floats were read as integers")
    return [str(int(values[cell])) if cell in values else cell for cell in cells]


def drop_placeholders(parsed: ParsedGraph, notes: list[str]) -> None:
    """Leave out rows with `-`, `NA` or the like for an end, where no real label looks like that.

    Among words `NA` may be Namibia, and among punctuation `-` is a hyphen.
    """
    labels = parsed.labels if isinstance(parsed.labels, list) else []
    marks = _PLACEHOLDERS.intersection(labels)
    if not marks:
        return
    others = [str(label) for label in labels if label not in marks]
    if len(others) < 8 or not all(any(map(str.isdigit, label)) for label in others):
        worded = all(any(map(str.isalnum, label)) for label in others)
        marks &= {"\\N", "-"} if worded and marks.isdisjoint("?") else {"\\N"}
    if not marks:
        return
    kept = ~np.array([label in marks for label in labels])[parsed.pairs].any(axis=1)
    used, pairs = np.unique(parsed.pairs[kept], return_inverse=True)
    parsed.n_vertices, parsed.pairs = len(used), pairs.reshape(-1, 2)
    parsed.labels = [labels[v] for v in used]
    parsed.vertex_attributes = {key: a[used] for key, a in parsed.vertex_attributes.items()}
    parsed.edge_attributes = {key: a[kept] for key, a in parsed.edge_attributes.items()}
    rows = counted(int(np.count_nonzero(~kept)), "row")
    notes.append(f"skipped {rows} with {' or '.join(map(quoted, sorted(marks)))} for a vertex")


def note_suspicious(document: Document, labels: Sequence[str]) -> None:
    """Labels are text, so these stay as they are; but they are more often slips than meant."""
    words = [label for label in labels if not label.lstrip("-").isdecimal()]
    if words and len(words) <= 3 and len(labels) > 8 * len(words):
        document.note(f"{quoted(words[0])} is a vertex, though nearly all others are numbers")
    seen: dict[str, str] = {}
    for label in tracked(labels, len(labels), 0.5):
        plain = label if label.isascii() else unicodedata.normalize("NFKC", label)
        plain = plain if label.isascii() else plain.translate(_PLAIN_PUNCTUATION)
        twin = seen.setdefault(" ".join(plain.casefold().split()).removesuffix(".0"), label)
        if twin != label:
            document.note(f"{quoted(twin)} and {quoted(label)} look alike but are two vertices")
            return

"""UCINET's DL language: a header, then matrices, edge lists or node lists, of one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, repeat

import numpy as np

from escape_core.io import limits
from escape_core.io.matrices import from_entries
from escape_core.io.numbering import check_count, check_declared_vertices, vertex_number
from escape_core.io.parsed import ParsedGraph
from escape_core.io.parts import by_name
from escape_core.io.progress import tracked
from escape_core.io.text import COMMENTS, Document, quoted
from escape_core.io.values import MISSING, is_integer, whole_if_possible

SIGNATURE = COMMENTS + (
    r"dl[\s,]+(?:n[rcm]?(?:\s*=|\s+\d)|format\b|diagonal[\s=]+(?:absent|present)"
    r"|(?:(?:row|col|column|matrix|level)\s+)?labels\b)"
)
_WORD = re.compile(r'"([^"]*+)"|([^\s,"]++)')
_HEADER_WORD = re.compile(r'"[^"]*+"|[^\s,=:"]++(?:\s*+:)?')
_DATA = re.compile(r"(?:^|(?<=[\s,]))data\s*+(?::|$)", re.IGNORECASE)
_SIDES = {"row": (0,), "col": (1,), "column": (1,), "matrix": (2,), "level": (2,), "": (0, 1)}
_SETTINGS = ("n", "nr", "nc", "nm", "format", "diagonal")
_FORMS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el": "edgelist"}
_FORMS |= {"nl": "nodelist"}
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
_MISSING_ABOVE = 1e37
"""UCINET's missing value is 1E38, in single precision, so it may be written as 9.9999997E37."""

_Rows = list[tuple[int, list[str]]]
_Entries = Iterator[tuple[int, int, float]]


@dataclass
class _Side:
    """The rows or the columns. UCINET tells labels apart without regard to case."""

    size: int
    embedded: bool
    labels: list[str]
    numbers: dict[str, int] = field(init=False)

    def __post_init__(self) -> None:
        self.numbers = {label.casefold(): v for v, label in enumerate(self.labels)}

    def number(self, document: Document, word: str, line: int) -> int:
        if not self.embedded and (is_integer(word) or word.casefold() not in self.numbers):
            return vertex_number(document, word, self.size, line)
        number = self.numbers.setdefault(word.casefold(), len(self.labels))
        if number == len(self.labels):
            if number >= self.size:
                raise document.error(f"{quoted(word)} is one label more than it declares", line)
            self.labels.append(word)
        return number

    def all_labels(self) -> list[str]:
        return [*self.labels, *map(str, range(len(self.labels) + 1, self.size + 1))]


@dataclass
class _Header:
    settings: dict[str, str] = field(default_factory=dict)
    labels: tuple[list[str], ...] = field(default_factory=lambda: ([], [], []))
    """The labels of the rows, of the columns and of the matrices."""
    embedded: set[int] = field(default_factory=set)
    """The places in `labels` of those that stand among the data instead."""

    @property
    def form(self) -> str:
        form = self.settings.get("format", "fullmatrix").lower()
        return _FORMS.get(form[:2], form[:2]) + form[2:] if len(form) < 4 else form


def read(document: Document) -> dict[str, ParsedGraph]:
    document.note("read as UCINET DL")
    words, data = _header_and_data(document)
    header = _header(words)
    rows, columns, count = _shape(document, header)
    tables = [
        np.array(list(entries), float).reshape(-1, 3)
        for entries in _matrices(document, header, data, rows, columns, count)
    ]
    check_declared_vertices(document, rows.size * count, sum(map(len, tables)), None)
    two_sided, shape = rows is not columns, (rows.size, columns.size)
    labels = rows.all_labels() + (columns.all_labels() if two_sided else [])
    graphs: list[ParsedGraph] = []
    for table in tables:
        i, j = table[:, :2].astype(np.int64).T
        notes = [] if graphs else document.notes
        parsed = from_entries(i, j, whole_if_possible(table[:, 2]), shape, notes, two_sided)
        parsed.labels = labels
        parsed.directed = parsed.directed and not header.form.endswith("half")
        graphs.append(parsed)
    return by_name(document, zip(chain(header.labels[2], repeat("")), graphs, strict=False))


def _header_and_data(document: Document) -> tuple[list[str], _Rows]:
    words: list[str] = []
    lines = document.filled_lines()
    for line, text in lines:
        before, *after = _DATA.split(text, maxsplit=1)
        words += _HEADER_WORD.findall(before)
        if after:
            rest = chain([(line, after[0])], lines)
            return words, [(n, [a or b for a, b in _WORD.findall(row)]) for n, row in rest]
    raise document.error("there is no “DATA:”, so it is cut short")


def _header(words: list[str]) -> _Header:
    header = _Header()
    keys = [word.lower().rstrip(": \t") for word in words] + ["", ""]
    at, listing = 0, tuple[int, ...]()
    while at < len(words):
        side = keys[at] if keys[at] in _SIDES and keys[at + 1] == "labels" else ""
        at += bool(side)
        key, value = keys[at : at + 2]
        # A label may be spelled like a setting, until its list is as long as a declared size.
        is_label = listing and (
            key.startswith("n")
            or str(len(header.labels[listing[0]])) not in header.settings.values()
        )
        if key == "labels" and value == "embedded":
            header.embedded.update(_SIDES[side])
            at, listing = at + 1, ()
        elif key == "labels":
            listing = _SIDES[side]
        elif key in _SETTINGS and key not in header.settings and not is_label:
            header.settings[key], at, listing = value, at + 1, ()
        else:
            for which in listing:
                header.labels[which].append(words[at].strip('"'))
        at += 1
    return header


def _shape(document: Document, header: _Header) -> tuple[_Side, _Side, int]:
    """Return the rows, the columns (the same object, with one mode) and the number of matrices."""
    settings, (left, top, _) = header.settings, header.labels
    sizes = [settings.get(key, settings.get("n", "")) for key in ("nr", "nc")]
    sizes.append(settings.get("nm", "1"))
    if not all(is_integer(size) and int(size) for size in sizes):
        raise document.error("its header needs the size, as “N = 5” or “NR = 5, NC = 3”")
    n, k, count = map(int, sizes)
    check_declared_vertices(document, max(n, k) * count, len(document.data), None)
    check_count(document, n, max(n, len(left)), "label", None)
    check_count(document, k, max(k, len(top)), "label", None)
    differ = left and top and [*map(str.casefold, left)] != [*map(str.casefold, top)]
    if header.form.endswith("2") or n != k or differ:
        return _Side(n, 0 in header.embedded, left), _Side(k, 1 in header.embedded, top), count
    both = _Side(n, bool(header.embedded), left or top)
    return both, both, count


def _matrices(
    document: Document, header: _Header, data: _Rows, rows: _Side, columns: _Side, count: int
) -> Iterator[_Entries]:
    if header.form in ("fullmatrix", "upperhalf", "lowerhalf"):
        words = ((line, word) for line, row in data for word in row if word != "!")
        for _ in range(min(count, limits.MAX_MEMBERS + 1)):
            yield _matrix(document, header, words, rows, columns)
        if extra := next(words, None):
            raise document.error("there are more cells than its header declares", extra[0])
    elif re.fullmatch("(edge|node)list[12]?|nodelist1b", header.form):
        lists = _lists(data)
        check_count(document, count, len(lists), "list", None)
        yield from (_listed(document, part, rows, columns, header.form) for part in lists)
    else:
        cause = f"the DL format {quoted(header.form)} cannot be read; export a full matrix"
        raise document.error(cause)


def _value(document: Document, word: str, line: int) -> float:
    """Read a cell's value, which is 0 for no edge."""
    if word in MISSING or word == ".":
        return 0
    if not _NUMBER.fullmatch(word):
        raise document.error(f"{quoted(word)} is not a number", line)
    if (value := float(word)) > _MISSING_ABOVE:
        document.note("took UCINET's missing value, 1E38, as no edge")
        return 0
    return value


def _matrix(
    document: Document,
    header: _Header,
    words: Iterator[tuple[int, str]],
    rows: _Side,
    columns: _Side,
) -> _Entries:
    """Yield a matrix's non-zero cells. Line breaks mean nothing: a long row may be wrapped."""

    def take() -> tuple[str, int]:
        for line, word in words:
            return word, line
        raise document.error("there are fewer cells than its header declares, so it is cut short")

    k, form, embedded = columns.size, header.form, header.embedded
    diagonal = header.settings.get("diagonal", "").lower() != "absent"
    order = [columns.number(document, *take()) for _ in range(k)] if 1 in embedded else range(k)
    for i in tracked(range(rows.size), rows.size, 0.5):
        row = rows.number(document, *take()) if 0 in embedded else i
        start, stop = i if form == "upperhalf" else 0, i + 1 if form == "lowerhalf" else k
        for j in range(start, min(stop, k)):
            if (diagonal or i != j) and (value := _value(document, *take())):
                yield row, order[j], value


def _lists(data: _Rows) -> list[_Rows]:
    """Split the data into one list for each matrix. A line with only `!` ends one."""
    parts: list[_Rows] = [[]]
    for line, words in data:
        if words == ["!"]:
            parts.append([])
        elif words:
            parts[-1].append((line, words))
    return parts if parts[-1] or len(parts) == 1 else parts[:-1]


def _listed(document: Document, data: _Rows, rows: _Side, columns: _Side, form: str) -> _Entries:
    for place, (line, (first, *rest)) in enumerate(tracked(data, len(data), 0.5), 1):
        # In NODELIST1B the lines come in order, and start with their length.
        row = rows.number(document, str(place) if form == "nodelist1b" else first, line)
        value = 1.0
        if form.startswith("edge") and len(rest) > 1:
            rest, value = rest[:1], _value(document, rest[1], line)
        for word in rest:
            column = columns.number(document, word, line)
            if value:
                yield row, column, value

"""Splits lines into cells, and guesses the separator, the quotes and the comments."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from typing import NamedTuple

from escape_core.errors import InputError
from escape_core.io.label_checks import SHEET_ERRORS
from escape_core.io.options import SEPARATORS
from escape_core.io.text import Document, once_per_document
from escape_core.io.values import is_integer, is_number

HEAD_ROWS = 60
"""How many rows guesses are made from."""

SAMPLE_RUNS, RUN_ROWS = 24, 50
"""A sample is runs of rows, evenly spaced: the spacing is fair to a sorted table, and the runs
keep the repeats that sorting brings together."""

COMMENT_MARKS = ("#", "%", "//")
_MOST_LINES_IN_A_CELL = 200
_EXCEL_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_DICTIONARY = re.compile(r"""[ \t,;|](\{(?:['"].*)?\})\s*$""")
_BRACKETS = re.compile(r"\s*[\[(]([^\[\](),]*,[^\[\]()]*)[\])],?\s*")
_TUPLES = re.compile(r"\([^(),]*,[^()]*\) \([^()]*\)(?: |$)")
_WORD = re.compile(r"[^ \t]+")
_TUPLE_OR_WORD = re.compile(r"\([^()]*+\)|[^ \t]+")
_GROUPED_DIGITS = re.compile(r"[0-9]{1,3}(?:,[0-9]{3})*")
_HASHTAG = re.compile(r"[#%][^\s#%]")


class TextRow(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Dialect:
    separator: str = " "
    quote: str = '"'
    hashtags: bool = False
    """Whether `#word` is a label rather than a comment."""
    dictionaries: bool = False
    """Whether lines end in NetworkX's `{'weight': 2}`, which becomes the last cell."""
    brackets: bool = False
    """Whether lines look like `(1, 2)`."""
    tuples: bool = False
    """Whether labels look like `(1, 2)`."""

    def __str__(self) -> str:
        names = {separator: name for name, separator in SEPARATORS.items()}
        return f"{names.get(self.separator, repr(self.separator))}-separated"


class RowReader:
    """Yields the filled rows after the first `skip` lines, and counts the comments it passes."""

    def __init__(self, document: Document, dialect: Dialect, skip: int = 0) -> None:
        self.document, self.dialect, self.skip = document, dialect, skip
        self.comments = 0

    def __iter__(self) -> Iterator[TextRow]:
        dialect = self.dialect
        lines = self.document.lines(self.skip)
        for number, line in lines:
            if line.lstrip().startswith(COMMENT_MARKS) and _is_comment(line, dialect):
                self.comments += 1
                continue
            cells = split(line, dialect)
            if cells is None:
                cells = self._continue_quote(number, line, lines)
            if any(cells):
                yield TextRow(number, cells)

    def _continue_quote(self, number: int, text: str, rest: Iterator[tuple[int, str]]) -> list[str]:
        for _, line in islice(rest, _MOST_LINES_IN_A_CELL):
            text += "\n" + line
            if self.dialect.quote in line and (cells := split(text, self.dialect)) is not None:
                return cells
        raise self.document.error("a quotation mark is opened and never closed", number)

    def comments_above(self) -> int:
        """How many of the skipped lines are comments."""
        lines = (line for _, line in islice(self.document.lines(), self.skip))
        return sum(_is_comment(line, self.dialect) for line in lines)

    def sample(self) -> list[list[str]]:
        """Return all rows of a small table, or runs of rows from all over a large one."""
        first = [row.cells for row in islice(self, RUN_ROWS)]
        data, start = self.document.data, self.document.offset(self.skip)
        run = self.document.offset(self.skip + RUN_ROWS) - start
        if len(data) - start <= 2 * SAMPLE_RUNS * run:
            return [row.cells for row in islice(self, 4 * SAMPLE_RUNS * RUN_ROWS)]
        step = (len(data) - start - run) // (SAMPLE_RUNS - 1)
        places = range(start + step, len(data) - run + 1, step)
        lines = (line.decode() for at in places for line in data[at : at + run].splitlines()[1:-1])
        rows = (split(line, self.dialect) for line in lines if not _is_comment(line, self.dialect))
        return first + list(filter(None, rows))

    def at(self, index: int) -> TextRow:
        return next(islice(self, index, None))


def _is_comment(line: str, dialect: Dialect) -> bool:
    if not line.lstrip().startswith(COMMENT_MARKS) or line.startswith(SHEET_ERRORS):
        return False
    if not dialect.hashtags:
        return True
    cells = split(line, dialect)
    if dialect.separator == " ":
        return not _HASHTAG.match(line.lstrip())
    return cells is not None and (len(cells) < 2 or line.lstrip().startswith(("# ", "% ")))


def split(line: str, dialect: Dialect) -> list[str] | None:
    """Split a line into trimmed cells. Return None if it stops inside quotes."""
    if dialect.dictionaries and (found := _dictionary_in(line)):
        cells = _split(line[: found.start()], dialect)
        return None if cells is None else [*cells, found[1]]
    if dialect.brackets and (found := _BRACKETS.fullmatch(line)):
        line = found[1]
    return _split(line, dialect)


def _dictionary_in(line: str) -> re.Match[str] | None:
    return _DICTIONARY.search(line) if line.rstrip().endswith("}") else None


def _split(line: str, dialect: Dialect) -> list[str] | None:
    separator = dialect.separator
    if dialect.tuples:
        return _TUPLE_OR_WORD.findall(line)
    if "#" in line:
        line = _without_remark(line, dialect)
    if dialect.quote in line:
        return _split_quoted(line, separator, dialect.quote)
    if separator == " ":
        return line.split() if line.isascii() else _WORD.findall(line.strip())
    cells = [cell.strip() for cell in line.split(separator)]
    if separator == "\t" and len(cells) == 1 and cells[0] and all(map(is_integer, line.split())):
        return line.split()
    return cells


def _without_remark(line: str, dialect: Dialect) -> str:
    """Cut a `# remark` off a line. In CSV it must follow numbers, as `Flat # 2` is a label."""
    if dialect.separator == " ":
        found = re.match(r'(\s*[^\s"]+\s+[^\s"]+(?:\s+[^\s"#]+)*)\s+#', line)
    else:
        found = re.match(r"(\s*[0-9]+\s*[,;|\t][-+0-9.,;|\s]*[0-9])(?: +#|\t# )", line)
    return found[1] if found else line


@cache
def _cell_patterns(separator: str, quote: str) -> list[re.Pattern[str]]:
    """Compile patterns for a cell with doubled quotes, one with R's escapes, and a bare one."""
    blank = "[ ]*+" if separator == "\t" else r"[ \t]*+"
    stop = r" \t" if separator == " " else re.escape(separator)
    end = r"([ \t]++|\Z)" if separator == " " else rf"{blank}({stop}|\Z)"
    insides = (
        rf"{quote}((?>(?:[^{quote}]++|{quote}{quote})*)){quote}",
        rf"{quote}((?>(?:[^{quote}\\]++|\\.)*)){quote}",
        rf"((?!{quote})[^{stop}]*+|{quote}[^{quote}{stop}\n]*+{quote}[^{quote}{stop}]++)",
    )
    return [re.compile(blank + inside + end) for inside in insides]


def _split_quoted(line: str, separator: str, quote: str) -> list[str] | None:
    doubled, escaped, bare = _cell_patterns(separator, quote)
    line = line.rstrip(" \t") if separator == " " else line
    cells, at = [], 0
    while True:
        if found := doubled.match(line, at):
            cells.append(found[1].replace(2 * quote, quote).strip())
        elif found := escaped.match(line, at):
            cells.append(found[1].replace("\\" + quote, quote).strip())
        elif found := bare.match(line, at):
            cells.append(found[1].strip())
        else:
            return None
        if not found[2]:
            return cells
        at = found.end()


def filled(cells: list[str]) -> list[str]:
    return cells if all(cells) else [cell for cell in cells if cell]


@dataclass(frozen=True)
class Head:
    """The top of a table."""

    dialect: Dialect
    comments: list[str]
    """The comments above the first row."""
    rows: list[TextRow]
    skip: int
    """1 after Excel's `sep=` line, otherwise 0."""


@once_per_document
def read_head(document: Document) -> Head:
    separator, skip = document.options.separator, 0
    if declared := _EXCEL_SEPARATOR.fullmatch(next(document.lines())[1]):
        separator, skip = separator or declared[1], 1
    if separator is None and document.suffix == ".sif" and b"\t" in document.data:
        separator = "\t"
    comments, lines = _first_lines(document, skip)
    dialect = _dialect(lines or comments[-HEAD_ROWS:], separator)
    if document.from_sheet:
        dialect = Dialect("\t")
    elif _has_hashtags(document, dialect, lines, comments):
        dialect = replace(dialect, hashtags=True)
        comments = [line for line in comments if _is_comment(line, dialect)]
    try:
        rows = list(islice(RowReader(document, dialect, skip), HEAD_ROWS))
    except InputError:
        if dialect.quote == '"':
            raise
        dialect = replace(dialect, quote='"')
        rows = list(islice(RowReader(document, dialect, skip), HEAD_ROWS))
    return Head(dialect, comments, rows, skip)


def _first_lines(document: Document, skip: int) -> tuple[list[str], list[str]]:
    comments: list[str] = []
    lines: list[str] = []
    for _, line in document.lines(skip):
        if _is_comment(line, Dialect()):
            if not lines:
                comments.append(line.strip())
        elif line.strip():
            lines.append(line)
            if len(lines) == HEAD_ROWS:
                break
    return comments, lines


def _dialect(lines: list[str], separator: str | None) -> Dialect:
    text = "\n".join(lines)
    found = list(map(_dictionary_in, lines)) if "{" in text else []
    dictionaries = 2 * sum(map(bool, found)) > len(lines)
    if dictionaries:
        lines = [line[: at.start()] if at else line for line, at in zip(lines, found, strict=True)]
    if lines and separator in (None, " ") and all(map(_TUPLES.match, lines)):
        return Dialect(dictionaries=dictionaries, tuples=True)
    brackets = bool(lines) and all(map(_BRACKETS.fullmatch, lines))
    apostrophes = sum(line.lstrip("([ ").startswith("'") and line.count("'") > 3 for line in lines)
    quote = "'" if 2 * apostrophes > len(lines) else '"'
    if quote in text:
        cell = re.compile(rf"(?<![^\s,;|(\[]){quote}(?>(?:[^{quote}]++|{quote}{quote})*){quote}")
        lines = cell.sub("x", "\n".join(lines)).split("\n")
    return Dialect(separator or _separator(lines), quote, False, dictionaries, brackets)


def _separator(lines: list[str]) -> str:
    """Choose the mark that splits most lines alike. Spaces come last, since labels hold them."""
    text = "\n".join(lines)
    marks = [mark for mark in "\t;,|" if mark in text]
    if not marks:  # MovieLens has `user::film::rating`
        return "::" if lines and all("::" in line and " " not in line for line in lines) else " "
    lines = [line.strip(" ") for line in lines]
    lines = [line for line in lines if " " in line or any(mark in line for mark in marks)]
    scores = {}
    for mark in marks:
        counts = [count for line in lines if (count := line.count(mark))]
        if 2 * len(counts) >= len(lines) and not _spaces_explain(lines, mark):
            scores[mark] = len(counts), Counter(counts).most_common(1)[0][1]
    if "\t" in scores and scores["\t"][0] == max(scores.values())[0]:
        return "\t"
    best = [mark for mark, score in scores.items() if score == max(scores.values())]
    for mark in best:
        ends = "".join("".join(line.split(mark, 2)[:2]) for line in lines)
        if not any(other in ends for other in best):
            return mark
    return best[0] if best else " "


def _spaces_explain(lines: list[str], mark: str) -> bool:
    """Whether the file is space-separated although `mark` is on most of its lines."""
    if mark == "\t":
        inner = [line for line in lines if " " in line.strip() or "\t\t" in line.strip()]
        if not inner:
            return all("\t" not in line.strip() for line in lines)
        widths = {len(line.split()) for line in lines}
        if len(widths) == 1 and all(is_number(word) for line in inner for word in line.split()):
            return True
        untabbed = [line for line in lines[1:] if "\t" not in line]
        return len(widths) == 1 and len(untabbed) > 1
    words = [line.split() for line in lines if mark in line]
    if mark == "|":  # UniProt's sp|P04637|P53_HUMAN
        return all(len(row) > 1 and row[0].count("|") == row[1].count("|") > 1 for row in words)
    if all(len(row) > 1 and all(map(_GROUPED_DIGITS.fullmatch, row)) for row in words):
        return True
    marked = [line.split(mark) for line in lines if mark in line]
    if len(set(map(len, words))) == 1 and _overlap(words) > 0.3 and not _overlap(marked):
        return True
    return all(  # decimal commas
        len(row) > 2 and mark not in row[0] + row[1] and all(map(is_number, row[2:]))
        for row in words
    )


def _overlap(rows: list[list[str]]) -> float:
    """The share of the first two columns' labels that is in both."""
    one, other = ({cell.strip() for row in rows for cell in row[c : c + 1]} for c in (0, 1))
    return len(one & other) / len(one | other)


def _has_hashtags(
    document: Document, dialect: Dialect, lines: list[str], comments: list[str]
) -> bool:
    """Whether lines that start with `#word` are edges. Lists of numbers have no such labels."""
    rows = [split(line, dialect) or [] for line in lines[-5:]]
    if rows and all(is_number(cell) for cells in rows[-3:] for cell in cells[:2]):
        return False
    if not rows:
        return len(comments) > 1 and all(map(_HASHTAG.match, comments[1:]))
    if b"#" not in document.data and b"%" not in document.data:
        return False
    width, above = len(rows[-1]), True
    for _, line in document.lines():
        if "#" not in line and "%" not in line:
            above &= not line.strip()
            continue
        cells = split(line, dialect) or []
        if len(cells) == width > 1 and cells[0] not in COMMENT_MARKS + SHEET_ERRORS:
            delimited = dialect.separator != " " and not above
            if _HASHTAG.match(cells[1]) or (delimited and _HASHTAG.match(cells[0])):
                return True
    return False

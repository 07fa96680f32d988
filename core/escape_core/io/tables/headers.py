"""Finds a table's titles and its header, and tells what the names of its columns mean."""

import re
from collections import Counter
from collections.abc import Sequence, Sized
from itertools import permutations

from escape_core.io.tables.rows import TextRow, filled
from escape_core.io.values import MISSING, is_integer, is_number

Cells = Sequence[str]

MOST_COLUMNS = 40
"""The ends are sought among this many first columns."""

_MOST_TITLES = 12
_OPPOSITES = [
    pair.split("/")
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg src/target source/dest
    source/destination source/sink origin/destination origin/dest orig/dest sender/receiver
    sender/recipient ego/alter parent/child follower/followee follower/followed citing/cited
    subject/object bait/prey caller/callee von/nach quelle/ziel origen/destino origem/destino
    source/cible van/naar""".split()  # noqa: SIM905
]
_WEAK_OPPOSITES = [
    pair.split("/")
    for pair in "u/v i/j x/y a/b start/end tail/head left/right row/col row/column pre/post".split()  # noqa: SIM905
]
"""These name the ends only in the first columns. Further right they may be times or coordinates."""
_VERTEX_WORDS = frozenset(
    """actor address airport article author character city col column company country customer
    disease drug employee end entity film friend gene group host id identifier insect interactor
    item knoten label manager member movie name neighbor neighbors neighbour neighbours node page
    paper parasite participant partner person plant player pollinator product protein species
    station student symbol team user var vertex visitor word
    """.split()  # noqa: SIM905
)
_OTHER_WORDS = {"date", "time", "valid", "year", "type", "port", "x", "y", "lat", "lon"}
_NUMBERINGS = [["1", "2"], ["0", "1"], ["one", "two"]]
_INDEX = re.compile(r"|id|index|idx|no|nr|(row|edge|record)( id)?|.*interaction id|unnamed 0")
_LONE_LETTER = re.compile(r"(?<![^\W\d_])[^\W\d_](?!\w)")
_RULE = re.compile(r"[-:+]{3,}")
_DIGITS = re.compile(r"\d+")
_WORDS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")


def words_of(name: str) -> list[str]:
    """
    >>> words_of("FromNodeId"), words_of("protein_1")
    (['from', 'node', 'id'], ['protein', '1'])
    """
    return [word.lower() for word in _WORDS.findall(name[:80])]


def names_index(name: str) -> bool:
    return _INDEX.fullmatch(" ".join(words_of(name))) is not None


def names_vertex(name: str) -> bool:
    return not _VERTEX_WORDS.isdisjoint(words_of(name))


def named_pairs(names: Cells) -> list[tuple[int, int]]:
    """List the pairs of columns that are named as a source and a target, the likeliest first."""
    words = [words_of(name) for name in names[:MOST_COLUMNS]]
    # The edge table that we export numbers its vertices where their labels repeat.
    for suffix in (["number"], []):
        if ["source", *suffix] in words and ["target", *suffix] in words:
            return [(words.index(["source", *suffix]), words.index(["target", *suffix]))]
    if len(names) > 2 and name_two_kinds(names[0], names[1]):
        return []
    leading = 2 + names_index(names[0]) if words else 0
    found = [
        (rank, max(a, b), a, b)
        for a, b in permutations(range(len(words)), 2)
        if (rank := _rank_as_ends(words[a], words[b], max(a, b) < leading))
    ]
    return [(a, b) for _, _, a, b in sorted(found)]


def _rank_as_ends(one: list[str], other: list[str], leading: bool) -> int | None:
    """Rank two names as ends: 1 for `from`/`to` or `node1`/`node2`, 2 for `src_sub`/`dst_sub`."""
    if len(one) != len(other):
        return None
    differing = [[a, b] for a, b in zip(one, other, strict=True) if a != b]
    if len(differing) != 1:
        return None
    pair, stem = differing[0], set(one) & set(other)
    if not stem:
        return 1 if pair in _OPPOSITES or (leading and pair in _WEAK_OPPOSITES) else None
    if "type" in stem:
        return None
    if stem & _VERTEX_WORDS or stem in ({"v"}, {"x"}, {"n"}):
        return 1 if pair in _OPPOSITES + _WEAK_OPPOSITES + _NUMBERINGS else None
    return 2 if pair in _OPPOSITES and not stem & _OTHER_WORDS else None


def name_two_kinds(one: str, other: str) -> bool:
    """Whether names such as `userId` and `movieId` are of two kinds of vertex."""
    a, b = (
        _VERTEX_WORDS.intersection(words_of(name)) - {"id", "identifier", "name"}
        for name in (one, other)
    )
    return bool(a and b and not a & b)


def split_top(rows: list[TextRow], header: bool | None, wanted: Cells) -> tuple[int, bool]:
    """Count the title rows, and say if a header follows. A row with the `wanted` names is one."""
    width = usual_width([filled(row.cells) for row in rows])
    titles = 0
    for at, row in enumerate(rows[:_MOST_TITLES]):
        below = [other.cells for other in rows[at + 1 :]]
        named = bool(wanted) and {w.casefold() for w in wanted} <= {c.casefold() for c in row.cells}
        if header is not False and (named or _is_header(row.cells, below)):
            return at, True
        cells = filled(row.cells)
        if not below or is_number(cells[0]) or any(cells[0] in other[:3] for other in below):
            break
        # Other rows might still be titles, but only a header below them would show it.
        gap = rows[at + 1].line > row.line + 1
        numeric = all(is_number(cell) for other in below[1:] for cell in other[:2])
        phrase = len(cells) == 1 and (" " in cells[0] if header is None else header)
        if titles == at and len(cells) != width and (gap or phrase or (numeric and len(below) > 1)):
            titles += 1
        elif len(cells) == width and not gap and not any(map(names_direction, below[:4])):
            break
    return titles, bool(header)


def names_direction(names: Cells) -> bool:
    """Whether the names include an unmistakable pair of ends, such as `from` and `to`."""
    lower = {name.lower() for name in names}
    return any(lower.issuperset(pair) for pair in _OPPOSITES)


def is_rule(cells: list[str]) -> bool:
    """Whether a row is the `|---|:-:|` that Markdown puts below a header."""
    return all(map(_RULE.fullmatch, filled(cells)))


def _is_header(cells: list[str], below: list[list[str]]) -> bool:
    names = filled(cells)
    if below and is_rule(below[0]):
        return True
    if len(cells) == 3 and not any(cells[:2]):  # pandas' `stack()` names only the values
        return bool(below) and all(len(row) == 3 and all(row[:2]) for row in below)
    if len(names) < 2 or (len(names) > 2 and names[-1][0] + names[-1][-1] == "{}"):
        return False
    starts = [row[0] for row in below]
    if not cells[0] and len(cells) > 2 and any(starts) and all_differ(starts):
        return True  # the corner above pandas' index, R's row names or a matrix's labels
    if all(map(is_number, names)):
        return _are_pandas_names(cells, below)
    ends = named_pairs(cells)
    a, b = ends[0] if ends else (0, 1)
    pair = [cells[a].lower(), cells[b].lower()]
    below = [row for row in below if row != cells]
    if pair == ["source", "target"] or not below:
        return pair in _OPPOSITES
    width = usual_width(below)
    labels = {cell for row in below for cell in row[: max(a, b) + 2]}
    fitting = len(names) - (2 if ends else 0) <= width <= len(cells) + 1
    if not fitting or cells[a] in labels or cells[b] in labels:
        return False
    familiar = ends or all(map(names_vertex, names[:2]))
    if familiar and {_shape(cells[a]), _shape(cells[b])}.isdisjoint(map(_shape, labels)):
        return True
    if any(map(is_number, names)):
        return False
    heads = width == len(cells) and (_heads_numbers(cells, below) or _heads_classes(cells, below))
    return heads or has_row_names(cells, below)


def _heads_classes(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row's words never recur, though two columns below it repeat a few values."""
    columns = [set(column) for column in zip(*below, strict=False)]
    few = sum(4 * len(column) <= len(below) for column in columns[2:])
    return few > 1 and not any(name in column for name, column in zip(cells, columns, strict=False))


def _heads_numbers(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a word heads a column of numbers. For an end, that needs enough rows to show."""
    words = [c for c, name in enumerate(cells[:40]) if name not in MISSING]
    numeric = [column for column in words if _numeric_column(below, column)]
    enough = len(below) > (3 if len(cells) == 2 else 1)
    return bool(numeric) and (numeric not in ([0], [1]) or enough)


def _are_pandas_names(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row is pandas' default header `0,1,2`, which shows only above text or floats."""
    if cells[:3] != ["0", "1", "2"][: len(cells)] or len(below) < 2:
        return False
    ends = {cell for row in below for cell in row[:2]}
    floats = len(cells) > 2 and all("." in "".join(row[2:3]) for row in below) and len(below) > 5
    return floats or (not ends & {"0", "1"} and 2 * sum(map(is_integer, ends)) < len(ends))


def _shape(label: str) -> str:
    """Mask a label's numbers and lone letters, so that `node1` and `node7` compare equal."""
    return _LONE_LETTER.sub("_", _DIGITS.sub("9", label))


def _numeric_column(rows: list[list[str]], column: int) -> bool:
    gaps = MISSING if column > 1 else {""}
    cells = [row[column] for row in rows if column < len(row) and row[column] not in gaps]
    return bool(cells) and all(map(is_number, cells))


def has_row_names(header: Cells, below: list[list[str]]) -> bool:
    """Whether the rows start with R's row names, for which `write.table` writes no heading."""
    wider = bool(below) and all(len(row) == len(header) + 1 and row[-1] for row in below)
    first = [row[0] for row in below]
    return wider and all_differ(first) and all(map(is_integer, first))


def usual_width(rows: Sequence[Sized]) -> int:
    widths = Counter(map(len, reversed(rows)))
    return widths.most_common(1)[0][0] if widths else 2


def has_digit(label: str) -> bool:
    return any(map(str.isdigit, label))


def all_differ(cells: Cells) -> bool:
    return len(set(cells)) == len(cells)


def counts_rows(cells: Cells) -> bool:
    """Whether a column runs 0, 1, 2... or 1, 2, 3..."""
    start = int(cells[0] == "1") if cells else 0
    return len(cells) > 2 and all(cell == str(i) for i, cell in enumerate(cells, start))

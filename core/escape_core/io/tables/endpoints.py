"""Which two columns of an edge table hold the vertices, judged by its names and first rows."""

from itertools import combinations

from escape_core.io.tables.headers import (
    Cells,
    all_differ,
    counts_rows,
    name_two_kinds,
    named_endpoints,
    names_index,
    words_of,
)
from escape_core.io.values import MISSING, is_number

_ARROWS = {"-", "--", "->", "-->", "<->", "→", "=>"}
_OCCASIONS = {"t", "time", "timestamp", "date", "datetime", "year", "day", "step", "layer", "dyad"}
"""Names of a first column that says when or where the edge in the next two was seen."""
_RELATIONS = {"relation", "relationship", "rel", "predicate"}


def choose_endpoints(names: Cells | None, rows: list[list[str]], width: int) -> tuple[int, int]:
    """By name, else the first two that are no index, time or edge type."""
    rows = [row for row in rows if len(row) >= min(width, 3)]
    columns = [[row[c] for row in rows if c < len(row)] for c in range(min(width, 12))]
    if names and (ends := named_endpoints(names)):
        return (0, 1) if _describe_the_first_two(columns, ends) else ends
    if width < 3 or not rows:
        return 0, 1
    if names and _first_is_no_vertex(names, columns):
        a, b = choose_endpoints(names[1:], [row[1:] for row in rows], width - 1)
        return a + 1, b + 1
    if names and names[1].lower() in _RELATIONS:
        return 0, 2
    if counts_rows(columns[0]) and _are_labels(columns[1], columns[2]):
        return 1, 2
    if names and name_two_kinds(names[0], names[1]):
        return 0, 1
    return _by_content(columns)


def is_link(cell: str) -> bool:
    return cell in ("pp", "pd", "interacts with") or cell in _ARROWS


def _describe_the_first_two(columns: list[list[str]], named: tuple[int, int]) -> bool:
    """Whether, as in `gene,target,source` or `ann,bob,from,to`, the names mean something else."""
    a, b = named
    if max(named) < 2 or max(named) >= len(columns) or set(columns[a]) & set(columns[b]):
        return False
    first, second = columns[:2]
    if any(cell[:1].isdigit() for cell in first) or not (b == 1 or _alike(first, second)):
        return False
    return _distinct_pairs(first, second) > _distinct_pairs(columns[a], columns[b])


def _first_is_no_vertex(names: Cells, columns: list[list[str]]) -> bool:
    first, second, third = columns[:3]
    name = " ".join(words_of(names[0]))
    if name in _OCCASIONS:
        return True
    if not names_index(names[0]) or not all_differ(first) or not any(names[:2]):
        return False
    unnamed = not names[0] or name.startswith("unnamed")
    return unnamed or _alike(second, third) or not _alike(first, second)


def _by_content(columns: list[list[str]]) -> tuple[int, int]:
    text = [c for c, column in enumerate(columns) if not all(map(is_number, column))]
    if len(columns[0]) > 1 and not set(columns[0]) & set(columns[1]):
        if 1 in text and len(set(columns[1])) == 1 and is_link(columns[1][0]):
            return 0, 2
        for a, b in combinations(text, 2):
            if _alike(columns[a], columns[b]) and len({*columns[a], *columns[b]}) > 2:
                return _classified_by(columns, a, b) or (a, b)
    return (0, 2) if 1 in text and set(columns[1]) <= _ARROWS else (0, 1)


def _classified_by(columns: list[list[str]], a: int, b: int) -> tuple[int, int] | None:
    """The two columns just before a and b, if those only give their classes: `t i j Ci Cj`."""
    if a < 2 or b != a + 1:
        return None
    vertices, classes = columns[a - 2] + columns[a - 1], columns[a] + columns[b]
    determined = _distinct_pairs(vertices, classes) == len(set(vertices)) < len(vertices)
    return (a - 2, a - 1) if determined and len(set(classes)) < len(set(vertices)) else None


def _distinct_pairs(one: Cells, other: Cells) -> int:
    return len(set(zip(one, other, strict=False)))


def _alike(one: Cells, other: Cells) -> bool:
    shared = (set(one) & set(other)) - MISSING
    return bool(shared) and one != other


def _are_labels(one: Cells, other: Cells) -> bool:
    """Whether two columns of text are more like an edge's ends than like a vertex and a type."""
    if all(map(is_number, one)) or all(map(is_number, other)):
        return False
    repeated = len(set(one)) < len(one) and len(set(other)) > 2
    return bool(set(one) & set(other)) or 2 * len(set(other)) > len(other) or repeated

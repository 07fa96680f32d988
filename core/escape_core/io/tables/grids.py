"""Finds the labels around a block of numbers, and scores the block as a matrix."""

import re
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from escape_core.io.tables import headers
from escape_core.io.tables.endpoints import rank_pairs
from escape_core.io.tables.rows import TextRow, filled
from escape_core.io.values import MISSING, is_number, to_float

_NO_EDGE = {".", "n/a", "na", "n.a.", "nd", "–", "—", "--", "false", "no"}
_WORDS = dict.fromkeys(MISSING | _NO_EDGE, 0.0) | dict.fromkeys(["true", "yes", "x"], 1.0)
_WORDS |= {"inf": np.inf, "+inf": np.inf, "infinity": np.inf, "-inf": -np.inf}
_YEARS = re.compile(r"\D+(?:,(?:19|20)\d\d){3,}")
_QUANTITY = re.compile(r"(?i).*(weight|score|count|value|time|year|amount|size|\bage|id)\b")


@dataclass(frozen=True)
class Grid:
    """The first rows of a table, seen as a matrix."""

    columns: list[str] | None
    labelled: bool
    """Whether each row starts with its label."""
    rows: list[TextRow]
    titles: int = 0
    indent: int = 0
    """Columns beside the rows' labels and before the values, such as an index or group headings."""
    corner: str = ""
    label_first: bool = False

    @property
    def width(self) -> int:
        if self.columns is not None:
            return len(self.columns)
        return max(len(_trimmed(row.cells)) for row in self.rows) - self.labelled


def value_of(cell: str) -> float | None:
    return to_float(cell) if is_number(cell) else _WORDS.get(cell, _WORDS.get(cell.lower()))


def are_values(cells: list[str]) -> bool:
    return all(value_of(cell) is not None for cell in set(cells))


def is_mostly_values(cells: list[str]) -> bool:
    return 2 * sum(value_of(cell) is not None for cell in cells) > len(cells)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((i for i, cell in enumerate(cells) if cell), default=-1) + 1]


def find_grid(rows: list[TextRow], header: bool | None) -> Grid:
    if grouped := _under_group_headings(rows):
        return grouped
    titles, width = 0, headers.usual_width([row.cells for row in rows])
    while len(rows) > 2 and _is_title(rows[0].cells, rows[1].cells, width):
        rows, titles = rows[1:], titles + 1
    if header is not False and (beside := _beside_other_columns(rows, titles)):
        return beside
    first, below = _trimmed(rows[0].cells), [_trimmed(row.cells) for row in rows[1:]]
    starts = [cells[0] for cells in below]
    if not (_labels_columns(first, below) if header is None else header):
        starts = [first[0], *starts]
        numbered = len(first) > len(rows) > 3 and headers.counts_rows(starts)
        return Grid(None, numbered or not are_values(starts), rows, titles)
    if below and len(first) < headers.usual_width(below):  # R leaves the corner out
        return Grid(first, True, rows[1:], titles)
    numbered = len(first) != len(below) > 3 and headers.all_differ(starts) and "0" not in starts[1:]
    corner = not first[0] or (_come_from(starts, first) and first[0] not in starts)
    if corner or numbered or not are_values(starts):
        return Grid(first[1:], True, rows[1:], titles, corner=first[0])
    return Grid(first, False, rows[1:], titles)


def _under_group_headings(rows: list[TextRow]) -> Grid | None:
    """Connectomes have a corner of several cells, and the labels across come again below."""
    for at, row in enumerate(rows[:4]):
        indent = next(c for c, cell in enumerate(row.cells) if cell) - 1
        labels = _trimmed(row.cells)[indent + 1 :]
        if indent > 0 and len(labels) > 3 and all(labels) and not are_values(labels):
            below = [
                TextRow(line, cells[indent:]) for line, cells in rows[at + 1 :] if cells[indent:]
            ]
            if 2 * len({cells[0] for _, cells in below} & set(labels)) > len(below):
                return Grid(labels, True, below, at, indent)
    return None


def _beside_other_columns(rows: list[TextRow], titles: int) -> Grid | None:
    """Many zeros can follow a column of labels and one that only numbers or groups the rows."""
    names, block = _trimmed(rows[0].cells), [c for _, cells in rows[1:] for c in cells[2:]]
    two = [[[*cells, ""][c] for _, cells in rows[1:]] for c in (0, 1)]
    is_sparse = 5 * block.count("0") > len(block) or set(block) == {"0", "1"}
    if len(names) > 4 and not are_values(names[2:]) and is_sparse:
        for at, (own, other) in enumerate([two, two[::-1]]):
            groups = not is_mostly_values(other) and len(set(other)) < len(other)
            fits = headers.all_differ(own) and not is_mostly_values(own) and not {*own} & {*other}
            if fits and (groups or (at and headers.counts_rows(other))):
                below = [
                    TextRow(line, [*cells[at : at + 1], *cells[2:]]) for line, cells in rows[1:]
                ]
                return Grid(names[2:], True, below, titles, 1, names[at], label_first=not at)
    return None


def _labels_columns(first: list[str], below: list[list[str]]) -> bool:
    worded = first[1:] and not is_mostly_values(first[1:])
    if worded or headers.counts_rows(first) or _YEARS.fullmatch(",".join(first)):
        return True
    starts = [cells[0] for cells in below]
    if not first[0]:
        return (bool(below) and all(first[1:])) or (len(starts) > 3 and headers.counts_rows(starts))
    return _come_from(starts, first) and (len(below[0]) > len(first) or not is_number(first[0]))


def _come_from(starts: list[str], labels: list[str]) -> bool:
    return len(set(starts)) == len(starts) > 1 and set(starts) <= set(labels)


def _is_title(cells: list[str], below: list[str], width: int) -> bool:
    names = filled(cells)
    if names == [str(width)] and width > 2:  # the number of vertices
        return True
    wordy = not are_values(names) and not are_values(names[1:] or names)
    return wordy and (len(names) == 1 or len(cells) < width - 1 or not is_mostly_values(below[1:]))


def width_of_values(grid: Grid) -> int:
    """Count the columns, leaving out any last ones that hold words, such as notes."""
    places = range(grid.width, 3, -1) if grid.labelled and grid.columns else ()
    columns = (filled([cell for _, row in grid.rows for cell in row[c : c + 1]]) for c in places)
    return grid.width - len([*takewhile(lambda c: c and not is_mostly_values(c), columns)])


def lead_over_edges(grid: Grid, square: bool) -> float:
    """By how many points a matrix beats the best two columns as the ends of edges."""
    width = width_of_values(grid)
    columns = (grid.columns or [])[:width]
    block = [(row.cells[grid.labelled :] + [""] * width)[:width] for row in grid.rows]
    values = np.array([[value_of(cell) for cell in cells] for cells in block], float)
    is_block = width > 1 and len(block) > 1 and np.isnan(values).any(axis=1).mean() <= 0.5
    if not is_block or headers.names_direction([grid.corner, *columns]):
        return -np.inf
    starts = [row.cells[0] for row in grid.rows]
    worded = grid.labelled and not are_values(starts)
    matched = grid.labelled * sum(start in columns for start in starts) / len(starts)
    if (matched == 1 or (matched > 0.5 and width > 2)) and (worded or width > 3):
        return np.inf
    values = np.nan_to_num(values, posinf=0, neginf=0)
    ends, is_bits = values[:, :2], len(block) > 2 and np.isin(values, (0, 1)).all()
    points = 20.0 * (is_bits and (square or grid.labelled or max(values.shape) > 3)) - 6
    if square and not grid.corner:
        top = values[:width, : len(values)]
        mirrored = (top == top.T).all() and (width > 3 or (top.diagonal() == 1).all())
        points += 30 * (width > 6 or mirrored or not top.diagonal().any())
    if worded and columns:  # a two-mode table: any cell may be 0, and all count the same thing
        points += 6 + 3 * (not grid.corner) + min(width - 3, 3) + min(30 * (values == 0).mean(), 8)
        has_ids = ends[:, 0].all() and (values == 0).mean() > 0.3
        has_units = values.min(axis=0).max() > max(values.max(axis=0).min(), 9)
        points -= 9 * bool(grid.corner and len(block) > 7 and (has_ids or has_units))
        points -= 9 * (list(map(headers.names_vertex, columns[:2])) == [True, False])
    elif len(block) > 2:  # as edges, its rows would be loops on 0, or would join fractions
        no_vertex = ((ends == 0) | (ends % 1 != 0)).mean() - 1 / len(ends)
        has_two = len(ends) > 3 and np.isin(ends, (0, 1)).all()
        points += 20 * (has_two or (width > 5 and no_vertex > 0.5))
        points += min(40 * (values == 0).mean(axis=0).min(), 10 if width > 5 or columns else 3)
    points -= 15 * sum(bool(_QUANTITY.fullmatch(name)) for name in columns) / width
    if grid.labelled and not (is_bits and width > 7):  # a matrix has one row for each vertex
        points -= 60 * (1 - len(set(starts)) / len(starts))
    if points < -4 or (width < 3 and not (worded and columns and not grid.corner)):
        return -np.inf
    names = grid.columns and ([grid.corner, *grid.columns] if grid.labelled else grid.columns)
    table = [(row.cells + [""] * width)[: width + grid.labelled] for row in grid.rows]
    lead = float(points - max(rank_pairs(names, table)[1][0].score, 0))
    # A name, an integer and a few signs, fractions, times or sizes may be an edge and its values.
    rises = (np.diff(values, axis=0) >= 0).all(axis=0) & (np.ptp(values, axis=0) > 1)
    measures = (values < 0).any(axis=0) | (values % 1 != 0).all(axis=0) | rises
    has_values = measures[1:].any() or (grid.corner and len(block) > 7 and ends.all())
    is_record = worded and not matched and has_values and not (ends[:, 0] % 1).any()
    return min(lead, 3) if is_record and width < 7 and len(block) > 4 else lead

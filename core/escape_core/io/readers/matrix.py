"""Adjacency matrices written out in full, with or without labels."""

import re
from dataclasses import dataclass

import numpy as np

from escape_core.errors import InputError
from escape_core.io.matrices import from_entries, from_labelled_entries
from escape_core.io.numbering import number_labels
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables import headers
from escape_core.io.tables.rows import HEAD_ROWS, Head, Row, Rows, filled, read_head
from escape_core.io.text import Document, quoted
from escape_core.io.values import MISSING, is_number, to_float, whole_if_possible
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

_WORDS = dict.fromkeys(MISSING | {"."}, 0.0) | {"true": 1.0, "false": 0.0, "x": 1.0}
_WORDS |= {"inf": np.inf, "+inf": np.inf, "infinity": np.inf, "-inf": -np.inf}


@dataclass(frozen=True)
class Margins:
    """What surrounds the numbers."""

    titles: int
    columns: list[str] | None
    labelled_rows: bool
    rows: list[Row]
    """The first few, below the titles and the column labels."""
    indent: int = 0
    """Columns of group headings before the rows' labels."""

    @property
    def width(self) -> int:
        if self.columns is not None:
            return len(self.columns)
        return max(len(_trimmed(row.cells)) for row in self.rows) - self.labelled_rows


def _value(cell: str) -> float | None:
    if is_number(cell):
        return to_float(cell)
    return _WORDS.get(cell, _WORDS.get(cell.lower()))


def _are_values(cells: list[str]) -> bool:
    return all(_value(cell) is not None for cell in set(cells))


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((i for i, cell in enumerate(cells) if cell), default=-1) + 1]


def _margins(document: Document, head: Head) -> Margins:
    if grouped := _under_group_headings(head.rows):
        return grouped
    rows, titles = head.rows, 0
    width = headers.usual_width([row.cells for row in rows])
    while len(rows) > 2 and _is_title(rows[0].cells, rows[1].cells, width):
        rows, titles = rows[1:], titles + 1
    first, below = _trimmed(rows[0].cells), [_trimmed(row.cells) for row in rows[1:]]
    starts = [cells[0] for cells in below]
    header = document.options.header
    if not (_labels_columns(first, below) if header is None else header):
        starts = [first[0], *starts]
        numbered = len(first) > len(rows) > 3 and headers.counts_rows(starts)
        return Margins(titles, None, numbered or not _are_values(starts), rows)
    if below and len(first) < max(map(len, below)):  # R leaves the corner out
        return Margins(titles, first, True, rows[1:])
    corner = not first[0] or (_come_from(starts, first) and first[0] not in starts)
    labelled = corner or not _are_values(starts)
    return Margins(titles, first[1:] if labelled else first, labelled, rows[1:])


def _under_group_headings(rows: list[Row]) -> Margins | None:
    """As in connectomes: a corner of several cells, where the labels across come again below."""
    for at, row in enumerate(rows[:4]):
        indent = next(c for c, cell in enumerate(row.cells) if cell) - 1
        labels = _trimmed(row.cells)[indent + 1 :]
        if indent > 0 and len(labels) > 3 and all(labels) and not _are_values(labels):
            below = [Row(line, cells[indent:]) for line, cells in rows[at + 1 :]]
            starts = [cells[0] for _, cells in below if cells]
            if 2 * len(set(starts) & set(labels)) > len(starts):
                return Margins(at, labels, True, below, indent)
    return None


def _labels_columns(first: list[str], below: list[list[str]]) -> bool:
    if not _are_values(first[1:]):
        return True
    if headers.counts_rows(first):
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
    wordy = not _are_values(names) and not _are_values(names[1:] or names)
    return wordy and (len(names) == 1 or len(cells) < width - 1 or not _are_values(below[1:]))


def _has_only_bits(rows: list[list[str]]) -> bool:
    return all(_value(cell) in (0, 1) for cells in rows for cell in set(cells))


def resembles(document: Document, head: Head) -> bool:
    probes = [row.cells for row in head.rows[1:][-2:]]
    if len(head.rows) < 3 or head.dialect.dictionaries:
        return False
    if grouped := _under_group_headings(head.rows):
        return all(_are_values(row.cells[1:]) for row in grouped.rows[:5])
    if not any(len(cells) > 2 and _are_values(cells[1:]) for cells in probes):
        return False
    margins = _margins(document, head)
    grid = [row.cells[margins.labelled_rows :] for row in margins.rows]
    if not grid or not all(map(_are_values, grid[: len(grid) // 2 + 1])):
        return False
    if margins.columns and headers.names_direction(margins.columns):
        return False
    if margins.columns and margins.labelled_rows and _labels_match(margins, grid):
        return True
    starts = [row.cells[0] for row in margins.rows]
    if margins.width < 3 or (
        margins.labelled_rows and len(set(starts)) < len(starts) and margins.width < 8
    ):
        return False
    square = len(grid) == margins.width or margins.width >= len(head.rows) == HEAD_ROWS
    if square and _has_matrix_values(grid, margins.width):
        return True
    if not _ends_are_no_vertices(grid, margins):
        return False
    if margins.labelled_rows and margins.columns:
        return True
    raise not_square(document)


def not_square(document: Document) -> InputError:
    return document.error(
        "its rows look like a matrix's, but it is not square and may be cut short; set the format "
        "to matrix to read it as a bipartite graph, or to edgelist"
    )


def _labels_match(margins: Margins, grid: list[list[str]]) -> bool:
    starts, columns = [row.cells[0] for row in margins.rows], set(margins.columns or ())
    shared = sum(start in columns for start in starts)
    if margins.width > 3 or not all(map(is_number, starts)):
        return shared == len(starts) > 1 or (2 * shared > len(starts) > 1 and margins.width > 2)
    # pandas numbers the rows and columns of a short edge list alike.
    return shared == len(starts) == margins.width and _has_matrix_values(grid, margins.width)


def _has_matrix_values(grid: list[list[str]], width: int) -> bool:
    """A few weighted edges can form a square too."""
    if width > 6 or _has_only_bits(grid):
        return True
    values = np.zeros((width, width))
    for i, cells in enumerate(grid):
        values[i, : len(cells)] = [_value(cell) or 0 for cell in cells[:width]]
    values[np.isinf(values)] = 0
    hollow, symmetric = not values.diagonal().any(), bool((values == values.T).all())
    return hollow or (symmetric and (width > 3 or bool((values.diagonal() == 1).all())))


def _ends_are_no_vertices(grid: list[list[str]], margins: Margins) -> bool:
    """Whether, as an edge list, it would be a heap of loops and repeats on two vertices."""
    if len(grid) > 2 and _has_only_bits(grid):
        return len(grid) > 3 or margins.width > 3 or margins.labelled_rows
    ends = [_value(cell) or 0 for cells in grid for cell in cells[:2]]
    fractions = sum(value % 1 != 0 for value in ends)
    return margins.width > 5 and 2 * (ends.count(0) + fractions) > len(ends) + 2


def read(document: Document) -> ParsedGraph:
    head = read_head(document)
    if not head.rows:
        raise document.error("there are only comments and empty rows, and no matrix")
    margins = _margins(document, head)
    if not margins.rows:
        raise document.error("there are no rows below the labels, so it is cut short")
    document.note(
        f"read as an adjacency matrix{'' if document.from_sheet else f', {head.dialect}'}"
    )
    document.note_skipped(margins.titles, "title line")
    labels, lengths, entries = _entries(document, head, margins)
    n, k = len(lengths), len(margins.columns) if margins.columns else max(lengths)
    _check_lengths(document, head, margins, lengths, k)
    if document.options.format and margins.labelled_rows and _are_crossed(labels, margins.columns):
        return from_labelled_entries(entries, labels, margins.columns or [], document.notes)
    rows, columns, values = entries
    sides = _match_labels(
        document, labels if margins.labelled_rows else None, margins.columns, n, k
    )
    if isinstance(sides, np.ndarray):
        columns = sides[columns]
    parsed = from_entries(rows, columns, values, (n, k), document.notes, two_sided=sides is None)
    if parsed.directed and ((rows <= columns).all() or (rows >= columns).all()):
        parsed.directed = None  # one triangle
    if sides is not None and (margins.labelled_rows or margins.columns):
        parsed.labels = labels if margins.labelled_rows else margins.columns or []
    elif sides is not None:
        parsed.labels = number_labels(range(n))
    else:
        left = labels if margins.labelled_rows else map(str, range(n))
        parsed.labels = [*left, *(margins.columns or map(str, range(k)))]
    bare = not (margins.columns or margins.labelled_rows or document.options.format)
    if bare and n <= 6 and parsed.directed is not False:
        document.note("set the format to edgelist if each row is an edge with its values")
    if n > 4 and len(values) >= n * (k - 1):
        document.note("every cell that is not zero is an edge, so all pairs are joined")
    return parsed


def _entries(
    document: Document, head: Head, margins: Margins
) -> tuple[list[str], list[int], tuple[Array, Array, Array]]:
    labels, lengths, columns, values = [], [], [], []
    rows = Rows(document, head.dialect, margins.rows[0].line - 1)
    for line, cells in rows:
        cells = cells[margins.indent :]
        if not any(cells):
            continue
        labels.append(cells[0])
        cells = cells[margins.labelled_rows :]
        known = {cell: _value(cell) for cell in set(cells)}
        if None in known.values():
            odd = next(cell for cell in cells if known[cell] is None)
            raise document.error(f"{quoted(odd)} in the matrix is not a number", line)
        row = np.array(list(map(known.__getitem__, cells)), float)
        padded = len(cells) >= margins.width and not any(cells[margins.width :])
        lengths.append(margins.width if padded else len(cells))
        columns.append(np.flatnonzero(row))
        values.append(row[columns[-1]])
    document.note_skipped(rows.comments + len(head.comments), "comment line")
    owners = np.repeat(np.arange(len(columns)), list(map(len, columns)))
    numbers = whole_if_possible(np.concatenate(values))
    if np.isinf(numbers[owners != np.concatenate(columns)]).any():
        raise document.error("a cell off the diagonal is infinite; write 0 where there is no edge")
    return labels, lengths, (owners, np.concatenate(columns), numbers)


def _check_lengths(
    document: Document, head: Head, margins: Margins, lengths: list[int], k: int
) -> None:
    if lengths == list(range(1, k + 1)):  # a lower triangle
        return
    for index, length in enumerate(lengths):
        if length != k:
            row = Rows(document, head.dialect, margins.rows[0].line - 1).at(index)
            raise document.error(f"the row has {counted(length, 'cell')}, not {k:,}", row.line)


def _are_crossed(rows: list[str], columns: list[str] | None) -> bool:
    """Whether each side has words of its own and some that it shares, as a cross table has."""
    if not columns or not (headers.all_differ(rows) and headers.all_differ(columns)):
        return False
    shared = set(rows) & set(columns)
    respelled = len(rows) == len(columns) and all(map(_is_respelling, rows, columns))
    return not respelled and len(shared) < len(rows) and not all(map(is_number, shared))


def _match_labels(
    document: Document, rows: list[str] | None, columns: list[str] | None, n: int, k: int
) -> Array | bool | None:
    """Which row each column is: True if in order, and None if they are different vertices."""
    if rows is None or columns is None or rows == columns:
        return True if n == k else None
    if n == k == len(set(rows)) and set(rows) == set(columns):
        place = {label: v for v, label in enumerate(rows)}
        return np.array([place[label] for label in columns])
    if n == k and all(map(_is_respelling, rows, columns)):
        return True
    if headers.counts_rows(rows) and n == k:
        rows[:] = columns
        return True
    shared = set(rows) & set(columns)
    if not shared or (all(map(is_number, shared)) and document.options.format):
        return None
    if n < k and set(rows) == shared:
        cause = f"it has {counted(k, 'column')} but only {counted(n, 'row')}, so it is cut short"
    else:
        odd = next(iter([label for label in [*rows, *columns] if label not in shared]), rows[0])
        cause = (
            f"its rows and columns have different labels, such as {quoted(odd)}; set the format "
            "to matrix if it is a cross table"
        )
    raise document.error(cause)


def _is_respelling(row: str, column: str) -> bool:
    """R makes names of column labels: `7` becomes `X7`, and `São Paulo` becomes `São.Paulo`."""
    plain, name = (re.sub(r"[\W_]", "", label).casefold() for label in (row, column))
    return name in (plain, "x" + plain, "v" + plain)

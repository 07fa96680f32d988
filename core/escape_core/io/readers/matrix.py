"""Adjacency matrices and two-mode tables written out in full, with or without labels."""

import re

import numpy as np

from escape_core.io.doubts import Doubt
from escape_core.io.matrices import from_entries, from_labelled_entries
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables import grids, headers
from escape_core.io.tables.endpoints import CLOSE
from escape_core.io.tables.grids import Grid
from escape_core.io.tables.rows import HEAD_ROWS, Head, RowReader, read_head
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_number, whole_if_possible
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

_TOTAL = re.compile(r"(?i)((\w+\W)?totals?|(row|col)?sums?|all|abundance|num(ber|\.) of .*)\W*")


def resembles(document: Document, head: Head) -> bool:
    """Whether the table is likelier a matrix than edges. The loser is noted if it is close."""
    numeric = any(len(cells) > 2 and grids.is_mostly_values(cells[1:]) for _, cells in head.rows)
    if len(head.rows) < 3 or head.dialect.dictionaries or not numeric:
        return False
    grid = grids.find_grid(head.rows, document.options.header)
    square = len(grid.rows) == grid.width or grid.width >= len(head.rows) == HEAD_ROWS
    lead = grids.lead_over_edges(grid, square)
    if document.options.format:
        return lead > 0
    is_whole = square or bool(grid.labelled and grid.columns)
    if lead > CLOSE and not is_whole:
        raise document.error(
            "its rows look like a matrix's, but it is not square and may be cut short; set the "
            "format to matrix to read it as a bipartite graph, or to edgelist"
        )
    wins = lead > 0 and is_whole
    if wins and (lead < CLOSE - 1 or (grid.indent and grid.corner)):
        document.note(Doubt.of("it could also be edges", "Read as edges", format="edgelist"))
    elif not wins and lead > -CLOSE / 2:
        document.note(Doubt.of("it could also be a matrix", "Read as a matrix", format="matrix"))
    return wins


def read(document: Document) -> ParsedGraph:
    head, format = read_head(document), document.options.format
    if not head.rows:
        raise document.error("there are only comments and empty rows, and no matrix")
    grid = grids.find_grid(head.rows, document.options.header)
    if not grid.rows:
        raise document.error("there are no rows below the labels, so it is cut short")
    dialect = "" if document.from_sheet else f", {head.dialect}"
    document.notes.insert(0, f"read as an adjacency matrix{dialect}")
    document.note_skipped(grid.titles, "title line")
    labels, names, n, k, entries = _entries(document, head, grid)
    if format == "matrix" and labels and names and _are_crossed(labels, names):
        return from_labelled_entries(entries, labels, names, document.notes)
    rows, columns, values = entries
    order = None if format == "bipartite" else _match_labels(document, labels, names, n, k)
    if order is not None:
        labels, columns = labels or names, order[columns]
    parsed = from_entries(rows, columns, values, (n, k), document.notes, two_sided=order is None)
    if parsed.directed and ((rows <= columns).all() or (rows >= columns).all()):
        parsed.directed = None  # one triangle
    second_side = (names or map(str, range(k))) if order is None else []
    parsed.labels = [*(labels or map(str, range(n))), *second_side]
    if not (labels or names or format) and n <= 6 and parsed.directed is not False:
        document.note("set the format to edgelist if each row is an edge with its values")
    if n > 4 and len(values) >= n * (k - 1):
        document.note("every cell that is not zero is an edge, so all pairs are joined")
    return parsed


def _entries(
    document: Document, head: Head, grid: Grid
) -> tuple[list[str], list[str], int, int, tuple[Array, Array, Array]]:
    """Read the labels and the numbers of the rows and columns, and the cells other than 0."""
    names, width, kept = grid.columns or [], grid.width, range(grids.width_of_values(grid))
    two_mode = grid.labelled and names and set(names).isdisjoint(r.cells[0] for r in grid.rows)
    may_total = two_mode or (grid.labelled and names and _TOTAL.fullmatch(names[-1]))
    places = [c for c in kept if not (may_total and _TOTAL.fullmatch(names[c]))]
    for c in sorted(set(range(len(names))) - set(places)):
        document.note(f"left out the column {quoted(names[c])}")
    labels, lengths, columns, values = [], list[tuple[int, int]](), [], []
    rows = RowReader(document, head.dialect, grid.rows[0].line - 1)
    for line, cells in rows:
        cells = [cells[0], *cells[2:]] if grid.label_first else cells[grid.indent :]
        if not any(cells):
            continue
        if may_total and lengths and _TOTAL.fullmatch(cells[0]):
            document.note(f"left out line {line}, {quoted(cells[0])}")
            continue
        labels += cells[: grid.labelled]
        cells = cells[grid.labelled :]
        padded = len(cells) >= len(kept) and not any(cells[width:])
        lengths.append((line, width if padded else len(cells)))
        cells = [cells[c] for c in places if c < len(cells)] if len(places) < width else cells
        known = {cell: grids.value_of(cell) for cell in set(cells)}
        if None in known.values():
            odd = next(cell for cell in cells if known[cell] is None)
            raise document.error(f"{quoted(odd)} in the matrix is not a number", line)
        row = np.array(list(map(known.__getitem__, cells)), float)
        columns.append(np.flatnonzero(row))
        values.append(row[columns[-1]])
    document.note_skipped(rows.comments + len(head.comments), "comment line")
    k = width if names else max(length for _, length in lengths)
    if [length for _, length in lengths] != list(range(1, k + 1)):  # not a lower triangle
        for line, length in lengths:
            if length != k:
                raise document.error(f"the row has {counted(length, 'cell')}, not {k:,}", line)
    owners = np.repeat(np.arange(len(columns)), list(map(len, columns)))
    numbers = whole_if_possible(np.concatenate(values))
    if np.isinf(numbers[owners != np.concatenate(columns)]).any():
        raise document.error("a cell off the diagonal is infinite; write 0 where there is no edge")
    names = [names[c] for c in places if names]
    return labels, names, len(lengths), len(names) or k, (owners, np.concatenate(columns), numbers)


def _are_crossed(rows: list[str], columns: list[str]) -> bool:
    """Whether each side has words of its own and some that it shares, as a cross table has."""
    shared = set(rows) & set(columns)
    respelled = len(rows) == len(columns) and all(map(_is_respelling, rows, columns))
    distinct = headers.all_differ(rows) and headers.all_differ(columns) and not respelled
    return distinct and len(shared) < len(rows) and not all(map(is_number, shared))


def _match_labels(
    document: Document, rows: list[str], columns: list[str], n: int, k: int
) -> Array | None:
    """Which row each column is, or None if they are different vertices."""
    if not rows or not columns:
        return np.arange(n) if n == k else None
    if n == k == len(set(rows)) and set(rows) == set(columns):
        place = {label: v for v, label in enumerate(rows)}
        return np.array([place[label] for label in columns])
    if n == k and ((same := all(map(_is_respelling, rows, columns))) or headers.counts_rows(rows)):
        rows[:] = rows if same else columns
        return np.arange(n)
    shared = set(rows) & set(columns)
    if not shared or (all(map(is_number, shared)) and document.options.format):
        return None
    if n < k and set(rows) == shared:
        cause = f"it has {counted(k, 'column')} but only {counted(n, 'row')}, so it is cut short"
        raise document.error(cause)
    odd = next((label for label in [*rows, *columns] if label not in shared), rows[0])
    cause = f"its rows and columns have different labels, such as {quoted(odd)}"
    raise document.error(f"{cause}; set the format to matrix if it is a cross table")


def _is_respelling(row: str, column: str) -> bool:
    """R makes names of column labels: `7` becomes `X7`, and `São Paulo` becomes `São.Paulo`."""
    plain, name = (re.sub(r"[\W_]", "", label).casefold() for label in (row, column))
    return name in (plain, "x" + plain, "v" + plain)

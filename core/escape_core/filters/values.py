"""The value that each vertex, edge or arc has in a column, or under a condition."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.filters.columns import Column, as_text, find_column
from escape_core.filters.masks import check_values
from escape_core.filters.selection import Selection, decide
from escape_core.graph import Graph, pairs_and_values, rows_of
from escape_core.graph.edge_rows import places_of
from escape_core.io.text import quoted
from escape_core.kernels.jit import Array
from escape_core.support import conditions
from escape_core.support.conditions import Condition, Logic, Term, Test

Value = bool | int | float | str | None
"""None stands for a missing value."""


def value_text(value: Value) -> str:
    """A value as a table shows it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return "(missing)" if value is None else str(value)


@dataclass(frozen=True, eq=False)
class Values:
    """A value for each vertex or for each of `graph.arcs` (or `graph.edges`), given by its code."""

    subject: Term | Condition
    on_vertices: bool
    distinct: tuple[Value, ...]
    """By code: those that occur, in rising order; then None; then the word for `mixed`."""
    codes: Array

    @property
    def name(self) -> str:
        """The column or the condition, as the graph spells it."""
        if not isinstance(self.subject, Term):
            return conditions.as_text(self.subject)
        return str(self.subject) if self.subject.functions else self.subject.column

    @property
    def missing(self) -> int:
        return len(self.distinct) - 2

    @property
    def mixed(self) -> int:
        """The code of an edge or an arc whose rows disagree."""
        return len(self.distinct) - 1

    def condition_for(self, code: int) -> str:
        """The condition that asks for a value, or nothing if there is none."""
        subject, value = self.subject, self.distinct[code]
        if code == self.mixed:
            return ""
        if isinstance(subject, Term):
            test = Test(subject, "missing") if value is None else Test(subject, "==", (f"{value}",))
            return conditions.as_text(test)
        if value is None:
            return ""
        return conditions.as_text(subject if value else Logic("not", (subject,)))


def values_of(graph: Graph, by: str) -> Values:
    """Find the values of a column, of a function of one such as `sum(weight)`, or of a condition.

    >>> graph = Graph.from_pairs(3, [(0, 1), (1, 2), (1, 0)], edge_attributes={"w": [5, 7, 6]})
    >>> values = values_of(graph, "w")
    >>> [values.distinct[code] for code in values.codes]
    ['mixed', 7]
    """
    rows = rows_of(graph) if graph.arcs is None else rows_of(graph).as_arcs()
    selection = Selection(graph, rows.without_loops(), "")
    subject = _subject(selection, by)
    if isinstance(subject, Term):
        column = selection.column(subject)
        on_vertices, (distinct, codes) = column.on_vertices, _coded(column)
        subject = subject if subject.functions else Term(column.name)
    else:
        on_vertices, distinct, codes = _truths(selection, subject)
    mixed = "mixed"
    while mixed in distinct:
        mixed = f"({mixed})"
    if not on_vertices:
        directed = graph.arcs is not None
        pairs = pairs_and_values(graph, directed)[0]
        owners = places_of(selection.rows.pairs, pairs, directed)
        codes = agreed(codes, owners, len(pairs), len(distinct) + 1)
    return Values(subject, on_vertices, (*distinct, None, mixed), codes.astype(np.int32))


def agreed(codes: Array, owners: Array, n_owners: int, mixed: int) -> Array:
    """The code that all the entries of each owner have, or `mixed` if they differ."""
    common = np.empty(n_owners, np.int32)
    common[owners] = codes
    common[owners[common[owners] != codes]] = mixed
    return common


def _subject(selection: Selection, by: str) -> Term | Condition:
    """A column's own name comes first, even if it looks like a condition."""
    if not isinstance(by, str) or not by.strip():
        raise InputError(f"A count is split by a column or a condition, as text; not by {by!r}.")
    with suppress(InputError):
        find_column(selection.graph, selection.rows, by)
        return Term(by)
    with suppress(InputError):
        if isinstance(test := conditions.parse(f"{by} is missing"), Test):
            return test.term
    if not set(by) & set("<>=≥≤≠") and not {"in", "is"} & set(by.lower().split()):
        return Term(by)  # so that the error lists the columns
    return conditions.parse(by)


def _truths(selection: Selection, condition: Condition) -> tuple[bool, list[Value], Array]:
    tests = list(conditions.tests_in(condition))
    columns = {test.term: selection.column(test.term) for test in tests}
    owners = {column.on_vertices: quoted(str(term)) for term, column in columns.items()}
    if len(owners) > 1:
        raise InputError(
            f"{owners[True]} belongs to the vertices and {owners[False]} to the edges; split by "
            "one of them, and put the other in the pattern as a condition."
        )
    for test in tests:
        check_values(columns[test.term], test)
    holds, fails = decide(condition, columns)
    return next(iter(owners)), [False, True], np.where(holds | fails, holds, 2)


def _coded(column: Column) -> tuple[list[Value], Array]:
    """The values that are present, in rising order, and each cell's place; a gap's is the next."""
    present = column.present
    cells, places = Column("", column.values[present]).distinct
    plain = list(map(_plain, cells))
    distinct = sorted(set(plain), key=lambda value: (isinstance(value, str), value))
    code = {value: place for place, value in enumerate(distinct)}
    codes = np.full(len(present), len(distinct))
    codes[present] = np.array([code[value] for value in plain], np.int64)[places]
    return distinct, codes


def _plain(cell: Any) -> Value:
    """A cell as JSON can hold it."""
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    if isinstance(cell, Real) and abs(cell) != np.inf:
        whole = isinstance(cell, int | np.integer) or float(cell).is_integer()
        return int(cell) if whole else float(str(cell))  # type: ignore[call-overload]
    return as_text(cell)

"""The rows and vertices that pass a condition, and the graph that they make."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from escape_core.errors import InputError
from escape_core.filters.columns import Column, find_column
from escape_core.graph import Graph, only_vertices, rows_of, with_rows
from escape_core.graph.edge_rows import EdgeRows, count_weights, pair_keys
from escape_core.io.text import quoted
from escape_core.kernels.jit import Array
from escape_core.support import conditions
from escape_core.support.conditions import Condition, Logic, Term, Test
from escape_core.support.plurals import counted


def filtered(graph: Graph, where: str | None) -> Graph:
    return graph if where is None else Selection.of(graph, where).to_graph()


@dataclass(frozen=True)
class Selection:
    """The rows and vertices that pass a filter, before they are merged into a graph.

    Conditions on whole pairs wait for `to_graph`, so that the rows can first be split into parts.
    """

    graph: Graph
    """Only its vertices and its direction count."""
    rows: EdgeRows
    text: str
    on_pairs: tuple[Condition, ...] = ()
    notes: tuple[str, ...] = ()
    _wholes: dict[str, Column] = field(default_factory=dict)
    """The rows' unfiltered columns, which all parts share so that each unit is settled once."""

    @classmethod
    def of(cls, graph: Graph, where: str | None) -> Selection:
        whole = cls(graph, rows_of(graph), "", notes=graph.notes)
        if where is None:
            return whole
        groups: dict[str, list[Condition]] = {"row": [], "vertex": [], "pair": []}
        for part in conditions.conjuncts(conditions.parse(where)):
            groups[whole._subject(part)].append(part)
        chosen = replace(whole, text=where.strip(), on_pairs=tuple(groups["pair"]))
        if groups["row"]:
            passing, notes = whole.passing(groups["row"], "row")
            chosen = replace(chosen, rows=whole.rows.take(passing), notes=chosen.notes + notes)
        if groups["vertex"]:
            passing, notes = whole.passing(groups["vertex"], "vertex")
            chosen = replace(chosen.among(np.flatnonzero(passing)), notes=chosen.notes + notes)
        return chosen

    def among(self, vertices: Array) -> Selection:
        rows = self.rows.among(vertices, self.graph.n_vertices)
        return replace(self, graph=only_vertices(self.graph, vertices), rows=rows)

    def column(self, term: Term) -> Column:
        """A term's values. A function that merges gives each row the value of its whole pair."""
        if term.column or not term.merges:
            column = find_column(self.graph, self.rows, term.column)
            if column.whole and not column.on_vertices:
                column.whole = self._wholes.setdefault(column.name, column.whole)
        else:
            column = Column("", np.ones(len(self.rows), np.int64))
        for function in term.functions:
            if function == "abs":
                values = np.abs(_wide(column.numbers()))
            elif column.on_vertices:
                raise InputError(
                    f"{function} merges the rows of a pair, but {quoted(column.name)} belongs to "
                    "the vertices."
                )
            else:
                values = _merged(function, _wide(column.numbers()), self._pair_of_row)
            whole = column.whole or column if function in ("min", "max", "mean") else None
            column = Column(f"{function}({column.name})", values, column.on_vertices, whole)
        return column

    def to_graph(self) -> Graph:
        graph, rows, notes = self.graph, self.rows, self.notes
        weights = None
        if self.on_pairs:
            passing, gaps = self.passing(self.on_pairs, "row")
            merged = {c.name: c.values for c in self._columns(self.on_pairs).values()}
            weights = count_weights(rows.take(passing).values)
            rows = replace(rows, values={**rows.values, **merged}).take(passing)
            unit = "pair" if graph.arcs is None else "arc, each direction apart"
            notes += (*gaps, f"merged the rows of each {unit}")
        weights = count_weights(rows.values) if weights is None else weights
        text = "; then ".join(filter(None, [graph.filter, self.text]))
        graph = replace(graph, filter=text, notes=notes)
        if rows.mirrored and graph.arcs is None:
            arcs = with_rows(graph, replace(rows, mirrored=False), True, weights)
            if arcs.dropped.directions < 2 * arcs.n_edges:
                return replace(
                    arcs, notes=(*notes, "taken as directed, as some pairs pass one way")
                )
        return with_rows(graph, rows, graph.arcs is not None, weights)

    @cached_property
    def _pair_of_row(self) -> Array:
        keys = pair_keys(self.rows.pairs, self.graph.arcs is not None)
        if self.graph.arcs is not None and self.rows.two_way is not None:
            keys = np.where(self.rows.two_way, -1 - pair_keys(self.rows.pairs), keys)
        return np.unique(keys, return_inverse=True)[1]

    def _columns(self, parts: Sequence[Condition]) -> dict[Term, Column]:
        terms = dict.fromkeys(test.term for part in parts for test in conditions.tests_in(part))
        return {term: self.column(term) for term in terms}

    def _subject(self, condition: Condition) -> str:
        """Say whether a condition is about a row, a vertex or a pair."""
        subjects = {}
        for term in (test.term for test in conditions.tests_in(condition)):
            found = find_column(self.graph, self.rows, term.column) if term.column else None
            on_vertices = found is not None and found.on_vertices
            subjects["pair" if term.merges else "vertex" if on_vertices else "row"] = str(term)
        if len(subjects) > 1:
            one, other, *_ = (
                f"{quoted(name)} is about a {kind}" for kind, name in subjects.items()
            )
            raise InputError(f"{one} and {other}, so only “and” can join their conditions.")
        return next(iter(subjects))

    def passing(self, parts: Sequence[Condition], noun: str) -> tuple[Array, tuple[str, ...]]:
        """A mask of what passes all the parts, with notes on times and on missing values."""
        columns = self._columns(parts)
        holds, fails = decide(Logic("and", tuple(parts)), columns)
        readings = dict.fromkeys(note for column in columns.values() for note in column.notes)
        return holds, (*readings, *gap_note(int(np.count_nonzero(~(holds | fails))), noun))


def gap_note(count: int, noun: str) -> tuple[str, ...]:
    return (f"left out {counted(count, noun)} with a missing value",) if count else ()


def decide(condition: Condition, columns: Mapping[Term, Column]) -> tuple[Array, Array]:
    """Masks of where a condition is true and false. As in SQL, a missing value makes it neither."""
    if isinstance(condition, Test):
        column = columns[condition.term]
        if condition.operator == "missing":
            return ~column.present, column.present
        holds, known = column.compare(condition.operator, condition.values)
        return holds, known & ~holds
    true, false = decide(condition.parts[0], columns)
    for part in condition.parts[1:]:
        holds, fails = decide(part, columns)
        if condition.operator == "and":
            true, false = true & holds, false | fails
        else:
            true, false = true | holds, false & fails
    return (false, true) if condition.operator == "not" else (true, false)


def _wide(numbers: Array) -> Array:
    """Widen numbers to a type in which sums cannot wrap around."""
    if numbers.dtype.kind == "f":
        return numbers
    fits = np.abs(numbers.astype(float)).sum() < 2**62
    return numbers.astype(np.int64 if fits else float)


def _merged(function: str, numbers: Array, pair_of_row: Array) -> Array:
    """Give each row its pair's merged value, which is missing only if all its rows' are."""
    n_pairs = int(pair_of_row.max(initial=-1)) + 1
    if function in ("min", "max"):
        merged = np.empty(n_pairs, numbers.dtype)
        merged[pair_of_row] = numbers
        (np.fmin if function == "min" else np.fmax).at(merged, pair_of_row, numbers)
        return merged[pair_of_row]
    present = numbers == numbers
    whole = function != "mean" and numbers.dtype.kind != "f"
    merged = np.zeros(n_pairs, np.int64 if whole else float)
    with np.errstate(all="ignore"):
        np.add.at(merged, pair_of_row[present], numbers[present])
        if not whole:
            terms = np.bincount(pair_of_row[present], minlength=n_pairs)
            merged = np.where(terms, merged / (terms if function == "mean" else 1), np.nan)
            merged = _rounded(merged, 6 if numbers.dtype == np.float32 else 14)
    return merged[pair_of_row]


def _rounded(numbers: Array, digits: int) -> Array:
    """Round to so many significant digits, so that 0.7 + 0.1 reaches 0.8."""
    decimals = digits - np.ceil(np.log10(np.abs(numbers)))
    scale = 10.0**decimals
    return np.where((decimals > 0) & (decimals <= 22), np.round(numbers * scale) / scale, numbers)

"""One graph as an ordered series of its parts."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.filters import times
from escape_core.filters.columns import Column, as_text, find_column
from escape_core.filters.selection import Selection, filtered, gap_note
from escape_core.graph import Graph, only_vertices
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.io.text import quoted
from escape_core.kernels.jit import Array
from escape_core.support.conditions import all_of, bracketed, spelled
from escape_core.support.ordering import groups, natural_key

MAX_PARTS = 10_000

_THRESHOLDS = re.compile(r"(.+?)\s*([<>]=?|[≥≤])([^<>=]+)", re.DOTALL)


class _Part(NamedTuple):
    name: str
    condition: str
    members: Array
    """Its rows or vertices, in rising order."""


def split_graph(graph: GraphLike, by: str | int, *, where: str | None = None) -> list[Graph]:
    """Split a graph into an ordered series, for `features`, `compare` or the dashboard.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    by : str or int
        A column or a vertex attribute, for a part with each of its values; the same followed by
        ":day", ":week", ":month" or ":year", in UTC; or thresholds such as "weight>=1,5,10".
        A table's column can be given by its number from 1.
    where : str, optional
        A condition for every part, as in `filter_graph`. It merges rows within each part.

    Returns
    -------
    list of Graph
        Each is named for its part, and has its condition as `filter`. Only a split by a vertex
        attribute removes vertices. A period in which nothing happened has no edges.

    Examples
    --------
    >>> rows = b"from,to,day\\na,b,2024-01-31\\nb,c,2024-03-01\\na,c,2024-03-02\\n"
    >>> [(part.name, part.n_edges) for part in split_graph(rows, "day:month")]
    [('2024-01', 1), ('2024-02', 0), ('2024-03', 2)]
    """
    return split(as_graph(graph), str(by).strip(), where)


def split(graph: Graph, by: str, where: str | None) -> list[Graph]:
    chosen = Selection.of(graph, where)
    is_name = by in chosen.rows.values or by in graph.vertex_attributes
    if not is_name and (found := _THRESHOLDS.fullmatch(by)):
        cuts = [f"{found[1]}{found[2]}{value.strip()}" for value in found[3].split(",")]
        _check_parts(len(cuts), by)
        return [replace(filtered(graph, all_of(where, cut)), name=cut) for cut in cuts]
    name, period = (by, "") if is_name else _name_and_period(by)
    try:
        column = find_column(chosen.graph, chosen.rows, name)
    except InputError as error:
        if by.lower() not in times.PERIODS:
            raise
        hint = f"a period follows the column of times, as in COLUMN:{by}"
        raise InputError(f"{str(error).rstrip('.')}; {hint}.") from None
    if column.on_vertices and column.name in chosen.rows.values:
        column.name = f"vertex.{column.name}"
    parts = list(_periods(column.name, column.times(), period) if period else _values(column))
    if not parts:
        cause = "no value is left" if where else "it has no values"
        raise InputError(f"Cannot split {graph.name} by {quoted(column.name)}: {cause}.")
    gaps = len(column.values) - sum(len(part.members) for part in parts)
    notes = tuple(note for note in column.notes if note not in chosen.notes)
    notes += gap_note(gaps, "vertex" if column.on_vertices else "row")
    chosen = replace(chosen, notes=chosen.notes + notes)
    selections = (_by_vertices if column.on_vertices else _by_rows)(chosen, parts)
    before = f"{bracketed(chosen.text)} and " if chosen.text else ""
    graphs = []
    for part, inside in zip(parts, selections, strict=True):
        check_stop()
        graph = replace(inside, text=before + part.condition).to_graph()
        graphs.append(replace(graph, name=part.name))
    return graphs


def _name_and_period(by: str) -> tuple[str, str]:
    name, colon, period = (text.strip() for text in by.rpartition(":"))
    if colon and period.lower() not in times.PERIODS:
        raise InputError(f"{quoted(period)} is no period; choose from {', '.join(times.PERIODS)}.")
    return (name, period.lower()) if colon else (by, "")


def _by_rows(chosen: Selection, parts: list[_Part]) -> Iterator[Selection]:
    """Select each part's rows, on vertices whose labels and attributes all the parts share."""
    vertices = replace(chosen.graph, _labels=partial(getattr, chosen.graph, "labels"))
    for part in parts:
        yield replace(chosen, graph=vertices, rows=chosen.rows.take(part.members))


def _by_vertices(chosen: Selection, parts: list[_Part]) -> Iterator[Selection]:
    """Each part's vertices with the rows among them, found in one pass over the rows."""
    part_of = np.full(chosen.graph.n_vertices, len(parts))
    number = np.zeros(chosen.graph.n_vertices, np.int32)
    for place, part in enumerate(parts):
        part_of[part.members], number[part.members] = place, np.arange(len(part.members))
    one, other = part_of[chosen.rows.pairs].T
    rows = replace(chosen.rows, pairs=number[chosen.rows.pairs])
    inside = groups(np.where(one == other, one, len(parts)), len(parts) + 1)[:-1]
    for part, places in zip(parts, inside, strict=True):
        graph = only_vertices(chosen.graph, part.members)
        yield replace(chosen, graph=graph, rows=rows.take(places))


def _periods(name: str, moments: Array, period: str) -> Iterator[_Part]:
    known = np.flatnonzero(moments == moments)
    if not len(known):
        return
    numbers = times.period_numbers(moments[known], period)
    first, count = int(numbers.min()), int(np.ptp(numbers)) + 1
    _check_parts(count, f"{name}:{period}", "choose a longer period, or fewer rows")
    for number, places in enumerate(groups(numbers - first, count), first):
        start, end = (times.period_start(n, period) for n in (number, number + 1))
        condition = f"{spelled(name)}>={start} and {spelled(name)}<{end}"
        yield _Part(times.period_name(number, period), condition, known[places])


def _values(column: Column) -> Iterator[_Part]:
    values, places = column.distinct
    advice = "add a period, as in :month, or give thresholds, as in >=1,5,10"
    _check_parts(len(values), column.name, advice)
    every = zip(values, groups(places, len(values)), strict=True)
    known = [(value, members) for value, members in every if column.present[members[0]]]
    if column.values.dtype == object:
        known.sort(key=lambda group: _natural_order(group[0]))
    for value, members in known:
        text = as_text(value)
        yield _Part(f"{column.name}={text}", f"{spelled(column.name)}={spelled(text)}", members)


def _check_parts(count: int, by: str, advice: str = "give fewer") -> None:
    if count > MAX_PARTS:
        raise InputError(
            f"Splitting by {quoted(by)} would make {count:,} parts, past the limit of "
            f"{MAX_PARTS:,}; {advice}."
        )


def _natural_order(value: Any) -> tuple[float, list[int | str]]:
    """A sort key that puts numbers first."""
    return value if isinstance(value, int | float) else np.inf, natural_key(str(value))

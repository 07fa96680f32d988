"""What a graph could be filtered or split by, for a control to offer."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from escape_core.errors import InputError
from escape_core.filters.columns import Column, are_unix_times, plain
from escape_core.filters.times import has_year_last
from escape_core.graph import Graph, has_row_values, repeated_rows, rows_of
from escape_core.graph.edge_rows import weight_name

_OURS = {"side", "id"}
"""Vertex attributes that readers add."""
_MOST_CATEGORIES = 100
_TIME_NAME = re.compile(r"time|date|year|^(t|ts|day|when)$", re.IGNORECASE)


@dataclass(frozen=True)
class Choices:
    """Columns by the names that a condition would use."""

    amounts: list[str] = field(default_factory=list)
    """The rows' columns of numbers, the likeliest to be cut first."""
    signed: list[str] = field(default_factory=list)
    """The amounts that can be negative."""
    times: list[str] = field(default_factory=list)
    categories: dict[str, str] = field(default_factory=dict)
    """Columns with few values, and one of those."""
    columns: list[str] = field(default_factory=list)


def has_choices(graph: Graph) -> bool:
    """Whether the graph has anything to filter by. This takes constant time."""
    return (
        has_row_values(graph) or has_repeats(graph) or bool(graph.vertex_attributes.keys() - _OURS)
    )


def has_repeats(graph: Graph) -> bool:
    """Whether there are rows to merge, other than each pair's way back."""
    if graph.arcs is not None:
        return repeated_rows(graph) > 0
    repeats = graph.dropped.repeats
    return repeats > 0 and (repeats != graph.n_edges or has_row_values(graph))


def choices_of(graph: Graph) -> Choices:
    on_rows, found = plain(rows_of(graph).values), Choices()
    columns = [Column(name, values) for name, values in on_rows.items()] + [
        Column(f"vertex.{name}" if name in on_rows else name, values, True)
        for name, values in plain(graph.vertex_attributes).items()
        if name not in _OURS
    ]
    for column in columns:
        with suppress(InputError):  # a column of lists
            _add(found, column)
    weight = weight_name(on_rows)
    found.amounts.sort(key=lambda name: (name in found.times, name != weight))
    return found


def _add(found: Choices, column: Column) -> None:
    name, values = column.name, column.values[column.present]
    if not len(values):
        return
    found.columns.append(name)
    is_time = _are_times(name, values) if column.is_numeric else has_year_last(values[0])
    if is_time or column.holds_dates:
        found.times.append(name)
    if values.dtype.kind in "iuf" and not column.on_vertices:
        found.amounts.append(name)
        if values.min() < 0:
            found.signed.append(name)
    is_whole = values.dtype.kind != "f" or (values == np.floor(values)).all()
    if is_whole and 1 < len(column.distinct[0]) <= min(_MOST_CATEGORIES, len(values) - 1):
        found.categories[name] = str(values[0]).removesuffix(".0")


def _are_times(name: str, numbers: np.ndarray) -> bool:
    return are_unix_times(numbers) or bool(_TIME_NAME.search(name))

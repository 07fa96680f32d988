"""A table of vertex attributes, joined to a graph that is already read."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io import detect
from escape_core.io.containers.archives import Source, source_name
from escape_core.io.convert import as_graph
from escape_core.io.read import open_text
from escape_core.io.tables import vertex_table
from escape_core.io.tables.headers import names_direction
from escape_core.io.text import file_error, quoted
from escape_core.io.values import is_number, text_column, value_column
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import pandas as pd

_GENOME_ROWS = 30_000
"""A table may be about many more things than the graph has, such as all human genes."""
_PARTNER = re.compile(r"parent|child|neighbo|friend|partner|node|vertex|id$", re.IGNORECASE)


def join_vertex_table(
    graph: GraphLike,
    table: Source | pd.DataFrame,
    *,
    labels: str | None = None,
    name: str | None = None,
) -> Graph:
    """Give the vertices the attributes in a table, to colour, filter or split them by.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    table : path, bytes, binary file or DataFrame
        A row for each vertex. The column, or index, that names the most vertices is the key.
    labels : str, optional
        A column of names, such as gene symbols, to show in place of the graph's own labels, which
        become the attribute `id`. A vertex without one keeps its label. No vertices are merged.
    name : str, optional
        The table's, for messages.

    Returns
    -------
    Graph
        With the same vertices and edges: a vertex without a row has missing values, and a row
        without a vertex is left out. Its `summary` counts both.

    Examples
    --------
    >>> graph = join_vertex_table([("a", "b"), ("b", "c")], b"id,age\\nc,30\\na,41\\n")
    >>> graph.vertex_attributes["age"].tolist()
    [41.0, nan, 30.0]
    >>> join_vertex_table(graph, b"id,gene\\na,TP53\\nc,EGFR\\n", labels="gene").labels.tolist()
    ['TP53', 'b', 'EGFR']
    """
    read = VertexTable.read(as_graph(graph), table, name)
    return read.joined() if labels is None else read.labelled_by(labels)


def possible_vertex_table(graph: Graph, data: bytes, name: str) -> VertexTable | None:
    """Read a file as a table about this graph's vertices, or return None if it is hardly one."""
    most_rows = max(2 * graph.n_vertices + 100, _GENOME_ROWS)
    if data.count(b"\n") > most_rows:
        return None
    try:
        document = open_text(data, name)
        is_table = document.data.count(b"\n") <= most_rows
        if not is_table or detect.text_format(document).key not in ("edgelist", "matrix", "sif"):
            return None
        table = VertexTable.read(graph, data, name)
    except InputError:
        return None
    return table if table.is_possible else None


@dataclass(frozen=True)
class VertexTable:
    """A table, and which of its rows describes each vertex of a graph."""

    graph: Graph
    name: str
    titles: list[str]
    columns: Sequence[list[Any]]
    is_text: bool
    key: int
    row_of_vertex: Array
    """-1 for a vertex that is not listed."""

    @classmethod
    def read(cls, graph: Graph, table: Any, name: str | None = None) -> VertexTable:
        ids = [[str(label) for label in graph.labels]]
        if "id" in graph.vertex_attributes:  # where a file's labels repeat
            ids.append([_key(cell) for cell in graph.vertex_attributes["id"].tolist()])
        if isinstance(table, Mapping):
            raise InputError("A mapping is no vertex table; pass pandas.Series(it, name=...).")
        if is_text := not hasattr(table, "iloc"):
            name = source_name(table, name)
            known: set[Hashable] = set(ids[0])
            titles, columns = vertex_table.read_columns(open_text(table, name), known)
        else:
            name, (titles, columns) = name or "the vertex table", _frame_columns(table)
        if len(columns) < 2:
            raise file_error(name, "a vertex table needs a column of vertices and one of values")
        matches = [(c, _rows(cells, keys)) for c, cells in enumerate(columns) for keys in ids]

        def evidence(match: tuple[int, Array]) -> tuple[int, bool, bool]:
            title = titles[match[0]]
            found = int(np.count_nonzero(match[1] >= 0))
            return (
                found,
                title.lower() in vertex_table.KEY_NAMES,
                not vertex_table.is_unnamed(title),
            )

        key, rows = max(matches, key=evidence)
        if not (rows >= 0).any():
            example = f", such as {quoted(ids[0][0])}" if ids[0] else ""
            raise file_error(name, f"no column names a vertex of {graph.name}{example}")
        return cls(graph, name, titles, columns, is_text, key, rows)

    @property
    def is_possible(self) -> bool:
        """Whether it has about one row for each of a fair part of the vertices."""
        keys, vertices = self.columns[self.key], set(map(str, self.graph.labels))
        if names_direction(self.titles) or _mostly_among(set(self.titles) - {""}, vertices):
            return False
        is_unnamed = self.titles[self.key].lower() not in vertex_table.KEY_NAMES
        if self.key > 1 and is_unnamed and all(map(is_number, keys)):  # such as amounts
            return False
        listed = int(np.count_nonzero(self.row_of_vertex >= 0))
        records = set(zip(*self.columns, strict=True))
        return len(records) <= 1.02 * len(set(keys)) and 20 * listed >= self.graph.n_vertices

    @property
    def is_evident(self) -> bool:
        """Whether a possible table that came with no word on what it is can hardly be a graph."""
        keys, n = set(self.columns[self.key]), self.graph.n_vertices
        listed = int(np.count_nonzero(self.row_of_vertex >= 0))
        vertices = keys | set(map(str, self.graph.labels))
        if len(keys) < len(set(zip(*self.columns, strict=True))) or 10 * listed < n:
            return False
        beside = 1 if self.key == 0 else 0
        partners = set(self.columns[beside])
        if 2 * listed <= len(keys):  # any two files share some numbers, but hardly names
            return listed > 2 and not partners & vertices and not any(map(is_number, keys))
        if self.titles[self.key].lower() in vertex_table.KEY_NAMES:
            return not (_mostly_among(partners, vertices) and _PARTNER.search(self.titles[beside]))
        # A tree's edges also list each vertex once, but beside many other vertices.
        if not _mostly_among(partners, vertices):
            return 2 * listed > n or (listed > 2 and not all(map(is_number, partners | keys)))
        return (2 if listed == n else 5) * len(partners) <= listed

    def joined(self) -> Graph:
        self._refuse_contradictions()
        rows = self.row_of_vertex
        attributes = {}
        for column, (title, cells) in enumerate(zip(self.titles, self.columns, strict=True)):
            numbers_rows = column == 0 and vertex_table.is_unnamed(title) and any(self.titles)
            if column != self.key and not numbers_rows and (title or any(cells)):
                title = title if title and title not in attributes else f"column {column + 1}"
                attributes[title] = self._values(cells)
        listed = int(np.count_nonzero(rows >= 0))
        unused = len(set(self.columns[self.key])) - len(np.unique(rows[rows >= 0]))
        share = "" if listed == len(rows) else f"{listed:,} of "
        note = f"joined {quoted(self.name)} to {share}{counted(len(rows), 'vertex')}"
        note += f", leaving out {counted(unused, 'row')} not in the graph" if unused else ""
        graph = self.graph.with_attributes(attributes, {})
        return replace(graph, notes=(*graph.notes, note))

    def labelled_by(self, title: str) -> Graph:
        if title not in self.titles:
            known = ", ".join(quoted(other) for other in self.titles[:20] if other)
            cause = f"it has {known}" if known else "its columns have no names"
            raise file_error(self.name, f"there is no column {quoted(title)} of labels; {cause}")
        graph, cells = self.joined(), self.columns[self.titles.index(title)]
        names = (cells[row] if row >= 0 else None for row in self.row_of_vertex)
        labels = [
            own if name in (None, "") else _key(name)
            for own, name in zip(graph.labels, names, strict=True)
        ]
        if "id" not in graph.vertex_attributes:
            graph = graph.with_attributes({"id": graph.labels}, {})
        return replace(graph, _labels=labels, notes=(*graph.notes, f"labelled by {title}"))

    def _values(self, cells: list[Any]) -> Array:
        if self.is_text:
            return text_column([cells[row] if row >= 0 else "" for row in self.row_of_vertex])
        return value_column([cells[row] if row >= 0 else None for row in self.row_of_vertex])

    def _refuse_contradictions(self) -> None:
        used = {self.columns[self.key][row] for row in self.row_of_vertex if row >= 0}
        first: dict[Any, tuple[Any, ...]] = {}
        named = [c for t, c in zip(self.titles, self.columns, strict=True) if t or self.is_text]
        for key, record in zip(self.columns[self.key], zip(*named, strict=True), strict=True):
            if key in used and first.setdefault(key, record) != record:
                cause = f"vertex {quoted(key)} has two rows that differ, and can have only one"
                raise file_error(self.name, cause)


def _mostly_among(cells: set[str], vertices: set[str]) -> bool:
    return 2 * len(cells & vertices) > len(cells)


def _rows(cells: list[Any], keys: list[str]) -> Array:
    row_of: Mapping[str, int] = {_key(cell): row for row, cell in enumerate(cells)}
    return np.array([row_of.get(key, -1) for key in keys], np.int64)


def _key(cell: Any) -> str:
    """Write a cell as text, without the `.0` that pandas gives integers beside a gap."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _frame_columns(table: Any) -> tuple[list[str], list[list[Any]]]:
    """List a DataFrame's titles and columns, with its index first."""
    frame = table.to_frame() if table.ndim == 1 else table
    cells = frame.astype(object).where(frame.notna(), None)
    titles = [str(frame.index.name or ""), *map(str, frame.columns)]
    return titles, [frame.index.tolist(), *(column.tolist() for _, column in cells.items())]

"""Gathers a graph from a file that declares its vertices and edges one by one."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from escape_core.io.readers import limits
from escape_core.io.readers.document import Document, quoted
from escape_core.io.readers.draft import Draft, value_column
from escape_core.io.readers.spelling import note_oddities
from escape_core.kernels.jit import Array
from escape_core.plurals import counted


class Attributes:
    """Columns from records that need not share their keys. Only plain values are kept."""

    def __init__(self) -> None:
        self._cells: dict[str, dict[int, Any]] = {}
        self.overflowed = False

    def add(self, row: int, record: Mapping[Any, Any]) -> None:
        for key, value in record.items():
            if isinstance(value, str | int | float | np.number | np.bool_):
                name = str(key)
                if name in self._cells or len(self._cells) < limits.MAX_ATTRIBUTES:
                    self._cells.setdefault(name, {})[row] = value
                else:
                    self.overflowed = True

    def columns(self, length: int) -> dict[str, Array]:
        return {
            key: value_column(list(map(cells.get, range(length))))
            for key, cells in self._cells.items()
        }


def take_positions(attributes: dict[str, Array]) -> Array | None:
    """Move attributes x and y into positions, if every vertex has both and they are a drawing."""
    for keys in (("x", "y"), ("X", "Y")):
        if all(key in attributes and attributes[key].dtype.kind in "if" for key in keys):
            positions = np.column_stack([attributes[key] for key in keys]).astype(float)
            if np.isfinite(positions).all() and (positions != positions[0]).any():
                for key in keys:
                    del attributes[key]
                return positions
    return None


class Builder:
    """Vertices are told apart by their keys, never by their labels. Edges may come first."""

    def __init__(self, document: Document, *, declares_vertices: bool = True) -> None:
        self._document = document
        self._declares_vertices = declares_vertices
        self._numbers: dict[Hashable, int] = {}
        self._labels: dict[int, str] = {}
        self._declared: set[int] = set()
        self._ends = array("i")
        self._directed = bytearray()
        self._on_vertices, self._on_edges = Attributes(), Attributes()

    def number(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def add_vertex(
        self, key: Hashable, label: Any, attributes: Mapping[str, Any], line: int | None = None
    ) -> None:
        vertex = self.number(key)
        label = str(label) if isinstance(label, str | int | float) and label != "" else None
        if vertex in self._declared:
            if label is not None and self._labels.get(vertex, label) != label:
                raise self._document.error(f"two vertices have the id {quoted(key)}", line)
            self._document.note("vertices declared twice were merged")
        self._declared.add(vertex)
        if label is not None:
            self._labels[vertex] = label
        self._on_vertices.add(vertex, attributes)

    def add_edge(
        self,
        source: Hashable,
        target: Hashable,
        directed: bool = False,
        attributes: Mapping[str, Any] | None = None,
    ) -> None:
        if attributes:
            self._on_edges.add(len(self._directed), attributes)
        self._ends.append(self.number(source))
        self._ends.append(self.number(target))
        self._directed.append(directed)

    def draft(self) -> Draft:
        n = len(self._numbers)
        labels = [self._labels.get(v) or str(key) for key, v in self._numbers.items()]
        undeclared = [label for v, label in enumerate(labels) if v not in self._declared]
        if self._declares_vertices and undeclared:
            added = counted(len(undeclared), "vertex")
            self._document.note(
                f"added {added} that only edges name, first {quoted(undeclared[0])}"
            )
        note_oddities(self._document, undeclared)
        if self._on_vertices.overflowed or self._on_edges.overflowed:
            self._document.note(f"kept only the first {limits.MAX_ATTRIBUTES} attributes")
        two_way = ~np.array(self._directed, bool)
        on_vertices = self._on_vertices.columns(n)
        if len(set(labels)) < n:
            on_vertices.setdefault("id", np.array(list(map(str, self._numbers)), object))
        return Draft(
            n_vertices=n,
            pairs=np.array(self._ends, np.int32).reshape(-1, 2),
            labels=labels,
            directed=not two_way.all(),
            two_way=two_way if two_way.any() else None,
            positions=take_positions(on_vertices),
            vertex_attributes=on_vertices,
            edge_attributes=self._on_edges.columns(len(two_way)),
        )

"""Gathers a graph from a file that declares its vertices and edges one by one."""

from array import array
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from escape_core.io import limits
from escape_core.io.label_checks import note_suspicious
from escape_core.io.parsed import ParsedGraph
from escape_core.io.text import Document, quoted
from escape_core.io.values import Attributes, take_positions
from escape_core.support.plurals import counted


class GraphBuilder:
    """Gathers vertices, told apart by key and never by label, and edges, which may come first."""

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

    def add_edges(
        self, sources: list[str], targets: list[str], directed: bool, columns: dict[str, list[Any]]
    ) -> None:
        """Add many edges at once, with a list of plain values or None for each attribute."""
        ends = sources + targets
        ends[::2], ends[1::2] = sources, targets
        try:
            self._ends.fromlist(list(map(self._numbers.__getitem__, ends)))
        except KeyError:
            self._ends.extend(map(self.number, ends))
        self._on_edges.add_columns(len(self._directed), columns)
        self._directed += bytes([directed]) * len(sources)

    def build(self, *, says_direction: bool = True) -> ParsedGraph:
        n = len(self._numbers)
        labels = [self._labels.get(v) or str(key) for key, v in self._numbers.items()]
        undeclared = [label for v, label in enumerate(labels) if v not in self._declared]
        if self._declares_vertices and undeclared:
            added = counted(len(undeclared), "vertex")
            self._document.note(
                f"added {added} that only edges name, first {quoted(undeclared[0])}"
            )
        note_suspicious(self._document, undeclared)
        if self._on_vertices.overflowed or self._on_edges.overflowed:
            self._document.note(f"kept only the first {limits.MAX_ATTRIBUTES} attributes")
        on_vertices = self._on_vertices.columns(n)
        if len(set(labels)) < n:
            on_vertices.setdefault("id", np.array(list(map(str, self._numbers)), object))
        parsed = ParsedGraph(
            n_vertices=n,
            pairs=np.array(self._ends, np.int32).reshape(-1, 2),
            labels=labels,
            directed=None,
            positions=take_positions(on_vertices),
            vertex_attributes=on_vertices,
            edge_attributes=self._on_edges.columns(len(self._directed)),
        )
        if says_direction:
            parsed.set_directions(~np.array(self._directed, bool))
        return parsed

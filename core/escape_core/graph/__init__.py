"""One immutable simple graph, with whatever its source said beyond the edges."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from escape_core.errors import InputError
from escape_core.graph.edge_rows import (
    EdgeRows,
    RowSource,
    compacted,
    places_of,
    simplify,
    values_at,
    weight_name,
)
from escape_core.kernels.graphs import build
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike

MAX_VERTICES = MAX_EDGES = 2**30 - 1
"""Positions in the rows, two for each edge, are signed 32-bit numbers."""

LabelSource = Sequence[Hashable] | Array | Callable[[], Iterable[Hashable]]


class Adjacency(NamedTuple):
    """Sorted CSR rows. `edge_ids[i]` is the row of `Graph.edges` that leads to `indices[i]`."""

    indptr: Array
    indices: Array
    edge_ids: Array


@dataclass(frozen=True)
class Dropped:
    """What the simple undirected `edges` leave out of the source.

    Some of it the graph still holds, as arcs and attributes. `Graph.summary` says what is gone.
    """

    self_loops: int = 0
    repeats: int = 0
    """Pairs that an earlier one had already joined, in either direction."""
    directions: int = 0
    weights: int = 0

    def __str__(self) -> str:
        parts = [
            before + counted(count, noun)
            for before, count, noun in (
                ("", self.self_loops, "self-loop"),
                ("", self.repeats, "repeated edge"),
                ("the direction of ", self.directions, "arc"),
                ("", self.weights, "weight"),
            )
            if count
        ]
        listed = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
        return f"dropped {listed}" if parts else ""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph:
    """A simple undirected graph on the vertices 0 to `n_vertices` - 1.

    Get one from `read_graph`, `as_graph` or `Graph.from_pairs`. Do not change its arrays.
    """

    n_vertices: int
    edges: Array
    """Shape (m, 2): each edge once, in the order and direction in which the source first had it."""
    name: str
    arcs: Array | None
    """For directed input, the distinct arcs other than loops; otherwise None."""
    positions: Array | None
    """Shape (n, 2), where the source had a drawing."""
    vertex_attributes: Mapping[str, Array]
    """The source's columns by name, each with a value for every vertex."""
    edge_attributes: Mapping[str, Array]
    """The same, in the order of `edges`. A mutual pair shows the values of its first arc."""
    arc_attributes: Mapping[str, Array] = field(default_factory=dict)
    """The same, in the order of `arcs`; empty for an undirected graph."""
    notes: tuple[str, ...]
    """How the source was read, one guess a phrase."""
    dropped: Dropped
    """How many `self_loops`, `repeats`, `directions` and `weights` are left out of `edges`."""
    filter: str = ""
    """The condition that chose this part of its source; empty for the whole."""
    may_be_directed: bool = False
    """Whether it was taken as undirected only because its source did not say."""
    _labels: LabelSource = field(repr=False)
    _rows: RowSource | None = field(default=None, repr=False)
    _unfiltered: Mapping[str, Array] = field(default_factory=dict, repr=False)
    """`vertex_attributes` as they were before any vertices were left out."""

    @classmethod
    def from_pairs(
        cls,
        n_vertices: int,
        pairs: ArrayLike,
        *,
        labels: LabelSource | None = None,
        name: str = "graph",
        directed: bool = False,
        weights: int = 0,
        positions: ArrayLike | None = None,
        vertex_attributes: Mapping[str, ArrayLike] | None = None,
        edge_attributes: Mapping[str, ArrayLike] | None = None,
        notes: Iterable[str] = (),
    ) -> Graph:
        """Clean pairs of vertex numbers into a graph, in linear time.

        `labels` may be a function, called when they are first needed. `weights` is the number of
        pairs that had one. Edge attributes have a value per pair; a repeated edge or arc shows its
        first, and `filter_graph` sees them all.

        Examples
        --------
        >>> Graph.from_pairs(3, [(0, 1), (1, 0), (2, 2)]).summary
        'dropped 1 self-loop and 1 repeated edge'
        """
        ends = checked_pairs(n_vertices, pairs)
        rows = EdgeRows(ends, _columns(edge_attributes, len(ends)))
        n_vertices = int(n_vertices)
        if labels is not None and not callable(labels) and len(labels) != n_vertices:
            raise InputError(f"There are {len(labels):,} labels for {n_vertices:,} vertices.")
        vertices = cls(
            n_vertices=n_vertices,
            edges=np.empty((0, 2), np.int32),
            name=name,
            arcs=None,
            positions=None if positions is None else np.array(positions, float).reshape(-1, 2),
            vertex_attributes=_columns(vertex_attributes, n_vertices),
            edge_attributes={},
            notes=tuple(notes),
            dropped=Dropped(),
            _labels=range(n_vertices) if labels is None else labels,
        )
        return with_rows(vertices, rows, bool(directed), weights)

    @property
    def n_edges(self) -> int:
        return len(self.edges)

    @property
    def summary(self) -> str:
        """How the source was read and filtered, and what was dropped, in one line; or nothing."""
        return summary_of([self])

    @cached_property
    def labels(self) -> Array:
        """What the source called each vertex: text from a file, the objects themselves otherwise.

        Two vertices can have the same label.
        """
        labels = self._labels() if callable(self._labels) else self._labels
        if isinstance(labels, np.ndarray) and labels.dtype == object and labels.ndim == 1:
            return labels  # so that the parts of a series share one array
        values = labels.tolist() if isinstance(labels, np.ndarray) else labels
        return np.fromiter(values, object, self.n_vertices)

    @cached_property
    def degrees(self) -> Array:
        return build.degrees(self.n_vertices, self.edges)

    @cached_property
    def adjacency(self) -> Adjacency:
        indptr = np.concatenate([[0], np.cumsum(self.degrees)])
        return Adjacency(indptr, *build.sorted_rows(indptr, self.edges))

    def neighbours(self, vertex: int) -> Array:
        """The numbers of the vertices adjacent to the one with this number, in rising order."""
        if not isinstance(vertex, int | np.integer) or not 0 <= vertex < self.n_vertices:
            raise self._not_a_vertex_number(vertex)
        indptr, indices, _ = self.adjacency
        return indices[indptr[vertex] : indptr[vertex + 1]]

    def index_of(self, label: Hashable) -> int:
        """The first vertex with this label or, failing that, with a label that prints the same."""
        for key in (label, str(label)):
            if key in self._index:
                return self._index[key]
        raise InputError(f"{self.name} has no vertex labelled {label!r}.")

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        backwards = list(enumerate(self.labels))[::-1]
        return {str(label): v for v, label in backwards} | {label: v for v, label in backwards}

    def subgraph(self, vertices: ArrayLike) -> Graph:
        """The subgraph induced by vertex numbers or a boolean mask, renumbered in rising order."""
        chosen = np.asarray(vertices)
        if chosen.dtype == bool and chosen.shape == (self.n_vertices,):
            chosen = np.flatnonzero(chosen)
        elif chosen.size and chosen.dtype.kind not in "iu":
            raise self._not_a_vertex_number(chosen.reshape(-1).tolist()[0])
        chosen = np.unique(chosen.astype(np.int64))
        if len(outside := chosen[(chosen < 0) | (chosen >= self.n_vertices)]):
            raise self._not_a_vertex_number(int(outside[0]))
        number = np.full(self.n_vertices, -1, np.int32)
        number[chosen] = np.arange(len(chosen))
        edges, arcs = number[self.edges], number[self.edges[:0] if self.arcs is None else self.arcs]
        inside, arcs_inside = edges.min(axis=1) >= 0, arcs.min(axis=1) >= 0
        return replace(
            only_vertices(self, chosen),
            edges=edges[inside],
            arcs=None if self.arcs is None else arcs[arcs_inside],
            edge_attributes=values_at(self.edge_attributes, inside),
            arc_attributes=values_at(self.arc_attributes, arcs_inside),
            _rows=partial(_rows_among, self, chosen),
        )

    def _not_a_vertex_number(self, value: object) -> InputError:
        return InputError(
            f"{value!r} is not a vertex number from 0 to {self.n_vertices - 1:,}; `index_of` gives "
            "a label's number."
        )

    def with_attributes(
        self, on_vertices: Mapping[str, ArrayLike], on_edges: Mapping[str, ArrayLike]
    ) -> Graph:
        """A copy with more attributes. One whose name is taken is kept, as `file_<name>`.

        Each arc takes the new values of its edge.
        """
        added, on_arcs = _columns(on_edges, self.n_edges), {}
        if added and self.arcs is not None:
            on_arcs = values_at(added, places_of(self.arcs, self.edges))
        joined = _columns(on_vertices, self.n_vertices)
        return replace(
            self,
            vertex_attributes=_merged(self.vertex_attributes, joined),
            _unfiltered=_merged(self._unfiltered, joined),
            edge_attributes=_merged(self.edge_attributes, added),
            arc_attributes=_merged(self.arc_attributes, on_arcs),
            _rows=partial(_rows_with, self, added) if added else self._rows,
        )

    def to_networkx(self, *, directed: bool = False) -> nx.Graph:
        """A copy with attributes, keyed by label, or by number if labels repeat.

        It is undirected, unless `directed` asks for a `DiGraph` of the arcs and their attributes.
        """
        import networkx as nx

        pairs, attributes = pairs_and_values(self, directed)
        columns = dict(self.vertex_attributes)
        keys: Any = self.labels
        if len(set(keys)) < self.n_vertices:
            columns["label"], keys = keys, range(self.n_vertices)
        graph = (nx.DiGraph if directed else nx.Graph)(name=self.name)
        graph.add_nodes_from(zip(keys, _records(columns, self.n_vertices), strict=True))
        records = _records(attributes, len(pairs))
        graph.add_edges_from(
            (keys[u], keys[v], record)
            for (u, v), record in zip(pairs.tolist(), records, strict=True)
        )
        return graph

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {self.n_vertices:,} vertices, {self.n_edges:,} edges>"


def only_vertices(graph: Graph, vertices: Array) -> Graph:
    """These vertices with their labels and attributes, and no edges, in time linear in them."""
    no_pairs = np.empty((0, 2), np.int32)
    return replace(
        graph,
        n_vertices=len(vertices),
        edges=no_pairs,
        arcs=None if graph.arcs is None else no_pairs,
        positions=None if graph.positions is None else graph.positions[vertices],
        vertex_attributes=values_at(graph.vertex_attributes, vertices),
        edge_attributes={},
        arc_attributes={},
        notes=(),
        dropped=Dropped(),
        _labels=partial(_labels_of, graph, vertices),
        _rows=None,
        _unfiltered={**graph.vertex_attributes, **graph._unfiltered},
    )


def without_lone_vertices(graph: Graph) -> Graph:
    """The bare edges and arcs, if nearly all vertices are lone; otherwise the graph itself."""
    directed = graph.arcs is not None
    n_vertices, pairs = compacted(graph.n_vertices, pairs_and_values(graph, directed)[0])
    if n_vertices == graph.n_vertices:
        return graph
    return Graph.from_pairs(n_vertices, pairs, directed=directed)


def pairs_and_values(graph: Graph, directed: bool) -> tuple[Array, Mapping[str, Array]]:
    """The arcs or the edges, with their attributes."""
    if directed and graph.arcs is not None:
        return graph.arcs, graph.arc_attributes
    if directed and graph.n_edges:
        raise InputError(
            f"{graph.name} is undirected, so it has no arcs; if its file lists arcs, read it with "
            "--directed or read_graph(..., directed=True)."
        )
    return graph.edges, graph.edge_attributes


def summary_of(graphs: Sequence[Graph]) -> str:
    """One summary of graphs that were read and filtered alike. Only what is gone is "dropped"."""
    arcs = [len(graph.arcs) for graph in graphs if graph.arcs is not None]
    gone = Dropped(
        self_loops=sum(graph.dropped.self_loops for graph in graphs),
        repeats=sum(map(repeated_rows, graphs)),
        weights=sum(g.dropped.weights for g in graphs if weight_name(g.edge_attributes) is None),
    )
    phrases = [
        f"directed, with {counted(sum(arcs), 'arc')}" if arcs else "",
        *graphs[0].notes,
        filter_note(graphs[0].filter),
        str(gone),
    ]
    return "; ".join(filter(None, phrases))


def repeated_rows(graph: Graph) -> int:
    """How many rows repeat an earlier edge or arc. The second arc of a mutual pair is no repeat."""
    return graph.dropped.repeats - max(graph.dropped.directions - graph.n_edges, 0)


def rows_of(graph: Graph) -> EdgeRows:
    """Every row that the graph was made from."""
    if graph._rows is None:
        return EdgeRows(graph.edges if graph.arcs is None else graph.arcs)
    return graph._rows() if callable(graph._rows) else graph._rows


def has_row_values(graph: Graph) -> bool:
    stored = graph._rows.values if isinstance(graph._rows, EdgeRows) else None
    return bool(stored or graph.edge_attributes)


def with_rows(graph: Graph, rows: EdgeRows, directed: bool | None, weights: int) -> Graph:
    """The same vertices, joined by other rows. See `simplify` for `directed`."""
    rows = replace(rows, values=_columns(rows.values, len(rows)))
    edges, values, arcs, arc_values, self_loops, source = simplify(graph.n_vertices, rows, directed)
    repeats = len(rows) - self_loops - len(edges)
    dropped = Dropped(self_loops, repeats, 0 if arcs is None else len(arcs), weights)
    if directed and rows.two_way is not None:
        _, _, arcs, arc_values, *_ = simplify(graph.n_vertices, rows.as_arcs(), True)
    return replace(
        graph,
        edges=edges,
        arcs=arcs,
        edge_attributes=values,
        arc_attributes=arc_values,
        dropped=dropped,
        _rows=source,
    )


def with_arcs_reversed(graph: Graph) -> Graph:
    """Turn every arc round, with its values. An undirected graph stays as it is."""
    if graph.arcs is None:
        return graph
    return replace(
        graph,
        edges=graph.edges[:, ::-1].copy(),
        arcs=graph.arcs[:, ::-1].copy(),
        notes=(*graph.notes, "arrows reversed"),
        _rows=partial(_reversed_rows, graph),
    )


def _reversed_rows(graph: Graph) -> EdgeRows:
    rows = rows_of(graph)
    return replace(rows, pairs=rows.pairs[:, ::-1].copy())


def filter_note(condition: str) -> str:
    return f"filtered by {condition}" if condition else ""


def filter_field(condition: str) -> dict[str, str]:
    """What a filter adds to a record or a table."""
    return {"filter": condition} if condition else {}


def checked_pairs(n_vertices: int, pairs: ArrayLike) -> Array:
    array = np.asarray(pairs)
    if not 0 <= n_vertices <= MAX_VERTICES or array.size > 2 * MAX_EDGES:
        raise InputError(
            f"A graph can have from 0 to {MAX_VERTICES:,} vertices, and as many edges."
        )
    if array.size == 0:
        return np.empty((0, 2), np.int32)
    if array.ndim != 2 or array.shape[1] != 2 or array.dtype.kind not in "iu":
        raise InputError(
            f"Pairs must be integers of shape (m, 2), not {array.dtype} {array.shape}."
        )
    if array.min() < 0 or array.max() >= n_vertices:
        raise InputError(f"A pair names a vertex outside 0 to {n_vertices - 1:,}.")
    return np.array(array, np.int32, order="C")


def _columns(attributes: Mapping[str, ArrayLike] | None, length: int) -> dict[str, Array]:
    columns = {key: np.asarray(values) for key, values in (attributes or {}).items()}
    for key, values in columns.items():
        if len(values) != length:
            raise InputError(f"Attribute {key!r} has {len(values):,} values, not {length:,}.")
    return columns


def _merged(old: Mapping[str, Array], new: dict[str, Array]) -> dict[str, Array]:
    merged = {}
    for key, values in old.items():
        while key in new or key in merged:
            key = f"file_{key}"
        merged[key] = values
    return merged | new


def _records(columns: Mapping[str, Array], length: int) -> list[dict[str, Any]]:
    lists = {key: values.tolist() for key, values in columns.items()}
    return [{key: a[i] for key, a in lists.items() if a[i] is not None} for i in range(length)]


def _rows_among(graph: Graph, vertices: Array) -> EdgeRows:
    return rows_of(graph).among(vertices, graph.n_vertices)


def _rows_with(graph: Graph, on_edges: Mapping[str, Array]) -> EdgeRows:
    """Give each of the graph's rows the new values of its edge."""
    rows = rows_of(graph).without_loops()
    added = values_at(on_edges, places_of(rows.pairs, graph.edges))
    return replace(
        rows, values=_merged(rows.values, added), unfiltered=_merged(rows.unfiltered, added)
    )


def _labels_of(graph: Graph, vertices: Array) -> Array:
    return graph.labels[vertices]

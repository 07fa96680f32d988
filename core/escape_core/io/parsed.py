"""What every reader returns, and how that becomes a graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from escape_core.graph import Graph, LabelSource, checked_pairs, with_rows
from escape_core.graph.edge_rows import EdgeRows, count_weights, weights_in
from escape_core.io.progress import ReadingPass
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted


@dataclass(frozen=True, repr=False)
class Collection:
    """Graphs in their source's order, with the class of each where the source gives one.

    It can be indexed and looped over, as its `graphs` can.

    Parameters
    ----------
    graphs : list of Graph
    classes : list of str, optional
        One for each graph.

    Examples
    --------
    >>> Collection([Graph.from_pairs(2, [(0, 1)])], ["toxic"]).classes
    ['toxic']
    """

    graphs: list[Graph]
    classes: list[str] | None = None

    def __len__(self) -> int:
        return len(self.graphs)

    def __iter__(self) -> Iterator[Graph]:
        return iter(self.graphs)

    def __getitem__(self, place: int) -> Graph:
        return self.graphs[place]

    def __repr__(self) -> str:
        classes = f" in {counted(len(set(self.classes)), 'class')}" if self.classes else ""
        return f"<Collection of {counted(len(self), 'graph')}{classes}>"


@dataclass(kw_only=True)
class ParsedGraph:
    """Pairs of vertex numbers as the source listed them, loops and repeats included."""

    n_vertices: int
    pairs: Array
    labels: LabelSource
    directed: bool | None = False
    """None where the source does not say."""
    two_way: Array | None = None
    """Which pairs are plain edges, where the source has both those and arcs."""
    positions: Array | None = None
    vertex_attributes: dict[str, Array] = field(default_factory=dict)
    edge_attributes: dict[str, Array] = field(default_factory=dict)
    column_numbers: dict[str, int] = field(default_factory=dict)
    """Where a table has each edge attribute, from 1."""
    all_rows: EdgeRows | None = None
    """For filters, where the source has more than `pairs` and `edge_attributes` show."""

    def set_directions(self, two_way: ArrayLike) -> None:
        """Set the direction from a flag for each pair, which is true for a plain edge."""
        flags = np.asarray(two_way, bool)
        self.directed = not flags.all()
        self.two_way = flags if self.directed and flags.any() else None

    def overrule_direction(self, directed: bool) -> None:
        self.directed = directed
        if self.all_rows is not None and not directed:
            self.all_rows = replace(self.all_rows, mirrored=False)

    def to_graph(self, name: str, notes: Sequence[str], assume_directed: bool = False) -> Graph:
        ReadingPass(1, 0.3).reach(1)
        graph = Graph.from_pairs(
            self.n_vertices,
            (),
            labels=self.labels,
            name=name,
            positions=self.positions,
            vertex_attributes=self.vertex_attributes,
            notes=notes,
        )
        directed = True if self.directed is None and assume_directed else self.directed
        if self.all_rows is not None and self.all_rows.mirrored and directed:
            rows = self.all_rows
        else:
            self.pairs = pairs = checked_pairs(self.n_vertices, self.pairs)  # frees the original
            two_way = self.two_way if self.directed else None
            rows = EdgeRows(pairs, self.edge_attributes, two_way, False, self.column_numbers)
        graph = with_rows(graph, rows, directed, count_weights(rows.values))
        if directed is None and graph.arcs is not None:
            note = "taken as directed, as only some pairs are listed both ways"
            graph = replace(graph, notes=(*notes, note))
        elif directed is None and graph.dropped.repeats != graph.n_edges:  # not all both ways
            graph = replace(graph, may_be_directed=True)
        return graph if self.all_rows is None else replace(graph, _rows=self.all_rows)


def drop_melted_zeros(parsed: ParsedGraph, notes: list[str]) -> None:
    """Drop the zeros of a matrix that was melted into a row per cell. Elsewhere 0 is an edge."""
    values = weights = weights_in(parsed.edge_attributes)
    if weights is None:
        numeric = [a for a in parsed.edge_attributes.values() if a.dtype.kind in "biuf"]
        values = numeric[0] if len(numeric) == 1 else None
    if values is None or values.all():
        return
    zeros = int(np.count_nonzero(values == 0))
    if zeros < len(values) and _lists_every_pair(parsed):
        notes.append(f"every pair is listed, so the {zeros:,} of weight 0 were taken as no edge")
        parsed.pairs = parsed.pairs[values != 0]
        parsed.edge_attributes = {k: a[values != 0] for k, a in parsed.edge_attributes.items()}
    elif weights is not None:
        notes.append(f"kept {counted(zeros, 'edge')} of weight 0")


def _lists_every_pair(parsed: ParsedGraph) -> bool:
    """Whether the pairs are the cells of a matrix, or those off or above its diagonal."""
    n, m = parsed.n_vertices, len(parsed.pairs)
    rows, columns = (np.count_nonzero(np.bincount(side)) for side in parsed.pairs.T)
    diagonal = rows + columns - n
    whole = n > 3 and min(rows, columns) > 2 and m in (rows * columns, rows * columns - diagonal)
    triangle = n > 5 and 2 * m in (n * (n - 1), n * (n + 1))
    if not (whole or triangle):
        return False
    return len(np.unique(parsed.pairs if whole else np.sort(parsed.pairs), axis=0)) == m

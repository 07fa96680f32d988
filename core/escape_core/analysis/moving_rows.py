"""Carrying a source's rows along with their edges, so that conditions mean the same in a sample."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from escape_core.graph import Graph, rows_of, with_rows
from escape_core.graph.edge_rows import EdgeRows, places_of
from escape_core.kernels.jit import Array


@dataclass(frozen=True)
class MovingRows:
    """A graph's rows, each tied to the edge or the arc that it is part of. Loops stay put."""

    source: Graph
    rows: EdgeRows
    moving: Array
    """The places of the rows that are not loops."""
    owners: Array
    """For each of those, its place among the pairs."""
    flipped: Array
    """Whether it runs against that pair."""

    @classmethod
    def of(cls, graph: Graph, pairs: Array, directed: bool) -> MovingRows:
        """`pairs` are the graph's arcs or its edges, in any order."""
        rows = rows_of(graph) if graph.arcs is None else rows_of(graph).as_arcs()
        moving = np.flatnonzero(rows.pairs[:, 0] != rows.pairs[:, 1])
        owners = places_of(rows.pairs[moving], pairs, directed)
        return cls(graph, rows, moving, owners, rows.pairs[moving, :1] != pairs[owners, :1])

    def moved_to(self, pairs: Array) -> EdgeRows:
        """Give the rows of the ith pair the ends of the ith of these."""
        ends, new = self.rows.pairs.copy(), pairs[self.owners]
        ends[self.moving] = np.where(self.flipped, new[:, ::-1], new)
        return replace(self.rows, pairs=ends)

    def graph_of(self, rows: EdgeRows) -> Graph:
        """Join the source's vertices by other rows."""
        source = self.source
        return with_rows(source, rows, source.arcs is not None, source.dropped.weights)

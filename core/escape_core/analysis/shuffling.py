"""The graph as it is, with the values of some columns dealt out afresh."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from escape_core.analysis.moving_rows import MovingRows
from escape_core.filters.columns import find_column
from escape_core.filters.masks import vertex_values
from escape_core.filters.values import Values, values_of
from escape_core.graph import Graph, pairs_and_values, rows_of
from escape_core.kernels.jit import Array
from escape_core.support.conditions import Term, tests_in


@dataclass(frozen=True)
class Shuffling:
    """One permutation of the vertices, the arcs or the edges moves all of its `columns`."""

    source: Graph
    name: str
    columns: frozenset[str]
    directed: bool
    """Whether the two arcs of a mutual pair take their values apart."""
    rows: MovingRows | None
    """None if the columns are the vertices'."""
    notes, mixed, tries_per_edge, hopeless = (), True, None, False

    @classmethod
    def of(cls, graph: Graph, column: str, directed: bool) -> Shuffling:
        """For a condition, the columns that it reads are shuffled together."""
        values, directed = values_of(graph, column), directed and graph.arcs is not None
        pairs = pairs_and_values(graph, directed)[0]
        rows = None if values.on_vertices else MovingRows.of(graph, pairs, directed)
        return cls(graph, values.name, columns_read(graph, values), directed, rows)

    @property
    def held_fixed(self) -> str:
        among = "vertices" if self.rows is None else "arcs" if self.directed else "edges"
        what = " and ".join(sorted(self.columns)) or self.name
        if self._moves_whole_rows:
            what += ", with the rest of each one's rows,"
        return f"Each sample keeps the whole graph, and shuffles {what} among its {among}."

    @property
    def _moves_whole_rows(self) -> bool:
        """Where pairs differ in their numbers of rows, one column cannot move by itself."""
        return self.rows is not None and len(self.rows.moving) > len(self._pairs)

    @property
    def _pairs(self) -> Array:
        return pairs_and_values(self.source, self.directed)[0]

    def order(self, seed: int, sample: int) -> Array:
        """For each vertex, arc or edge: the one whose values it takes."""
        size = self.source.n_vertices if self.rows is None else len(self._pairs)
        return np.random.default_rng([seed, sample]).permutation(size)

    def graph(self, seed: int, sample: int) -> Graph:
        source, mover, order = self.source, self.rows, self.order(seed, sample)
        if mover is None:
            dealt = {name: vertex_values(source, name).values[order] for name in self.columns}
            return replace(source, vertex_attributes={**source.vertex_attributes, **dealt})
        if self._moves_whole_rows:
            return mover.graph_of(mover.moved_to(self._pairs[np.argsort(order)]))
        giver = np.arange(len(mover.rows))
        giver[mover.moving] = mover.moving[np.argsort(mover.owners)][order[mover.owners]]
        dealt = {name: mover.rows.values[name][giver] for name in self.columns}
        return mover.graph_of(replace(mover.rows, values={**mover.rows.values, **dealt}))


def columns_read(graph: Graph, values: Values) -> frozenset[str]:
    """Name the columns that some values come from, as the graph spells them."""
    subject, rows = values.subject, rows_of(graph)
    terms = [subject] if isinstance(subject, Term) else [test.term for test in tests_in(subject)]
    return frozenset(find_column(graph, rows, t.column).name for t in terms if t.column)

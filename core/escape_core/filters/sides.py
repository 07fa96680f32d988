"""Settling which vertices of a two-mode graph are its rows, and which its columns."""

from dataclasses import replace

import numpy as np

from escape_core.errors import InputError
from escape_core.filters.columns import listed
from escape_core.filters.values import values_of
from escape_core.graph import Graph
from escape_core.graph.sides import Sides, find_sides, in_order
from escape_core.io.text import quoted
from escape_core.support.conditions import Term
from escape_core.support.plurals import counted

_APART = "if its two columns number their vertices apart, read it with --format bipartite"


def with_sides(graph: Graph, sides: str | None = None) -> Graph:
    """The graph with a vertex attribute `side`, from its source, a column or a condition.

    >>> sided = with_sides(Graph.from_pairs(3, [(0, 1), (2, 1)]), "label=1")
    >>> sided.vertex_attributes["side"].tolist(), sided.summary
    (['column', 'row', 'column'], 'the rows have label=1')
    """
    if graph.dropped.self_loops and sides is None and "side" not in graph.vertex_attributes:
        loops = counted(graph.dropped.self_loops, "self-loop")
        raise InputError(f"{graph.name} has {loops}, so it does not have two sides; {_APART}.")
    found = find_sides(graph) if sides is None else _given(graph, sides)
    if found is None and graph.n_edges:
        raise InputError(
            f"{graph.name} has a cycle of odd length, so it does not have two sides; {_APART}."
        )
    own = graph.vertex_attributes.get("side")
    if found is None:
        found = Sides(np.broadcast_to(own is not None and own == "column", graph.n_vertices), "")
    if own is not None and np.array_equal(own, found.names):
        return graph
    note = f"{found.note}, which --sides can settle" if found.is_guess else found.note
    graph = replace(graph, notes=(*graph.notes, note) if note else graph.notes)
    return graph.with_attributes({"side": found.names}, {})


def _given(graph: Graph, text: str) -> Sides | None:
    values = values_of(graph, text)
    if not values.on_vertices:
        raise InputError(f"{quoted(values.name)} belongs to the edges, and sides to the vertices.")
    if not graph.n_edges:
        return None
    ends = values.codes[graph.edges]
    if len(lacking := graph.edges[ends == values.missing]):
        vertex = quoted(graph.labels[lacking[0]])
        raise InputError(f"{values.name} is missing for {vertex}, which therefore has no side.")
    if len(met := np.unique(ends)) > 2:
        known = listed([quoted(values.distinct[code]) for code in met])
        raise InputError(
            f"{quoted(values.name)} has {len(met):,} values ({known}), and not two; give a "
            f'condition that the rows pass, such as "{values.condition_for(met[0])}".'
        )
    if len(within := graph.edges[ends[:, 0] == ends[:, 1]]):
        u, v = (quoted(label) for label in graph.labels[within[0]])
        raise InputError(
            f"By {values.name}, {graph.name} has {counted(len(within), 'edge')} within a side, "
            f"as between {u} and {v}; every edge must join the two sides."
        )
    row, column = in_order(*(values.distinct[code] for code in ends[0]))
    if not isinstance(values.subject, Term):
        row, column = True, False
    note = f"the rows have {values.condition_for(values.distinct.index(row))}"
    return Sides(values.codes == values.distinct.index(column), note)

"""Many graphs as the parts of one, so that a single count serves for all."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from escape_core.graph import Graph, rows_of, with_rows
from escape_core.graph.edge_rows import EdgeRows
from escape_core.kernels.jit import Array


def disjoint_union(graphs: Sequence[Graph], values: bool = False) -> Graph:
    """Put the graphs side by side, with their vertices in order.

    With `values` it has their rows and attributes, which conditions need. If only some graphs are
    directed, each edge of the others is two arcs.
    """
    firsts = np.cumsum([0, *(graph.n_vertices for graph in graphs)])
    directed = any(graph.arcs is not None for graph in graphs)
    parts = [
        rows_of(g) if values else EdgeRows(g.edges if g.arcs is None else g.arcs) for g in graphs
    ]
    lengths = list(map(len, parts))
    pairs = np.concatenate([np.empty((0, 2), int), *(part.pairs for part in parts)])
    pairs += np.repeat(firsts[:-1], lengths).astype(int)[:, None]
    on_vertices = [graph.vertex_attributes if values else {} for graph in graphs]
    whole = Graph.from_pairs(
        firsts[-1],
        pairs,
        labels=partial(_labels, graphs),
        name=graphs[0].name if len(graphs) == 1 else "The collection",
        vertex_attributes=_stacked(on_vertices, np.diff(firsts).tolist()),
    )
    rows = EdgeRows(pairs.astype(np.int32), _stacked([part.values for part in parts], lengths))
    if directed:
        two_way = np.concatenate(list(map(_two_way, graphs, parts)))
        rows = replace(rows, two_way=two_way if two_way.any() else None)
    if parts:
        rows = replace(rows, column_numbers=parts[0].column_numbers)
    return with_rows(whole, rows, directed, 0) if values or directed else whole


def _labels(graphs: Sequence[Graph]) -> Array:
    return np.concatenate([np.empty(0, object), *(graph.labels for graph in graphs)])


def _two_way(graph: Graph, rows: EdgeRows) -> Array:
    if graph.arcs is not None and rows.two_way is not None:
        return rows.two_way
    return np.full(len(rows), graph.arcs is None)


def _stacked(tables: Sequence[Mapping[str, Array]], lengths: Sequence[int]) -> dict[str, Array]:
    """Each column of single values, end to end. Where a table lacks it, values are missing."""
    stacked = {}
    for key in dict.fromkeys(key for table in tables for key in table):
        given = [table[key] for table in tables if key in table]
        if any(column.ndim != 1 for column in given):
            continue
        kinds = {column.dtype.kind for column in given if len(column)}
        numeric = kinds <= set("biuf")
        if len(given) == len(tables) and (numeric or len(kinds) == 1):
            stacked[key] = np.concatenate([c for c in given if len(c)] or given[:1])
            continue
        kind, gap = (float, np.nan) if numeric else (object, None)
        columns = [t.get(key, np.full(n, gap)) for t, n in zip(tables, lengths, strict=True)]
        stacked[key] = np.concatenate([column.astype(kind) for column in columns])
    return stacked

"""Sorting edges into the classes within which a rewiring may swap them."""

from typing import NamedTuple

import numpy as np

from escape_core.counts.directions import arcs_of
from escape_core.graph import Graph
from escape_core.graph.edge_rows import pair_keys, places_of
from escape_core.kernels.graphs.rewire_arcs import Classes
from escape_core.kernels.jit import Array


class Kept(NamedTuple):
    """What a rewiring keeps each vertex's degrees for, besides direction and sides."""

    groups: Array | None = None
    """A number for each vertex."""
    values: Array | None = None
    """A number for each arc or, if the graph is undirected, for each edge."""


def classify(
    graph: Graph, directed: bool, sides: Array | None, kept: Kept
) -> tuple[Array, Classes]:
    """List each edge once, sorted by class. Edges of a class are alike at each of their ends.

    An undirected edge is taken as a mutual pair, and a mutual pair is listed from its lesser end.
    """
    arcs = arcs_of(graph)
    values = np.zeros(len(arcs), np.int64) if kept.values is None else kept.values
    if not directed:
        arcs = np.concatenate([graph.edges, graph.edges[:, ::-1]])
        values = np.tile(_on_edges(graph, values), 2)
    tails, heads = arcs.T
    mutual = np.isin(pair_keys(arcs, True), pair_keys(arcs[:, ::-1], True), assume_unique=True)
    back = values.copy()
    back[mutual] = values[places_of(arcs[mutual, ::-1], arcs, directed=True)]

    nothing = np.zeros(graph.n_vertices, np.int64)
    side, group = (nothing if each is None else each for each in (sides, kept.groups))
    kind = side * (group.max(initial=0) + 1) + group
    width = values.max(initial=0) + 1
    at_tail, at_head = kind[tails] * width + values, kind[heads] * width + back
    listed = np.flatnonzero(
        ~mutual | np.where(at_tail == at_head, tails < heads, at_tail < at_head)
    )
    keys = np.array([mutual, at_tail, at_head, tails])[:, listed]
    order = np.lexsort(keys[::-1])
    keys, listed = keys[:, order], listed[order]

    bounds, runs = _bounds(keys[:3]), np.diff(_bounds(keys))
    one_way = ~mutual[listed]
    return arcs[listed], Classes(
        bounds=bounds,
        symmetric=(mutual & (at_tail == at_head))[listed[bounds[:-1]]],
        of_edge=np.arange(len(bounds) - 1, dtype=np.int32).repeat(np.diff(bounds)),
        run_of_edge=runs.astype(np.int32).repeat(runs),
        one_way=int(one_way.sum()),
        reversible=int((one_way & (side[tails[listed]] == 0)).sum()),
    )


def joint_codes(*codes: Array) -> Array:
    """Number the combinations of some codes that occur."""
    return np.unique(np.array(codes), axis=1, return_inverse=True)[1].ravel()


def _on_edges(graph: Graph, values: Array) -> Array:
    """Give each edge one number for the values of its arcs."""
    if graph.arcs is None:
        return values
    edge = places_of(graph.arcs, graph.edges)
    least, most = np.full(graph.n_edges, values.max(initial=0)), np.zeros(graph.n_edges, np.int64)
    np.minimum.at(least, edge, values)
    np.maximum.at(most, edge, values)
    return joint_codes(least, most)


def _bounds(keys: Array) -> Array:
    """Find where each run of equal columns starts, and where the last ends."""
    starts = np.ones(keys.shape[1] + 1, bool)
    starts[1:-1] = (keys[:, 1:] != keys[:, :-1]).any(axis=0)
    return np.flatnonzero(starts)

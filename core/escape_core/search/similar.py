"""Look-alikes: the vertices or edges whose orbit counts are nearest to those of a given one."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import chain
from threading import Event
from typing import Any

import numpy as np

from escape_core.catalogue.pattern import Role
from escape_core.counts.orbits import Orbits
from escape_core.errors import InputError
from escape_core.execution.progress import raise_if_cancelled
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.search.arguments import as_orbits, check_limits
from escape_core.search.neighbourhoods import edges_at
from escape_core.search.top import top_indices
from escape_core.support.compat import released_keywords


@dataclass(frozen=True)
class LookAlike:
    """A vertex or an edge, and how far its profile is from the one asked about."""

    label: Hashable
    """The vertex's label, or the pair of labels of the edge's ends."""
    distance: float
    """The root mean square difference in log(1 + count); 0 for the same profile."""
    number: int = field(repr=False)
    """The vertex's number, or the edge's row in `Graph.edges`."""


@released_keywords(source="graph")
def similar_vertices(
    graph: GraphLike | Orbits, vertex: Hashable, k: int = 10, *, size: int | None = None
) -> list[LookAlike]:
    """The vertices most like a given one, by their counts of the connected orbits.

    Parameters
    ----------
    graph : graph-like or Orbits
        Its orbits, if they are at hand, save counting them.
    vertex : hashable
        Its label.
    k : int
        How many others.
    size : {4, 5}, optional
        Size 5 adds ORCA's orbits. By default it is that of the `Orbits` given, or 4.

    Returns
    -------
    list of LookAlike
        Nearest first.

    Notes
    -----
    The distance is the root mean square difference in log(1 + count), over the degree, the
    triangles and the induced orbits of connected patterns. For an edge, the degree is the sum of
    its ends'.

    Examples
    --------
    >>> similar_vertices([("a", "b"), ("b", "c"), ("c", "d")], "a", 1)
    [LookAlike(label='d', distance=0.0)]
    """
    counts = as_orbits(graph, size=size)
    return nearest_vertices(counts, counts.graph.index_of(vertex), k)


@released_keywords(source="graph")
def similar_edges(
    graph: GraphLike | Orbits,
    edge: tuple[Hashable, Hashable],
    k: int = 10,
    *,
    size: int | None = None,
) -> list[LookAlike]:
    """The edges most like a given one, by their counts of the connected orbits.

    Parameters
    ----------
    edge : tuple
        The labels of its ends.
    graph, k, size
        As for `similar_vertices`.

    Returns
    -------
    list of LookAlike
        Nearest first.

    Examples
    --------
    >>> similar_edges([("a", "b"), ("b", "c"), ("c", "d")], ("a", "b"), 1)
    [LookAlike(label=('c', 'd'), distance=0.0)]
    """
    counts = as_orbits(graph, size=size)
    graph = counts.graph
    u, v = map(graph.index_of, edge)
    rows = edges_at(graph, u)[graph.neighbours(u) == v]
    if len(rows) == 0:
        raise InputError(f"{graph.name} has no edge between {edge[0]!r} and {edge[1]!r}.")
    return nearest_edges(counts, int(rows[0]), k)


def nearest_vertices(
    counts: Orbits, vertex: int, k: int, cancel: Event | None = None
) -> list[LookAlike]:
    basics = counts.graph.degrees, counts.vertex_triangles
    nearest = _nearest(counts, basics, counts.vertex_roles, vertex, k, cancel)
    return [LookAlike(counts.graph.labels[v], distance, v) for v, distance in nearest]


def nearest_edges(
    counts: Orbits, edge: int, k: int, cancel: Event | None = None
) -> list[LookAlike]:
    graph = counts.graph
    basics = graph.degrees[graph.edges].sum(axis=1), counts.edge_triangles
    nearest = _nearest(counts, basics, counts.edge_roles, edge, k, cancel)
    return [LookAlike(tuple(graph.labels[graph.edges[e]]), distance, e) for e, distance in nearest]


def _nearest(
    counts: Orbits,
    basics: tuple[Array, Array],
    roles: tuple[Role, ...],
    given: int,
    k: int,
    cancel: Event | None,
) -> list[tuple[int, float]]:
    check_limits(k)
    # The disconnected patterns' roles mostly measure the size of the graph.
    connected = [role for role in roles if role.within.connected]
    squares: Any = 0.0
    n_columns = len(basics) + len(connected)
    for column in chain(basics, map(counts.column, connected)):
        raise_if_cancelled(cancel)
        logs = np.log1p(column.astype(float))
        squares += (logs - logs[given]) ** 2
    squares[given] = np.inf
    nearest = top_indices(-squares, min(k, len(squares) - 1))
    return list(zip(nearest.tolist(), np.sqrt(squares[nearest] / n_columns).tolist(), strict=True))

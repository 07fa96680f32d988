"""What the directed counts share: a graph with arcs, and the first stage of its engine."""

import numpy as np

from escape_core.counts.engine import Engine
from escape_core.counts.passes import Stage
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.directed.dyads import NO_DIRECTIONS, Directions, fill_directions
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.ranking import upward_slots


def as_digraph(graph: GraphLike) -> Graph:
    """Read a graph with its pairs as arcs. One that says that it is undirected is refused."""
    graph = as_graph(graph, assume_directed=True)
    if graph.arcs is None and graph.n_edges:
        raise InputError(
            f"{graph.name} is undirected, and directed patterns need the direction of each arc; "
            "if its file lists arcs, read it with --directed or read_graph(..., directed=True)."
        )
    return graph


def arcs_of(graph: Graph) -> Array:
    """The arcs of a graph from `as_digraph`. One with no edges may have no direction."""
    return graph.edges if graph.arcs is None else graph.arcs


def slots_of_arcs(engine: Engine, arcs: Array) -> Array:
    slots = np.empty(len(arcs), np.int32)
    upward_slots(engine.ranked, arcs, engine.rank, slots)
    return slots


def find_directions(engine: Engine, graph: Graph, stage: Stage) -> Directions:
    """The dyads and degrees, and the triangles that `stage` finds with them."""
    arcs, slots = arcs_of(graph), 2 * graph.n_edges
    known = NO_DIRECTIONS._replace(
        dyads=np.zeros(slots, np.uint8),
        edge_of=np.empty(slots, np.int32),
        degrees=np.zeros(4 * graph.n_vertices, np.int32),
    )
    fill_directions(engine.ranked, known, arcs, engine.rank, slots_of_arcs(engine, arcs))
    return known._replace(triangles=engine.run(stage, known).ravel())


def edges_at(known: Directions) -> tuple[Array, Array]:
    """The one-way edges and the mutual edges at each ranked vertex."""
    _, out, in_, mutual = known.degrees.reshape(-1, 4).T
    return (out + in_).astype(np.int64), mutual.astype(np.int64)


def by_role(table: Array, rank: Array) -> Array:
    """Transpose a pass's table to a row for each role, with the vertices in the graph's order."""
    rows, block = np.empty(table.shape[::-1], table.dtype), 256  # so that it stays in the cache
    for first in range(0, len(rank), block):
        rows[:, first : first + block] = table[rank[first : first + block]].T
    return rows

"""The edges around a set of vertices, at the cost of those vertices' degrees."""

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.jit import Array


def edges_among(graph: Graph, vertices: Array) -> Array:
    """The rows of `graph.edges` with both ends among these distinct vertices."""
    indptr, indices, edge_ids = graph.adjacency
    degrees = graph.degrees[vertices]
    offsets = indptr[vertices] - (np.cumsum(degrees) - degrees)
    slots = np.arange(degrees.sum()) + np.repeat(offsets, degrees)
    inside = np.zeros(graph.n_vertices, bool)
    inside[vertices] = True
    others = indices[slots]
    return edge_ids[slots[inside[others] & (others > np.repeat(vertices, degrees))]]


def edges_at(graph: Graph, vertex: int) -> Array:
    """The rows of `graph.edges` that touch a vertex, in the order of its neighbours."""
    indptr, _, edge_ids = graph.adjacency
    return edge_ids[indptr[vertex] : indptr[vertex + 1]]


def common_neighbours(graph: Graph, u: int, v: int) -> Array:
    return np.intersect1d(graph.neighbours(u), graph.neighbours(v), assume_unique=True)

"""Laying out a large graph through the part of it that will be drawn.

Forces draw any large small-world graph as one ball. Its largest stars and cliques alone have a
shape, and the other vertices can be hung on those.
"""

from collections.abc import Callable

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.jit import Array
from escape_core.layouts.forces import distances_from
from escape_core.search.top import top_indices

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def is_small_world(graph: Graph) -> bool:
    hops, _ = distances_from(graph, top_indices(graph.degrees, 1))
    return bool(hops.max() <= 1.5 * np.log2(graph.n_vertices))


def through_skeleton(graph: Graph, wanted: Array, place: Callable[[Graph, Array], Array]) -> Array:
    """Positions for a connected graph, given a mask of the edges that matter.

    `place` gets the skeleton and the rows of `graph.edges` that it was made of.
    """
    rows = np.flatnonzero(_connected(graph, wanted))
    vertices, pairs = np.unique(graph.edges[rows], return_inverse=True)
    positions = np.zeros((graph.n_vertices, 2))
    positions[vertices] = place(Graph.from_pairs(len(vertices), pairs.reshape(-1, 2)), rows)
    spacing = positions[vertices].std() / np.sqrt(len(vertices))
    _hang_the_rest(graph, vertices, positions, spacing)
    return positions


def _connected(graph: Graph, wanted: Array) -> Array:
    """The wanted edges, with shortest paths from each of their components to the largest hub."""
    hub = top_indices(graph.degrees, 1)
    hops, via = distances_from(graph, hub)
    part = components(graph.n_vertices, graph.edges[wanted])
    touched = np.unique(graph.edges[wanted])
    nearest_first = touched[np.argsort(hops[touched], kind="stable")]
    ends = nearest_first[np.unique(part[nearest_first], return_index=True)[1]]
    kept = wanted.copy()
    kept[via[graph.neighbours(hub[0])[0]]] = True
    while len(ends := np.unique(ends[hops[ends] > 0])):
        kept[via[ends]] = True
        ends = graph.edges[via[ends]].sum(axis=1) - ends
    return kept


def _hang_the_rest(graph: Graph, placed: Array, positions: Array, spacing: float) -> None:
    """Set each other vertex in a sunflower around the neighbour by which it is first reached."""
    hops, via = distances_from(graph, placed[np.argsort(-graph.degrees[placed], kind="stable")])
    for hop in range(1, hops.max() + 1):
        wave = np.flatnonzero(hops == hop)
        parents = graph.edges[via[wave]].sum(axis=1) - wave
        order = np.argsort(parents, kind="stable")
        wave, parents = wave[order], parents[order]
        sibling = np.arange(len(wave)) - np.searchsorted(parents, parents)
        offsets = spacing * np.sqrt(sibling + 2) * np.exp(1j * (sibling * _GOLDEN_ANGLE + parents))
        positions[wave] = positions[parents] + np.column_stack([offsets.real, offsets.imag])


def components(n: int, edges: Array) -> Array:
    """A number for each vertex's connected component."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(n, n))
    return connected_components(matrix, directed=False)[1]

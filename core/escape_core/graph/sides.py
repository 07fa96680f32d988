"""The two sides of a bipartite graph."""

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.graphs.rewire import colour_sides
from escape_core.kernels.jit import Array


def sides_of(graph: Graph, *, even_forests: bool = False) -> Array | None:
    """Which vertices are on the second side, or None if the graph does not have two.

    Each component could be turned round. A `bipartite` attribute, as NetworkX writes it, settles
    that; otherwise the first end of a component's first edge is on the first side. Any forest can
    be coloured in two, so it counts only if its source shows the sides, or with `even_forests`.
    """
    if graph.n_edges == 0:
        return None
    first, second = graph.edges.T
    if (declared := graph.vertex_attributes.get("bipartite")) is not None:
        sides = np.asarray(declared != declared[first[0]], bool)
        if (sides[first] != sides[second]).all():
            return sides
    colours = np.zeros(graph.n_vertices, np.int8)
    indptr, indices, _ = graph.adjacency
    components = colour_sides(indptr, indices, np.ascontiguousarray(first), colours)
    sides = colours < 0
    if (sides[first] == sides[second]).any():
        return None
    is_forest = graph.n_edges + components == np.count_nonzero(colours)
    return None if is_forest and sides[first].any() and not even_forests else sides

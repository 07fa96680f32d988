"""What to draw of a graph that has too many edges."""

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.drawing.layout import strongest_edges
from escape_core.kernels.jit import Array
from escape_core.search.top import top_indices

DEFAULT_BUDGET = 20_000
CONTEXT_SHARE = 0.2


def edges_to_draw(graph: Graph, strength: Array, budget: int) -> Array:
    """`budget` rows of `graph.edges`, or all if there are no more, from weakest to strongest.

    At least four fifths are the strongest edges. The rest give context: each of the
    best-connected vertices that those would leave out gets its own strongest edge.
    """
    strongest = top_indices(strength, budget)
    if len(strongest) == graph.n_edges:
        return strongest[::-1]
    reserved = budget - int(budget * CONTEXT_SHARE)
    unseen_degrees = graph.degrees.copy()
    unseen_degrees[graph.edges[strongest[:reserved]]] = 0
    unseen = top_indices(unseen_degrees, budget - reserved)
    own = strongest_edges(graph.n_vertices, graph.edges, strength)
    context = np.unique(own[unseen[unseen_degrees[unseen] > 0]])
    chosen = np.concatenate([context, strongest[~np.isin(strongest, context)]])[:budget]
    return chosen[np.argsort(strength[chosen], kind="stable")]

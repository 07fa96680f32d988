"""The largest stars of a graph."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from threading import Event

import numpy as np

from escape_core.catalogue.roles import STAR_CENTRE
from escape_core.compat import released_keywords
from escape_core.counts.orbits import Orbits
from escape_core.execution.progress import raise_if_cancelled
from escape_core.graph import Graph
from escape_core.kernels.jit import Array
from escape_core.kernels.matching import greedy_independent_set
from escape_core.search.arguments import as_orbits, check_limits
from escape_core.search.neighbourhoods import edges_among
from escape_core.search.top import top_indices
from escape_core.types import GraphLike


@dataclass(frozen=True)
class Star:
    """A centre and some of its neighbours, no two of which are adjacent."""

    labels: tuple[Hashable, ...]
    """The centre's label, then those of the leaves."""
    three_stars: int
    """The induced 3-stars centred here, among all of the centre's neighbours."""
    vertices: tuple[int, ...] = field(repr=False)

    @property
    def centre(self) -> Hashable:
        return self.labels[0]

    @property
    def leaves(self) -> tuple[Hashable, ...]:
        return self.labels[1:]


@released_keywords(source="graph")
def largest_stars(
    graph: GraphLike | Orbits, k: int = 10, *, cancel: Event | None = None
) -> list[Star]:
    """The centres of the most induced 3-stars, each with at least three leaves.

    Leaves are chosen greedily: no further neighbour could join them, though another choice may be
    larger. A star costs the sum of its centre's neighbours' degrees.

    Parameters
    ----------
    graph : graph-like or Orbits
        Its orbits, if they are at hand, save counting them.
    k : int
        How many, at most: the list ends early when no centre is left.
    cancel : threading.Event, optional
        As for `census`.

    Returns
    -------
    list of Star
        The centre of the most 3-stars first.

    Examples
    --------
    >>> largest_stars([("hub", "a"), ("hub", "b"), ("hub", "c")])
    [Star(labels=('hub', 'a', 'b', 'c'), three_stars=1)]
    """
    check_limits(k)
    counts = as_orbits(graph, cancel)
    graph, three_stars = counts.graph, counts.vertex_orbit(STAR_CENTRE)
    stars = []
    for centre in top_indices(three_stars, k).tolist():
        if three_stars[centre] == 0:
            break
        raise_if_cancelled(cancel)
        vertices = [centre, *_leaves(graph, centre).tolist()]
        stars.append(Star(tuple(graph.labels[vertices]), int(three_stars[centre]), tuple(vertices)))
    return stars


def _leaves(graph: Graph, centre: int) -> Array:
    neighbours = graph.neighbours(centre)
    pairs = np.searchsorted(neighbours, graph.edges[edges_among(graph, neighbours)])
    indptr, indices, _ = Graph.from_pairs(len(neighbours), pairs).adjacency
    first = np.zeros(len(neighbours), bool)
    taken = greedy_independent_set(indptr, indices, first)
    if taken.sum() < 3:
        first[_extendable_pair(len(neighbours), pairs)] = True
        taken = greedy_independent_set(indptr, indices, first)
    return neighbours[taken]


def _extendable_pair(n: int, pairs: Array) -> Array:
    """Two vertices of an independent triple. Greed fails only on dense graphs, so n² is O(m)."""
    apart = 1 - np.eye(n, dtype=np.float32)
    apart[pairs[:, 0], pairs[:, 1]] = apart[pairs[:, 1], pairs[:, 0]] = 0
    return np.array(divmod(int(np.argmax(apart @ apart * apart)), n))

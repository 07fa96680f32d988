"""The largest stars of a graph."""

from bisect import insort
from collections.abc import Hashable
from dataclasses import dataclass, field
from threading import Event

import numpy as np

from escape_core.catalogue.roles import STAR_CENTRE
from escape_core.counts.orbits import Orbits
from escape_core.errors import InputError
from escape_core.execution.progress import raise_if_cancelled
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.kernels.search.independent_set import greedy_independent_set
from escape_core.search.arguments import as_orbits, check_limits
from escape_core.search.neighbourhoods import edges_among
from escape_core.search.top import top_indices
from escape_core.support.compat import released_keywords

RANKINGS = ("three_stars", "leaves")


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
    graph: GraphLike | Orbits,
    k: int = 10,
    *,
    by: str = "three_stars",
    disjoint: bool = False,
    cancel: Event | None = None,
) -> list[Star]:
    """The stars with the most induced 3-stars or the most leaves. Each has three leaves or more.

    Leaves are chosen greedily: no further neighbour could join them, though another choice may be
    larger. A star costs the sum of its centre's neighbours' degrees.

    Parameters
    ----------
    graph : graph-like or Orbits
        Its orbits, if they are at hand, save counting them.
    k : int
        How many, at most: the list ends early when no centre is left.
    by : {"three_stars", "leaves"}
        What to rank by. Ties in leaves go to the centre of more 3-stars.
    disjoint : bool
        Seek each star with the centres and leaves of the earlier ones removed, as PGD does. Each
        then costs a count of the orbits of what is left, to which its `three_stars` refers.
    cancel : threading.Event, optional
        As for `census`.

    Returns
    -------
    list of Star
        The largest first.

    Examples
    --------
    >>> largest_stars([("hub", "a"), ("hub", "b"), ("hub", "c")])
    [Star(labels=('hub', 'a', 'b', 'c'), three_stars=1)]
    """
    check_limits(k)
    if by not in RANKINGS:
        raise InputError(f"Stars are ranked by 'three_stars' or 'leaves', not {by!r}.")
    search = _most_leaves if by == "leaves" else _most_three_stars
    counts = as_orbits(graph, cancel)
    graph, left = counts.graph, np.arange(counts.graph.n_vertices)
    stars: list[Star] = []
    while k and (found := search(counts, 1 if disjoint else k, cancel)):
        for members in found:
            vertices = left[members].tolist()
            three_stars = int(counts.vertex_orbit(STAR_CENTRE)[members[0]])
            stars.append(Star(tuple(graph.labels[vertices]), three_stars, tuple(vertices)))
        if not disjoint or len(stars) == k:
            break
        left = np.delete(left, found[0])
        counts = as_orbits(graph.subgraph(left), cancel)
    return stars


def _most_three_stars(counts: Orbits, k: int, cancel: Event | None) -> list[list[int]]:
    three_stars = counts.vertex_orbit(STAR_CENTRE)
    centres = [centre for centre in top_indices(three_stars, k).tolist() if three_stars[centre]]
    return [_star(counts.graph, centre, cancel) for centre in centres]


def _most_leaves(counts: Orbits, k: int, cancel: Event | None) -> list[list[int]]:
    """Try the centres by the most leaves that they could have, until none could enter the list."""
    three_stars = counts.vertex_orbit(STAR_CENTRE)
    centres = top_indices(three_stars, int(np.count_nonzero(three_stars)))
    # Any three leaves make a 3-star, so L leaves need L(L − 1)(L − 2) / 6 of them.
    sizes = np.arange(1, counts.graph.degrees.max(initial=0) + 1, dtype=float)
    needed = sizes * (sizes - 1) * (sizes - 2) / 6 * (1 - 1e-12)
    bounds = np.searchsorted(needed, three_stars[centres].astype(float), "right")
    best: list[tuple[int, list[int]]] = []
    for centre, bound in zip(centres, bounds, strict=True):
        if len(best) == k and bound <= -best[-1][0]:
            break
        star = _star(counts.graph, int(centre), cancel)
        insort(best, (1 - len(star), star), key=lambda entry: entry[0])
        del best[k:]
    return [star for _, star in best]


def _star(graph: Graph, centre: int, cancel: Event | None) -> list[int]:
    """The centre, and then its leaves."""
    raise_if_cancelled(cancel)
    neighbours = graph.neighbours(centre)
    pairs = np.searchsorted(neighbours, graph.edges[edges_among(graph, neighbours)])
    indptr, indices, _ = Graph.from_pairs(len(neighbours), pairs).adjacency
    first = np.zeros(len(neighbours), bool)
    taken = greedy_independent_set(indptr, indices, first)
    if taken.sum() < 3:
        first[_extendable_pair(len(neighbours), pairs)] = True
        taken = greedy_independent_set(indptr, indices, first)
    return [centre, *neighbours[taken].tolist()]


def _extendable_pair(n: int, pairs: Array) -> Array:
    """Find two vertices of an independent triple.

    It is needed only where the greedy choice fails, in a dense graph, so n² is O(m).
    """
    apart = 1 - np.eye(n, dtype=np.float32)
    apart[pairs[:, 0], pairs[:, 1]] = apart[pairs[:, 1], pairs[:, 0]] = 0
    return np.array(divmod(int(np.argmax(apart @ apart * apart)), n))

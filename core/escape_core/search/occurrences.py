"""Examples of a pattern in a graph, found without listing them all."""

import time
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from threading import Event
from typing import TYPE_CHECKING

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.lookup import as_pattern
from escape_core.errors import InputError
from escape_core.execution.progress import raise_if_cancelled
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.search.arguments import check_limits
from escape_core.search.copies import Search, checked_id, graph_for
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Occurrences:
    """Induced copies of a pattern. Place i of each copy plays the pattern's vertex i."""

    pattern: str
    labels: tuple[tuple[Hashable, ...], ...]
    complete: bool
    """Whether the search showed that the graph holds no other."""
    vertices: tuple[tuple[int, ...], ...] = field(repr=False)
    """The same copies as `labels`, by vertex number."""

    def __len__(self) -> int:
        return len(self.vertices)

    def to_frame(self) -> "pd.DataFrame":
        """A row of labels for each copy. Column vi plays the pattern's vertex i."""
        import pandas as pd

        columns = [f"v{i}" for i in range(as_pattern(self.pattern).size)]
        return pd.DataFrame(list(self.labels), columns=columns).rename_axis("copy")


@released_keywords(source="graph")
def occurrences(
    graph: GraphLike,
    pattern: PatternLike,
    k: int = 20,
    *,
    vertex: Hashable | None = None,
    edge: Sequence[Hashable] | None = None,
    at: int | Sequence[int] | None = None,
    seconds: float = 2.0,
    seed: int = 0,
    cancel: Event | None = None,
) -> Occurrences:
    """Examples of a connected pattern: distinct induced copies, in memory linear in the graph.

    Searches from all vertices take turns, so the examples come from all over the graph; they are
    not a uniform sample.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes or, for a directed pattern, that `triads` takes.
    pattern : str
        A key of `PATTERNS`, `TRIADS` or `QUADS`, such as "5-18", "030T" or "204"; or a name, such
        as "wheel" or "feed-forward loop".
    k : int
        How many, at most.
    vertex, edge : optional
        The label of a vertex, or those of an edge's two ends, that every copy must hold.
    at : int or sequence of int, optional
        Its role: a vertex or an edge of the pattern, as in `Role.at`. In a directed pattern the
        ends of `edge` take those of `at` in order; otherwise in either order.
    seconds : float
        The time allowed.
    seed : int
        Sets the order of the searches.
    cancel : threading.Event, optional
        As for `census`.

    Returns
    -------
    Occurrences
        The copies, and whether they are all that there are.

    Examples
    --------
    >>> occurrences([("a", "b"), ("b", "c")], "3-1")
    Occurrences(pattern='3-1', labels=(('b', 'a', 'c'),), complete=True)
    >>> occurrences([("a", "b"), ("b", "c"), ("c", "d")], "021C", vertex="c", at=0).labels
    (('c', 'b', 'd'),)
    """
    check_limits(k, seconds)
    pattern = checked_id(pattern)
    graph = graph_for(graph, pattern)
    held = held_vertices(graph, vertex, edge)
    return examples(graph, pattern, k, held=held, at=at, seconds=seconds, seed=seed, cancel=cancel)


def held_vertices(
    graph: Graph, vertex: Hashable | None, edge: Sequence[Hashable] | None
) -> tuple[int, ...]:
    """The numbers of the vertex or of the edge's ends, if either is given."""
    if edge is None:
        return () if vertex is None else (graph.index_of(vertex),)
    if vertex is not None:
        raise InputError("Occurrences can be held to a vertex or to an edge, but not to both.")
    if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) != 2:
        raise InputError(f"An edge is the labels of its two ends, not {edge!r}.")
    u, v = map(graph.index_of, edge)
    if v not in graph.neighbours(u):
        raise InputError(f"{graph.name} has no edge between {edge[0]!r} and {edge[1]!r}.")
    return u, v


def examples(
    graph: Graph,
    pattern: str,
    k: int,
    *,
    held: tuple[int, ...] = (),
    at: int | Sequence[int] | None = None,
    seconds: float = 2.0,
    seed: int = 0,
    cancel: Event | None = None,
) -> Occurrences:
    """`occurrences`, held to vertices by number, since labels can repeat."""
    search = Search(graph, pattern, held, at, seed)
    deadline = time.monotonic() + seconds
    copies: list[list[int]] = []
    while not search.over and len(copies) <= k:
        raise_if_cancelled(cancel)
        copies += search.one_from_each().tolist()
        if time.monotonic() > deadline:
            break
    return Occurrences(
        pattern=pattern,
        labels=tuple(tuple(graph.labels[copy]) for copy in copies[:k]),
        complete=search.over and len(copies) <= k,
        vertices=tuple(map(tuple, copies[:k])),
    )

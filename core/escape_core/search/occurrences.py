"""Examples of a pattern in a graph, found without listing them all."""

import math
import time
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from threading import Event
from typing import TYPE_CHECKING

from escape_core.catalogue.collection import PatternLike
from escape_core.counts.general.query import countable, graph_for
from escape_core.counts.splits.result import Row
from escape_core.errors import InputError
from escape_core.execution.monitor import watched
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.search.arguments import check_limits
from escape_core.search.copies import At, Search, whole_pattern
from escape_core.support.arguments import check_whole_numbers
from escape_core.support.compat import DefaultFloat, released_keywords
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import pandas as pd

_SECONDS = DefaultFloat(2.0)


@dataclass(frozen=True)
class Occurrences:
    """Copies of a pattern. Place i of each copy plays the pattern's vertex i."""

    pattern: str
    """Its id or, if it is in no catalogue, its text."""
    labels: tuple[tuple[Hashable, ...], ...]
    complete: bool
    """Whether the search showed that the graph holds no other."""
    vertices: tuple[tuple[int, ...], ...] = field(repr=False)
    """The same copies as `labels`, by vertex number."""
    induced: bool = field(default=True, repr=False)

    def __len__(self) -> int:
        return len(self.vertices)

    def to_frame(self) -> "pd.DataFrame":
        """A row of labels for each copy. The columns are the names of the pattern's vertices."""
        import pandas as pd

        columns = list(countable(self.pattern).labels)
        return pd.DataFrame(list(self.labels), columns=columns).rename_axis("copy")


@released_keywords(source="graph")
def occurrences(
    graph: GraphLike,
    pattern: PatternLike | Row,
    k: int | None = 20,
    *,
    induced: bool | None = None,
    sample: int | None = None,
    vertex: Hashable | None = None,
    edge: Sequence[Hashable] | None = None,
    at: At = None,
    seconds: float = _SECONDS,
    seed: int = 0,
    cancel: Event | None = None,
) -> Occurrences:
    """List copies of any connected pattern, each once, in memory linear in the graph and the list.

    Examples come from all over the graph, but only a `sample` is uniform.

    Parameters
    ----------
    graph, pattern, induced
        As for `count`. The pattern may also be a `Row` of a split of this graph.
    k : int or None
        How many, at most. None means all.
    sample : int, optional
        Instead, draw so many different copies uniformly among all, or all if there are fewer.
    vertex, edge : optional
        The label of a vertex, or those of an edge's two ends, that every copy must hold.
    at : int, str or a pair of them, optional
        Its role: a vertex or an edge of the pattern, by name or as in `Role.at`. In a directed
        pattern the ends of `edge` take those of `at` in order; otherwise in either order.
    seconds : float
        The time allowed, with a warning if it runs out. For all copies or a sample there is no
        limit unless one is given.
    seed : int
        Sets the order of the searches, and the sample.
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
    check_limits(k or 0, seconds)
    check_whole_numbers(0, seed=seed, sample=sample or 0)
    wanted = countable(whole_pattern(pattern), induced)
    read = graph_for(graph, wanted)
    row = pattern if isinstance(pattern, Row) else None
    if row is not None:
        row.split.scheme.check_is_of(read, wanted)
    held = held_vertices(read, vertex, edge)
    allowed = math.inf if seconds is _SECONDS and (k is None or sample is not None) else seconds
    most = k if sample is None else sample

    def job(_: object) -> tuple[list[list[int]], bool]:
        search = Search(read, row or wanted, held, at, seed)
        deadline = time.monotonic() + allowed
        if sample is not None:
            return search.sample(sample, deadline).tolist(), search.over
        copies: list[list[int]] = []
        for batch in search.batches() if k is None else search.spread(k, allowed):
            copies += batch.tolist()
            if (k is not None and len(copies) > k) or time.monotonic() > deadline:
                break
        return copies[:k], search.over

    copies, complete = watched(job, None, cancel)
    if not complete and (most is None or len(copies) < most):
        warnings.warn(
            f"The search stopped after {allowed:g} s with {counted(len(copies), 'copy')}, and "
            "there may be more; allow more `seconds`, or pass k=None for all.",
            stacklevel=3,
        )
    listed = wanted.entry is not None and wanted == wanted.entry and wanted.labels[0] == "v0"
    return Occurrences(
        pattern=wanted.id if listed else str(wanted),
        labels=tuple(map(tuple, read.labels[copies].tolist())) if copies else (),
        complete=complete,
        vertices=tuple(map(tuple, copies)),
        induced=wanted.induced,
    )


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

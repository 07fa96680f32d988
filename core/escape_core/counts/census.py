"""How many copies of each pattern does a graph have?"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from threading import Event
from typing import TYPE_CHECKING, Any

from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.lookup import pattern_svg
from escape_core.catalogue.patterns import PATTERNS, check_size, to_induced
from escape_core.counts.checks import check_totals
from escape_core.counts.engine import Engine
from escape_core.counts.formulas import non_induced_counts
from escape_core.counts.passes import CENSUS_STAGES
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import filter_field, without_lone_vertices
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Census:
    """Exact counts, by pattern id, of every pattern on 3 to `size` vertices."""

    vertices: int
    edges: int
    size: int
    induced: Mapping[str, int]
    """Copies with no further edge among their vertices."""
    non_induced: Mapping[str, int]
    """All copies."""
    name: str = field(default="graph", compare=False)
    seconds: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    """The time that each pass took, added up over the threads."""
    summary: str = field(default="", compare=False, repr=False)
    """How the graph was read and what was dropped: its `Graph.summary`. It is not saved."""
    filter: str = field(default="", compare=False, repr=False)
    """The condition that chose the part that was counted: its `Graph.filter`."""

    def to_dict(self) -> dict[str, Any]:
        """What `escape-viz census --json` prints."""
        return {
            "vertices": self.vertices,
            "edges": self.edges,
            "induced": dict(self.induced),
            "non_induced": dict(self.non_induced),
        } | filter_field(self.filter)

    def to_frame(self) -> pd.DataFrame:
        """One row for each pattern. The counts stay Python integers."""
        import pandas as pd

        index = pd.Index(list(self.induced), name="pattern")
        return pd.DataFrame(
            {
                "name": [PATTERNS[id_].name for id_ in index],
                "induced": pd.Series(self.induced, index, dtype=object),
                "non_induced": pd.Series(self.non_induced, index, dtype=object),
            },
            index,
        )

    def _repr_html_(self) -> str:
        rows = (
            [pattern_svg(id_, size=30), id_, PATTERNS[id_].name, count, self.non_induced[id_]]
            for id_, count in self.induced.items()
        )
        caption = f"{self.name}: {self.vertices:,} vertices, {self.edges:,} edges"
        caption += f" ({self.summary})" if self.summary else ""
        return html_table(["", "id", "pattern", "induced", "non-induced"], rows, caption=caption)


def census(
    graph: GraphLike,
    size: int = 5,
    threads: int | None = None,
    *,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Census:
    """Count every pattern on 3 to `size` vertices, exactly, in O(n + m) memory a thread.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    size : {3, 4, 5}
        The vertices in the largest pattern.
    threads : int, optional
        By default, one for each core.
    client : distributed.Client, optional
        A Dask cluster to count on instead.
    progress : callable, optional
        Called with a `Progress` about twenty times a second, on the caller's thread.
    cancel : threading.Event, optional
        Setting it raises `Cancelled`.

    Returns
    -------
    Census
        A graph with fewer vertices than a pattern has no copies of it.

    Notes
    -----
    Once `cancel` is set, each thread stops after its current chunk. The 5-clique pass, in which one
    vertex of a near-clique can take many seconds, also stops within a vertex. A cluster's workers
    finish the tasks that they have begun.

    On a cluster, the chunks are dealt into tasks of about a second. Dask also shows a few `pin`
    tasks that no worker can take: they stop it from dropping the workers' copies of the graph
    between passes. A worker whose `escape_core` sources differ from the client's is refused by
    name, whenever it joins. A cluster with no workers gets 20 seconds to start one; then, or if the
    scheduler stops, the job ends with an error.

    Examples
    --------
    >>> result = census([(0, 1), (1, 2), (2, 0), (2, 3)], size=4)
    >>> result.induced["3-1"], result.non_induced["3-1"], result.induced["4-3"]
    (2, 5, 1)
    """
    check_size(size)
    return watched(partial(_count, graph, int(size), threads, client), progress, cancel)


def _count(
    source: GraphLike, size: int, threads: int | None, client: Any, monitor: Monitor
) -> Census:
    graph = as_graph(source)
    engine = Engine(without_lone_vertices(graph), CENSUS_STAGES[size], threads, client, monitor)
    *first, last = CENSUS_STAGES[size]
    engine.run(last, *map(engine.run_first, first))
    n, m = graph.n_vertices, graph.n_edges
    counts = non_induced_counts(n, m, size, engine.found.totals)
    induced = to_induced(counts)
    check_totals(graph, induced)
    about = graph.name, engine.found.seconds, graph.summary, graph.filter
    return Census(n, m, size, induced, counts, *about)

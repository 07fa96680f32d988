"""How many copies of each pattern does a graph have?"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Event
from typing import Any

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.lookup import as_pattern
from escape_core.catalogue.patterns import PATTERNS, check_size
from escape_core.catalogue.two_mode import has_two_sides
from escape_core.counts.checks import check_totals
from escape_core.counts.conversion import census_conversion
from escape_core.counts.engine import Engine
from escape_core.counts.formulas import non_induced_counts
from escape_core.counts.passes import CENSUS_STAGES
from escape_core.counts.result import Counts
from escape_core.counts.six.counting import SixCensus
from escape_core.errors import LongCountWarning
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph, without_lone_vertices
from escape_core.graph.sides import is_two_mode
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.support.compat import alias

LONG_SECONDS = 60
_ESTIMATE = (
    "`census --size 6 --estimate`, or estimate_census in Python, gives figures and intervals"
)


@dataclass(frozen=True)
class Census(Counts):
    """Exact counts of every pattern on 3 to `size` vertices, by id or by `Pattern`.

    `vertices` and `edges` are the released spellings of `n_vertices` and `n_edges`.
    """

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
    two_sided: bool = field(default=False, compare=False, repr=False)
    """Whether the graph's source gave it two sides. It is not saved."""
    n_vertices, n_edges = alias("vertices"), alias("edges")

    def possible(self) -> list[str]:
        """The ids that tables show: all, or with two sides those that have no odd cycle."""
        ids = list(self.induced)
        return [id_ for id_ in ids if has_two_sides(as_pattern(id_))] if self.two_sided else ids

    def _shown(self) -> list[str]:
        return [*(id_ for id_ in self.possible() if id_ in PATTERNS), *self.occurring(6, None)]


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
    size : {3, 4, 5, 6}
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
    Size 6 takes far longer than size 5. If it is predicted to take over a minute, a warning first
    says so; `estimate_census` is then the quick way.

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


def _induced_five(graph: Graph) -> Mapping[str, int]:
    return census(graph, 5, 1).induced


def _count(
    source: GraphLike, size: int, threads: int | None, client: Any, monitor: Monitor
) -> Census:
    graph = as_graph(source)
    busy, stages = without_lone_vertices(graph), CENSUS_STAGES[min(size, 5)]
    engine = Engine(busy, stages, threads, client, monitor if size < 6 else Monitor(""))
    *first, last = stages
    engine.run(last, *map(engine.run_first, first))
    n, m, seconds = graph.n_vertices, graph.n_edges, engine.found.seconds
    counts = non_induced_counts(n, m, min(size, 5), engine.found.totals)
    induced = census_conversion(min(size, 5)).to_induced(dict(counts))
    if size == 6:
        monitor.stage = "Planning the count of six vertices"
        engine = Engine(busy, (), threads, client, monitor)
        planned = plan_six(busy, engine, induced)
        if (wait := planned.seconds / engine.workers) > LONG_SECONDS:
            warnings.warn(LongCountWarning(wait, _ESTIMATE), stacklevel=4)
        six_induced, six_counts = planned.run(n, m, counts)
        induced, counts = induced | six_induced, counts | six_counts
        seconds = engine.found.seconds | seconds
    check_totals(graph, induced)
    about = graph.name, seconds, graph.summary, graph.filter
    two_sided = not induced["3-2"] and is_two_mode(graph)
    return Census(n, m, size, ByPattern(induced), ByPattern(counts), *about, two_sided)


def plan_six(graph: Graph, engine: Engine, smaller: Mapping[str, int]) -> SixCensus:
    """Plan the count of a graph that has no lone vertices, given its `smaller` induced counts."""
    return SixCensus(graph, engine, smaller, _induced_five)


def up_to_five(counted: Census) -> Census:
    """The census without its patterns on six vertices, if it has any."""
    if counted.size < 6:
        return counted
    induced, non_induced = (
        ByPattern({id_: table[id_] for id_ in PATTERNS})
        for table in (counted.induced, counted.non_induced)
    )
    return replace(counted, size=5, induced=induced, non_induced=non_induced)

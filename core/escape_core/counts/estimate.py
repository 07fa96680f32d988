"""How long a count will take."""

import time
from collections import Counter
from typing import Literal

import numpy as np

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.patterns import check_size
from escape_core.counts.census import census, plan_six
from escape_core.counts.engine import Engine
from escape_core.counts.general.counting import PlannedCount
from escape_core.counts.general.query import Query, countable, graph_for
from escape_core.counts.orbits.counting import methods_for, stages_of
from escape_core.counts.passes import CENSUS_STAGES, ORBIT_STAGES
from escape_core.counts.plan import UNPLANNED_EDGES, make_plan
from escape_core.counts.preparation import preparation_of
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor
from escape_core.execution.runner import thread_count
from escape_core.graph import Graph, without_lone_vertices
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph

_TRIAL_EDGES = 5_000_000
"""Beyond the caches, a step's price depends too much on the machine and on how the graph lies."""
_CENSUS_SECONDS_PER_EDGE, _ORBIT_SECONDS_PER_EDGE = 35e-9, 180e-9
"""The work outside the passes."""
_QUICK_CENSUS_SECONDS = 1.0


def estimate_seconds(
    graph: GraphLike,
    size: int = 5,
    *,
    threads: int | None = None,
    of: Literal["census", "orbits", "edge orbits"] = "census",
    pattern: PatternLike | None = None,
) -> float:
    """Predict, in O(n + m) time, how long a count will take.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    size, threads : int
        As for `census`.
    of : {"census", "orbits", "edge orbits"}
        The last is `orbits` with `edges=True`.
    pattern : str, networkx.Graph or Pattern, optional
        Predict `count` of this instead, by planning it. "orbits" and "edge orbits" then stand for
        its roles on the vertices and on the edges.

    Returns
    -------
    float
        Seconds on a recent and otherwise idle computer, without reading; 0 for under 1,000 edges,
        except at size 6 or for a `pattern`.

    Notes
    -----
    The steps that each pass would take are counted at up to 4,096 sampled vertices, and priced.
    For a census of 5 million edges or more, a sample of the work is also run and timed, for about
    a second. The same prices cut each pass into chunks of at most 50 ms. Chunks run in mixed order,
    so the pace of those done corrects the time left in a `Progress`. While a graph is being read
    and renumbered there is no time left to report.

    At size 6 the count is planned, which can take a second or more, and the plan is priced.

    Examples
    --------
    >>> estimate_seconds([(0, 1), (1, 2)])
    0.0
    """
    check_size(size)
    if of not in ("census", "orbits", "edge orbits"):
        raise InputError(f"The count must be 'census', 'orbits' or 'edge orbits', not {of!r}.")
    if pattern is not None:
        wanted = countable(pattern)
        read = graph_for(graph, wanted)
        query = Query(read, wanted, Engine(read, (), threads, None, Monitor("")))
        return PlannedCount(query, vertices=of == "orbits", edges=of == "edge orbits").seconds
    if of == "census" and size == 6:
        return _census_of_six(without_lone_vertices(as_graph(graph)), thread_count(threads))
    methods = [] if of == "census" else methods_for(size, True, edges=of == "edge orbits")
    stages = CENSUS_STAGES[size] if of == "census" else ORBIT_STAGES + stages_of(methods)
    simple, workers = as_graph(graph), thread_count(threads)
    if simple.n_edges < UNPLANNED_EDGES:
        return 0.0
    if of == "census" and simple.n_edges >= _TRIAL_EDGES:
        return _census_by_trial(simple, size, workers)
    ranked, _ = preparation_of(simple).ranking()
    per_edge = _CENSUS_SECONDS_PER_EDGE if of == "census" else _ORBIT_SECONDS_PER_EDGE
    outside_passes = per_edge * simple.n_edges + sum(method.seconds(simple) for method in methods)
    return make_plan(ranked, stages, workers).seconds / workers + outside_passes


def _census_of_six(graph: Graph, workers: int) -> float:
    """Its plan depends on the connected sets of 4 and 5 vertices, which are guessed if slow."""
    engine = Engine(graph, (), workers, None, Monitor(""))
    five = estimate_seconds(graph, 5, threads=workers)
    if five <= _QUICK_CENSUS_SECONDS:
        smaller = census(graph, 5, workers).induced
    else:
        onward = graph.degrees - 1.0  # a random graph has about onward^(k - 1) sets of k a vertex
        smaller = Counter({f"{k}-1": int((onward ** (k - 1)).sum()) for k in (4, 5)})
    return five + plan_six(graph, engine, smaller).seconds / workers


def _census_by_trial(graph: Graph, size: int, workers: int) -> float:
    census([(0, 1)], size)  # loads the kernels, which is not to be timed
    started = time.perf_counter()
    engine = Engine(graph, CENSUS_STAGES[size], workers, None, Monitor(""))
    # The passes of a census only add these up, so any values take the same time.
    known = engine.known(
        edge_triangles=np.ones(graph.n_edges, np.int32),
        vertex_triangles=np.ones(graph.n_vertices, np.int32),
    )
    set_up = time.perf_counter() - started
    return set_up + sum(engine.trial_seconds(stage, known) for stage in CENSUS_STAGES[size])

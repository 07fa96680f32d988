"""The census of each of many graphs."""

from dataclasses import replace
from functools import partial
from threading import Event
from typing import Any

from escape_core.catalogue.patterns import check_size
from escape_core.counts.census import Census, census
from escape_core.execution.monitor import Monitor, check_stop, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.execution.runner import run_tasks, thread_count
from escape_core.graph import Graph
from escape_core.graph.types import GraphsLike
from escape_core.io.convert import as_graph, several

_SECONDS_PER_GRAPH, _SECONDS_PER_EDGE = 2e-4, 1e-6
_SET_OF_SIX_SECONDS, _MOST_SECONDS_PER_EDGE = 5e-9, 1e-4
_TINY_SECONDS, _BATCH_SECONDS = 1.2e-3, 0.02


def census_many(
    graphs: GraphsLike,
    size: int = 5,
    *,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> list[Census]:
    """The `census` of each graph. Whole graphs are spread over the threads or cluster.

    Parameters
    ----------
    graphs : iterable, mapping, Collection or path
        Graphs, a mapping from names to them, or a collection.
    size : {3, 4, 5, 6}
        The vertices in the largest pattern.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    list of Census
        In the order given.

    Examples
    --------
    >>> [c.induced["3-2"] for c in census_many([[(0, 1), (1, 2)], [(0, 1), (1, 2), (2, 0)]])]
    [0, 1]
    """
    check_size(size)
    job = partial(_count_all, graphs, size, thread_count(threads), client)
    return watched(job, progress, cancel)


def _count_all(
    sources: Any, size: int, threads: int, client: Any, monitor: Monitor
) -> list[Census]:
    sources, names, _ = several(sources)
    graphs = []
    for place, source in enumerate(sources):
        check_stop()
        graph = as_graph(source)
        graphs.append(graph if names is None else replace(graph, name=names[place]))
    if client is not None:
        graphs = list(map(_bare, graphs))
    elif all(_rough_seconds(graph, size) < _TINY_SECONDS for graph in graphs):
        threads = 1  # their time goes to Python, where threads only queue for the GIL
    batches = _batches(graphs, size)
    # With few graphs, one large one would leave the other threads idle: each takes all in turn.
    in_turn = client is None and len(batches) < 4 * threads
    options, lanes = ((size, threads), 1) if in_turn else ((size, 1), threads)
    census([(0, 1)], size)  # compiles before the clock starts
    monitor.stage = f"Counting {len(graphs):,} graphs"
    monitor.expect(sum(_rough_seconds(graph, size) for graph in graphs), threads)
    results = {}
    for index, counted in run_tasks(
        _count_batch, options, batches, threads=lanes, client=client, progress=monitor.hold_up
    ):
        results[index] = counted
        monitor.advance(sum(_rough_seconds(graph, size) for graph in batches[index]))
    return [result for index in sorted(results) for result in results[index]]


def _bare(graph: Graph) -> Graph:
    """Copy only what a census needs of a graph, to send to a worker."""
    bare = Graph.from_pairs(graph.n_vertices, graph.edges, name=graph.name, notes=graph.notes)
    dropped = replace(graph.dropped, weights=0)  # or its summary would say that they are gone
    return replace(bare, arcs=graph.arcs, dropped=dropped, filter=graph.filter)


def _rough_seconds(graph: Graph, size: int) -> float:
    per_edge = _SECONDS_PER_EDGE
    if size == 6:
        mean_degree = 2 * graph.n_edges / max(graph.n_vertices, 1)
        per_edge += min(_SET_OF_SIX_SECONDS * mean_degree**4, _MOST_SECONDS_PER_EDGE)
    return _SECONDS_PER_GRAPH + per_edge * graph.n_edges


def _batches(graphs: list[Graph], size: int) -> list[list[Graph]]:
    batches: list[list[Graph]] = []
    filled = _BATCH_SECONDS
    for graph in graphs:
        if filled >= _BATCH_SECONDS:
            batches.append([])
            filled = 0.0
        batches[-1].append(graph)
        filled += _rough_seconds(graph, size)
    return batches


def _count_batch(options: tuple[int, int], graphs: list[Graph]) -> list[Census]:
    return [census(graph, *options) for graph in graphs]

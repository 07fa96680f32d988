"""Several graphs from whatever a caller passes, each with a name of its own."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike
from typing import Any

from escape_core.catalogue.patterns import check_size
from escape_core.counts.batch import census_many
from escape_core.counts.census import Census
from escape_core.counts.directions import arcs_of, as_digraph
from escape_core.counts.lone_vertices import sparse_directed_counts
from escape_core.errors import InputError
from escape_core.execution.progress import Progress
from escape_core.execution.runner import run_tasks, thread_count
from escape_core.filters.reading import read_collection
from escape_core.graph import Graph
from escape_core.io.convert import as_graph, several
from escape_core.kernels.jit import Array


@dataclass(frozen=True)
class Item:
    name: str
    source: Graph | Census
    group: str | None
    """Its class, in a labelled collection."""


def items_of(sources: Any, directed: bool = False, assume_directed: bool = False) -> list[Item]:
    """Read a collection or its path, a mapping of names to sources, or a list of sources.

    A source may be a `Census`, and one graph stands for a list of one. If `directed`, graphs are
    read as by `triads`. With `assume_directed` they are too, but undirected ones are let through.
    """
    if (directed or assume_directed) and isinstance(sources, str | PathLike):
        sources = read_collection(sources, assume_directed=True)
    read = as_digraph if directed else partial(as_graph, assume_directed=assume_directed)
    sources, names, groups = several(sources)
    graphs = [source if isinstance(source, Census) else read(source) for source in sources]
    return [
        Item(name, graphs[i], None if groups is None else str(groups[i]))
        for i, name in enumerate(distinct(names or [graph.name for graph in graphs]))
    ]


def censuses_of(items: list[Item], size: int, **running: Any) -> list[Census]:
    """Count the items that are not counted yet. `running` is passed to `census_many`."""
    check_size(size)
    for item in items:
        if isinstance(item.source, Census) and item.source.size < size:
            raise InputError(f"{item.name} was counted to size {item.source.size}, not {size}.")
    graphs = [item.source for item in items if isinstance(item.source, Graph)]
    counted = iter(census_many(graphs, size, **running))
    return [item.source if isinstance(item.source, Census) else next(counted) for item in items]


def graphs_of(items: list[Item], wanted: str = "directed patterns") -> list[Graph]:
    """The items' graphs. A census is refused, since it lacks what is `wanted`."""
    for item in items:
        if isinstance(item.source, Census):
            raise InputError(f"{item.name} is a census, which has no {wanted}.")
    return [item.source for item in items if isinstance(item.source, Graph)]


def directed_counts_of(
    graphs: list[Graph], size: int, induced: bool = True, **running: Any
) -> list[dict[str, int]]:
    """Count each graph's directed patterns, in order. `running` is passed to `run_tasks`."""
    check_size(size)
    spare_threads = 1 if running.get("client") else thread_count(running.get("threads"))
    shared = size, induced, max(spare_threads // max(len(graphs), 1), 1)
    tasks = [(graph.n_vertices, arcs_of(graph)) for graph in graphs]
    return run_in_order("Counting directed patterns", _count_arcs, shared, tasks, **running)


def run_in_order(
    stage: str, function: Callable[..., Any], shared: Any, tasks: Sequence[Any], **running: Any
) -> list[Any]:
    """Collect the results of `run_tasks` in the tasks' order, and report the share that is done."""
    results = [None] * len(tasks)
    for done, (index, result) in enumerate(run_tasks(function, shared, tasks, **running), 1):
        results[index] = result
        if progress := running.get("progress"):
            progress(Progress(stage, done / len(tasks)))
    return results


def _count_arcs(shared: tuple[int, bool, int], task: tuple[int, Array]) -> dict[str, int]:
    size, induced, threads = shared
    return sparse_directed_counts(Graph.from_pairs(*task, directed=True), size, induced, threads)


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after each repeat.

    >>> distinct(["a", "b", "a"])
    ['a', 'b', 'a (2)']
    """
    uses: dict[str, int] = {}
    for name in names:
        unused = name
        while unused in uses:
            uses[name] += 1
            unused = f"{name} ({uses[name]})"
        uses[unused] = 1
    return list(uses)

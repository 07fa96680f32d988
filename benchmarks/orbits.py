"""The orbits of size 5, from a graph in memory to the induced table, beside EVOKE and ORCA."""

import ctypes
import os
import statistics
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.generators import write_edges
from benchmarks.measure import Measurement, Options, median_seconds, peak_gigabytes
from benchmarks.peers import PUBLIC, checked_time, execute
from escape_core import Graph, orbits, read_collection, read_graph, vertex_features

_MOLECULES = 10_000


def run(options: Options) -> list[Measurement]:
    large = options.power_law_file()
    rows = _vertices([*(options.graphs / name for name in PUBLIC), large], options)
    for name in ("polblogs.gml", "socfb-Caltech36.mtx"):
        rows += _edges(read_graph(options.graphs / name), options)
    for what, on_edges, most in (("vertex", False, 1), ("vertex and edge", True, 2.5)):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            peak = fresh.submit(_peak, large, on_edges).result()
        rows.append(Measurement(f"{large.stem}: memory for {what} orbits", peak, "GB", most))
    molecules = read_collection(options.graphs / "MUTAG").graphs
    many = [molecules[i % len(molecules)] for i in range(_MOLECULES)]
    taken = median_seconds(lambda: vertex_features(map(_fresh, many), threads=2), options.repeats)
    return [*rows, Measurement(f"Orbit vectors of {_MOLECULES:,} molecules", taken, "s", 1)]


def _fresh(graph: Graph) -> Graph:
    """The same graph, with nothing worked out yet."""
    return Graph.from_pairs(graph.n_vertices, graph.edges)


def _table(graph: Graph, on_edges: bool, both: bool = False) -> Any:
    result = orbits(_fresh(graph), 5, vertices=both or not on_edges, edges=on_edges, threads=2)
    return result.orca_edges() if on_edges else result.orca()


def _peak(path: Path, on_edges: bool) -> float:
    _table(read_graph(path), on_edges, both=True)
    return peak_gigabytes()


def _vertices(paths: list[Path], options: Options) -> list[Measurement]:
    rows, factors = [], []
    for path in paths:
        graph = read_graph(path)
        ours = median_seconds(partial(_table, graph, False), options.repeats)
        rows.append(Measurement(f"{path.stem}: 73 vertex orbits", ours, "s"))
        if theirs := _evoke(graph, options):
            rows.append(Measurement(f"{path.stem}: EVOKE", theirs, "s"))
            factors.append(theirs / ours)
    if factors:
        mean = statistics.geometric_mean(factors)
        rows.append(Measurement("Over EVOKE: geometric mean", mean, "×", at_least=25))
        rows.append(Measurement("Over EVOKE: worst graph", min(factors), "×", at_least=8))
    return rows


def _evoke(graph: Graph, options: Options) -> float | None:
    """Its C++ alone, from sorted rows to the non-induced counts."""
    try:
        from orbitsi.orbit.evoke import EVOKEOrbitCounter
    except ImportError:
        return None
    work = partial(_quietly, partial(EVOKEOrbitCounter.count_csr, *graph.adjacency[:2], size=5))
    agrees = partial(np.array_equal, orbits(graph, 5).orca(induced=False).to_numpy())
    return checked_time(work, agrees, f"EVOKE on {graph}", options.peer_runs)


def _quietly(work: Callable[[], Any]) -> Any:
    """Keep what C++ prints out of the report."""
    kept = os.dup(1)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        return work()
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def _edges(graph: Graph, options: Options) -> list[Measurement]:
    ours = median_seconds(partial(_table, graph, True), options.repeats)
    rows = [Measurement(f"{graph.name}: 68 edge orbits", ours, "s")]
    if options.orca:
        header = f"{graph.n_vertices} {graph.n_edges}\n"
        file, out = write_edges(options.scratch / "peer.edges", graph.edges, header), "orca.txt"

        def agrees(_output: str) -> bool:
            return np.array_equal(np.loadtxt(options.scratch / out, np.int64), _table(graph, True))

        work = partial(execute, options.scratch, options.orca, "edge", 5, file, out)
        theirs = checked_time(work, agrees, f"ORCA on {graph}", options.peer_runs)
        rows.append(Measurement(f"{graph.name}: ORCA", theirs, "s"))
        rows.append(Measurement(f"{graph.name}: over ORCA", theirs / ours, "×", at_least=200))
    return rows

"""The census of six vertices: beside SCOPE, on a larger graph, and on many molecules.

Every time includes planning: no plan or ranking is kept between runs.
"""

import json
import re
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean

import networkx as nx

from benchmarks import scope
from benchmarks.any_pattern import forget_plans
from benchmarks.measure import Measurement, Options, median_seconds, peak_gigabytes, seconds
from benchmarks.peers import execute
from escape_core import (
    Census,
    Graph,
    census,
    census_many,
    estimate_census,
    estimate_seconds,
    read_collection,
    read_graph,
)
from escape_core.catalogue.lookup import patterns_of

RACED = ("socfb-Caltech36.mtx", "email-Eu-core.txt", "tech-as-caida2007.mtx", "p2p-Gnutella31.txt")
_MOLECULES = 10_000


def run(options: Options) -> list[Measurement]:
    return [*_beside_scope(options), *_brightkite(options), _molecules(options)]


def _afresh(path: Path) -> Census:
    forget_plans()
    return census(path, 6, threads=2)


def _check(counted: Census, path: Path) -> None:
    expected = json.loads(path.with_name("expected-six.json").read_text())[path.name]
    if not expected["induced"].items() <= counted.induced.items():
        raise SystemExit(f"The census of {path.name} differs from expected-six.json.")


def _beside_scope(options: Options) -> Iterator[Measurement]:
    ratios = []
    for path in (options.graphs / name for name in RACED):
        _check(counted := _afresh(path), path)
        ours = median_seconds(partial(_afresh, path), options.repeats)
        yield Measurement(f"{path.stem}: size 6", ours, "s")
        if options.scope:
            theirs = scope_seconds(read_graph(path), counted, options)
            ratios.append(theirs / ours)
            yield Measurement("... SCOPE, without its planning", theirs, "s")
            yield Measurement("... over SCOPE", ratios[-1], "×", at_least=8)
    if ratios:
        yield Measurement("Over SCOPE: geometric mean", geometric_mean(ratios), "×", at_least=25)


def scope_seconds(graph: Graph, ours: Census, options: Options) -> float:
    """One run of the 112 connected patterns as a batch, less the planning time that it prints."""
    queries, results = options.scratch / "scope-queries", options.scratch / "scope-results"
    queries.mkdir(exist_ok=True)
    results.mkdir(exist_ok=True)
    patterns = {f"{place}.txt": p for place, p in enumerate(patterns_of(6, connected=True))}
    for name, pattern in patterns.items():
        scope.write_query(pattern, queries / name)
    scope.prepare(graph, options)
    command = [*scope.command(options, queries.name, results.name), "-b", "-share"]
    printed: list[str] = []
    taken = seconds(lambda: printed.append(execute(options.scratch, *command)))
    for name, pattern in patterns.items():
        if not scope.agrees(pattern, results / name, ours.non_induced[pattern.id]):
            raise SystemExit(f"SCOPE gives another count of {pattern.id} in {graph.name}.")
    (planning,) = re.findall(r"total planning time: ([^,]+),", printed[0])
    return taken - float(planning)


def _brightkite(options: Options) -> Iterator[Measurement]:
    path = options.graphs / "soc-brightkite.mtx"
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        counted, taken, peak = fresh.submit(_alone, path).result()
    _check(counted, path)
    yield Measurement(f"{path.stem}: size 6", taken, "s", at_most=40)
    yield Measurement("... peak memory", peak, "GB", at_most=1)
    yield Measurement("... predicted over taken", estimate_seconds(path, 6, threads=2) / taken, "×")
    estimates = estimate_census(path, threads=2).induced.items()
    covered = sum(e.low <= counted.induced[id_] <= e.high for id_, e in estimates)
    close = sum(e.high - e.low <= 0.2 * e.estimate for _, e in estimates)
    yield Measurement("... estimated in 5 s: intervals that hold the count", covered, "of 112")
    yield Measurement("... intervals within ±10%", close, "of 112")


def _alone(path: Path) -> tuple[Census, float, float]:
    """Count in a process of its own, after a smaller graph has loaded the kernels."""
    census(nx.gnp_random_graph(150, 0.3, seed=1), 6, threads=2)
    results: list[Census] = []
    taken = seconds(lambda: results.append(_afresh(path)))
    return results[0], taken, peak_gigabytes()


def _molecules(options: Options) -> Measurement:
    mutag = read_collection(options.graphs / "MUTAG").graphs
    many = [mutag[i % len(mutag)] for i in range(_MOLECULES)]

    def work() -> None:
        census_many([Graph.from_pairs(g.n_vertices, g.edges) for g in many], 6, threads=2)

    taken = median_seconds(work, options.repeats)
    return Measurement(f"{_MOLECULES:,} molecules at size 6", taken, "s", at_most=10)

"""Counting any pattern: beside SCOPE and igraph, by estimate, on hubs, and in memory.

Every time includes planning: no plan, parsed pattern or ranking is kept between runs.
"""

import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import networkx as nx
import numpy as np

from benchmarks import scope
from benchmarks.generators import clustered_power_law
from benchmarks.measure import Measurement, Options, median_seconds
from benchmarks.peers import checked_time
from escape_core import (
    Count,
    Graph,
    as_graph,
    as_pattern,
    count,
    filter_graph,
    occurrences,
    read_collection,
    read_graph,
    vertex_features,
)
from escape_core.catalogue.lookup import ids_up_to
from escape_core.counts.directions import arcs_of

GRAPHS = ("socfb-Caltech36.mtx", "email-Eu-core.txt", "tech-as-caida2007.mtx")
PATTERNS = {
    "6-cycle": "a-b-c-d-e-f-a",
    "7-cycle": "a-b-c-d-e-f-g-a",
    "domino": "a-b-c-d-e-f-a-d",
    "bridged triangles": "a-b-c-a, c-d-e-f-d",
    "chain of triangles": "a-b-c-a, c-d-e-c, e-f-g-e",
    "3-sun": "a-b-c-a-d-b-e-c-f-a",
    "prism": "a-b-c-a, d-e-f-d, a-d, b-e, c-f",
    "K3,3": "a-d, a-e, a-f, b-d, b-e, b-f, c-d, c-e, c-f",
}
_TWO_LOOPS = "a->b->z, a->z, c->d->z, c->z"
_SCOPE_SECONDS_TO_REPEAT, _LEAVES = 5, 20_000
_IGRAPH_ROOTS, _IGRAPH_SECOND_SHARE = 3, 0.03


def run(options: Options) -> list[Measurement]:
    parts = (_beside_scope, _beside_igraph, _small_graphs, _estimates, _hubs, _memory, _molecules)
    return [row for part in parts for row in part(options)]


def forget_plans() -> None:
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("escape_core.counts.general") else ():
            if hasattr(value, "cache_clear"):
                value.cache_clear()


def _afresh(graph: Graph | Path, pattern: str, **choices: Any) -> Count:
    forget_plans()
    source = replace(graph) if isinstance(graph, Graph) else graph
    return count(source, pattern, threads=2, **choices)


def _time(graph: Graph | Path, pattern: str, options: Options, **choices: Any) -> float:
    return median_seconds(partial(_afresh, graph, pattern, **choices), options.repeats)


def _beside_scope(options: Options) -> Iterator[Measurement]:
    """From the file to the count. SCOPE's preprocessing, which lists the triangles, is left out."""
    ratios, stopped = [], 0
    for name in GRAPHS:
        path = options.graphs / name
        if options.scope and options.scope_preprocess:
            scope.prepare(read_graph(path), options)
        for title, pattern in PATTERNS.items():
            ours = _time(path, pattern, options)
            yield Measurement(f"{path.stem}: {title}", ours, "s")
            if options.scope:
                theirs = _scope_seconds(_afresh(path, pattern), options)
                stopped += theirs is None
                ratios.append((theirs or options.scope_seconds) / ours)
                what = "... SCOPE" if theirs else "... SCOPE, stopped after"
                yield Measurement(what, theirs or options.scope_seconds, "s")
    if ratios:
        note = f" (at least: SCOPE was stopped {stopped} times)" if stopped else ""
        yield Measurement(
            f"Over SCOPE: geometric mean{note}", geometric_mean(ratios), "×", None, 10
        )
        yield Measurement("Over SCOPE: worst", min(ratios), "×", at_least=1)


def _scope_seconds(ours: Count, options: Options) -> float | None:
    """None if it passes its time limit. It counts the copies at each vertex, in one role."""
    pattern, scratch = ours.pattern, options.scratch
    scope.write_query(pattern, scratch / "scope.query")
    work = partial(
        subprocess.run,
        scope.command(options, "scope.query", "scope.result"),
        cwd=scratch,
        check=True,
        capture_output=True,
        timeout=options.scope_seconds,
    )

    def agrees(_: object) -> bool:
        return scope.agrees(pattern, scratch / "scope.result", ours.count)

    timed = partial(checked_time, work, agrees, f"SCOPE, for {pattern} in {ours.graph.name},")
    try:
        first = timed(1)
        return first if first > _SCOPE_SECONDS_TO_REPEAT else timed(options.peer_runs)
    except subprocess.TimeoutExpired:
        return None


def _beside_igraph(options: Options) -> Iterator[Measurement]:
    """igraph lists the maps that start on a few arcs, and its time is scaled by their share."""
    graph, cycle = read_graph(options.graphs / GRAPHS[1], directed=True), "a->b->c->d->e->a"
    ours = _time(graph, cycle, options)
    yield Measurement("Directed 5-cycles of email-Eu-core", ours, "s")
    if not find_spec("igraph"):
        print("igraph is not installed, so the cycles are not compared with it.", file=sys.stderr)
        return
    import igraph

    # Vertices are drawn in proportion to their maps, so that a map costs what it does on average.
    maps = count(graph, cycle, vertices=True).vertex_columns["a"]
    random = np.random.default_rng(1)
    colours = 2 * (random.random(graph.n_vertices) < _IGRAPH_SECOND_SHARE)
    colours[random.choice(len(maps), _IGRAPH_ROOTS, p=maps / maps.sum())] = 1
    coloured = "a[colour=1]->b[colour=2]->c[colour=0]->d[colour=0]->e[colour=0]->a"
    part = count(graph.with_attributes({"colour": colours}, {}), coloured).count
    peer = igraph.Graph(graph.n_vertices, arcs_of(graph).tolist(), directed=True)
    work = partial(
        peer.count_subisomorphisms_vf2,
        igraph.Graph.Ring(5, directed=True),
        color1=colours.tolist(),
        color2=[1, 2, 0, 0, 0],
    )
    share = part / int(maps.sum())
    theirs = checked_time(work, lambda found: found == part, "igraph", 1) / share
    yield Measurement(f"... igraph, scaled from {share:.3%} of the maps", theirs, "s")
    yield Measurement("... against igraph", theirs / ours, "×", at_least=1000)


def _small_graphs(options: Options) -> Iterator[Measurement]:
    worm = read_graph(options.graphs / "celegansneural.gml", directed=True)
    taken = _time(worm, _TWO_LOOPS, options)
    yield Measurement("Two feed-forward loops in C. elegans", taken, "s", at_most=0.1)
    taken = _time(filter_graph(worm, "weight>=3"), f"{_TWO_LOOPS}, a!>c", options)
    yield Measurement("... of weight 3 or more, with an arc forbidden", taken, "s", at_most=0.1)
    novel, times = as_graph(nx.les_miserables_graph()), {}
    for id_ in ids_up_to(6, connected=True):
        text = ", ".join(f"v{u}-v{v}" for u, v in as_pattern(id_).edges)
        for kind in ("induced", "non-induced"):
            times[f"{id_}, {kind}"] = _time(novel, f"{text}, {kind}", options)
    slowest = max(times, key=times.__getitem__)
    what = f"Slowest of {len(times)} patterns of 3 to 6 vertices in Les Misérables ({slowest})"
    yield Measurement(what, times[slowest], "s", at_most=0.1)


def _estimates(options: Options) -> Iterator[Measurement]:
    """The time and the interval are the worst of the runs, each of which has its own seed."""
    graph = read_graph(options.graphs / "soc-brightkite.mtx")
    draw = partial(_afresh, graph, "a-b-c-d-e-f-g-h-a", estimate=True)
    draw(seconds=0.01)
    for kind, allowed, percent in (("non-induced", 1, 1), ("induced", 10, 10)):
        work = partial(draw, induced=kind == "induced", seconds=0.8 * allowed)
        results, taken = [], 0.0
        for seed in range(options.repeats):
            started = time.perf_counter()
            results.append(work(seed=seed))
            taken = max(taken, time.perf_counter() - started)
        width = max(max(r.high - r.count, r.count - r.low) / max(r.count, 1) for r in results)
        yield Measurement(f"Estimate of soc-brightkite's {kind} 8-cycles", taken, "s", allowed)
        yield Measurement("... its interval, ±", 100 * width, "%", at_most=percent)


def _on_hubs(hubs: int, leaves: int) -> Graph:
    pairs = np.indices((hubs, leaves)).reshape(2, -1).T + np.array([0, hubs])
    return Graph.from_pairs(hubs + leaves, pairs)


def _hubs(options: Options) -> Iterator[Measurement]:
    for hubs, name in ((1, "a star"), (2, "two hubs")):
        graphs = _on_hubs(hubs, _LEAVES), _on_hubs(hubs, 10 * _LEAVES)
        for title in ("6-cycle", "bridged triangles"):
            for kind in ("induced", "non-induced"):
                small, large = (_time(g, f"{PATTERNS[title]}, {kind}", options) for g in graphs)
                what = f"{title}, {kind}, on {name}: {10 * _LEAVES:,} leaves over {_LEAVES:,}"
                yield Measurement(what, large / small, "×", at_most=15)
    shared = _on_hubs(2, 10_000)

    def find_none() -> None:
        forget_plans()
        if not occurrences(replace(shared), "a-b-c-d-e-a, induced", k=None).complete:
            raise AssertionError("The search for a 5-cycle did not finish.")

    what = "Finding no 5-cycle between two hubs with 10,000 shared neighbours"
    yield Measurement(what, median_seconds(find_none, options.repeats), "s")


def _memory(_: Options) -> Iterator[Measurement]:
    makers: dict[str, Callable[[int], Graph]] = {
        "two hubs": lambda edges: _on_hubs(2, edges // 2),
        "a clustered graph": lambda edges: as_graph(clustered_power_law(edges)),
    }
    for name, make in makers.items():
        for title in ("6-cycle", "bridged triangles"):
            small, large = (_bytes_an_edge(make(m), PATTERNS[title]) for m in (10_000, 100_000))
            yield Measurement(f"Memory for {title} on {name} of 100,000 edges", large, "B an edge")
            yield Measurement("... over that at 10,000 edges", large / small, "×", at_most=1.5)


def _bytes_an_edge(graph: Graph, pattern: str) -> float:
    """The peak of what Python, NumPy and the kernels allocate."""
    tracemalloc.start()
    try:
        _afresh(graph, pattern)
        return tracemalloc.get_traced_memory()[1] / graph.n_edges
    finally:
        tracemalloc.stop()


def _molecules(options: Options) -> Iterator[Measurement]:
    mutag = read_collection(options.graphs / "MUTAG").graphs
    molecules = [mutag[i % len(mutag)] for i in range(10_000)]

    def work() -> None:
        forget_plans()
        vertex_features(molecules, 4, patterns=["5-cycle", "6-cycle"], threads=2)

    taken = median_seconds(work, options.repeats)
    yield Measurement("Orbits, 5-rings and 6-rings at each atom of 10,000 molecules", taken, "s")

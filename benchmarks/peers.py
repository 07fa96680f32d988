"""The census and the orbits, from file to result, beside the C++ programs."""

import re
import statistics
import subprocess
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.generators import write_edges
from benchmarks.measure import Measurement, Options, median_seconds, seconds
from escape_core import Graph, census, orbits, read_graph

PUBLIC = (
    "soc-brightkite.mtx",
    "facebook_combined.txt",
    "ca-AstroPh.edges",
    "tech-as-caida2007.mtx",
    "musae_git_edges.csv",
    "brock200_3.clq",
)
TARGETS = {
    "size 5, 2 threads / ESCAPE": (90, 28),
    "size 5, 1 thread / ESCAPE": (22, 6),
    "size 4, 2 threads / ESCAPE": (17, 8),
    "size 4, 2 threads / PGD": (25, 8),
    "orbits, 2 threads / ORCA": (10, None),
}
"""The least speed-up in geometric mean, and on the worst graph."""

# Where the connected patterns start in ESCAPE's out.txt, and how many there are.
_ESCAPE_LINES = {3: (4, 2), 4: (11, 6), 5: (30, 21)}
_PGD_NAMES = {
    "2_star": "3-1", "3_tris": "3-2", "3_star": "4-1", "4_path": "4-2", "4_tailed_tris": "4-3",
    "4_cycle": "4-4", "4_chordcycle": "4-5", "4_clique": "4-6",
}  # fmt: skip


def run(options: Options) -> list[Measurement]:
    rows, speed_ups = [], {work: list[float]() for work in TARGETS}
    for path in [*(options.graphs / name for name in PUBLIC), options.power_law_file()]:
        for work, ours, theirs in _race(path, options):
            rows.append(Measurement(f"{path.stem}: {work.split(' / ')[0]}", ours, "s"))
            if theirs is not None:
                speed_ups[work].append(theirs / ours)
                rows.append(Measurement(f"{path.stem}: {work}, the peer", theirs, "s"))
    for work, factors in speed_ups.items():
        if factors:
            mean, worst = statistics.geometric_mean(factors), min(factors)
            rows.append(Measurement(f"{work}: geometric mean", mean, "×", None, TARGETS[work][0]))
            rows.append(Measurement(f"{work}: worst graph", worst, "×", None, TARGETS[work][1]))
    return list(dict.fromkeys(rows))


def _race(path: Path, options: Options) -> Iterator[tuple[str, float, float | None]]:
    """Each comparison's name, our seconds and the peer's. The peers get the graph already clean."""
    graph = read_graph(path)
    counts = census(graph)

    def ours(size: int, threads: int) -> float:
        return median_seconds(lambda: census(path, size, threads), options.repeats)

    five = _escape(options.escape_five, 5, graph, counts.non_induced, options)
    yield "size 5, 2 threads / ESCAPE", ours(5, 2), five
    yield "size 5, 1 thread / ESCAPE", ours(5, 1), five
    four, at_four = (
        _escape(options.escape_four, 4, graph, counts.non_induced, options),
        ours(4, 2),
    )
    yield "size 4, 2 threads / ESCAPE", at_four, four
    yield (
        "size 4, 2 threads / PGD",
        at_four,
        _pgd(options.pgd, graph, counts.induced, options),
    )
    all_orbits = median_seconds(partial(_all_orbits, path), options.repeats)
    yield "orbits, 2 threads / ORCA", all_orbits, _orca(graph, options)


def _all_orbits(path: Path) -> None:
    result = orbits(path, threads=2)
    result.vertex_counts()
    result.edge_counts()


def checked_time(
    work: Callable[[], Any], agrees: Callable[[Any], bool], peer: str, runs: int
) -> float:
    """The median time of a peer, each of whose runs must give our counts."""
    results: list[Any] = []
    times = []
    for _ in range(runs):
        times.append(seconds(lambda: results.append(work())))
        if not agrees(results.pop()):
            raise SystemExit(f"{peer} gives other counts, so no time is reported.")
    return statistics.median(times)


def execute(folder: Path, *command: object) -> str:
    words = list(map(str, command))
    return subprocess.run(words, cwd=folder, check=True, capture_output=True, text=True).stdout


def _escape(
    program: Path | None, size: int, graph: Graph, counts: Mapping[str, int], options: Options
) -> float | None:
    if program is None:
        return None
    scratch = options.scratch
    file = write_edges(scratch / "peer.edges", graph.edges, f"{graph.n_vertices} {graph.n_edges}\n")

    def agrees(_output: str) -> bool:
        lines = (scratch / "out.txt").read_text().split()
        (scratch / "out.txt").unlink()
        return all(
            float(lines[first + i]) == float(counts[f"{k}-{i + 1}"])  # it prints doubles
            for k, (first, patterns) in _ESCAPE_LINES.items()
            if k <= size
            for i in range(patterns)
        )

    return checked_time(
        partial(execute, scratch, program, file), agrees, f"ESCAPE on {graph}", options.peer_runs
    )


def _pgd(
    program: Path | None, graph: Graph, counts: Mapping[str, int], options: Options
) -> float | None:
    if program is None:
        return None
    scratch = options.scratch
    n = graph.n_vertices
    banner = f"%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {graph.n_edges}\n"
    file = write_edges(scratch / "peer.mtx", np.sort(graph.edges)[:, ::-1] + 1, banner)

    def agrees(output: str) -> bool:
        found = dict(re.findall(r"total_(\w+) = (\d+)", output))
        return all(int(found[name]) == counts[id_] for name, id_ in _PGD_NAMES.items())

    work = partial(execute, scratch, program, "-f", file, "-w", 2)
    return checked_time(work, agrees, f"PGD on {graph}", options.peer_runs)


def _orca(graph: Graph, options: Options) -> float | None:
    """ORCA's vertex and edge orbits, called below its NetworkX wrapper so as to time the C++."""
    try:
        from orbit_count._orca import motif_counts
    except ImportError:
        return None
    edges, ours = graph.edges.astype(int), orbits(graph)
    # The package returns 32-bit counts, which wrap round on hubs.
    wanted = [table.to_numpy().astype(np.int32) for table in (ours.orca(), ours.orca_edges())]

    def work() -> list[Any]:
        return [motif_counts(kind, 4, graph.n_vertices, edges) for kind in ("node", "edge")]

    def agrees(found: list[Any]) -> bool:
        return all(map(np.array_equal, found, wanted))

    return checked_time(work, agrees, f"ORCA on {graph}", options.peer_runs)

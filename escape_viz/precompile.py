"""Compiling kernels on idle cores, before they are needed.

Compiling holds the GIL, so it is left to other processes, which fill the cache. Only the
commands and the dashboard start them: inside another program, `sys.executable` may not be Python.
"""

import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from itertools import combinations
from threading import Thread

import numpy as np

import escape_core as core
from escape_core.counts.engine import compile_passes
from escape_core.execution.runner import thread_count
from escape_core.kernels.cache import has_kernel, has_mark, leave_mark
from escape_core.kernels.ranked.records import Ranked
from escape_core.layouts import forces

Process = subprocess.Popen[bytes]
_LOWEST_PRIORITY = 19


def help_first_census(threads: int | None) -> Process | None:
    """Compile the last passes of size 5 on a second core, while this one compiles the others."""
    if thread_count(threads) == 1 or has_kernel("census.pairs.pairs"):
        return None
    return _start("census")


def start_precompiling(threads: int | None) -> list[Process]:
    """Compile what the dashboard's views need, unless that has been done."""
    started = [help_first_census(threads)]
    started += [_start(part) for part in ("counts", "pictures") if not has_mark(part)]
    return [process for process in started if process]


@cache
def _start(part: str) -> Process | None:
    """Start a process that compiles one part, at most once. It ends when this one does."""
    command, nowhere = [sys.executable, "-P", "-m", __name__, part], subprocess.DEVNULL
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, env=environment
        )
    except OSError:
        return None  # each kernel is then compiled when it is first needed
    if part != "census" and hasattr(os, "setpriority"):  # somebody is waiting for the census
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
    return process


def _compile_census() -> None:
    compile_passes(Ranked(0, 0, *[np.zeros(1, np.int32)] * 9), (("pairs", "hub_triples"),))


def _compile_counts() -> None:
    """Use each kernel on a small graph, in the order in which a visitor is likely to need them."""
    counts = core.orbits(_small_graph())
    counts.vertex_summary(), counts.edge_summary()
    core.largest_stars(counts)
    graph = core.random_graph("preferential", vertices=300)  # large enough to be planned
    core.occurrences(graph, "5-18")
    (
        core.count(graph, "a-b-c-d-e-f-g-h-a"),
        core.count(graph, "6-cycle", estimate=True, seconds=0.01),
    )
    core.significance(graph, samples=1)
    core.orbits(graph, 5, edges=True)
    core.missing_edges(graph)
    directed = core.random_graph("regulatory")
    core.significance(directed, samples=1, directed=True)
    core.rewire(directed, null="triads", directed=True)
    core.triads(directed).vertex_counts(), core.quads(directed).vertex_counts()


def _compile_pictures() -> None:
    """Use the drawing kernels. The forces come first, while another process compiles orbits."""
    graph = _small_graph()
    start = forces.pivot_positions(graph, np.random.default_rng(0), lambda _: None)
    forces.relax(graph, start, np.zeros(graph.n_edges), 1, lambda _: None)
    core.largest_cliques(graph)
    core.read_graph(b"1 2\n2 3\n")
    core.layout(graph, backbone=True)


def _small_graph() -> core.Graph:
    pairs = [(u, v) for u, v in combinations(range(80), 2) if u * v % 11 == 1 or v - u < 3]
    return core.Graph.from_pairs(80, pairs)


PARTS = {"census": _compile_census, "counts": _compile_counts, "pictures": _compile_pictures}


def compile_part(part: str) -> None:
    """Compile one of the `PARTS` in this process, and record that it is done."""
    PARTS[part]()
    leave_mark(part)


def _leave_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    Thread(target=_leave_with_parent, daemon=True).start()
    compile_part(sys.argv[1])

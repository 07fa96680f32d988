"""Compiling the kernels of the other views while the first page is read.

Compiling holds the GIL, so it is left to a process of the lowest priority, which fills the cache.
"""

import os
import subprocess
import sys
from functools import cache
from threading import Thread

import escape_core as core
from escape_core.kernels.cache import has_mark, leave_mark

_MARK = "precompiled"


@cache
def start_precompiling() -> subprocess.Popen[bytes] | None:
    """Start it, once in a process and unless it has been done. It ends when this process does."""
    if has_mark(_MARK):
        return None
    command, nowhere = [sys.executable, "-m", __name__], subprocess.DEVNULL
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        return subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, env=environment
        )
    except OSError:
        return None  # each kernel is then compiled when it is first needed


def compile_kernels() -> None:
    """Use each on a small graph, in the order in which a visitor is likely to need them."""
    graph = core.random_graph("preferential", vertices=300)
    counts = core.orbits(graph)
    counts.vertex_summary(), counts.edge_summary()
    core.layout(counts, backbone=core.backbone(counts))
    core.largest_stars(counts), core.largest_cliques(counts)
    core.occurrences(graph, "5-18")
    core.significance(graph, samples=1)
    core.orbits(counts, 5, edges=True)
    core.missing_edges(graph)
    directed = core.random_graph("regulatory")
    core.significance(directed, samples=1, directed=True)
    core.triads(directed).vertex_counts(), core.quads(directed).vertex_counts()


def _leave_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(19)
    Thread(target=_leave_with_parent, daemon=True).start()
    compile_kernels()
    leave_mark(_MARK)

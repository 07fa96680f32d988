"""The files and the command of SCOPE, which counts a pattern's copies at each vertex."""

from pathlib import Path

import numpy as np

from benchmarks.generators import write_edges
from benchmarks.measure import Options
from benchmarks.peers import execute
from escape_core import Graph, Pattern


def prepare(graph: Graph, options: Options) -> None:
    """Have it renumber the graph and index its triangles, for the next `command`."""
    sizes = f"{graph.n_vertices} {graph.n_edges}\n"
    edges = write_edges(options.scratch / "peer.edges", np.sort(graph.edges), sizes)
    execute(options.scratch, options.scope_preprocess, edges, "scope.txt", "scope.bin")


def write_query(pattern: Pattern, path: Path) -> None:
    edges = [f"{min(edge)} {max(edge)}" for edge in pattern.edges]
    path.write_text("\n".join([f"{pattern.size} {len(edges)}", *edges, f"1 {_root(pattern)}\n"]))


def command(options: Options, query: str, result: str) -> list[str]:
    """It is to be run in the scratch folder."""
    return [str(options.scope), "-q", query, "-d", "scope.txt", "-t", "scope.bin", "-r", result]


def agrees(pattern: Pattern, result: Path, copies: int) -> bool:
    """Whether a result adds up to so many non-induced copies. The file is then deleted."""
    total = sum(map(int, result.read_text().split()))
    result.unlink()
    return total == copies * len(pattern.images_of((_root(pattern),)))


def _root(pattern: Pattern) -> int:
    return max(range(pattern.size), key=lambda v: sum(v in edge for edge in pattern.edges))

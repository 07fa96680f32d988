"""How well near cliques find hidden edges, beside common neighbours and Adamic-Adar.

A tenth of each real graph's edges is hidden. Each method ranks every non-adjacent pair of the
rest, and scores the share of its first k pairs that were hidden. A method that ranks fewer than
k pairs misses with the others. Vertices are shuffled, so that a file's order decides no tie.

    python -m benchmarks.missing_edges FOLDER
"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import read_graph
from escape_core.analysis.missing import missing_edges
from escape_core.graph import Graph
from escape_core.kernels.jit import Array

GRAPHS = (
    "bio-diseasome.mtx",
    "celegansneural.gml",
    "inf-power.mtx",
    "socfb-Caltech36.mtx",
    "polblogs.gml",
    "tech-as-caida2007.mtx",
    "facebook_combined.txt",
    "p2p-Gnutella31.txt",
    "ca-AstroPh.edges",
    "soc-brightkite.mtx",
    "musae_git_edges.csv",
)
DEPTHS = (100, 1000)
SEEDS = range(3)
_ROWS_AT_ONCE = 500


def near_cliques(graph: Graph, k: int) -> Array:
    return missing_edges(graph, k).pairs


def common_neighbours(graph: Graph, k: int) -> Array:
    return _heaviest_pairs(graph, k, np.ones(graph.n_vertices))


def adamic_adar(graph: Graph, k: int) -> Array:
    return _heaviest_pairs(graph, k, 1 / np.log(np.maximum(graph.degrees, 2)))


METHODS: dict[str, Callable[[Graph, int], Array]] = {
    "near cliques": near_cliques,
    "common neighbours": common_neighbours,
    "Adamic-Adar": adamic_adar,
}


def _heaviest_pairs(graph: Graph, k: int, weights: Array) -> Array:
    """The k non-adjacent pairs whose common neighbours weigh the most."""
    n, (indptr, indices, _) = graph.n_vertices, graph.adjacency
    adjacent = sparse.csr_array((np.ones(len(indices)), indices, indptr), (n, n))
    weighted = sparse.csr_array((weights[indices], indices, indptr), (n, n))
    best = np.empty((0, 3))
    for start in range(0, n, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        scores = weighted[rows] @ adjacent
        scores = (scores - scores * adjacent[rows]).tocoo()
        bar = best[-1, 2] if len(best) == k else 0
        keep = (scores.data > bar) & (scores.row + start < scores.col)
        found = np.column_stack([scores.row[keep] + start, scores.col[keep], scores.data[keep]])
        best = np.vstack([best, found])
        best = best[np.argsort(-best[:, 2], kind="stable")[:k]]
    return best[:, :2].astype(np.int64)


def precision(graph: Graph) -> dict[tuple[int, str], float]:
    """By depth and method, the percentage of ranked pairs that were hidden, averaged over seeds."""
    result = {(k, method): 0.0 for k in DEPTHS for method in METHODS}
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        edges = np.sort(random.permutation(graph.n_vertices)[random.permutation(graph.edges)])
        hidden, shown = np.split(edges, [graph.n_edges // 10])
        rest = Graph.from_pairs(graph.n_vertices, shown)
        answers = set(map(tuple, hidden.tolist()))
        for method, rank in METHODS.items():
            hits = [tuple(pair) in answers for pair in rank(rest, max(DEPTHS)).tolist()]
            for k in DEPTHS:
                result[k, method] += 100 * sum(hits[:k]) / k / len(SEEDS)
    return result


def run(options: Options) -> list[Measurement]:
    rows = []
    for name in GRAPHS:
        graph = read_graph(options.graphs / name)
        taken = median_seconds(partial(missing_edges, graph), options.repeats)
        rows.append(Measurement(f"{name}: the 20 likeliest missing edges", taken, "s"))
        rows += [
            Measurement(f"{name}: hidden edges in the first {k:,} by {method}", share, "%")
            for (k, method), share in precision(graph).items()
        ]
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the table of docs/analysis.md.")
    parser.add_argument("folder", type=Path, help="the folder of public networks")
    folder = parser.parse_args().folder
    titles = [f"{method}, first {k:,}" for k in DEPTHS for method in METHODS]
    print(f"| Graph | {' | '.join(titles)} |\n|---|{'--:|' * len(titles)}")
    for name in GRAPHS:
        shares = precision(read_graph(folder / name)).values()
        print(f"| {Path(name).stem} | {' | '.join(f'{share:.1f}' for share in shares)} |")


if __name__ == "__main__":
    main()

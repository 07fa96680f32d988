"""Reading and building large edge lists and GraphML: time, peak memory, and how both grow."""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from benchmarks.measure import Measurement, Options, median_seconds, peak_gigabytes
from escape_core import read_graph

KINDS = {
    "integer": "{} {}\n",
    "weighted integer": "{},{},0.25\n",
    "text-labelled": "9606.ENSP{:011} 9606.ENSP{:011} 150\n",
}


def run(options: Options) -> list[Measurement]:
    def measure(kind: str, millions: int) -> tuple[float, float]:
        path = _random_edges(options.scratch, kind, millions)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh_process:
            return fresh_process.submit(_seconds_and_gigabytes, path, options.repeats).result()

    seconds, gigabytes = measure("integer", 10)
    growth = seconds / measure("integer", 2)[0] / 5
    return [
        Measurement("Read 10 million integer edges", seconds, "s", at_most=3),
        Measurement("Read 10 million integer edges: peak memory", gigabytes, "GB", at_most=1),
        Measurement("Reading time per edge, 10 million over 2 million", growth, "×", at_most=2),
        *(
            Measurement(f"Read 2 million {kind} edges", measure(kind, 2)[0], "s")
            for kind in ("weighted integer", "text-labelled")
        ),
        *_graphml(options),
    ]


def _graphml(options: Options) -> Iterator[Measurement]:
    """As NetworkX writes it, beside igraph's reader if that is installed."""
    import networkx as nx  # not in the processes whose memory is measured

    original = nx.gnm_random_graph(25_000, 200_000, seed=1)
    for kind in ("plain", "named and weighted"):
        if kind != "plain":
            weights = np.random.default_rng(1).random(200_000).tolist()
            nx.set_edge_attributes(
                original, dict(zip(original.edges, weights, strict=True)), "weight"
            )
            nx.set_node_attributes(original, {v: f"gene {v}" for v in original}, "name")
        nx.write_graphml_xml(original, path := options.scratch / "random.graphml")
        ours = median_seconds(partial(read_graph, path), options.repeats)
        yield Measurement(f"Read 200,000 edges of {kind} GraphML", ours, "s")
        if find_spec("igraph"):
            import igraph

            read = partial(igraph.Graph.Read_GraphML, str(path))
            if read().ecount() != read_graph(path).n_edges:
                raise RuntimeError("igraph finds other edges in the GraphML file.")
            ratio = ours / median_seconds(read, options.repeats)
            yield Measurement(f"Read {kind} GraphML, over igraph", ratio, "×", at_most=3)


def _random_edges(folder: Path, kind: str, millions: int) -> Path:
    """In no order, which is the slowest to clean. Text labels are as few as in STRING."""
    path = folder / f"random-{kind.replace(' ', '-')}-{millions}M.txt"
    if not path.exists():
        random = np.random.default_rng(1)
        n = 20_000 if kind == "text-labelled" else 100_000 * millions
        with path.with_suffix(".part").open("w") as stream:
            for _ in range(10 * millions):
                stream.writelines(
                    map(KINDS[kind].format, *random.integers(n, size=(2, 100_000)).tolist())
                )
        path.with_suffix(".part").rename(path)
    return path


def _seconds_and_gigabytes(path: Path, repeats: int) -> tuple[float, float]:
    seconds = median_seconds(lambda: read_graph(path).adjacency, repeats)
    return seconds, peak_gigabytes()

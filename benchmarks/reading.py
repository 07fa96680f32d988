"""Reading and building large edge lists: time, peak memory, and how both grow."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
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
    ]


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

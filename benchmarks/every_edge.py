"""The server's share of refilling a view: the image of all its edges, and choosing what to draw."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import Graph, layout, orbits, read_graph
from escape_core.kernels.jit import Array
from escape_core.layouts.budget import DEFAULT_BUDGET
from escape_viz.plots.density import edge_density
from escape_viz.plots.viewport import Viewport


def run(options: Options) -> list[Measurement]:
    counts = orbits(read_graph(options.power_law_file()))
    return [
        *_zooms("power-law graph", counts.graph, layout(counts), options),
        *_zooms("mesh", *_mesh(1000), options),
    ]


def _mesh(side: int) -> tuple[Graph, Array]:
    grid = np.arange(side * side).reshape(side, side)
    pairs = [np.column_stack([a[:-1].ravel(), a[1:].ravel()]) for a in (grid, grid.T)]
    positions = np.column_stack(np.divmod(grid.ravel(), side)).astype(float)
    return Graph.from_pairs(side * side, np.vstack(pairs)), positions


def _zooms(name: str, graph: Graph, positions: Array, options: Options) -> Iterator[Measurement]:
    strength = graph.degrees[graph.edges].sum(axis=1)
    middle = np.median(positions, axis=0)

    def refill(reach: Array) -> None:
        view = Viewport(positions, graph.edges, *zip(middle - reach, middle + reach, strict=True))
        edge_density(view, 900, 600).levels()
        view.choose(strength, graph.degrees, DEFAULT_BUDGET)

    for zoom in (1, 4, 30):
        reach = np.abs(positions - middle).max(axis=0) / zoom
        taken = median_seconds(partial(refill, reach), options.repeats)
        what = f"A view of the {name} ({graph.n_edges:,} edges) at {zoom}× zoom"
        yield Measurement(what, taken, "s", at_most=1)

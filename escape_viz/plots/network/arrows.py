"""Arrowheads on the edges of a directed graph."""

from typing import Any

import numpy as np
from bokeh import models, plotting

from escape_core import Graph
from escape_core.graph.edge_rows import pair_keys
from escape_core.kernels.jit import Array

MOST_ARROWS = 5_000
"""On more edges than this, the heads would hide the picture."""
_ALONG = 0.64
"""Short of the end, where a hub's heads would pile up under it."""
_COLUMNS = ("x", "y", "angle", "size", "level", "alpha")


class Arrowheads:
    """Draws a head on each arc, so a mutual pair has two. Both axes must have the same scale."""

    def __init__(self, plot: plotting.figure, name: str, colour: Any) -> None:
        self.renderer = plot.scatter(
            source=models.ColumnDataSource({column: [] for column in _COLUMNS}),
            name=name,
            marker="triangle",
            angle="angle",
            size="size",
            fill_color=colour,
            fill_alpha="alpha",
            line_color=None,
        )
        self.renderer.update(selection_glyph=None, nonselection_glyph=None, muted_glyph=None)

    def show(
        self,
        graph: Graph,
        positions: Array,
        rows: Array,
        size: float,
        levels: Any = 0,
        alphas: Any = 1,
    ) -> None:
        """Put heads on these rows of `graph.edges`. The fainter its edge, the smaller a head is.

        `levels` and `alphas` are for the rows and then for their arcs back, or one for all.
        """
        if graph.arcs is None or not 0 < len(rows) <= MOST_ARROWS:
            self.clear()
            return
        ends = graph.edges[rows]
        both_ways = np.concatenate([ends, ends[:, ::-1]])
        nearby = graph.arcs[np.isin(graph.arcs[:, 0], ends)]
        arcs = np.flatnonzero(np.isin(pair_keys(both_ways, True), pair_keys(nearby, True)))
        tails, heads = positions[both_ways[arcs].T]
        (x, y), (dx, dy) = (tails + _ALONG * (heads - tails)).T, (heads - tails).T
        level, alpha = (np.broadcast_to(a, 2 * len(rows))[arcs] for a in (levels, alphas))
        angle = np.arctan2(dy, dx) - np.pi / 2  # The marker points up.
        columns = (x, y, angle, size * (0.7 + 0.3 * alpha), level, alpha)
        self.renderer.data_source.data = {
            name: column.astype(np.float32) for name, column in zip(_COLUMNS, columns, strict=True)
        }

    def clear(self) -> None:
        if len(self.renderer.data_source.data["x"]):
            self.renderer.data_source.data = {column: [] for column in _COLUMNS}

"""All the edges in view as one image. Importing this module imports HoloViews and Datashader."""

from typing import NamedTuple

import datashader
import holoviews as hv
import numpy as np
import pandas as pd
from holoviews.operation.datashader import rasterize

from escape_core.kernels.jit import Array
from escape_core.support.arguments import check_whole_numbers
from escape_viz.plots.viewport import Viewport

PIXEL_BUDGET = 30_000_000
"""The total length of the lines drawn for one image, which bounds its time."""
_ENDS = ["x0", "y0", "x1", "y1"]
_BATCH = 32_768
"""Edges that are clipped at a time, so that the working arrays stay in the cache."""
_GOLDEN = (5**0.5 - 1) / 2


class Density(NamedTuple):
    counts: Array
    """The edges through each pixel, of shape (height, width), with the lowest row first."""
    share: float
    """The share of the edges in view that were drawn. Below 1, the counts are estimates."""

    def levels(self) -> Array:
        """A byte a pixel on a log scale: 0 where there is no edge, and 255 at the densest."""
        logs = np.log1p(self.counts)
        return np.ceil(logs / (logs.max() or 1) * 255).astype(np.uint8)


def edge_density(view: Viewport, width: int, height: int, budget: int = PIXEL_BUDGET) -> Density:
    """Count the edges through each pixel. A process's first call compiles, for a few seconds.

    Where the lines would be longer than `budget` pixels in all, the short ones are still all
    drawn, and a longer one has a chance inversely as its length, and is weighted to make up for
    it. An edge's luck is fixed by its row, so the image does not flicker as the view moves.
    """
    check_whole_numbers(1, width=width, height=height, budget=budget)
    rows, scale = view.edge_rows, (width, height) / (view.high - view.low)
    if not len(rows):
        return Density(np.zeros((height, width), np.float32), 1.0)
    ends = np.empty((4, len(rows)), np.float32)
    corner, scale = np.tile(view.low, 2)[:, None], np.tile(scale, 2)[:, None]
    for first in range(0, len(rows), _BATCH):  # into pixels, which float32 holds at any zoom
        part = slice(first, first + _BATCH)
        ends[:, part] = (view.segments(rows[part]) - corner) * scale
    lengths = 1 + np.maximum(*np.abs(ends[2:] - ends[:2]))
    weights = np.maximum(lengths / np.float32(_longest_whole(lengths, budget)), 1)
    luck = rows * _GOLDEN
    drawn = np.flatnonzero((luck - np.floor(luck)) * weights < 1)
    columns = dict(zip(_ENDS, ends.take(drawn, axis=1), strict=True)) | {"weight": weights[drawn]}
    image = rasterize(
        hv.Segments(pd.DataFrame(columns, copy=False), _ENDS, "weight"),
        aggregator=datashader.sum("weight"),
        x_range=(0, width),
        y_range=(0, height),
        width=width,
        height=height,
        pixel_ratio=1,
        dynamic=False,
    )
    counts = np.nan_to_num(image.dimension_values(2, flat=False)).astype(np.float32)
    return Density(counts, len(drawn) / len(rows))


def warm_up() -> None:
    """Have Datashader compile now, on a spare thread for instance, and not in a first zoom."""
    # Two edges, since the arrays of one have another layout, which is compiled separately.
    edge_density(Viewport(np.eye(2), np.array([[0, 1], [1, 0]]), (0, 1), (0, 1)), 2, 2)


def _longest_whole(lengths: Array, budget: int) -> float:
    """The largest L for which the lengths, each cut to L, fit the budget."""
    if lengths.sum(dtype=float) <= budget:
        return np.inf
    longer = len(lengths) - np.cumsum(np.bincount(np.ceil(lengths).astype(np.intp)))
    return float(np.interp(budget, np.cumsum([0, *longer]), np.arange(len(longer) + 1)))

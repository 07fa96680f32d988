"""The box and the lasso. The server finds what they hold, since the browser has only a part."""

from collections.abc import Callable
from typing import Any

import numpy as np
from bokeh import events, models

from escape_core.kernels.jit import Array


def add_region_tools(
    plot: models.Plot, callback: Callable[[dict[str, Any]], object], verb: str = "Select"
) -> models.BoxSelectTool:
    """Add a box and a lasso that call back with a geometry for `enclosed`. Returns the box."""
    box = models.BoxSelectTool(renderers=[], description=f"{verb} in a box")
    lasso = models.LassoSelectTool(
        renderers=[], continuous=False, description=f"{verb} with a lasso"
    )

    def finish(event: Any) -> None:
        if event.final:
            callback(event.geometry)

    plot.tools[1:1] = [box, lasso]
    plot.on_event(events.SelectionGeometry, finish)
    return box


def enclosed(points: Array, geometry: dict[str, Any]) -> Array:
    """The rows of the points inside a "rect" or a "poly", as Bokeh describes them."""
    is_box = geometry["type"] == "rect"
    sides = [[geometry[f"{a}0"], geometry[f"{a}1"]] if is_box else geometry[a] for a in "xy"]
    outline = np.array(sides, float).T
    if len(outline) < 2:
        return np.empty(0, int)
    near = np.flatnonzero(
        ((outline.min(axis=0) <= points) & (points <= outline.max(axis=0))).all(1)
    )
    if is_box:
        return near
    from matplotlib.path import Path

    return near[Path(outline).contains_points(points[near])]

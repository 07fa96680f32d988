"""The network picture as part of a live page: clicks, selections and updates."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import panel as pn
from bokeh import events, models

from escape_viz.app.jobs import batched_updates
from escape_viz.plots.network.chart import NetworkChart
from escape_viz.plots.network.measures import Subject
from escape_viz.ui import components

_REACH = 5
"""How many pixels a click may miss by."""


class InteractiveNetwork(NetworkChart):
    def __init__(self) -> None:
        super().__init__(sizing_mode="stretch_both")
        # Bokeh redraws a figure whenever anything else in its container changes, a progress bar
        # included. A Pane is no such container, so the figure inside it is left alone.
        apart = models.Pane(elements=[self.figure], styles={"position": "absolute", "inset": "0"})
        self.pane = components.chart(
            object=models.Column(children=[apart], sizing_mode="stretch_both"),
            sizing_mode="stretch_both",
        )

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Send the changes made inside as one, also from a notebook."""
        with batched_updates():
            yield
        pn.io.push_notebook(self.pane)

    def on_tap(self, callback: Callable[[tuple[Subject, int] | None], object]) -> None:
        """Call back with what a click has hit, as `pick` tells it."""

        def tap(event: Any) -> None:
            if event.x is not None and event.y is not None:
                with self.changing():
                    callback(self.pick(event.x, event.y))

        # Bokeh takes any click soon after another for a double one, however far apart they are.
        for kind in (events.Tap, events.DoubleTap):
            self.figure.on_event(kind, tap)

    def on_enclose(self, callback: Callable[[list[int]], object]) -> None:
        """Add a box and a lasso, and call back with the vertices that they enclose."""
        selected = self.vertices.data_source.selected

        def enclose(attr: str, old: Any, new: Any) -> None:
            if self.rendering is not None and len(new):
                drawn = self.rendering.vertex_numbers
                with self.changing():
                    callback(sorted(int(drawn[i]) for i in new if 0 <= i < len(drawn)))
                    selected.indices = []

        selected.on_change("indices", enclose)
        self.figure.tools[1:1] = [
            models.BoxSelectTool(renderers=[self.vertices], description="Select in a box"),
            models.LassoSelectTool(
                renderers=[self.vertices], continuous=False, description="Select with a lasso"
            ),
        ]

    def pick(self, x: float, y: float) -> tuple[Subject, int] | None:
        """The "vertex" or else the "edge" at a point of the picture, by its number."""
        if self.scene is None or self.rendering is None:
            return None
        span = self.figure.x_range.end - self.figure.x_range.start
        pixel, point = span / self.figure.inner_width, np.array([x, y])
        for vertices, radii in (
            (self.focus.vertices, 3),
            (self.rendering.vertex_numbers, self.rendering.vertices["size"] / 2),
        ):
            gaps = np.hypot(*(self.scene.positions[vertices] - point).T) / pixel - radii
            if len(gaps) and gaps.min() <= _REACH:
                return "vertex", int(vertices[gaps.argmin()])
        # Among faded edges a click means "let go", or a dense picture would leave nowhere to do so.
        rows = self.focus.edges if len(self.focus.vertices) else self.rendering.edge_rows
        start, end = self.scene.positions[self.scene.graph.edges[rows].T]
        along = end - start
        share = ((point - start) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-20)
        gaps = np.hypot(*(start + np.clip(share, 0, 1)[:, None] * along - point).T) / pixel
        return ("edge", int(rows[gaps.argmin()])) if len(gaps) and gaps.min() <= _REACH else None

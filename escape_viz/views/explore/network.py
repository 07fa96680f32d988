"""The network picture as part of a live page: clicks, selections and updates."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
import panel as pn
from bokeh import events, models

from escape_core.kernels.jit import Array
from escape_viz.app.jobs import batched_updates
from escape_viz.plots.network.chart import NetworkChart
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Focus, Window
from escape_viz.ui import components
from escape_viz.views.explore.regions import add_region_tools, enclosed

_REACH = 5
"""How many pixels a click may miss by."""


class InteractiveNetwork(NetworkChart):
    def __init__(self) -> None:
        super().__init__(sizing_mode="stretch_both")
        self.on_highlight: Callable[[], object] = lambda: None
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

    @property
    def window(self) -> Window | None:
        """What the browser shows, or None until it has followed the last `zoom_to`."""
        if self._seen.tags[-1:] != self._camera.tags[-1:]:
            return None
        x0, x1, y0, y1, width, height, _ = self._seen.tags
        return Window((x0, x1), (y0, y1), int(width), int(height))

    def on_move(self, callback: Callable[[], object]) -> None:
        """Call back when the view has come to rest on another `window`."""

        def move(attr: str, old: Any, new: Any) -> None:
            with self.changing():
                callback()

        self._seen.on_change("tags", move)

    def highlight(self, focus: Focus) -> None:
        super().highlight(focus)
        self.on_highlight()

    def reveal(self, vertices: Array) -> None:
        """Move the view to the focus, unless these vertices are all in sight already."""
        window = self.window
        if (
            self.scene
            and window
            and not np.isin(vertices, self.scene.viewport(window).vertices).all()
        ):
            self.zoom_to(self.focus.vertices)

    def on_legend_click(self, callback: Callable[[Subject, int], object]) -> None:
        """Call back with whose legend was clicked, and the place of the entry in it."""

        def click(subject: Subject, event: Any) -> None:
            with self.changing():
                callback(subject, event.item.index)

        subjects: tuple[Subject, ...] = ("vertex", "edge")
        for subject, legend in zip(subjects, self._legends, strict=True):
            legend.list.on_event(events.LegendItemClick, partial(click, subject))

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
        """Add a box and a lasso, and call back with the vertices in them, drawn or not."""

        def enclose(geometry: dict[str, Any]) -> None:
            if self.scene is not None and len(found := enclosed(self.scene.positions, geometry)):
                with self.changing():
                    callback(found.tolist())

        add_region_tools(self.figure, enclose)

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

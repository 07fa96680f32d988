"""Vertices or edges by two measures, as a HoloViews scatter with the two distributions."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from bokeh import models, plotting
from bokeh.document import Document

from escape_core import Graph
from escape_core.kernels.jit import Array
from escape_viz.plots import theme
from escape_viz.plots.network.colours import Scale, colour_ratios
from escape_viz.plots.network.measures import Measure, Ratio, Subject

_CELLS, _BARS = 120, 24
_LOW, _BAR_FOOT, _BAR_HEIGHT = -0.05, 1.06, 0.14
_NAMED_CATEGORIES = 6


class Axis(NamedTuple):
    title: str
    values: Array
    levels: Array
    """From 0 to 1, or NaN where there is no value."""
    ticks: dict[float, str]
    text: Callable[[object], str]


def axis_of(measure: Measure, induced: bool, log: bool) -> Axis:
    values, title = measure.values(induced), measure.caption(induced)
    if not measure.is_number:
        places = {
            name: (i + 0.5) / len(measure.categories) for i, name in enumerate(measure.categories)
        }
        named = list(places)[:: -(-len(places) // _NAMED_CATEGORIES) or 1]
        levels = (measure.codes + 0.5) / len(places)
        return Axis(title, values, levels, {places[n]: n[:7] for n in named}, measure.text)
    numbers = values.astype(float)
    scale = Scale.spanning(numbers[np.isfinite(numbers)], log and not measure.is_year)
    scale = replace(scale, is_year=measure.is_year)
    if isinstance(measure, Ratio):
        scale = colour_ratios(measure, np.empty(0, int)).scale or scale
    levels = np.where(np.isnan(numbers), np.nan, scale.levels(numbers))
    return Axis(title, values, levels, scale.ticks(), measure.text)


class Spread:
    """A scatter of vertices or edges by two measures.

    Those too close to tell apart share a dot, so that the browser's work is bounded.

    Attributes
    ----------
    points : array of shape (n, 2)
        Where each vertex or edge lies, with NaN where it has no value.
    """

    def __init__(self, graph: Graph, subject: Subject, x: Axis, y: Axis) -> None:
        self.graph, self.subject, self.x, self.y = graph, subject, x, y
        self.points = np.column_stack([x.levels, y.levels])
        cells = np.rint(self.points * _CELLS) @ (_CELLS + 1, 1)
        self._placed = placed = np.flatnonzero(np.isfinite(cells))
        _, first, dots, self._sizes = np.unique(
            cells[placed].astype(np.int16),
            return_index=True,
            return_inverse=True,
            return_counts=True,
        )
        self._first = placed[first]
        self._dot_of = np.full(len(cells), -1)
        self._dot_of[placed] = dots

    def dots_of(self, numbers: Array) -> dict[str, Array]:
        """The places of the dots that hold these vertices or edges."""
        dots = np.unique(self._dot_of[numbers])
        x, y = self.points[self._first[dots[dots >= 0]]].T.copy()
        return {"x": x, "y": y}

    def near(self, x: float, y: float, reach: float = 0.04) -> Array:
        """The vertices or edges in the nearest dot, if one is within reach."""
        gaps = np.hypot(*(self.points[self._first] - (x, y)).T)
        if not len(gaps) or gaps.min() > reach:
            return np.empty(0, int)
        return np.flatnonzero(self._dot_of == gaps.argmin())

    def figure(self) -> plotting.figure:
        """Draw it, with renderers "spread", "spread bars" and, for `dots_of`, "spread marks"."""
        import holoviews as hv
        from holoviews.plotting.bokeh import BokehRenderer

        def named(element: Any, name: str, **look: Any) -> Any:
            def hook(plot: Any, _: Any) -> None:
                plot.handles["glyph_renderer"].name = name

            return element.opts(backend="bokeh", hooks=[hook], **look)

        dots = self._dots()
        size = float(np.clip(90 / np.sqrt(len(self._first) + 1), 3, 7))
        points = hv.Points(dots, ["x", "y"], list(dots)[2:])
        points.opts(backend="bokeh", tools=["hover"])  # Or the tooltip's columns are not sent.
        layers = (
            named(hv.Rectangles(self._bars()), "spread bars", color=theme.PALE, line_alpha=0),
            named(points, "spread", color=theme.ACCENT, alpha="shade", size=size, line_width=0),
            named(hv.Points([], ["x", "y"]), "spread marks", color=theme.HIGHLIGHT, size=size + 1),
        )
        limits = (_LOW, _BAR_FOOT + _BAR_HEIGHT)
        overlay = hv.Overlay(layers).opts(
            backend="bokeh", xlim=limits, ylim=limits, responsive=True, show_grid=True
        )
        # A document of its own, or the process's default one would hold on to every plot.
        plot: plotting.figure = BokehRenderer.get_plot(overlay, doc=Document()).state
        self._style(plot)
        return plot

    def _dots(self) -> dict[str, Any]:
        graph, first = self.graph, self._first
        ends = first[:, None] if self.subject == "vertex" else graph.edges[first]
        crowding = np.log(self._sizes) / (np.log(self._sizes.max(initial=1)) or 1)
        return {
            "x": self.x.levels[first],
            "y": self.y.levels[first],
            "shade": 0.5 + 0.5 * crowding,
            "label": [" – ".join(map(str, labels)) for labels in graph.labels[ends]],
            "others": [f"and {n - 1:,} more here" if n > 1 else "" for n in self._sizes.tolist()],
            "across": list(map(self.x.text, self.x.values[first])),
            "up": list(map(self.y.text, self.y.values[first])),
        }

    def _bars(self) -> Array:
        """The histograms, along the top and the right. Their heights are on a log scale."""
        sides, bars = np.linspace(0, 1, _BARS + 1), []
        for levels, order in zip(
            self.points[self._placed].T, ([0, 1, 2, 3], [1, 0, 3, 2]), strict=True
        ):
            heights = np.log1p(np.histogram(levels, _BARS, (0, 1))[0])
            tops = _BAR_FOOT + _BAR_HEIGHT * heights / (heights.max() or 1)
            boxes = np.column_stack([sides[:-1], np.full(_BARS, _BAR_FOOT), sides[1:], tops])
            bars.append(boxes[:, order])
        return np.vstack(bars)

    def _style(self, plot: plotting.figure) -> None:
        plot.update(
            name="spread chart", title=None, tools=[], toolbar_location="right", min_border=2
        )
        theme.apply_style(plot)
        plot.toolbar.update(autohide=False, active_drag=None, active_scroll=None)
        for shown, grid, axis in (
            (plot.xaxis, plot.xgrid, self.x),
            (plot.yaxis, plot.ygrid, self.y),
        ):
            shown.ticker = grid.ticker = models.FixedTicker(ticks=sorted(axis.ticks))
            shown.major_label_overrides = axis.ticks
            shown.axis_label = axis.title[:40]
            shown.major_label_text_font_size = "11px"
        tooltip = "<b>@label</b> @others<br>@across across, @up up"
        theme.add_hover(plot, [plot.select_one({"name": "spread"})], tooltip)
        plot.tools[-1].limit = 1

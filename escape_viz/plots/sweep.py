"""A trend against one parameter of a random model."""

import math
from collections.abc import Iterable
from typing import Any

from bokeh.models import ColumnDataSource, Range1d
from bokeh.plotting import figure

from escape_core import MODELS, Sweep
from escape_core.analysis.trends import CHANCE_WHEEL_RATIO, trend_named
from escape_viz.plots import theme
from escape_viz.plots.common import OWN_DOT, LogScale, columns
from escape_viz.text.numbers import percent, writer_of


def sweep_plot(result: Sweep, *, trend: str = "lack_of_wheels") -> figure:
    """A trend along a model's parameter: a dot for each graph, and a line for them pooled.

    The line breaks where the trend is undefined, and a cross on the axis says so.

    Parameters
    ----------
    result : Sweep
        The result of `sweep`.
    trend : str
        A key of `TRENDS`.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> from escape_core import sweep
    >>> result = sweep("small-world", values=[0], fixed={"vertices": 20, "degree": 4})
    >>> plot = sweep_plot(result, trend="transitivity_1")
    >>> plot.select_one({"name": "sweep"}).data["text"]
    ['50%']
    """
    return SweepChart(result, trend).figure


class SweepChart:
    """The chart of `sweep_plot`, with a dot that can follow a slider."""

    def __init__(self, result: Sweep, trend: str, *, with_marker: bool = False) -> None:
        about, pooled = trend_named(trend), result.trend(trend)
        self._in_words = writer_of(about)
        samples = [
            (x, y)
            for x, row in zip(result.values, result.samples(trend), strict=True)
            for y in row
            if y is not None
        ]
        heights = [y for _, y in samples] + [y for y in pooled if y is not None]
        self._scale = None if about.is_share else LogScale.covering([*heights, CHANCE_WHEEL_RATIO])
        low, high = min(result.values), max(result.values)
        margin = 0.03 * (high - low) or 0.5
        self.figure = plot = theme.figure(
            x_range=(low - margin, high + margin),
            x_axis_label=MODELS[result.model].parameters[result.parameter].title.lower(),
            y_axis_label=about.title.lower() if not with_marker else None,
        )
        floor = self._set_heights(max(heights, default=0))
        graphs = plot.scatter(
            source=self._source(samples), size=6, color=theme.CONTEXT, alpha=0.7, line_width=0
        )
        together = self._source(sorted(zip(result.values, pooled, strict=True), key=lambda p: p[0]))
        together.name = "sweep"
        line = plot.line(source=together, color=theme.ACCENT, line_width=2.5)
        knots = plot.scatter(source=together, size=5, color=theme.ACCENT)
        legend = [("all graphs pooled", line), ("one graph", graphs)]
        if trend == "lack_of_wheels":
            level = [self._height(CHANCE_WHEEL_RATIO)] * 2
            chance = plot.line([low, high], level, color=theme.MUTED, line_dash="4 4")
            legend.append((f"chance: {CHANCE_WHEEL_RATIO}", chance))
        gaps = [x for x, y in zip(result.values, pooled, strict=True) if y is None]
        if gaps:
            crosses = plot.scatter(gaps, [floor] * len(gaps), marker="x", size=7, color=theme.MUTED)
            legend.append(("undefined", crosses))
        self._marked = self._source([])
        if with_marker:
            self._marked.name = "sweep marker"
            style: dict[str, Any] = OWN_DOT | {"fill_color": theme.HIGHLIGHT}
            legend.append(("the sliders' graph", plot.scatter(source=self._marked, **style)))
        theme.add_hover(plot, [knots], "<b>@text</b> at @x")
        theme.add_legend(plot, legend)

    def mark(self, value: float, trend: float | None) -> None:
        self._marked.data = dict(self._source([(value, trend)]).data)

    def _set_heights(self, largest: float) -> float:
        """Scale the y axis, and return a height just under its zero."""
        plot = self.figure
        if self._scale is not None:
            top = self._scale.top
            self._scale.label(plot.yaxis, plot.ygrid)
        else:
            top = next(top for top in (0.004, 0.02, 0.1, 0.2, 0.4, 1) if top >= largest)
            labels = {top * quarter / 4: percent(top * quarter / 4) for quarter in range(5)}
            theme.label_ticks(plot.yaxis, plot.ygrid, labels)
        plot.y_range = Range1d(-0.1 * top, 1.05 * top)
        return -0.055 * top

    def _height(self, value: float | None) -> float:
        return math.nan if value is None else self._scale(value) if self._scale else value

    def _source(self, points: Iterable[tuple[float, float | None]]) -> ColumnDataSource:
        rows = [(x, self._height(y), self._in_words(y)) for x, y in points]
        return ColumnDataSource(columns(rows, "x", "y", "text"))

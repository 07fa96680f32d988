"""The distances between compared graphs, as a heatmap."""

import math

import numpy as np
from bokeh.models import CustomJSHover, LinearColorMapper
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import Blues256
from bokeh.plotting import figure

from escape_core import Comparison
from escape_viz.plots import theme
from escape_viz.plots.common import name_ticks

_MOST_ROWS = 500
_MOST_NAMED = 32


def heatmap_plot(comparison: Comparison, *, focus: str | int = 0, series: bool = False) -> figure:
    """Every distance between two graphs, darker for nearer.

    Past 500 graphs, evenly spaced ones stand for the rest.

    Parameters
    ----------
    comparison : Comparison
        The result of `compare`.
    focus : str or int
        The name or place of the graph that stands out.
    series : bool
        Whether to keep the graphs in order, rather than put alike ones together.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> from escape_core import compare
    >>> import networkx as nx
    >>> result = compare({"ring": nx.cycle_graph(6), "star": nx.star_graph(5)})
    >>> plot = heatmap_plot(result)
    >>> plot.select_one({"name": "heatmap"}).data_source.data["image"][0].shape
    (2, 2)
    """
    own, total = comparison.index_of(focus), len(comparison.members)
    order = list(range(total)) if series else comparison.order.tolist()
    step = math.ceil(total / _MOST_ROWS)
    order = order[order.index(own) % step :: step]
    n, row = len(order), order.index(own)
    names = [comparison.names[i] for i in order]
    cells = comparison.distances[np.ix_(order, order)].astype(np.float32)

    plot = theme.figure(height=420, x_range=(0, n), y_range=(n, 0), tools="box_zoom,reset,save")
    plot.update(toolbar_location="right", toolbar_inner=False)  # inside, it would veil the cells
    # One far outlier must not leave all the other cells the same colour.
    farthest = float(np.quantile(cells[cells > 0], 0.98)) if cells.any() else 1.0
    colours = LinearColorMapper(palette=Blues256[:248], low=0, high=farthest)
    image = plot.image([cells], x=0, y=0, dw=n, dh=n, name="heatmap")
    image.glyph.update(color_mapper=colours)
    plot.quad(left=0, right=n, top=row, bottom=row + 1, fill_color=None, line_color=theme.HIGHLIGHT)

    labels = {i + 0.5: name for i, name in enumerate(names)}
    if n > _MOST_NAMED and not series:
        labels = {row + 0.5: names[row]}
    for axis, letters in ((plot.yaxis, 22), (plot.xaxis, 20)):
        name_ticks(axis, labels, _MOST_NAMED if n <= _MOST_NAMED else 12, letters)
        axis.update(axis_line_color=None, major_label_text_font_size="11px" if n < 17 else "10px")
    plot.xaxis.major_label_orientation = 0.7 if n < 9 else math.pi / 2
    plot.grid.visible = False
    theme.require_width(plot, 170 + 9 * len(plot.xaxis[0].ticker.ticks))
    bar = ColorBar(color_mapper=colours, width=8, padding=4, **theme.text_style("major_label_"))
    bar.major_tick_line_color = None
    plot.add_layout(bar, "right")

    theme.add_hover(plot, [image], "<b>$y{name}</b> to <b>$x{name}</b><br>@image{0.00}")
    name_at = CustomJSHover(args={"names": names}, code="return names[Math.floor(value)] ?? ''")
    plot.hover.formatters = {"$x": name_at, "$y": name_at}
    return plot

"""The trends that are shares, each on a strip among the published networks; and along a series."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from bokeh.models import ColumnDataSource, Range1d, Span
from bokeh.plotting import figure

from escape_core import TRENDS, Census, Significance, trends
from escape_core.analysis.trends import CHANCE_WHEEL_RATIO, trend_named
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.common import PUBLISHED_DOT, GraphSet, as_census, columns, name_ticks, short
from escape_viz.text.captions import trend_text
from escape_viz.text.numbers import percent, writer_of
from escape_viz.text.published import published_trend

_EXTRA_EDGE = {
    "wheel_more_edges": "has another edge",
    "hatted_more_edges": "has another edge",
    "wheel_one_more_edge": "has exactly one more",
    "hatted_one_more_edge": "has exactly one more",
}
_TRANSITIVITY = {
    "transitivity_1": "1 common neighbour",
    "transitivity_2": "2 common neighbours",
    "transitivity_3": "3 common neighbours",
}
_CLOSURE = {"near_clique_closure": "is complete"}
CLOSING_TRENDS = (*_TRANSITIVITY, *_CLOSURE)
_ROW, _AXIS, _MOST_NAMED = 27, 26, 14


@released_keywords(source="graph")
def extra_edge_plot(
    graph: GraphLike | Census,
    *,
    others: Iterable[GraphLike | Census] = (),
    series: bool = False,
    significance: Significance | None = None,
    legend: bool = True,
) -> figure:
    """How often a wheel, and a hatted 4-clique, has another edge.

    Parameters
    ----------
    graph : GraphLike or Census
        The graph, or its census.
    others : iterable of GraphLike or Census
        More graphs to draw. They may include `graph`, to give its place in a series.
    series : bool
        Whether the graphs are an ordered series. A long one is shaded from purple to green.
    significance : Significance, optional
        Adds the band of the rewired graphs.
    legend : bool
        Whether to draw the legend.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = extra_edge_plot(nx.complete_graph(5))
    >>> plot.select_one({"name": "extra edge"}).data["text"]
    ['100%', '100%', '0%', '0%']
    """
    return _strip_chart(
        _EXTRA_EDGE, "extra edge", GraphSet.of(graph, others, series), significance, legend
    )


@released_keywords(source="graph")
def transitivity_plot(
    graph: GraphLike | Census,
    *,
    others: Iterable[GraphLike | Census] = (),
    series: bool = False,
    significance: Significance | None = None,
    legend: bool = True,
) -> figure:
    """How often pairs with 1, 2 or 3 common neighbours are adjacent.

    Parameters
    ----------
    graph, others, series, significance, legend
        As for `extra_edge_plot`.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = transitivity_plot(nx.complete_bipartite_graph(2, 3))
    >>> plot.select_one({"name": "transitivity"}).data["text"]
    ['0%', '0%', '0%']
    """
    return _strip_chart(
        _TRANSITIVITY, "transitivity", GraphSet.of(graph, others, series), significance, legend
    )


@released_keywords(source="graph")
def closure_plot(
    graph: GraphLike | Census,
    *,
    others: Iterable[GraphLike | Census] = (),
    series: bool = False,
    significance: Significance | None = None,
    legend: bool = True,
) -> figure:
    """How often a near 5-clique is complete.

    Parameters
    ----------
    graph, others, series, significance, legend
        As for `extra_edge_plot`.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = closure_plot(nx.complete_graph(5))
    >>> plot.select_one({"name": "closure"}).data["text"]
    ['100%']
    """
    return _strip_chart(
        _CLOSURE, "closure", GraphSet.of(graph, others, series), significance, legend
    )


def _strip_chart(
    labels: Mapping[str, str], name: str, graph_set: GraphSet, significance: Any, legend: bool
) -> figure:
    heights = {key: -place for place, key in enumerate(labels)}
    left = -0.03
    plot = theme.figure(
        height=_ROW * len(labels) + _AXIS + (26 if legend else 0),
        x_range=(left, 1.03),
        min_border_right=76,
        y_range=(0.5 - len(labels), 0.5),
        min_border_left=164,
        toolbar_location="right",
    )
    theme.label_shares(plot.xaxis, plot.xgrid, step=50)
    plot.xaxis.axis_line_color = None
    plot.yaxis[0].update(
        ticker=list(heights.values()),
        major_label_overrides={heights[key]: label for key, label in labels.items()},
        major_label_standoff=30,
        axis_line_color=None,
    )
    plot.ygrid.visible = False
    ys = list(heights.values())
    plot.segment([0] * len(ys), ys, [1] * len(ys), ys, color=theme.LINE)
    bands = {key: significance and significance.band(key) for key in labels}
    ends = [(*band, heights[key]) for key, band in bands.items() if band]
    items = []
    if ends:
        rewired = ColumnDataSource(columns(ends, "low", "high", "y"))
        bars = plot.hbar("y", 0.6, "high", "low", source=rewired, color=theme.PALE, line_width=3)
        items.append(("rewired", bars))

    def dots(rows: list[tuple[str, str, float | None, str]], title: str = "", **style: Any) -> Any:
        data = columns([row for row in rows if row[2] is not None], "key", "graph", "x", "colour")
        data |= {"y": [heights[key] for key in data["key"]], "text": list(map(percent, data["x"]))}
        return plot.scatter("x", "y", source=ColumnDataSource(data, name=title or None), **style)

    published = [(key, *pair, "") for key in labels for pair in published_trend(key).items()]
    own = trends(graph_set.own)
    drawn = [("published", dots(list(published), **PUBLISHED_DOT))]
    for label, members in graph_set.groups():
        others = [(trends(member), colour) for member, colour in members]
        places = [(key, t.name, t[key], colour) for t, colour in others for key in labels]
        drawn.append((label, dots(places, size=10, fill_color="colour", line_color="white")))
    places = [(key, own.name, own[key], "") for key in labels]
    drawn.insert(0, (short(own.name), dots(places, name, **graph_set.own_dot)))
    rows = ColumnDataSource({"y": ys, "text": [trend_text(graph_set.own, key) for key in labels]})
    theme.add_text(
        plot,
        1.025,
        "y",
        "text",
        rows,
        text_color=theme.INK if len(graph_set.everyone) > 1 else theme.ACCENT,
        text_baseline="middle",
        x_offset=5,
        level="annotation",
    )
    ids = [TRENDS[key].patterns[0] for key in labels]
    theme.draw_patterns(plot, ids, [left] * len(ys), ys, size=25, offset=(-14, 0))
    theme.add_hover(plot, [renderer for _, renderer in drawn], "<b>@graph</b> @text")
    if legend:
        theme.add_legend(plot, [*drawn, *items])
    return plot


@released_keywords(sources="graphs")
def series_plot(
    graphs: Iterable[GraphLike | Census], *, keys: Sequence[str] = CLOSING_TRENDS
) -> figure:
    """Trends along an ordered series of graphs. A line breaks where its trend is undefined.

    Parameters
    ----------
    graphs : iterable of GraphLike or Census
        The series, in order.
    keys : sequence of str
        Keys of `TRENDS`, a line for each.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = series_plot([nx.star_graph(4), nx.complete_graph(5)])
    >>> plot.select_one({"name": "series transitivity_1"}).data["text"]
    ['0%', '100%']
    """
    are_shares = [trend_named(key).is_share for key in keys]
    series = [trends(as_census(graph)) for graph in graphs]
    places = list(range(1, len(series) + 1))
    plot = theme.figure(x_range=(0.6, len(series) + 0.4))
    plot.xgrid.visible = False
    names = {place: own.name for place, own in zip(places, series, strict=True)}
    name_ticks(plot.xaxis, names, _MOST_NAMED, 16)
    plot.xaxis.major_label_orientation = 0.6 if len(series) > 5 else "horizontal"
    if all(are_shares):
        plot.y_range = Range1d(-0.04, 1.04)
        theme.label_shares(plot.yaxis, plot.ygrid)
    else:
        top = max([CHANCE_WHEEL_RATIO, *(own[key] or 0 for own in series for key in keys)])
        plot.y_range = Range1d(0, 1.08 * top)
        plot.add_layout(Span(location=CHANCE_WHEEL_RATIO, line_dash="4 4", line_color=theme.MUTED))
    legend, hovered = [], []
    for key, colour in zip(keys, (theme.ACCENT, *theme.SERIES), strict=False):
        values = [own[key] for own in series]
        data = {
            "x": places,
            "y": [math.nan if value is None else value for value in values],
            "graph": [own.name for own in series],
            "text": list(map(writer_of(TRENDS[key]), values)),
        }
        source = ColumnDataSource(data, name=f"series {key}")
        line = plot.line("x", "y", source=source, color=colour, line_width=2)
        hovered.append(plot.scatter("x", "y", source=source, color=colour, size=6))
        legend.append((TRENDS[key].title, line))
    theme.add_hover(plot, hovered, "<b>@graph</b> @text")
    theme.add_legend(plot, legend, ncols=2)
    return plot

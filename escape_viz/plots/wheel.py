"""Wheels against hatted 4-cliques: the ESCAPE paper's "lack of wheels"."""

from collections.abc import Iterable, Sequence
from typing import Any

from bokeh.models import ColumnDataSource, Range1d
from bokeh.plotting import figure

from escape_core import Census, Significance, published_networks
from escape_core.analysis.trends import CHANCE_WHEEL_RATIO
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.common import PUBLISHED_DOT, GraphSet, LogScale, pattern_ids, short
from escape_viz.text.numbers import ratio

WHEEL, HATTED = "5-18", "5-19"


@released_keywords(source="graph")
def wheel_plot(
    graph: GraphLike | Census,
    *,
    others: Iterable[GraphLike | Census] = (),
    series: bool = False,
    significance: Significance | None = None,
) -> figure:
    """Wheels against hatted 4-cliques, among the published networks and the line of chance.

    Parameters
    ----------
    graph, others, significance
        As for `extra_edge_plot`.
    series : bool
        Whether to join the graphs in order.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = wheel_plot(nx.wheel_graph(5))
    >>> plot.select_one({"name": "wheel"}).data["wheels"]
    ['1']
    """
    graph_set = GraphSet.of(graph, others, series)
    pattern_ids(graph_set.own, 5, True)
    counted = [member for member in graph_set.everyone if member.size >= 5]
    published = published_networks()
    counts = [own.induced for own in counted] + [network.induced for network in published]
    scale = LogScale.covering(induced[id_] for induced in counts for id_ in (WHEEL, HATTED))
    margin = 0.03 * scale.top
    plot = theme.figure(
        height=460,
        x_range=Range1d(-margin, scale.top + margin, bounds="auto"),
        y_range=Range1d(-margin, scale.top + margin, bounds="auto"),
        x_axis_label="induced wheels (5-18)",
        y_axis_label="induced hatted 4-cliques (5-19)",
        tools="box_zoom,reset,save",
    )
    scale.label(plot.xaxis, plot.xgrid)
    scale.label(plot.yaxis, plot.ygrid)
    wheels = (10.0**scale.low, 10.0**scale.high)

    def dots(
        graphs: Sequence[Any], colours: Sequence[str] = (), name: str = "", **style: Any
    ) -> Any:
        pairs = [(own.induced[WHEEL], own.induced[HATTED]) for own in graphs]
        data = {
            "x": [scale(x) for x, _ in pairs],
            "y": [scale(y) for _, y in pairs],
            "graph": [own.name for own in graphs],
            "wheels": [f"{x:,}" for x, _ in pairs],
            "hatted": [f"{y:,}" for _, y in pairs],
            "ratio": [ratio(y / x if x else None) for x, y in pairs],
        } | ({"colour": list(colours)} if colours else {})
        return plot.scatter("x", "y", source=ColumnDataSource(data, name=name or None), **style)

    legend = []
    band = significance and significance.band("lack_of_wheels")
    if band:
        low, high = ([scale(max(end * x, 1e-9)) for x in wheels] for end in band)
        area = {"x": [scale(x) for x in wheels], "low": low, "high": high}
        rewired = ColumnDataSource(area, name="null band")
        legend.append(
            ("rewired", plot.varea("x", "low", "high", source=rewired, color=theme.PALE, alpha=0.6))
        )
    chance = plot.line(
        [scale(x) for x in wheels],
        [scale(CHANCE_WHEEL_RATIO * x) for x in wheels],
        color=theme.MUTED,
        line_dash="4 4",
    )
    hovered = [dots(published, **PUBLISHED_DOT)]
    legend = [("published", hovered[0]), (f"chance: {CHANCE_WHEEL_RATIO} to 1", chance), *legend]
    if graph_set.series:
        path = ([scale(member.induced[id_]) for member in counted] for id_ in (WHEEL, HATTED))
        plot.line(*path, color=theme.MUTED, line_width=1.5, name="series path")
    for label, members in graph_set.groups():
        ready = [(member, colour) for member, colour in members if member.size >= 5]
        if ready:
            graphs, colours = zip(*ready, strict=True)
            hovered.append(dots(graphs, colours, size=10, fill_color="colour", line_color="white"))
            legend.append((label, hovered[-1]))
    hovered.append(dots([graph_set.own], name="wheel", **graph_set.own_dot))

    _label_regions(plot, scale.top)
    theme.add_hover(
        plot, hovered, "<b>@graph</b><br>@hatted hatted 4-cliques<br>@wheels wheels<br>ratio @ratio"
    )
    items = [(short(graph_set.own.name), hovered[-1]), *legend]
    theme.add_legend(plot, items, **({"ncols": 4} if len(items) > 4 else {}))
    return plot


def _label_regions(plot: figure, top: float) -> None:
    x, y = [0.2 * top, 0.8 * top], [0.78 * top, 0.12 * top]
    theme.draw_patterns(plot, (HATTED, WHEEL), x, y, size=40, offset=(0, -40))
    labels = ColumnDataSource(
        {"x": x, "y": y, "text": ["wheels are scarce", "wheels are plentiful"]}
    )
    theme.add_text(plot, "x", "y", "text", labels, text_align="center")

"""Induced over non-induced, for each pattern."""

import math
from collections.abc import Callable, Iterable
from statistics import median
from typing import Any

from bokeh.models import ColumnDataSource, Range1d
from bokeh.plotting import figure

from escape_core import Census, CensusEstimate, trends
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.common import (
    OWN_DOT,
    PUBLISHED_DOT,
    GraphSet,
    LogScale,
    columns,
    estimated_ids,
    note_sixes,
    pattern_ids,
    short,
)
from escape_viz.text.numbers import percent
from escape_viz.text.published import published_ratios


@released_keywords(source="graph")
def ratios_plot(
    graph: GraphLike | Census | CensusEstimate,
    *,
    others: Iterable[GraphLike | Census] = (),
    series: bool = False,
    size: int | None = None,
    connected: bool | None = True,
    log: bool = False,
) -> figure:
    """The share of each pattern's copies that have no further edge, among published networks.

    A pattern with no copies has no dot. At size 6, only the commonest patterns are shown, and
    nothing is published. A `CensusEstimate` is drawn alone, with its 95% intervals.

    Parameters
    ----------
    graph, others, series
        As for `extra_edge_plot`.
    size, connected
        As for `census_plot`.
    log : bool
        Whether the scale is logarithmic.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = ratios_plot(nx.cycle_graph(4), size=4)
    >>> plot.select_one({"name": "ratios"}).data["text"]
    ['0%', '100%']
    """
    if isinstance(graph, CensusEstimate):
        return _estimated_ratios(graph, estimated_ids(graph, size, connected), log)
    graph_set = GraphSet.of(graph, others, series, 6 if size == 6 else 5)
    ids = pattern_ids(graph_set.own, size, connected)
    ratios = {id(member): trends(member).induced_ratio for member in graph_set.everyone}
    published = {id_: published_ratios(id_) for id_ in ids if published_ratios(id_)}
    plot = theme.figure(x_range=ids, y_axis_label="copies with no further edge")
    shown = [1] + [own.get(id_) or 0 for own in ratios.values() for id_ in ids]
    scale = LogScale.covering(
        [*shown, *(r for spread in published.values() for r in spread.values())]
    )

    def height(ratio: float | None) -> float:
        return math.nan if ratio is None else scale(ratio) if log else ratio

    def dots(rows: list[tuple[str, str, float, str]], name: str = "", **style: Any) -> Any:
        data = columns(rows, "id", "graph", "ratio", "colour")
        data |= {"y": list(map(height, data["ratio"])), "text": list(map(percent, data["ratio"]))}
        return plot.scatter("id", "y", source=ColumnDataSource(data, name=name or None), **style)

    legend, hovered = [], []
    if published:
        spreads = [sorted(spread.values()) for spread in published.values()]
        lows, highs = ([height(spread[end]) for spread in spreads] for end in (0, -1))
        plot.vbar(list(published), 0.42, highs, lows, color=theme.GRID, alpha=0.8)
        rows = [(id_, g, r, "") for id_, spread in published.items() for g, r in spread.items()]
        hovered.append(dots(rows, **PUBLISHED_DOT))
        middles = [height(median(spread)) for spread in spreads]
        dash = plot.scatter(
            list(published), middles, marker="dash", size=22, color=theme.MUTED, line_width=2
        )
        legend += [("published networks", hovered[-1]), ("their median", dash)]
    for label, members in graph_set.groups():
        if not any(ids[0] in member.induced for member, _ in members):
            continue  # They are not counted to this size.
        if graph_set.series:
            lines = [[height(ratios[id(member)].get(id_)) for id_ in ids] for member, _ in members]
            colours = [colour for _, colour in members]
            plot.multi_line([ids] * len(lines), lines, color=colours, line_width=1.5)
        rows = [
            (id_, member.name, ratio, colour)
            for member, colour in members
            for id_ in ids
            if (ratio := ratios[id(member)].get(id_)) is not None
        ]
        hovered.append(dots(rows, size=9, fill_color="colour", line_color="white"))
        legend.append((label, hovered[-1]))
    own = ratios[id(graph_set.own)]
    if graph_set.series:
        colour = graph_set.own_dot["fill_color"]
        plot.line(ids, [height(own[id_]) for id_ in ids], color=colour, line_width=2.5)
    rows = [(id_, graph_set.own.name, r, "") for id_ in ids if (r := own[id_]) is not None]
    hovered.append(dots(rows, "ratios", **graph_set.own_dot))

    _label_heights(plot, scale if log else None)
    theme.add_pattern_axis(plot, ids)
    note_sixes(plot, ids)
    theme.add_hover(plot, hovered, "<b>@graph</b><br>@id: @text")
    theme.add_legend(plot, [(short(graph_set.own.name), hovered[-1]), *legend])
    return plot


def _estimated_ratios(estimate: CensusEstimate, ids: list[str], log: bool) -> figure:
    ratios = {id_: estimate.induced_ratio[id_] for id_ in ids if id_ in estimate.induced_ratio}
    scale = LogScale.covering([1, *(end for ratio in ratios.values() for end in ratio)])
    height: Callable[[float], float] = scale if log else float
    data = theme.pattern_columns(list(ratios)) | {
        "y": [height(ratio.estimate) for ratio in ratios.values()],
        "text": ["≈ {} ({} to {})".format(*map(percent, ratio)) for ratio in ratios.values()],
    }
    plot = theme.figure(x_range=ids, y_axis_label="copies with no further edge, estimated")
    dots = plot.scatter("id", "y", source=ColumnDataSource(data, name="ratios"), **OWN_DOT)
    spans = [[height(ratio.low), height(ratio.high)] for ratio in ratios.values()]
    lines = plot.multi_line([[id_, id_] for id_ in ratios], spans, color=theme.INK, line_width=2)
    _label_heights(plot, scale if log else None)
    theme.add_pattern_axis(plot, ids)
    note_sixes(plot, ids)
    theme.add_pattern_hover(plot, [dots], "@text")
    theme.add_legend(plot, [(f"{short(estimate.name)}, estimated", dots), ("95% interval", lines)])
    return plot


def _label_heights(plot: figure, scale: LogScale | None) -> None:
    top = 1 if scale is None else scale.top
    plot.y_range = Range1d(-0.04 * top, 1.04 * top)
    if scale is None:
        theme.label_shares(plot.yaxis, plot.ygrid)
    else:
        scale.label(plot.yaxis, plot.ygrid)

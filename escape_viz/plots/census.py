"""Every pattern's count, on a log scale."""

from collections.abc import Mapping
from typing import Any

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_core import Census, Quads
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.common import LogScale, as_census, bar_width, pattern_ids

DIRECTED_LABELS = ("induced: exactly these arcs", "non-induced: further arcs allowed")


@released_keywords(source="graph")
def census_plot(
    graph: GraphLike | Census, *, size: int | None = None, connected: bool | None = True
) -> figure:
    """Bars of the induced and non-induced counts, on a log scale.

    A zero has no bar and is written as 0, while a count of 1 has a short one.

    Parameters
    ----------
    graph : GraphLike or Census
        The graph, or its census.
    size : int, optional
        The number of vertices of the patterns; by default the largest counted.
    connected : bool or None
        Whether to show the connected patterns or the others; None shows all.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = census_plot(nx.complete_graph(4), size=3)
    >>> plot.select_one({"name": "census"}).data["non_induced"]
    ['12', '4']
    """
    census = as_census(graph, size or 5)
    ids = pattern_ids(census, size, connected)
    plot, legend = count_bars(
        census.induced, census.non_induced, theme.pattern_columns(ids), name="census"
    )
    theme.add_pattern_axis(plot, ids, size=32 if len(ids) < 25 else 26)
    labels = ("induced: exactly this shape", "non-induced: further edges allowed")
    theme.add_legend(plot, list(zip(labels, legend, strict=True)))
    return plot


def directed_plot(quads: Quads, ids: list[str]) -> figure:
    """Bars of these triads and quads."""
    counts = quads.counts(), quads.counts(induced=False)
    plot, legend = count_bars(*counts, theme.pattern_columns(ids), name="directed census")
    theme.add_pattern_axis(plot, ids, size=38)
    theme.add_legend(plot, list(zip(DIRECTED_LABELS, legend, strict=True)))
    return plot


def count_bars(
    exact: Mapping[str, int],
    at_least: Mapping[str, int],
    patterns: dict[str, list[str]],
    *,
    name: str,
) -> tuple[figure, list[Any]]:
    """A figure, and its induced and non-induced bars. `patterns` is as `theme.pattern_columns`."""
    ids = patterns["id"]
    induced = [exact[id_] for id_ in ids]
    non_induced = [at_least[id_] for id_ in ids]
    scale = LogScale.covering([1, *induced, *non_induced])
    data = patterns | {
        "induced": [f"{count:,}" for count in induced],
        "non_induced": [f"{count:,}" for count in non_induced],
        "induced_height": [scale(count) for count in induced],
        "non_induced_height": [scale(count) for count in non_induced],
        "zero": ["" if count else "0" for count in induced],
    }
    bars = ColumnDataSource(data, name=name)
    plot = theme.figure(x_range=ids, y_range=(0, scale.top * 1.03), y_axis_label="count, log scale")
    width = bar_width(len(ids))
    behind = plot.vbar("id", width, "non_induced_height", source=bars, color=theme.PALE)
    front = plot.vbar("id", width, "induced_height", source=bars, color=theme.ACCENT)
    theme.add_text(plot, "id", 0, "zero", bars, text_align="center", y_offset=-3)
    columns = plot.vbar("id", 1, scale.top, source=bars, alpha=0)
    scale.label(plot.yaxis, plot.ygrid)
    theme.add_pattern_hover(plot, [columns], "@induced induced<br>@non_induced non-induced")
    return plot, [front, behind]

"""Every pattern's count, on a log scale."""

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_core import Census, Quads, Triads, triads
from escape_core.counts.result import Counts
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.common import LogScale, as_census, bar_width, pattern_ids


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
    return _count_bars(census, pattern_ids(census, size, connected), "census")


@released_keywords(source="graph")
def triads_plot(graph: GraphLike | Triads) -> figure:
    """Bars of the 16 directed triads' induced and non-induced counts, on a log scale.

    Parameters
    ----------
    graph : GraphLike or Triads
        A directed graph, or its triads.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = triads_plot(nx.DiGraph([(0, 1), (1, 2), (2, 0)]))
    >>> bars = plot.select_one({"name": "triads"}).data
    >>> bars["id"][bars["induced"].index("1")]
    '030C'
    """
    result = graph if isinstance(graph, Triads) else triads(graph)
    return _count_bars(result, list(result.induced), "triads", 40)


def directed_plot(quads: Quads, ids: list[str]) -> figure:
    """Bars of these triads and quads."""
    return _count_bars(quads, ids, "directed census", 38)


def _count_bars(counts: Counts, ids: list[str], name: str, pixels: int | None = None) -> figure:
    exact, at_least = counts.counts(), counts.counts(induced=False)
    induced = [exact[id_] for id_ in ids]
    non_induced = [at_least[id_] for id_ in ids]
    scale = LogScale.covering([1, *induced, *non_induced])
    data = theme.pattern_columns(ids) | {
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
    theme.add_pattern_axis(plot, ids, size=pixels)
    these, links = ("these arcs", "arcs") if counts.directed else ("this shape", "edges")
    labels = f"induced: exactly {these}", f"non-induced: further {links} allowed"
    theme.add_legend(plot, list(zip(labels, (front, behind), strict=True)))
    return plot

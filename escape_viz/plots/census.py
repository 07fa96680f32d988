"""Every pattern's count, on a log scale."""

from collections.abc import Sequence

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_core import Census, CensusEstimate, Quads, Triads, triads
from escape_core.catalogue.lookup import ids_of
from escape_core.counts.result import Counts
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.common import (
    MOST_BARS,
    LogScale,
    as_census,
    bar_width,
    estimated_ids,
    note_sixes,
    pattern_ids,
)


@released_keywords(source="graph")
def census_plot(
    graph: GraphLike | Census | CensusEstimate,
    *,
    size: int | None = None,
    connected: bool | None = True,
) -> figure:
    """Bars of the induced and non-induced counts, on a log scale.

    A zero has no bar and is written as 0, while a count of 1 has a short one. At size 6, only
    the commonest patterns are shown.

    Parameters
    ----------
    graph : GraphLike, Census or CensusEstimate
        The graph, or its census. The bars of an estimate have lines for their 95% intervals.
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
    if isinstance(graph, CensusEstimate):
        plot = _estimate_bars(graph, ids := estimated_ids(graph, size, connected))
    else:
        census = as_census(graph, size or 5)
        plot = _count_bars(census, ids := pattern_ids(census, size, connected), "census")
    note_sixes(plot, ids)
    return plot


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


def directed_plot(quads: Quads) -> figure:
    """Draw bars of the connected triads that occur, then of the commonest quads."""
    counts, triads = quads.counts(), ids_of(3, True, directed=True)
    ids = sorted(filter(counts.get, triads), key=lambda id_: -counts[id_]) + quads.occurring()
    return _count_bars(quads, ids[:MOST_BARS] or triads, "directed census", 38)


def _count_bars(counts: Counts, ids: list[str], name: str, pixels: int | None = None) -> figure:
    tables = counts.counts(), counts.counts(induced=False)
    induced, non_induced = ([table[id_] for id_ in ids] for table in tables)
    scale = LogScale.covering([1, *induced, *non_induced])
    bars = ColumnDataSource(theme.pattern_columns(ids), name=name)
    for kind, own in (("induced", induced), ("non_induced", non_induced)):
        bars.data.update(_columns(kind, scale, own, [f"{count:,}" for count in own]))
    bars.data["zero"] = ["" if count else "0" for count in induced]
    return _draw_bars(bars, scale, "count", counts.directed, pixels)


def _estimate_bars(estimate: CensusEstimate, ids: list[str]) -> figure:
    tables = {"induced": estimate.induced, "non_induced": estimate.non_induced}
    ends = {kind: [table[id_] for id_ in ids] for kind, table in tables.items()}
    scale = LogScale.covering([1, *(own.high for row in ends.values() for own in row)])
    bars = ColumnDataSource(theme.pattern_columns(ids) | {"zero": [""] * len(ids)}, name="census")
    for kind, row in ends.items():
        texts = ["{} ({})".format(*own.words()) for own in row]
        bars.data.update(_columns(kind, scale, [own.estimate for own in row], texts))
    plot = _draw_bars(bars, scale, "estimate")
    spans = [[scale(own.low), scale(own.high)] for row in ends.values() for own in row]
    plot.multi_line([[id_, id_] for id_ in ids] * 2, spans, color=theme.INK, line_width=2)
    return plot


def _columns(kind: str, scale: LogScale, values: Sequence[float], texts: list[str]) -> dict:
    return {kind: texts, f"{kind}_height": list(map(scale, values))}


def _draw_bars(
    bars: ColumnDataSource,
    scale: LogScale,
    quantity: str,
    directed: bool = False,
    pixels: int | None = None,
) -> figure:
    ids, top = list(bars.data["id"]), scale.top * 1.03
    plot = theme.figure(x_range=ids, y_range=(0, top), y_axis_label=f"{quantity}, log scale")
    width = bar_width(len(ids))
    behind = plot.vbar("id", width, "non_induced_height", source=bars, color=theme.PALE)
    front = plot.vbar("id", width, "induced_height", source=bars, color=theme.ACCENT)
    theme.add_text(plot, "id", 0, "zero", bars, text_align="center", y_offset=-3)
    columns = plot.vbar("id", 1, scale.top, source=bars, alpha=0)
    scale.label(plot.yaxis, plot.ygrid)
    theme.add_pattern_hover(plot, [columns], "@induced induced<br>@non_induced non-induced")
    theme.add_pattern_axis(plot, ids, size=pixels)
    these, links = ("these arcs", "arcs") if directed else ("this shape", "edges")
    labels = f"induced: exactly {these}", f"non-induced: further {links} allowed"
    theme.add_legend(plot, list(zip(labels, (front, behind), strict=True)))
    return plot

"""The 16 directed triads' counts, on a log scale."""

from bokeh.plotting import figure

from escape_core import TRIADS, Triads, triads
from escape_core.catalogue.drawing import data_uri
from escape_core.catalogue.lookup import pattern_svg
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_viz.plots import theme
from escape_viz.plots.census import DIRECTED_LABELS, count_bars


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
    ids = list(TRIADS)
    patterns = {
        "id": ids,
        "pattern": [triad.name for triad in TRIADS.values()],
        "drawing": [data_uri(pattern_svg(id_)) for id_ in ids],
    }
    plot, legend = count_bars(result.induced, result.non_induced, patterns, name="triads")
    theme.add_pattern_axis(plot, ids, size=40, draw=pattern_svg)
    theme.add_legend(plot, list(zip(DIRECTED_LABELS, legend, strict=True)))
    return plot

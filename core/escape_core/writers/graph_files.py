"""The graph with its counts and positions, for Gephi and Cytoscape."""

from __future__ import annotations

from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from escape_core.counts.frames import with_attributes
from escape_core.counts.pattern_columns import Patterns, by_title, has_arcs
from escape_core.execution.progress import raise_if_cancelled
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.layouts import checked_positions, layout
from escape_core.search.arguments import as_orbits
from escape_core.support.compat import released_keywords
from escape_core.writers.destinations import Destination, choose_format, writing_text
from escape_core.writers.graph_xml import gexf, graphml
from escape_core.writers.tables import edge_columns, vertex_counts, with_arcs

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from escape_core.counts.orbits import Orbits

GRAPH_FORMATS = ("graphml", "gexf")

_RESERVED = ("id", "label", "x", "y", "source", "target", "node_for_adding")
_RESERVED_ON_GEXF_EDGES = ("key", "networkx_key", "u_for_edge", "v_for_edge")
"""NetworkX passes attributes as keywords, so the names of its own arguments would crash it."""
_SPACING = 40
"""Gephi draws a vertex 20 units wide, and our layouts leave about one unit for each."""


@released_keywords(source="graph")
def save_graph(
    graph: GraphLike | Orbits,
    destination: Destination,
    *,
    format: str | None = None,
    positions: ArrayLike | None = None,
    induced: bool = True,
    size: int | None = None,
    directed: bool = False,
    patterns: Patterns = (),
    cancel: Event | None = None,
) -> None:
    """Write the simple graph, with the columns of `vertex_table` and `edge_table`.

    Time is linear in the file, which takes 700 to 900 bytes an edge at size 4.

    Parameters
    ----------
    graph : GraphLike or Orbits
    destination : path or binary file
    format : {"graphml", "gexf"}, optional
        By default the path's suffix.
    positions : array of shape (n, 2), optional
        By default the graph's own, or else a layout.
    induced : bool
        Whether the orbit columns count induced copies.
    size : {4, 5}, optional
        Size 5 adds ORCA's orbits. By default it is that of the `Orbits` given, or 4.
    directed : bool
        Write the arcs, each with its own attributes and the counts of its edge. The graph is then
        read as by `triads`. Otherwise the file is undirected.
    patterns : pattern, list or mapping
        Add the roles in these, as in `vertex_features`.
    cancel : threading.Event, optional
        Once it is set, the work stops with `Cancelled`.

    Notes
    -----
    A vertex's id is its label, or its number if labels repeat. A layout is scaled for Gephi, and
    GraphML has the positions as `x` and `y`. An attribute with a count of 2^63 or more is a string.
    A control character that XML forbids becomes U+FFFD. GEXF also has the column of weights as
    each edge's `weight`. An attribute whose name the format or NetworkX needs, such as `key` in
    GEXF, gets `file_` in front.

    Examples
    --------
    >>> from io import BytesIO
    >>> save_graph([("a", "b"), ("b", "c")], file := BytesIO(), format="graphml")
    >>> file.getvalue().count(b"<edge ")
    2
    """
    format = choose_format(destination, format, GRAPH_FORMATS)
    write = {"graphml": graphml, "gexf": gexf}[format]
    wanted = by_title(patterns, induced)
    counts = as_orbits(with_arcs(graph) if directed or has_arcs(wanted) else graph, cancel, size)
    graph = counts.graph
    reserved = _RESERVED + (_RESERVED_ON_GEXF_EDGES if format == "gexf" else ())
    edges = edge_columns(counts, induced, {}, reserved, cancel, directed, wanted)
    if positions is None:
        positions = spaced_out(graph, layout(counts, cancel=cancel))
    points = checked_positions(counts, positions)
    own = vertex_counts(counts, induced, wanted, _RESERVED, cancel)
    vertices = with_attributes(own, graph.vertex_attributes, _RESERVED)
    with writing_text(destination) as text:
        for piece in write(graph, points, vertices, edges, directed):
            raise_if_cancelled(cancel)
            text.write(piece)


def spaced_out(graph: Graph, positions: Array) -> Array:
    """A layout of ours at the scale that Gephi expects. The file's own is left as it is."""
    own = graph.positions
    if graph.n_vertices == 0 or (own is not None and np.array_equal(positions, own)):
        return positions
    return (_SPACING * (positions - positions.mean(axis=0))).round(2)

"""The graph with its counts and positions, for Gephi and Cytoscape."""

from __future__ import annotations

from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from escape_core.errors import InputError
from escape_core.execution.progress import raise_if_cancelled
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.layouts import layout
from escape_core.search.arguments import as_orbits
from escape_core.support.compat import released_keywords
from escape_core.writers.destinations import Destination, choose_format, writing_text
from escape_core.writers.graph_xml import gexf, graphml
from escape_core.writers.tables import edge_columns, vertex_counts, with_attributes

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from escape_core.counts.orbits import Orbits

GRAPH_FORMATS = ("graphml", "gexf")

_RESERVED = ("id", "label", "x", "y", "source", "target")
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
    cancel: Event | None = None,
) -> None:
    """Write the simple undirected graph, with the columns of `vertex_table` and `edge_table`.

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
    cancel : threading.Event, optional
        Once it is set, the work stops with `Cancelled`.

    Notes
    -----
    A vertex's id is its label, or its number if labels repeat. A layout is scaled for Gephi, and
    GraphML has the positions as `x` and `y`. An attribute with a count of 2^63 or more is a string.
    A control character that XML forbids becomes U+FFFD.

    Examples
    --------
    >>> from io import BytesIO
    >>> save_graph([("a", "b"), ("b", "c")], file := BytesIO(), format="graphml")
    >>> file.getvalue().count(b"<edge ")
    2
    """
    write = {"graphml": graphml, "gexf": gexf}[choose_format(destination, format, GRAPH_FORMATS)]
    counts = as_orbits(graph, cancel, size)
    graph = counts.graph
    if positions is None:
        positions = spaced_out(graph, layout(counts, cancel=cancel))
    points = np.asarray(positions, float)
    if points.shape != (graph.n_vertices, 2) or not np.isfinite(points).all():
        raise InputError(f"Positions must be {graph.n_vertices:,} pairs of finite numbers.")
    vertices = with_attributes(vertex_counts(counts, induced), graph.vertex_attributes, _RESERVED)
    edges = edge_columns(counts, induced, {}, _RESERVED, cancel)
    with writing_text(destination) as text:
        for piece in write(graph, points, vertices, edges):
            raise_if_cancelled(cancel)
            text.write(piece)


def spaced_out(graph: Graph, positions: Array) -> Array:
    """A layout of ours at the scale that Gephi expects. The file's own is left as it is."""
    own = graph.positions
    if graph.n_vertices == 0 or (own is not None and np.array_equal(positions, own)):
        return positions
    return (_SPACING * (positions - positions.mean(axis=0))).round(2)

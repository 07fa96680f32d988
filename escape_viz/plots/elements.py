"""The network as a HoloViews element. Importing this module imports HoloViews."""

import sys
from collections.abc import Mapping
from importlib import import_module
from typing import Any

import holoviews as hv
import numpy as np
import pandas as pd

from escape_core import Orbits
from escape_core.counts.frames import with_attributes
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.layouts import checked_positions
from escape_core.search.arguments import as_orbits
from escape_core.writers.tables import edge_columns, vertex_counts
from escape_viz.plots import theme
from escape_viz.ui.internals import load_holoviews_scripts

_SUMMARY = ("label", "degree", "triangles", "stars", "cliques")


def to_holoviews(
    graph: GraphLike | Orbits,
    *,
    positions: Array | Mapping[Any, Any] | None = None,
    induced: bool = True,
    seed: int = 0,
) -> hv.Graph:
    """The whole network as a HoloViews graph, to style, select from and compose.

    It renders with Bokeh and Matplotlib. In a notebook it displays with no `hv.extension` call.
    HoloViews then asks Panel's CDN for style sheets, and does without them if there is no internet.
    Every edge is drawn, so past some 50,000 use `holoviews.operation.datashader`.

    Parameters
    ----------
    graph : GraphLike or Orbits
    positions : array of shape (n, 2), or mapping from labels, optional
        By default those of `layout`.
    induced : bool
        Whether the orbit columns count induced copies.
    seed : int
        The seed of the layout.

    Returns
    -------
    holoviews.Graph
        Its `nodes` have `x`, `y`, `index`, `label` as text, and the columns of `vertex_table`.
        Its edges have the indices `source` and `target`, and the columns of `edge_table`. A count
        too large for 64 bits is a float.

    Examples
    --------
    >>> network = to_holoviews([("hub", leaf) for leaf in "abcd"])
    >>> network.nodes.select(stars=4)["label"].tolist()
    ['hub']
    """
    counts = as_orbits(graph)
    graph = counts.graph
    x, y = checked_positions(counts, positions, seed).T
    labels = np.array([str(label) for label in graph.labels], object)
    own = {"x": x, "y": y, "index": np.arange(graph.n_vertices), "label": labels}
    at_vertices = {key: _numbers(a) for key, a in vertex_counts(counts, induced).items()}
    vertices = with_attributes(own | at_vertices, graph.vertex_attributes)
    sources, targets = graph.edges.T
    edges = edge_columns(counts, induced, {"source": sources, "target": targets})
    for role in counts.edge_roles:
        edges[role.column] = _numbers(edges[role.column].to_numpy())
    nodes = hv.Nodes(vertices, vdims=_after(vertices, 3))
    _load_backends()
    return _styled(hv.Graph((edges, nodes), ["source", "target"], _after(edges, 2)))


def _numbers(counts: Array) -> Array:
    return counts.astype(float) if counts.dtype == object else counts


def _after(frame: pd.DataFrame, keys: int) -> list[str]:
    return list(frame.columns[keys:])


def _load_backends() -> None:
    """Register both, but leave alone whichever the user has chosen."""
    chosen = hv.Store.current_backend if hv.Store.renderers else "bokeh"
    if "ipykernel" in sys.modules:
        load_holoviews_scripts(hv.extension)
    for name in ("bokeh", "mpl"):
        import_module(f"holoviews.plotting.{name}")
    hv.Store.set_current_backend(chosen)


def _styled(network: hv.Graph) -> hv.Graph:
    size = float(np.clip(120 / np.sqrt(len(network.nodes) + 1), 3, 12))
    shared = {
        "xaxis": None,
        "yaxis": None,
        "node_color": theme.ACCENT,
        "edge_color": theme.CONTEXT,
        "edge_alpha": float(np.clip(30 / np.sqrt(len(network) + 1), 0.15, 0.9)),
        "node_size": size,
        "show_frame": False,
    }
    if len(network.nodes):  # HoloViews cannot scale an empty range
        shared["data_aspect"] = 1
    tooltips = [(name, f"@{name}") for name in _SUMMARY]
    network.opts(
        backend="bokeh",
        frame_width=420,
        frame_height=340,
        node_line_color="white",
        edge_line_width=1,
        hover_tooltips=tooltips,
        **shared,
    )
    return network.opts(
        backend="matplotlib", fig_inches=6, node_edgecolors="white", edge_linewidth=0.7, **shared
    )

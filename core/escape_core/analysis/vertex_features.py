"""Features for learning: one row of orbit counts for each vertex of each graph."""

from __future__ import annotations

from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.analysis.collection import graphs_of, items_of
from escape_core.counts.orbits import orbits
from escape_core.execution.monitor import watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphsLike

if TYPE_CHECKING:
    import pandas as pd


def vertex_features(
    graphs: GraphsLike,
    size: int = 5,
    *,
    induced: bool = True,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> pd.DataFrame:
    """The graphlet degree vector of every vertex of every graph, in ORCA's numbering.

    Parameters
    ----------
    graphs : iterable, mapping, Collection or path
        Graphs, a mapping from names to them, or a collection.
    size : {4, 5}
        For 15 or 73 orbits.
    induced : bool
        Whether to give induced or non-induced counts.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    pandas.DataFrame
        Indexed by graph and vertex, in the order given, lone vertices included.

    Examples
    --------
    >>> vertex_features({"edge": [(0, 1)], "wedge": [(0, 1), (1, 2)]}).loc["wedge", "o2"].tolist()
    [0, 1, 0]
    """
    import pandas as pd

    items = watched(lambda _: items_of(graphs), None, cancel)
    parts = graphs_of(items, "vertices to count at")
    running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
    # The orbits of connected patterns do not see other components, so one count serves for all.
    table = orbits(_side_by_side(parts), size, **running).orca(induced)
    owners = np.repeat(np.arange(len(parts)), [part.n_vertices for part in parts])
    codes, labels = pd.factorize(table.index.to_numpy(), use_na_sentinel=False)
    levels = [[item.name for item in items], pd.Index(labels, object, tupleize_cols=False)]
    table.index = pd.MultiIndex(levels, [owners, codes], names=["graph", "vertex"])
    return table


def _side_by_side(graphs: list[Graph]) -> Graph:
    firsts = np.cumsum([0, *(graph.n_vertices for graph in graphs)])
    edges = np.concatenate([np.empty((0, 2), int), *(graph.edges for graph in graphs)])
    edges += np.repeat(firsts[:-1], [graph.n_edges for graph in graphs])[:, None]
    labels = np.concatenate([np.empty(0, object), *(graph.labels for graph in graphs)])
    return Graph.from_pairs(firsts[-1], edges, labels=labels)

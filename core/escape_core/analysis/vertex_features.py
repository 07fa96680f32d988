"""Features for learning: one row of orbit counts for each vertex of each graph."""

from __future__ import annotations

from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.analysis.collection import graphs_of, items_of
from escape_core.counts.general.query import graph_for
from escape_core.counts.orbits import orbits
from escape_core.counts.pattern_columns import (
    Patterns,
    by_title,
    has_arcs,
    has_conditions,
    named_apart,
    pattern_in,
    vertex_columns,
)
from escape_core.execution.monitor import watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph.types import GraphsLike
from escape_core.graph.union import disjoint_union

if TYPE_CHECKING:
    import pandas as pd


def vertex_features(
    graphs: GraphsLike,
    size: int = 5,
    *,
    induced: bool = True,
    patterns: Patterns = (),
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
    patterns : pattern, list or mapping
        As for `features`, with a column for each role: "6-cycle", or "a-b-c: b" if it has several.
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
    >>> vertex_features([[(0, 1), (1, 2)]], patterns="a-b-c").columns[-2:].tolist()
    ['a-b-c: a', 'a-b-c: b']
    """
    import pandas as pd

    wanted = by_title(patterns, induced)
    items = watched(lambda _: items_of(graphs, assume_directed=has_arcs(wanted)), None, cancel)
    parts = graphs_of(items, "vertices to count at")
    running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
    for pattern in map(pattern_in, wanted.values()):
        for part in parts if pattern.directed else ():
            graph_for(part, pattern)  # refuses one without arcs, which the union would hide
    # The roles in connected patterns do not see other components, so one count serves for all.
    whole = disjoint_union(parts, has_conditions(wanted))
    more = vertex_columns(whole, wanted, **running)
    table = orbits(whole, size, **running).orca(induced)
    table = table.assign(**named_apart(more, table))
    owners = np.repeat(np.arange(len(parts)), [part.n_vertices for part in parts])
    codes, labels = pd.factorize(table.index.to_numpy(), use_na_sentinel=False)
    levels = [[item.name for item in items], pd.Index(labels, object, tupleize_cols=False)]
    table.index = pd.MultiIndex(levels, [owners, codes], names=["graph", "vertex"])
    return table

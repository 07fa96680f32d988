"""Features for learning: one row of counts a graph."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.analysis.collection import (
    Item,
    censuses_of,
    directed_counts_of,
    graphs_of,
    items_of,
)
from escape_core.catalogue.lookup import ids_up_to
from escape_core.counts.census import Census
from escape_core.counts.directions import arcs_of
from escape_core.counts.pattern_batch import count_each
from escape_core.counts.pattern_columns import (
    Patterns,
    by_title,
    has_arcs,
    named_apart,
    pattern_in,
)
from escape_core.execution.progress import ProgressCallback
from escape_core.graph.types import GraphsLike
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd


@released_keywords(sources="graphs")
def features(
    graphs: GraphsLike,
    size: int = 5,
    *,
    induced: bool = True,
    connected: bool | None = None,
    classes: bool = False,
    directed: bool = False,
    patterns: Patterns = (),
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> pd.DataFrame:
    """A row of counts for each graph, for learning.

    Parameters
    ----------
    graphs : iterable, mapping, Collection or path
        Graphs or censuses, a mapping from names to them, or a collection.
    size : {3, 4, 5, 6}
        The vertices in the largest pattern.
    induced : bool
        Whether to give induced or non-induced counts.
    connected : bool, optional
        Keep only the connected patterns, or only the disconnected ones.
    classes : bool
        Put a labelled collection's `class` column first.
    directed : bool
        Give `arcs`, the triads and, unless `size` is 3, the quads instead. Graphs are then read as
        by `triads`.
    patterns : pattern, list or mapping
        Add a column for each of these, which are anything that `count` takes. It is named by the
        mapping's key or by the pattern's text. A written pattern is induced only if it says so.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    pandas.DataFrame
        `vertices`, `edges` and each pattern by id, in int64, or Python integers past that.

    Examples
    --------
    >>> features([[(0, 1), (1, 2)], [(0, 1), (1, 2), (2, 0)]], 3)["3-2"].tolist()
    [0, 1]
    >>> features([[(0, 1), (1, 2)], [(0, 1), (1, 2), (2, 0)]], patterns="a-b-c")["a-b-c"].tolist()
    [1, 3]
    """
    wanted = by_title(patterns, induced)
    items = items_of(graphs, directed, assume_directed=has_arcs(wanted))
    running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
    parts = graphs_of(items, "copies of other patterns") if wanted else []
    more = {
        title: [result.count for result in count_each(parts, pattern_in(given), **running)]
        for title, given in wanted.items()
    }
    frame = _catalogue_frame(items, size, induced, connected, classes, directed, **running)
    for title, counts in named_apart(more, frame).items():
        frame[title] = np.array(counts, np.int64 if max(counts, default=0) < 2**63 else object)
    return frame


def _catalogue_frame(
    items: list[Item],
    size: int,
    induced: bool,
    connected: bool | None,
    classes: bool,
    directed: bool,
    **running: Any,
) -> pd.DataFrame:
    names, groups = [item.name for item in items], [item.group for item in items if classes]
    ids = ids_up_to(size, connected, directed)
    if not directed:
        return feature_frame(names, censuses_of(items, size, **running), ids, induced, groups)
    digraphs = graphs_of(items)
    counted = directed_counts_of(digraphs, size, induced, **running)
    rows = [
        [graph.n_vertices, graph.n_edges, len(arcs_of(graph)), *(counts[id_] for id_ in ids)]
        for graph, counts in zip(digraphs, counted, strict=True)
    ]
    return _frame(names, rows, ["vertices", "edges", "arcs", *ids], groups)


def feature_frame(
    names: Sequence[str],
    censuses: Sequence[Census],
    patterns: Sequence[str],
    induced: bool = True,
    groups: Sequence[str | None] = (),
) -> pd.DataFrame:
    """The table of graphs that are counted already, with a `class` column if any has a group."""
    rows = [
        [c.n_vertices, c.n_edges, *map(c.counts(induced).__getitem__, patterns)] for c in censuses
    ]
    return _frame(names, rows, ["vertices", "edges", *patterns], groups)


def _frame(
    names: Sequence[str], rows: list[list[int]], columns: list[str], groups: Sequence[str | None]
) -> pd.DataFrame:
    import pandas as pd

    fits = all(max(row) < 2**63 for row in rows)
    values = np.array(rows, np.int64 if fits else object).reshape(len(rows), len(columns))
    frame = pd.DataFrame(values, pd.Index(names, name="graph"), columns)
    if any(group is not None for group in groups):
        frame.insert(0, "class", groups)
    return frame

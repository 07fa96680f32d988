"""Columns of counts as DataFrames, indexed by the graph's labels."""

from __future__ import annotations

from typing import TYPE_CHECKING

from escape_core.graph import Graph
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd


def numbered(counts: Array, index: pd.Index, *, copy: bool = True) -> pd.DataFrame:
    """Give a table the columns o0, o1 and so on."""
    import pandas as pd

    return pd.DataFrame(counts, index, [f"o{i}" for i in range(counts.shape[1])], copy=copy)


def vertex_index(graph: Graph) -> pd.Index:
    import pandas as pd

    return pd.Index(graph.labels, object, name="vertex", tupleize_cols=False)


def pair_index(graph: Graph, pairs: Array) -> pd.MultiIndex:
    """Index the graph's edges, or its arcs, by the labels of their ends."""
    import pandas as pd

    codes, labels = pd.factorize(graph.labels, use_na_sentinel=False)
    level = pd.Index(labels, object, tupleize_cols=False)
    return pd.MultiIndex([level, level], codes[pairs.T], names=["source", "target"])

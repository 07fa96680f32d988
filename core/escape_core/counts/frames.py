"""Columns of counts as DataFrames, indexed by the graph's labels."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from escape_core.graph import Graph
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd


def numbered(counts: Array) -> dict[str, Array]:
    """A table's columns, named o0, o1 and so on."""
    return {f"o{number}": column for number, column in enumerate(counts.T)}


def by_vertex(graph: Graph, columns: Mapping[str, Array]) -> pd.DataFrame:
    import pandas as pd

    index = pd.Index(graph.labels, object, name="vertex", tupleize_cols=False)
    return pd.DataFrame(columns, index)


def by_pair(graph: Graph, pairs: Array, columns: Mapping[str, Array]) -> pd.DataFrame:
    """For `pairs` that are the graph's edges or its arcs."""
    import pandas as pd

    codes, labels = pd.factorize(graph.labels, use_na_sentinel=False)
    level = pd.Index(labels, object, tupleize_cols=False)
    index = pd.MultiIndex([level, level], codes[pairs.T], names=["source", "target"])
    return pd.DataFrame(columns, index)

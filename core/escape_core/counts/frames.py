"""Columns of counts as DataFrames, with the graph's labels and attributes."""

from __future__ import annotations

from collections.abc import Container, Mapping
from typing import TYPE_CHECKING

import numpy as np

from escape_core.graph import Graph, pairs_and_values
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd


def numbered(counts: Array, index: pd.Index, *, copy: bool = True) -> pd.DataFrame:
    """Give a table the columns o0, o1 and so on."""
    import pandas as pd

    return pd.DataFrame(counts, index, [f"o{i}" for i in range(counts.shape[1])], copy=copy)


def vertex_frame(graph: Graph, columns: Mapping[str, Array]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns, vertex_index(graph))


def pair_frame(graph: Graph, pairs: Array, columns: Mapping[str, Array]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns, pair_index(graph, pairs))


def vertex_index(graph: Graph) -> pd.Index:
    import pandas as pd

    return pd.Index(graph.labels, object, name="vertex", tupleize_cols=False)


def pair_index(graph: Graph, pairs: Array) -> pd.MultiIndex:
    """Index the graph's edges, or its arcs, by the labels of their ends."""
    import pandas as pd

    codes, labels = pd.factorize(graph.labels, use_na_sentinel=False)
    level = pd.Index(labels, object, tupleize_cols=False)
    return pd.MultiIndex([level, level], codes[pairs.T], names=["source", "target"])


def edge_ends(graph: Graph, directed: bool = False) -> dict[str, Array]:
    pairs, _ = pairs_and_values(graph, directed)
    return label_columns(graph, dict(zip(("source", "target"), pairs.T, strict=True)))


def label_columns(graph: Graph, columns: Mapping[str, Array | slice]) -> dict[str, Array]:
    """Label each column of vertices. If some labels are alike, add the vertices' numbers."""
    named = {name: graph.labels[vertices] for name, vertices in columns.items()}
    if len(set(map(str, graph.labels))) < graph.n_vertices:
        numbers = np.arange(graph.n_vertices)
        named |= {f"{name}_number": numbers[vertices] for name, vertices in columns.items()}
    return named


def with_attributes(
    own: Mapping[str, Array], attributes: Mapping[str, Array], reserved: Container[str] = ()
) -> pd.DataFrame:
    """Our columns, then the file's. One of those whose name is taken gets `file_` in front."""
    import pandas as pd

    columns = dict(own)
    for key, values in attributes.items():
        name = str(key)
        while name in columns or name in reserved or (name != str(key) and name in attributes):
            name = f"file_{name}"
        columns[name] = values if values.ndim == 1 else values.tolist()
    # pandas would turn Python integers beside a gap into floats.
    kinds = {
        name: object if getattr(a, "dtype", "O") == "O" else None for name, a in columns.items()
    }
    return pd.DataFrame({name: pd.Series(a, dtype=kinds[name]) for name, a in columns.items()})

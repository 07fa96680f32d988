"""NumPy arrays as graphs: rows of edges, an `edge_index`, or an adjacency matrix."""

from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from escape_core.errors import InputError
from escape_core.graph import MAX_VERTICES
from escape_core.io import edge_pairs, limits
from escape_core.io.matrices import from_entries
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.frames import from_frame
from escape_core.kernels.jit import Array

_MOST_COLUMNS = 32
"""A wider array holds features to learn from, not attributes to look at."""


def is_adjacency(array: Array) -> bool:
    """Shape (2, 2) is two edges, and (3, 3) may be three weighted ones."""
    if array.ndim != 2 or not 0 < len(array) == array.shape[1] or array.dtype.kind not in "biuf":
        return False
    if len(array) == 3:
        is_symmetric = np.array_equal(array, array.T, equal_nan=True)
        return is_symmetric or not array.diagonal().any() or _has_only_bits(array)
    return len(array) > 3 or array.dtype.kind == "b"


def is_matrix(array: Array) -> bool:
    """Square, or else a bipartite graph's, which is told from a table by its 0 and 1."""
    is_wide = array.ndim == 2 and min(array.shape) > 2 and array.dtype.kind in "biuf"
    return is_adjacency(array) or (is_wide and _has_only_bits(array))


def _has_only_bits(array: Array) -> bool:
    return bool(((array == 0) | (array == 1)).all())


def from_array(
    array: Array, notes: list[str], columns: Sequence[str | int] | None = None
) -> ParsedGraph:
    if columns is None and is_matrix(array):
        notes.append("read as an adjacency matrix")
        i, j = np.nonzero((array != 0) & (array == array))  # NaN is no edge
        values = array[i, j].astype(np.result_type(array.dtype, np.int64))
        return from_entries(i, j, values, array.shape, notes)
    is_table = array.ndim == 2 and (columns is not None or len(array) > 3 == array.shape[1])
    if array.size and (is_table or (array.ndim == 1 and array.dtype.names)):
        import pandas as pd

        parsed = from_frame(pd.DataFrame(array).infer_objects(), notes, columns)
        if array.shape[1:] == (3,) and "2" in parsed.edge_attributes:
            parsed.edge_attributes = {"weight": parsed.edge_attributes["2"]}
            parsed.column_numbers = {"weight": 3}
        return parsed
    if array.size and (array.ndim != 2 or 2 not in array.shape or array.dtype.kind in "bcV"):
        raise InputError(
            f"An array of {array.dtype.name} with shape {array.shape} is neither edges, (m, 2) or "
            "(2, m), nor clearly an adjacency matrix; name its two columns of vertices or, if it "
            "is a matrix, make it a SciPy sparse one."
        )
    if array.size and array.shape[1] != 2:
        notes.append("read as a row of sources and a row of targets")
        array = array.T
    elif array.shape == (2, 2) and array.dtype.kind in "iuf" and _has_only_bits(array):
        notes.append("a 2 × 2 array is two edges, not a matrix")
    return edge_pairs.from_array(array)


def from_edge_index(edge_index: Array, n_vertices: int | None, first: int = 0) -> ParsedGraph:
    """Vertices are numbered from `first`; by default, up to the highest that an edge has."""
    if edge_index.ndim != 2 or len(edge_index) != 2 or edge_index.dtype.kind not in "iuf":
        raise InputError(f"An edge_index is numbers of shape (2, m), not {edge_index.shape}.")
    pairs = edge_pairs.whole_numbers(edge_index.T).astype(np.int64)
    pairs -= first if pairs.all() else 0  # Python writes MATLAB files too
    n = int(pairs.max(initial=-1)) + 1 if n_vertices is None else n_vertices
    if not 0 <= n <= MAX_VERTICES or (pairs.size and not 0 <= pairs.min() <= pairs.max() < n):
        raise InputError(f"The edge_index does not fit {n:,} vertices.")
    return ParsedGraph(n_vertices=n, pairs=pairs, labels=range(n), directed=None)


def columns(arrays: Mapping[str, Array], length: int) -> dict[str, Array]:
    """The arrays that have this many rows, as attributes: `info` gives `info_1`, `info_2`…"""
    found = {}
    for name, array in arrays.items():
        array = array.T if array.shape == (1, length) else array
        if array.ndim not in (1, 2) or len(array) != length or array.dtype.kind not in "biufO":
            continue
        if array.size == length:
            found[name] = array.reshape(length)
        elif array.shape[1] <= _MOST_COLUMNS:
            found |= {f"{name}_{c}": values for c, values in enumerate(array.T, 1)}
    kept = islice(found.items(), limits.MAX_ATTRIBUTES)
    wide = {"i": np.int64, "u": np.int64, "f": float}  # so that sums cannot wrap round
    return {name: a.astype(wide.get(a.dtype.kind, a.dtype)) for name, a in kept}

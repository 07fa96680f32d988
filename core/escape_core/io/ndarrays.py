"""NumPy arrays as graphs: rows of edges, an `edge_index`, or an adjacency matrix."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.graph import MAX_VERTICES
from escape_core.io import edge_pairs, limits
from escape_core.io.matrices import from_entries
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.frames import from_frame
from escape_core.io.values import decoded
from escape_core.kernels.jit import Array

_MOST_COLUMNS = 32
"""A wider array holds features to learn from, not attributes to look at."""


def is_adjacency(array: Array) -> bool:
    """Whether an array is a square matrix. A 2 × 2 one is two edges; 3 × 3 may be three."""
    if array.ndim != 2 or not 0 < len(array) == array.shape[1] or array.dtype.kind not in "biuf":
        return False
    if len(array) == 3:
        is_symmetric = np.array_equal(array, array.T, equal_nan=True)
        return is_symmetric or not array.diagonal().any() or _has_only_bits(array)
    return len(array) > 3 or array.dtype.kind == "b"


def is_matrix(array: Array) -> bool:
    """Whether an array is a square matrix, or a bipartite graph's, which holds only 0 and 1."""
    is_wide = array.ndim == 2 and min(array.shape) > 2 and array.dtype.kind in "biuf"
    return is_adjacency(array) or (is_wide and _has_only_bits(array))


def _has_only_bits(array: Array) -> bool:
    return bool(((array == 0) | (array == 1)).all())


def from_array(
    array: Array, notes: list[str], columns: Sequence[str | int] | None = None
) -> ParsedGraph:
    """Read an array as a matrix, as a table of edges, or as two rows or columns of ends."""
    array = as_text(array) if array.dtype.kind == "S" else array
    if columns is None and is_matrix(array):
        notes.append("read as an adjacency matrix")
        i, j = np.nonzero((array != 0) & (array == array))  # NaN is no edge
        values = array[i, j].astype(np.result_type(array.dtype, np.int64))
        return from_entries(i, j, values, array.shape, notes)
    if array.size and _is_table(array, columns):
        parsed = from_frame(_as_frame(array), notes, columns)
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


def _is_table(array: Array, columns: Sequence[str | int] | None) -> bool:
    """Whether an array's columns have names or may hold more than the two ends."""
    if array.ndim != 2:
        return array.ndim == 1 and bool(array.dtype.names)
    if columns is not None or len(array) > 3 == array.shape[1] or _has_header(array):
        return True
    named_and_weighted = [True, True, False]
    return array.shape[1] == 3 and all(
        [isinstance(cell, str) for cell in row] == named_and_weighted for row in array
    )


def _has_header(array: Array) -> bool:
    """Whether the first row starts with the usual names of the ends, and they are not vertices."""
    names = [str(cell) for cell in array[0, :2]] if array.ndim == 2 and len(array) > 1 else []
    is_usual = [name.lower() for name in names] in (["source", "target"], ["from", "to"])
    return is_usual and not any((array[1:, :2] == name).any() for name in names)


def _as_frame(array: Array) -> Any:
    import pandas as pd

    if array.dtype.names:
        fields = {name: array[name] for name in array.dtype.names if array[name].ndim == 1}
        frame = pd.DataFrame(
            {k: as_text(a) if a.dtype.kind == "S" else a for k, a in fields.items()}
        )
    elif _has_header(array):
        frame = pd.DataFrame(array[1:], columns=array[0])
    else:
        frame = pd.DataFrame(array)
    return frame.infer_objects()


def as_text(array: Array) -> Array:
    """Convert an array of bytes or of NumPy's strings to one of Python's, valid in UTF-8."""
    texts = [decoded(cell).encode(errors="replace").decode() for cell in array.ravel().tolist()]
    return np.array(texts, object).reshape(array.shape)


def vertex_count(value: Any) -> int:
    """Convert a stated number of vertices, which MATLAB stores as a 1 × 1 array of doubles."""
    array = np.asarray(value)
    if array.size != 1 or array.dtype.kind not in "iuf" or not float(array.item()).is_integer():
        raise InputError(f"The number of vertices must be a whole number, not {value!s:.40}.")
    return int(array.item())


def from_edge_index(edge_index: Array, n_vertices: int | None, first: int = 0) -> ParsedGraph:
    """Read two rows of vertex numbers from `first`. By default the highest is the last vertex."""
    if edge_index.ndim != 2 or len(edge_index) != 2 or edge_index.dtype.kind not in "iuf":
        raise InputError(f"An edge_index is numbers of shape (2, m), not {edge_index.shape}.")
    pairs = edge_pairs.whole_numbers(edge_index.T).astype(np.int64)
    pairs -= first if pairs.all() else 0  # Python writes MATLAB files too
    n = int(pairs.max(initial=-1)) + 1 if n_vertices is None else n_vertices
    if not 0 <= n <= MAX_VERTICES or (pairs.size and not 0 <= pairs.min() <= pairs.max() < n):
        raise InputError(f"The edge_index does not fit {n:,} vertices.")
    return ParsedGraph(n_vertices=n, pairs=pairs, labels=range(n), directed=None)


def columns(arrays: Mapping[str, Array], length: int) -> dict[str, Array]:
    """Make attributes of the arrays with this many rows: `info` gives `info_1`, `info_2`…"""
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

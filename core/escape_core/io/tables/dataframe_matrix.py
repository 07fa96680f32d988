"""DataFrames that are adjacency matrices, and not tables of edges."""

from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.io.matrices import from_labelled_entries
from escape_core.io.parsed import ParsedGraph
from escape_core.io.readers.edge_index import FEWEST_EDGES
from escape_core.io.tables.headers import counts_rows, names_direction
from escape_core.kernels.jit import Array

_MOST_EDGE_COLUMNS = 6


def read(frame: Any, notes: list[str]) -> ParsedGraph | None:
    """None for a table of edges. A row and a column whose labels print alike are one vertex."""
    names = [str(name) for name in frame.columns]
    if len(frame) == len(names) - 1 > 3 and set(map(str, frame.iloc[:, 0])) == set(names[1:]):
        frame, names = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0]), names[1:]  # no `index_col`
    if frame.empty or any(dtype.kind not in "biuf" for dtype in frame.dtypes):
        return None
    if len(frame) == len(names) and _is_square_matrix(frame, names):
        return _by_labels(frame, notes)
    if len(frame) == 2 and len(names) >= FEWEST_EDGES and counts_rows(names):
        raise InputError("A DataFrame of edges has an edge on each row; transpose this one.")
    crossed = frame.index.name is not None and frame.columns.name is not None  # `pd.crosstab`
    looks_so = crossed or _is_wide_and_hollow(frame) or _ends_are_no_vertices(frame)
    if not looks_so or names_direction(names):
        return None
    if crossed or not counts_rows([str(label) for label in frame.index]):
        return _by_labels(frame, notes)
    if len(frame) == len(names):
        return _by_labels(frame.set_axis(frame.columns), notes)
    raise InputError(
        "This DataFrame looks like a matrix, but it is not square and its rows have no labels; if "
        "it is a bipartite graph, pass scipy.sparse.csr_array(frame)."
    )


def _is_square_matrix(frame: Any, names: list[str]) -> bool:
    if len(set(names)) < len(names) or set(map(str, frame.index)) != set(names):
        return False
    # Two or three edges in a frame with default names are square too.
    plain = list(frame.columns) == list(range(len(names)))
    return not plain or len(names) > 3 or not _values(frame).diagonal().any()


def _is_wide_and_hollow(frame: Any) -> bool:
    n, k = frame.shape
    return n == k > _MOST_EDGE_COLUMNS and not _values(frame).diagonal().any()


def _ends_are_no_vertices(frame: Any) -> bool:
    """Whether, as an edge list, a fair part of it would be loops on vertex 0, or all 0 and 1."""
    if len(frame.columns) < 3 or len(frame) < 3:
        return False
    ends = _values(frame.iloc[:, :2])
    loops = np.count_nonzero(~ends.any(axis=1))
    return bool(loops > max(len(ends) / 5, 1) or np.isin(ends, (0, 1)).all())


def _values(frame: Any) -> Array:
    values: Array = frame.to_numpy(float, na_value=0)
    return values


def _by_labels(frame: Any, notes: list[str]) -> ParsedGraph:
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if any(len(set(map(str, labels))) < len(labels) for labels in (rows, columns)):
        raise InputError("This DataFrame looks like a matrix, but its labels repeat.")
    notes.append("read as an adjacency matrix")
    values = _values(frame)
    i, j = np.nonzero(values)
    return from_labelled_entries((i, j, values[i, j]), rows, columns, notes)

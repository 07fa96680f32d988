"""From a matrix's non-zero cells to a graph, square or bipartite."""

from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.graph.edge_rows import EdgeRows, pair_keys
from escape_core.io.parsed import ParsedGraph
from escape_core.kernels.jit import Array


def from_entries(
    rows: Array,
    columns: Array,
    values: Array,
    shape: tuple[int, ...],
    notes: list[str],
    two_sided: bool = False,
) -> ParsedGraph:
    """Make a graph of a matrix's non-zero cells. Unless it is square, columns follow the rows."""
    n, k = map(int, shape)
    pairs = np.column_stack([rows, columns]).astype(np.int64)
    parsed = ParsedGraph(n_vertices=n, pairs=pairs, labels=range(n))
    if n != k or two_sided:
        notes.append(bipartite_note(n, k))
        pairs[:, 1] += n
        parsed.n_vertices, parsed.labels = n + k, range(n + k)
        parsed.vertex_attributes["side"] = side_column(n, k)
    elif is_symmetric(pairs, n):
        parsed.all_rows = unequal_halves(pairs, values)
        parsed.pairs, values = pairs[rows <= columns], values[rows <= columns]
        parsed.two_way = np.ones(len(values), bool)
    else:
        parsed.directed = True
    if (values != 1).any():
        parsed.edge_attributes["weight"] = values
    return parsed


def from_sparse(matrix: Any, notes: list[str]) -> ParsedGraph:
    if matrix.ndim != 2:
        raise InputError("A sparse matrix needs two dimensions to be a graph.")
    # Widened, or repeated entries of a narrow type could add up to 0.
    entries = matrix.tocoo().astype(np.result_type(matrix.dtype, np.int64), copy=True)
    entries.data[np.isnan(entries.data)] = 0
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return from_entries(entries.row, entries.col, entries.data, matrix.shape, notes)


def from_labelled_entries(
    entries: tuple[Array, Array, Array], rows: list[Any], columns: list[Any], notes: list[str]
) -> ParsedGraph:
    """Make a graph of a labelled matrix. A row and a column that print alike are one vertex."""
    i, j, values = entries
    known = set(map(str, rows))
    labels = rows + [label for label in columns if str(label) not in known]
    if len(labels) == len(rows) + len(columns):
        parsed = from_entries(i, j, values, (len(rows), len(columns)), notes, two_sided=True)
    else:
        number = {str(label): v for v, label in enumerate(labels)}
        place = np.array([number[str(label)] for label in columns])
        if not len(labels) == len(rows) == len(columns):
            notes.append("a row and a column with the same label are one vertex")
        parsed = from_entries(i, place[j], values, (len(labels), len(labels)), notes)
    parsed.labels = labels
    return parsed


def bipartite_note(n_rows: int, n_columns: int) -> str:
    return f"bipartite, with {n_rows:,} and {n_columns:,} vertices on its two sides"


def side_column(n_rows: int, n_columns: int) -> Array:
    return np.repeat(np.array(["row", "column"], object), [n_rows, n_columns])


def unequal_halves(pairs: Array, values: Array) -> EdgeRows | None:
    """Return all the cells of a two-way matrix, if some differ from their mirror images."""
    if (values == values[:1]).all():
        return None
    keys, (u, v) = pair_keys(pairs), pairs.T
    # Stable sorting is the quickest on the runs in which matrices are stored.
    there, back = (values[half][np.argsort(keys[half], kind="stable")] for half in (u < v, u > v))
    # Computed correlations can differ in their last digits.
    if values.dtype == object or np.allclose(there, back, rtol=1e-12, atol=0):
        return None
    return EdgeRows(np.ascontiguousarray(pairs, np.int32), {"weight": values}, mirrored=True)


def is_symmetric(pairs: Array, n: int) -> bool:
    """Whether every pair is there in both directions."""
    u, v = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    if np.count_nonzero(u < v) != np.count_nonzero(u > v):
        return False
    return np.array_equal(np.sort(u * n + v), np.sort(v * n + u))

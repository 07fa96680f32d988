"""DataFrames that are adjacency matrices, and not tables of edges."""

from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.io.doubts import Doubt
from escape_core.io.matrices import from_labelled_entries
from escape_core.io.parsed import ParsedGraph
from escape_core.io.readers.edge_index import FEWEST_EDGES
from escape_core.io.tables.grids import Grid, lead_over_edges
from escape_core.io.tables.headers import counts_rows, names_direction
from escape_core.io.tables.rows import HEAD_ROWS, TextRow


def read(frame: Any, notes: list[str]) -> ParsedGraph | None:
    """Read a matrix, or give None for edges. Labels that print alike are one vertex."""
    kinds = [dtype.kind in "biuf" for dtype in frame.dtypes]
    if frame.empty or frame.index.nlevels > 1 or len(kinds) < 2 or not all(kinds[1:]):
        return None
    names = [str(name) for name in frame.columns]
    crossed = frame.index.name is not None and frame.columns.name is not None  # `pd.crosstab`
    square = len(frame) == len(names) - 1 > 3 and set(map(str, frame.iloc[:, 0])) == set(names[1:])
    if square or not kinds[0]:  # read without `index_col`
        frame, names = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0]), names[1:]
    if len(frame) == len(set(names)) == len(names) and set(map(str, frame.index)) == set(names):
        # Two or three edges in a frame with default names are square too.
        plain = len(names) < 4 and list(frame.columns) == list(range(len(names)))
        if not (plain and frame.to_numpy(float, na_value=0).diagonal().any()):
            return _by_labels(frame, notes)
    if len(frame) == 2 and len(names) >= FEWEST_EDGES and counts_rows(names):
        raise InputError("A DataFrame of edges has an edge on each row; transpose this one.")
    top, corner = frame.iloc[:HEAD_ROWS], str(frame.index.name or "").replace("Unnamed: 0", "")
    labels = [str(label) for label in top.index]
    labelled = crossed or bool(corner) or frame.index.dtype.kind == "O"
    cells = zip(labels, top.to_numpy(float, na_value=0).tolist(), strict=True)
    texts = ([label, *(f"{v:.15g}" for v in row)] for label, row in cells)
    rows = [TextRow(0, row if labelled else row[1:]) for row in texts]
    square = len(frame) == len(names) > 6 and not top.to_numpy(float, na_value=0).diagonal().any()
    lead = lead_over_edges(Grid(names, labelled, rows, corner=corner), square)
    if not (crossed or lead > (0 if kinds[0] else 3)) or names_direction(names):
        if lead > 0:
            notes.append(Doubt.of("it could also be a matrix; if so, make its labels the index"))
        return None
    if crossed or not counts_rows(labels):
        return _by_labels(frame, notes)
    if len(frame) == len(names):
        return _by_labels(frame.set_axis(frame.columns), notes)
    raise InputError(
        "This DataFrame looks like a matrix, but it is not square and its rows have no labels; if "
        "it is a bipartite graph, pass scipy.sparse.csr_array(frame)."
    )


def _by_labels(frame: Any, notes: list[str]) -> ParsedGraph:
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if any(len(set(map(str, labels))) < len(labels) for labels in (rows, columns)):
        raise InputError("This DataFrame looks like a matrix, but its labels repeat.")
    notes.append("read as an adjacency matrix")
    values = frame.to_numpy(float, na_value=0)
    i, j = np.nonzero(values)
    return from_labelled_entries((i, j, values[i, j]), rows, columns, notes)

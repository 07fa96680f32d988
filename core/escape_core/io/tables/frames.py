"""DataFrames as graphs. Arrow tables, Parquet files and arrays of records become DataFrames."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np

from escape_core.errors import AmbiguousColumns, InputError
from escape_core.graph import Graph
from escape_core.io import edge_pairs
from escape_core.io.label_checks import drop_placeholders
from escape_core.io.parsed import ParsedGraph, drop_melted_zeros
from escape_core.io.tables import dataframe_matrix
from escape_core.io.tables.endpoints import choose_endpoints, rank_pairs
from escape_core.io.tables.headers import MOST_COLUMNS
from escape_core.io.tables.rows import RUN_ROWS, SAMPLE_RUNS
from escape_core.io.tables.schema import chosen_endpoints
from escape_core.io.text import file_error
from escape_core.io.values import whole_if_possible
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

_FRAME = "The DataFrame"


def from_frame(
    frame: Any, notes: list[str], columns: Sequence[str | int] | None = None
) -> ParsedGraph:
    if columns is None and (matrix := dataframe_matrix.read(frame, notes)) is not None:
        return matrix
    frame = _with_ends_as_columns(frame, columns or ())
    names = [str(name) for name in frame.columns]
    if len(names) < 2:
        raise InputError("A DataFrame of edges needs two columns, one for each end.")
    if columns is not None:
        a, b = chosen_endpoints(columns, names, len(names), partial(file_error, _FRAME))
    else:
        plain = _without_lists(frame)
        titles, measure = [*map(str, plain.columns)], partial(_measure, frame)
        a, b = choose_endpoints(titles, _sample(plain), measure, _FRAME, notes)
    if len(names) > 2:
        notes.append(f"columns {names[a]} and {names[b]}")
    missing = frame.iloc[:, [a, b]].isna().any(axis=1).to_numpy()
    if missing.any():
        if missing.mean() >= (1 if columns else 0.5):
            raise InputError(f"Row {frame.index[missing][0]} of the DataFrame lacks a vertex.")
        notes.append(f"skipped {counted(int(missing.sum()), 'row')} with a missing vertex")
        frame = frame[~missing]
    sides = [frame.iloc[:, end].to_numpy() for end in (a, b)]
    if sides[0].dtype != sides[1].dtype:  # NumPy would make floats of mixed integers
        sides = [(whole_if_possible(s) if s.dtype == float else s).astype(object) for s in sides]
        _refuse_numbers_beside_their_text(*sides)
    parsed = edge_pairs.from_array(np.column_stack(sides))
    others = {name: c for c, name in enumerate(names) if c not in (a, b)}
    parsed.edge_attributes = {k: frame.iloc[:, c].to_numpy(copy=True) for k, c in others.items()}
    parsed.column_numbers = {name: c + 1 for name, c in others.items()}
    drop_placeholders(parsed, notes)
    drop_melted_zeros(parsed, notes)
    return parsed


def from_groups(grouped: Any) -> list[Graph]:
    """Make a graph of each group. All the rows together choose the ends, so that all agree."""
    import pandas as pd

    groups = [(key, _with_ends_as_columns(frame)) for key, frame in grouped if len(frame)]
    if not groups:
        return []
    whole = pd.concat([frame for _, frame in groups])
    names = [str(name) for name in whole.columns]
    keys = set(map(str, grouped.keys if isinstance(grouped.keys, list) else [grouped.keys]))
    try:
        ends = choose_endpoints(names, _sample(whole), partial(_measure, whole), _FRAME, [])
        columns = ends[0] + 1, ends[1] + 1
    except AmbiguousColumns as error:
        others = [pair for pair in error.candidates if keys.isdisjoint(pair.names)]
        if len(others) != 1:
            pairs = " or ".join(pair.title for pair in error.candidates)
            raise InputError(
                f'The groups’ ends could be {pairs}; select two, as in groups[["a", "b"]].'
            ) from None
        columns = others[0].columns
    graphs = []
    for key, frame in groups:
        parsed = from_frame(frame, notes := list[str](), columns)
        name = ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)
        graphs.append(parsed.to_graph(name, notes))
    return graphs


def _with_ends_as_columns(frame: Any, chosen: Sequence[str | int] = ()) -> Any:
    """Move the index into the columns, if it has several levels or holds an end."""
    if frame.index.nlevels == 1 and frame.index.name is None:
        return frame
    wide = frame.reset_index(allow_duplicates=True)
    if frame.index.nlevels > 1 or frame.index.name in chosen or wide.shape[1] < 3 or frame.empty:
        return wide
    best = rank_pairs([str(name) for name in wide.columns], _sample(wide))[1][0]
    mixed = (frame.dtypes.iloc[0].kind == "O") != (frame.dtypes.iloc[1].kind == "O")
    is_end = best.naming or best.sharing or mixed or not frame.index.is_unique
    return wide if 0 in best.ends and is_end else frame


def _without_lists(frame: Any) -> Any:
    """Blank each column of lists or the like, and its name, since it cannot hold an end."""
    frame, names = frame.copy(deep=False), list(frame.columns)
    for c, kind in enumerate(frame.dtypes):
        if kind.kind == "O" and not all(isinstance(v, Hashable) for v in frame.iloc[:RUN_ROWS, c]):
            frame.isetitem(c, "")
            names[c] = ""
    return frame.set_axis(names, axis=1)


def _sample(frame: Any) -> list[list[str]]:
    """Sample the rows as `RowReader.sample` does, and write their cells as text."""
    if len(frame) > 2 * SAMPLE_RUNS * RUN_ROWS:
        starts = np.linspace(0, len(frame) - RUN_ROWS, SAMPLE_RUNS, dtype=int)
        frame = frame.iloc[np.add.outer(starts, np.arange(RUN_ROWS)).ravel()]
    cells = frame.iloc[:, :MOST_COLUMNS].astype(object)
    rows = cells.where(cells.notna(), "").itertuples(index=False)
    return [[str(cell).removesuffix(".0") for cell in row] for row in rows]


def _measure(frame: Any, ends: tuple[int, int]) -> tuple[int, int] | None:
    try:
        graph = from_frame(frame, [], [end + 1 for end in ends]).to_graph("", [])
    except InputError:
        return None
    return graph.n_vertices, graph.n_edges


def _refuse_numbers_beside_their_text(one: Array, other: Array) -> None:
    for numbers, texts in ((one, other), (other, one)):
        are_integers = len(numbers) and isinstance(numbers[0], int)
        if are_integers and (
            twins := set(map(str, numbers)) & {t for t in texts if type(t) is str}
        ):
            raise InputError(
                f"Vertex {min(twins)} is a number in one column of the DataFrame and text in "
                "the other; give both columns one type."
            )

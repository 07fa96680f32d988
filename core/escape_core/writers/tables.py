"""Tables of counts, and any result as a CSV, JSON or Parquet file."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Integral
from threading import Event
from typing import TYPE_CHECKING, Any

from escape_core.analysis.trends import Trends
from escape_core.catalogue.lookup import as_pattern
from escape_core.counts import pattern_columns
from escape_core.counts.census import Census
from escape_core.counts.frames import edge_ends, label_columns, with_attributes
from escape_core.counts.orbits import Orbits
from escape_core.counts.pattern_columns import Patterns, Titled, by_title, has_arcs, named_apart
from escape_core.errors import InputError
from escape_core.execution.monitor import watched
from escape_core.graph import Graph, pairs_and_values
from escape_core.graph.edge_rows import places_of
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.jit import Array
from escape_core.layouts.embeddedness import SCORE_COLUMN, backbone_scores
from escape_core.search.arguments import as_orbits
from escape_core.support.compat import released_keywords
from escape_core.writers.csv_text import as_unicode, with_index_as_columns, write_csv
from escape_core.writers.destinations import Destination, choose_format, writing, writing_text
from escape_core.writers.saved_census import save_census

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

TABLE_FORMATS = ("csv", "json", "parquet")


@released_keywords(source="graph")
def vertex_table(
    graph: GraphLike | Orbits,
    *,
    induced: bool = True,
    size: int | None = None,
    patterns: Patterns = (),
) -> pd.DataFrame:
    """Tabulate the counts at each vertex.

    Parameters
    ----------
    graph : GraphLike or Orbits
    induced : bool
        Whether the orbit columns count induced copies.
    size : {4, 5}, optional
        Size 5 adds ORCA's orbits. By default it is that of the `Orbits` given, or 4.
    patterns : pattern, list or mapping
        Add a column for each role of these, as in `vertex_features`.

    Returns
    -------
    DataFrame
        A row per vertex: label, counts, then the file's attributes. If labels repeat, a
        `vertex_number` column tells the vertices apart.

    Notes
    -----
    The columns are `vertex`, `degree`, `triangles`, `stars`, `cliques` and `o0` to `o19`. An
    attribute whose name is taken gets `file_` in front.

    Examples
    --------
    >>> vertex_table([("a", "b"), ("b", "c")]).iloc[1, :3].to_dict()
    {'vertex': 'b', 'degree': 2, 'triangles': 0}
    """
    wanted = by_title(patterns, induced)
    counts = as_orbits(with_arcs(graph) if has_arcs(wanted) else graph, size=size)
    own = label_columns(counts.graph, {"vertex": slice(None)})
    own |= vertex_counts(counts, induced, wanted, taken=own)
    return _with_filter(with_attributes(own, counts.graph.vertex_attributes), counts.graph.filter)


@released_keywords(source="graph")
def edge_table(
    graph: GraphLike | Orbits,
    *,
    induced: bool = True,
    size: int | None = None,
    directed: bool = False,
    patterns: Patterns = (),
) -> pd.DataFrame:
    """Tabulate the counts on each edge.

    Parameters
    ----------
    graph, induced, size, patterns
        As for `vertex_table`.
    directed : bool
        Give a row per arc, with its own attributes and the counts of its edge; the roles in
        `patterns` are the arc's own. The graph is then read as by `triads`.

    Returns
    -------
    DataFrame
        A row per edge: `source`, `target`, counts, the file's attributes, and the score of
        `backbone`.

    Notes
    -----
    The counts are `triangles`, `stars`, `cliques` and `o0` to `o13`. An attribute whose name is
    taken gets `file_` in front. If labels repeat, `source_number` and `target_number` tell the
    vertices apart.

    Examples
    --------
    >>> edge_table([("a", "b"), ("b", "c"), ("c", "a")]).iloc[0, :3].to_dict()
    {'source': 'a', 'target': 'b', 'triangles': 1}
    """
    wanted = by_title(patterns, induced)
    counts = as_orbits(with_arcs(graph) if directed or has_arcs(wanted) else graph, size=size)
    ends = edge_ends(counts.graph, directed)
    table = edge_columns(counts, induced, ends, directed=directed, patterns=wanted)
    return _with_filter(table, counts.graph.filter)


def save_table(
    result: Any, destination: Destination, *, format: str | None = None, cancel: Event | None = None
) -> None:
    """Write a table or a result with every count exact, whole or not at all.

    Parameters
    ----------
    result : DataFrame, or a result such as a `Census` or its `Trends`
    destination : path or binary file
    format : {"csv", "parquet", "json"}, optional
        By default the path's suffix. JSON is for a result with `to_dict`; that of a census is
        what `load_census` reads.
    cancel : threading.Event, optional
        Once it is set, writing stops with `Cancelled`.

    Notes
    -----
    In Parquet, a column with a count of 2^63 or more is a decimal with no fraction. Labels are
    never altered there: they are strings, or integers if all of them are.

    In CSV, an apostrophe goes before text that starts with `=`, `+`, `-`, `@`, a tab or a carriage
    return, unless it is a plain number or a lone sign. So `-5` and `007` are written as they are.

    Examples
    --------
    >>> from io import BytesIO
    >>> save_table(vertex_table([("a", "b")]).iloc[:, :2], file := BytesIO(), format="csv")
    >>> file.getvalue().decode().split()
    ['vertex,degree', 'a,1', 'b,1']
    """
    import pandas as pd

    is_frame = isinstance(result, pd.DataFrame)
    if not is_frame and not hasattr(result, "to_frame"):
        raise InputError(f"Only a DataFrame or a result is a table, not {type(result).__name__}.")
    has_json = hasattr(result, "to_dict") and not isinstance(result, pd.DataFrame | pd.Series)
    known = [kind for kind in TABLE_FORMATS if has_json or kind != "json"]
    kind = choose_format(destination, format, known)
    if kind == "json" and isinstance(result, Census):
        save_census(result, destination)
    elif kind == "json":
        with writing_text(destination) as text:
            text.write(json.dumps(result.to_dict(), indent=2) + "\n")
    elif kind == "csv":
        with writing_text(destination) as text:
            write_csv(result if is_frame else _frame_of(result), text, cancel=cancel)
    else:
        _save_parquet(result if is_frame else _frame_of(result), destination)


def vertex_counts(
    counts: Orbits,
    induced: bool,
    patterns: Titled | None = None,
    taken: Iterable[str] = (),
    cancel: Event | None = None,
) -> dict[str, Array]:
    own = _columns(counts.vertex_summary()) | _columns(counts.vertices(induced))
    more = pattern_columns.vertex_columns(counts.graph, patterns or {}, cancel=cancel)
    return own | named_apart(more, {*own, *taken})


def with_arcs(graph: GraphLike | Orbits) -> Graph | Orbits:
    """Read a source as `triads` does. Orbits that are counted already are kept."""
    return graph if isinstance(graph, Orbits) else as_graph(graph, assume_directed=True)


def edge_columns(
    counts: Orbits,
    induced: bool,
    ends: Mapping[str, Array],
    reserved: Iterable[str] = (),
    cancel: Event | None = None,
    directed: bool = False,
    patterns: Titled | None = None,
) -> pd.DataFrame:
    """A row per edge or arc. The score comes last, for scripts that find columns by place."""
    pairs, attributes = pairs_and_values(counts.graph, directed)
    edge = places_of(pairs, counts.graph.edges) if directed else slice(None)
    counted = _columns(counts.edge_summary()) | _columns(counts.edges(induced))
    own = {**ends, **{name: values[edge] for name, values in counted.items()}}
    more = pattern_columns.edge_columns(counts.graph, patterns or {}, directed, cancel=cancel)
    taken = {*reserved, SCORE_COLUMN}
    frame = with_attributes(own | named_apart(more, {*own, *taken}), attributes, taken)
    frame[SCORE_COLUMN] = watched(partial(backbone_scores, counts, None), None, cancel)[edge]
    return frame


def _columns(frame: pd.DataFrame) -> dict[str, Array]:
    return {name: column.to_numpy() for name, column in frame.items()}


def _frame_of(result: Any) -> pd.DataFrame:
    frame = result.to_frame()
    if isinstance(result, Trends):  # so that the table holds all that the JSON does
        for id_, ratio in result.induced_ratio.items():
            title = f"Induced ratio: {as_pattern(id_).name}"
            frame.loc[f"induced_ratio_{id_}"] = [title, f"C({id_}) / N({id_})", ratio]
        frame["value"] = frame["value"].astype("Float64")
    counted = getattr(result, "graph", result)
    return _with_filter(frame, getattr(counted, "filter", ""))


def _with_filter(frame: pd.DataFrame, condition: str) -> pd.DataFrame:
    """Add the graph's filter, if any, as a last column: a table has no other place for it."""
    if not condition:
        return frame
    return frame.rename(columns={"filter": "file_filter"}).assign(filter=condition)


def _save_parquet(frame: pd.DataFrame, destination: Destination) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    frame = with_index_as_columns(frame)
    arrays = [_arrow(column) for _, column in frame.items()]
    with writing(destination) as stream:
        pq.write_table(pa.table(arrays, [as_unicode(name) for name in frame.columns]), stream)


def _arrow(column: pd.Series) -> pa.Array:
    """Convert a column for Parquet: integers past 64 bits to decimals, mixed kinds to text."""
    import pyarrow as pa

    if column.dtype != object:
        return pa.array(column, from_pandas=True)
    values = column.where(column.notna(), None).tolist()
    kinds = set(map(type, values)) - {type(None)}
    if kinds and bool not in kinds and all(issubclass(kind, Integral) for kind in kinds):
        whole = [value if value is None else int(value) for value in values]
        largest = max(abs(value or 0) for value in whole)
        for bound, arrow_type in (
            (2**63, pa.int64()),
            (10**38, pa.decimal128(38)),
            (10**76, pa.decimal256(76)),
        ):
            if largest < bound:
                return pa.array(whole, arrow_type)
    elif kinds == {bool}:
        return pa.array(values, pa.bool_())
    elif kinds and all(issubclass(kind, float) for kind in kinds):
        return pa.array(values, pa.float64())
    return pa.array([None if value is None else as_unicode(value) for value in values], pa.string())

"""Other libraries' graphs, tables and matrices as a `Graph`."""

import io
import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from functools import partial
from itertools import chain, islice
from typing import Any, cast

import numpy as np

from escape_core.compat import released_keywords
from escape_core.edge_rows import EdgeRows
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.io.containers.archives import Source
from escape_core.io.label_checks import drop_placeholders
from escape_core.io.matrices import from_entries
from escape_core.io.numbering import renumber
from escape_core.io.options import Options
from escape_core.io.parsed import Collection, ParsedGraph, drop_melted_zeros
from escape_core.io.read import read_collection, read_one
from escape_core.io.tables import dataframe_matrix
from escape_core.io.tables.endpoints import choose_endpoints
from escape_core.io.tables.headers import MOST_COLUMNS
from escape_core.io.tables.rows import RUN_ROWS, SAMPLE_RUNS
from escape_core.io.tables.schema import chosen_endpoints
from escape_core.io.text import file_error
from escape_core.io.values import Attributes, take_positions
from escape_core.kernels.jit import Array
from escape_core.types import GraphLike

_FRAME = "The DataFrame"


@released_keywords(source="graph")
def as_graph(
    graph: GraphLike, *, assume_directed: bool = False, columns: Sequence[str | int] | None = None
) -> Graph:
    """Make a `Graph` of a file or of another library's object, in linear time.

    Parameters
    ----------
    graph : GraphLike
        A path, a NetworkX graph, an array, list or DataFrame of edges, or a SciPy sparse matrix,
        which is bipartite unless it is square. A `Graph` is returned unchanged.
    assume_directed : bool
        Take pairs as arcs where the input does not say what they are.
    columns : pair of str or int, optional
        The two ends in a table, by name or by number counted from 1.

    Returns
    -------
    Graph
        Vertex i is a NetworkX graph's i-th node or a matrix's i-th row. The vertices of an array
        or list of edges are the values in it.

    Examples
    --------
    >>> as_graph([("a", "b"), ("b", "c")]).labels.tolist()
    ['a', 'b', 'c']
    """
    if isinstance(graph, Graph):
        return graph
    options = Options(columns=columns, assume_directed=assume_directed)
    if isinstance(graph, str | os.PathLike | bytes | io.IOBase) or hasattr(graph, "read1"):
        return read_one(cast(Source, graph), None, options)
    name, notes = "graph", list[str]()
    if _is_instance(graph, "networkx", "Graph"):
        parsed, name = _from_networkx(graph), str(getattr(graph, "name", "") or name)
    elif _is_instance(graph, "pandas", "DataFrame"):
        parsed = _from_frame(graph, notes, options.columns)
    elif _is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        parsed = _from_sparse(graph, notes)
    elif isinstance(graph, np.ndarray):
        parsed = _from_array(np.asarray(graph))
    elif isinstance(graph, Mapping) and not isinstance(graph, Set):  # NetworkX's edges are both
        raise InputError(
            "A mapping is not a graph; if it lists neighbours, pass networkx.Graph(it)."
        )
    elif isinstance(graph, Iterable):
        parsed = _from_iterable(graph, notes, options.columns)
    else:
        raise InputError(
            "A graph can be a path, a NetworkX graph, an array, list or DataFrame of edges, or a "
            f"SciPy sparse matrix, but not {type(graph).__name__}."
        )
    return parsed.to_graph(name, notes, assume_directed)


def several(sources: Any) -> tuple[Iterable[Any], list[str] | None, Sequence[Any] | None]:
    """The sources in a collection, its path, a mapping or a list, with any names and classes.

    One graph stands for a list of one.
    """
    if isinstance(sources, str | os.PathLike):
        sources = read_collection(sources)
    if isinstance(sources, Collection):
        return sources.graphs, None, sources.classes
    if isinstance(sources, Mapping):
        return sources.values(), [str(name) for name in sources], None
    is_table = len(getattr(sources, "shape", ())) == 2
    is_one = is_table or hasattr(sources, "adjacency") or not isinstance(sources, Iterable)
    return [sources] if is_one else sources, None, None


def _is_instance(source: Any, module: str, *classes: str) -> bool:
    """Without importing: nothing is of a class whose module has never been loaded."""
    loaded = sys.modules.get(module)
    return isinstance(source, tuple(getattr(loaded, name, ()) for name in classes))


def _from_networkx(graph: Any) -> ParsedGraph:
    number = {node: v for v, node in enumerate(graph)}
    on_vertices, on_edges = Attributes(), Attributes()
    for v, record in enumerate(graph.nodes.values()):
        if record:
            on_vertices.add(v, record)
    ends: list[int] = []
    for e, (u, v, record) in enumerate(graph.edges(data=True)):
        ends += number[u], number[v]
        if record:
            on_edges.add(e, record)
    attributes = on_vertices.columns(len(number))
    positions = _pos_attribute(graph)
    parsed = ParsedGraph(
        n_vertices=len(number),
        pairs=np.array(ends, np.int32).reshape(-1, 2),
        labels=list(number),
        directed=graph.is_directed(),
        positions=take_positions(attributes) if positions is None else positions,
        vertex_attributes=attributes,
        edge_attributes=on_edges.columns(len(ends) // 2),
    )
    if dates := on_edges.dates(len(parsed.pairs)):
        parsed.all_rows = EdgeRows(parsed.pairs, dates | parsed.edge_attributes)
    return parsed


def _pos_attribute(graph: Any) -> Array | None:
    try:
        positions = np.array([record["pos"] for record in graph.nodes.values()], float)
    except (KeyError, TypeError, ValueError):
        return None
    return positions if positions.shape[1:] == (2,) and np.isfinite(positions).all() else None


def _from_sparse(matrix: Any, notes: list[str]) -> ParsedGraph:
    if matrix.ndim != 2:
        raise InputError("A sparse matrix needs two dimensions to be a graph.")
    # Widened, or repeated entries of a narrow type could add up to 0.
    entries = matrix.tocoo().astype(np.result_type(matrix.dtype, np.int64), copy=True)
    entries.data[np.isnan(entries.data)] = 0
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return from_entries(entries.row, entries.col, entries.data, matrix.shape, notes)


def _from_frame(
    frame: Any, notes: list[str], columns: Sequence[str | int] | None = None
) -> ParsedGraph:
    if frame.index.nlevels == 2:  # as `groupby` and `stack` leave the ends
        frame = frame.reset_index(allow_duplicates=True)
    names = [str(name) for name in frame.columns]
    if len(names) < 2:
        raise InputError("A DataFrame of edges needs two columns, one for each end.")
    if columns is not None:
        a, b = chosen_endpoints(columns, names, len(names), partial(file_error, _FRAME))
    elif (matrix := dataframe_matrix.read(frame, notes)) is not None:
        return matrix
    else:
        a, b = choose_endpoints(names, _sample(frame), partial(_measure, frame), _FRAME)
    if len(names) > 2:
        notes.append(f"columns {names[a]} and {names[b]}")
    ends = frame.iloc[:, [a, b]]
    missing = ends.isna().any(axis=1).to_numpy()
    if missing.any():
        raise InputError(f"Row {frame.index[missing.argmax()]} of the DataFrame lacks a vertex.")
    sides = [ends.iloc[:, side].to_numpy() for side in range(2)]
    if sides[0].dtype != sides[1].dtype:  # NumPy would make floats of mixed integers
        sides = [side.astype(object) for side in sides]
        _refuse_numbers_beside_their_text(*sides)
    parsed = _from_array(np.column_stack(sides))
    parsed.edge_attributes = {
        name: frame.iloc[:, c].to_numpy(copy=True)
        for c, name in enumerate(names)
        if c not in (a, b)
    }
    parsed.column_numbers = {name: c + 1 for c, name in enumerate(names) if c not in (a, b)}
    drop_placeholders(parsed, notes)
    drop_melted_zeros(parsed, notes)
    return parsed


def _sample(frame: Any) -> list[list[str]]:
    """The rows that a file would give, with the cells as it would hold them."""
    if len(frame) > 2 * SAMPLE_RUNS * RUN_ROWS:
        starts = np.linspace(0, len(frame) - RUN_ROWS, SAMPLE_RUNS, dtype=int)
        frame = frame.iloc[np.add.outer(starts, np.arange(RUN_ROWS)).ravel()]
    cells = frame.iloc[:, :MOST_COLUMNS].astype(object)
    rows = cells.where(cells.notna(), "").itertuples(index=False)
    return [[str(cell).removesuffix(".0") for cell in row] for row in rows]


def _measure(frame: Any, ends: tuple[int, int]) -> tuple[int, int] | None:
    try:
        graph = as_graph(frame, columns=[end + 1 for end in ends])
    except InputError:
        return None
    return graph.n_vertices, graph.n_edges


def _refuse_numbers_beside_their_text(one: Array, other: Array) -> None:
    for numbers, texts in ((one, other), (other, one)):
        if len(numbers) and isinstance(numbers[0], int):
            twins = set(map(str, numbers)).intersection(t for t in texts if isinstance(t, str))
            if twins:
                raise InputError(
                    f"Vertex {min(twins)} is a number in one column of the DataFrame and text in "
                    "the other; give both columns one type."
                )


def _from_iterable(
    edges: Iterable[Any], notes: list[str], columns: Sequence[str | int] | None
) -> ParsedGraph:
    """Rows that name their fields are a table, whose ends need not come first."""
    rest = iter(edges)
    first = list(islice(rest, 1))
    if first and (isinstance(first[0], Mapping) or len(getattr(first[0], "_fields", ())) > 2):
        import pandas as pd

        return _from_frame(pd.DataFrame([*first, *rest]), notes, columns)
    return _from_pairs(chain(first, rest))


def _from_array(array: Array) -> ParsedGraph:
    if array.size == 0:
        return _from_pairs([])
    if array.ndim != 2 or array.shape[1] != 2 or array.dtype.kind == "b":
        raise InputError(
            f"An array of edges has shape (m, 2), not {array.shape}; transpose it, take its first "
            "two columns or, if it is an adjacency matrix, pass scipy.sparse.csr_array(matrix)."
        )
    if array.dtype.kind == "f":
        if not ((np.abs(array) <= 2**53) & (array == np.floor(array))).all():
            raise InputError("An array of edges must hold whole numbers, none of them missing.")
        array = array.astype(np.int64)
    if array.dtype.kind not in "iu":
        return _from_pairs(array.tolist())
    values, pairs = renumber(array.copy())
    return ParsedGraph(n_vertices=len(values), pairs=pairs, labels=values, directed=None)


def _from_pairs(edges: Iterable[Any]) -> ParsedGraph:
    """Pairs, or NetworkX's triples that end in a weight or a dictionary."""
    number: dict[Hashable, int] = {}
    ends: list[int] = []
    attributes = Attributes()
    for e, edge in enumerate(edges):
        try:
            u, v, *rest = [] if isinstance(edge, str | bytes) else edge
            ends += number.setdefault(u, len(number)), number.setdefault(v, len(number))
        except (TypeError, ValueError):
            rest = [None, None]
        if len(rest) > 1:
            raise InputError(f"Edge {e} is not a pair of vertices: {str(edge)[:60]}.")
        if rest:
            attributes.add(e, rest[0] if isinstance(rest[0], Mapping) else {"weight": rest[0]})
    if len(ends) == 6 and len(number) < 3 and attributes.columns(3).keys() == {"weight"}:
        raise InputError(
            "This looks like an adjacency matrix; pass scipy.sparse.csr_array(matrix)."
        )
    if any(label is None or (isinstance(label, float) and np.isnan(label)) for label in number):
        raise InputError("An edge has None or NaN in place of a vertex.")
    pairs: Array = np.array(ends, np.int32).reshape(-1, 2)
    labels: list[Any] = list(number)
    if all(isinstance(label, int | np.integer) for label in labels):  # in the order of an array's
        order = sorted(range(len(labels)), key=labels.__getitem__)
        labels, pairs = [labels[v] for v in order], np.argsort(order)[pairs]
    return ParsedGraph(
        n_vertices=len(labels),
        pairs=pairs,
        labels=labels,
        directed=None,
        edge_attributes=attributes.columns(len(pairs)),
    )

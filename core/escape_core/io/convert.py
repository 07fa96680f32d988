"""Other libraries' graphs, tables and matrices as a `Graph`."""

import io
import os
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain, islice
from typing import Any, cast

import numpy as np

from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io import arrow_tables, edge_pairs, ndarrays, objects
from escape_core.io.containers.archives import Source
from escape_core.io.matrices import from_sparse
from escape_core.io.options import Options
from escape_core.io.parsed import Collection, ParsedGraph
from escape_core.io.read import read_all, read_one
from escape_core.io.tables import frames
from escape_core.support.compat import released_keywords


@released_keywords(source="graph")
def as_graph(
    graph: GraphLike, *, assume_directed: bool = False, columns: Sequence[str | int] | None = None
) -> Graph:
    """Make a `Graph` of a file or of another library's object, in linear time.

    Parameters
    ----------
    graph : GraphLike
        A path; a NetworkX or igraph graph; a list, an array or a pandas, Polars or Arrow table of
        edges; a 2 × m `edge_index`, or an object that has one; or an adjacency matrix, which is
        bipartite unless it is square. A 2 × 2 array is two edges. A `Graph` is returned unchanged.
    assume_directed : bool
        Take pairs as arcs where the input does not say what they are.
    columns : pair of str or int, optional
        The two ends in a table, by name or by number counted from 1.

    Returns
    -------
    Graph
        Vertex i is another library's i-th node or a matrix's i-th row. The vertices of an array
        or list of edges are the values in it.

    Examples
    --------
    >>> as_graph([("a", "b"), ("b", "c")]).labels.tolist()
    ['a', 'b', 'c']
    """
    if isinstance(graph, Graph):
        return graph
    if _is_instance(graph, "escape_core", "Orbits"):
        return cast(Any, graph).graph
    options = Options(columns=columns, assume_directed=assume_directed)
    if isinstance(graph, str | os.PathLike | bytes | io.IOBase) or hasattr(graph, "read1"):
        return read_one(cast(Source, graph), None, options)
    name, notes = "graph", list[str]()
    if _is_instance(graph, "pandas", "Series"):
        graph = _series_as_edges(graph)
    if _is_instance(graph, "networkx", "Graph"):
        parsed, name = objects.from_networkx(graph), str(getattr(graph, "name", "") or name)
    elif _is_instance(graph, "pandas", "DataFrame"):
        parsed = frames.from_frame(graph, notes, options.columns)
    elif _is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        parsed = from_sparse(graph, notes)
    elif _is_instance(graph, "igraph", "Graph"):
        parsed, name = objects.from_igraph(graph), objects.igraph_name(graph) or name
    elif isinstance(graph, np.ndarray) or _is_tensor(graph):
        parsed = ndarrays.from_array(objects.as_array(graph), notes, options.columns)
    elif arrow_tables.is_arrow_table(graph):
        parsed = frames.from_frame(arrow_tables.to_frame(graph), notes, options.columns)
    elif objects.has_edge_index(graph):
        parsed = objects.from_edge_index(graph)
    elif _is_instance(graph, "pandas.api.typing", "DataFrameGroupBy"):
        raise InputError("A groupby is several graphs; pass it to census_many or features.")
    elif _is_instance(graph, "escape_core", "Census"):
        raise InputError("A Census holds only the counts; pass the graph that was counted.")
    elif isinstance(graph, Mapping) and not isinstance(graph, Set):  # NetworkX's edges are both
        raise InputError(
            "A mapping is not a graph; if it lists neighbours, pass networkx.Graph(it)."
        )
    elif isinstance(graph, Iterable):
        parsed = _from_iterable(graph, notes, options.columns)
    else:
        raise InputError(
            "A graph can be a path, a NetworkX or igraph graph, an array, list or table of edges, "
            f"an adjacency matrix or an object with an edge_index, but not {type(graph).__name__}."
        )
    return parsed.to_graph(name, notes, assume_directed)


def several(sources: Any) -> tuple[Iterable[Any], list[str] | None, Sequence[Any] | None]:
    """List the graphs of a collection, path, groupby, mapping or list, with names and classes.

    One graph stands for a list of one.
    """
    if isinstance(sources, str | os.PathLike):
        sources = read_all(sources, None, Options())
    if _is_instance(sources, "pandas.api.typing", "DataFrameGroupBy"):
        sources = Collection(frames.from_groups(sources))
    if isinstance(sources, Collection):
        return sources.graphs, None, sources.classes
    if objects.has_edge_index(sources):
        return [sources], None, None
    if isinstance(sources, Mapping):
        return sources.values(), [str(name) for name in sources], None
    is_table = len(getattr(sources, "shape", ())) == 2
    is_one = is_table or hasattr(sources, "adjacency") or not isinstance(sources, Iterable)
    return [sources] if is_one else sources, None, None


def _series_as_edges(series: Any) -> Any:
    """Make a table of numbers indexed by their ends, which `groupby(...).size()` gives."""
    is_grouped = series.index.nlevels > 1 and series.dtype.kind in "biuf"
    return series.to_frame(series.name or "weight") if is_grouped else series


def _is_whole_graph(source: Any) -> bool:
    is_counted = _is_instance(source, "escape_core", "Census")
    return is_counted or hasattr(source, "adjacency") or objects.has_edge_index(source)


def _is_tensor(source: Any) -> bool:
    return hasattr(source, "__dlpack__") and getattr(source, "ndim", 0) == 2


def _is_instance(source: Any, module: str, *classes: str) -> bool:
    """Test for a class without importing its module: if that is not loaded, the answer is no."""
    loaded = sys.modules.get(module)
    return isinstance(source, tuple(getattr(loaded, name, ()) for name in classes))


def _from_iterable(
    edges: Iterable[Any], notes: list[str], columns: Sequence[str | int] | None
) -> ParsedGraph:
    """Read a list of edges. Rows that name their fields are a table, whose ends may be anywhere."""
    rest = iter(edges)
    first = list(islice(rest, 1))
    if first and _is_whole_graph(first[0]):
        raise InputError(
            "These are several graphs; pass one, or pass them to census_many, features or compare."
        )
    if first and (isinstance(first[0], Mapping) or len(getattr(first[0], "_fields", ())) > 2):
        import pandas as pd

        return frames.from_frame(pd.DataFrame([*first, *rest]), notes, columns)
    return edge_pairs.from_pairs(chain(first, rest))

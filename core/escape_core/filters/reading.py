"""The public readers, which read with `io` and then keep what passes `where`."""

from collections.abc import Sequence
from dataclasses import replace
from threading import Event
from typing import Any

from escape_core.execution.progress import ProgressCallback
from escape_core.filters.selection import filtered
from escape_core.graph import Graph
from escape_core.io.containers.archives import Source
from escape_core.io.options import Options
from escape_core.io.parsed import Collection
from escape_core.io.read import read_all, read_one


def read_graph(
    source: Source,
    *,
    name: str | None = None,
    format: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    columns: Sequence[str | int] | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    member: str | None = None,
    merge_case: bool = False,
    where: str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Graph:
    """Read a graph from a file of any known format, packed or not, in linear time.

    Whatever is left as None is worked out from the content, and `Graph.summary` says how.

    Parameters
    ----------
    source : path, bytes or binary file
    name : str, optional
        For the graph and for messages; by default the file's.
    format : str, optional
        One of those in docs/formats.md, such as "edgelist".
    header : bool, optional
        Whether the first row holds names or sizes, and not an edge.
    separator : str, optional
        One character, "::", or "space", "tab", "comma", "semicolon" or "pipe".
    columns : pair of str or int, optional
        The columns of the two vertices, by name or by number counted from 1.
    encoding : str, optional
        Any text encoding that Python knows.
    directed : bool, optional
        Whether the pairs are arcs, whatever the file says.
    member : str, optional
        A file of an archive, a sheet of a workbook, or one of the graphs or arrays in a file.
    merge_case : bool
        Make one vertex of labels that differ only in case, such as AcrR and acrR.
    where : str, optional
        Keep only what passes a condition such as "weight>=5"; see `filter_graph`.
    progress : callable, optional
        Called with a `Progress` now and then, on this thread.
    cancel : threading.Event, optional
        Once it is set, reading stops with `Cancelled`.

    Returns
    -------
    Graph
        A broken or ambiguous file raises `InputError` instead.

    Examples
    --------
    >>> graph = read_graph(b"From;To\\nAda;Bo\\nBo;Cy\\nCy;Cy\\n")
    >>> graph.labels.tolist(), graph.summary
    (['Ada', 'Bo', 'Cy'], 'read as semicolon-separated, columns From and To; dropped 1 self-loop')
    """
    options = Options(
        format, header, separator, columns, encoding, directed, member, merge_case=merge_case
    )
    return filtered(read_one(source, name, options, progress, cancel), where)


def read_collection(
    source: Source,
    *,
    name: str | None = None,
    where: str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **options: Any,
) -> Collection:
    """Read a TU collection, a folder or archive of graph files, or a single graph.

    Parameters
    ----------
    source : path, bytes or binary file
    name, where, progress, cancel, **options
        As for `read_graph`. The options apply to every file.

    Returns
    -------
    Collection
        Its `graphs` in natural order, and their `classes` if the source gives any.

    Notes
    -----
    A collection is a folder or archive of graph files, a file of several graphs or matrices, a TU
    collection (`NAME_A.txt`, `NAME_graph_indicator.txt`), or OGB's archive or its `raw` folder (one
    kind of vertex; features are left out). The last two have classes, and `read_graph` reads each
    of them as one graph of many components.

    Examples
    --------
    >>> collection = read_collection(b"1 2\\n2 3\\n", name="path")
    >>> collection.graphs, collection.classes
    ([<Graph 'path': 3 vertices, 2 edges>], None)
    """
    whole = read_all(source, name, Options(**options), progress, cancel)
    return replace(whole, graphs=[filtered(graph, where) for graph in whole.graphs])


def read_graphs(
    source: Source,
    *,
    name: str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **options: Any,
) -> list[Graph]:
    """Read the graphs of a collection, without their classes.

    Parameters
    ----------
    source, name, progress, cancel, **options
        As for `read_collection`.

    Returns
    -------
    list of Graph

    Examples
    --------
    >>> [graph.n_edges for graph in read_graphs(b"1 2\\n2 3\\n")]
    [2]
    """
    return read_collection(source, name=name, progress=progress, cancel=cancel, **options).graphs

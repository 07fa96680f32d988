"""The ways in: one graph, several, or a look at the text."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from threading import Event
from typing import Any, TypeVar

from escape_core.errors import InputError, SeveralGraphs
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.filters.selection import filtered
from escape_core.graph import Graph
from escape_core.io import detect, label_checks
from escape_core.io.containers import folders
from escape_core.io.containers.archives import (
    Folder,
    Member,
    PlainFile,
    Source,
    open_source,
    source_name,
)
from escape_core.io.options import Options
from escape_core.io.parsed import Collection, ParsedGraph
from escape_core.io.progress import at_most, reading
from escape_core.io.readers import tu
from escape_core.io.registry import format_named
from escape_core.io.tables import vertex_table
from escape_core.io.text import Document, quoted

_PREVIEW_LINES, _PREVIEW_WIDTH = 20, 200

_Result = TypeVar("_Result")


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
    if isinstance(source, str | os.PathLike):
        source = tu.folder_around(Path(source)) or source
    whole = _watched(_collection, source, name, Options(**options), progress, cancel)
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


def read_one(
    source: Source,
    name: str | None,
    options: Options,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Graph:
    """`read_graph`, with its options gathered."""
    return _watched(_one_graph, source, name, options, progress, cancel)


def preview(
    source: Source,
    *,
    name: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
) -> str:
    """The first lines of a file, unpacked and decoded; an archive's listing; or else nothing."""
    listing = ""
    try:
        content = open_source(source, source_name(source, name))
        while isinstance(content, Folder):
            listing = "\n".join(file.name for file in content.files[:_PREVIEW_LINES])
            content, member = content.open(folders.only_graph(content, member)), None
        document, _ = _document(content, Options(encoding=encoding, member=member))
    except InputError:
        return listing
    return "\n".join(line[:_PREVIEW_WIDTH] for _, line in islice(document.lines(), _PREVIEW_LINES))


def open_text(source: Source, name: str) -> Document:
    """A file unpacked and decoded, or a workbook's sheet."""
    content = open_source(source, name)
    while isinstance(content, Folder):
        content = content.open(folders.only_graph(content, None))
    return _document(content, Options())[0]


def _watched(
    read: Callable[[PlainFile | Folder, Options], _Result],
    source: Source,
    name: str | None,
    options: Options,
    progress: ProgressCallback | None,
    cancel: Event | None,
) -> _Result:
    title = source_name(source, name)
    if options.format is not None:
        format_named(options.format)  # refused before a large file is opened

    def job(monitor: Monitor) -> _Result:
        monitor.stage, monitor.read_share = f"Reading {title}", 1.0
        with reading(title):
            return read(open_source(source, title), options)

    return watched(job, progress, cancel)


def _one_graph(content: PlainFile | Folder, options: Options) -> Graph:
    graph, *others = _in_one_file(content, options)
    if others:
        raise SeveralGraphs(
            f"{content.name}: it holds {len(others) + 1:,} graphs, such as {quoted(graph.name)} "
            f"and {quoted(others[0].name)}; name the member to read, or open it as a collection."
        )
    return graph


def _collection(content: PlainFile | Folder, options: Options) -> Collection:
    if isinstance(content, PlainFile):
        return Collection(_in_one_file(content, options))
    if entry := detect.folder_format(content, options):
        return entry.read_collection(content, options)
    chosen = folders.graph_files(content, options.member)
    if len(chosen) == 1 and folders.vertex_table_beside(content, chosen[0]):
        return Collection(_in_one_file(content, options))
    parts = []
    for done, file in enumerate(chosen):
        with at_most(1 / (len(chosen) - done)):
            parts.append(_collection(content.open(file), replace(options, member=None)))
    graphs = [graph for part in parts for graph in part.graphs]
    if left_out := folders.left_out(content, chosen):
        graphs[0] = replace(graphs[0], notes=(f"left out {left_out}", *graphs[0].notes))
    return Collection(graphs, parts[0].classes if len(parts) == 1 else None)


def _in_one_file(content: PlainFile | Folder, options: Options) -> list[Graph]:
    """The graphs of a file, which may be the only one inside folders and archives."""
    name, notes, vertices = content.name, [], None
    while isinstance(content, Folder):
        if spread := detect.folder_format(content, options):
            return [spread.read_graph(content, name, options)]
        file = folders.only_graph(content, options.member)
        vertices = folders.vertex_table_beside(content, file)
        others = folders.left_out(content, [file, *filter(None, [vertices])])
        notes.append(f"took {quoted(file.name)}{f' and left out {others}' if others else ''}")
        content, options = content.open(file), replace(options, member=None)
    binary = None if content.is_workbook else detect.binary_format(content.data, options)
    document, sheet = _document(content, options, binary is not None)
    found = (binary or detect.text_format(document)).read(document)
    graphs: list[Graph] = []
    named = _named(found, name, document)
    for title, parsed in named.items():
        if table := vertices or sheet:
            parsed = vertex_table.join(parsed, table, document)
        if options.merge_case:
            label_checks.merge_case(parsed, document.notes)
        if options.directed is not None:
            parsed.overrule_direction(options.directed)
        with at_most(1 / (len(named) - len(graphs))):
            graphs.append(parsed.to_graph(title, notes + document.notes, options.assume_directed))
    return graphs


def _named(
    found: ParsedGraph | Mapping[str, ParsedGraph], name: str, document: Document
) -> Mapping[str, ParsedGraph]:
    if isinstance(found, ParsedGraph):
        return {name: found}
    member = document.options.member
    if member is None and len(found) == 1:
        return dict.fromkeys([name], *found.values())
    titles = {key: f"{name} {key}" if key.isdecimal() else key for key in found}
    if chosen := {title: found[k] for k, title in titles.items() if member in (None, k, title)}:
        return chosen
    raise document.error(
        f"it holds no graph{'' if member is None else f' called {quoted(member)}'}"
    )


def _document(
    content: PlainFile, options: Options, binary: bool = False
) -> tuple[Document, Member | None]:
    """The file or, from a workbook, its sheet of edges and any sheet of vertices."""
    if content.is_workbook:
        from escape_core.io.containers.workbooks import read_sheets  # openpyxl is slow to import

        return read_sheets(content.name, content.data, options)
    return Document(content.name, content.data, options, binary), None

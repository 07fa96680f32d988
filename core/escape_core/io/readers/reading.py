"""The ways in: one graph, several, or a look at the text."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from threading import Event
from typing import Any, TypeVar

from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.io.progress import at_most, reading
from escape_core.io.readers import folders, vertex_table
from escape_core.io.readers.containers import File, Folder, Plain, Source, Unpacker, source_name
from escape_core.io.readers.detect import read_document
from escape_core.io.readers.document import Document, quoted
from escape_core.io.readers.options import Options
from escape_core.io.readers.tu import Collection, TUFiles, folder_around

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
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Graph:
    """Read a graph from a path, bytes or a binary file, packed or not, in linear time.

    Whatever is left as None is worked out from the content, and `Graph.summary` says how. `format`
    is one of those in docs/formats.md, such as "edgelist". `columns` are two names, or numbers
    counted from 1. `member` picks a file of an archive or a sheet of a workbook. A broken or
    ambiguous file raises `InputError`.

    >>> graph = read_graph(b"From;To\\nAda;Bo\\nBo;Cy\\nCy;Cy\\n")
    >>> graph.labels.tolist(), graph.summary
    (['Ada', 'Bo', 'Cy'], 'read as semicolon-separated, columns From and To; dropped 1 self-loop')
    """
    options = Options(
        format=format,
        header=header,
        separator=separator,
        columns=columns,
        encoding=encoding,
        directed=directed,
        member=member,
    )
    return read_one(source, name, options, progress, cancel)


def read_one(
    source: Source,
    name: str | None,
    options: Options,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Graph:
    """`read_graph`, with its options gathered."""
    return _watched(_one_graph, source, name, options, progress, cancel)


def _watched(
    read: Callable[[Plain | Folder, Unpacker, Options], _Result],
    source: Source,
    name: str | None,
    options: Options,
    progress: ProgressCallback | None,
    cancel: Event | None,
) -> _Result:
    title, unpacker = source_name(source, name), Unpacker()

    def job(monitor: Monitor) -> _Result:
        monitor.stage, monitor.read_share = f"Reading {title}", 1.0
        with reading(title):
            return read(unpacker.open(source, title), unpacker, options)

    return watched(job, progress, cancel)


def _one_graph(
    content: Plain | Folder,
    unpacker: Unpacker,
    options: Options,
    notes: Sequence[str] = (),
    vertices: File | None = None,
    name: str | None = None,
) -> Graph:
    name = name or content.name
    if isinstance(content, Folder):
        if options.member is None and (files := TUFiles.among(content, unpacker)):
            return files.union(name, options)
        file = folders.only_graph(content, options.member)
        vertices = folders.vertex_table_beside(content, file)
        others = folders.left_out(content, [file, *filter(None, [vertices])])
        notes = [*notes, f"took {quoted(file.name)}{f' and left out {others}' if others else ''}"]
        inner = folders.open_file(content, file, unpacker)
        return _one_graph(inner, unpacker, replace(options, member=None), notes, vertices, name)
    document, sheet = _document(content, options)
    draft = read_document(document)
    if vertices := vertices or sheet:
        draft = vertex_table.joined(draft, vertices, document)
    if options.directed is not None:
        draft.directed = options.directed
        draft.two_way = None if draft.two_way is None or draft.two_way.all() else draft.two_way
    return draft.finish(name, [*notes, *document.notes], options.assume_directed)


def read_collection(
    source: Source,
    *,
    name: str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **options: Any,
) -> Collection:
    """Read a TU collection, a folder or archive of graph files, or a single graph.

    Takes the options of `read_graph`, and applies them to every file.
    """
    if isinstance(source, str | os.PathLike) and (folder := folder_around(Path(source))):
        source = folder
    return _watched(_collection, source, name, Options(**options), progress, cancel)


def read_graphs(
    source: Source,
    *,
    name: str | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    **options: Any,
) -> list[Graph]:
    """The graphs of `read_collection`."""
    return read_collection(source, name=name, progress=progress, cancel=cancel, **options).graphs


def _collection(content: Plain | Folder, unpacker: Unpacker, options: Options) -> Collection:
    if isinstance(content, Plain):
        return Collection([_one_graph(content, unpacker, options)])
    if options.member is None and (files := TUFiles.among(content, unpacker)):
        return files.collection(options)
    chosen = folders.graph_files(content, options.member)
    if len(chosen) == 1 and folders.vertex_table_beside(content, chosen[0]):
        return Collection([_one_graph(content, unpacker, options)])
    options = replace(options, member=None)
    parts = []
    for done, file in enumerate(chosen):
        with at_most(1 / (len(chosen) - done)):
            parts.append(_collection(folders.open_file(content, file, unpacker), unpacker, options))
    graphs = [graph for part in parts for graph in part.graphs]
    if left_out := folders.left_out(content, chosen):
        graphs[0] = replace(graphs[0], notes=(f"left out {left_out}", *graphs[0].notes))
    return Collection(graphs, parts[0].classes if len(parts) == 1 else None)


def _document(content: Plain, options: Options) -> tuple[Document, File | None]:
    """The text and, from a workbook, its sheet of vertices."""
    if content.is_workbook:
        from escape_core.io.readers.excel import read_sheets

        return read_sheets(content.name, content.data, options)
    return Document(content.name, content.data, options), None


def preview(
    source: Source,
    *,
    name: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
) -> str:
    """The first lines of a file, unpacked and decoded; an archive's listing; or else nothing."""
    unpacker = Unpacker()
    listing = ""
    try:
        content = unpacker.open(source, source_name(source, name))
        while isinstance(content, Folder):
            listing = "\n".join(file.name for file in content.files[:_PREVIEW_LINES])
            content = folders.open_file(content, folders.only_graph(content, member), unpacker)
            member = None
        document, _ = _document(content, Options(encoding=encoding, member=member))
    except InputError:
        return listing
    return "\n".join(line[:_PREVIEW_WIDTH] for _, line in islice(document.lines(), _PREVIEW_LINES))

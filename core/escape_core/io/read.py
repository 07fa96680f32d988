"""The ways in: one graph, several, or a look at the text."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path
from threading import Event
from typing import TypeVar

from escape_core.errors import InputError, SeveralGraphs
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.io import detect, label_checks
from escape_core.io.containers import folders
from escape_core.io.containers.archives import (
    Folder,
    FolderFile,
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


def read_one(
    source: Source,
    name: str | None,
    options: Options,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Graph:
    """Read one graph, as `read_graph` does before it filters."""
    return _watched(_one_graph, source, name, options, progress, cancel)


def read_all(
    source: Source,
    name: str | None,
    options: Options,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Collection:
    """Read every graph, as `read_collection` does before it filters."""
    if isinstance(source, str | os.PathLike):
        source = tu.folder_around(Path(source)) or source
    return _watched(_collection, source, name, options, progress, cancel)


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
) -> tuple[Document, FolderFile | None]:
    """Decode the file or, from a workbook, its sheet of edges and any sheet of vertices."""
    if content.is_workbook:
        from escape_core.io.containers.workbooks import read_sheets  # openpyxl is slow to import

        return read_sheets(content.name, content.data, options)
    return Document(content.name, content.data, options, binary), None

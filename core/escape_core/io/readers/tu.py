"""Collections in the format of the TU Dortmund benchmark data sets."""

from pathlib import Path

import numpy as np

from escape_core.graph import Graph
from escape_core.io import parts
from escape_core.io.containers.archives import Folder, PlainFile
from escape_core.io.numbering import number_labels
from escape_core.io.options import Options
from escape_core.io.parsed import Collection, ParsedGraph
from escape_core.io.progress import at_most
from escape_core.io.tables.arrays import read_arrays
from escape_core.io.tables.rows import Dialect, RowReader, read_head
from escape_core.io.tables.schema import Schema
from escape_core.io.tables.sizes import check_vertex_numbers
from escape_core.io.text import Document, file_error, quoted, unpacked_name
from escape_core.io.values import is_integer, text_column
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

_INDICATOR = "_graph_indicator.txt"
_TITLE = "a TU collection"


def resembles(folder: Folder) -> bool:
    return _stem(folder) is not None


def _stem(folder: Folder) -> str | None:
    """Find the text that the names of the collection's files start with."""
    names = [unpacked_name(file.name) for file in folder.files]
    stems = [n[: -len(_INDICATOR)] for n in names if n.lower().endswith(_INDICATOR)]
    stems = [stem for stem in stems if not stem.startswith(".")]
    if len(stems) > 1:
        raise file_error(folder.name, "it holds several TU collections; give one at a time")
    return stems[0] if stems else None


def read_graph(folder: Folder, name: str, options: Options) -> Graph:
    return parts.side_by_side(*_whole(folder, options), name, _TITLE, options)


def read_collection(folder: Folder, options: Options) -> Collection:
    with at_most(0.5):
        whole, owners = _whole(folder, options)
    classes = _cells(folder, "graph_labels", options, len(np.unique(owners)), "graph")
    return Collection(parts.apart(whole, owners, str(_stem(folder)), _TITLE, 1, options), classes)


def _whole(folder: Folder, options: Options) -> tuple[ParsedGraph, Array]:
    indicator = _required(folder, "graph_indicator", options)
    rows = list(RowReader(indicator, Dialect()))
    for line, cells in rows:
        if len(cells) > 1 or not is_integer(cells[0]) or len(cells[0]) > 18:
            raise indicator.error(f"{quoted(' '.join(cells))} is not a graph's number", line)
    owners = np.array([row.cells[0] for row in rows], np.int64)
    n = len(owners)
    pairs = _pairs(folder, options, owners)
    parsed = ParsedGraph(n_vertices=n, pairs=pairs, labels=number_labels(range(1, n + 1)))
    if kinds := _cells(folder, "node_labels", options, n, "vertex"):
        parsed.vertex_attributes["node label"] = text_column(kinds)
    if kinds := _cells(folder, "edge_labels", options, len(pairs), "edge"):
        parsed.edge_attributes["edge label"] = text_column(kinds)
    return parsed, owners


def _pairs(folder: Folder, options: Options, owners: Array) -> Array:
    document = _required(folder, "A", options)
    schema = Schema(read_head(document).dialect, 0, 2)
    arrays = read_arrays(document, schema)
    if not len(arrays.pairs):
        raise document.error("it lists no edges")
    check_vertex_numbers(document, schema, arrays, (len(owners), len(owners)))
    pairs = arrays.pairs - 1
    across = np.flatnonzero(owners[pairs[:, 0]] != owners[pairs[:, 1]])
    if len(across):
        line = RowReader(document, schema.dialect).at(int(across[0])).line
        raise document.error("the edge joins vertices of two different graphs", line)
    return pairs


def _cells(folder: Folder, part: str, options: Options, count: int, noun: str) -> list[str] | None:
    document = _document(folder, part, options)
    if document is None:
        return None
    cells = [line.strip() for _, line in document.lines() if line.strip()]
    if len(cells) != count:
        raise document.error(f"it has {counted(len(cells), 'line')} for {counted(count, noun)}")
    return cells


def _required(folder: Folder, part: str, options: Options) -> Document:
    document = _document(folder, part, options)
    if document is None:
        raise file_error(folder.name, f"the collection lacks {_stem(folder)}_{part}.txt")
    return document


def _document(folder: Folder, part: str, options: Options) -> Document | None:
    stem = _stem(folder)
    for file in folder.files:
        if unpacked_name(file.name).lower() == f"{stem}_{part}.txt".lower():
            content = folder.open(file)
            if isinstance(content, PlainFile):
                return Document(file.name, content.data, Options(encoding=options.encoding))
    return None


def folder_around(path: Path) -> Path | None:
    """The collection's folder, if this is its file of edges."""
    stem = path.name.removesuffix("_A.txt")
    return path.parent if stem != path.name and path.with_name(stem + _INDICATOR).exists() else None

"""The Open Graph Benchmark's archives: `edge.csv.gz`, with the sizes of its graphs beside it."""

import re

import numpy as np

from escape_core.graph import Graph
from escape_core.io import ndarrays, parts
from escape_core.io.containers.archives import Folder, FolderFile, PlainFile
from escape_core.io.numbering import check_count, check_declared_vertices, number_labels
from escape_core.io.options import Options
from escape_core.io.parsed import Collection, ParsedGraph
from escape_core.io.progress import at_most
from escape_core.io.tables.arrays import read_arrays
from escape_core.io.tables.rows import Dialect
from escape_core.io.tables.schema import Schema
from escape_core.io.text import Document, file_error, quoted, unpacked_name
from escape_core.io.values import is_integer, text_column
from escape_core.kernels.jit import Array

_REQUIRED = ("edge", "num-node-list", "num-edge-list")
_ATTRIBUTE = re.compile(r"(node|edge)(-label|_\w+)")  # not `-feat`: features can take gigabytes
_TITLE = "an OGB archive"


def resembles(folder: Folder) -> bool:
    return _files(folder).keys() >= set(_REQUIRED)


def _files(folder: Folder) -> dict[str, FolderFile]:
    """Return the files beside the list of vertex counts, by their names without endings."""
    place = next((f.name for f in folder.files if unpacked_name(f.name) == "num-node-list.csv"), "")
    beside = (f for f in folder.files if f.name.rpartition("/")[0] == place.rpartition("/")[0])
    return {unpacked_name(file.name).removesuffix(".csv"): file for file in beside}


def read_graph(folder: Folder, name: str, options: Options) -> Graph:
    return parts.side_by_side(*_whole(folder, options), name, _TITLE, options)


def read_collection(folder: Folder, options: Options) -> Collection:
    with at_most(0.5):
        whole, owners = _whole(folder, options)
    if len(set(owners)) < 2:
        return Collection([parts.side_by_side(whole, owners, folder.name, _TITLE, options)])
    graphs = parts.apart(whole, owners, folder.name, _TITLE, 0, options)
    labels = _files(folder).get("graph-label")
    classes = _lines(_document(folder, labels, options)) if labels else []
    is_one_task = len(classes) == len(graphs) and not any("," in line for line in classes)
    return Collection(graphs, classes if is_one_task else None)


def _whole(folder: Folder, options: Options) -> tuple[ParsedGraph, Array]:
    """Read all the graphs as one. Also return the number of each vertex's graph."""
    files = _files(folder)
    edges, vertex_list, edge_list = (_document(folder, files[key], options) for key in _REQUIRED)
    sizes, lengths = _counts(vertex_list), _counts(edge_list)
    check_count(edge_list, len(sizes), len(lengths), "graph", None)
    arrays = read_arrays(edges, Schema(Dialect(","), 0, 2))
    check_count(edges, sum(lengths), len(arrays.pairs), "edge", None)
    check_declared_vertices(vertex_list, n := sum(sizes), len(arrays.pairs), None)
    if arrays.labels is not None or (arrays.pairs >= np.repeat(sizes, lengths)[:, None]).any():
        raise edges.error("an edge names something other than a vertex of its graph")
    pairs = arrays.pairs + np.repeat(np.cumsum(sizes) - sizes, lengths)[:, None]
    whole = ParsedGraph(n_vertices=n, pairs=pairs, labels=number_labels(range(n)), directed=None)
    for name, file in files.items():
        if found := _ATTRIBUTE.fullmatch(name):
            cells = _lines(_document(folder, file, options))
            if not any("," in line for line in cells[:1]):
                on_vertices = found[1] == "node"
                column = {name.replace("-", " "): text_column(cells)}
                attributes = whole.vertex_attributes if on_vertices else whole.edge_attributes
                attributes |= ndarrays.columns(column, n if on_vertices else len(pairs))
    return whole, np.repeat(np.arange(len(sizes)), sizes)


def _document(folder: Folder, file: FolderFile, options: Options) -> Document:
    with at_most(0.3):
        content = folder.open(file)
    if not isinstance(content, PlainFile):
        raise file_error(folder.name, f"{quoted(file.name)} is not a table")
    name = f"{folder.name}, {unpacked_name(file.name)}"
    return Document(name, content.data, Options(encoding=options.encoding))


def _lines(document: Document) -> list[str]:
    with at_most(0.1):
        return [text for _, text in document.filled_lines()]


def _counts(document: Document) -> list[int]:
    for line, text in document.filled_lines():
        if not is_integer(text):
            raise document.error(f"{quoted(text)} is not a count", line)
    return list(map(int, _lines(document)))

"""Collections in the layout of the TU Dortmund benchmark data sets."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from escape_core.graph import Graph
from escape_core.io.progress import at_most
from escape_core.io.readers.body import Layout, read_body
from escape_core.io.readers.containers import Folder, Plain, Unpacker
from escape_core.io.readers.document import Document, file_error, quoted, unpacked_name
from escape_core.io.readers.draft import Draft, is_integer, number_labels, text_column
from escape_core.io.readers.matrix_market import check_ends
from escape_core.io.readers.options import Options
from escape_core.io.readers.rows import Dialect, Rows, read_head
from escape_core.kernels.jit import Array
from escape_core.plurals import counted

_INDICATOR = "_graph_indicator.txt"


@dataclass(frozen=True)
class Collection:
    """Graphs in their source's order, with the class of each where the source gives one."""

    graphs: list[Graph]
    classes: list[str] | None = None


@dataclass(frozen=True)
class TUFiles:
    folder: Folder
    unpacker: Unpacker
    stem: str

    @classmethod
    def among(cls, folder: Folder, unpacker: Unpacker) -> TUFiles | None:
        names = [unpacked_name(file.name) for file in folder.files]
        stems = [n[: -len(_INDICATOR)] for n in names if n.lower().endswith(_INDICATOR)]
        stems = [stem for stem in stems if not stem.startswith(".")]
        if len(stems) > 1:
            raise file_error(folder.name, "it holds several TU collections; give one at a time")
        return cls(folder, unpacker, stems[0]) if stems else None

    def union(self, name: str, options: Options) -> Graph:
        """All the graphs side by side, as one."""
        whole, owners = self._whole(options)
        whole.vertex_attributes["graph"] = owners
        note = (
            f"read as a TU collection, with its {counted(len(set(owners)), 'graph')} side by side"
        )
        return whole.finish(name, [note])

    def collection(self, options: Options) -> Collection:
        with at_most(0.5):
            whole, owners = self._whole(options)
        ids, owners = np.unique(owners, return_inverse=True)
        classes = self._cells("graph_labels", options, len(ids), "graph")
        vertex_groups = _groups(owners, len(ids))
        local = np.empty(len(owners), np.int32)
        for vertices in vertex_groups:
            local[vertices] = np.arange(len(vertices))
        edge_groups = _groups(owners[whole.pairs[:, 0]], len(ids))
        graphs: list[Graph] = []
        for number, vertices, edges in zip(ids, vertex_groups, edge_groups, strict=True):
            part = Draft(
                n_vertices=len(vertices),
                pairs=local[whole.pairs[edges]],
                labels=number_labels(vertices + 1),
                vertex_attributes={k: a[vertices] for k, a in whole.vertex_attributes.items()},
                edge_attributes={k: a[edges] for k, a in whole.edge_attributes.items()},
            )
            with at_most(1 / (len(ids) - len(graphs))):
                graphs.append(part.finish(f"{self.stem} {number}", ["read from a TU collection"]))
        return Collection(graphs, classes)

    def _whole(self, options: Options) -> tuple[Draft, Array]:
        indicator = self._required("graph_indicator", options)
        rows = list(Rows(indicator, Dialect()))
        for line, cells in rows:
            if len(cells) > 1 or not is_integer(cells[0]) or len(cells[0]) > 18:
                raise indicator.error(f"{quoted(' '.join(cells))} is not a graph's number", line)
        owners = np.array([row.cells[0] for row in rows], np.int64)
        n = len(owners)
        pairs = self._pairs(options, owners)
        draft = Draft(n_vertices=n, pairs=pairs, labels=number_labels(range(1, n + 1)))
        if kinds := self._cells("node_labels", options, n, "vertex"):
            draft.vertex_attributes["node label"] = text_column(kinds)
        if kinds := self._cells("edge_labels", options, len(pairs), "edge"):
            draft.edge_attributes["edge label"] = text_column(kinds)
        return draft, owners

    def _pairs(self, options: Options, owners: Array) -> Array:
        document = self._required("A", options)
        layout = Layout(read_head(document).dialect, 0, 2)
        body = read_body(document, layout)
        if not len(body.ends):
            raise document.error("it lists no edges")
        check_ends(document, layout, body, (len(owners), len(owners)))
        pairs = body.ends - 1
        across = np.flatnonzero(owners[pairs[:, 0]] != owners[pairs[:, 1]])
        if len(across):
            line = Rows(document, layout.dialect).line_of(int(across[0]))
            raise document.error("the edge joins vertices of two different graphs", line)
        return pairs

    def _cells(self, part: str, options: Options, count: int, noun: str) -> list[str] | None:
        document = self._document(part, options)
        if document is None:
            return None
        cells = [line.strip() for _, line in document.lines() if line.strip()]
        if len(cells) != count:
            raise document.error(f"it has {counted(len(cells), 'line')} for {counted(count, noun)}")
        return cells

    def _required(self, part: str, options: Options) -> Document:
        document = self._document(part, options)
        if document is None:
            raise file_error(self.folder.name, f"the collection lacks {self.stem}_{part}.txt")
        return document

    def _document(self, part: str, options: Options) -> Document | None:
        for file in self.folder.files:
            if unpacked_name(file.name).lower() == f"{self.stem}_{part}.txt".lower():
                content = self.unpacker.unpack(file.name, file.load(), self.folder.depth)
                if isinstance(content, Plain):
                    return Document(file.name, content.data, Options(encoding=options.encoding))
        return None


def folder_around(path: Path) -> Path | None:
    """The collection's folder, if this is its file of edges."""
    stem = path.name.removesuffix("_A.txt")
    return path.parent if stem != path.name and path.with_name(stem + _INDICATOR).exists() else None


def _groups(owners: Array, count: int) -> list[Array]:
    order = np.argsort(owners, kind="stable")
    return np.split(order, np.cumsum(np.bincount(owners, minlength=count))[:-1])

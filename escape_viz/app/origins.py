"""Where an entry came from: a visitor's file, and the way in which it is to be read."""

from __future__ import annotations

import re
import weakref
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from tempfile import SpooledTemporaryFile
from threading import Lock
from typing import Any
from zipfile import ZipFile

from escape_core import join_vertex_table, load_census, read_collection
from escape_core.graph import with_arcs_reversed
from escape_core.io import is_saved_census, preview
from escape_viz.app.filtering import Filter, filtered_entries
from escape_viz.app.store import Entry

_IN_MEMORY_BYTES = 1 << 20


class Upload:
    """A visitor's file. A large one waits on disk, nameless, in case it must be read another way.

    Its name is only ever text: no path is made from it.
    """

    def __init__(self, name: str) -> None:
        self.name, self.size = name, 0
        self._file = SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
        self._lock = Lock()
        weakref.finalize(self, self._file.close)

    def append(self, chunk: bytes) -> None:
        self.size += self._file.write(chunk)

    def read_bytes(self) -> bytes:
        with self._lock:
            self._file.seek(0)
            return self._file.read()


@dataclass(frozen=True, eq=False)
class Origin:
    """A file and the reading options chosen for it. Paths come only from whoever runs the page."""

    file: Upload | Path
    options: Mapping[str, Any] = field(default_factory=dict)
    tables: tuple[Upload | Path, ...] = ()
    """Vertex tables to join to its graphs."""
    filter: Filter | None = None
    reverse: bool = False
    """Whether the file lists each arc's head first."""
    may_describe: str = ""
    """The key of an entry of whose vertices this file could be a table."""

    @property
    def name(self) -> str:
        return self.file.name

    def preview(self) -> str:
        return preview(
            self._source(),
            name=self.name,
            encoding=self.options.get("encoding"),
            member=self.options.get("member"),
        )

    def entries(self, **watching: Any) -> list[Entry]:
        """Read the file into entries, with the `progress` and `cancel` of `read_collection`."""
        source = self._source()
        if is_saved_census(source):
            census = load_census(source, name=self.name)
            return [Entry(name=census.name, census=census)]
        collection = read_collection(source, name=self.name, **self.options, **watching)
        origin = replace(self, filter=None) if self.filter else self
        entries = []
        for place, graph in enumerate(collection.graphs):
            graph = with_arcs_reversed(graph) if self.reverse else graph
            for table in self.tables:
                graph = join_vertex_table(graph, table.read_bytes(), name=table.name)
            group = None if collection.classes is None else collection.classes[place]
            whole = Entry(name=graph.name, graph=graph, origin=origin, group=group)
            entries += filtered_entries(whole, self.filter) if self.filter else [whole]
        return entries

    def _source(self) -> bytes | Path:
        return self.file.read_bytes() if isinstance(self.file, Upload) else self.file


def bundled(origins: Sequence[Origin]) -> list[Origin]:
    """Pack the files of each TU collection into one archive, as none is a graph by itself."""
    names = {origin.name for origin in origins}
    stems = [name.removesuffix("_A.txt") for name in sorted(names) if name.endswith("_A.txt")]
    for stem in (stem for stem in stems if f"{stem}_graph_indicator.txt" in names):
        own = re.compile(rf"{re.escape(stem)}_(A|(graph|node|edge)_[a-z]+)\.txt|README\.txt")
        members, packed = [origin for origin in origins if own.fullmatch(origin.name)], BytesIO()
        with ZipFile(packed, "w") as archive:
            for member in members:
                archive.writestr(member.name, member.file.read_bytes())
        (upload := Upload(stem)).append(packed.getvalue())
        origins = [Origin(upload), *(origin for origin in origins if origin not in members)]
    return list(origins)

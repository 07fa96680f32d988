"""Which files of a folder or an archive are graphs."""

import re
from pathlib import PurePosixPath

from escape_core.errors import SeveralGraphs
from escape_core.io.containers.archives import Folder, FolderFile
from escape_core.io.tables import vertex_table
from escape_core.io.text import file_error, quoted, unpacked_name

_DOCUMENTATION = re.compile(
    r"(read_?me|licen[cs]e|copying|citation|citing|changelog|release_v\d+|thumbs\.db|desktop\.ini)(\b|_)|meta\."
    r"|.*\.(html?|md|rst|pdf|png|jpe?g|gif|svg|docx?|bib|tex|py|ipynb|r|m|sh|ya?ml|log)$",
    re.IGNORECASE,
)
# Tables about the vertices, as KONECT, Netzschleuder, SNAP and SuiteSparse put beside the edges.
_COMPANION = re.compile(
    r"(ent|rel)\.|(.*[-_. ])?(nodes?|node_?list|vertices|gprops|features?|feat|featnames|egofeat"
    r"|circles|target|labels?|attributes|coord|nodename|types|classes)(\.(csv|tsv|txt|json|mtx))?$",
    re.IGNORECASE,
)


def _is_hidden(file: FolderFile) -> bool:
    return "__MACOSX" in file.name or unpacked_name(file.name).startswith((".", "~$"))


def graph_files(folder: Folder, member: str | None) -> list[FolderFile]:
    """List the files that may be graphs, in natural order: `day2` before `day10`."""
    files = [file for file in folder.files if not _is_hidden(file)]
    if member is not None:
        chosen = [file for file in files if file.name == member] or [
            file
            for file in files
            if member in (PurePosixPath(file.name).name, unpacked_name(file.name))
        ]
        if not chosen:
            raise file_error(folder.name, f"it holds {_listed(files)}, but no {quoted(member)}")
        return chosen
    graphs = [file for file in files if not _DOCUMENTATION.match(unpacked_name(file.name))]
    graphs = [file for file in graphs if not _COMPANION.match(unpacked_name(file.name))] or graphs
    if not graphs:
        raise file_error(folder.name, f"it holds {_listed(files)}, and no graph file")
    return sorted(graphs, key=lambda file: re.sub(r"\d+", lambda n: n[0].zfill(20), file.name))


def only_graph(folder: Folder, member: str | None) -> FolderFile:
    chosen = graph_files(folder, member)
    if len(chosen) > 1:
        raise SeveralGraphs(
            f"{folder.name}: it holds several files that may be graphs, {_listed(chosen)}; name "
            "the member to read, or open it as a collection."
        )
    return chosen[0]


def vertex_table_beside(folder: Folder, edges: FolderFile) -> FolderFile | None:
    files = [file for file in folder.files if file is not edges and not _is_hidden(file)]
    tables = [file for file in files if vertex_table.NAME.fullmatch(PurePosixPath(file.name).name)]
    is_table = edges.name.lower().endswith((".csv", ".tsv", ".txt"))
    return tables[0] if len(tables) == 1 and is_table else None


def left_out(folder: Folder, chosen: list[FolderFile]) -> str:
    names = {file.name for file in chosen}
    others = [file for file in folder.files if file.name not in names and not _is_hidden(file)]
    return _listed(others) if others else ""


def _listed(files: list[FolderFile]) -> str:
    names = ", ".join(quoted(PurePosixPath(file.name).name) for file in files[:4]) or "nothing"
    return f"{names} and {len(files) - 4:,} more" if len(files) > 4 else names

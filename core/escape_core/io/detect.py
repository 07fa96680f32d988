"""Which reader a file goes to. Its content decides; its extension only breaks ties."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from escape_core.io import unsupported
from escape_core.io.containers.archives import Folder
from escape_core.io.options import Options
from escape_core.io.progress import at_most
from escape_core.io.registry import FILE_FORMATS, FOLDER_FORMATS, FolderFormat, Format, format_named
from escape_core.io.tables.rows import read_head
from escape_core.io.text import Document

CENSUS_FORMAT = "escape-viz census"
SIGNATURE_BYTES = 2**14
"""How much of a file `is_saved_census` looks at."""

_SNIFFED_BYTES = 2**16
_CENSUS = re.compile(rf'"format"\s*:\s*"{CENSUS_FORMAT}"|"induced"\s*:\s*\{{\s*"[36]-')
_NODE_LINK = re.compile(r'"(?:nodes|links)"\s*:\s*\[')


def is_saved_census(data: bytes | Path) -> bool:
    """Whether a file, or its first bytes, are meant as a census, even a damaged one."""
    if isinstance(data, Path):
        with suppress(OSError):  # The reader says why.
            if data.is_file():
                with data.open("rb") as stream:
                    return is_saved_census(stream.read(SIGNATURE_BYTES))
        return False
    start = data[:SIGNATURE_BYTES].decode(json.detect_encoding(data), errors="replace").lstrip()
    return start.startswith("{") and bool(_CENSUS.search(start)) and not _NODE_LINK.search(start)


def binary_format(raw: bytes, options: Options) -> Format | None:
    """The file's format, if its bytes must not be decoded."""
    if options.format:
        return chosen if (chosen := format_named(options.format)).magic else None
    return next((entry for entry in FILE_FORMATS if raw.startswith(entry.magic)), None)


def text_format(document: Document) -> Format:
    if is_saved_census(document.data):
        raise document.error("this is a saved census, which holds no graph; use load_census")
    if document.options.format:
        return format_named(document.options.format)
    with at_most(0.4):
        return _by_signature(document) or _by_first_rows(document) or format_named("edgelist")


def folder_format(folder: Folder, options: Options) -> FolderFormat | None:
    candidates = FOLDER_FORMATS if options.member is None else []
    return next((entry for entry in candidates if entry.resembles(folder)), None)


def _by_signature(document: Document) -> Format | None:
    if document.from_sheet:
        return None
    top = document.data[:_SNIFFED_BYTES].replace(b"\r", b"\n")

    def starts_with(signature: str | Callable[[Document], bool] | None) -> bool:
        if callable(signature):
            return signature(document)
        return bool(signature and re.match(signature.encode(), top, re.IGNORECASE))

    for what, pattern in unsupported.TEXTS.items():
        if starts_with(pattern):
            raise document.error(f"this is {what}")
    return next((entry for entry in FILE_FORMATS if starts_with(entry.signature)), None)


def _by_first_rows(document: Document) -> Format | None:
    head = read_head(document)
    if document.options.columns is not None or not head.rows:
        return None
    return next((e for e in FILE_FORMATS if e.resembles and e.resembles(document, head)), None)

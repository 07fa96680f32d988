"""From files as people save them to graphs. docs/formats.md describes the guesses and limits.

`containers` unpacks, `document` decodes, `detect` picks a reader, and every reader turns a
`Document` into a `Draft`.
"""

from escape_core.io.readers.limits import MAX_FILE_BYTES
from escape_core.io.readers.options import FORMATS, SEPARATORS
from escape_core.io.readers.reading import preview, read_collection, read_graph, read_graphs
from escape_core.io.readers.tu import Collection

__all__ = [
    "FORMATS",
    "MAX_FILE_BYTES",
    "SEPARATORS",
    "Collection",
    "preview",
    "read_collection",
    "read_graph",
    "read_graphs",
]

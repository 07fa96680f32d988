"""Which reader a file goes to. Content decides; the extension only breaks ties."""

from __future__ import annotations

import re
from importlib import import_module

from escape_core.formats import edge_list
from escape_core.formats.document import Document
from escape_core.formats.draft import Draft

_MODULES = {"edgelist": "edge_list", "mtx": "matrix_market"}


def read_document(document: Document) -> Draft:
    if re.match(rb"\s*%+\s*MatrixMarket", document.data, re.IGNORECASE):
        return import_module("escape_core.formats.matrix_market").read(document)
    return edge_list.read(document)

"""Which reader a file goes to. Its content decides; its extension only breaks ties."""

from __future__ import annotations

import re
from collections.abc import Callable

from escape_core.io.progress import at_most
from escape_core.io.readers import (
    adjacency_list,
    cytoscape_table,
    dimacs,
    edge_index,
    edge_list,
    gml,
    json_graphs,
    matrix,
    matrix_market,
    metis,
    pajek,
    sif,
    xml_graphs,
)
from escape_core.io.readers.document import Document
from escape_core.io.readers.draft import Draft, is_integer
from escape_core.io.readers.rows import Head, read_head

_READERS: dict[str, Callable[[Document], Draft]] = {
    "mtx": matrix_market.read,
    "dimacs": dimacs.read,
    "metis": metis.read,
    "pajek": pajek.read,
    "gml": gml.read,
    "graphml": xml_graphs.read,
    "gexf": xml_graphs.read,
    "json": json_graphs.read,
}
_TABLE_READERS: dict[str, Callable[[Document, Head], Draft]] = {
    "edgelist": edge_list.read,
    "bipartite": edge_list.read,
    "adjlist": adjacency_list.read,
    "matrix": matrix.read,
    "sif": sif.read,
}

_REMARKS = r"(?:\s*+[#%].*+)*+\s*+"
_SIGNATURES = {
    "mtx": r"(?:\s*+%(?!%*+ *MatrixMarket).*+)*+\s*+%+ *MatrixMarket",
    "graphml": r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?(?:graphml|gexf|graph)[\s>])",
    "json": r"""(?:\s*+//.*+)*+\s*+(?:\{\s*+["}]|\[\s*+[\[\]{])""",
    "pajek": _REMARKS + r"\*\s*+(?:network|vertices|edges|arcs|edgeslist|arcslist)\b",
    "gml": _REMARKS + r"""(?:(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}graph\s*+\[""",
    "dimacs": _REMARKS + r"(?:c(?![\w,;]).*+\s++)*+p[ \t]++[a-z]++[ \t]++\d++[ \t]++\d++\s",
}
_UNREADABLE = {
    "a web page, not a graph file; download the raw file instead": (
        r"(?:\s*+(?:<\?xml[^>]*+>|<!--(?s:.*?)-->))*+\s*+<(?:!DOCTYPE\s++html|html|head|body)[\s>]"
    ),
    "a web server's error, not a graph file; download it again": (
        r"(?:[45]\d\d:? )?(?:not found|forbidden|access denied|unauthorized)\s*+\Z"
    ),
    "a picture, not a graph file": r"(?:\s*+<[?!][^>]*+>)*+\s*+<svg\s",
    "a Graphviz file; save it as GraphML, GML or an edge list": (
        r"(?:\s*+(?:#|/[/*]).*+)*+\s*+(?:strict\s++)?(?:di)?graph\b[^\n{,]*+\s*+\{(?!['}])"
    ),
    "a file of `t`, `v` and `e` lines; keep its `e` lines and choose columns 2 and 3": (
        r"\s*+t [#\d][\d ]*+\n++v \d++ "
    ),
    "a UCINET, GDF, LEDA or Tulip file; save it as GraphML, Pajek or an edge list": (
        r"\s*+(?:dl[\s,]++n[rcm]?\s*+=|nodedef>|LEDA\.GRAPH|\(tlp\s|\*node data)"
    ),
}
_SNIFFED_BYTES = 2**16


def read_document(document: Document) -> Draft:
    key = document.options.format or _signed_format(document)
    if key in _READERS:
        return _READERS[key](document)
    with at_most(0.2):
        head = read_head(document)
    if key is None and document.options.columns is None and head.rows:
        if cytoscape_table.resembles(head):
            return cytoscape_table.read(document, head)
        with at_most(0.4):
            key = _table_format(document, head)
        if key == "edgelist" and edge_index.resembles(head):
            return edge_index.read(document, head)
    if key in _READERS:
        return _READERS[key](document)
    return _TABLE_READERS[key or "edgelist"](document, head)


def _signed_format(document: Document) -> str | None:
    if document.from_sheet:
        return None
    top = document.data[:_SNIFFED_BYTES].replace(b"\r", b"\n")
    for what, pattern in _UNREADABLE.items():
        if re.match(pattern.encode(), top, re.IGNORECASE):
            raise document.error(f"this is {what}")
    for key, pattern in _SIGNATURES.items():
        if re.match(pattern.encode(), top, re.IGNORECASE):
            return key
    return None


def _table_format(document: Document, head: Head) -> str:
    if document.suffix in (".tgf", ".lgl", ".g6", ".s6"):
        raise document.error(
            f"{document.suffix} files cannot be read; save it as GraphML or an edge list, or set "
            "the format if it is one already"
        )
    if dimacs.resembles(document, head):
        return "dimacs"
    if metis.resembles(document, head):
        return "metis"
    if document.suffix == ".mtx" and _starts_with_size(head):
        return "mtx"
    if sif.resembles(document, head):
        return "sif"
    if adjacency_list.resembles(document, head):
        return "adjlist"
    return "matrix" if matrix.resembles(document, head) else "edgelist"


def _starts_with_size(head: Head) -> bool:
    first = head.rows[0].cells
    square = len(first) == 3 and all(map(is_integer, first)) and first[0] == first[1] != "1"
    return square and head.dialect.separator == " " and len(head.rows) > 1

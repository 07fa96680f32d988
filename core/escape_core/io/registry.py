"""Every format that can be read. Detection, `--format` and the page's list all come from here."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass

from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.io.containers.archives import Folder
from escape_core.io.options import Options
from escape_core.io.parsed import Collection, ParsedGraph
from escape_core.io.readers import (
    adjacency_list,
    cx,
    cytoscape_table,
    dimacs,
    dot,
    edge_index,
    edge_list,
    gml,
    graph6,
    lad,
    leda,
    lgl,
    matlab,
    matrix,
    metis,
    mtx,
    node_link,
    npy,
    ogb,
    pajek,
    parquet,
    sif,
    tgf,
    tu,
    tve,
    ucinet,
    xml_graphs,
)
from escape_core.io.tables.rows import Head
from escape_core.io.text import Document


@dataclass(frozen=True)
class Format:
    """A kind of file: its reader, and any of three ways to recognise it, tried in this order."""

    key: str | None
    """Its value of the `format` option; None for a variant that can only be detected."""
    title: str
    read: Callable[[Document], ParsedGraph | Mapping[str, ParsedGraph]]
    """Gives one graph, or several by name, among which the `member` option chooses."""
    _: KW_ONLY
    magic: tuple[bytes, ...] = ()
    """How a binary format starts. Its reader finds the bytes undecoded in `Document.data`."""
    signature: str | Callable[[Document], bool] | None = None
    """A pattern that the start of the text matches, in any letter case, or a test as sure."""
    resembles: Callable[[Document, Head], bool] | None = None
    """A judgement of the first rows, for a text that has no signature."""


@dataclass(frozen=True)
class FolderFormat:
    """A format that is spread over the files of a folder or an archive."""

    resembles: Callable[[Folder], bool]
    read_graph: Callable[[Folder, str, Options], Graph]
    read_collection: Callable[[Folder, Options], Collection]


# The first that fits is taken, so the most particular come first.
FILE_FORMATS = [
    Format("parquet", "Parquet", parquet.read, magic=parquet.MAGIC),
    Format("mat", "MATLAB", matlab.read, magic=matlab.MAGIC),
    Format("npy", "NumPy or SciPy", npy.read, magic=npy.MAGIC),
    Format("graph6", "graph6, sparse6 or digraph6", graph6.read, signature=graph6.signature),
    Format("cx", "NDEx CX or CX2", cx.read, signature=cx.SIGNATURE),
    Format("json", "Node-link or Cytoscape JSON", node_link.read, signature=node_link.SIGNATURE),
    Format("gexf", "GEXF", xml_graphs.read),  # shares GraphML's signature and reader
    Format("graphml", "GraphML", xml_graphs.read, signature=xml_graphs.SIGNATURE),
    Format("gml", "GML", gml.read, signature=gml.SIGNATURE),
    Format("pajek", "Pajek", pajek.read, signature=pajek.SIGNATURE),
    Format("dot", "Graphviz DOT", dot.read, signature=dot.SIGNATURE),
    Format("leda", "LEDA", leda.read, signature=leda.SIGNATURE),
    Format("dl", "UCINET DL", ucinet.read, signature=ucinet.SIGNATURE),
    Format("tve", "t, v and e lines", tve.read, signature=tve.SIGNATURE, resembles=tve.resembles),
    Format("lgl", "LGL", lgl.read, resembles=lgl.resembles),
    Format("tgf", "Trivial Graph Format", tgf.read, resembles=tgf.resembles),
    Format(None, "Cytoscape table", cytoscape_table.read, resembles=cytoscape_table.resembles),
    Format("dimacs", "DIMACS", dimacs.read, signature=dimacs.SIGNATURE, resembles=dimacs.resembles),
    Format("lad", "LAD", lad.read, resembles=lad.resembles),
    Format("metis", "METIS", metis.read, resembles=metis.resembles),
    Format("mtx", "Matrix Market", mtx.read, signature=mtx.SIGNATURE, resembles=mtx.resembles),
    Format("sif", "SIF", sif.read, resembles=sif.resembles),
    Format("adjlist", "Adjacency list", adjacency_list.read, resembles=adjacency_list.resembles),
    Format("matrix", "Adjacency matrix", matrix.read, resembles=matrix.resembles),
    Format(None, "Sources above targets", edge_index.read, resembles=edge_index.resembles),
    Format("bipartite", "Edge list whose columns number their vertices apart", edge_list.read),
    Format("edgelist", "Edge list or CSV", edge_list.read),
]
FOLDER_FORMATS = [
    FolderFormat(tu.resembles, tu.read_graph, tu.read_collection),
    FolderFormat(ogb.resembles, ogb.read_graph, ogb.read_collection),
]

FORMATS = {entry.key: entry.title for entry in reversed(FILE_FORMATS) if entry.key}
"""The values of the `format` option with their titles, the most general first."""


def format_named(key: str) -> Format:
    for entry in FILE_FORMATS:
        if entry.key == key:
            return entry
    raise InputError(f"The format {key!r} is not one of {', '.join(FORMATS)}.")

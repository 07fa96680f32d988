"""Several graphs in one source."""

from collections.abc import Iterable

import numpy as np

from escape_core.graph import Graph
from escape_core.io import limits
from escape_core.io.numbering import number_labels
from escape_core.io.options import Options
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import at_most
from escape_core.io.text import Document
from escape_core.kernels.jit import Array
from escape_core.support.ordering import groups
from escape_core.support.plurals import counted


def by_name(
    document: Document, graphs: Iterable[tuple[str, ParsedGraph]]
) -> dict[str, ParsedGraph]:
    """Name a file's graphs. One whose name is empty or taken goes by its place, from 1."""
    named: dict[str, ParsedGraph] = {}
    for place, (name, parsed) in enumerate(graphs, 1):
        if place > limits.MAX_MEMBERS:
            raise document.error(f"it holds more than the limit of {limits.MAX_MEMBERS:,} graphs")
        name = name or str(place)
        while name in named:
            name = f"{name} ({place})"
        named[name] = parsed
    return named


def side_by_side(
    whole: ParsedGraph, owners: Array, name: str, what: str, options: Options
) -> Graph:
    """A collection as one graph. `owners` has the number of each vertex's own graph."""
    note = f"read as {what}"
    if (count := len(np.unique(owners))) > 1:
        whole.vertex_attributes["graph"] = owners
        note += f", with its {counted(count, 'graph')} side by side"
    if options.directed is not None:
        whole.overrule_direction(options.directed)
    return whole.to_graph(name, [note], options.assume_directed)


def apart(
    whole: ParsedGraph, owners: Array, stem: str, what: str, first: int, options: Options
) -> list[Graph]:
    """Part a collection into its graphs. A vertex's label is its place in all, from `first`."""
    ids, owners = np.unique(owners, return_inverse=True)
    vertex_groups = groups(owners, len(ids))
    local = np.empty(len(owners), np.int32)
    for vertices in vertex_groups:
        local[vertices] = np.arange(len(vertices))
    edge_groups = groups(owners[whole.pairs[:, 0]], len(ids))
    graphs: list[Graph] = []
    for number, vertices, edges in zip(ids, vertex_groups, edge_groups, strict=True):
        part = ParsedGraph(
            n_vertices=len(vertices),
            pairs=local[whole.pairs[edges]],
            labels=number_labels(vertices + first),
            directed=whole.directed if options.directed is None else options.directed,
            vertex_attributes={k: a[vertices] for k, a in whole.vertex_attributes.items()},
            edge_attributes={k: a[edges] for k, a in whole.edge_attributes.items()},
        )
        with at_most(1 / (len(ids) - len(graphs))):
            graphs.append(part.to_graph(f"{stem} {number}", [f"read from {what}"]))
    return graphs

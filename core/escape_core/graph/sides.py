"""The two sides of a bipartite graph."""

from typing import Any, NamedTuple

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.graphs.rewire import colour_sides
from escape_core.kernels.jit import Array

_ATTRIBUTES = ("side", "bipartite", "type", "mode")
"""As the readers, NetworkX, igraph and UCINET's users name them."""
_ROW_AND_COLUMN = {("row", "column"), ("0", "1"), ("false", "true"), ("1", "2")}


def sides_of(graph: Graph, *, even_forests: bool = False) -> Array | None:
    """Which vertices are on the second side, or None if the graph does not have two.

    Each component could be turned round. A `bipartite` attribute, as NetworkX writes it, settles
    that; otherwise the first end of a component's first edge is on the first side. Any forest can
    be coloured in two, so it counts only if its source shows the sides, or with `even_forests`.
    """
    if graph.n_edges == 0:
        return None
    first, second = graph.edges.T
    if (declared := graph.vertex_attributes.get("bipartite")) is not None:
        sides = np.asarray(declared != declared[first[0]], bool)
        if (sides[first] != sides[second]).all():
            return sides
    colours = np.zeros(graph.n_vertices, np.int8)
    indptr, indices, _ = graph.adjacency
    components = colour_sides(indptr, indices, np.ascontiguousarray(first), colours)
    sides = colours < 0
    if (sides[first] == sides[second]).any():
        return None
    is_forest = graph.n_edges + components == np.count_nonzero(colours)
    return None if is_forest and sides[first].any() and not even_forests else sides


class Sides(NamedTuple):
    """Which vertices are the columns of an incidence matrix, and not its rows."""

    are_columns: Array
    note: str
    """How that was settled, as a phrase."""
    is_guess: bool = False

    @property
    def names(self) -> Array:
        return np.array(["row", "column"], object)[self.are_columns.astype(np.int8)]


def stated_sides(graph: Graph) -> Sides | None:
    """The sides that the source gives: in a vertex attribute, or as its two columns of ends."""
    if graph.n_edges == 0:
        return None
    first, second = graph.edges.T
    for name in _ATTRIBUTES:
        if (values := graph.vertex_attributes.get(name)) is not None and values.ndim == 1:
            row, column = in_order(values[first[0]], values[second[0]])
            rows, columns = np.asarray(values == row, bool), np.asarray(values == column, bool)
            crossing = rows[first] & columns[second] | columns[first] & rows[second]
            if row != column and crossing.all():
                return Sides(columns, "" if row == "row" else f"the rows have {name}={row}")
    columns = np.zeros(graph.n_vertices, bool)
    columns[second] = True
    return None if columns[first].any() else Sides(columns, "the rows are the edges' first ends")


def is_two_mode(graph: Graph) -> bool:
    """Whether the source states two sides. A star's ends do by chance, and do not count."""
    return stated_sides(graph) is not None and int(graph.degrees.max()) < graph.n_edges


def find_sides(graph: Graph) -> Sides | None:
    """The stated sides or else, if there is no cycle of odd length, some that fit."""
    if stated := stated_sides(graph):
        return stated
    if (columns := sides_of(graph, even_forests=True)) is None:
        return None
    note = "in each component, the first end of the first edge was taken as a row"
    return Sides(columns, note, is_guess=True)


def in_order(first: Any, second: Any) -> tuple[Any, Any]:
    """The values at the ends of the first edge, with that of the rows first.

    They stay as they are, unless they say otherwise: 0 and False are rows in NetworkX and igraph.
    """
    said = tuple(str(value).casefold().removesuffix(".0") for value in (second, first))
    return (second, first) if said in _ROW_AND_COLUMN else (first, second)

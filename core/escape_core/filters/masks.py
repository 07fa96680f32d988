"""Conditions and columns on a graph's own vertices, edges or arcs, for patterns to use."""

from difflib import get_close_matches

import numpy as np

from escape_core.errors import InputError
from escape_core.filters.columns import Column, as_text, find_column, listed
from escape_core.filters.selection import Selection
from escape_core.graph import Graph, pairs_and_values, rows_of
from escape_core.graph.edge_rows import EdgeRows, pair_keys
from escape_core.io.text import quoted
from escape_core.kernels.jit import Array
from escape_core.support import conditions
from escape_core.support.conditions import Test

_NO_ROWS = EdgeRows(np.empty((0, 2), np.int32))


def vertex_mask(graph: Graph, condition_text: str) -> Array:
    """Whether each vertex passes the condition.

    >>> vertex_mask(Graph.from_pairs(3, [], labels=["a", "b", "c"]), "label in (a, c)").tolist()
    [True, False, True]
    """
    condition = conditions.parse(condition_text)
    for test in conditions.tests_in(condition):
        if test.term.merges:
            raise _misplaced(str(test.term), on_vertices=False)
        check_values(vertex_values(graph, test.term.column), test)
    return Selection(graph, _NO_ROWS, "").passing([condition], "vertex")[0]


def edge_mask(graph: Graph, condition_text: str) -> Array:
    """Whether `filter_graph` would keep each arc or, if the graph is undirected, each edge."""
    rows = rows_of(graph)
    for test in conditions.tests_in(conditions.parse(condition_text)):
        if test.term.column:
            check_values(_row_column(graph, rows, test.term.column), test)
    directed = graph.arcs is not None
    kept = Selection.of(graph, condition_text).to_graph()
    own, passing = (pair_keys(pairs_and_values(g, directed)[0], directed) for g in (graph, kept))
    return np.isin(own, passing, assume_unique=True)


def vertex_values(graph: Graph, column: str) -> Column:
    """A vertex attribute. `label` is the vertices' labels, unless an attribute has that name."""
    try:
        return find_column(graph, _NO_ROWS, column)
    except InputError:
        pass
    # This fails too if the edges lack it, with an error that lists the columns of both kinds.
    raise _misplaced(find_column(graph, rows_of(graph), column).name, on_vertices=False)


def _row_column(graph: Graph, rows: EdgeRows, name: str) -> Column:
    column = find_column(graph, rows, name)
    if column.on_vertices:
        raise _misplaced(column.name, on_vertices=True)
    return column


def _misplaced(name: str, on_vertices: bool) -> InputError:
    owner, place = ("vertices", "a vertex") if on_vertices else ("edges", "an edge")
    return InputError(f"{quoted(name)} belongs to the {owner}, so use it on {place} instead.")


def check_values(column: Column, test: Test) -> None:
    """Refuse likely slips: a bare year beside Unix times, and a value that nothing has."""
    if not test.term.functions and (year := next(filter(column.mistakes_year, test.values), "")):
        raise InputError(
            f"Every {quoted(column.name)} is far above {year}; for that year's start, "
            f"write {year}-01."
        )
    if test.operator != "==" or test.term.functions:
        return
    known = dict.fromkeys(map(as_text, Column("", column.values[column.present]).distinct[0]))
    for text in test.values:
        if text not in known and not column.compare("==", [text])[0].any():
            owner = "vertex" if column.on_vertices else "edge"
            raise InputError(
                f"No {owner} has {quoted(text)} as its {quoted(column.name)}; "
                f"{_remedy(text, list(known))}"
            )


def _remedy(text: str, known: list[str]) -> str:
    by_folded = {value.casefold(): value for value in known}
    if near := get_close_matches(text.casefold(), by_folded):
        return f"did you mean {' or '.join(quoted(by_folded[value]) for value in near)}?"
    return f"the values are {listed(list(map(quoted, known)))}." if known else "it has no values."

"""One pattern's count in each of many graphs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from escape_core.catalogue.pattern import Pattern
from escape_core.counts.directions import arcs_of
from escape_core.counts.general.counting import count
from escape_core.counts.general.query import graph_for
from escape_core.counts.general.result import Count
from escape_core.counts.pattern_columns import sums_by_group
from escape_core.graph import Graph
from escape_core.graph.edge_rows import places_of
from escape_core.graph.union import disjoint_union

_EDGES_WORTH_A_PLAN = 5_000


def count_each(
    graphs: Sequence[Graph],
    pattern: Pattern,
    vertices: bool = False,
    edges: bool = False,
    **running: Any,
) -> list[Count]:
    """Count exactly in each graph. Small ones are counted as one, since planning takes longer.

    So are all if there are conditions, so that a value is refused only if no graph has it.
    """
    graphs = [graph_for(graph, pattern) for graph in graphs]
    conditional = any(clause.condition for clause in pattern.clauses)
    alone = {
        place: count(graph, pattern, vertices=vertices, edges=edges, **running)
        for place, graph in enumerate(graphs)
        if len(graphs) == 1 or (graph.n_edges >= _EDGES_WORTH_A_PLAN and not conditional)
    }
    rest = [graph for place, graph in enumerate(graphs) if place not in alone]
    if not rest:
        return list(alone.values())
    parts = rest if vertices or pattern.size == 1 else list(map(_without_lone, rest))
    union = disjoint_union(parts, conditional)
    whole = count(union, pattern, vertices=True, edges=edges, **running)
    shares = iter(_shared_out(whole, rest, parts, vertices, edges))
    return [alone.get(place) or next(shares) for place in range(len(graphs))]


def _without_lone(graph: Graph) -> Graph:
    """Each part of a series has every vertex, and their union must not grow with that."""
    is_sparse = graph.n_vertices > 8 * graph.n_edges + 256
    return graph.subgraph(graph.degrees > 0) if is_sparse else graph


def _shared_out(
    whole: Count, graphs: list[Graph], parts: list[Graph], vertices: bool, edges: bool
) -> list[Count]:
    """Give each graph the copies that lie in its part of the union."""
    pattern, sizes = whole.pattern, [part.n_vertices for part in parts]
    role, owners = pattern.vertex_roles[0], np.repeat(np.arange(len(parts)), sizes)
    in_role = sums_by_group(whole.vertex_columns[role.name], owners, len(parts))
    totals = (in_role // len(role.members)).tolist()
    results = [Count(g, pattern, n, True, n, n) for g, n in zip(graphs, totals, strict=True)]
    firsts = np.cumsum([0, *sizes])
    if vertices:
        for result, first, stop in zip(results, firsts, firsts[1:], strict=False):
            columns = {name: column[first:stop] for name, column in whole.vertex_columns.items()}
            vars(result)["vertex_columns"] = columns
    if edges:
        pairs = [arcs_of(part) + first for part, first in zip(parts, firsts, strict=False)]
        rows = places_of(np.concatenate(pairs), arcs_of(whole.graph), whole.graph.arcs is not None)
        ends = np.cumsum(list(map(len, pairs)))
        for result, own in zip(results, np.split(rows, ends[:-1]), strict=True):
            columns = {name: column[own] for name, column in whole.edge_columns.items()}
            vars(result)["edge_columns"] = columns
    return results

"""Any pattern, or one of its roles, as a measure of a network."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from escape_core import Count, Graph, InputError, Pattern, Role, count
from escape_core.catalogue.syntax import without_role
from escape_core.counts.general.query import countable, graph_for
from escape_core.counts.pattern_columns import on_edges, title_of
from escape_core.kernels.jit import Array
from escape_viz.plots.network.measures import ANY_PATTERN, Measure, Subject, exact_total

_LONGEST_TITLE = 40
"""Two legends must fit side by side."""


def pattern_measures(
    graph: Graph, subject: Subject, wanted: object, induced: bool
) -> dict[Subject, Measure]:
    """The measure that is wanted of `subject`, and that of the whole pattern for the other.

    `wanted` is a pattern, a `Role`, or text that ends in a colon and a role's vertex or edge.
    """
    if isinstance(wanted, Role):
        given, at = wanted.within, tuple(np.ravel(wanted.at).tolist())
        pattern = countable(given, None if induced else False)
    else:
        given, role = without_role(wanted)
        pattern = countable(given, None if induced else False)
        at = _place(pattern, role)
    if at and (len(at) == 1) != (subject == "vertex"):
        raise InputError(f"There is no {subject} measure for a role of another kind.")
    graph_for(graph, pattern)  # refuses arcs that the graph lacks
    result, title = cache(partial(count, graph, pattern)), title_of(pattern, given)
    title = title if len(title) <= _LONGEST_TITLE else pattern.name
    kind = "" if title.endswith("induced") else f", {'' if pattern.induced else 'non-'}induced"

    def measure(of: Subject) -> Measure:
        own = at if of == subject else ()
        role = f" as {'-'.join(pattern.labels[v] for v in own)}" if own else ""
        values = cache(lambda _: copies_holding(result(), of, own))
        return Measure(f"{title}{kind}{role}", ANY_PATTERN, values, partial(pattern.svg, mark=own))

    return {"vertex": measure("vertex"), "edge": measure("edge")}


def _place(pattern: Pattern, names: Sequence[str]) -> tuple[int, ...]:
    at = tuple(pattern.labels.index(name) for name in names if name in pattern.labels)
    if len(at) < len(names) or (len(at) == 2 and not {at, at[::-1]} & set(pattern.edges)):
        roles = ", ".join(role.name for role in pattern.vertex_roles + pattern.edge_roles)
        raise InputError(f"{'-'.join(names)!r} is no role of {pattern}; it has {roles}.")
    return at


def copies_holding(result: Count, subject: Subject, at: tuple[int, ...]) -> Array:
    """The copies that hold each vertex or edge: in the role of `at`, or in any."""
    pattern = result.pattern
    # Two opposite arcs can have a role each, and their edge is in a copy only once.
    roles = {
        frozenset(map(frozenset, role.members)): role
        for role in (pattern.vertex_roles if subject == "vertex" else pattern.edge_roles)
    }
    chosen = [role for members, role in roles.items() if not at or frozenset(at) in members]
    if subject == "vertex":
        return exact_total([result.vertex_columns[role.name] for role in chosen])
    none = np.zeros(result.graph.n_edges, np.int64)
    return exact_total([none, *(on_edges(result, role) for role in chosen)])

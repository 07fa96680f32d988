"""Counts of any patterns as named columns, for tables, features and pictures."""

from collections.abc import Container, Iterable, Mapping
from typing import Any

import numpy as np

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.lookup import find_pattern
from escape_core.catalogue.pattern import Pattern, Role
from escape_core.counts.general.counting import count
from escape_core.counts.general.query import countable
from escape_core.counts.general.result import Count
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.graph.edge_rows import places_of
from escape_core.kernels.jit import Array

Patterns = PatternLike | Count | Iterable[PatternLike | Count] | Mapping[str, PatternLike | Count]
"""One pattern, several, or a mapping from the names of their columns. A `Count` is not redone."""
Titled = Mapping[str, Pattern | Count]


def by_title(patterns: Patterns, induced: bool = True) -> dict[str, Pattern | Count]:
    """Read the patterns, each under the title of its columns.

    Each is of its own kind, unless `induced` is False.
    """
    is_one = isinstance(patterns, str | int | Pattern | Count) or hasattr(patterns, "nodes")
    if not is_one and not isinstance(patterns, Iterable):
        raise InputError(f"Patterns are one or a list of them, not {type(patterns).__name__}.")
    several: Any = [patterns] if is_one else patterns
    pairs = several.items() if isinstance(several, Mapping) else ((None, p) for p in several)
    read: dict[str, Pattern | Count] = {}
    for name, given in pairs:
        pattern = countable(pattern_in(given), None if induced else False)
        is_done = isinstance(given, Count) and given.exact and given.pattern == pattern
        title = title_of(pattern, given) if name is None else str(name)
        if pattern_in(read.setdefault(title, given if is_done else pattern)) != pattern:
            raise InputError(f"Two patterns are called {title!r}; pass a mapping from names.")
    return read


def pattern_in(given: Any) -> Any:
    return given.pattern if isinstance(given, Count) else given


def has_arcs(patterns: Titled) -> bool:
    return any(pattern_in(given).directed for given in patterns.values())


def has_conditions(patterns: Titled) -> bool:
    return any(c.condition for given in patterns.values() for c in pattern_in(given).clauses)


def title_of(pattern: Pattern, given: object = None) -> str:
    """Text that reads back as the pattern, and so tells whether it is induced."""
    texts = [given.strip()] if isinstance(given, str) else []
    if texts and countable(texts[0]).induced == pattern.induced:
        return texts[0]
    for text in (*texts, pattern.name) if pattern.labels[0] == "v0" else ():
        if (named := find_pattern(text)) and named.as_non_induced() == pattern.as_non_induced():
            return text if pattern.induced else f"{text}, non-induced"
    return str(pattern)


def vertex_columns(graph: Graph, patterns: Titled, **running: Any) -> dict[str, Array]:
    """A column for each role of each pattern. `running` is passed to `count`."""
    columns: dict[str, Array] = {}
    for title, given in patterns.items():
        columns |= _titled(title, _counted(graph, given, vertices=True, **running).vertex_columns)
    return columns


def edge_columns(
    graph: Graph, patterns: Titled, by_arc: bool = False, **running: Any
) -> dict[str, Array]:
    """The same, with a value for each edge or, if `by_arc`, for each arc."""
    columns: dict[str, Array] = {}
    for title, given in patterns.items():
        result = _counted(graph, given, edges=True, **running)
        roles = result.pattern.edge_roles
        own = result.edge_columns if by_arc else {r.name: on_edges(result, r) for r in roles}
        columns |= _titled(title, own)
    return columns


def on_edges(result: Count, role: Role) -> Array:
    """The copies in which each edge plays a role, by either of its arcs."""
    graph, pattern, by_arc = result.graph, result.pattern, result.edge_columns[role.name]
    if graph.arcs is None:
        return by_arc
    edge = places_of(graph.arcs, graph.edges)
    if role.at in pattern.arcs and role.at[::-1] not in pattern.images_of(role.at):
        return sums_by_group(by_arc, edge, graph.n_edges)
    by_edge = np.zeros(graph.n_edges, by_arc.dtype)
    by_edge[edge] = by_arc  # the two arcs of a mutual pair are in the same copies
    return by_edge


def named_apart(columns: Mapping[str, Any], taken: Container[str]) -> dict[str, Any]:
    """Put `pattern_` before any name that the table has already, such as a catalogue's id."""
    return {f"pattern_{name}" if name in taken else name: columns[name] for name in columns}


def _counted(graph: Graph, given: Pattern | Count, **options: Any) -> Count:
    if isinstance(given, Count) and given.graph is graph:
        return given
    return count(graph, pattern_in(given), **options)


def _titled(title: str, roles: Mapping[str, Array]) -> dict[str, Array]:
    return {f"{title}: {role}" if len(roles) > 1 else title: roles[role] for role in roles}


def sums_by_group(counts: Array, groups: Array, n_groups: int) -> Array:
    fits = counts.dtype != object and counts.sum(dtype=float) < 2**62
    sums = np.zeros(n_groups, np.int64 if fits else object)
    np.add.at(sums, groups, counts.astype(sums.dtype, copy=False))
    return sums

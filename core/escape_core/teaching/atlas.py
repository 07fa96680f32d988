"""Each pattern's orbits, and the patterns that it becomes with one edge more or one fewer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cache
from itertools import combinations
from typing import TYPE_CHECKING

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.digraphs import Edge
from escape_core.catalogue.lookup import find_pattern
from escape_core.catalogue.orca import ORCA_EDGE_ROLES, ORCA_VERTEX_ROLES
from escape_core.catalogue.pattern import Pattern, Role
from escape_core.catalogue.patterns import PATTERNS, identify
from escape_core.catalogue.roles import EDGE_ROLES, VERTEX_ROLES
from escape_core.counts.census import Census, census, up_to_five
from escape_core.errors import InputError
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Orbit:
    """Vertices, or edges, that a pattern's symmetries exchange."""

    members: tuple[tuple[int, ...], ...]
    """Each is a vertex, or both ends of an edge."""
    role: Role | None
    """Its number and name in `orbits`, which covers all on four vertices and the connected."""


@dataclass(frozen=True)
class Transition:
    """Two patterns that are one edge apart, weighted by a graph's counts."""

    sparser: str
    denser: str
    ways_to_add: int
    """The pairs of `sparser` that give `denser` when joined."""
    ways_to_remove: int
    """The edges of `denser` that give `sparser` when removed."""
    copies: int
    """The graph's copies of `sparser` that lie in an induced `denser`."""
    share: float | None
    """`copies` over all copies of `sparser`, induced or not; None if there are none."""


@dataclass(frozen=True, repr=False)
class Atlas:
    """Every transition between the patterns of `census`."""

    census: Census
    transitions: tuple[Transition, ...]

    def additions(self, pattern: PatternLike) -> list[Transition]:
        """Where adding one edge to this pattern leads."""
        return [t for t in self.transitions if t.sparser == pattern_named(pattern).id]

    def removals(self, pattern: PatternLike) -> list[Transition]:
        """Where removing one edge from this pattern leads."""
        return [t for t in self.transitions if t.denser == pattern_named(pattern).id]

    @staticmethod
    def vertex_orbits(pattern: PatternLike) -> list[Orbit]:
        """The classes of vertices that play the same role, as `PATTERNS` numbers them.

        Examples
        --------
        >>> [orbit.members for orbit in Atlas.vertex_orbits("5-18")]
        [((0,),), ((1,), (2,), (3,), (4,))]
        """
        shape = pattern_named(pattern)
        return _orbits(shape.id, shape.vertex_roles, VERTEX_ROLES + ORCA_VERTEX_ROLES)

    @staticmethod
    def edge_orbits(pattern: PatternLike) -> list[Orbit]:
        """The classes of edges that play the same role in this pattern."""
        shape = pattern_named(pattern)
        return _orbits(shape.id, shape.edge_roles, EDGE_ROLES + ORCA_EDGE_ROLES)

    def to_frame(self) -> pd.DataFrame:
        """One row per transition. `copies` holds Python integers."""
        import pandas as pd

        frame = pd.DataFrame([asdict(t) for t in self.transitions], dtype=object)
        return frame.astype({"ways_to_add": int, "ways_to_remove": int})

    def __repr__(self) -> str:
        return f"<Atlas of {self.census.name!r}: {len(self.transitions)} transitions>"


@released_keywords(source="graph")
def pattern_atlas(graph: GraphLike | Census) -> Atlas:
    """How each pattern turns into the others by one edge more or less, and how often it does.

    Parameters
    ----------
    graph : graph-like or Census
        A graph is counted first, at size 5, which is as far as the atlas goes.

    Returns
    -------
    Atlas
        The transitions between patterns.

    Notes
    -----
    If r of Q's edges leave P when removed, then r · C(Q) copies of P lie in an induced Q, and the
    transition's `share` is r · C(Q) / N(P), where C is the induced count and N the non-induced one.
    The shares leaving P add up to the share of its copies that have exactly one more edge.

    Examples
    --------
    >>> atlas = pattern_atlas([(0, 1), (1, 2), (0, 2), (2, 3)])
    >>> [(t.denser, t.share) for t in atlas.additions("3-1")]
    [('3-2', 0.6)]
    """
    counts = up_to_five(graph) if isinstance(graph, Census) else census(graph)
    transitions = []
    for sparser, total in counts.non_induced.items():
        for denser, pairs in additions_to(sparser).items():
            ways_to_remove = len(removals_from(denser)[sparser])
            copies = ways_to_remove * counts.induced[denser]
            share = copies / total if total else None
            transitions.append(
                Transition(sparser, denser, len(pairs), ways_to_remove, copies, share)
            )
    return Atlas(counts, tuple(transitions))


@cache
def additions_to(pattern_id: str) -> dict[str, list[Edge]]:
    """The open pairs of a pattern, by the pattern that joining them gives."""
    pattern = PATTERNS[pattern_id]
    pairs = [pair for pair in combinations(range(pattern.size), 2) if pair not in pattern.edges]
    return _by_result(pattern, pairs)


@cache
def removals_from(pattern_id: str) -> dict[str, list[Edge]]:
    """The edges of a pattern, by the pattern that removing them leaves."""
    return _by_result(PATTERNS[pattern_id], PATTERNS[pattern_id].edges)


def _by_result(pattern: Pattern, pairs: Iterable[Edge]) -> dict[str, list[Edge]]:
    results = defaultdict(list)
    for pair in pairs:
        results[identify(pattern.size, set(pattern.edges) ^ {pair}).id].append(pair)
    return {id_: results[id_] for id_ in PATTERNS if id_ in results}


def pattern_named(pattern: PatternLike) -> Pattern:
    """Find the census's pattern that is meant by an id, a name or a `Pattern`."""
    found = find_pattern(pattern)
    if found is not None and found.size > 5:
        raise InputError(f"The atlas has patterns on up to 5 vertices, and {found.name} has more.")
    if found is None or found not in PATTERNS:
        raise InputError(f"There is no pattern {pattern!r}; ids look like '4-5' and '5-d3'.")
    return PATTERNS[found]


def _orbits(id_: str, own: tuple[Role, ...], listed: tuple[Role, ...]) -> list[Orbit]:
    """Pair a pattern's own roles with those that `orbits` numbers."""
    by_members = {role.members: role for role in listed[::-1] if role.pattern == id_}
    return [Orbit(members, by_members.get(members)) for members in sorted(r.members for r in own)]

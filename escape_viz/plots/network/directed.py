"""A directed graph's triads and quads as measures of its vertices."""

from collections import defaultdict
from dataclasses import replace
from functools import cache, partial
from typing import Any

from escape_core import QUAD_ROLES, Quads, triads
from escape_core.catalogue.lookup import as_pattern
from escape_core.catalogue.pattern import Role
from escape_core.catalogue.triads import TRIAD_VERTEX_ROLES
from escape_core.kernels.jit import Array
from escape_viz.plots.network.measures import DIRECTED, DIRECTED_QUADS, Measure, with_whole

MOST_VERTICES = 180_000
"""Beyond this, the quads' 697 orbits would take over a gigabyte, and are not offered."""


class DirectedMeasures:
    """Makes the directed measures. Their orbits are counted when one is first read."""

    def __init__(self, totals: Quads) -> None:
        self.totals, self.induced = totals, totals.counts()
        self._triads = cache(partial(triads, totals.graph))
        self._quad_roles: dict[bool, Array] = {}

    def measures(self) -> dict[str, Measure]:
        """The measures, commonest pattern first. Only the patterns that occur are `listed`."""
        roles: dict[str, dict[str, Measure]] = defaultdict(dict)
        for role in TRIAD_VERTEX_ROLES:
            roles[role.pattern][f"triad {role.number}"] = Measure(
                f"{_title(role.pattern)}: {role.name.removeprefix(role.pattern + ' ')}",
                DIRECTED,
                partial(self._triad_column, role.number),
                role.svg,
                pattern=role.pattern,
            )
        for own in QUAD_ROLES if self.totals.graph.n_vertices <= MOST_VERTICES else ():
            roles[own.pattern][f"quad {own.number}"] = Measure(
                f"{_title(own.pattern)}: {_role_name(own)}",
                DIRECTED_QUADS,
                partial(self._quad_column, own.number),
                own.svg,
                pattern=own.pattern,
            )
        measures: dict[str, Measure] = {}
        for id_ in sorted(roles, key=lambda id_: -self.induced[id_]):
            whole = with_whole(_title(id_), as_pattern(id_).svg, roles[id_])
            measures |= {k: replace(m, listed=self.induced[id_] > 0) for k, m in whole.items()}
        return measures

    def lacks(self, measure: Measure, induced: bool) -> bool:
        """Whether reading this measure would start the large count."""
        return measure.group == DIRECTED_QUADS and induced not in self._quad_roles

    def count_quad_roles(self, induced: bool, **running: Any) -> Array:
        """Count the quads' orbits once, with the options of `census`."""
        if induced not in self._quad_roles:
            self._quad_roles[induced] = self.totals.vertex_counts(induced, **running)
        return self._quad_roles[induced]

    def _triad_column(self, number: int, induced: bool) -> Array:
        return self._triads().vertex_counts(induced)[:, number]

    def _quad_column(self, number: int, induced: bool) -> Array:
        return self.count_quad_roles(induced)[:, number]


def _title(id_: str) -> str:
    return f"{as_pattern(id_).name} {id_}"


def _role_name(role: Role) -> str:
    arcs = role.within.arcs
    out, in_ = (sum(arc[end] == role.at[0] for arc in arcs) for end in (0, 1))
    kind = "source" if not in_ else "sink" if not out else f"{in_} in, {out} out"
    return f"{kind} (o{role.number})"

"""Released spellings of what the catalogues now say in one way. The library itself uses none."""

from dataclasses import make_dataclass
from typing import Any

from escape_core.catalogue.lookup import pattern_svg
from escape_core.catalogue.pattern import Pattern, Role
from escape_core.catalogue.triads import TRIAD_VERTEX_ROLES
from escape_core.support.compat import alias

digraph_svg = pattern_svg
"""Another name for `pattern_svg`."""


class _PatternFields:
    """Lets `dataclasses.replace` and `asdict` see a catalogue's entry as `Pattern(...)` takes it.

    Those arguments cannot rebuild any other pattern, so the others keep their own fields.
    """

    _own = Pattern.__dataclass_fields__
    _undirected = make_dataclass("Pattern", ["id", "name", "edges", "przulj"])
    _directed = make_dataclass("Digraph", ["id", "name", "arcs", "size", "alias"])

    def __get__(self, pattern: Pattern | None, owner: type) -> Any:
        if pattern is None or not pattern.id:
            return self._own
        released = self._directed if pattern.directed else self._undirected
        return vars(released)["__dataclass_fields__"]


Pattern.__dataclass_fields__ = _PatternFields()  # type: ignore[assignment]


class TriadRole(Role):
    """A `Role` whose `at` is a bare vertex, and whose `pattern` is also called `triad`."""

    triad = alias("pattern")


TRIAD_ROLES = tuple(
    TriadRole(role.number, role.name, role.pattern, role.at[0], role.numbering)  # type: ignore[arg-type]
    for role in TRIAD_VERTEX_ROLES
)
"""The 36 vertex orbits of the triads, by Ortmann and Brandes' number (2017).

Each has its `number`, its `name`, its `triad` and the vertex of that triad that it is `at`.

| Triad | Orbits | Triad | Orbits |
|---|---|---|---|
| 003 | 0 | 201 | 19 end, 20 centre |
| 012 | 1 lone, 2 source, 3 sink | 030C | 21 |
| 102 | 4 lone, 5 paired | 030T | 22 sink, 23 source, 24 middle |
| 021C | 6 middle, 7 source, 8 sink | 120U | 25 sink, 26 paired |
| 021U | 9 sink, 10 source | 120D | 27 source, 28 paired |
| 021D | 11 source, 12 sink | 120C | 29 middle, 30 sends to it, 31 receives from it |
| 111U | 13 sink, 14 centre, 15 paired end | 210 | 32 one-way tail, 33 centre, 34 one-way head |
| 111D | 16 source, 17 centre, 18 paired end | 300 | 35 |
"""

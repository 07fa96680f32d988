"""What a network can be coloured by: a value for every vertex, or for every edge, under a key."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from escape_core import (
    EDGE_ROLES,
    ORCA_EDGE_ROLES,
    ORCA_VERTEX_ROLES,
    PATTERNS,
    VERTEX_ROLES,
    Graph,
    Role,
    pattern_svg,
)
from escape_core.analysis.trends import CHANCE_WHEEL_RATIO
from escape_core.kernels.jit import Array
from escape_viz.text.captions import FEW_COPIES
from escape_viz.text.html import drawings

Subject = Literal["vertex", "edge"]
Column = Callable[[Role, bool], Array]
"""The counts of a role, induced or not."""

ATTRIBUTES, DIRECTED, DIRECTED_QUADS, SMALL, FIVE, BASICS, DISCONNECTED = GROUPS = (
    "From the file",
    "Directed triads",
    "Directed quads",
    "Patterns on 3 and 4 vertices",
    "Patterns on 5 vertices",
    "Other measures",
    "Disconnected patterns",
)
ANY_PATTERN = "Any pattern"
"""The group of the measures that are made on demand, which no menu lists."""
WHEEL_RATIO = "lack_of_wheels"
PLAIN = "plain"
"""The key of edges that are all drawn alike."""
NO_VALUE = "none"


@dataclass(frozen=True, eq=False)
class Measure:
    """A value for every vertex, or for every edge."""

    title: str
    group: str
    values: Callable[[bool], Array]
    """Given whether counts are to be induced."""
    drawing: Callable[..., str] | None = None
    """Given `size=`."""
    is_number: bool = True
    pattern: str | None = None
    """The id of the pattern, directed or not, that it counts."""
    role: Role | None = None
    parts: tuple[str, ...] = ()
    """For a whole pattern, the keys of its roles. A pattern's only role is the whole of it."""
    listed: bool = True
    """Whether the menus offer it."""
    twin: str | None = None
    """For a column of numbers, the key of its other reading: as groups, or as a quantity."""
    is_year: bool = False
    by_arc: Measure | None = None
    """Where arcs have values of their own: those of the m edges, then those of the m ways back.
    An edge's own value is then the larger of its two numbers."""

    @property
    def needs_size_five(self) -> bool:
        return self.group == FIVE

    @property
    def is_directed(self) -> bool:
        return self.group in (DIRECTED, DIRECTED_QUADS)

    @cached_property
    def categories(self) -> tuple[str, ...]:
        """The distinct values as text, commonest first."""
        tally = Counter(self._texts)
        return tuple(sorted(tally, key=lambda name: (-tally[name], name)))

    @cached_property
    def codes(self) -> Array:
        """Each value's place in `categories`."""
        places = {name: i for i, name in enumerate(self.categories)}
        return np.array([places[text] for text in self._texts], int)

    @cached_property
    def _texts(self) -> list[str]:
        return list(map(self.text, self.values(True)))

    def text(self, value: object) -> str:
        """Write one of its values. Years and the numbers of groups have no thousands comma."""
        is_name = self.is_year or not self.is_number
        if is_name and isinstance(value, float | np.floating) and float(value).is_integer():
            value = int(value)
        is_bare = is_name and isinstance(value, int | np.integer)
        return str(value) if is_bare else value_text(value) or NO_VALUE

    def picture(self, size: int) -> str:
        """Its drawing as HTML, or nothing."""
        return self.drawing(size=size) if self.drawing else ""

    def caption(self, induced: bool) -> str:
        if self.pattern is None:
            return self.title
        name, _, part = self.title.partition(": ")
        counted = f"{name} count ({part})" if part else f"{name} count"
        return counted if induced else f"{counted}, non-induced"


@dataclass(frozen=True, eq=False, kw_only=True)
class Ratio(Measure):
    """One induced count `above` another. It tells little until their sum, `weight`, is `enough`."""

    above: Measure
    below: Measure
    weight: Measure
    chance: float
    enough: int = FEW_COPIES

    @property
    def needs_size_five(self) -> bool:
        return self.weight.needs_size_five

    def texts(self, rows: Array) -> list[str]:
        """Each ratio with its two counts."""
        pairs = zip(*(m.values(True)[rows].tolist() for m in (self.above, self.below)), strict=True)
        return [f"{a / b:,.2f} ({a:,} to {b:,})" if b else f"{a:,} to 0" for a, b in pairs]


def _by_pattern(quad: Sequence[Role], orca: Sequence[Role]) -> dict[str, list[Role]]:
    roles = [*quad, *(role for role in orca if role.within.size in (3, 5))]
    grouped = {id_: [role for role in roles if role.pattern == id_] for id_ in PATTERNS}
    return {id_: own for id_, own in grouped.items() if own}


_ROLES = {
    "vertex": _by_pattern(VERTEX_ROLES, ORCA_VERTEX_ROLES),
    "edge": _by_pattern(EDGE_ROLES, ORCA_EDGE_ROLES),
}


def role_key(role: Role) -> str:
    if role.pattern == "3-2":
        return "triangles"
    return f"{'orca' if role.numbering == 'orca' else 'orbit'} {role.number}"


def pattern_key(pattern: str, subject: Subject) -> str:
    """The key of the measure that counts a connected pattern's copies in any role."""
    first, *others = _ROLES[subject][pattern]
    return f"pattern {pattern}" if others else role_key(first)


def find_key(measures: Mapping[str, Measure], wanted: object) -> str | None:
    """The key for a role, a pattern's id, a measure's title or a key."""

    def fits(m: Measure) -> bool:
        if isinstance(wanted, Role):
            return bool(m.role and m.pattern == wanted.pattern and m.role.at in wanted.members)
        return wanted == m.title or (wanted == m.pattern and bool(m.parts))

    if isinstance(wanted, str) and wanted in measures:
        return wanted
    # Backwards, so that an attribute from the file wins over a pattern of the same name.
    return next((key for key, measure in reversed([*measures.items()]) if fits(measure)), None)


def vertex_measures(graph: Graph, column: Column) -> dict[str, Measure]:
    measures = _pattern_measures("vertex", column)
    measures["degree"] = Measure(
        "degree", BASICS, lambda _: graph.degrees, partial(pattern_svg, "2-1", mark=(0,))
    )
    return measures


def edge_measures(graph: Graph, column: Column, scores: Callable[[], Array]) -> dict[str, Measure]:
    return _pattern_measures("edge", column) | {
        "backbone_score": Measure("backbone score", BASICS, lambda _: scores()),
        PLAIN: Measure(
            PLAIN, BASICS, lambda _: np.zeros(graph.n_edges), is_number=False, listed=False
        ),
    }


def _pattern_measures(subject: Subject, column: Column) -> dict[str, Measure]:
    measures: dict[str, Measure] = {}
    for id_, roles in _ROLES[subject].items():
        pattern = PATTERNS[id_]
        group = FIVE if pattern.size == 5 else SMALL if pattern.connected else DISCONNECTED
        own = {
            role_key(role): Measure(
                role.name,
                group,
                partial(column, role),
                partial(pattern_svg, id_, mark=role.at),
                pattern=id_,
                role=role,
            )
            for role in roles
        }
        measures |= with_whole(pattern.name, partial(pattern_svg, id_), own)
    hatted, wheels = (measures[pattern_key(id_, subject)] for id_ in ("5-19", "5-18"))
    return measures | {WHEEL_RATIO: _wheel_ratio(hatted, wheels)}


def with_whole(
    title: str, drawing: Callable[..., str], roles: dict[str, Measure]
) -> dict[str, Measure]:
    """Put the measure of a whole pattern, which is the sum of its roles, before those roles."""
    (key, first), *others = roles.items()
    if not others:
        return {key: replace(first, parts=(key,))}
    total = partial(_total, list(roles.values()))
    whole = Measure(title, first.group, total, drawing, pattern=first.pattern, parts=tuple(roles))
    return {f"pattern {first.pattern}": whole} | roles


def _total(measures: list[Measure], induced: bool) -> Array:
    return exact_total([measure.values(induced) for measure in measures])


def exact_total(columns: list[Array]) -> Array:
    fits = sum(int(column.max(initial=0)) for column in columns) < 2**63
    return np.asarray(sum(c.astype(np.int64 if fits else object, copy=False) for c in columns))


def _wheel_ratio(hatted: Measure, wheels: Measure) -> Ratio:
    def values(_: bool) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return hatted.values(True).astype(float) / wheels.values(True).astype(float)

    def drawing(size: int) -> str:
        return drawings(("5-19", "5-18"), min(size, 26))

    both = Measure("copies of both", FIVE, lambda _: _total([hatted, wheels], True))
    return Ratio(
        "hatted 4-cliques per wheel",
        BASICS,
        values,
        drawing,
        above=hatted,
        below=wheels,
        weight=both,
        chance=CHANCE_WHEEL_RATIO,
    )


def value_text(value: object) -> str:
    """Write a count in full, any other number to six digits, and text as it is."""
    if value is None or value != value:
        return NO_VALUE
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return f"{value:,}"
    return f"{value:,.6g}" if isinstance(value, float | np.floating) else str(value)


def as_floats(values: Array) -> Array:
    """Convert values for ranking and scaling. Missing and infinite ones become the least."""
    floats = values.astype(float)
    if values.dtype.kind not in "iu":
        finite = np.isfinite(floats)
        floats[~finite] = floats[finite].min() if finite.any() else 0
    return floats

"""What a network can be coloured by, and how its values become colours."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from numbers import Real

import numpy as np
from bokeh.palettes import interp_palette

from escape_core import (
    EDGE_ROLES,
    PATTERNS,
    TRIAD_ROLES,
    VERTEX_ROLES,
    Orbits,
    Role,
    pattern_svg,
    triads,
)
from escape_core.catalogue.triads import triad_role_svg
from escape_core.kernels.jit import Array
from escape_viz.plots.theme import SERIES

PALE = "#ccd2d9"
# Each darkens steadily, so it reads the same with any kind of colour blindness.
PALETTES = {
    "warm": interp_palette((PALE, "#d9c9a8", "#f0a848", "#dc5040", "#7d1158"), 256),
    "cool": interp_palette((PALE, "#9fd0bd", "#3fabc0", "#2467b0", "#1a1f71"), 256),
}
BASICS, ATTRIBUTES = "Simple counts", "From the file"
CONNECTED, DISCONNECTED, TRIADS = (
    "Roles in connected patterns",
    "Roles in disconnected patterns",
    "Roles in directed triads",
)
_GROUPING = re.compile(
    r"(class|group|community|cluster|partition|category|type|label)$", re.IGNORECASE
)


@dataclass(frozen=True)
class Measure:
    """A value for every vertex, or for every edge."""

    title: str
    group: str
    values: Callable[[bool], Array]
    """Given whether counts are to be induced."""
    drawing: Callable[..., str] | None = None
    """Given `size=`."""
    is_number: bool = True

    @cached_property
    def categories(self) -> tuple[str, ...]:
        """The distinct values as text, commonest first."""
        tally = Counter(map(value_text, self.values(True)))
        return tuple(sorted(tally, key=lambda name: (-tally[name], name)))

    def caption(self, induced: bool) -> str:
        if self.group in (BASICS, ATTRIBUTES):
            return self.title
        return f"{self.title} count" + ("" if induced else ", non-induced")


def vertex_measures(counts: Orbits) -> dict[str, Measure]:
    graph = counts.graph
    directed = cache(lambda: triads(graph))

    def triad_orbit(number: int, induced: bool) -> Array:
        return directed().vertex_counts(induced)[:, number]

    measures = _orbit_measures(VERTEX_ROLES, counts.vertex_orbit)
    measures["degree"] = Measure(
        "degree", BASICS, lambda _: graph.degrees, partial(pattern_svg, "5-1", mark=(0,))
    )
    measures["triangles"] = Measure(
        "triangles",
        BASICS,
        lambda _: counts.vertex_triangles,
        partial(pattern_svg, "3-2", mark=(0,)),
    )
    for role in TRIAD_ROLES if graph.arcs is not None else ():
        values, drawing = partial(triad_orbit, role.number), partial(triad_role_svg, role.number)
        measures[f"triad {role.number}"] = Measure(f"triad {role.name}", TRIADS, values, drawing)
    return measures | {
        f"attribute {k}": _attribute(k, a, _are_codes(k, a))
        for k, a in graph.vertex_attributes.items()
    }


def edge_measures(counts: Orbits) -> dict[str, Measure]:
    measures = _orbit_measures(EDGE_ROLES, counts.edge_orbit)
    measures["triangles"] = Measure(
        "triangles",
        BASICS,
        lambda _: counts.edge_triangles,
        partial(pattern_svg, "3-2", mark=(0, 1)),
    )
    attributes = counts.graph.edge_attributes
    return measures | {f"attribute {k}": _attribute(k, a) for k, a in attributes.items()}


def _orbit_measures(roles: tuple[Role, ...], column: Callable[..., Array]) -> dict[str, Measure]:
    def values(number: int, induced: bool) -> Array:
        return column(number, induced=induced)

    return {
        f"orbit {role.number}": Measure(
            role.name,
            CONNECTED if PATTERNS[role.pattern].connected else DISCONNECTED,
            partial(values, role.number),
            partial(pattern_svg, role.pattern, mark=role.at),
        )
        for role in roles
    }


def _are_codes(name: str, column: Array) -> bool:
    """Whether whole numbers on the vertices only name groups, and so have no size."""
    if column.ndim != 1 or column.dtype.kind not in "iu":
        return False
    return bool(_GROUPING.search(str(name))) or len(np.unique(column)) == 2


def _attribute(name: str, column: Array, codes: bool = False) -> Measure:
    is_number = column.ndim == 1 and column.dtype.kind in "iuf"
    if column.dtype == object and column.ndim == 1:
        kinds = set(map(type, column)) - {type(None)}
        is_number = bool(kinds) and all(issubclass(k, Real) and k is not bool for k in kinds)
    return Measure(str(name), ATTRIBUTES, lambda _: column, is_number=is_number and not codes)


def value_text(value: object) -> str:
    """A count in full, any other number to six digits, and text as it is."""
    if value is None or value != value:
        return "none"
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return f"{value:,}"
    return f"{value:,.6g}" if isinstance(value, float | np.floating) else str(value)


def as_floats(values: Array) -> Array:
    """For ranking and scaling only. What is missing or infinite counts as the least."""
    floats = values.astype(float)
    if values.dtype.kind not in "iu":
        finite = np.isfinite(floats)
        floats[~finite] = floats[finite].min() if finite.any() else 0
    return floats


@dataclass(frozen=True)
class Scale:
    """A map from the numbers between `low` and `high` to levels from 0 to 1."""

    low: float
    high: float
    log: bool
    has_lower: bool = False
    """Whether some values lie below `low`, and share its colour."""

    @classmethod
    def spanning(cls, values: Array, log: bool) -> Scale:
        low, high = (values.min(), values.max()) if len(values) else (0, 0)
        if low == high:
            low, high = min(low, 0), max(high, 0) or float(low == 0)
        return cls(float(low), float(high), log)

    def levels(self, values: Array) -> Array:
        start, end = self._stretch(np.array([self.low, self.high]))
        return np.clip((self._stretch(values) - start) / (end - start or 1), 0, 1)

    def ticks(self) -> dict[float, str]:
        """Round values, by level, far enough apart to be read."""
        if self.log:
            powers = 10.0 ** np.arange(40)
            steps = (1, 2, 5) if self.high < 100 * max(self.low, 2) else (1,)
            rounds = np.outer(powers, steps).ravel()
            inner = np.concatenate([-rounds[::-1], [0], rounds])
        else:
            step = 10 ** np.floor(np.log10((self.high - self.low) / 2))
            inner = (np.ceil(self.low / step) + np.arange(21)) * step
        ticks, last = {0.0: "≤" * self.has_lower + _short(self.low), 1.0: _short(self.high)}, 0.0
        first, final = 0.11 + 0.025 * len(ticks[0]), 0.89 - 0.025 * len(ticks[1])
        for value, level in zip(inner, self.levels(inner).tolist(), strict=True):
            if max(first, last + 0.19) <= level <= final:
                ticks[last := round(level, 4)] = _short(value)
        return ticks

    def _stretch(self, values: Array) -> Array:
        return np.sign(values) * np.log1p(np.abs(values)) if self.log else values


def _short(value: float) -> str:
    if abs(value) < 1e6:
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    digits, power = f"{value:.1e}".split("e")
    raised = str(int(power)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"10{raised}" if digits == "1.0" else f"{digits}×10{raised}"


@dataclass(frozen=True)
class Colouring:
    """Levels from 0 to 1 into a palette, with the `scale` or the `categories` that explain them."""

    title: str
    levels: Array
    palette: tuple[str, ...]
    scale: Scale | None = None
    categories: tuple[str, ...] = ()


def colour_categories(measure: Measure, values: Array) -> Colouring:
    """A colour for each of the graph's commonest categories, and grey for the rest."""
    names, rest = measure.categories[: len(SERIES)], len(measure.categories[len(SERIES) :])
    number = {name: i for i, name in enumerate(names)}
    numbers = np.array([number.get(value_text(value), len(names)) for value in values])
    palette = SERIES[: len(names)]
    if rest or not names:
        names, palette = (*names, f"{rest:,} more"), (*palette, PALE)
    return Colouring(measure.title, (numbers + 0.5) / len(names), palette, categories=names)

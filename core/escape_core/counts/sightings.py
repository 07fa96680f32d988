"""From what the directed passes see to induced counts, and from those to non-induced ones.

A pass sights a pattern wherever it has certain edges, and does not look at certain other pairs.
It credits the pattern that is left when those are null, which is the same or has fewer edges.
So the system is triangular, and the catalogue gives its coefficients.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from escape_core.catalogue.digraphs import PAIRS, Classes, code_of, parse_pairs, renumbered
from escape_core.counts.checks import CheckFailed
from escape_core.execution.monitor import check_stop
from escape_core.kernels.jit import Array

Counts = TypeVar("Counts", list[int], Array)
"""For each class, a total or a row of counts."""


class Sighting(NamedTuple):
    """Pairs of vertices, such as "01 12". For a role, the vertex credited is 0."""

    edges: str
    unseen: str = ""
    ordered: bool = False
    """Whether the pass meets a copy in every order that fits, rather than once."""


_ALL = "01 02 03 12 13 23"
_EDGE = Sighting("01", unseen="23")
_CYCLE = Sighting("01 12 23 03", unseen="02 13")

TRIAD_SIGHTINGS = (Sighting("01"), Sighting("", unseen="01 02 12"))
TRIAD_ROLE_SIGHTINGS = (*TRIAD_SIGHTINGS, Sighting("12", unseen="01 02"))
QUAD_SIGHTINGS = (
    _EDGE,
    _CYCLE,
    Sighting(_ALL),
    Sighting("01 23", unseen="02 03 12 13"),
    Sighting("", unseen=_ALL),
)
QUAD_ROLE_SIGHTINGS = (
    _EDGE,
    _CYCLE,
    Sighting(_ALL),
    Sighting("01 12", unseen="02 03", ordered=True),  # hanging from a neighbour's triad
    Sighting("01 02 12 13 23", unseen="03"),  # the tip of a diamond
)


def to_induced(seen: Counts, classes: Classes, sightings: tuple[Sighting, ...]) -> Counts:
    """Solve in place."""
    some = _test_for(seen)
    for own, times, sparser in _densest_first(classes, sightings):
        if some(seen[own]):
            seen[own], remainder = divmod(seen[own], times)
            if some(remainder):
                raise CheckFailed(f"a count is not a multiple of {times}")
            for other, copies in sparser:
                seen[other] -= copies * seen[own]
    return seen


def to_non_induced(induced: Counts, classes: Classes) -> Counts:
    some = _test_for(induced)
    counts: Any = np.zeros_like(induced) if isinstance(induced, np.ndarray) else [0] * len(induced)
    for count, held in zip(induced, classes.copies, strict=True):
        if some(count):
            for other, copies in held.items():
                counts[other] += copies * count
    return counts


def _test_for(counts: Counts) -> Callable[[Any], bool]:
    """How to tell that a count is not zero. Rows take long enough to look for a stop as well."""

    def any_in_row(row: Array) -> bool:
        check_stop()
        return bool(row.any())

    return any_in_row if isinstance(counts, np.ndarray) else bool


@cache
def _densest_first(
    classes: Classes, sightings: tuple[Sighting, ...]
) -> list[tuple[int, int, list[tuple[int, int]]]]:
    """Each class, how often a copy is sighted as itself, and how often as which others."""
    codes = np.array(classes.codes)
    seen_as: list[Counter[int]] = [Counter() for _ in codes]
    for sighting in sightings:
        edges, unseen = _mask(sighting.edges), _mask(sighting.unseen)
        places = [(int(to[edges]), int(to[unseen])) for to in map(renumbered, classes.orders)]
        for edges, unseen in places if sighting.ordered else set(places):
            others = classes.numbers[codes & ~unseen]
            for own in np.flatnonzero((_joined(codes) & edges == edges) & (others >= 0)):
                seen_as[own][int(others[own])] += 1
    order = sorted(range(len(codes)), key=lambda own: -classes.codes[own].bit_count())
    return [(own, seen_as[own].pop(own), list(seen_as[own].items())) for own in order]


def _mask(pairs: str) -> int:
    return 3 * code_of(parse_pairs(pairs))


def _joined(codes: Array) -> Array:
    """With every edge made mutual."""
    return 3 * ((codes | codes >> 1) & code_of(PAIRS))

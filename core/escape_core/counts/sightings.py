"""From what the directed passes see to induced counts, and from those to non-induced ones.

A pass sights a pattern wherever it has certain edges, and does not look at certain other pairs.
It credits the pattern that is left when those are null, which is the same or has fewer edges.
So the system is triangular, and the catalogue gives its coefficients.
"""

from collections import Counter
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.digraphs import PAIRS, CodeClasses, code_of, parse_pairs, renumbered
from escape_core.counts.conversion import Conversion
from escape_core.kernels.jit import Array


class Sighting(NamedTuple):
    """The pairs that a pass needs joined, and those that it ignores. A role is that of vertex 0."""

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


@cache
def sighted(classes: CodeClasses, sightings: tuple[Sighting, ...]) -> Conversion:
    """Work out how often a copy of each class is sighted as itself, and as which others."""
    codes = np.array(classes.codes)
    seen_as: list[Counter[int]] = [Counter() for _ in codes]
    for sighting in sightings:
        edges, unseen = _mask(sighting.edges), _mask(sighting.unseen)
        places = [(int(to[edges]), int(to[unseen])) for to in map(renumbered, classes.orders)]
        for edges, unseen in places if sighting.ordered else set(places):
            others = classes.numbers[codes & ~unseen]
            for own in np.flatnonzero((_joined(codes) & edges == edges) & (others >= 0)):
                seen_as[own][int(others[own])] += 1
    return _densest_first(classes, seen_as)


def all_totals(induced: Mapping[str, int], classes: CodeClasses) -> ByPattern[int]:
    """Turn induced totals, listed in the order of their classes, into non-induced ones."""
    totals = holdings(classes).from_induced(list(induced.values()))
    return ByPattern(zip(induced, totals, strict=True))


def all_copies(induced: Array, classes: CodeClasses) -> Array:
    """Turn a table with a column of induced counts for each class into a new, non-induced one."""
    return holdings(classes).from_induced(induced.T.copy()).T


@cache
def holdings(classes: CodeClasses) -> Conversion:
    """Work out the copies of every class that each one holds: any arcs may be left out."""
    codes = np.flatnonzero(classes.numbers >= 0)
    held = [Counter(classes.numbers[codes[codes & ~own == 0]].tolist()) for own in classes.codes]
    return _densest_first(classes, held)


def _densest_first(classes: CodeClasses, seen_as: list[Counter[int]]) -> Conversion:
    order = sorted(range(len(seen_as)), key=lambda own: -classes.codes[own].bit_count())
    return Conversion({own: seen_as[own] for own in order})


def _mask(pairs: str) -> int:
    return 3 * code_of(parse_pairs(pairs))


def _joined(codes: Array) -> Array:
    """Make every edge of these codes mutual."""
    return 3 * ((codes | codes >> 1) & code_of(PAIRS))

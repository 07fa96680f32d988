"""The 16 directed triads and their 36 vertex orbits, in Ortmann and Brandes' numbering."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from types import MappingProxyType

import numpy as np

from escape_core.catalogue.drawing import Html, graph_svg
from escape_core.catalogue.patterns import Edge
from escape_core.kernels.jit import Array

NONE, OUT, IN, MUTUAL = range(4)
"""Dyads: how one vertex is joined to another. MUTUAL is OUT | IN."""
REVERSED = (NONE, IN, OUT, MUTUAL)

Dyads = tuple[int, int, int]
"""A triad as seen from v, with x and y the other two: the dyads vx, vy and xy."""


@dataclass(frozen=True)
class Triad:
    """A directed graph on the vertices 0 to 2. Its id counts its mutual, one-way and null dyads."""

    id: str
    name: str
    arcs: tuple[Edge, ...]


@dataclass(frozen=True)
class TriadRole:
    """A vertex orbit, given by one of its members: vertex `at` of `triad`."""

    number: int
    name: str
    triad: str
    at: int


_CATALOGUE = (
    ("003", "no arcs", ""),
    ("012", "one arc", "12"),
    ("102", "mutual pair", "12 21"),
    ("021D", "out-star", "01 02"),
    ("021U", "in-star", "10 20"),
    ("021C", "chain", "10 02"),
    ("111D", "arc into a pair", "12 21 02"),
    ("111U", "arc out of a pair", "12 21 20"),
    ("030T", "feed-forward loop", "10 02 12"),
    ("030C", "cycle", "10 02 21"),
    ("201", "two mutual pairs", "01 10 02 20"),
    ("120D", "source of a pair", "12 21 01 02"),
    ("120U", "sink of a pair", "12 21 10 20"),
    ("120C", "chain across a pair", "12 21 10 02"),
    ("210", "one arc short", "01 10 02 20 12"),
    ("300", "all mutual", "01 10 02 20 12 21"),
)

TRIADS: Mapping[str, Triad] = MappingProxyType(
    {
        id_: Triad(id_, name, tuple((int(arc[0]), int(arc[1])) for arc in arcs.split()))
        for id_, name, arcs in _CATALOGUE
    }
)

_ROLES = {
    "003": {"any vertex": 0},
    "012": {"lone": 0, "source": 1, "sink": 2},
    "102": {"lone": 0, "paired": 1},
    "021C": {"middle": 0, "source": 1, "sink": 2},
    "021U": {"sink": 0, "source": 1},
    "021D": {"source": 0, "sink": 1},
    "111U": {"sink": 0, "centre": 2, "paired end": 1},
    "111D": {"source": 0, "centre": 2, "paired end": 1},
    "201": {"end": 1, "centre": 0},
    "030C": {"any vertex": 0},
    "030T": {"sink": 2, "source": 1, "middle": 0},
    "120U": {"sink": 0, "paired": 1},
    "120D": {"source": 0, "paired": 1},
    "120C": {"middle": 0, "sends to the middle": 1, "receives from the middle": 2},
    "210": {"tail of the one-way arc": 1, "centre": 0, "head of the one-way arc": 2},
    "300": {"any vertex": 0},
}

TRIAD_ROLES = tuple(
    TriadRole(number, f"{id_} {name}", id_, at)
    for number, (id_, name, at) in enumerate(
        (id_, name, at) for id_, roles in _ROLES.items() for name, at in roles.items()
    )
)

_CORNERS = ((0.0, 0.85), (-0.98, -0.85), (0.98, -0.85))


def triad_svg(triad_id: str, *, size: int = 40, mark: tuple[int, ...] = ()) -> Html:
    """A drawing of one of the 16 triads."""
    return graph_svg(_CORNERS, TRIADS[triad_id].arcs, directed=True, mark=mark, size=size)


def triad_role_svg(number: int, *, size: int = 40) -> Html:
    """A drawing of a triad orbit, with its vertex marked."""
    role = TRIAD_ROLES[number]
    return triad_svg(role.triad, size=size, mark=(role.at,))


def dyads_of(role: TriadRole) -> Dyads:
    return _seen_from(role.at, TRIADS[role.triad].arcs)


@cache
def role_numbers() -> Array:
    """The orbit of v, indexed by the dyads vx, vy and xy."""
    numbers = np.empty((4, 4, 4), np.int64)
    for role in TRIAD_ROLES:
        vx, vy, xy = dyads_of(role)
        numbers[vx, vy, xy] = numbers[vy, vx, REVERSED[xy]] = role.number
    return numbers


@cache
def arc_containment() -> Array:
    """The matrix A with non-induced = A @ induced orbit counts: any arcs may be left out."""
    return _containment(lambda dyad: {dyad & keep for keep in range(4)})


@cache
def dyad_containment() -> Array:
    """The same when only whole dyads may be left out, which is what degrees count."""
    return _containment(lambda dyad: {NONE, dyad})


@cache
def triad_copies(triad_id: str) -> Mapping[str, int]:
    """How many copies of each triad this one holds, itself included."""
    arcs, copies = TRIADS[triad_id].arcs, dict.fromkeys(TRIADS, 0)
    for subset in (s for k in range(len(arcs) + 1) for s in combinations(arcs, k)):
        copies[TRIAD_ROLES[role_numbers()[_seen_from(0, subset)]].triad] += 1
    return MappingProxyType(copies)


def _containment(parts: Callable[[int], Iterable[int]]) -> Array:
    matrix = np.zeros((len(TRIAD_ROLES), len(TRIAD_ROLES)), np.int64)
    for role in TRIAD_ROLES:
        for dyads in product(*map(parts, dyads_of(role))):
            matrix[role_numbers()[dyads], role.number] += 1
    return matrix


def _seen_from(v: int, arcs: tuple[Edge, ...]) -> Dyads:
    x, y = (v + 1) % 3, (v + 2) % 3
    vx, vy, xy = (OUT * (p in arcs) + IN * (p[::-1] in arcs) for p in ((v, x), (v, y), (x, y)))
    return vx, vy, xy

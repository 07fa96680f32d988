"""Digraphs on three or four vertices as numbers, from which every directed table is derived.

A digraph's *code* has two bits, a dyad, for each of `PAIRS`. So a triad's code is the low six bits
of the code of a quad that holds it on the vertices 0 to 2.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations

import numpy as np

from escape_core.catalogue.patterns import Edge, Pattern, identify
from escape_core.kernels.jit import Array

PAIRS = ((0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3))
_ARCS = tuple(arc for pair in PAIRS for arc in (pair, pair[::-1]))


@dataclass(frozen=True)
class Digraph:
    """A directed pattern on the vertices 0 to `size` - 1: a triad or a quad."""

    id: str
    name: str
    arcs: tuple[Edge, ...]
    size: int
    alias: str = ""
    """Another usual name."""

    @cached_property
    def shape(self) -> Pattern:
        """The pattern that is left when direction is ignored."""
        return identify(self.size, {(min(arc), max(arc)) for arc in self.arcs})

    @property
    def connected(self) -> bool:
        return self.shape.connected

    @property
    def arrows(self) -> str:
        """Its arcs as text, such as "0>1 1<>2"."""
        listed = (arc for arc in self.arcs if arc < arc[::-1] or arc[::-1] not in self.arcs)
        return " ".join(f"{a}{'<>' if (b, a) in self.arcs else '>'}{b}" for a, b in listed)

    @property
    def mfinder(self) -> int:
        """Its id in mfinder: the least Σ 2^(size·a + b) over its arcs a→b, of all numberings."""
        return int(mfinder_ids(self.size)[code_of(self.arcs)])

    @property
    def igraph(self) -> int:
        """Its isomorphism class in igraph, which is its place in `motifs_randesu`'s result."""
        ids = mfinder_ids(self.size)
        return int(np.unique(ids).searchsorted(ids[code_of(arc[::-1] for arc in self.arcs)]))


@dataclass(frozen=True)
class DirectedRole:
    """An orbit, given by one of its members: `at` holds a vertex, or an arc's tail and head."""

    number: int
    name: str
    pattern: str
    at: tuple[int, ...]


def parse_arcs(text: str) -> tuple[Edge, ...]:
    return tuple((int(arc[0]), int(arc[1])) for arc in text.split())


def code_of(arcs: Iterable[Edge]) -> int:
    return sum(1 << _ARCS.index(arc) for arc in arcs)


def arcs_of(code: int) -> tuple[Edge, ...]:
    return tuple(arc for bit, arc in enumerate(_ARCS) if code >> bit & 1)


def _sums(size: int, weights: list[int]) -> Array:
    """For every code, the sum of the weights of its arcs."""
    sums = np.zeros(1, np.int64)
    for weight in weights[: size * (size - 1)]:
        sums = np.concatenate([sums, sums + weight])
    return sums


@cache
def renumbered(order: tuple[int, ...]) -> Array:
    """What every code becomes when vertex `order[i]` is given the number i."""
    to = {old: new for new, old in enumerate(order)}
    return _sums(len(order), [code_of([(to.get(a, a), to.get(b, b))]) for a, b in _ARCS])


def led_by(size: int, at: tuple[int, ...]) -> Array:
    """What every code becomes when the vertices `at` are given the first numbers."""
    return renumbered((*at, *(v for v in range(size) if v not in at)))


@cache
def mfinder_ids(size: int) -> Array:
    """By code."""
    values = _sums(size, [1 << size * a + b for a, b in _ARCS])
    return np.min([values[renumbered(order)] for order in permutations(range(size))], axis=0)


@dataclass(frozen=True, eq=False)
class Classes:
    """Digraphs numbered up to the symmetries that leave their first `fixed` vertices in place.

    With none fixed these are patterns, with one they are vertex orbits, and with two, arc orbits.
    """

    size: int
    fixed: int
    codes: tuple[int, ...]
    """A member of each class."""

    @classmethod
    def of(cls, members: Iterable[tuple[Digraph, tuple[int, ...]]]) -> "Classes":
        """From a pattern for each class, and its vertices to fix."""
        members = list(members)
        codes = (int(led_by(p.size, at)[code_of(p.arcs)]) for p, at in members)
        return cls(members[0][0].size, len(members[0][1]), tuple(codes))

    @cached_property
    def orders(self) -> list[tuple[int, ...]]:
        fixed = range(self.fixed)
        return [(*fixed, *rest) for rest in permutations(range(self.fixed, self.size))]

    @cached_property
    def numbers(self) -> Array:
        """The class of every code, or -1."""
        numbers = np.full(len(led_by(self.size, ())), -1, np.int16)
        for order in self.orders:
            numbers[renumbered(order)[list(self.codes)]] = np.arange(len(self.codes))
        return numbers

    @cached_property
    def copies(self) -> list[Counter[int]]:
        """For each class, the copies of every class that it holds: any arcs may be left out."""
        codes = np.flatnonzero(self.numbers >= 0)
        return [Counter(self.numbers[codes[codes & ~own == 0]].tolist()) for own in self.codes]

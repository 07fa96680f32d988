"""Digraphs on three or four vertices as numbers, from which every directed table is derived.

A digraph's *code* has two bits, a dyad, for each of `PAIRS`. So a triad's code is the low six bits
of the code of a quad that holds it on the vertices 0 to 2.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations

import numpy as np

from escape_core.kernels.jit import Array

Edge = tuple[int, int]
PAIRS = ((0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3))
_ARCS = tuple(arc for pair in PAIRS for arc in (pair, pair[::-1]))


def parse_pairs(text: str) -> tuple[Edge, ...]:
    """Read edges or arcs that are written as in "01 12"."""
    return tuple((int(arc[0]), int(arc[1])) for arc in text.split())


def code_of(arcs: Iterable[Edge]) -> int:
    return sum(1 << _ARCS.index(arc) for arc in arcs)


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
    """The id in mfinder of every code."""
    values = _sums(size, [1 << size * a + b for a, b in _ARCS])
    return np.min([values[renumbered(order)] for order in permutations(range(size))], axis=0)


@dataclass(frozen=True, eq=False)
class CodeClasses:
    """Digraphs numbered up to the symmetries that leave their first `fixed` vertices in place.

    With none fixed these are patterns, with one they are vertex orbits, and with two, arc orbits.
    """

    size: int
    fixed: int
    codes: tuple[int, ...]
    """A member of each class."""

    @classmethod
    def of(
        cls, size: int, members: Iterable[tuple[Iterable[Edge], tuple[int, ...]]]
    ) -> "CodeClasses":
        """Number the classes, given for each the arcs of a member and its vertices to fix."""
        members = list(members)
        codes = (int(led_by(size, at)[code_of(arcs)]) for arcs, at in members)
        return cls(size, len(members[0][1]), tuple(codes))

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

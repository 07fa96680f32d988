"""Weights on a graph's vertices or slots, known by number so that equal ones are seen to be."""

from collections.abc import Hashable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.records import Ranked

ANY, NOTHING = 1, 2
"""The weights that are 1 everywhere and 0 everywhere. No weight has the number 0."""


class Factor(NamedTuple):
    """The counts of a piece of a pattern at each vertex or slot."""

    piece: Any
    turn: int
    """1 to read each slot as it is, -1 to read its mirror, and 0 if that makes no difference."""


class Weights:
    """Each weight is a mask times some factors, which are counted only once all are known."""

    def __init__(self, ranked: Ranked) -> None:
        self.ranked = ranked
        self.mask_of = [0, ANY, NOTHING]
        """By weight: the weight that is its mask alone."""
        self.factors_of: list[tuple[Factor, ...]] = [(), (), ()]
        self._arrays: dict[int, Array] = {}
        self._numbers: dict[Hashable, int] = {}
        self.both, self.reverse = cache(self._both), cache(self._reverse)

    def of_mask(self, mask: Array) -> int:
        if not mask.any():
            return NOTHING
        if mask.all():
            return ANY
        number = self._number((len(mask), np.packbits(mask).tobytes()), len(self.mask_of), ())
        self._arrays.setdefault(number, mask)
        return number

    def of_factor(self, factor: Factor) -> int:
        return self._product(ANY, [factor])

    def length(self, ends: int) -> int:
        """The cells of a table whose places have so many ends: a total, vertices or slots."""
        return (1, self.ranked.vertices, 2 * self.ranked.edges)[ends]

    def vertex_mask(self, weight: int) -> Array:
        return self.mask(weight, 1)

    def slot_mask(self, weight: int) -> Array:
        return self.mask(weight, 2)

    def mask(self, weight: int, ends: int) -> Array:
        mask = self.mask_of[weight]
        if mask in self._arrays:
            return self._arrays[mask]
        return np.full(self.length(ends), mask == ANY)

    def _both(self, one: int, other: int) -> int:
        """The product of two weights."""
        a, b = sorted([self.mask_of[one], self.mask_of[other]])
        if a in (ANY, b):
            mask = b
        else:
            mask = NOTHING if a == NOTHING else self.of_mask(self._arrays[a] & self._arrays[b])
        return self._product(mask, [*self.factors_of[one], *self.factors_of[other]])

    def _reverse(self, weight: int) -> int:
        """A weight on slots, as seen from the other end of each edge."""
        mask = self.mask_of[weight]
        if mask in self._arrays:
            mask = self.of_mask(self._arrays[mask][self.ranked.mirror])
        return self._product(
            mask, [Factor(piece, -turn) for piece, turn in self.factors_of[weight]]
        )

    def _product(self, mask: int, factors: list[Factor]) -> int:
        if mask == NOTHING or not factors:
            return mask
        ordered = tuple(sorted(factors))
        return self._number((mask, ordered), mask, ordered)

    def _number(self, key: Hashable, mask: int, factors: tuple[Factor, ...]) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.mask_of)
            self.mask_of.append(mask)
            self.factors_of.append(factors)
        return self._numbers[key]

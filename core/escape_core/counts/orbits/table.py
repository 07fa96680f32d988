"""A table of exact counts, and linear conversions of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from escape_core.counts.checks import CheckFailed
from escape_core.execution.runner import share_out
from escape_core.kernels.jit import Array
from escape_core.kernels.orbits.algebra import combine_rows

if TYPE_CHECKING:
    import pandas as pd

_ITEMS_PER_CHUNK = 4096


@dataclass(frozen=True, eq=False)
class OrbitTable:
    """A row for each orbit and a column for each vertex or edge, in machine words.

    The few items that have a larger count, such as a hub, are kept aside in Python integers.
    """

    words: Array
    wide_items: Array
    wide: Array

    @classmethod
    def from_rows(cls, shape: tuple[int, int], rows: Iterable[tuple[int, Array]]) -> OrbitTable:
        """Fill a table from pairs of an orbit's number and counts, holding one pair at a time."""
        words, large = np.empty(shape, np.int64), {}
        for orbit, counts in rows:
            if counts.dtype == object:
                items = np.flatnonzero(counts >= 2**63)
                large[orbit] = items, counts[items]
                counts = counts % 2**63
            words[orbit] = counts
        wide_items = np.unique(np.concatenate([np.empty(0, int), *(i for i, _ in large.values())]))
        wide = words[:, wide_items].astype(object)
        for orbit, (items, counts) in large.items():
            wide[orbit, wide_items.searchsorted(items)] = counts
        return cls(words, wide_items, wide)

    def copy(self) -> OrbitTable:
        return OrbitTable(self.words.copy(), self.wide_items, self.wide.copy())

    def combine(self, order: Array, matrix: Array, threads: int) -> None:
        """Do what `combine_rows` does, in place. No count may outgrow a word that held it."""
        items = self.words.shape[1]

        def work(starts: Iterable[int]) -> bool:
            spans = ((start, min(start + _ITEMS_PER_CHUNK, items)) for start in starts)
            return all(combine_rows(self.words, order, matrix, *span) for span in spans)

        self.words[:, self.wide_items] = 0
        starts = range(0, items, _ITEMS_PER_CHUNK)
        exact = all(share_out(work, starts, max(min(threads, len(starts)), 1)))
        for i in order if len(self.wide_items) else ():
            others = [j for j in np.flatnonzero(matrix[i]) if j != i]
            total = self.wide[i] + sum(int(matrix[i, j]) * self.wide[j] for j in others)
            self.wide[i] = total // int(matrix[i, i])
            exact &= not (total % int(matrix[i, i])).any()
        if not exact:
            raise CheckFailed("an orbit's count does not divide")
        self.words[:, self.wide_items] = np.clip(self.wide, -1, 2**63 - 1)

    def row(self, orbit: int) -> Array:
        """An orbit's counts: in 64-bit integers, unless one of them needs more."""
        counts = self.words[orbit]
        if self._is_wide[orbit]:
            counts = counts.astype(object)
            counts[self.wide_items] = self.wide[orbit]
        counts.flags.writeable = False
        return counts

    def weighted_sum(self, weights: Array) -> Array:
        """Add the rows up with these weights. The sum may outgrow a word only at the wide items."""
        rows = np.flatnonzero(weights)
        counts = sum(weights[j] * self.words[j] for j in rows)
        wide = sum(int(weights[j]) * self.wide[j] for j in rows)
        counts = np.asarray(counts, object if np.any(wide >= 2**63) else np.int64)
        counts[self.wide_items] = wide
        return counts

    def frame(self, orbits: int) -> pd.DataFrame:
        """The first so many rows as columns, sharing this table's memory."""
        import pandas as pd

        frame = pd.DataFrame(self.words[:orbits].T, copy=False)
        for orbit in np.flatnonzero(self._is_wide[:orbits]).tolist():
            frame[orbit] = self.row(orbit).copy()
        return frame

    @cached_property
    def _is_wide(self) -> Array:
        return np.count_nonzero(self.wide >= 2**63, axis=1)

"""Between induced counts and counts that also take in denser patterns: a triangular system."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from itertools import combinations
from typing import Any, TypeVar

import numpy as np

from escape_core.catalogue.patterns import PATTERNS, by_edge_bits, edge_bits
from escape_core.counts.checks import CheckFailed
from escape_core.execution.monitor import check_stop

_Counts = TypeVar("_Counts", bound=Any)
"""A total, or a row of counts, for each key: in a dict, a list or an array."""


class Conversion:
    """Converts counts in place, and returns them.

    `seen_as[a][b]` is how often one induced copy of a is counted as b. The densest come first.
    """

    def __init__(self, seen_as: Mapping[Any, Mapping[Any, int]]) -> None:
        self._steps = [
            (own, row[own], [(other, copies) for other, copies in row.items() if other != own])
            for own, row in seen_as.items()
        ]

    def to_induced(self, counts: _Counts) -> _Counts:
        some = _nonzero_test(counts)
        for own, times, sparser in self._steps:
            if some(counts[own]):
                induced, remainder = divmod(counts[own], times)
                if some(remainder):
                    raise CheckFailed(f"a count is not a multiple of {times}")
                counts[own] = induced
                for other, copies in sparser:
                    counts[other] -= copies * induced
        return counts

    def from_induced(self, counts: _Counts) -> _Counts:
        some = _nonzero_test(counts)
        for own, times, sparser in reversed(self._steps):
            if some(counts[own]):
                for other, copies in sparser:
                    counts[other] += copies * counts[own]
                counts[own] *= times
        return counts


def _nonzero_test(counts: Any) -> Callable[[Any], bool]:
    """Choose the test for a total or for a row. Rows are slow enough to check for a stop too."""

    def any_in_row(row: Any) -> bool:
        check_stop()
        return bool(row.any())

    return any_in_row if isinstance(counts, np.ndarray) else bool


@cache
def census_conversion(size: int) -> Conversion:
    """The conversion of non-induced counts by id, of all patterns on up to `size` vertices."""
    copies = {}
    for pattern in sorted(PATTERNS.values(), key=lambda pattern: -len(pattern.edges)):
        if pattern.size <= size:
            known, bits = by_edge_bits(pattern.size), [edge_bits([e]) for e in pattern.edges]
            subsets = (subset for k in range(len(bits) + 1) for subset in combinations(bits, k))
            copies[pattern.id] = Counter(known[sum(subset)].id for subset in subsets)
    return Conversion(copies)

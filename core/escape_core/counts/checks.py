"""Cheap tests of every result, so that a fault shows as an error and never as a number."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from escape_core.errors import EscapeError
from escape_core.graph import Graph
from escape_core.kernels.jit import Array

_TOTALS: WeakKeyDictionary[Graph, dict[str, int]] = WeakKeyDictionary()
"""The induced counts that each living graph has been given, by its census or its orbits."""


class CheckFailed(EscapeError):
    def __init__(self, fault: str) -> None:
        super().__init__(
            f"The result failed its own check ({fault}) and is withheld: reinstall escape-viz and "
            "count again, and report the fault if it stays."
        )


def exact_quotient(total: int, divisor: int) -> int:
    quotient, remainder = divmod(total, divisor)
    if remainder:
        raise CheckFailed(f"a total is not a multiple of {divisor}")
    return quotient


def exact_sum(column: Array) -> int:
    """The sum of counts that are not negative, which may pass 2^63."""
    if column.dtype == object or int(column.max(initial=0)) * len(column) < 2**63:
        return int(column.sum())
    return (int((column >> 32).sum()) << 32) + int((column & 0xFFFFFFFF).sum())


def check_totals(graph: Graph, induced: Mapping[str, int]) -> None:
    """No count is negative, and each agrees with what was found of this graph before."""
    known = _TOTALS.setdefault(graph, {})
    for pattern, count in induced.items():
        if count < 0:
            raise CheckFailed(f"the count of {pattern} is negative")
        if known.get(pattern, count) != count:
            del _TOTALS[graph]  # either may be the wrong one
            raise CheckFailed(f"two ways of counting {pattern} disagree")
    known.update(induced)


def check_orbit(graph: Graph, pattern: str, members: int, induced: Array) -> None:
    """An orbit's column meets each copy of its pattern once for each of its members."""
    if np.min(induced, initial=0) < 0:
        raise CheckFailed(f"a count of a role in {pattern} is negative")
    check_totals(graph, {pattern: exact_quotient(exact_sum(induced), members)})


def check_roles(
    graph: Graph, patterns: Sequence[str], induced: Array, places: Callable[[str], int]
) -> dict[str, int]:
    """A row for each role of some patterns meets a copy once in each of its `places`.

    Returns the totals that follow.
    """
    if np.min(induced, initial=0) < 0:
        raise CheckFailed("a count of a role is negative")
    sums = Counter[str]()
    for pattern, row in zip(patterns, induced, strict=True):
        sums[pattern] += exact_sum(row)
    totals = {pattern: exact_quotient(total, places(pattern)) for pattern, total in sums.items()}
    check_totals(graph, totals)
    return totals

"""Cheap tests of every result, so that a fault shows as an error and never as a number."""

from collections import Counter
from collections.abc import Mapping, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from escape_core.catalogue.lookup import as_pattern
from escape_core.catalogue.pattern import Role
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
    """Check that no count is negative, or differs from what was found of this graph before."""
    known = _TOTALS.setdefault(graph, {})
    for pattern, count in induced.items():
        if count < 0:
            raise CheckFailed(f"the count of {pattern} is negative")
        if known.get(pattern, count) != count:
            del _TOTALS[graph]  # either may be the wrong one
            raise CheckFailed(f"two ways of counting {pattern} disagree")
    known.update(induced)


def check_orbit(graph: Graph, role: Role, induced: Array) -> None:
    """Check that a role's counts meet each copy of its pattern once for each of its members."""
    if np.min(induced, initial=0) < 0:
        raise CheckFailed(f"a count of a role in {role.pattern} is negative")
    check_totals(graph, {role.pattern: exact_quotient(exact_sum(induced), len(role.members))})


def check_roles(graph: Graph, roles: Sequence[Role], induced: Array) -> dict[str, int]:
    """Check a row for each role of some patterns, and return the totals that follow.

    Together, a pattern's roles meet each copy once at each of its vertices, or on each of its arcs.
    """
    if np.min(induced, initial=0) < 0:
        raise CheckFailed("a count of a role is negative")
    fits = int(induced.max(initial=0)) * induced.shape[1] < 2**63
    sums, totals = Counter[str](), {}
    for role, total in zip(
        roles, induced.sum(axis=1) if fits else map(exact_sum, induced), strict=True
    ):
        sums[role.pattern] += int(total)
    for id_, total in sums.items():
        pattern = as_pattern(id_)
        totals[id_] = exact_quotient(total, len(pattern.arcs) if roles[0].at[1:] else pattern.size)
    check_totals(graph, totals)
    return totals

"""A fault in a kernel is an error, never a number."""

from dataclasses import replace

import pytest

from escape_core import EscapeError, census, orbits
from escape_core.counts.passes import PASSES
from escape_core.kernels.ranked.records import Sum
from tests.counts.graphs import clustered


def spoil(monkeypatch, name, fault):
    sound = PASSES[name]

    def kernel(ranked, known, work, first, stop):
        sound.kernel(ranked, known, work, first, stop)
        fault(work)

    kernel.overloads = True
    monkeypatch.setitem(PASSES, name, replace(sound, kernel=kernel))


def add(array, index, amount):
    array[index] += amount


@pytest.mark.parametrize(
    ("total", "amount", "cause"),
    [(Sum.BOOKS_X3, 1, "not a multiple of 3"), (Sum.KITES, 10**9, "is negative")],
)
def test_a_wrong_total_is_withheld(monkeypatch, total, amount, cause):
    spoil(monkeypatch, "five_sums", lambda work: add(work.totals, 2 * total, amount))
    with pytest.raises(EscapeError, match=cause):
        census(clustered(100))


def test_orbits_must_add_up_to_the_census_at_hand(monkeypatch):
    spoil(monkeypatch, "edge_cycles", lambda work: add(work.results, 0, 4))
    assert orbits(clustered(100)).edge_orbit(10).any()  # one 4-cycle too many looks sound
    graph = clustered(100)
    census(graph)
    with pytest.raises(EscapeError, match="two ways of counting 4-4 disagree"):
        orbits(graph).edge_orbit(10)

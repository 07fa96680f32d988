"""`occurrences` of any pattern: all, held to a vertex, pruned, and sampled."""

from collections import Counter

import networkx as nx
import pytest
from scipy.stats import chisquare

import escape_core as ec
from escape_core.counts.general import listing
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.search import copies
from tests.general.naive import KINDS, random_case
from tests.general.test_methods import pattern_of


@pytest.fixture(params=["plain", "pruned"])
def pruning(request, monkeypatch):
    if request.param == "pruned":
        monkeypatch.setattr(copies, "QUICK_SECONDS", -1)
        monkeypatch.setattr(listing, "QUICK_SECONDS", -1)
        monkeypatch.setattr(HomomorphismSums, "seconds", -1)


@pytest.mark.parametrize("kind", KINDS)
def test_listings_equal_the_backtracker(kind, pruning):
    for seed in range(30, 36):
        case = random_case(seed, kind, size=3 + seed % 3)
        pattern, expected = pattern_of(case), sorted(map(case.key, case.copies))
        for wanted in ({"k": None}, {"k": 10**9}, {"sample": 10**6}):
            found = ec.occurrences(case.graph, pattern, **wanted)
            assert found.complete
            assert sorted(map(case.key, found.labels)) == expected
        v = case.copies[0][1]
        held = ec.occurrences(case.graph, pattern, 10**9, vertex=v)
        assert sorted(map(case.key, held.labels)) == [copy for copy in expected if v in copy]
        playing = ec.occurrences(case.graph, pattern, None, vertex=v, at="v1")
        assert [copy[1] for copy in playing.labels] == [v] * case.playing((1,))[v,]


def test_the_columns_have_the_written_names():
    frame = ec.occurrences([("x", "y"), ("y", "z")], "boss->aide->clerk").to_frame()
    assert frame.to_dict("records") == [{"boss": "x", "aide": "y", "clerk": "z"}]


@pytest.mark.parametrize("induced", [True, False])
def test_dead_ends_between_two_hubs_are_not_searched(induced):
    """Trying all pairs of the hubs' 10,000 neighbours would take thousands of batches."""
    graph = nx.complete_bipartite_graph(2, 10_000)
    nx.add_cycle(graph, [0, "p", "q", "r", "s"])
    search = copies.Search(
        ec.as_graph(graph), ec.as_pattern("a-b-c-d-e-a").as_induced() if induced else "a-b-c-d-e-a"
    )
    batches = [batch for _, batch in zip(range(100), search.batches(), strict=False)]
    assert search.over
    assert sum(map(len, batches)) == 1


@pytest.mark.parametrize("by_listing", [False, True])
def test_samples_are_uniform(by_listing, monkeypatch):
    graph = ec.as_graph(nx.lollipop_graph(5, 3))
    if by_listing:
        monkeypatch.setattr(copies.Sampler, "copies", lambda _: iter(()))
    else:
        monkeypatch.setattr("escape_core.counts.general.sampling._LISTED_BATCHES", 1)
    every = {
        min(path, path[::-1])
        for u in graph.labels
        for v in graph.labels
        for path in map(tuple, nx.all_simple_paths(graph.to_networkx(), u, v, 2))
        if len(path) == 3
    }
    seen = Counter()
    for seed in range(120):
        found = ec.occurrences(graph, "a-b-c", sample=10, seed=seed)
        paths = {min(path, path[::-1]) for path in found.labels}
        assert len(paths) == 10
        assert not found.complete
        seen.update(paths)
    assert set(seen) == every
    assert chisquare(list(seen.values())).pvalue > 0.01


def test_a_search_that_runs_out_of_time_warns():
    with pytest.warns(UserWarning, match="stopped after 0 s"):
        found = ec.occurrences(nx.complete_graph(60), "a-b-c-d", 10**9, seconds=0)
    assert not found.complete

"""Rewiring mixes, or says that it does not, and keeps a bipartite graph's sides."""

from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

from escape_core import InputError, as_graph, census, rewire, significance
from escape_core.analysis import rewiring
from tests.counts.graphs import ATLAS


def dense_with_hubs(n=50):
    """Nearly a threshold graph, so that nearly every swap fails, with a planted block."""
    random = np.random.default_rng(1)
    weight = np.linspace(0, 1, n)
    pairs = [(u, v) for u, v in combinations(range(n), 2) if weight[u] + weight[v] > 0.8]
    extra = [pair for pair in combinations(range(8), 2) if random.random() < 0.9]
    return nx.Graph(pairs + extra)


def curveball(graph, trades, seed):
    """Another chain with the same limit: two vertices shuffle the neighbours they do not share."""
    random, around = np.random.default_rng(seed), {v: set(graph[v]) for v in graph}
    for u, v in random.integers(len(graph), size=(trades, 2)).tolist():
        only_u, only_v = around[u] - around[v] - {v}, around[v] - around[u] - {u}
        if only_u and only_v:
            pool = random.permutation([*only_u, *only_v]).tolist()
            for place, x in enumerate(pool):
                to, away = (u, v) if place < len(only_u) else (v, u)
                around[to].add(x), around[x].add(to)
                around[away].discard(x), around[x].discard(away)
    return nx.Graph(around)


@pytest.mark.slow
def test_a_dense_graph_with_hubs_is_mixed_as_by_another_method():
    graph = dense_with_hubs()
    result = significance(graph, 4, samples=30)
    assert result.mixed
    assert result.tries_per_edge > 10
    theirs = [census(curveball(graph, 15_000, seed), 4).induced["4-d3"] for seed in range(20)]
    score = result.scores["4-d3"]
    assert abs(score.mean - np.mean(theirs)) < 4 * np.std(theirs) * (1 / 20 + 1 / 30) ** 0.5


def test_a_rewiring_that_is_not_mixed_says_so(monkeypatch):
    monkeypatch.setattr(rewiring, "_MOST_DOUBLINGS", 1)
    result = significance(dense_with_hubs(), 3, samples=2)
    assert not result.to_dict()["mixed"]
    assert "not mixed" in result._repr_html_()
    assert "not mixed" in rewire(dense_with_hubs()).summary


def test_a_sparse_graph_needs_no_more_tries():
    result = significance(nx.powerlaw_cluster_graph(500, 3, 0.5, seed=1), 3, samples=1)
    assert (result.tries_per_edge, result.notes) == (10, ())


def test_only_threshold_graphs_have_nothing_to_mix():
    from networkx.algorithms.threshold import is_threshold_graph

    for graph in ATLAS:
        assert rewiring._is_unique(as_graph(graph).degrees, None) == is_threshold_graph(graph)
    assert significance(nx.star_graph(500), 3, samples=1).mixed
    assert significance(nx.complete_bipartite_graph(9, 30), 3, samples=1).mixed


def test_bipartite_rewiring_is_uniform_over_the_graphs_with_those_sides():
    start = [(0, 3), (0, 4), (1, 3), (1, 4), (1, 5), (2, 6)]  # the last edge lies apart
    every = combinations(product(range(3), range(3, 7)), len(start))
    degrees = Counter(np.ravel(start))
    possible = {frozenset(edges) for edges in every if Counter(np.ravel(edges)) == degrees}
    samples = (rewire(start, sample=i).edges.tolist() for i in range(40 * len(possible)))
    drawn = Counter(frozenset(map(tuple, edges)) for edges in samples)
    assert set(drawn) == possible
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_declared_sides_settle_which_way_round_a_component_lies():
    graph = nx.Graph([("a", 1), (2, "b"), ("c", 3), (4, "d")])
    nx.set_node_attributes(graph, {v: int(isinstance(v, int)) for v in graph}, "bipartite")
    for sample in range(10):
        assert all(
            type(u) is not type(v) for u, v in rewire(graph, sample=sample).to_networkx().edges
        )


def test_sides_can_be_mixed_on_request_and_must_exist_to_be_kept():
    women = nx.Graph(list(nx.davis_southern_women_graph().edges))
    assert significance(women, 3, samples=5).scores["3-2"].mean == 0
    assert significance(women, 3, samples=5, bipartite=False).scores["3-2"].mean > 0
    assert "two sides" not in rewire(nx.path_graph(9)).summary
    assert "two sides" in rewire(nx.path_graph(9), bipartite=True).summary
    with pytest.raises(InputError, match="not bipartite"):
        rewire(nx.cycle_graph(5), bipartite=True)

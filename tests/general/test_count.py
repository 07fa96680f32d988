"""`count`, against a backtracker, closed forms, the other counters and published answers."""

import json
import shlex
import threading
from math import comb, factorial, perm

import networkx as nx
import numpy as np
import pytest

import escape_core as ec
from escape_core.counts.general import counting, methods
from escape_core.errors import LongCountWarning
from tests.general.naive import KINDS, random_case
from tests.general.test_methods import pattern_of
from tests.shared_data import shared_graph


@pytest.fixture(params=["matching", "cutting"])
def method(request, monkeypatch):
    """Leaves the planner one choice."""
    monkeypatch.setattr(methods.FromCensus, "suits", lambda *_: False)
    if request.param == "matching":
        monkeypatch.setattr(methods, "_MOST_SECONDS_TO_PLAN", 0)
    else:
        monkeypatch.setattr(methods, "_seconds_to_plan_cutting", lambda _: -1)
        monkeypatch.setattr(
            methods.Matcher, "run", lambda m: methods.Cutting(m._query, m._places).run()
        )


@pytest.mark.parametrize("kind", KINDS)
def test_counts_and_roles_under_the_graphs_own_labels(kind):
    for seed in range(20, 28):
        case = random_case(seed, kind, size=3 + seed % 4)
        pattern = pattern_of(case)
        result = ec.count(case.graph, str(pattern))
        assert (result.count, result.symmetries) == (len(case.copies), len(case.symmetric))
        for name, column in result.vertices().items():
            expected = case.playing((pattern.labels.index(name),))
            assert {(v,): n for v, n in column.items() if n} == expected
        assert len(result.edges()) == case.graph.number_of_edges()
        for name, column in result.edges().items():
            a, b = map(pattern.labels.index, name.replace(">", "").split("-"))
            expected = case.playing((a, b))
            if ">" not in name and (b, a) not in {(to[a], to[b]) for to in case.symmetric}:
                expected += case.playing((b, a))
            assert column.to_dict() == {pair: expected[pair] for pair in column.index}


@pytest.mark.slow
def test_every_catalogue_agrees_with_its_own_counter(method):
    plain = nx.powerlaw_cluster_graph(40, 4, 0.6, seed=1)
    arcs = nx.gnp_random_graph(16, 0.4, seed=2, directed=True)
    for graph, counts in (
        (ec.as_graph(plain), ec.census(plain)),
        (ec.as_graph(arcs), ec.triads(arcs)),
        (ec.as_graph(arcs), ec.quads(arcs)),
    ):
        ids = [id_ for id_ in counts.induced if ec.as_pattern(id_).connected]
        assert len(ids) in (29, 13, 199)
        for id_ in ids:
            assert ec.count(graph, id_).count == counts.induced[id_], id_
            assert ec.count(graph, id_, induced=False).count == counts.non_induced[id_], id_


@pytest.mark.slow
def test_the_public_networks():
    for row in json.loads(shared_graph("expected-patterns.json").read_text()):
        options = shlex.split(row["options"])
        where = options[-1] if "--where" in options else None
        directed = True if "--directed" in options else None
        graph = ec.read_graph(shared_graph(row["file"]), directed=directed, where=where)
        assert ec.count(graph, row["pattern"]).count == row["count"], row


@pytest.mark.parametrize("leaves", [65_536, 200_000])
def test_counts_far_past_a_word(leaves):
    star = np.column_stack([np.zeros(leaves, int), np.arange(1, leaves + 1)])
    result = ec.count(star, "7-star", induced=False, vertices=True, edges=True)
    assert result.count == comb(leaves, 7) > 2**99
    assert result.vertices().iloc[:2].to_numpy().tolist() == [
        [comb(leaves, 7), 0],
        [0, comb(leaves - 1, 6)],
    ]
    assert set(result.edges().iloc[:, 0]) == {comb(leaves - 1, 6)}


@pytest.mark.slow
def test_wide_counts_inside_a_program():
    graph = nx.complete_bipartite_graph(3, 6000)
    assert ec.count(graph, "K2,6", induced=False).count == 3 * comb(6000, 6) > 2**64
    cycles = perm(370, 8) // 16
    assert ec.count(nx.complete_graph(370), "8-cycle", induced=False).count == cycles > 2**64


def test_cliques_with_rows_of_several_words():
    graph = nx.turan_graph(7 * 11, 7)
    graph.add_edges_from((v, (v, i)) for v in range(77) for i in range(v % 3))
    assert ec.count(graph, "7-clique").count == 11**7
    assert ec.count(graph, "8-clique").count == 0
    assert ec.count(graph, "octahedron").count == comb(7, 3) * comb(11, 2) ** 3
    assert ec.count(nx.complete_graph(8), "8-clique").symmetries == factorial(8)


def test_graphs_too_small_for_the_pattern_and_a_lone_vertex():
    for graph in (nx.empty_graph(0), nx.empty_graph(9), nx.path_graph(3), nx.star_graph(9)):
        result = ec.count(graph, "a-b-c-d-a")
        assert result.count == result.vertices().to_numpy().sum() == 0
        assert result.edges().shape == (graph.number_of_edges(), 1)
        assert ec.count(graph, "a-b-c-d-a", estimate=True, seconds=0.01).high == 0
    assert ec.count(nx.karate_club_graph(), "a[club=Officer]").count == 17


@pytest.mark.slow
def test_a_long_count_says_so_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(counting, "LONG_SECONDS", 1)
    cancel = threading.Event()
    with (
        pytest.warns(LongCountWarning, match="take about .* --estimate"),
        pytest.raises(ec.Cancelled),
    ):
        ec.count(
            nx.gnp_random_graph(600, 0.4, seed=0),
            "7-path",
            progress=lambda report: cancel.set() if report.seconds_left else None,
            cancel=cancel,
        )


@pytest.mark.parametrize("pattern", ["a-b-c-d-e-a", "K2,3", "5-wheel"])
def test_estimates_are_unbiased_and_cover_the_truth(pattern):
    graph = ec.as_graph(nx.gnp_random_graph(30, 0.3, seed=3))
    wanted = nx.Graph(ec.as_pattern(pattern).edges)
    matcher = nx.isomorphism.GraphMatcher(graph.to_networkx(), wanted)
    maps = (
        matcher.subgraph_monomorphisms_iter
        if "a-b" in pattern
        else matcher.subgraph_isomorphisms_iter
    )
    truth = len(list(maps())) / len(list(nx.vf2pp_all_isomorphisms(wanted, wanted)))
    guesses = [ec.count(graph, pattern, estimate=True, seconds=1e-4, seed=s) for s in range(300)]
    assert truth > 0
    assert not any(guess.exact for guess in guesses)
    covered = np.mean([guess.low <= truth <= guess.high for guess in guesses])
    assert 0.92 <= covered <= (0.99 if guesses[0].hits > 100 else 1)
    figures = np.array([guess.count for guess in guesses])
    assert abs(figures.mean() - truth) < 4 * figures.std() / len(figures) ** 0.5


def test_an_estimate_that_saw_nothing_says_so():
    graph = nx.complete_bipartite_graph(40, 40)
    graph.add_edge(0, 1)
    guess = ec.count(graph, "a-b-c-d-a-c, d-e-f-d", estimate=True, seconds=0.01)
    assert (guess.count, guess.low, guess.exact) == (0, 0, False)
    assert guess.high > 0
    assert "no non-induced copies met" in repr(guess)
    with pytest.raises(ec.InputError, match="count exactly"):
        guess.vertices()


def test_matching_that_overruns_its_prediction_gives_way_to_cutting(monkeypatch):
    """Matching the 4-stars of this hub would take days."""
    real = methods.Matcher._curve
    monkeypatch.setattr(
        methods.Matcher, "_curve", lambda *a: real(*a)._replace(spent=real(*a).spent * 1e-18)
    )
    found = ec.count(nx.star_graph(20_000), "h-a, h-b, h-c, h-d", threads=1)
    assert found.count == comb(20_000, 4)


def test_no_induced_copy_is_looked_for_where_there_is_no_other(monkeypatch):
    monkeypatch.delattr(methods.Matcher, "run")
    monkeypatch.delattr(methods.Cutting, "run")
    assert ec.count(nx.bipartite.random_graph(200, 200, 0.1, seed=0), "7-cycle").count == 0


@pytest.mark.parametrize("name", ["4-path", "6-cycle"])
def test_a_catalogues_pattern_can_come_from_the_census(name, monkeypatch):
    graph = ec.as_graph(nx.gnp_random_graph(16, 0.3, seed=1))
    wanted = nx.Graph(ec.as_pattern(name).edges)
    maps = nx.isomorphism.GraphMatcher(graph.to_networkx(), wanted).subgraph_isomorphisms_iter()
    monkeypatch.setattr(methods.Matcher, "seconds", 1e6)
    monkeypatch.delattr(methods.Cutting, "run")
    found = ec.count(graph, name)
    assert found.count * found.symmetries == len(list(maps)) > 0


def test_pairs_that_the_graph_never_joins_need_not_be_forbidden():
    found = ec.count(nx.star_graph(5000), "7-star", vertices=True)
    assert (found.count, found.induced) == (comb(5000, 7), True)
    assert found.vertices().iloc[1].sum() == comb(4999, 6)
    sides = ec.count(nx.complete_bipartite_graph(30, 90), "K3,5").count
    assert sides == comb(30, 3) * comb(90, 5) + comb(30, 5) * comb(90, 3)

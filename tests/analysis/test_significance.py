import json
import statistics
import threading
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

from escape_core import PATTERNS, Cancelled, InputError
from escape_core.analysis.null_models import rewire
from escape_core.analysis.significance import significance
from escape_core.analysis.significance_result import Significance
from escape_core.counts.census import census

KARATE = nx.karate_club_graph()


def edge_set(edges):
    return frozenset(frozenset(edge) for edge in np.asarray(edges).tolist())


@pytest.fixture(scope="module")
def karate():
    return significance(KARATE, samples=40, seed=3)


@pytest.mark.parametrize(
    "graph",
    [
        KARATE,
        nx.powerlaw_cluster_graph(3000, 4, 0.5, seed=1),
        nx.gnp_random_graph(40, 0.9, seed=1),
        nx.star_graph(9),
        nx.path_graph(2),
        nx.empty_graph(3),
        nx.empty_graph(0),
    ],
)
def test_rewiring_keeps_every_degree_and_stays_simple(graph):
    rewired = rewire(graph, seed=1)
    assert not str(rewired.dropped)
    assert dict(rewired.to_networkx().degree) == dict(graph.degree)


def test_rewiring_leaves_few_edges_in_place():
    graph = nx.watts_strogatz_graph(2000, 6, 0, seed=1)
    assert len(edge_set(rewire(graph).edges) & edge_set(graph.edges)) < 60  # chance keeps 18


def test_rewiring_draws_every_graph_with_those_degrees_equally_often():
    start = [(0, 1), (0, 2), (0, 3), (1, 2), (3, 4), (4, 5)]
    degrees = Counter(np.ravel(start))
    every = combinations(combinations(range(6), 2), len(start))
    possible = {edge_set(edges) for edges in every if Counter(np.ravel(edges)) == degrees}
    graph = nx.Graph(start)
    drawn = Counter(edge_set(rewire(graph, sample=i).edges) for i in range(40 * len(possible)))
    assert set(drawn) == possible
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_scores_follow_their_definitions(karate):
    rewirings = [rewire(KARATE, seed=3, sample=i).to_networkx() for i in range(40)]
    null = [sum(nx.triangles(graph).values()) // 3 for graph in rewirings]
    score = karate.scores["3-2"]
    assert score.observed == 45
    assert score.mean == pytest.approx(statistics.mean(null))
    assert score.z == pytest.approx((45 - statistics.mean(null)) / statistics.stdev(null))
    assert score.p_over == (1 + sum(count >= 45 for count in null)) / 41
    assert score.p_under == (1 + sum(count <= 45 for count in null)) / 41
    band = np.percentile([nx.transitivity(graph) for graph in rewirings], [2.5, 97.5])
    assert karate.band("transitivity_1") == pytest.approx(band)


@pytest.mark.parametrize("size", [3, 4, 5])
def test_the_profile_is_z_scaled_to_length_one(karate, size):
    scores = [s for i, s in karate.scores.items() if PATTERNS[i].size == size and s.profile]
    z = np.array([score.z for score in scores])
    assert [score.profile for score in scores] == pytest.approx(z / np.linalg.norm(z))
    assert all(score.profile is None for i, score in karate.scores.items() if "d" in i)


def test_a_planted_clique_is_significant_though_no_sample_has_one():
    graph = nx.gnp_random_graph(300, 0.02, seed=1)
    assert not any(score.verdict == "motif" for score in significance(graph, 3).scores.values())
    graph.add_edges_from(combinations(range(8), 2))
    scores = significance(graph).scores
    assert (scores["3-2"].verdict, scores["3-1"].verdict) == ("motif", "anti-motif")
    assert scores["3-2"].z > 4
    clique = scores["5-21"]
    assert (clique.observed, clique.mean, clique.z, clique.profile) == (56, 0, None, None)
    assert (clique.p_over, clique.verdict) == (1 / 101, "motif")


@pytest.mark.parametrize("graph", [nx.star_graph(6), nx.complete_graph(6), nx.empty_graph(0)])
def test_a_graph_that_its_degrees_determine_has_no_z_score(graph):
    result = significance(graph, samples=19)
    outcomes = {(s.z, s.p_over, s.p_under, s.verdict) for s in result.scores.values()}
    assert outcomes == {(None, 1, 1, "same in every sample")}
    assert result.band("lack_of_wheels") is None
    assert result.to_frame()["z"].isna().all()
    assert "NaN" not in json.dumps(result.to_dict())


def test_too_few_samples_give_no_verdict():
    caves = nx.connected_caveman_graph(10, 6)
    verdicts = [significance(caves, 3, samples=n).scores["3-2"].verdict for n in (1, 18, 19)]
    assert verdicts == ["", "", "motif"]


def test_huge_counts_keep_their_small_differences():
    base = census(KARATE, 3)
    observed, *null = (replace(base, induced={"3-1": 10**22 + d, "3-2": 0}) for d in (5, -1, 0, 1))
    assert Significance(observed, tuple(null), 0, 10).scores["3-1"].z == 5


def test_the_seed_alone_decides_the_result(karate):
    for threads in (1, 3):
        again = significance(KARATE, samples=40, seed=3, threads=threads)
        assert [s.induced for s in again.samples] == [s.induced for s in karate.samples]
    assert significance(KARATE, samples=40, seed=4).scores != karate.scores


def test_results_arrive_a_sample_at_a_time():
    partial, reports = [], []
    significance(KARATE, 3, samples=5, on_sample=partial.append, progress=reports.append)
    assert [len(result.samples) for result in partial] == [1, 2, 3, 4, 5]
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_a_trillion_samples_begin_to_arrive():
    cancel, seen = threading.Event(), []
    with pytest.raises(Cancelled):
        significance(
            KARATE,
            3,
            samples=10**12,
            cancel=cancel,
            on_sample=lambda r: (seen.append(r), cancel.set()),
        )
    assert len(seen[0].samples) == 1


def test_cancelling_stops_a_long_rewiring():
    cancel, before = threading.Event(), set(threading.enumerate())

    def cancel_once_rewiring(report):
        if "rewirings" in report.stage:
            threading.Timer(0.05, cancel.set).start()

    with pytest.raises(Cancelled):
        significance(KARATE, swaps_per_edge=10**12, progress=cancel_once_rewiring, cancel=cancel)
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


@pytest.mark.parametrize(
    "bad",
    [
        {"samples": 0},
        {"seed": -1},
        {"swaps_per_edge": 0.5},
        {"size": 7},
        {"statistic": "pentads"},
        {"null": "none"},
    ],
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        significance(KARATE, **bad)


def test_a_notebook_shows_each_connected_pattern_with_its_drawing(karate):
    html = karate._repr_html_()
    assert html.count("<svg") == 29
    assert f">{karate.scores['3-2'].z:.4g}<" in html

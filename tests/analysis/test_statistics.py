"""Tests against chance of one pattern, of a split and of any function."""

import json
import pickle
from collections import Counter
from math import comb

import networkx as nx
import numpy as np
import pytest

from escape_core import (
    InputError,
    as_graph,
    count,
    join_vertex_table,
    read_graph,
    rewire,
    significance,
)
from escape_core.analysis.null_models import Null, NullRequest
from escape_core.analysis.statistics import PatternCount
from escape_core.counts.general.query import countable
from escape_viz.plots import significance_plot
from tests.analysis.test_null_models import coloured
from tests.shared_data import shared_graph

KARATE, LOOP = nx.karate_club_graph(), "a->b, b->c, a->c"


def test_the_null_model_decides_the_finding_on_email_eu_core():
    labels = shared_graph("email-Eu-core-department-labels.txt")
    graph = join_vertex_table(read_graph(shared_graph("email-Eu-core.txt")), labels)
    (column,) = graph.vertex_attributes
    sizes = Counter(graph.vertex_attributes[column].tolist()).values()
    exact = 105_461 * sum(comb(size, 3) for size in sizes) / comb(1005, 3)
    assert exact == pytest.approx(330.0, abs=0.05)
    for null, samples, mean, deviation in (
        (None, 200, exact, 80),
        ("degrees", 8, 210, 30),
        (f"groups:{column}", 6, 18_864, 70),
    ):
        split = {"pattern": "triangle", "by": column, "alike": True}
        score = significance(graph, **split, null=null, samples=samples).scores["AAA"]
        assert score.observed == 20_351
        assert score.mean == pytest.approx(mean, abs=3 * deviation / samples**0.5)


def test_the_bi_fan_of_e_coli_is_a_motif_beyond_its_triads():
    graph = read_graph(shared_graph("coliInterNoAutoRegVec.txt"), directed=True)
    result = significance(graph, statistic="quads", null="triads", samples=20)
    assert result.sample_values("030T") == [40] * 20
    assert max(result.sample_values("204")) < result.scores["204"].observed / 2


def test_a_pattern_gets_the_score_that_the_census_gives_it():
    result = significance(KARATE, pattern="4-cycle", samples=20, seed=2)
    whole = significance(KARATE, 4, samples=20, seed=2)
    assert result.sample_values() == whole.sample_values("4-4")
    assert (result.score.z, result.null) == (whole.scores["4-4"].z, "degrees")
    assert result.to_dict()["pattern"].keys() == whole.to_dict()["patterns"]["4-4"].keys()


@pytest.mark.parametrize(
    ("directed", "pattern", "by", "null"),
    [
        (False, "triangle", "team", None),
        (False, "triangle", "sign<0", None),
        (False, "a-b-c", "sign", "shuffle:place"),
        (False, "a[age<20]-b-c", "age<30", None),
        (False, "a[label=3]-b-c", "team", "groups"),
        (True, LOOP, "sign<0", "shuffle:sign"),
        (True, LOOP, "sign<0", "degrees"),
        (True, "a->b->c, a!>c", "team", "shuffle"),
    ],
)
def test_each_sample_is_the_split_of_what_rewire_draws(directed, pattern, by, null):
    network = coloured(directed, 25, 0.2)
    result = significance(network, pattern=pattern, by=by, null=null, samples=3, seed=4, threads=2)
    null = f"degrees:{by}" if null == "degrees" else result.null
    for sample, counts in enumerate(result.samples):
        drawn = rewire(network, null=null, seed=4, sample=sample, directed=directed)
        counted = count(drawn, pattern, by=by)
        assert counts == {"pattern": counted.count, **counted.by.counts}
    rows = json.loads(json.dumps(result.to_dict(), allow_nan=False))["by"]
    assert sum(row["observed"] for row in rows) == result.score.observed
    assert sum(row["mean"] for row in rows) == pytest.approx(result.score.mean)


@pytest.mark.parametrize("null", ["shuffle", "degrees"])
@pytest.mark.parametrize("pattern", ["a-b", "a[age>=0]-b"])
def test_an_undirected_pattern_moves_a_pair_with_both_its_arcs(null, pattern):
    result = significance(
        coloured(True, 15, 0.4), pattern=pattern, by="sign<0", null=null, samples=3
    )
    assert result.scores["mixed"].observed > 0
    assert {score.p for score in result.scores.values()} == {1}


def test_a_planted_balance_is_found_and_rows_that_never_occur_are_tested():
    network = nx.gnp_random_graph(24, 0.5, seed=1)
    nx.set_edge_attributes(network, {(u, v): (-1) ** (u + v) for u, v in network.edges}, "sign")
    result = significance(network, pattern="triangle", by="sign", samples=30)
    assert (
        result.held_fixed == "Each sample keeps the whole graph, and shuffles sign among its edges."
    )
    verdicts = [result.verdict(key) for key in (None, "balanced", "unbalanced", "-1,-1,-1")]
    assert verdicts == ["same in every sample", "motif", "anti-motif", "anti-motif"]
    assert result.scores[1, -1, 1].observed == 0
    odd = np.add(result.sample_values((-1, -1, -1)), result.sample_values((1, 1, -1)))
    assert result.sample_values("unbalanced") == odd.tolist()
    assert result.to_frame().index.is_unique
    assert result.held_fixed in result._repr_html_()


def test_two_mode_samples_keep_the_sides_that_a_column_gives():
    web = nx.Graph([(0, 1), (0, 2), (3, 2), (4, 5), (4, 6), (7, 5), (7, 6), (8, 6)])
    nx.set_node_attributes(web, {v: v in (0, 3, 5, 6) for v in web}, "plant")
    result = significance(web, statistic="two-mode", sides="plant=true", samples=20)
    assert result.scores["M2"].observed == 1 + 1 + 3  # pairs of visitors at one plant
    assert [result.verdict(star) for star in ("M2", "M3")] == ["same in every sample"] * 2
    assert len(set(result.sample_values("M6"))) > 1


def test_a_profile_has_the_same_triads_for_each_graph():
    graphs = [nx.gnp_random_graph(20, p, seed=1, directed=True) for p in (0.08, 0.3)]
    results = [significance(graph, 3, directed=True, samples=10) for graph in graphs]
    plot = significance_plot(results)
    assert (len(plot.x_range.factors), plot.x_range.factors[5:7]) == (13, ["201", "030T"])
    for place, result in enumerate(results):
        z = np.array([result.directed.scores[id_].z or 0 for id_ in plot.x_range.factors])
        heights = plot.select_one({"name": f"profile {place}"}).data["height"]
        assert heights == pytest.approx(z / np.linalg.norm(z))
    with pytest.raises(InputError, match="same patterns"):
        significance_plot([results[0], significance(KARATE, pattern="triangle", samples=2)])


def test_the_histogram_holds_every_sample():
    result = significance(KARATE, pattern="triangle", samples=40)
    bars = significance_plot(result).select_one({"name": "samples"}).data
    values = result.sample_values()
    ends = zip(bars["left"], bars["right"], strict=True)
    assert list(bars["top"]) == [sum(low < v < high for v in values) for low, high in ends]
    assert sum(bars["top"]) == 40


def test_what_a_worker_is_sent_can_be_pickled():
    graph = as_graph(coloured(True, 12))
    statistic = PatternCount(countable(LOOP), "sign", False, None)
    for null in ("shuffle:sign", "groups:team", "triads"):
        sampler = Null.parse(null).prepare(NullRequest(graph, True, reads=statistic.reads))
        here = statistic.measure(sampler.graph(0, 1))
        assert statistic.measure(pickle.loads(pickle.dumps(sampler)).graph(0, 1)) == here
        if shortcut := statistic.shortcut(sampler):
            assert shortcut(0, 1) == here == pickle.loads(pickle.dumps(shortcut))(0, 1)


def test_any_function_is_a_statistic():
    result = significance(KARATE, statistic=nx.average_clustering, samples=20)
    values = [nx.average_clustering(rewire(KARATE, sample=i).to_networkx()) for i in range(20)]
    assert result.sample_values() == values
    z = (nx.average_clustering(KARATE) - np.mean(values)) / np.std(values, ddof=1)
    assert (result.score.z, result.score.verdict) == (pytest.approx(z), "motif")
    assert json.loads(json.dumps(result.to_dict()))["statistic"]["z"] == result.score.z

    def several(graph):
        inside = np.equal(*graph.vertex_attributes["club"][graph.edges.T]).sum()
        return {"inside": inside, "rounded": sum((graph.edge_attributes["weight"] / 7).tolist())}

    scores = significance(KARATE, statistic=several, null="shuffle:club", samples=20).scores
    assert (scores["inside"].observed, scores["inside"].verdict) == (67, "motif")
    scores = significance(KARATE, statistic=several, null="shuffle:weight", samples=20).scores
    assert scores["rounded"].verdict == "same in every sample"


def test_too_few_samples_are_too_early_to_tell():
    few = significance(nx.connected_caveman_graph(6, 5), 3, samples=18)
    assert few.verdict("3-2") == "too early to tell"
    assert "too early to tell" in few.to_dict()["notes"][0]
    loops = nx.DiGraph((v + a, v + b) for v in range(0, 40, 2) for a, b in [(0, 1), (1, 2), (0, 2)])
    for samples, verdict in ((25, "too early to tell"), (100, "motif")):
        result = significance(loops, statistic="triads", samples=samples)
        assert result.verdict("030T") == verdict
        assert ("too early" in " ".join(result.cautions)) == (samples == 25)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"by": "club"}, "about one `pattern`"),
        ({"pattern": "triangle", "statistic": "triads"}, "not both"),
        ({"pattern": "triangle", "directed": True}, "adds a test"),
        ({"pattern": "triangle", "null": "shuffle"}, "needs a column"),
        ({"statistic": lambda graph: float("nan")}, "finite number"),
        ({"statistic": lambda graph: [1, 2]}, "finite number"),
    ],
)
def test_mistakes(options, cause):
    with pytest.raises(InputError, match=cause):
        significance(KARATE, **options)

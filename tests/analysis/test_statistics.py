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
from escape_core.analysis.null_models import Null, Request
from escape_core.analysis.statistics import PatternCount
from escape_core.counts.general.query import countable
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


def test_what_a_worker_is_sent_can_be_pickled():
    graph = as_graph(coloured(True, 12))
    statistic = PatternCount(countable(LOOP), "sign", False, None)
    for null in ("shuffle:sign", "groups:team", "triads"):
        sampler = Null.parse(null).prepare(Request(graph, True, reads=statistic.reads))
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

"""Estimates of the patterns on six vertices: unbiased, covered, and never taken for counts."""

import io
import json
from math import comb

import networkx as nx
import numpy as np
import pytest

import escape_core as ec

GRAPH = ec.as_graph(nx.powerlaw_cluster_graph(40, 4, 0.7, seed=3))
PILOT_ONLY = 1e-6


@pytest.fixture(scope="module")
def runs():
    return [ec.estimate_census(GRAPH, seconds=PILOT_ONLY, seed=seed) for seed in range(60)]


@pytest.mark.parametrize("kind", ["induced", "non_induced"])
def test_it_is_unbiased_and_its_intervals_cover(runs, kind):
    exact = getattr(ec.census(GRAPH, 6), kind)
    truth = np.array([exact[id_] for id_ in runs[0].induced])
    figures, low, high = np.array([list(getattr(run, kind).values()) for run in runs], float).T
    covered = ((truth >= low.T) & (truth <= high.T)).mean(axis=0)
    assert covered.mean() >= 0.94
    assert covered.min() >= 0.83
    met = np.array([sum(run.hits[id_] for run in runs) >= 100 for id_ in runs[0].hits])
    errors = (figures.mean(axis=1) - truth)[met] / (figures.std(axis=1)[met] / len(runs) ** 0.5)
    assert met.sum() > 50
    assert abs(errors).max() < 4.5
    # Intervals that are merely wide would cover too.
    widths = np.median((high - low).mean(axis=1)[met] / figures.std(axis=1)[met])
    assert widths < (5 if kind == "induced" else 7)


def test_the_ratios_intervals_cover(runs):
    truth = ec.trends(ec.census(GRAPH, 6)).induced_ratio
    found = [r.low <= truth[i] <= r.high for run in runs for i, r in run.induced_ratio.items()]
    assert np.mean(found) >= 0.94


def test_more_draws_on_threads_narrow_it_past_64_bits():
    star = nx.star_graph(100_000)
    found = ec.estimate_census(star, seconds=0.1, threads=2)
    assert found.occurring() == ["6-1"]
    assert found.induced["6-1"].estimate == pytest.approx(comb(100_000, 5), rel=1e-3)
    assert found.induced["6-6"] == (0, 0, 0)
    estimate = ec.estimate_census(GRAPH, seconds=0.3, threads=2).induced["6-5"]
    assert estimate.estimate == pytest.approx(ec.census(GRAPH, 6).induced["6-5"], rel=0.2)


def test_a_seed_repeats(runs):
    assert ec.estimate_census(GRAPH, seconds=PILOT_ONLY, seed=1) == runs[1]
    assert runs[0].induced != runs[1].induced


@pytest.mark.parametrize("graph", [nx.empty_graph(0), nx.empty_graph(9), nx.complete_graph(5)])
def test_too_small_a_graph_has_nothing(graph):
    assert set(ec.estimate_census(graph, seconds=0.01).non_induced.values()) == {(0, 0, 0)}


def test_it_is_never_saved_or_opened_as_counts(runs):
    with pytest.raises(ec.InputError, match="Only an exact Census"):
        ec.save_census(runs[0], io.BytesIO())
    ec.save_table(runs[0], saved := io.BytesIO(), format="json")
    assert json.loads(saved.getvalue())["exact"] is False
    with pytest.raises(ec.InputError, match="holds estimates"):
        ec.load_census(saved.getvalue())
    ec.save_table(runs[0], saved := io.BytesIO(), format="csv")
    assert saved.getvalue().startswith(b"pattern,name,induced_estimate,induced_low,induced_high,")
    assert "estimates" in runs[0]._repr_html_()


@pytest.mark.parametrize("options", [{"seconds": 0}, {"seconds": "1"}, {"seed": -1}])
def test_bad_options_are_refused(options):
    with pytest.raises(ec.InputError):
        ec.estimate_census(GRAPH, **options)

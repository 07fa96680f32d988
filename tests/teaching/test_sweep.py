import io
import json
import shlex
from threading import Event

import networkx as nx
import pandas as pd
import pytest

from escape_core import Cancelled, InputError, random_graph, sweep
from escape_viz.cli import main
from escape_viz.plots.sweep import sweep_plot

SMALL = {"vertices": 60}


def test_a_ring_has_the_known_transitivity():
    result = sweep("small-world", "degree", values=[2, 4, 10], fixed=SMALL | {"rewiring": 0})
    assert result.trend("transitivity_1") == pytest.approx(
        [3 * (k - 2) / (4 * (k - 1)) for k in (2, 4, 10)]
    )
    assert result.trend("lack_of_wheels") == [None] * 3


def test_samples_and_their_pool_match_networkx():
    result = sweep("preferential", values=[0.2, 0.9], fixed=SMALL, samples=2, seed=7)
    found = zip(result.samples("transitivity_1"), result.trend("transitivity_1"), strict=True)
    for closure, (samples, pooled) in zip((0.2, 0.9), found, strict=True):
        graphs = [
            random_graph("preferential", seed=seed, closure=closure, **SMALL).to_networkx()
            for seed in (7, 8)
        ]
        assert samples == pytest.approx([nx.transitivity(graph) for graph in graphs])
        assert pooled == pytest.approx(nx.transitivity(nx.disjoint_union_all(graphs)))


def test_a_growing_clique_makes_wheels_scarce():
    result = sweep("planted-clique", values=[0, 20], fixed={"vertices": 150, "degree": 24})
    by_chance, planted = result.trend("lack_of_wheels")
    assert by_chance == pytest.approx(2, rel=0.1)
    assert planted > 4


def test_default_values_span_the_slider_and_progress_ends_at_one():
    reports = []
    result = sweep("planted-star", fixed=SMALL, samples=1, progress=reports.append)
    assert (result.parameter, result.values) == ("reach", tuple(k / 10 for k in range(11)))
    assert reports[-1].fraction == 1
    assert result.censuses == sweep("planted-star", fixed=SMALL, samples=1, threads=1).censuses


def test_the_chart_marks_undefined_values_and_does_not_draw_them_as_zero():
    result = sweep("small-world", values=[0.2, 0], fixed=SMALL)
    data = sweep_plot(result).select_one({"name": "sweep"}).data
    assert (data["x"], data["text"][0]) == ([0, 0.2], "undefined")
    assert pd.isna(data["y"]).tolist() == [True, False]


def test_a_sweep_can_be_cancelled():
    cancel = Event()
    with pytest.raises(Cancelled):
        sweep("geometric", samples=1000, progress=lambda _: cancel.set(), cancel=cancel)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"parameter": "reach"}, "no parameter 'reach'"),
        ({"values": []}, "at least one value"),
        ({"values": [4, 500]}, "too few for a mean degree of 500"),
        ({"fixed": {"degree": 4}}, "both swept and fixed"),
        ({"samples": 0}, "number of samples"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        sweep("geometric", **arguments)


def test_the_command_prints_csv_or_json_and_draws(tmp_path, capsys):
    ring = shlex.split("sweep small-world degree --values 2,4 --set rewiring=0 --set vertices=50")
    assert main([*ring, "--picture", str(tmp_path / "s.svg"), "--trend", "transitivity_1"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col="degree")
    assert table["transitivity_1"].to_dict() == {2: 0, 4: 0.5}
    assert ">adjacent, given 1 common neighbour<" in (tmp_path / "s.svg").read_text()
    assert main([*ring, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["trends"]["lack_of_wheels"] == [None, None]

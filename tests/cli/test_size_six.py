"""Size 6 wherever a size is chosen."""

import json
import sys
from math import comb

import networkx as nx
import pytest

import escape_core as ec
from escape_viz import plots
from escape_viz.cli import main

RING = nx.cycle_graph(9)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, graph in {"ring": RING, "clique": nx.complete_graph(8)}.items():
        nx.write_edgelist(graph, f"{name}.txt", data=False)

    def run(words):
        status = main(words.split())
        return status, *capsys.readouterr()

    return run


def test_the_census_prints_all_as_json_and_a_table_of_what_occurs(run):
    counts = json.loads(run("census ring.txt --size 6 --json")[1])["induced"]
    assert (len(counts), counts["6-6"], counts["6-19"]) == (49 + 156, 9, 0)
    rows = [line.split() for line in run("census clique.txt --size 6")[1].splitlines()]
    assert [row[:4] for row in rows if row and row[0].startswith("6-")] == [
        ["6-112", "6-clique", "28", "28"]
    ]


def test_estimates_are_marked(run):
    words = "census ring.txt --size 6 --estimate --seconds 0.05 --seed 4"
    found = json.loads(run(f"{words} --json")[1])
    assert (found["exact"], found["seed"]) == (False, 4)
    assert found["induced"]["6-6"]["estimate"] == pytest.approx(9, abs=2)
    assert "Estimates, not counts" in run(words)[1]
    assert len(json.loads(run(f"{words} --json".replace("ring", "clique.txt ring"))[1])) == 2


def test_a_long_count_is_announced_with_the_estimate(run, monkeypatch):
    assert "--estimate" not in run("census ring.txt --size 6")[2]
    monkeypatch.setattr(sys.modules["escape_core.counts.census"], "LONG_SECONDS", 0)
    status, _, said = run("census ring.txt --size 6")
    assert not status
    assert "will take about" in said
    assert "--size 6 --estimate" in said


def test_features_compare_and_motifs(run):
    header, row = (line.split(",") for line in run("features clique.txt --size 6")[1].split())
    assert row[header.index("6-112")] == str(comb(8, 6))
    assert ec.compare([RING, nx.complete_graph(8)], 6).patterns[-1] == "6-112"
    assert not run("compare ring.txt clique.txt --size 6 --picture distributions d.svg")[0]
    table = run("motifs ring.txt --size 6 --samples 5 --picture m.svg")[1]
    assert "\n6-6 " in table
    assert "6-112" not in table


def test_the_report_and_every_export(run, tmp_path):
    assert not run("report ring.txt --size 6 -o r.html")[0]
    page = (tmp_path / "r.html").read_text()
    assert 'data-pattern="6-6"' in page
    assert 'data-pattern="6-112"' not in page
    pictures = " ".join(f"--picture {key} {key}.svg" for key in ("census", "wheels", "atlas"))
    assert not run(f"export ring.txt --size 6 --census c.json --trends t.csv {pictures}")[0]
    assert ec.load_census(tmp_path / "c.json") == ec.census(RING, 6)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("census ring.txt --estimate", "add --size 6"),
        ("census ring.txt --size 6 --seed 1", "add --estimate"),
        ("compare ring.txt --size 6", "published networks were counted up to size 5"),
        ("compare ring.txt clique.txt --size 6 --distance gcd", "orbits"),
        ("features ring.txt --size 6 --vertices", "size 4 or 5"),
    ],
)
def test_where_six_makes_no_sense_the_error_says_so(run, words, cause):
    status, _, said = run(words)
    assert status
    assert cause in said


def test_charts_show_the_commonest_that_occur():
    counted = ec.census(nx.karate_club_graph(), 6)
    sixes = [f"6-{i}" for i in range(1, 113)]
    commonest = sorted(sixes, key=lambda id_: -counted.induced[id_])[:28]
    for plot in (plots.census_plot, plots.ratios_plot, plots.chance_plot):
        assert plot(counted).x_range.factors == commonest
        assert plot(RING, size=6).x_range.factors == ["6-6"]
    with pytest.raises(ec.InputError, match="atlas has patterns on up to 5"):
        plots.atlas_plot(counted, size=6)


def test_the_predicted_time_is_the_plans(monkeypatch):
    sparse, dense = (nx.gnp_random_graph(200, density, seed=1) for density in (0.02, 0.1))
    assert 0 < 10 * ec.estimate_seconds(sparse, 6) < ec.estimate_seconds(dense, 6)
    counted = ec.estimate_seconds(sparse, 6)
    monkeypatch.setattr("escape_core.counts.estimate._QUICK_CENSUS_SECONDS", -1)
    assert counted / 3 < ec.estimate_seconds(sparse, 6) < 3 * counted

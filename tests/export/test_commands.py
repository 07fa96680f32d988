import json
from math import comb

import networkx as nx
import pandas as pd
import pytest

from escape_core import load_census
from escape_viz.cli import main
from escape_viz.export.charts import CHARTS
from tests.export.support import VERSION_1


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.complete_graph(7), "k7.txt", data=False)
    return tmp_path


def test_one_call_writes_every_kind_of_data(capsys):
    outputs = "--census c.json --census c.csv --trends t.csv --vertices v.parquet --edges e.csv"
    assert main(["export", "k7.txt", *outputs.split(), "--graph", "g.gexf", "--non-induced"]) == 0
    assert load_census("c.json").induced["5-21"] == comb(7, 5)
    assert pd.read_csv("c.csv", index_col=0).loc["5-18", "non_induced"] == 15 * comb(7, 5)
    assert pd.read_csv("t.csv", index_col=0).loc["near_clique_closure", "value"] == 1
    assert pd.read_parquet("v.parquet")["o11"].tolist() == [comb(6, 3)] * 7
    assert pd.read_csv("e.csv")["cliques"].tolist() == [comb(5, 2)] * 21
    assert nx.read_gexf("g.gexf").nodes["3"]["triangles"] == comb(6, 2)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("chart", CHARTS)
def test_every_picture_of_a_graph_with_no_edges_is_titled(chart, folder):
    nx.write_graphml(nx.empty_graph(3), "lone.graphml")
    assert main(["export", "lone.graphml", "--picture", chart, "p.svg"]) == 0
    assert f">lone.graphml: {CHARTS[chart].title.lower()}<" in (folder / "p.svg").read_text()


def test_a_saved_census_is_exported_without_its_graph(folder):
    assert main(["export", str(VERSION_1), "--trends", "t.json"]) == 0
    assert json.loads((folder / "t.json").read_text())["trends"]["transitivity_1"] == 0
    assert main(["report", str(VERSION_1)]) == 0
    assert f">{comb(200_000, 4):,}<" in (folder / "version-1-report.html").read_text()


@pytest.mark.parametrize("command", ["census", "orbits"])
def test_a_command_that_needs_the_graph_says_what_a_saved_census_is(command, capsys):
    assert main([command, str(VERSION_1)]) == 1
    assert "this is a saved census" in capsys.readouterr().err


@pytest.mark.parametrize("size", [3, 4])
def test_a_report_stops_at_the_size_asked_for(size, folder):
    assert main(["report", "k7.txt", "--size", str(size), "-o", "r.html"]) == 0
    page = (folder / "r.html").read_text()
    assert [f'data-pattern="{k}-1"' in page for k in (3, 4, 5)] == [True, size == 4, False]


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        ("k7.txt", "--vertices v.xlsx", "suffix must be csv or parquet"),
        ("k7.txt", "--edges absent/e.csv", "there is no folder absent"),
        ("k7.txt", "--trends c.csv", "named for two outputs"),
        ("k7.txt", "--picture pie p.png", "no chart 'pie'"),
        ("k7.txt", "--size 4 --picture wheels w.png", "needs the patterns on 5 vertices"),
        ("c.csv", "", "the file being read"),
        (str(VERSION_1), "--edges e.csv", "does not hold its graph"),
    ],
)
def test_one_bad_output_stops_all_of_them(file, options, cause, folder, capsys):
    assert main(["export", file, "--census", "c.csv", *options.split()]) == 1
    assert cause in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == ["k7.txt"]


def test_no_output_is_an_error(capsys):
    assert main(["export", "k7.txt"]) == 1
    assert "Say what to write" in capsys.readouterr().err

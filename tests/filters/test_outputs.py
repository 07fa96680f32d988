"""The commands take a filter, and whatever is made of a filtered graph names it."""

import io
import json
from html import escape

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from escape_core import census, load_census, read_graph, save_census
from escape_viz import save_report
from escape_viz.cli import main
from tests.export.support import VERSION_1

WHERE = "weight>=5"
ROWS = [(u, v, (u * v) % 9 + 1, f"2024-0{1 + 2 * (u % 2)}-15") for u in range(9) for v in range(u)]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(ROWS, columns=["source", "target", "weight", "day"])
    frame.to_csv("all.csv", index=False)
    frame[frame.weight >= 3].to_csv("most.csv", index=False)
    (tmp_path / "sides.csv").write_text("id,odd\n" + "".join(f"{v},{v % 2}\n" for v in range(9)))

    def command(*words, status=0):
        assert main(words) == status
        return capsys.readouterr()

    return command


@pytest.mark.parametrize("command", ["census", "triads", "motifs"])
def test_json_is_that_of_the_passing_rows_with_the_filter(run, command):
    options = [command, "--json", "--directed", *(["--samples", "2"] * (command == "motifs"))]
    found, told = run(*options, "most.csv", "--where", "weight>=1")
    assert json.loads(found) == json.loads(run(*options, "most.csv").out) | {"filter": "weight>=1"}
    assert "filtered by weight>=1" in told


def test_conditions_add_up_and_see_the_vertex_table(run):
    options = "--vertex-table", "sides.csv", "--where", "odd=1", "--where", "weight=4 or weight=8"
    edges = sum(u % 2 == v % 2 == 1 and w in (4, 8) for u, v, w, _ in ROWS)
    title = f"all.csv: 4 vertices, {edges} edges, filtered by odd=1 and (weight=4 or weight=8)"
    assert run("census", "all.csv", *options).out.startswith(title)


def test_a_series_has_a_row_for_each_part(run):
    found, told = run("features", "all.csv", "--split-by", "4:month", "--where", WHERE)
    edges = [sum(w >= 5 and day == f"2024-0{m}-15" for *_, w, day in ROWS) for m in (1, 2, 3)]
    table = pd.read_csv(io.StringIO(found), index_col="graph")
    assert table["edges"].to_dict() == dict(
        zip(["2024-01", "2024-02", "2024-03"], edges, strict=True)
    )
    assert told.endswith("filtered by weight>=5; split by 4:month into 3 parts\n")
    cuts = "--split-by", "weight>=1,5", "--json"
    assert [c["filter"] for c in json.loads(run("census", "all.csv", *cuts).out)] == [
        "weight>=1",
        WHERE,
    ]
    names = json.loads(run("compare", "all.csv", "most.csv", *cuts).out)["graphs"]
    assert names[1:3] == ["all.csv, weight>=5", "most.csv, weight>=1"]


def test_only_a_nearly_complete_graph_gets_a_suggestion(run):
    hint = run("census", "all.csv").err.splitlines()[1]
    where = hint.split('"')[1]
    assert hint.endswith(f"keeps {read_graph('all.csv', where=where).n_edges} of 36 edges")
    assert "threshold" not in run("census", "most.csv").err
    assert "threshold" not in run("census", "all.csv", "--where", "weight>0").err


def test_every_export_names_the_filter(run, tmp_path):
    files = {
        "census": ["c.csv", "c.json", "c.parquet"],
        "trends": ["t.csv", "t.json"],
        "vertices": ["v.csv"],
        "edges": ["e.csv"],
        "graph": ["g.graphml", "g.gexf"],
    }
    options = [
        word for flag, names in files.items() for name in names for word in (f"--{flag}", name)
    ]
    run("export", "all.csv", "--where", WHERE, *options, "--picture", "census", "p.svg")
    for name in ("c.csv", "t.csv", "v.csv", "e.csv"):
        assert set(pd.read_csv(name)["filter"]) == {WHERE}
    assert set(pd.read_parquet("c.parquet")["filter"]) == {WHERE}
    assert json.loads((tmp_path / "t.json").read_text())["filter"] == WHERE
    assert nx.read_graphml("g.graphml").graph["filter"] == WHERE
    for name in ("g.gexf", "p.svg"):
        assert escape(WHERE) in (tmp_path / name).read_text("utf-8")
    saved = load_census("c.json")
    assert (saved.filter, saved.edges) == (WHERE, sum(row[2] >= 5 for row in ROWS))
    save_report(saved, page := io.BytesIO())
    assert f"filtered by {escape(WHERE)}".encode() in page.getvalue()
    assert "holds no graph for --where" in run("features", "c.json", "--where", WHERE, status=1).err


def test_the_vertex_table_is_not_written_over(run):
    options = "--vertex-table", "sides.csv", "--vertices", "sides.csv"
    assert "it is the file being read" in run("export", "all.csv", *options, status=1).err


def test_an_unfiltered_census_is_saved_as_it_always_was():
    save_census(load_census(VERSION_1), again := io.BytesIO())
    document = json.loads(VERSION_1.read_bytes())
    assert json.loads(again.getvalue()) == document
    assert load_census(json.dumps(document | {"filter": [1]}).encode()).filter == ""
    assert "filter" not in census(np.array([[0, 1], [1, 2]]), 3).to_dict()

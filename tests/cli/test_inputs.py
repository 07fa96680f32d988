"""Commands take what their functions take."""

import io
import json
import sys
from contextlib import contextmanager
from math import comb

import pandas as pd
import pytest

from escape_core import census, save_census
from escape_viz.cli import inputs, main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """`cliques` has a file for each of K4 and K5, and `tu` has both in the TU layout."""
    monkeypatch.chdir(tmp_path)
    for name in ("cliques", "tu"):
        (tmp_path / name).mkdir()
    lines = [
        "".join(f"{u}, {v}\n" for u in vertices for v in vertices if u < v)
        for vertices in (range(1, 5), range(5, 10))
    ]
    for name, text in {
        "cliques/k4.txt": lines[0],
        "cliques/k5.txt": lines[1],
        "tu/T_A.txt": "".join(lines),
        "tu/T_graph_indicator.txt": "1\n" * 4 + "2\n" * 5,
    }.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def printed(capsys):
    def run(arguments):
        assert main(arguments.split()) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("given", "names"),
    [
        ("cliques", ["k4.txt", "k5.txt"]),
        ("cliques/k4.txt cliques/k5.txt", ["k4.txt", "k5.txt"]),
        ("tu --each", ["T 1", "T 2"]),
    ],
)
def test_census_of_each_graph_in_a_collection(given, names, printed):
    results = json.loads(printed(f"census {given} --json"))
    assert [result["name"] for result in results] == names
    assert [result["induced"]["3-2"] for result in results] == [comb(4, 3), comb(5, 3)]
    headings = [
        line for line in printed(f"census {given}").splitlines() if " edges" in line and ":" in line
    ]
    assert headings == [f"{names[0]}: 4 vertices, 6 edges", f"{names[1]}: 5 vertices, 10 edges"]


def test_census_still_takes_a_tu_collection_as_one_graph(printed):
    result = json.loads(printed("census tu --json"))
    assert list(result) == ["vertices", "edges", "induced", "non_induced"]
    assert (result["vertices"], result["induced"]["3-2"]) == (9, comb(4, 3) + comb(5, 3))


@pytest.mark.parametrize("command", ["compare --csv", "features"])
def test_a_saved_census_stands_for_its_graph(command, printed, folder, monkeypatch):
    save_census(census("cliques/k5.txt"), "saved.json")
    counted = printed(f"{command} cliques/k4.txt cliques/k5.txt")
    assert printed(f"{command} cliques/k4.txt saved.json") == counted
    with (folder / "saved.json").open() as piped:
        monkeypatch.setattr(sys, "stdin", piped)
        assert printed(f"{command} cliques/k4.txt -") == counted


def test_features_of_the_disconnected_patterns(printed):
    frame = pd.read_csv(io.StringIO(printed("features cliques --size 3 --disconnected")))
    assert list(frame) == ["graph", "vertices", "edges", "3-d1", "3-d2"]


@pytest.mark.parametrize(
    "arguments", ["orbits cliques/k5.txt", "features cliques/k4.txt cliques/k5.txt"]
)
def test_the_progress_bar_covers_reading(arguments, printed, monkeypatch):
    reports = []
    monkeypatch.setattr(inputs, "progress_bar", contextmanager(lambda: iter([reports.append])))
    printed(arguments)
    assert "Reading k5.txt" in {report.stage for report in reports}
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1

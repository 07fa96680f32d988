import re
import runpy
from math import comb
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from escape_core import PATTERNS
from escape_core.analysis.features import features
from escape_core.counts.census import census
from tests.shared_data import shared_graph

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_rows_follow_the_graphs_and_closed_forms():
    frame = features([nx.complete_graph(n) for n in range(9)])
    assert list(frame.columns) == ["vertices", "edges", *PATTERNS]
    assert frame.index.is_unique
    assert set(frame.dtypes) == {np.dtype(np.int64)}
    for size, column in enumerate(["vertices", "edges", "3-2", "4-6", "5-21"], 1):
        assert frame.pop(column).tolist() == [comb(n, size) for n in range(9)]
    assert not frame.to_numpy().any()


def test_non_induced_counts_of_connected_patterns():
    frame = features({"K4": nx.complete_graph(4)}, 3, induced=False, connected=True)
    assert frame.to_dict("index") == {"K4": {"vertices": 4, "edges": 6, "3-1": 12, "3-2": 4}}


def test_counts_past_64_bits_stay_exact():
    assert features([nx.empty_graph(30_000)]).loc[:, "5-d1"].tolist() == [comb(30_000, 5)]


def test_no_graphs_give_no_rows():
    assert features([], 3).shape == (0, 6)


def test_the_molecules_add_up_to_the_whole_of_mutag():
    frame = features(shared_graph("MUTAG"), connected=True, classes=True)
    assert sorted(frame.pop("class").value_counts()) == [63, 125]
    lines = (shared_graph("MUTAG") / "MUTAG_A.txt").read_text().splitlines()
    whole = census(nx.parse_edgelist(lines, delimiter=",", nodetype=int))
    assert frame.pop("vertices").sum() == 3371
    assert frame.pop("edges").sum() == 3721
    assert frame.sum().to_dict() == {id_: whole.induced[id_] for id_ in frame}


@pytest.mark.slow
def test_the_mutag_example_gives_the_accuracy_in_the_docs(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["classify_mutag.py", str(shared_graph("MUTAG"))])
    runpy.run_path(str(DOCS / "examples" / "classify_mutag.py"), run_name="__main__")
    accuracy = re.compile(r"(?:No patterns|Up to \d vertices): ([\d.]+)%")
    measured = [float(figure) for figure in accuracy.findall(capsys.readouterr().out)]
    documented = accuracy.findall((DOCS / "analysis.md").read_text(encoding="utf-8"))
    assert len(measured) == 3
    assert min(measured) > 84  # always guessing the larger class gives 66.5
    np.testing.assert_allclose(measured, np.array(documented, float), atol=0.5)

import csv
import io
import json
from collections import Counter

import networkx as nx
import pandas as pd
import pytest

from escape_core import (
    QUADS,
    TRIADS,
    InputError,
    census,
    compare,
    features,
    random_graph,
    significance,
)
from escape_viz.cli import main
from escape_viz.plots import distribution_plot, significance_plot
from tests.directed import naive

ARCS = list(nx.gnp_random_graph(9, 0.3, seed=4, directed=True).edges)
OUT_STAR, IN_STAR = [(0, 1), (0, 2), (0, 3)], [(1, 0), (2, 0), (3, 0)]


@pytest.fixture
def command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, arcs in {"arcs": ARCS, "out": OUT_STAR, "in": IN_STAR}.items():
        (tmp_path / name).write_text("".join(f"v{a} v{b}\n" for a, b in arcs))

    def output(line):
        assert main(line.split()) == 0
        return capsys.readouterr().out

    return output


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_quads_and_triads(command):
    for flag, induced in (("", True), ("--non-induced", False)):
        totals = naive.count(9, ARCS, 4, induced)[0]
        printed = json.loads(command(f"quads arcs --json {flag}"))
        assert printed == {"quads": {id_: totals[int(id_)] for id_ in QUADS}}
    assert command("quads out").splitlines()[1].split()[-5:] == ["0>1", "0>2", "0>3", "1", "1"]
    header, *lines = rows(command("quads out --vertices"))
    assert (len(header), [line.index("1") for line in lines]) == (698, [1, 2, 2, 2])
    assert rows(command("triads out --arcs"))[1][:5] == ["v0", "v1", "0", "2", "0"]
    command("export in --directed --quads q.csv --triads t.csv --quad-orbits o.csv")
    assert pd.read_csv("q.csv", index_col=0).query("induced > 0").index.tolist() == [2184]
    assert pd.read_csv("t.csv", index_col=0).loc["021U", "induced"] == 3
    assert pd.read_csv("o.csv", index_col=0).sum(axis=1).tolist() == [1] * 4


def test_motifs_lead_with_direction_or_say_that_it_was_ignored(command):
    table = command("motifs arcs --directed --samples 20 --size 4 --picture motifs.svg")
    assert table.index("directed rewirings") < table.index("Direction was ignored")
    both = json.loads(command("motifs arcs --directed --samples 20 --size 3 --json"))
    plain = json.loads(command("motifs arcs --no-directed --samples 20 --size 3 --json"))
    assert both["patterns"] == plain["patterns"]
    assert "directed" not in plain
    observed = {id_: score["observed"] for id_, score in both["directed"].items()}
    assert observed == nx.triadic_census(nx.DiGraph(ARCS))


def test_occurrences_are_streamed_as_text(command, tmp_path):
    header, *lines = rows(command("occurrences arcs 021C"))
    assert header == ["v0", "v1", "v2"]
    assert len(set(map(tuple, lines))) == len(lines) == nx.triadic_census(nx.DiGraph(ARCS))["021C"]
    held = rows(command("occurrences arcs 021C --vertex v1 --at 0"))[1:]
    assert sorted(held) == sorted(line for line in lines if line[0] == "v1") != []
    (tmp_path / "odd.csv").write_text('source,target\n=1+1,"a,b"\n"a,b",c\n')
    assert rows(command("occurrences odd.csv 3-1"))[1:] == [["a,b", "'=1+1", "c"]]


def test_features_and_compare_tell_directions_apart(command):
    table = features([ARCS, IN_STAR], directed=True)
    assert list(table) == ["vertices", "edges", "arcs", *TRIADS, *QUADS]
    assert +Counter({int(i): table[i].iloc[0] for i in QUADS}) == naive.count(9, ARCS, 4)[0]
    assert features([OUT_STAR], 3, directed=True, induced=False)["012"].tolist() == [6]
    printed = pd.read_csv(io.StringIO(command("features out in --directed-patterns")))
    assert printed[["14", "2184"]].to_numpy().tolist() == [[1, 0], [0, 1]]
    for flag, apart in (("--directed", False), ("--directed-patterns", True)):
        assert (
            json.loads(command(f"compare out in --json {flag}"))["distances"][0][1] > 0
        ) == apart
    result = compare([ARCS, OUT_STAR, IN_STAR], directed=True)
    assert (len(result.patterns), result.distribution().shape) == (13 + 199, (3, 199))
    assert (
        result._repr_html_().count("<svg") == len(distribution_plot(result).x_range.factors) == 13
    )
    with pytest.raises(InputError, match="is a census"):
        features([census(ARCS)], directed=True)
    with pytest.raises(InputError, match="compared by 'rgf'"):
        compare([ARCS, IN_STAR], directed=True, distance="gcd")


def test_the_directed_model_has_feed_forward_loops_by_closure_alone():
    def tested(closure):
        graph = random_graph("regulatory", vertices=200, closure=closure)
        return significance(graph, 3, directed=True, samples=200)

    closed = tested(0.6)
    assert significance_plot(closed).x_range.factors[0] == "030T"
    assert closed.directed.scores["030T"].z > 2 * tested(0).directed.scores["030T"].z > -6

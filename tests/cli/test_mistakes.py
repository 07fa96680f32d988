"""What a new user types gets the result that was meant, or the way to it."""

import io
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import escape_core as ec
from escape_viz.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """`g.txt` holds a feed-forward loop, and does not say that it is directed."""
    monkeypatch.chdir(tmp_path)
    Path("g.txt").write_text("a b\nb c\na c\n")
    Path("genes.csv").write_text("id,gene\na,crp\nb,araC\nc,araB\n")
    nx.write_gml(nx.complete_graph(3), "plain.gml")

    def run(arguments, status=0):
        try:
            found = main(arguments.split())
        except SystemExit as leaving:
            found = leaving.code
        assert found == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("", 2, "list the largest cliques"),
        ("census g.txt --csv", 2, "--csv\nSee `escape-viz census --help`"),
        ("census g.txt --where score", 1, 'in quotes as in "score>=5"'),
        ("census g.txt --labels gene", 1, "column of the --vertex-table"),
        ("triads plain.gml", 1, "read it with --directed"),
        ("export plain.gml --picture network n.png --colour 030T", 1, "read it with --directed"),
        ("triads g.txt --split-by time:week", 2, "a series is for census, compare, features"),
        ("features g.txt --directed", 0, "Add --directed-patterns"),
        ("export g.txt --picture stars s.png --colour 4-6", 1, "--picture network"),
    ],
)
def test_the_message_names_the_remedy(run, arguments, status, words):
    assert words in run(arguments, status).err


def test_patterns_and_vertices_go_by_their_names(run):
    printed = run("occurrences g.txt Triangle --vertex-table genes.csv --labels gene --vertex crp")
    assert sorted(printed.out.split()[1].split(",")) == ["araB", "araC", "crp"]
    found = ec.occurrences("g.txt", "feed-forward loop")
    (row,) = found.to_frame().to_numpy()
    assert {row[u] + row[v] for u, v in ec.TRIADS[found.pattern].arcs} == {"ab", "bc", "ac"}
    with pytest.raises(ec.InputError, match="nor the name of just one"):
        ec.occurrences("g.txt", "3-path, 1 mutual pair")


def test_export_takes_pairs_as_arcs_when_it_needs_arcs(run):
    run("export g.txt --triads t.csv")
    assert pd.read_csv("t.csv", index_col=0).loc["030T", "induced"] == 1
    run("export g.txt --picture network n.svg --colour chain")
    assert re.search(">Vertices: [^<]*021C", Path("n.svg").read_text())


def test_directed_motifs_show_their_arcs(run):
    lines = run("motifs g.txt --directed --size 3 --samples 2").out.splitlines()
    assert next(line for line in lines if line.startswith("030T")).endswith("1>0 0>2 1>2")


def test_the_picture_of_a_series_is_named_after_its_file_and_keeps_its_order(run):
    shapes = nx.star_graph(5), nx.complete_graph(6), nx.star_graph(6), nx.complete_graph(7)
    rows = [(u, v, wave) for wave, shape in enumerate(shapes) for u, v in shape.edges]
    pd.DataFrame(rows, columns=["from", "to", "wave"]).to_csv("waves.csv", index=False)
    run("compare waves.csv --split-by wave --picture distances d.svg")
    picture = Path("d.svg").read_text()
    assert ">waves.csv: distances<" in picture
    places = [picture.index(f">wave={wave}<") for wave in range(4)]
    assert places in (sorted(places), sorted(places, reverse=True))


def test_results_and_collections_where_a_graph_is_expected():
    graph = nx.complete_graph(4)
    assert ec.census(ec.orbits(graph)).induced["3-2"] == 4
    both = ec.Collection([ec.as_graph(graph), ec.read_graph(io.BytesIO(b"1 2"))], ["x", "y"])
    assert (len(both), both[1].n_edges, [one.n_edges for one in both]) == (2, 1, [6, 1])
    assert repr(both) == "<Collection of 2 graphs in 2 classes>"
    for several in (both, [graph, graph], ec.census_many(both)):
        with pytest.raises(ec.InputError, match="several graphs"):
            ec.trends(several)
    with pytest.raises(ec.InputError, match="only the counts"):
        ec.significance(ec.census(graph))
    with pytest.raises(ec.InputError, match="as_graph takes"):
        ec.read_graph(graph)

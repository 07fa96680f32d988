import csv
import json
from itertools import combinations

import networkx as nx
import pytest
from defusedxml import ElementTree

from escape_core.analysis.significance import significance
from escape_viz.cli import main
from tests.shared_data import expected, shared_graph


@pytest.fixture
def save(tmp_path):
    def write(name, edges):
        path = tmp_path / name
        path.write_text("".join(f"{u} {v}\n" for u, v in edges))
        return path

    return write


@pytest.fixture
def run(capsys):
    def command(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return command


def words(table):
    return [line.split() for line in table.splitlines()]


def test_triads_of_polblogs(run):
    printed = run("triads", shared_graph("polblogs.gml"), "--json")
    assert json.loads(printed) == {"triads": expected("polblogs.gml")["directed_triads"]}


def test_triads_take_an_edge_list_as_arcs(run, save):
    path = save("arcs.txt", ["ab", "ba", "bc"])
    assert ["021C", "chain", "0", "1", "12"] in words(run("triads", path))
    assert json.loads(run("triads", path, "--json", "--non-induced"))["triads"]["012"] == 3
    rows = csv.DictReader(run("triads", path, "--vertices").splitlines())
    assert [row["vertex"] for row in rows if row["o14"] == "1"] == ["b"]


def test_triads_do_not_claim_to_drop_directions(save, capsys):
    assert main(["triads", str(save("arcs.txt", ["ab", "ba", "bc", "bc", "cc"]))]) == 0
    assert capsys.readouterr().err.endswith("dropped 1 self-loop and 1 repeated edge\n")


def test_triads_refuse_an_undirected_file(run):
    assert "is undirected" in run("triads", shared_graph("socfb-Caltech36.mtx"), status=1)


def test_missing_edges(run, save):
    path = save("near.txt", list(combinations("abcde", 2))[:-1])
    assert words(run("missing", path))[1:] == [["d", "e", "1", "3", "3"]]
    assert json.loads(run("missing", path, "--json")) == [
        {"source": "d", "target": "e", "five_cliques": 1, "four_cliques": 3, "common_neighbours": 3}
    ]
    assert run("missing", save("path.txt", ["ab", "bc"]), "--json") == "[]\n"


def test_features_of_files(run, save):
    paths = save("=K4", combinations("abcd", 2)), save("path", ["ab", "bc"])
    assert run("features", *paths, "--size", 3, "--connected", "--non-induced").splitlines() == [
        "graph,vertices,edges,3-1,3-2",
        "'=K4,4,6,12,4",
        "path,3,2,1,0",
    ]


def test_features_of_a_collection_have_its_classes(run):
    folder = shared_graph("MUTAG")
    rows = csv.DictReader(run("features", folder).splitlines())
    assert [row["class"] for row in rows] == (folder / "MUTAG_graph_labels.txt").read_text().split()


def test_motifs(run, save):
    path = save("caves.txt", nx.connected_caveman_graph(10, 6).edges)
    printed = json.loads(run("motifs", path, "--size", 4, "--samples", 20, "--seed", 7, "--json"))
    score = significance(path, 4, samples=20, seed=7).scores["3-2"]
    assert (printed["patterns"]["3-2"]["z"], printed["samples"]) == (score.z, 20)
    triangles = next(row for row in words(run("motifs", path, "--size", 3)) if "3-2" in row)
    assert (triangles[2], triangles[-3], triangles[-1]) == ("160", "0.0099", "motif")
    assert "seed must be" in run("motifs", path, "--seed", -1, status=1)


def test_motifs_of_one_pattern(run, tmp_path):
    path, karate = tmp_path / "karate.gml", nx.karate_club_graph()
    nx.write_gml(karate, path)
    split = "motifs", path, "--pattern", "a-b-c-a", "--by", "club", "--alike", "--samples", 30
    printed = json.loads(run(*split, "--json", "--picture", tmp_path / "rows.svg"))
    cliques = (clique for clique in nx.enumerate_all_cliques(karate) if len(clique) == 3)
    inside = sum(len({karate.nodes[v]["club"] for v in clique}) == 1 for clique in cliques)
    row = printed["by"][0]
    assert (printed["null"], printed["pattern"]["observed"]) == ("shuffle:club", 45)
    assert (row["values"], row["observed"], row["verdict"]) == (["A"] * 3, inside, "motif")
    assert ">AAB<" in (tmp_path / "rows.svg").read_text()
    assert "degree into each group of club." in run(*split, "--null", "groups:club")

    table = run(*split[:4], "--samples", 5, "--picture", tmp_path / "one.svg")
    assert table.splitlines()[-1].endswith("too early to tell")
    assert ">here: 45<" in (tmp_path / "one.svg").read_text()
    assert "add --pattern" in run("motifs", path, "--by", "club", status=1)
    assert "no null model" in run("motifs", "not read", "--null", "degree", status=1)


def test_motifs_of_two_modes_and_of_several_graphs(run, save, tmp_path):
    paths = [
        save(f"web{seed}.txt", nx.bipartite.random_graph(6, 8, 0.5, seed).edges) for seed in (1, 2)
    ]
    options = "--two-mode", "--samples", 3, "--json", "--picture", tmp_path / "profile.svg"
    printed = json.loads(run("motifs", *paths, *options))
    for path, result in zip(paths, printed, strict=True):
        counts = json.loads(run("two-mode", path, "--json"))["motifs"]
        assert {id_[1:]: score["observed"] for id_, score in result["patterns"].items()} == counts
        assert result["name"] == path.name
    texts = {element.text for element in ElementTree.parse(tmp_path / "profile.svg").iter()}
    assert {"web1.txt", "web2.txt", "M44", "significance profile"} <= texts


@pytest.mark.parametrize("distance", ["rgf", "gcd"])
def test_compare(run, save, distance):
    wheel = list(nx.wheel_graph(8).edges)
    paths = save("a", wheel), save("b", wheel[::-1]), save("c", nx.path_graph(8).edges)
    command = "compare", *paths, "--distance", distance
    table = words(run(*command, "-k", 1))
    assert ["a", "b", "0.00"] in table
    assert table[-1] == ["Odd", "one", "out:", "c"]
    distances = json.loads(run(*command, "--json"))["distances"]
    rows = list(csv.reader(run(*command, "--csv").splitlines()))
    assert rows[0] == ["graph", "a", "b", "c"]
    assert [[float(cell) for cell in row[1:]] for row in rows[1:]] == distances


def test_one_graph_is_compared_with_the_published_networks(run):
    path = shared_graph("soc-brightkite.mtx")
    assert words(run("compare", path))[3][1] == "soc-brightkite"
    assert "at least two" in run("compare", path, "--distance", "gcd", status=1)


def test_compare_warns_of_a_graph_with_no_connected_pattern(tmp_path, capsys):
    (tmp_path / "pairs.txt").write_text("a b\nc d\ne f\n")
    assert main(["compare", str(tmp_path / "pairs.txt")]) == 0
    assert "pairs.txt has no connected pattern" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "texts"),
    [
        (["motifs", "--samples", 20, "--picture"], {"wheel: motifs"}),
        (["triads", "--picture"], {"wheel: directed triads", "030T"}),
        (["compare", "--picture", "map"], {"wheel: map of graphs", "wheel"}),
        (["compare", "--picture", "distances"], {"wheel: distances", "soc-brightkite"}),
        (["compare", "--picture", "distributions"], {"published networks", "wheel"}),
    ],
)
def test_charts_are_saved_beside_the_table(run, save, tmp_path, arguments, texts):
    command, *options = arguments
    path, picture = save("wheel", nx.wheel_graph(8).edges), tmp_path / "chart.svg"
    assert run(command, path, *options, picture).strip()
    assert texts <= {element.text for element in ElementTree.parse(picture).iter()}
    assert "suffix must be" in run(command, tmp_path / "not read", *options, "x.doc", status=1)

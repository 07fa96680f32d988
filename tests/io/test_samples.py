"""The sample files and the public networks give their known answers."""

import csv

import pytest

from escape_core import InputError, read_collection, read_graph
from escape_core.counts.census import census
from escape_core.writers.tables import edge_table, save_table
from tests.io.support import INPUTS, edges_of, read
from tests.shared_data import expected, shared_graph

with (INPUTS / "expected.csv").open() as stream:
    SAMPLES = [row for row in csv.DictReader(stream) if row["vertices"]]
TEXTS = [row["file"] for row in SAMPLES if not row["file"].endswith((".gz", ".zip"))]
ENCODINGS = {"unicode.txt": "utf-16", "windows.csv": "cp1252"}
PUBLIC = """soc-brightkite.mtx facebook_combined.txt ca-AstroPh.edges tech-as-caida2007.mtx
musae_git_edges.csv brock200_3.clq p2p-Gnutella31.txt bio-diseasome.mtx diseasome.gexf
socfb-Caltech36.mtx inf-power.mtx polblogs.gml celegansneural.gml""".split()  # noqa: SIM905


@pytest.mark.parametrize("row", SAMPLES, ids=lambda row: row["file"])
def test_sample(row):
    graph = read_graph(INPUTS / row["file"])
    counts = census(graph).induced
    found = graph.n_vertices, graph.n_edges, counts["3-2"], counts["5-2"]
    assert found == tuple(int(row[key]) for key in ("vertices", "edges", "3-2", "5-2"))
    assert "read as" in graph.summary


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("refuse-empty.txt", "is empty"),
        ("refuse-cut-short.mtx", "line 2: it declares 29 entries but has 25, so it is cut short"),
        ("refuse-one-column.txt", "line 7: only one vertex"),
        ("refuse-web-page.csv", "a web page"),
    ],
)
def test_broken_sample(file, cause):
    with pytest.raises(InputError, match=f"^{file}.*{cause}"):
        read_graph(INPUTS / file)


RESAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows": lambda text: text.encode("cp1252"),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
}


@pytest.mark.parametrize("file", TEXTS)
def test_resaving_or_renaming_changes_nothing(file):
    original = read_graph(INPUTS / file)
    text = (INPUTS / file).read_text(ENCODINGS.get(file, "utf-8-sig"))
    copies = {how: read(save(text), file) for how, save in RESAVED.items()}
    for name in ("g", "g.txt", "G.CSV", "g.mtx", "g.gml", "g.json", "g.graph", "g.sif", "g.xlsx"):
        copies[name] = read(text, name)
    for how, copy in copies.items():
        assert sorted(copy.labels) == sorted(original.labels), how
        assert (copy.n_edges, edges_of(copy)) == (29, edges_of(original)), how


@pytest.mark.parametrize("file", ["gephi.csv", "pajek.net"])
def test_exported_edge_table_reads_back(tmp_path, file):
    original = read_graph(INPUTS / file)
    save_table(edge_table(original), tmp_path / "edges.csv")
    assert read_graph(tmp_path / "edges.csv").edges.tolist() == original.edges.tolist()


@pytest.mark.parametrize("file", PUBLIC)
def test_public_network(file):
    graph, answer = read_graph(shared_graph(file)), expected(file)
    assert (graph.n_vertices, graph.n_edges) == (answer["vertices"], answer["edges"])
    assert census(graph, size=3).induced.items() <= answer["induced"].items()


def test_public_attributes_positions_and_arcs():
    diseasome = read_graph(shared_graph("diseasome.gexf"))
    deafness = diseasome.index_of("Deafness")
    assert diseasome.vertex_attributes["disclass"][deafness] == "Ear,Nose,Throat"
    assert diseasome.positions[deafness].tolist() == [-961.27734, 861.441]
    blogs = read_graph(shared_graph("polblogs.gml"))
    assert len(blogs.arcs) == 19_022
    assert set(blogs.vertex_attributes["value"]) == {0, 1}


def test_mutag():
    mutag = read_collection(shared_graph("MUTAG"))
    assert len(mutag.graphs) == len(mutag.classes) == 188
    assert sum(graph.n_vertices for graph in mutag.graphs) == 3371
    assert sum(graph.n_edges for graph in mutag.graphs) == 3721
    assert sorted(map(mutag.classes.count, set(mutag.classes))) == [63, 125]

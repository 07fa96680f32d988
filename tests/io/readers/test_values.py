"""What each format says beyond which vertices are joined: values, directions and comments."""

import pytest

from tests.io.support import arcs_of, edges, edges_of, read

WEIGHTED = {
    "DIMACS": "p sp 3 2\na 1 2 5\na 2 3 7\n",
    "DIMACS, irregular": "p sp 3 2\na 1 2 5\nc remark\na 2 3 7\n",
    "METIS": "3 2 1\n2 5\n1 5 3 7\n2 7\n",
    "Pajek": "*Vertices 3\n*Edges\n1 2 5\n2 3 7\n",
    "Pajek matrix": "*Vertices 3\n*Matrix\n0 5 0\n5 0 7\n0 7 0\n",
    "skew array": "%%MatrixMarket matrix array real skew-symmetric\n3 3\n5\n0\n7\n",
    "GEXF": '<gexf><graph><edges><edge source="1" target="2" weight="5"/>'
    '<edge source="2" target="3" weight="7"/></edges></graph></gexf>',
    "Cytoscape table": "name,interaction,weight\n1 (pp) 2,pp,5\n2 (pp) 3,pp,7\n",
}


@pytest.mark.parametrize("text", WEIGHTED.values(), ids=WEIGHTED)
def test_each_edge_keeps_its_weight(text):
    graph = read(text)
    pairs = ["".join(sorted(pair)) for pair in graph.labels[graph.edges].tolist()]
    assert dict(zip(pairs, graph.edge_attributes["weight"], strict=True)) == {"12": 5, "23": 7}


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Arcslist\n1 2\n*Edgeslist\n2 3\n",
        '{"directed": true, "edges": [{"source": 1, "target": 2},'
        ' {"source": 2, "target": 3, "undirected": true}]}',
    ],
)
def test_a_plain_edge_among_arcs_goes_both_ways(text):
    assert arcs_of(read(text)) == {("1", "2"), ("2", "3"), ("3", "2")}


def test_the_upper_row_holds_the_sources():
    graph = read("0 " * 12 + "\n" + " ".join(map(str, range(1, 13))), directed=True)
    assert arcs_of(graph) == {("0", str(leaf)) for leaf in range(1, 13)}


def test_sif_keeps_the_type_of_each_edge():
    graph = read("a pp b c\nb pd c\n", "g.sif")
    assert graph.edge_attributes["interaction"].tolist() == ["pp", "pp", "pd"]


def test_neighbours_in_one_cell_among_comments():
    graph = read("# one\n1\t2,3,4\n# two\n2\t1,3\n3\t1,2\n4\t1\n")
    assert edges_of(graph) == edges("1-2|1-3|1-4|2-3")
    assert "in one cell; skipped 2 comment lines" in graph.summary

"""The forms of every other format that no library here writes."""

# ruff: noqa: E501 (the tables have one case a line)

import json

import pytest

from escape_core import InputError
from tests.io.support import arcs_of, edges, edges_of, read, refusal

MM = "%%MatrixMarket matrix "
PATH = "1-2|2-3"
GRAPHML = '<graphml><graph edgedefault="undirected">{}</graph></graphml>'

# name, text, edges, number of vertices
READABLE = {
    "matrix": ("g", "0 1 0\n1 0 1\n0 1 0\n", "0-1|1-2", 3),
    "weighted matrix": ("g", "0,2.5,0,0\n0,0,7,0\n0,0,0,0\n0,0,0,0\n", "0-1|1-2", 4),
    "matrix under labels": ("g", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b|b-c", 3),
    "matrix under numbers": ("g", "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1|1-2", 3),
    "matrix beside labels": ("g", "a 0 1 0\nb 1 0 1\nc 0 1 0\n", "a-b|b-c", 3),
    "matrix with a corner": ("g", "Who,a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "a-b|b-c", 3),
    "matrix with a title": ("g", "Class 4;;;\n;;;\n;a;b;c\na;0;1;0\nb;1;0;1\nc;0;1;0\n", "a-b|b-c", 3),
    "matrix in another order": ("g", ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", "a-b|b-c", 3),
    "matrix of truths": ("g", ",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n", "a-b|b-c", 3),
    "matrix of two": ("g", ",a,b\na,0,1\nb,1,0\n", "a-b", 2),
    "write.table's matrix": ("g", '"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', "a-b|b-c", 3),
    "write.csv's matrix": ("g", '"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', PATH, 3),
    "R's respelled labels": ("g", ",a.b,X7,c\na b,0,1,0\n7,1,0,1\nc,0,1,0\n", "a b-7|7-c", 3),
    "lower triangle": ("g", "0\n1 0\n0 1 0\n0 0 0 0\n", "0-1|1-2", 4),
    "affiliations": ("g", ",x,y,z\na,1,0,0\nb,1,1,0\nc,0,0,1\nd,0,0,0\n", "a-x|b-x|b-y|c-z", 7),
    "square affiliations": ("g", ",x,y,z\na,1,0,0\nb,1,1,0\nc,0,0,1\n", "a-x|b-x|b-y|c-z", 6),
    "adjacency list": ("g", "1 2 3 4\n2 3\n3\n4\n5\n", "1-2|1-3|1-4|2-3", 5),
    "named adjacency list": ("g.adjlist", "1 2\n2 3\n3\n", PATH, 3),
    "Gephi's adjacency list": ("g.csv", "a;b;c;d\nb;c\nc;d;a\n", "a-b|a-c|a-d|b-c|c-d", 4),
    "padded adjacency list": ("g.csv", "a,b,c,d\nb,c,,\nc,,,\nd,,,\n", "a-b|a-c|a-d|b-c", 4),
    "regular adjacency list": ("g", "1 2 4\n2 1 3\n3 2 4\n4 3 1\n", "1-2|2-3|3-4|4-1", 4),
    "colons": ("g", "1: 2\n2: 1 3\n3:\n4:\n", PATH, 4),
    "colons and brackets": ("g", "1: [2]\n2: [1, 3]\n4: []\n", PATH, 4),
    "general": ("g", MM + "coordinate real general\n%\n\n4 4 3\n1 2 .5\n2 3 -1e3\n3 4 0\n", PATH, 4),
    "complex": ("g", MM + "coordinate complex hermitian\n3 3 2\n2 1 0 1\n3 2 1 0\n", PATH, 3),
    "no entries": ("g", MM + "coordinate pattern symmetric\n3 3 0\n", "", 3),
    "capitals": ("g", MM.upper() + "COORDINATE PATTERN SYMMETRIC\n3 3 2\n2 1\n3 2\n", PATH, 3),
    "weights, size in a comment": ("g", MM + "coordinate integer symmetric\n% 4 4 2\n2 1 5\n3 2 5\n", PATH, 4),
    "KONECT's order": ("g", MM + "coordinate pattern symmetric\n% 2 4 4\n2 1\n3 2\n", PATH, 4),
    "no size": ("g", MM + "coordinate pattern symmetric\n2 1\n3 2\n", PATH, 3),
    "no banner": ("g.mtx", "4 4 2\n2 1 1.5\n3 2 1.5\n", PATH, 4),
    "array": ("g", MM + "array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", PATH, 3),
    "colouring": ("g", "c x\nc\np col 4 2\ne 1 2\nc y\ne 2 3\nn 1 5\n", PATH, 4),
    "both ways": ("g", "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH, 3),
    "PACE": ("g", "p tw 4 2\n1 2\n2 3\n", PATH, 4),
    "METIS cycle": ("g", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2|2-3|3-4|4-1", 4),
    "METIS, lone first": ("g", "% c\n3 1\n\n3\n2\n", "2-3", 3),
    "METIS weights": ("g", "3 2 011 2\n5 5 2 9\n5 5 1 9 3 8\n5 5 2 8\n", PATH, 3),
    "edges named as METIS": ("g.graph", "1 2\n2 3\n", PATH, 3),
    "Pajek": ("g", '% c\n*Network x\n*Vertices 4\n1 "a b" 0 0\n*Edges\n1 2 1 c Red\n*Arcslist\n2 3\n', "a b-2|2-3", 4),
    "Pajek matrix": ("g", "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", PATH, 3),
    "Pajek two-mode": ("g", "*Vertices 3 1\n*Matrix\n1 1\n", "1-2|1-3", 3),
    "Pajek project": ("g", "*Vertices 3\n*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", PATH, 3),
    "SIF": ("g.sif", "1 likes 2\n2 pp 3 4\n5\n", PATH + "|2-4", 5),
    "SIF header": ("g.sif", "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\nab\tx\tcd\n", "ab-cd", 2),
    "GML": ("g", '# c\ngraph[edge[source 1 target 2]node[id 1 label "a [&amp;]"]node[id 2]]', "a [&]-2", 2),
    "igraph's GML": ("g", 'Creator "x"\nVersion 1\ngraph\n[\nnode\n[\nid 0\nname "a"\n]\n]\n', "", 1),
    "nested GraphML": ("g", GRAPHML.format('<node id="1"><graph><node id="2"/></graph></node><edge source="1" target="2"/>'), "1-2", 2),
    "GEXF 1.1": ("g", '<gexf xmlns="http://www.gephi.org/gexf"><graph><nodes><node id="0" label="a"/><node id="1" label="b"/></nodes><edges><edge source="0" target="1"/></edges></graph></gexf>', "a-b", 2),
    "links by place": ("g", '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":0,"target":2}]}', "a-c", 3),
    "links by id": ("g", '{"nodes":[{"id":2},{"id":0},{"id":1}],"links":[{"source":0,"target":"1"}]}', "0-1", 3),
    "vis.js": ("g", '{"nodes":[{"id":1,"label":"a"},{"id":2}],"edges":[{"from":1,"to":2}]}', "a-2", 2),
    "Cytoscape.js": ("g", '[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"e","source":"a","target":"b"}}]', "a-b", 2),
    "JSON Graph Format": ("g", '{"graph":{"nodes":{"1":{},"2":{}},"edges":[{"source":"1","target":"2"}]}}', "1-2", 2),
    "JSON pairs": ("g", "[[1, 2], [2, 3]]", PATH, 3),
    "JSON lists": ("g", '{"1": [2], "2": [3], "3": [], "4": []}', PATH, 4),
    "JSON Lines": ("g", '{"source":1,"target":2}\n{"source":2,"target":3}\n', PATH, 3),
}  # fmt: skip


@pytest.mark.parametrize(("name", "text", "wanted", "n"), READABLE.values(), ids=READABLE)
def test_readable(name, text, wanted, n):
    graph = read(text, name)
    assert (edges_of(graph), graph.n_vertices) == (edges(wanted), n)


BROKEN = {
    "matrix cut short": ("g", "0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n", "not square"),
    "labelled matrix cut short": ("g", ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\n", "cut short"),
    "matrix cut in a row": ("g", ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0", "line 5"),
    "matrix with a total": ("g", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nSum,1,2,1\n", "“Sum”"),
    "matrix with a word": ("g", "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 oops 0\n", "line 4: “oops”"),
    "entry outside": ("g", MM + "coordinate pattern general\n2 2 1\n1 3\n", "line 3: “3” is not"),
    "too many entries": ("g", MM + "coordinate pattern general\n3 3 1\n1 2\n2 3\n", "but has 2"),
    "banner only": ("g", MM + "coordinate pattern general\n", "cut short"),
    "DIMACS cut short": ("g", "p edge 4 4\ne 1 2\ne 2 3\n", "line 1: .* cut short"),
    "DIMACS outside": ("g", "p edge 2 1\ne 1 3\n", "line 2: “3” is not a vertex"),
    "DIMACS without a size": ("g", "e 1 2\ne 2 3\ne 3 4\n", "p edge VERTICES EDGES"),
    "formula": ("g", "p cnf 2 1\n1 -2 0\n", "not a graph"),
    "METIS cut short": ("g.graph", "4 4\n2 3 4\n1 3\n", "cut short"),
    "METIS cut short, unnamed": ("g", "6 8\n2 3 4 5\n1 3\n1 2 4\n1 3 6\n", "cut short"),
    "METIS one way": ("g.graph", "3 2\n2 3\n1 3 2\n2\n", "does not list it"),
    "Pajek outside": ("g", "*Vertices 2\n*Edges\n1 3\n", "line 3: “3” is not a vertex"),
    "Pajek cut short": ("g", '*Vertices 3\n1 "a"\n', "cut short"),
    "SIF without a target": ("g.sif", "a pp b\nb pp c\nc pp\n", "line 3"),
    "GML cut short": ("g", "graph [\nnode [ id 1 ]\nnode [ id", "line 3: .* cut short"),
    "GML without a target": ("g", "graph [\nedge [ source 1 ]\n]", "line 2: the edge lacks"),
    "one id twice": ("g", 'graph [ node [ id 1 label "a" ] node [ id 1 label "b" ] ]', "two vertices"),
    "XML cut short": ("g", '<graphml>\n<graph>\n<node id="a', "cut short"),
    "bad XML": ("g", "<graphml>\n<graph>\n</graphml>", "line 3: the XML is not well formed"),
    "hyperedge": ("g", GRAPHML.format("<hyperedge/>"), "hyperedges"),
    "two graphs": ("g", "<graphml><graph/><graph/></graphml>", "a second graph"),
    "other XML": ("g", '<?xml version="1.0"?><Error/>', "not GraphML or GEXF"),
    "JSON cut short": ("g", '{"nodes": [],\n"links": [{"sou', "cut short"),
    "other JSON": ("g", '{"message": "Not Found"}', "has no “nodes”"),
    "web page": ("g", "\n<!-- x -->\n<HTML lang=en>\n", "web page"),
    "picture": ("g.csv", b"\x89PNG\r\n\x1a\n", "a picture"),
    "drawing": ("g", '<?xml version="1.0"?>\n<svg width="1"/>', "a picture"),
    "binary": ("g", bytes(range(256)), "binary data"),
    "unfinished download": ("g", b"1 2\n2 3\n" * 200 + bytes(50), "line 401: .* zero byte"),
}  # fmt: skip


@pytest.mark.parametrize(("name", "text", "cause"), BROKEN.values(), ids=BROKEN)
def test_broken(name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (MM + "coordinate pattern general\n2 3 3\n1 1\n1 3\n2 1\n", None),
        ("1 0 1\n1 0 0\n", "matrix"),
    ],
)
def test_rectangular_matrix_is_bipartite(text, format):
    graph = read(text, format=format)
    assert (graph.n_vertices, graph.edges.tolist()) == (5, [[0, 2], [0, 4], [1, 2]])
    assert "bipartite" in graph.summary


def test_lists_or_weights_is_left_to_the_user():
    text = "1 2 3 4\n2 3 4 5\n3 4 5 1\n4 5 1 2\n5 1 2 6\n6 1 2 3\n"
    assert "set the format to edgelist or adjlist" in refusal(text)
    assert read(text, format="edgelist").n_edges == 6
    assert read(text, format="adjlist").n_edges == 14


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n",
        MM + "coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n",
        ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,0,0\n",
        "p sp 3 3\na 1 2 9\na 2 1 9\na 2 3 9\n",
        GRAPHML.format(
            '<edge source="1" target="2"/><edge source="2" target="3" directed="true"/>'
        ),
    ],
)
def test_arcs(text):
    assert arcs_of(read(text)) == {("1", "2"), ("2", "1"), ("2", "3")}


YED = """<graphml xmlns:y="y"><key id="d" for="node"/><key id="k" for="all" attr.name="age"
attr.type="int"><default>7</default></key><graph>
<node id="n0"><data key="d"><y:Geometry x="1" y="2"/><y:NodeLabel>a</y:NodeLabel></data></node>
<node id="n1"><data key="k">9</data><data key="d"><y:Geometry x="3" y="4"/>
<y:NodeLabel>b</y:NodeLabel></data></node></graph></graphml>"""
CYTOSCAPE = [
    {"data": {"id": "51", "name": "a", "age": 7}, "position": {"x": 1, "y": 2}},
    {"data": {"id": "52", "name": "b", "age": 9}, "position": {"x": 3, "y": 4}},
]
GML = """graph [ node [ id 1 label "a" age 7 graphics [ x 1 y 2.0 ] ]
node [ id 2 label "b" age 9 graphics [ x 3 y 4 ] ] ]"""


@pytest.mark.parametrize("text", [YED, GML, json.dumps({"elements": {"nodes": CYTOSCAPE}})])
def test_labels_attributes_and_positions(text):
    graph = read(text)
    assert graph.labels.tolist() == ["a", "b"]
    assert graph.positions.tolist() == [[1, 2], [3, 4]]
    assert {key: a.tolist() for key, a in graph.vertex_attributes.items()} == {"age": [7, 9]}


def test_xml_in_its_declared_encoding():
    text = '<?xml version="1.0" encoding="windows-1251"?>' + GRAPHML.format('<node id="я"/>')
    assert read(text.encode("cp1251")).labels.tolist() == ["я"]

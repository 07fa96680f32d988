import gzip
import io

import networkx as nx
import pandas as pd
import pytest

from escape_core import InputError, as_graph, join_vertex_table, read_graph, split_graph
from escape_core.io.join import possible_vertex_table
from tests.shared_data import shared_graph

PATH = b"1 2\n2 3\n3 4\n"
FRAME = pd.DataFrame({"id": [3, 1, 2, 4], "team": ["c", "a", "b", "d"]})


def workbook(frame):
    frame.to_excel(file := io.BytesIO(), sheet_name="nodes", index=False)
    return file.getvalue()


@pytest.mark.parametrize(
    "table",
    [
        b"id,team\n3,c\n1,a\n2,b\n4,d\n",
        b"team;who\r\nc;3\r\na;1\r\nb;2\r\nd;4\r\nd;4\r\nz;9\r\n",
        b",id,team\n1,3,c\n2,1,a\n3,2,b\n4,4,d\n",
        gzip.compress("# node\tteam\n3\tc\n1\ta\n2\tb\n4\td\n".encode("utf-16")),
        b"Staff list\n\nid,team,\n3,c,\n1,a,\n2,b,\n4,d,\n",
        workbook(FRAME),
        FRAME,
        FRAME.set_index("id"),
        FRAME.set_index("id")["team"],
        FRAME.astype({"id": float}),
    ],
    ids=range(10),
)
def test_the_key_is_found(table):
    graph = join_vertex_table(PATH, table)
    assert {key: a.tolist() for key, a in graph.vertex_attributes.items()} == {"team": list("abcd")}
    assert graph.labels.tolist() == ["1", "2", "3", "4"]


def test_a_partial_table_changes_no_vertex_and_is_reported():
    graph = join_vertex_table(PATH, b"2 x\n3 x\n7 y\n", name="t.txt")
    assert graph.vertex_attributes["column 2"].tolist() == [None, "x", "x", None]
    assert "joined “t.txt” to 2 of 4 vertices, leaving out 1 row not in the graph" in graph.summary
    (part,) = split_graph(graph, "column 2")
    assert (part.labels.tolist(), part.n_edges) == (["2", "3"], 1)
    assert "left out 2 vertices with a missing value" in part.summary


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (b"id,team\n1,a\n2,b\n1,c\n", "vertex “1” has two rows that differ"),
        (b"id,team\nx,a\ny,b\n", "no column names a vertex of .*such as “1”"),
        (b"1\n2\n", "needs a column of vertices and one of values"),
        (b"", "empty"),
        ("absent.csv", "absent.csv"),
    ],
)
def test_a_bad_table_is_explained(table, message):
    with pytest.raises(InputError, match=message):
        join_vertex_table(PATH, table)


def test_the_departments_of_email_eu_core():
    path = shared_graph("email-Eu-core.txt")
    table = shared_graph("email-Eu-core-department-labels.txt")
    mails = nx.DiGraph(line.split() for line in path.read_text().splitlines()[1:])
    department = dict(line.split() for line in table.read_text().splitlines()[1:])
    parts = split_graph(join_vertex_table(path, table), "label")
    assert [part.name for part in parts] == [f"label={number}" for number in range(42)]
    for number, part in enumerate(parts):
        inside = mails.subgraph(v for v in mails if department[v] == str(number))
        loops = nx.number_of_selfloops(inside)
        assert (set(part.labels), part.dropped.self_loops) == (set(inside), loops)
        assert len(part.arcs) == inside.number_of_edges() - loops
    bare = table.read_bytes().partition(b"\n")[2]
    for data in (table.read_bytes(), bare):
        assert possible_vertex_table(read_graph(path), data, "t").is_evident


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
@pytest.mark.parametrize("header", [[], [("person", "unit")]])
def test_imperfect_tables_of_departments_are_recognised(separator, header):
    graph = read_graph(shared_graph("email-Eu-core.txt"))
    text = shared_graph("email-Eu-core-department-labels.txt").read_text()
    rows = [line.split() for line in text.splitlines()[1:]]
    worded = [(v, f'"Department {d}"' if separator == " " else f"Department {d}") for v, d in rows]
    for table in (rows[:7] + rows[8:], [*rows, rows[9]], rows[:400], rows[600:], worded):
        data = "\n".join(separator.join(row) for row in header + table).encode()
        found = possible_vertex_table(graph, data, "t")
        assert found.is_evident
        [values] = found.joined().vertex_attributes.values()
        vertex, value = table[20]
        assert str(values[graph.index_of(vertex)]).removesuffix(".0") == value.strip('"')


def lines(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


CLUB = nx.karate_club_graph()
GRAPH_FILES = {
    "edges": lines(CLUB.edges),
    "a tree": lines((v, v // 3) for v in range(1, 34)),
    "a named tree": lines([("node", "parent"), *((v, v // 3) for v in range(1, 34))]),
    "a cycle": lines((v, (v + 1) % 34) for v in range(34)),
    "numbered rows": lines([("", "from", "to"), *((v, f"a{v}", "b") for v in range(34))]),
    "neighbours": "\n".join(" ".join(map(str, [v, *CLUB[v]])) for v in CLUB).encode(),
    "a matrix": (nx.to_pandas_adjacency(CLUB) / 7).to_csv().encode(),
    "other vertices": lines((f"v{v}", "x") for v in range(34)),
}


@pytest.mark.parametrize("kind", GRAPH_FILES)
def test_a_graph_is_not_taken_for_a_vertex_table(kind):
    table = possible_vertex_table(as_graph(CLUB), GRAPH_FILES[kind], "file.txt")
    assert table is None or not table.is_evident


def test_a_column_names_the_vertices_and_merges_none():
    graph = join_vertex_table(PATH, b"key,gene\n3,A\n1,A\n2,\n", labels="gene")
    assert graph.labels[graph.edges].tolist() == [["A", "2"], ["2", "A"], ["A", "4"]]
    assert graph.n_vertices == 4
    assert graph.vertex_attributes["id"].tolist() == ["1", "2", "3", "4"]
    assert join_vertex_table(graph, FRAME).vertex_attributes["team"].tolist() == list("abcd")
    with pytest.raises(InputError, match="no column “gene” of labels; it has “id”, “team”"):
        join_vertex_table(PATH, FRAME, labels="gene")
    with pytest.raises(InputError, match=r"pass pandas\.Series"):
        join_vertex_table(PATH, {"1": "a"})


def test_a_repeated_first_row_is_no_header():
    graph = as_graph([(v, v + 1) for v in range(11)])
    data = "".join(f"{v} {1 + v % 3}\n" for v in [*range(12), 0]).encode()
    joined = possible_vertex_table(graph, data, "t").joined()
    assert joined.vertex_attributes["column 2"].tolist() == [1, 2, 3] * 4

import pytest

from escape_core import read_graphs
from tests.io.support import edges, edges_of, read, workbook, zipped


def test_table_of_vertices_adds_lone_ones_labels_and_attributes():
    vertices = [["Id", "Label", "age"], [3, "Cy", 30], [9, "Di", 40], [1, "Ann", 10], [2, "Bo", 20]]
    ties = [["Source", "Target"], [1, 2], [2, 3]]
    files = {
        name: "".join(",".join(map(str, row)) + "\n" for row in rows)
        for name, rows in (("nodes.csv", vertices), ("edges.csv", ties))
    }
    commented = {name: "# " + text for name, text in files.items()}
    for data in (workbook(Nodes=vertices, Edges=ties), zipped(files), zipped(commented)):
        for graph in (read(data), *read_graphs(data)):
            assert edges_of(graph) == edges("Ann-Bo|Bo-Cy")
            assert graph.vertex_attributes["age"].tolist() == [10, 20, 30, 40]
            assert "adding 1 lone vertex" in graph.summary
    graph = read(workbook(Nodes=vertices[:-1], Edges=ties))
    assert graph.labels.tolist() == ["1", "2", "3"]
    assert "left out “Nodes”, which does not list every vertex" in graph.summary


@pytest.mark.parametrize(
    ("nodes", "labels"),
    [
        (",Id,Label\n0,2,C\n1,1,B\n2,0,A\n", ["A", "B", "C"]),
        ("9,x\n0,y\n1,y\n2,y\n", ["0", "1", "2", "9"]),
    ],
    ids=["under pandas' index", "without a header"],
)
def test_table_of_vertices_is_joined_on_its_ids(nodes, labels):
    files = {"edges.csv": "Source,Target\n0,1\n0,2\n", "nodes.csv": nodes}
    assert read(zipped(files)).labels.tolist() == labels


def test_table_of_vertices_gives_positions():
    files = {"edges.csv": "Source,Target\na,b\n", "nodes.csv": "Id,x,y\nb,3,4\na,1,2\n"}
    assert read(zipped(files)).positions.tolist() == [[1, 2], [3, 4]]

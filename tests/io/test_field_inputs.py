"""Made-up files in the shapes that biology, neuroscience and contact studies use."""

import csv
from pathlib import Path

import networkx as nx
import pytest

from escape_core import InputError, read_graph

FOLDER = Path(__file__).parent / "field_inputs"
with (FOLDER / "expected.csv").open() as stream:
    ANSWERS = {row["file"]: row for row in csv.DictReader(stream)}


@pytest.mark.parametrize(
    "file", sorted({path.name for path in FOLDER.iterdir()} - {"expected.csv"})
)
def test_field_input(file):
    answer = ANSWERS[file]
    if not answer["vertices"]:
        with pytest.raises(InputError, match=f"^{file}"):
            read_graph(FOLDER / file)
        return
    graph = read_graph(FOLDER / file)
    triangles = sum(nx.triangles(nx.Graph(graph.edges.tolist())).values()) // 3
    found = graph.n_vertices, graph.n_edges, triangles
    assert found == tuple(int(answer[key]) for key in ("vertices", "edges", "triangles"))


def test_yed_labels_are_kept():
    assert read_graph(FOLDER / "yed_labels.graphml").labels[:2].tolist() == ["alder", "birch"]

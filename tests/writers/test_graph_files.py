"""NetworkX reads the files back, so nothing here rests on our own readers alone."""

from threading import Event
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

from escape_core import Cancelled, Graph, InputError, orbits, read_graph, save_graph
from tests import naive
from tests.export.support import AWKWARD, AWKWARD_EDGES, awkward_graph
from tests.shared_data import shared_graph


@pytest.fixture(params=["graphml", "gexf"])
def path(request, tmp_path):
    return tmp_path / f"graph.{request.param}"


def through_networkx(graph, path, **options):
    save_graph(graph, path, **options)
    return nx.read_gexf(path) if path.suffix == ".gexf" else nx.read_graphml(path)


def position(data):
    place = data["viz"]["position"] if "viz" in data else data
    return [place["x"], place["y"]]


@pytest.mark.parametrize("induced", [True, False])
def test_labels_counts_and_positions_come_back(path, induced):
    positions = np.arange(16).reshape(8, 2) / 3
    read = through_networkx(awkward_graph(), path, positions=positions, induced=induced)
    at_vertex, at_edge = naive.orbits(8, AWKWARD_EDGES, induced)
    assert list(read) == [data["label"] for data in read.nodes.values()] == AWKWARD
    assert [[data[f"o{k}"] for k in range(20)] for data in read.nodes.values()] == at_vertex
    assert [position(data) for data in read.nodes.values()] == positions.tolist()
    assert (read.is_directed(), len(read.edges)) == (False, len(AWKWARD_EDGES))
    for (u, v), counts in at_edge.items():
        assert [read.edges[AWKWARD[u], AWKWARD[v]][f"o{k}"] for k in range(14)] == counts


def test_attributes_keep_their_types_and_digits(path):
    attributes = {
        "huge": [2**64 + 1, 3],
        "exact": [2**53 + 1, None],
        "score": [np.nan, np.inf],
        "flag": [True, False],
        "<x>": ["a&b", None],
        "stars": ["five", "two"],
        "label": ["own", "own"],
    }
    graph = Graph.from_pairs(
        2, [(0, 1)], vertex_attributes=attributes, edge_attributes={"w": [0.5]}
    )
    read = through_networkx(graph, path)
    first, second = read.nodes.values()
    assert (first["huge"], first["exact"], first["<x>"]) == (str(2**64 + 1), 2**53 + 1, "a&b")
    assert (first["stars"], first["file_stars"], first["file_label"]) == (0, "five", "own")
    assert (first["flag"], second["flag"], second["score"]) == (True, False, np.inf)
    assert ("score" in first, "exact" in second, read.edges["0", "1"]["w"]) == (False, False, 0.5)


def test_equal_or_unwritable_labels_stay_separate_vertices(path):
    graph = Graph.from_pairs(4, [(0, 1), (2, 3)], labels=["a", "a", "b\x00", "b\x01"])
    read = through_networkx(graph, path)
    assert [data["label"] for data in read.nodes.values()] == ["a", "a", "b\ufffd", "b\ufffd"]
    assert list(read.edges) == [("0", "1"), ("2", "3")]


def test_a_layout_is_spread_out_for_gephi(path):
    read = through_networkx(nx.karate_club_graph(), path)
    points = np.array([position(data) for data in read.nodes.values()])
    assert len(np.unique(points, axis=0)) == 34
    assert np.ptp(points, axis=0).max() > 200


@pytest.mark.parametrize("n", [0, 1])
def test_graphs_without_edges(path, n):
    assert len(through_networkx(nx.empty_graph(n), path)) == n


def test_bad_positions_are_refused(path):
    with pytest.raises(InputError, match="8 pairs of finite numbers"):
        save_graph(awkward_graph(), path, positions=np.full((8, 2), np.nan))
    assert not path.exists()


def test_a_real_file_reads_back_with_its_own_drawing(path):
    graph = read_graph(shared_graph("diseasome.gexf"))
    save_graph(graph, path)
    read = read_graph(path)
    assert read.labels.tolist() == graph.labels.tolist()
    assert np.array_equal(read.edges, graph.edges)
    assert np.array_equal(read.positions, graph.positions)
    assert set(graph.vertex_attributes) < set(read.vertex_attributes)


def test_gexf_edges_have_ids_of_their_own(tmp_path):
    graph = through_networkx(awkward_graph(), tmp_path / "graph.gexf")
    assert len({id_ for _, _, id_ in graph.edges(data="id")}) == len(AWKWARD_EDGES)


def test_cancelling_stops_the_writing_itself(path):
    counts = orbits(awkward_graph())
    (cancel := Event()).set()
    with pytest.raises(Cancelled):
        save_graph(counts, path, positions=np.eye(8, 2), cancel=cancel)
    assert list(path.parent.iterdir()) == []


@pytest.mark.parametrize(
    ("columns", "weights"),
    [
        ({"value": [2.5, np.nan]}, [2.5, None]),
        ({"strength": [1, 2], "weight": [3, 4]}, [3, 4]),
        ({"year": [2001, 2002]}, [None, None]),
    ],
)
def test_gexf_has_weights_where_gephi_looks_and_a_key_that_networkx_reads(
    columns, weights, tmp_path
):
    graph = Graph.from_pairs(3, [(0, 1), (1, 2)], edge_attributes=columns | {"key": ["a", "b"]})
    read = through_networkx(graph, path := tmp_path / "graph.gexf")
    written = [edge.get("weight") for edge in ElementTree.parse(path).findall(".//{*}edge")]
    assert [text and float(text) for text in written] == weights
    assert [weight for *_, weight in read.edges(data="weight")] == weights
    assert [key for *_, key in read.edges(data="file_key")] == ["a", "b"]

"""Other libraries' objects. PyTorch is stood in for by what it exposes."""

from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from escape_core import InputError, as_graph, census_many
from tests.io.support import arcs_of, edges_of

KARATE = nx.karate_club_graph()
TABLE = nx.to_pandas_edgelist(KARATE)[["weight", "target", "source"]]


class Tensor:
    """Like one with a gradient, it gives its numbers only once it is detached."""

    ndim, __dlpack__ = 2, None

    def __init__(self, values):
        self.shape = np.shape(values)
        self.detach = lambda: SimpleNamespace(cpu=lambda: np.array(values))


class ArrowFrame:
    columns = tuple(TABLE.columns)

    def __arrow_c_stream__(self, requested_schema=None):
        return pa.table(TABLE).__arrow_c_stream__(requested_schema)


FORMS = {
    "igraph": igraph.Graph.Famous("Zachary"),
    "adjacency array": nx.to_numpy_array(KARATE),
    "boolean matrix": nx.to_numpy_array(KARATE) > 0,
    "edge_index": np.array(KARATE.edges).T,
    "weighted rows": np.array(list(KARATE.edges(data="weight"))),
    "tensor": Tensor(np.array(KARATE.edges).T),
    "Data": SimpleNamespace(edge_index=Tensor(np.array(KARATE.to_directed().edges).T)),
    "OGB's dictionary": {"edge_index": np.array(KARATE.edges).T, "num_nodes": 34.0},
    "Arrow table": pa.table(TABLE),
    "Arrow batch": pa.record_batch(TABLE),
    "Arrow stream": ArrowFrame(),
    "Series of pairs": pd.Series(list(KARATE.edges)),
}


@pytest.mark.parametrize("source", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_graph(source):
    graph = as_graph(source)
    assert (graph.labels.tolist(), graph.arcs) == (list(KARATE), None)
    assert edges_of(graph) == set(map(frozenset, KARATE.edges))


@pytest.mark.parametrize("key", ["igraph", "Data", "OGB's dictionary", "Arrow table", "tensor"])
def test_one_object_is_not_taken_for_a_list_of_graphs(key):
    assert [census.edges for census in census_many(FORMS[key], size=3)] == [78]


def test_igraph_keeps_its_data():
    source = igraph.Graph(3, [(1, 0)], directed=True, graph_attrs={"name": "town"})
    source.vs["name"], source.vs["age"], source.es["weight"] = ["a", "b", "c"], [3, None, 5], [0.5]
    source.vs["x"], source.vs["y"] = [0, 1, 2], [3, 4, 5]
    graph = as_graph(source)
    assert (graph.name, graph.n_vertices, arcs_of(graph)) == ("town", 3, {("b", "a")})
    assert graph.positions.tolist() == [[0, 3], [1, 4], [2, 5]]
    np.testing.assert_equal(graph.vertex_attributes, {"age": [3, np.nan, 5]})
    assert graph.edge_attributes["weight"].tolist() == [0.5]


def test_an_edge_index_keeps_lone_vertices_classes_and_weights():
    data = SimpleNamespace(
        edge_index=Tensor([[0, 2], [2, 3]]), num_nodes=5, y=Tensor(range(5)), edge_weight=[4, 6]
    )
    graph = as_graph(data)
    assert (graph.n_vertices, graph.edges.tolist()) == (5, [[0, 2], [2, 3]])
    assert graph.vertex_attributes["y"].tolist() == [0, 1, 2, 3, 4]
    assert graph.edge_attributes["edge_weight"].tolist() == [4, 6]


def test_a_two_by_two_array_is_still_two_edges():
    assert as_graph(np.array([[0, 1], [2, 3]])).edges.tolist() == [[0, 1], [2, 3]]
    graph = as_graph(np.array([[0, 0], [0, 0]]))
    assert graph.n_vertices == 1
    assert "two edges, not a matrix" in graph.summary


@pytest.mark.parametrize(
    "rows",
    [
        [["source", "target"], ["target", "sink"]],
        [["node1", "node2"], ["node3", "node4"]],
        [["a", "b"], ["c", "d"]],
    ],
)
def test_a_first_row_of_vertices_is_no_header(rows):
    assert as_graph(np.array(rows)).n_edges == 2


def test_a_matrix_keeps_direction_weights_and_lone_vertices():
    graph = as_graph(np.array([[np.inf, 0, 0, 0], [-2, 0, np.nan, 0], [0] * 4, [0] * 4]))
    assert (graph.n_vertices, graph.arcs.tolist()) == (4, [[1, 0]])
    assert graph.edge_attributes["weight"].tolist() == [-2]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (np.array([[1, 2, 5], [2, 3, 1], [3, 1, 4]]), "nor clearly an adjacency matrix"),
        (np.ones((2, 2, 2)), "neither edges"),
        (SimpleNamespace(edge_index=[[0], [5]], num_nodes=3), "does not fit 3 vertices"),
        (SimpleNamespace(edge_index=None), r"shape \(2, m\)"),
        (TABLE.groupby("weight"), "several graphs"),
    ],
)
def test_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        as_graph(source)


def test_a_groupby_is_a_collection_whose_ends_are_chosen_once():
    table = pd.DataFrame({"year": [2021, 2020, 2020, 2020], "a": [*"uxyz"], "b": [*"xyzx"]})
    found = census_many(table.groupby("year"), size=3)
    assert [(c.name, c.vertices, c.edges) for c in found] == [("2020", 3, 3), ("2021", 2, 1)]
    by_end = census_many(TABLE.groupby("source"), size=3)
    assert [c.edges for c in by_end] == TABLE.groupby("source").size().tolist()

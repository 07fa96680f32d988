"""Graphs that are already in memory."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from escape_core import InputError
from escape_core.io.convert import as_graph
from tests.io.support import INPUTS, arcs_of, edges_of

KARATE = nx.karate_club_graph()
FORMS = {
    "NetworkX": KARATE,
    "multigraph": nx.MultiDiGraph(KARATE),
    "edge view": KARATE.edges,
    "triples": KARATE.edges(data=True),
    "generator": (edge for edge in KARATE.edges),
    "array": np.array(KARATE.edges),
    "unsigned": np.array(KARATE.edges, np.uint64),
    "floats": np.asfortranarray(KARATE.edges, float),
    "DataFrame": nx.to_pandas_edgelist(KARATE)[["weight", "target", "source"]],
    "unnamed DataFrame": pd.DataFrame(list(KARATE.edges)),
    "adjacency DataFrame": nx.to_pandas_adjacency(KARATE),
    "sparse array": nx.to_scipy_sparse_array(KARATE),
    "sparse triangle": sparse.coo_matrix(sparse.triu(nx.to_scipy_sparse_array(KARATE))),
}


@pytest.mark.parametrize("source", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_graph(source):
    graph = as_graph(source)
    assert graph.labels.tolist() == list(KARATE)
    assert edges_of(graph) == set(map(frozenset, KARATE.edges))
    assert as_graph(graph) is graph


def test_path():
    assert as_graph(INPUTS / "snap.txt").n_edges == as_graph(str(INPUTS / "d3.json")).n_edges == 29


def test_networkx_keeps_order_objects_and_data():
    source = nx.DiGraph(name="town")
    source.add_node((1, 2), pos=(0, 1), age=30)
    source.add_node("lone", pos=(2, 3))
    source.add_node(7, pos=(4, 5), age=40)
    source.add_edge(7, (1, 2), weight=0.5)
    graph = as_graph(source)
    assert (graph.name, graph.labels.tolist()) == ("town", [(1, 2), "lone", 7])
    assert graph.positions.tolist() == [[0, 1], [2, 3], [4, 5]]
    np.testing.assert_equal(graph.vertex_attributes["age"], [30, np.nan, 40])
    assert graph.summary == "directed, with 1 arc"


@pytest.mark.parametrize("ids", [[3, 9, 20], [-5, 0, 2**62]])
def test_array_is_left_unchanged_and_its_values_are_labels(ids):
    array = np.array([ids[:2], ids[1:]])
    assert as_graph(array).labels.tolist() == ids
    assert array.tolist() == [ids[:2], ids[1:]]


def test_sparse_zeros_lone_vertices_and_rectangles():
    graph = as_graph(sparse.coo_array(([1, 0], ([0, 1], [1, 2])), shape=(4, 4)))
    assert (graph.n_vertices, graph.edges.tolist()) == (4, [[0, 1]])
    assert as_graph(sparse.csr_array([[1, 0, 1], [0, 1, 0]])).edges.tolist() == [
        [0, 2],
        [0, 4],
        [1, 3],
    ]


def test_assume_directed_only_where_the_source_is_silent():
    assert arcs_of(as_graph([("b", "a")], assume_directed=True)) == {("b", "a")}
    assert as_graph(nx.path_graph(3), assume_directed=True).arcs is None
    assert as_graph(INPUTS / "out.konect", assume_directed=True).arcs is None


@pytest.mark.parametrize("source", [[], np.empty((0, 2)), nx.Graph(), pd.DataFrame(columns=[0, 1])])
def test_empty(source):
    assert as_graph(source).n_vertices == 0


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "not NoneType"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "adjacency matrix"),
        (np.array([[0.5, 1]]), "whole numbers"),
        ([(1, 2), (3,)], "Edge 1 is not a pair"),
        (["ab"], "Edge 0 is not a pair"),
        ([(1, None)], "None or NaN"),
        (pd.DataFrame({"a": ["x", None], "b": ["y", "z"]}), "Row 1"),
        (pd.DataFrame({"a": [1]}), "two columns"),
    ],
)
def test_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        as_graph(source)


def test_sparse_entries_neither_wrap_round_to_zero_nor_count_when_missing():
    narrow = sparse.coo_array((np.ones(256, np.uint8), ([0] * 256, [1] * 256)), shape=(2, 2))
    assert as_graph(narrow).edges.tolist() == [[0, 1]]
    assert as_graph(sparse.csr_array([[0, np.nan, 1], [0, 0, 0], [0, 0, 0]])).n_edges == 1


def test_a_subgraph_takes_vertex_numbers_or_a_mask_and_never_labels():
    graph = as_graph([("1", "2"), ("2", "3"), ("3", "4")])
    for chosen in ([2, 1], graph.degrees == 2):
        assert edges_of(graph.subgraph(chosen)) == {frozenset("23")}
    assert graph.subgraph([]).n_vertices == 0
    for wrong in ("1", -1, 4):
        with pytest.raises(InputError, match="not a vertex number from 0 to 3"):
            graph.subgraph([wrong])
        with pytest.raises(InputError, match="not a vertex number from 0 to 3"):
            graph.neighbours(wrong)

from math import comb

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from escape_core import PATTERNS, Graph, InputError
from escape_core.counts.orbits import orbits
from tests import naive
from tests.counts.graphs import ATLAS, blow_up, clustered, small_graphs
from tests.shared_data import expected, shared_graph


def assert_orbits(n, edges):
    result = orbits(Graph.from_pairs(n, edges))
    for induced in (True, False):
        at_vertex, at_edge = naive.orbits(n, edges, induced)
        assert result.vertex_counts(induced).tolist() == at_vertex
        assert result.edge_counts(induced).tolist() == [at_edge[tuple(sorted(e))] for e in edges]


def test_every_graph_on_up_to_six_vertices():
    for graph in ATLAS:
        assert_orbits(len(graph), list(graph.edges))


@settings(max_examples=60)
@given(small_graphs(most=10))
def test_random_graphs(graph):
    n, edges = graph
    assert_orbits(n, [(v, u) for u, v in reversed(edges)])


@pytest.mark.parametrize("name", ["facebook_combined.txt", "tech-as-caida2007.mtx"])
@pytest.mark.parametrize("kind", ["induced", "non_induced"])
def test_orbits_sum_to_the_census(name, kind):
    result, counts = orbits(shared_graph(name)), expected(name)[kind]
    at_vertices = result.vertex_counts(kind == "induced").astype(object).sum(axis=0)
    at_edges = result.edge_counts(kind == "induced").astype(object).sum(axis=0)
    for id_ in (id_ for id_ in counts if id_.startswith("4")):
        assert at_vertices[[o[0] == id_ for o in naive.VERTEX_ORBITS]].sum() == 4 * counts[id_]
        on_edges = at_edges[[o[0] == id_ for o in naive.EDGE_ORBITS]].sum()
        assert on_edges == len(PATTERNS[id_].edges) * counts[id_]


def test_threads_change_nothing():
    one, three = orbits(clustered(), threads=1), orbits(clustered(), threads=3)
    assert np.array_equal(one.edge_counts(), three.edge_counts())
    assert np.array_equal(one.vertex_counts(), three.vertex_counts())


@pytest.mark.slow
def test_counts_past_64_bits():
    leaves, lone = 4_000_000, 1_000_000
    result = orbits(blow_up([1, leaves, lone], {(0, 1)}))
    assert result.vertex_orbit(11)[0] == comb(leaves, 3) > 2**63
    assert result.vertex_orbit(4)[0] == comb(leaves, 2) * lone
    assert result.vertex_orbit(0, induced=False)[0] == comb(leaves + lone, 3) > 2**64
    assert result.vertex_orbit(12)[1] == comb(leaves - 1, 2)


def test_labelled_tables_and_networkx():
    graph = nx.les_miserables_graph()
    graph.nodes["Valjean"]["stars"] = "five"
    result = orbits(graph)
    assert result.vertex_summary()["triangles"].to_dict() == nx.triangles(graph)
    shared = {(u, v): len(set(graph[u]) & set(graph[v])) for u, v in graph.edges}
    assert result.edge_summary()["triangles"].to_dict() == shared
    cliques = [set(c) for c in nx.enumerate_all_cliques(graph) if len(c) == 4]
    annotated = result.to_networkx()
    for vertex, data in annotated.nodes(data=True):
        assert data["cliques"] == data["o19"] == sum(vertex in c for c in cliques)
    for u, v, data in annotated.edges(data=True):
        assert data["cliques"] == sum({u, v} <= c for c in cliques)
    assert annotated.nodes["Valjean"]["file_stars"] == "five"
    assert "Valjean" in result._repr_html_()


def test_orca_numbering():
    graph = nx.gnp_random_graph(11, 0.45, seed=3)
    at_vertex, _ = naive.orbits(11, graph.edges, induced=True)
    przulj = [
        ("4-2", 1), ("4-2", 2), ("4-1", 1), ("4-1", 3), ("4-4", 2), ("4-3", 1), ("4-3", 2),
        ("4-3", 3), ("4-5", 2), ("4-5", 3), ("4-6", 3),
    ]  # fmt: skip
    for v, row in orbits(graph).orca().iterrows():
        ends = sum(x != v and x not in graph[v] for u in graph[v] for x in graph[u])
        middles = nx.complement(graph.subgraph(graph[v])).number_of_edges()
        larger = [at_vertex[v][naive.VERTEX_ORBITS.index(role)] for role in przulj]
        assert row.tolist() == [graph.degree[v], ends, middles, nx.triangles(graph, v), *larger]


def test_patterns_on_each_edge():
    graph = nx.gnp_random_graph(10, 0.5, seed=4)
    induced, _ = naive.census(10, graph.edges)
    table = orbits(graph).pgd()
    assert len(table.columns) == 13
    assert table.sum().to_dict() == {p: len(PATTERNS[p].edges) * induced[p] for p in table}


def test_unknown_orbit():
    with pytest.raises(InputError, match="0 to 13"):
        orbits([(0, 1)]).edge_orbit(14)

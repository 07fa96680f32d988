from collections import Counter
from itertools import combinations, permutations
from math import comb
from threading import Event

import networkx as nx
import numpy as np
import pytest

from escape_core import TRIAD_ROLES, Cancelled, Graph, InputError
from escape_core.catalogue.triads import TRIADS
from escape_core.counts.triads import triads
from tests.shared_data import expected, shared_graph

# Ortmann and Brandes' numbers, by NetworkX's name for the triad and the vertex's (out, in) degrees.
ORBITS = {
    "003": {(0, 0): 0},
    "012": {(0, 0): 1, (1, 0): 2, (0, 1): 3},
    "102": {(0, 0): 4, (1, 1): 5},
    "021C": {(1, 1): 6, (1, 0): 7, (0, 1): 8},
    "021U": {(0, 2): 9, (1, 0): 10},
    "021D": {(2, 0): 11, (0, 1): 12},
    "111U": {(0, 1): 13, (2, 1): 14, (1, 1): 15},
    "111D": {(1, 0): 16, (1, 2): 17, (1, 1): 18},
    "201": {(1, 1): 19, (2, 2): 20},
    "030C": {(1, 1): 21},
    "030T": {(0, 2): 22, (2, 0): 23, (1, 1): 24},
    "120U": {(0, 2): 25, (2, 1): 26},
    "120D": {(2, 0): 27, (1, 2): 28},
    "120C": {(1, 1): 29, (2, 1): 30, (1, 2): 31},
    "210": {(2, 1): 32, (2, 2): 33, (1, 2): 34},
    "300": {(2, 2): 35},
}


def triad_on(vertices, arcs):
    triad = nx.empty_graph(vertices, nx.DiGraph)
    triad.add_edges_from(arcs)
    return triad


def enumerate_triads(graph, induced):
    totals, by_vertex = Counter(), np.zeros((len(graph), 36), int)
    for triple in combinations(graph, 3):
        arcs = [arc for arc in permutations(triple, 2) if graph.has_edge(*arc)]
        sizes = [len(arcs)] if induced else range(len(arcs) + 1)
        for triad in (triad_on(triple, kept) for k in sizes for kept in combinations(arcs, k)):
            name = nx.triad_type(triad)
            totals[name] += 1
            for v in triple:
                by_vertex[v, ORBITS[name][triad.out_degree(v), triad.in_degree(v)]] += 1
    return {name: totals[name] for name in ORBITS}, by_vertex


@pytest.mark.parametrize("induced", [True, False])
@pytest.mark.parametrize(("n", "p"), [(0, 0), (1, 0), (2, 1), (3, 1), (6, 0), (9, 0.2), (12, 0.5)])
def test_totals_and_orbits_equal_an_enumeration(n, p, induced):
    graph = nx.gnp_random_graph(n, p, seed=n, directed=True)
    totals, by_vertex = enumerate_triads(graph, induced)
    result = triads(graph)
    assert (result.induced if induced else result.non_induced) == totals
    np.testing.assert_array_equal(result.vertex_counts(induced), by_vertex)
    assert n < 12 or by_vertex.any(axis=0).all(), "the largest case must meet every orbit"


def test_the_catalogue_has_the_usual_names_and_numbers():
    for role in TRIAD_ROLES:
        triad = triad_on(3, TRIADS[role.triad].arcs)
        degrees = triad.out_degree(role.at), triad.in_degree(role.at)
        assert (nx.triad_type(triad), ORBITS[role.triad][degrees]) == (role.triad, role.number)


def test_many_chunks_equal_networkx():
    graph = nx.DiGraph(nx.scale_free_graph(800, seed=1))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    assert triads(graph).induced == nx.triadic_census(graph)


def test_polblogs():
    answer = expected("polblogs.gml")["directed_triads"]
    assert triads(shared_graph("polblogs.gml")).induced == answer


def test_an_out_star_with_many_leaves():
    n = 100_001
    arcs = np.column_stack([np.zeros(n - 1, int), np.arange(1, n)])
    counts = triads(Graph.from_pairs(n, arcs, directed=True)).induced
    assert +Counter(counts) == {"021D": comb(n - 1, 2), "003": comb(n - 1, 3)}


def test_pairs_are_arcs_and_keep_their_labels():
    result = triads([("a", "b"), ("b", "a"), ("b", "c")])
    assert result.to_frame().loc["111U", "induced"] == 1
    assert result.vertices().idxmax(axis=1).to_dict() == {"a": "o15", "b": "o14", "c": "o13"}


def test_an_undirected_graph_is_refused():
    with pytest.raises(InputError, match="undirected"):
        triads(nx.path_graph(3))


def test_cancelling():
    cancel = Event()
    cancel.set()
    with pytest.raises(Cancelled):
        triads(nx.complete_graph(5, nx.DiGraph), cancel=cancel)


def test_a_notebook_shows_each_triad_with_its_drawing():
    html = triads(nx.complete_graph(30, nx.DiGraph))._repr_html_()
    assert html.count("<svg") == 16
    assert "4,060" in html

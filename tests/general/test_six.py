"""The census of six vertices, against enumeration, closed forms and published answers."""

import json
from collections import Counter
from functools import cache
from itertools import combinations, permutations
from math import comb

import networkx as nx
import pytest

import escape_core as ec
from escape_core.catalogue.six import SIXES
from escape_core.counts.six import counting
from tests.shared_data import shared_graph

PAIRS = list(combinations(range(6), 2))


@cache
def atlas():
    sixes = [graph for graph in nx.graph_atlas_g() if len(graph) == 6]
    connected = [graph for graph in sixes if nx.is_connected(graph)]
    others = [graph for graph in sixes if not nx.is_connected(graph)]
    return {f"6-{i}": g for i, g in enumerate(connected, 1)} | {
        f"6-d{i}": g for i, g in enumerate(others, 1)
    }


@cache
def id_by_pairs():
    return {
        tuple(to[v] in edges[to[u]] for u, v in PAIRS): id_
        for id_, edges in ((id_, nx.to_dict_of_lists(g)) for id_, g in atlas().items())
        for to in permutations(range(6))
    }


def sixes(counts):
    return {id_: n for id_, n in counts.items() if id_.startswith("6") and n}


def test_the_catalogue_is_the_atlas():
    assert {id_: set(p.edges) for id_, p in SIXES.items()} == {
        id_: set(graph.edges) for id_, graph in atlas().items()
    }
    for name, graph in {
        "prism": nx.circular_ladder_graph(3),
        "5-wheel": nx.wheel_graph(6),
        "octahedron": nx.octahedral_graph(),
        "wheel + lone vertex": nx.disjoint_union(nx.wheel_graph(5), nx.empty_graph(1)),
    }.items():
        assert nx.is_isomorphic(atlas()[ec.as_pattern(name).id], graph)


@pytest.fixture(params=["sets", "matching the dense", "programs alone"])
def method(request, monkeypatch):
    if request.param != "sets":
        monkeypatch.setattr(counting, "_SMALLER_SET_SECONDS", 1e9)
    if request.param == "programs alone":
        monkeypatch.setattr(counting, "_DENSE_EDGES", 16)


@pytest.mark.parametrize("density", [0.25, 0.55, 0.8])
def test_it_equals_enumeration(density, method):
    graph = nx.gnp_random_graph(14, density, seed=5)
    graph.add_node("lone")
    induced = Counter(
        id_by_pairs()[tuple(graph.has_edge(six[u], six[v]) for u, v in PAIRS)]
        for six in combinations(graph, 6)
    )
    assert sixes(ec.census(graph, 6).induced) == induced


def test_non_induced_counts_are_the_subsets_of_the_edges():
    graph = nx.gnp_random_graph(8, 0.45, seed=2)
    copies = Counter()
    for six in combinations(graph, 6):
        edges = [(u, v) for u, v in PAIRS if graph.has_edge(six[u], six[v])]
        for kept in (set(c) for k in range(len(edges) + 1) for c in combinations(edges, k)):
            copies[id_by_pairs()[tuple(pair in kept for pair in PAIRS)]] += 1
    assert sixes(ec.census(graph, 6).non_induced) == copies


@pytest.mark.parametrize(("a", "b"), [(1, 100_000), (2, 20_000), (40, 60)])
def test_complete_bipartite_graphs(a, b):
    expected = Counter()
    for k in range(7):
        part = nx.complete_bipartite_graph(k, 6 - k)
        expected[id_by_pairs()[tuple(part.has_edge(*p) for p in PAIRS)]] += comb(a, k) * comb(
            b, 6 - k
        )
    assert a > 2 or expected[ec.as_pattern("5-star").id] > 2**64
    assert sixes(ec.census(nx.complete_bipartite_graph(a, b), 6).induced) == +expected


def test_a_clique():
    found = ec.census(nx.complete_graph(40), 6)
    assert sixes(found.induced) == {"6-112": comb(40, 6)}
    numberings = Counter(id_by_pairs().values())
    assert sixes(found.non_induced) == {id_: k * comb(40, 6) for id_, k in numberings.items()}


@pytest.mark.parametrize(
    "name", ["inf-power.mtx", "bio-diseasome.mtx", "celegansneural.gml", "socfb-Caltech36.mtx"]
)
@pytest.mark.slow
def test_the_public_networks(name):
    expected = json.loads(shared_graph("expected-six.json").read_text())[name]
    found = ec.census(shared_graph(name), 6)
    assert {id_: found.induced[id_] for id_ in expected["induced"]} == expected["induced"]
    assert {id_: found.non_induced[id_] for id_ in expected["induced"]} == expected["non_induced"]

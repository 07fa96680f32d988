from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from escape_core import MODELS, PATTERNS, InputError, random_graph
from escape_core.teaching.models import expected_by_chance
from tests import naive


def pairs(graph):
    return {tuple(sorted(edge)) for edge in graph.edges.tolist()}


@pytest.mark.parametrize("key", MODELS)
def test_the_seed_alone_decides_the_graph(key):
    first, again, other = (pairs(random_graph(key, seed=seed, vertices=90)) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("key", MODELS)
def test_every_end_of_every_slider_gives_a_simple_graph(key):
    ranges = {name: (p.low, p.high) for name, p in MODELS[key].parameters.items()}
    for values in product(*(ranges | {"vertices": (50,)}).values()):
        graph = random_graph(key, **dict(zip(ranges, values, strict=True)))
        assert (graph.n_vertices, graph.dropped.self_loops, graph.dropped.repeats) == (50, 0, 0)


@pytest.mark.parametrize("key", MODELS)
def test_the_mean_degree_is_about_the_one_asked_for(key):
    assert random_graph(key, degree=20).degrees.mean() == pytest.approx(20, rel=0.05)


def test_a_geometric_graph_joins_the_closest_pairs():
    graph = random_graph("geometric", vertices=60, degree=40)
    by_length = sorted(
        combinations(range(60), 2),
        key=lambda pair: np.hypot(*np.subtract(*graph.positions[[*pair]])),
    )
    assert pairs(graph) == set(by_length[:1200])


def test_planting_adds_only_what_is_planted():
    background = pairs(random_graph("erdos-renyi", vertices=101, degree=4))
    clique = random_graph("planted-clique", vertices=101, degree=4, clique=9)
    star = random_graph("planted-star", vertices=101, degree=4, reach=0.3)
    assert pairs(clique) == background | set(combinations(range(9), 2))
    assert pairs(star) == background | {(0, leaf) for leaf in range(1, 31)}


@pytest.mark.parametrize("closure", [0, 0.5, 1])
def test_preferential_attachment_is_like_networkx_s(closure):
    ours = [random_graph("preferential", seed=s, degree=6, closure=closure) for s in range(8)]
    theirs = [nx.powerlaw_cluster_graph(500, 3, closure, seed=s) for s in range(8)]
    assert {graph.n_edges for graph in ours} == {3 * 497}

    def clustering_and_hubs(graphs):
        whole = nx.disjoint_union_all(graphs)
        return nx.average_clustering(whole), sum(degree > 15 for _, degree in whole.degree)

    found = clustering_and_hubs(graph.to_networkx() for graph in ours)
    assert found == pytest.approx(clustering_and_hubs(theirs), rel=0.15)


@pytest.mark.parametrize(
    ("key", "arguments", "cause"),
    [
        ("lattice", {}, "no model 'lattice'"),
        ("geometric", {"closure": 1}, "no parameter 'closure'"),
        ("geometric", {"vertices": 10**400}, "from 2 to 1,073,741,823"),
        ("geometric", {"vertices": 60.5}, "a whole number"),
        ("geometric", {"vertices": 12}, "too few for a mean degree of 12"),
        ("planted-clique", {"vertices": 14}, "too few for a clique of 15"),
        ("geometric", {"vertices": 10**9}, "more than the 1,073,741,823 edges"),
        ("geometric", {"seed": -1}, "Seed must be"),
        ("small-world", {"rewiring": float("nan")}, "from 0 to 1"),
        ("small-world", {"rewiring": "0.1"}, "a number"),
    ],
)
def test_bad_arguments_are_named(key, arguments, cause):
    with pytest.raises(InputError, match=cause):
        random_graph(key, **arguments)


@pytest.mark.parametrize("key", [key for key in MODELS if "planted" not in key])
@pytest.mark.parametrize(("vertices", "degree"), [(5000, 5), (200, 61), (30, 0)])
def test_models_go_beyond_the_sliders(key, vertices, degree):
    graph = random_graph(key, vertices=vertices, degree=degree)
    assert graph.n_vertices == vertices
    assert graph.degrees.mean() == pytest.approx(degree, rel=0.03)


@pytest.mark.parametrize("key", ["small-world", "preferential", "geometric", "regulatory"])
@pytest.mark.parametrize("degree", [12, 25, 40, 49])
def test_a_dense_model_has_the_mean_degree_that_was_asked_for(key, degree):
    assert random_graph(key, vertices=50, degree=degree).n_edges == 25 * degree


def test_the_count_by_chance_is_the_mean_over_all_graphs():
    every_pair, means = list(combinations(range(5), 2)), dict.fromkeys(PATTERNS, 0.0)
    for chosen in product((False, True), repeat=10):
        edges = [pair for pair, taken in zip(every_pair, chosen, strict=True) if taken]
        for id_, count in naive.census(5, edges)[0].items():
            means[id_] += count * 0.3 ** len(edges) * 0.7 ** (10 - len(edges))
    assert {id_: expected_by_chance(id_, 5, 3) for id_ in PATTERNS} == pytest.approx(means)

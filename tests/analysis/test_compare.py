from collections import Counter
from itertools import combinations
from math import log

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform
from scipy.stats import spearmanr

from escape_core import InputError
from escape_core.analysis.compare import compare
from escape_core.analysis.distances import classical_scaling, fitted_map, map_error
from escape_core.counts.census import census
from tests.counts import naive_orca
from tests.shared_data import shared_graph

A, B = nx.gnp_random_graph(11, 0.4, seed=1), nx.powerlaw_cluster_graph(12, 2, 0.7, seed=2)


def connected_subgraphs(graph, sizes):
    subgraphs = (nx.Graph(graph.subgraph(s)) for k in sizes for s in combinations(graph, k))
    return filter(nx.is_connected, subgraphs)


def degrees(graph):
    return tuple(sorted(degree for _, degree in graph.degree))


def shuffled(graph):
    order = np.random.default_rng(0).permutation(len(graph)).tolist()
    copy = nx.empty_graph(order)
    copy.add_edges_from(graph.edges)
    return copy


def test_relative_frequency_distance_equals_an_enumeration():
    def shape(graph):
        return degrees(graph), sum(nx.triangles(graph).values())

    shapes = {shape(g) for g in nx.graph_atlas_g()[4:53] if nx.is_connected(g)}
    assert len(shapes) == 29

    a, b = (Counter(map(shape, connected_subgraphs(graph, (3, 4, 5)))) for graph in (A, B))
    assert set(a & b) < set(a | b) < shapes, "some patterns must be absent from one, some from both"
    distance = sum(abs(log((a[s] or 0.5) / a.total() / (b[s] or 0.5) * b.total())) for s in a | b)
    np.testing.assert_allclose(compare([A, B]).distances, [[0, distance], [distance, 0]])


def test_copies_of_a_graph_have_its_frequencies():
    assert compare([A, nx.disjoint_union_all([A] * 3)]).distances[0, 1] == 0


def test_correlation_distance_equals_an_enumeration():
    # An edge, a wedge, a path, a star, a 4-cycle and a tailed triangle have the 11 orbits.
    shapes = [(1, 1), (1, 1, 2), (1, 1, 2, 2), (1, 1, 1, 3), (2, 2, 2, 2), (1, 2, 2, 3)]
    orbits = [(shape, degree) for shape in shapes for degree in set(shape)]

    def correlations(graph):
        subgraphs = connected_subgraphs(graph, (2, 3, 4))
        counts = Counter((v, (degrees(s), d)) for s in subgraphs for v, d in s.degree)
        rows = [[counts[v, orbit] for orbit in orbits] for v in graph]
        return spearmanr([*rows, [1] * 11]).statistic[np.triu_indices(11, 1)]

    distance = np.linalg.norm(correlations(A) - correlations(B))
    assert compare([A, B], distance="gcd").distances[0, 1] == pytest.approx(distance)


def test_gcd_73_equals_an_enumeration():
    def correlations(graph):
        rows = naive_orca.orbits(len(graph), graph.edges, induced=True)[0]
        return spearmanr([*rows, [1] * 73]).statistic[np.triu_indices(73, 1)]

    pair = [nx.gnp_random_graph(11, density, seed=1) for density in (0.4, 0.6)]
    distance = np.linalg.norm(correlations(pair[0]) - correlations(pair[1]))
    assert compare(pair, distance="gcd73").distances[0, 1] == pytest.approx(distance)


@pytest.mark.parametrize("distance", ["rgf", "gcd", "gcd73"])
def test_isomorphic_graphs_are_at_distance_zero(distance):
    result = compare({"a": A, "b": B, "twin": shuffled(A)}, distance=distance)
    assert result.nearest("a", 1) == [("twin", 0)]
    assert result.odd_one_out == "b"
    np.testing.assert_allclose(pdist(result.positions), squareform(result.distances), atol=1e-6)


@pytest.mark.parametrize("distance", ["rgf", "gcd", "gcd73"])
def test_graphs_of_one_model_find_each_other(distance):
    graphs = {f"social {i}": nx.powerlaw_cluster_graph(300, 4, 0.8, seed=i) for i in range(3)}
    result = compare({**graphs, "grid": nx.grid_2d_graph(15, 20)}, distance=distance)
    assert [name for name, _ in result.nearest("social 0")][2:] == ["grid"]
    assert result.odd_one_out == "grid"


@pytest.mark.parametrize("distance", ["rgf", "gcd", "gcd73"])
def test_graphs_with_no_pattern_still_have_distances(distance):
    graphs = [nx.empty_graph(0), nx.empty_graph(4), nx.path_graph(2), A]
    result = compare(graphs, distance=distance)
    assert result.names == ["graph", "graph (2)", "graph (3)", "graph (4)"]
    assert np.isfinite(result.distances).all()
    assert np.isfinite(result.positions).all()
    assert result.distribution(3).isna().all(axis=1).tolist() == [True, True, True, False]


def test_no_graph_is_odd_among_two_or_among_equals():
    assert compare([A, B]).odd_one_out is None
    assert compare([A, A, A]).odd_one_out is None
    assert compare(A).nearest() == []


def test_distributions_are_shares_of_the_induced_counts():
    result = compare(nx.star_graph(4))  # of its ten triples, six are wedges and four have no edge
    assert result.distribution(3).iloc[0].to_dict() == {"3-1": 1, "3-2": 0}
    assert result.distribution(3, connected=False).iloc[0].to_dict() == {"3-d1": 1, "3-d2": 0}
    assert result.distribution(3, connected=None).iloc[0].tolist() == [0.6, 0, 0.4, 0]


def test_brightkite_finds_its_own_published_row():
    result = compare([shared_graph("soc-brightkite.mtx")], published=True)
    (name, distance), (_, runner_up) = result.nearest(0, 2)
    assert name.startswith("soc-brightkite")
    assert distance < 1 < runner_up
    assert (len(result.names), len(result.patterns), result.odd_one_out) == (22, 27, None)
    unknown = result.distribution(5).isna().all(axis=1)
    assert list(unknown.index[unknown]) == ["tech-ip", "wiki-user-edits-page"]


@pytest.mark.parametrize("n", [2, 10, 400])
def test_the_map_recovers_points_in_a_plane(n):
    apart = pdist(np.random.default_rng(n).random((n, 2)))
    np.testing.assert_allclose(pdist(classical_scaling(squareform(apart))), apart, atol=1e-7)


def test_the_map_keeps_apart_what_classical_scaling_puts_on_one_spot():
    # The first two points differ only along the third axis, which is the shortest.
    points = [(0, 0, -5), (0, 0, 5), (8, 0, 0), (50, 25, 0), (50, -25, 0)]
    apart = pdist(points)
    assert pdist(classical_scaling(squareform(apart)))[0] < 1e-6
    placed = fitted_map(squareform(apart))
    np.testing.assert_allclose(pdist(placed), apart, rtol=0.15)
    error = np.sqrt(np.mean((pdist(placed) / apart - 1) ** 2))
    assert map_error(squareform(apart), placed) == pytest.approx(error)


def test_censuses_stand_in_for_graphs():
    counted = compare([census(A), B], 4)
    np.testing.assert_array_equal(counted.distances, compare([A, B], 4).distances)
    assert (len(counted.patterns), counted.distribution().shape) == (8, (2, 6))


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: compare([]), "from 1 to"),
        (lambda: compare([A], distance="cosine"), "'cosine'"),
        (lambda: compare([A], distance="gcd", published=True), "published networks have only"),
        (lambda: compare([census(A)], distance="gcd"), "a census has only"),
        (lambda: compare([census(A, 4)]), "counted to size 4"),
        (lambda: compare([A], 3, published=True), "size 4 or 5"),
        (lambda: compare([A]).nearest("nobody"), "no graph 'nobody'"),
    ],
)
def test_what_cannot_be_compared_is_refused(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


def test_names_stay_text_in_a_notebook():
    html = compare({"<b>x</b>": A, "b": B})._repr_html_()
    assert "&lt;b&gt;x" in html
    assert "<b>x" not in html
    assert html.count("<svg") == 6

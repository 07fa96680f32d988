import json
from itertools import combinations
from threading import Event

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from escape_core.catalogue.patterns import PATTERNS
from escape_core.counts.orbits import orbits
from escape_core.errors import Cancelled, InputError
from escape_core.search.cliques import largest_cliques
from escape_core.search.occurrences import occurrences
from escape_core.search.similar import similar_edges, similar_vertices
from escape_core.search.stars import largest_stars
from escape_viz.cli import main
from tests.explore.graphs import public_orbits, random_graphs
from tests.shared_data import expected

CONNECTED = [id_ for id_, pattern in PATTERNS.items() if pattern.connected]
PUBLIC = """soc-brightkite.mtx facebook_combined.txt ca-AstroPh.edges tech-as-caida2007.mtx
    musae_git_edges.csv brock200_3.clq p2p-Gnutella31.txt bio-diseasome.mtx socfb-Caltech36.mtx
    inf-power.mtx diseasome.gexf polblogs.gml celegansneural.gml"""


def edges_inside(graph, vertices):
    return int(np.isin(graph.edges, vertices).all(axis=1).sum())


@given(random_graphs(24))
def test_each_clique_is_the_largest_left(graph):
    left = graph.copy()
    for clique in largest_cliques(graph, k=99):
        assert clique.proven
        assert all(left.has_edge(u, v) for u, v in combinations(clique.labels, 2))
        assert len(clique) == max(map(len, nx.find_cliques(left)))
        left.remove_nodes_from(clique.labels)
    assert left.number_of_edges() == 0


@pytest.mark.parametrize("size", [64, 65, 66, 129, 130])
def test_cliques_across_word_boundaries(size):
    graph = nx.complete_graph(size + 3)
    graph.remove_edges_from([(0, 1), (2, 3), (size, size + 1)])
    first, second = largest_cliques(graph)
    assert (len(first), len(second)) == (size, 3)
    assert all(graph.has_edge(u, v) for u, v in combinations(first.labels, 2))


@pytest.mark.parametrize("name", PUBLIC.split())
def test_public_networks(name):
    counts = public_orbits(name)
    graph, cliques = counts.graph, largest_cliques(counts, k=3, seconds=600)
    assert len(cliques[0]) == expected(name)["largest_clique"]
    for clique in cliques:
        assert clique.proven
        assert edges_inside(graph, clique.vertices) == len(clique) * (len(clique) - 1) // 2
    for star in largest_stars(counts, k=3):
        assert edges_inside(graph, star.vertices[1:]) == 0
        assert edges_inside(graph, star.vertices) == len(star.leaves) >= 3


def test_out_of_time_cliques_are_real_but_not_proven():
    graph = nx.gnp_random_graph(220, 0.9, seed=1)
    cliques = largest_cliques(graph, k=2, seconds=0)
    assert [clique.proven for clique in cliques] == [False, False]
    assert not set(cliques[0].labels) & set(cliques[1].labels)
    for clique in cliques:
        assert len(clique) > 15
        assert all(graph.has_edge(u, v) for u, v in combinations(clique.labels, 2))


def test_a_hard_search_can_be_cancelled():
    counts, cancel = orbits(nx.gnp_random_graph(300, 0.9, seed=1)), Event()
    with pytest.raises(Cancelled):
        largest_cliques(counts, seconds=1e6, progress=lambda _: cancel.set(), cancel=cancel)


def assert_stars_are_right(graph):
    def apart(vertices):
        return not any(graph.has_edge(u, v) for u, v in combinations(vertices, 2))

    counts = {v: sum(map(apart, combinations(graph[v], 3))) for v in graph}
    stars = largest_stars(graph, k=99)
    assert [s.three_stars for s in stars] == sorted(filter(None, counts.values()), reverse=True)
    for star in stars:
        assert star.three_stars == counts[star.centre]
        assert len(set(star.leaves)) >= 3
        assert apart(star.leaves)
        others = set(graph[star.centre]) - set(star.leaves)
        assert len(others) == graph.degree[star.centre] - len(star.leaves)
        assert not any(apart([*star.leaves, other]) for other in others)


@given(random_graphs(14))
def test_stars_are_ranked_independent_and_maximal(graph):
    assert_stars_are_right(graph)


def test_a_star_has_three_leaves_where_greed_finds_two():
    # The neighbour with the fewest edges, 0, leaves only the clique 4 to 7.
    graph = nx.complete_graph([4, 5, 6, 7])
    graph.add_edges_from((leaf, other) for leaf in (1, 2, 3) for other in (0, 4, 5, 6, 7))
    graph.add_edges_from(("hub", v) for v in range(8))
    assert_stars_are_right(graph)


def test_the_stars_of_the_pgd_paper():
    stars = largest_stars(public_orbits("diseasome.gexf"), k=3)
    assert {star.centre for star in stars} == {"Colon cancer", "Deafness", "Leukemia"}


@pytest.mark.parametrize("id_", CONNECTED)
def test_occurrences_are_exactly_the_induced_copies(id_):
    graph, pattern = (
        nx.gnp_random_graph(15, 0.25 + len(PATTERNS[id_].edges) / 20, seed=3),
        PATTERNS[id_],
    )
    shape = nx.Graph(pattern.edges)
    matches = nx.isomorphism.GraphMatcher(graph, shape).subgraph_isomorphisms_iter()
    copies = {frozenset(match) for match in matches}
    found = occurrences(graph, id_, k=len(copies), seconds=600)
    assert found.complete
    assert len(found) == len(copies) > 0
    assert set(map(frozenset, found.labels)) == copies
    for copy in found.labels:
        for i, j in combinations(range(pattern.size), 2):
            assert graph.has_edge(copy[i], copy[j]) == shape.has_edge(i, j)


def test_occurrences_stop_early_and_are_seeded():
    graph = nx.complete_graph(300)
    found = occurrences(graph, "5-21", k=7, seconds=600)
    assert (len(found), found.complete) == (7, False)
    assert found == occurrences(graph, "5-21", k=7, seconds=600)
    assert found != occurrences(graph, "5-21", k=7, seconds=600, seed=1)
    hopeless = occurrences(graph, "5-18", seconds=0)
    assert (len(hopeless), hopeless.complete) == (0, False)
    assert occurrences(nx.star_graph(5000), "5-8", seconds=600).complete


def test_look_alikes_are_the_symmetric_ones_first():
    graph = nx.barbell_graph(5, 2)
    twin, other = similar_vertices(graph, 4, k=2)
    assert (twin.label, twin.distance) == (7, 0)
    assert other.distance > 0
    twin, other = similar_edges(graph, (5, 4), k=2)
    assert (set(twin.label), twin.distance) == ({6, 7}, 0)
    assert other.distance > 0
    assert len(similar_vertices(graph, 0, k=99)) == 11


def test_the_distance_between_profiles():
    # A 3-star's centre has degree 3 and centres one star; a leaf has degree 1 and is a leaf once.
    (leaf,) = similar_vertices(nx.star_graph(3), 0, k=1)
    assert leaf.distance == pytest.approx(np.sqrt(3 * np.log(2) ** 2 / 13))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda g: occurrences(g, "4-d3"), "connected pattern"),
        (lambda g: occurrences(g, "wheal"), "did you mean .wheel"),
        (lambda g: largest_cliques(g, seconds=-1), "time budget"),
        (lambda g: largest_stars(g, -1), "number of results"),
        (lambda g: similar_vertices(g, "nobody"), "no vertex"),
        (lambda g: similar_edges(g, (0, 2)), "no edge"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call(nx.path_graph(4))


def test_the_top_command(tmp_path, capsys):
    path = tmp_path / "g.txt"
    path.write_text("a b\nb c\nc a\nc hub\nhub x\nhub 007\n")

    def top(*options):
        assert main(["top", str(path), *options]) == 0
        return capsys.readouterr().out

    assert json.loads(top("--cliques", "-k", "1", "--json")) == [
        {"vertices": ["a", "b", "c"], "proven": True}
    ]
    assert json.loads(top("--stars", "--json")) == [
        {"vertices": ["hub", "c", "x", "007"], "center": "hub", "three_stars": 1}
    ]
    assert top("--cliques").splitlines()[1].split() == ["1", "3", "yes", "a,", "b,", "c"]
    assert top("--stars").splitlines()[1].endswith("hub: c, x, 007")

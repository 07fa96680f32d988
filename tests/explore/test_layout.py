from itertools import combinations
from threading import Event

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from scipy.spatial.distance import cdist, pdist

from escape_core.errors import Cancelled
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.layouts import layout
from escape_core.layouts.budget import edges_to_draw
from tests.explore.graphs import public_orbits, random_graphs


def assert_components_apart(graph, positions):
    parts = [positions[list(part)] for part in nx.connected_components(graph)]
    for a, b in combinations(parts, 2):
        assert ((a.max(axis=0) < b.min(axis=0)) | (b.max(axis=0) < a.min(axis=0))).any()


@settings(max_examples=40)
@given(random_graphs(40))
def test_every_vertex_has_a_place_of_its_own(graph):
    positions = layout(graph)
    assert positions.shape == (len(graph), 2)
    assert np.isfinite(positions).all()
    assert (pdist(positions) > 0.05).all()
    assert_components_apart(graph, positions)


def test_components_of_many_shapes_do_not_overlap():
    parts = [
        make(n)
        for n in range(1, 40, 3)
        for make in (nx.path_graph, nx.complete_graph, nx.star_graph)
    ]
    graph = nx.disjoint_union_all([*parts, nx.empty_graph(30), *parts[:9]])
    assert_components_apart(graph, layout(graph))


def test_the_seed_decides_the_picture():
    graph = nx.les_miserables_graph()
    assert np.array_equal(layout(graph, seed=4), layout(graph, seed=4))
    assert not np.allclose(layout(graph, seed=4), layout(graph, seed=5))


def test_a_star_opens_all_round_its_centre():
    positions = layout(nx.star_graph(60))
    x, y = (positions[1:] - positions[0]).T
    angles = np.sort(np.arctan2(y, x))
    assert np.diff(angles, append=angles[0] + 2 * np.pi).max() < np.pi / 4


def test_cliques_stand_apart():
    cliques = layout(nx.ring_of_cliques(8, 7)).reshape(8, 7, 2)
    nearest = cdist(cliques.reshape(-1, 2), cliques.mean(axis=1)).argmin(axis=1)
    assert nearest.tolist() == np.repeat(range(8), 7).tolist()


def test_a_large_lattice_is_not_folded():
    graph = nx.grid_2d_graph(150, 150)
    positions, sample = layout(graph), slice(None, None, 97)
    true = np.array(list(graph), float)
    assert np.corrcoef(pdist(positions[sample]), pdist(true[sample]))[0, 1] > 0.85


def test_a_large_small_world_is_placed_whole():
    counts = public_orbits("tech-as-caida2007.mtx")
    positions, edges = layout(counts), counts.graph.edges
    assert len(np.unique(positions, axis=0)) == counts.graph.n_vertices
    lengths = np.hypot(*(positions[edges[:, 0]] - positions[edges[:, 1]]).T)
    assert np.median(lengths) < np.median(pdist(positions[::50])) / 2


def test_own_positions_are_kept_if_they_are_usable():
    def placed(positions, **options):
        return layout(Graph.from_pairs(3, [(0, 1), (1, 2)], positions=positions), **options)

    own = [[5, 5], [7, 1], [0, 3]]
    assert placed(own).tolist() == own
    computed = placed(None).tolist()
    assert placed(own, use_own=False).tolist() == computed
    assert placed([[1, 1]] * 3).tolist() == computed
    assert placed([[np.nan, 1], *own[1:]]).tolist() == computed


def test_layout_reports_progress_and_can_be_cancelled():
    graph, reports, cancel = nx.path_graph(50), [], Event()
    layout(graph, progress=reports.append)
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert fractions[-1] > 0.9
    with pytest.raises(Cancelled):
        layout(graph, progress=lambda _: cancel.set(), cancel=cancel)


@pytest.mark.parametrize("budget", [1, 10, 100, 299, 300, 5000])
def test_the_budget_keeps_the_strongest_edges_and_puts_them_last(budget):
    graph = as_graph(nx.gnm_random_graph(100, 300, seed=1))
    strength = np.random.default_rng(0).permutation(300).astype(float)
    drawn = strength[edges_to_draw(graph, strength, budget)].tolist()
    size = min(budget, 300)
    assert drawn == sorted(set(drawn))
    assert len(drawn) == size
    assert set(range(300 - size * 4 // 5, 300)) <= set(drawn)


def test_context_brings_in_what_the_strongest_edges_leave_out():
    graph = as_graph(nx.lollipop_graph(20, 10))
    strength = (graph.edges.max(axis=1) < 20).astype(float)
    drawn = graph.edges[edges_to_draw(graph, strength, 100)]
    assert set(range(20, 30)) <= set(drawn.ravel())

from math import comb

import networkx as nx
import numpy as np
import pytest
from bokeh.embed import json_item

from escape_core import ORCA_EDGE_ROLES, ORCA_VERTEX_ROLES
from escape_core.counts.orbits import orbits
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_viz import to_matplotlib
from escape_viz.plots.network import network_plot
from escape_viz.plots.network.chart import NetworkChart
from escape_viz.plots.network.colours import Scale
from escape_viz.plots.network.measures import Measure, _total, find_key
from escape_viz.plots.network.scene import Focus, Picture, Scene, Window
from escape_viz.plots.network.still import still_figure
from escape_viz.plots.network.style import Style
from tests.counts import naive_orca
from tests.explore.graphs import public_orbits


def columns(plot, name):
    return plot.select_one({"name": name}).data_source.data


def scene_of(source, five=None):
    counts = orbits(source)
    return Scene(
        counts, np.random.default_rng(0).random((counts.graph.n_vertices, 2)), lambda _: five
    )


def test_the_presets_draw_the_counts_with_the_strongest_last():
    graph = nx.disjoint_union(nx.star_graph(6), nx.complete_graph(5))
    stars, cliques = (network_plot(graph, preset=preset) for preset in ("stars", "cliques"))
    assert columns(stars, "vertices")["value"].tolist() == [0] * 11 + [comb(6, 3)]
    assert columns(stars, "vertices")["label"][-1] == "0"
    assert columns(stars, "edges")["value"].tolist() == [0] * 10 + [comb(5, 2)] * 6
    assert columns(cliques, "vertices")["value"].tolist() == [0] * 7 + [comb(4, 3)] * 5
    assert columns(cliques, "edges")["value"].tolist() == [0] * 6 + [comb(3, 2)] * 10
    bar = stars.select_one({"name": "Vertices bar"})
    assert (bar.title, bar.major_label_overrides[1].strip()) == (
        "Vertices: star centre count",
        "20",
    )


@pytest.mark.parametrize("induced", [True, False])
def test_every_role_and_every_whole_pattern_has_the_enumerator_s_counts(induced):
    graph = Graph.from_pairs(11, list(nx.gnp_random_graph(11, 0.5, seed=1).edges))
    scene = scene_of(graph, orbits(graph, 5, edges=True))
    tables = map(np.array, naive_orca.orbits(11, graph.edges.tolist(), induced))
    sides = (scene.on_vertices, ORCA_VERTEX_ROLES[1:]), (scene.on_edges, ORCA_EDGE_ROLES)
    for table, (measures, roles) in zip(tables, sides, strict=True):
        for role in roles:
            whole = [other.number for other in roles if other.pattern == role.pattern]
            for wanted, numbers in ((role, [role.number]), (role.pattern, whole)):
                values = measures[find_key(measures, wanted)].values(induced)
                assert values.tolist() == table[:, numbers].sum(axis=1).tolist()


def test_a_figure_takes_patterns_and_roles_and_its_edges_follow():
    graph = nx.wheel_graph(5)
    plot = network_plot(graph, colour="5-18", size=ORCA_VERTEX_ROLES[69])
    assert columns(plot, "vertices")["value"].tolist() == [1] * 5
    assert columns(plot, "vertices")["label"][-1] == "0"
    assert columns(plot, "edges")["value"].tolist() == [1] * 8
    spokes = network_plot(graph, edges="wheel: spoke")
    assert columns(spokes, "edges")["value"].tolist() == [0] * 4 + [1] * 4


def test_a_whole_pattern_is_exact_where_its_roles_add_up_past_a_word():
    parts = [Measure("", "", lambda _: np.array([2**62, 1]))] * 2
    assert _total(parts, True).tolist() == [2**63, 2]


def test_the_three_largest_stars_of_the_diseasome_are_labelled_and_largest():
    plot = network_plot(public_orbits("diseasome.gexf"))
    vertices, largest = columns(plot, "vertices"), ["Colon cancer", "Deafness", "Leukemia"]
    assert [vertices["label"][v] for v in np.argsort(-vertices["size"])[:3]] == largest
    assert columns(plot, "labels")["text"][:3] == largest


def test_a_figure_says_when_it_leaves_edges_out():
    plot = network_plot(nx.complete_graph(50), budget=1000)
    assert len(columns(plot, "edges")["x0"]) == 1000
    assert plot.select_one({"name": "Edges bar"}).title.endswith("(1,000 of 1,225)")


@pytest.mark.parametrize(("n", "pairs"), [(0, []), (1, []), (5, []), (2, [(0, 1)])])
def test_the_smallest_graphs_are_drawn(n, pairs):
    plot = network_plot(Graph.from_pairs(n, pairs))
    assert np.isfinite(columns(plot, "vertices")["size"]).sum() == n
    assert json_item(plot)["root_id"] == plot.id


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"preset": "wheels"}, "preset"),
        ({"colour": "5-d3"}, "no vertex measure '5-d3'"),
        ({"edges": ORCA_VERTEX_ROLES[69]}, "no edge measure"),
        ({"categorical": True}, "name one as `colour`"),
        ({"budget": 0}, "budget"),
        ({"positions": [[0, 0]]}, "3 pairs"),
        ({"positions": {0: (0, 0), 1: (1, 1)}}, "3 pairs"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        network_plot(nx.path_graph(3), **options)


def test_counts_that_a_browser_would_round_are_sent_as_text():
    n = 400_000
    rendering = scene_of(Graph.from_pairs(n, [(0, 1)])).render(
        Style(colour="orbit 0", induced=False)
    )
    assert comb(n - 1, 3) > 2**53
    assert set(rendering.vertices["value"]) == {f"{comb(n - 1, 3):,}"}


def test_a_directed_graph_can_be_coloured_by_triad_roles():
    fan_out = nx.DiGraph([(0, 1), (0, 2), (0, 3)])
    rendering = scene_of(fan_out).render(Style(colour="triad 11"))
    assert rendering.vertex_colouring.title == "out-star 021D count (source)"
    assert (rendering.vertices["label"][-1], rendering.vertices["value"].tolist()) == (
        "0",
        [0, 0, 0, 3],
    )
    assert "triad 11" not in scene_of(nx.Graph(fan_out)).on_vertices


def test_scales_put_their_ticks_where_the_values_fall():
    assert Scale(0, 9999, log=True).levels(np.array([0, 9, 99, 9999])) == pytest.approx(
        [0, 0.25, 0.5, 1]
    )
    assert Scale(0, 2.35e8 + 1, log=True).ticks()[1] == "2.4×10⁸"
    assert Scale(0, 8, log=False).ticks() == {0: "0", 0.25: "2", 0.5: "4", 0.75: "6", 1: "8"}


def test_the_palest_colour_of_size_five_goes_to_those_that_hold_few_of_the_copies():
    measures = scene_of(nx.path_graph(2)).on_vertices
    counts = np.array([0, 3, 40, *[700] * 10, 100_000.0])  # 2% of all is reached among the 700s.
    assert Scale.of(measures["pattern 5-18"], counts, True) == Scale(700, 100_000, True, True)
    assert Scale.of(measures["orbit 19"], counts, True) == Scale(0, 100_000, True)


def test_arrowheads_follow_the_arcs_and_quad_orbits_wait_to_be_asked_for():
    digraph = nx.gnp_random_graph(9, 0.3, seed=2, directed=True)
    scene, chart = scene_of(digraph), NetworkChart()
    chart.show(scene, scene.render(Style()))
    heads = chart.figure.select_one({"name": "arrows"}).data_source.data
    assert len(heads["x"]) == digraph.number_of_edges() > scene.graph.n_edges
    at = dict(zip(scene.graph.labels, scene.positions @ [1, 1j], strict=True))
    places, headings = heads["x"] + 1j * heads["y"], 1j * np.exp(1j * heads["angle"])
    for u, v in digraph.edges:
        own = np.abs(places - (0.36 * at[u] + 0.64 * at[v])).argmin()
        assert abs(headings[own] - (at[v] - at[u]) / abs(at[v] - at[u])) < 1e-4

    strokes = chart.rendering.edges["alpha"]
    assert set(heads["alpha"]) == set(strokes)
    assert heads["size"].max() < chart.rendering.vertices["size"].min()

    bi_fan = scene.on_vertices["pattern 204"]
    assert scene.directed.lacks(bi_fan, True)
    scene.count_directed(Style(colour="pattern 204"))
    assert not scene.directed.lacks(bi_fan, True)


def test_a_saved_picture_has_the_zoom_the_highlight_and_every_edge():
    scene, window = scene_of(nx.complete_graph(40)), Window((-0.6, 0.2), (-0.1, 0.5), 400, 300)
    inside = scene.viewport(window).vertices[:3]
    axes = to_matplotlib(
        still_figure(Picture(scene, Style(budget=20), Focus(inside), window))
    ).axes[0]
    assert (*axes.get_xlim(), *axes.get_ylim()) == pytest.approx((-0.6, 0.2, -0.1, 0.5))
    (image,), (veil,) = axes.images, axes.patches
    assert np.count_nonzero(image.get_array()) > 20 * 500  # more than the 20 drawn could cover
    (lifted,) = (
        marks
        for marks in axes.collections
        if marks.zorder > veil.zorder and len(marks.get_offsets()) == 3
    )
    assert np.allclose(lifted.get_offsets(), scene.positions[inside[::-1]])
    assert {label.get_text() for label in axes.texts} <= set(map(str, inside))

"""Direction in the page, in the cases that need no browser."""

import io

import networkx as nx
import pytest

from escape_core import filter_graph, read_graph, significance
from escape_core.graph import with_arcs_reversed
from escape_viz import save_picture
from escape_viz.app.examples import Example
from escape_viz.app.origins import Origin
from escape_viz.app.store import Store
from escape_viz.plots import network_plot
from escape_viz.plots.significance import MOST_BARS
from escape_viz.views.census import CensusView
from escape_viz.views.direction import choose_direction
from escape_viz.views.explore import toolbar
from escape_viz.views.motifs import MotifsView
from tests.analysis.test_views import open_view, shown, words
from tests.explore.test_view import Page as Explore


@pytest.mark.parametrize(
    ("text", "in_census", "in_motifs"),
    [
        ("1 2\n3 2\n3 4\n4 1\n", True, True),
        ("1 2\n2 10\n1 10\n", False, True),
        ("1 2\n2 1\n3 2\n2 3\n", False, False),
        ("% sym unweighted\n1 2\n3 2\n3 4\n4 1\n", False, False),
    ],
    ids=["unsorted", "sorted", "both ways", "declared undirected"],
)
def test_which_lists_are_offered_a_direction(tmp_path, text, in_census, in_motifs):
    path = tmp_path / "pairs.txt"
    path.write_text(text)
    for view, offered in ((CensusView, in_census), (MotifsView, in_motifs)):
        _, page = open_view(view, *Origin(path).entries(), link={"motifs.samples": "20"})
        assert ("have a direction?" in words(page)) == offered


def test_reversed_arcs_stay_reversed_under_a_filter():
    graph = with_arcs_reversed(read_graph(b"from,to,w\na,b,1\nb,c,5\nb,c,6\n", directed=True))
    part = filter_graph(graph, "w>=5")
    assert part.labels[part.arcs].tolist() == [["c", "b"]]


def test_the_directed_example_has_the_feed_forward_loop_as_a_motif():
    graph = Example("regulatory").build()
    loops = nx.triadic_census(nx.DiGraph(graph.arcs.tolist()))["030T"]
    _, page = open_view(MotifsView, graph, link={"motifs.samples": "100"})
    assert f"feed-forward loop</span> occurs <b>{loops:,} times" in words(page)


def test_few_rewirings_of_many_patterns_are_too_early_to_tell():
    _, page = open_view(MotifsView, Example("regulatory").build(), link={"motifs.samples": "20"})
    assert "Too early to tell" in words(page)
    assert "none is a motif" not in words(page)


def test_a_saved_picture_shows_which_way_an_arc_runs():
    def picture(arc):
        plot = network_plot(nx.DiGraph([arc]), positions={0: (0, 0), 1: (1, 1)})
        heads = plot.select_one({"name": "arrows"}).data_source
        heads.data.update(x=[0], y=[0])
        plot.renderers = [r for r in plot.renderers if r.name == "arrows"]
        save_picture(plot, saved := io.BytesIO(), format="png")
        return saved.getvalue()

    assert picture((0, 1)) == picture((0, 1)) != picture((1, 0))


@pytest.mark.parametrize(
    ("pairs", "offered"),
    [("12 21 23 34", True), ("12 12 23 34", False), ("12 21 23 32", False)],
    ids=["one mutual pair", "a repeat", "both ways"],
)
def test_a_file_that_calls_its_arcs_edges_is_offered_their_direction(tmp_path, pairs, offered):
    nodes = "".join(f"node [ id {v} ]\n" for v in "1234")
    edges = "".join(f"edge [ source {u} target {v} ]\n" for u, v in pairs.split())
    (path := tmp_path / "worm.gml").write_text(f"graph [\n{nodes}{edges}]\n")
    store, page = open_view(CensusView, *Origin(path).entries())
    offers = [part for part in shown(page) if "1 of its 3 pairs" in getattr(part, "html", "")]
    assert ("directed?" in words(page)) == bool(offers) == offered
    for offer in offers:
        offer._handle_msg("forward")
        store.wait()
        assert {f"{u}{v}" for u, v in store.graph.labels[store.graph.arcs]} == set(pairs.split())


def test_explore_follows_the_direction_switch():
    page = Explore(nx.DiGraph([(0, 1), (1, 2), (0, 2), (2, 3)]))
    heads = page.picture.figure.select_one({"name": "arrows"}).data_source
    page.click(page.toolbar, "colour:pattern 030T")
    assert "feed-forward loop" in page.picture.rendering.vertex_colouring.title
    assert len(heads.data["x"]) == 4
    page.click(page.toolbar, "direction:off")
    assert page.store.link["graph.direction"] == "off"
    assert (len(heads.data["x"]), page.picture.rendering.style.preset) == (0, "stars")
    assert "030T" not in page.toolbar.html + page.side.html
    choose_direction(page.store, True)  # As Census and Motifs do.
    page.store.wait()
    assert len(heads.data["x"]) == 4


def test_directed_bars_keep_their_places_until_the_last_sample():
    graph = Example("regulatory").build()
    early, late = (significance(graph, 4, samples=n, directed=True) for n in (3, 60))
    first, last = (result.directed.ranking[:MOST_BARS] for result in (early, late))
    assert first != last
    store = Store()
    store.add_graph(graph)
    store.wait()
    part = MotifsView(store)
    for result, is_settled, ids in (
        (early, False, first),
        (late, False, first),
        (late, True, last),
    ):
        part._show(result, is_settled)
        bars = part._chart.object.select_one({"name": "significance"}).data
        assert bars["id"] == ids
        assert bars["p"] == [f"{result.directed.scores[id_].p:.2g}" for id_ in ids]


def test_explore_says_when_it_has_too_many_edges_for_arrowheads(monkeypatch):
    for most, told in ((3, False), (2, True)):
        monkeypatch.setattr(toolbar, "MOST_ARROWS", most)
        picture = Explore(nx.cycle_graph(3, nx.DiGraph)).picture
        assert ("arrowheads" in toolbar.what_is_drawn(picture.scene, picture.rendering)) == told


@pytest.mark.parametrize(("last", "hinted"), [("9 8", True), ("8 9", False)])
def test_the_hubs_of_a_sorted_list_are_no_hint_of_its_direction(tmp_path, last, hinted):
    (path := tmp_path / "pairs.txt").write_text("".join(f"1 {v}\n" for v in range(2, 8)) + last)
    _, page = open_view(MotifsView, *Origin(path).entries(), link={"motifs.samples": "20"})
    assert ("Its hubs stand first" in words(page)) == hinted

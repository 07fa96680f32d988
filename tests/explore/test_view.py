"""The view and the store, with no browser."""

import re

import networkx as nx
import numpy as np
import pytest
from bokeh.document import Document

from escape_core import backbone, layout
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.search.occurrences import occurrences
from escape_viz.app import answers
from escape_viz.app.snapshots import Snapshot
from escape_viz.app.store import Store
from escape_viz.ui.components import Clickable
from escape_viz.views.explore import ExploreView, drawing, searches


class Page:
    def __init__(self, source):
        self.store = source if isinstance(source, Store) else Store(threads=1)
        if self.store is not source:
            self.store.add_graph(as_graph(source))
        self.store.view = "Explore"
        view = ExploreView(self.store)
        view.refresh_if_stale()
        self.store.wait()
        self.toolbar, self.side = view._toolbar, view._sidebar.body
        self.picture, self.question = view._network, view._question
        self.unusual, self.pad = view._sidebar._unusual, view._sidebar.sketch.pad

    def find(self, pattern):
        self.store.show_pattern(pattern)
        self.store.wait()

    def click(self, part: Clickable, action):
        part._handle_msg(action)
        self.store.wait()


def test_a_selection_set_from_python_is_lifted_and_counted():
    page = Page(nx.complete_graph(9))
    page.store.selection = (1, 2, 4, 5, 6, 8)
    page.store.wait()
    assert sorted(page.picture.focus.vertices) == [1, 2, 4, 5, 6, 8]
    assert '4-clique</div></td><td class="number">15</td><td class="number">126<' in page.side.html
    page.store.selection = ()
    page.store.wait()
    assert len(page.picture.focus.vertices) == 0


@pytest.mark.parametrize("clear", [0, 1, 2])
def test_the_first_example_of_a_pattern_is_the_one_whose_shape_shows(clear):
    triangles = nx.disjoint_union_all([nx.complete_graph(3)] * 3)
    positions = np.array([(0, 0), (9, 0), (4, 0.1)] * 3)
    positions[3 * clear + 2] = 4, 7
    positions[3 * (clear - 1) :][:3] = 5  # One has all its vertices in one place.
    found = searches.clearest_first(occurrences(triangles, "3-2"), positions)
    assert len(found) == 3
    assert set(found.vertices[0]) == set(found.labels[0]) == {3 * clear + i for i in range(3)}


def test_clicks_set_the_selection_that_python_reads():
    page = Page(nx.lollipop_graph(4, 3))
    page.click(page.side, "table:cliques")
    page.click(page.side, "unfold:0")
    assert sorted(page.store.selection) == [0, 1, 2, 3]
    page.click(page.side, "vertex:5")
    assert page.store.selection == (5,)
    page.click(page.toolbar, "preset:cliques")
    assert page.store.selection == (5,)
    page.click(page.side, "close")
    assert page.store.selection == ()


def test_tables_and_details_reach_past_the_budget():
    page = Page(nx.disjoint_union(nx.star_graph(2000), nx.path_graph(600)))
    page.click(page.toolbar, "budget:1000")
    assert 2600 not in page.picture.rendering.vertex_numbers
    page.click(page.side, "vertex:2600")
    assert page.picture.focus.vertices.tolist() == [2600, 2599]
    assert "Vertex of degree 1" in page.side.html


def test_another_graph_never_shows_the_last_one():
    page = Page(nx.star_graph(["first", *"abc"]))
    page.store.add_graph(as_graph(nx.star_graph(["second", *"abcd"])))
    assert (page.side.html, page.picture.scene) == ("", None)
    page.store.wait()
    assert page.picture.rendering.vertices["label"][-1] == "second"


def test_work_dropped_while_hidden_starts_again():
    page = Page(nx.path_graph(3))
    first = page.store.current
    second = page.store.add_graph(as_graph(nx.path_graph(4)))
    page.store.view = "Census"
    page.store.choose(first)
    page.store.choose(second)
    page.store.view = "Explore"
    page.store.wait()
    assert page.picture.scene.graph is second.graph


@pytest.mark.parametrize("graph", [Graph.from_pairs(0, []), Graph.from_pairs(3, []), [(0, 1)]])
def test_every_table_of_a_bare_graph_says_something(graph):
    page = Page(graph)
    for table in ("cliques", "vertices", "edges", "missing", "stars"):
        page.click(page.side, f"table:{table}")
        assert 'class="note"' in page.side.html
    for action in ("toggle", "subject:edge"):
        page.click(page.unusual.toggle, action)
        assert len(page.unusual._spread.points) <= 3
    page.find("5-18")
    assert "<b>0</b> copies" in page.side.html


def test_actions_that_the_page_never_offered_change_nothing():
    page = Page(nx.karate_club_graph())
    before = page.toolbar.html, page.side.html
    for action in ("vertex:34", "edge:-1", "unfold:99", "step:1", "page:9", "table:x", ""):
        page.click(page.side, action)
    for action in ("budget:999999999", "colour:orbit 20", "palette:x"):
        page.click(page.toolbar, action)
    assert (page.toolbar.html, page.side.html) == before


def at_size_five(page):
    return [subject for subject in ("vertex", "edge") if page.picture.scene.size_five(subject)]


def titles(page):
    rendering = page.picture.rendering
    return rendering.vertex_colouring.title, rendering.edge_colouring.title


def test_size_five_is_counted_only_for_what_needs_it():
    page = Page(nx.wheel_graph(5))
    page.click(page.toolbar, "colour:pattern 4-5")
    assert (titles(page), at_size_five(page)) == (("diamond count", "diamond count"), [])
    page.click(page.toolbar, "edges:triangles")
    page.click(page.toolbar, "colour:orca 69")
    assert (titles(page), at_size_five(page)) == (
        ("wheel count (centre)", "triangle count"),
        ["vertex"],
    )
    page.click(page.toolbar, "edges:")
    assert titles(page) == ("wheel count (centre)", "wheel count")


@pytest.mark.parametrize("limit", ["ASK_FIRST_SECONDS", "ASK_FIRST_BYTES"])
def test_a_large_count_is_asked_for_and_vertices_come_first(monkeypatch, limit):
    page = Page(nx.wheel_graph(5))
    monkeypatch.setattr(answers, limit, -1)
    page.click(page.toolbar, "colour:pattern 5-18")
    assert "every vertex" in page.question.html
    assert (page.picture.rendering.style.preset, at_size_five(page)) == ("stars", [])
    page.click(page.question, "count")
    assert "every edge" in page.question.html
    assert titles(page) == ("wheel count", "triangle count")
    page.click(page.toolbar, "preset:cliques")
    assert page.question.html == ""
    page.click(page.toolbar, "colour:pattern 5-18")
    assert at_size_five(page) == ["vertex"]
    page.click(page.question, "count")
    assert (page.question.html, titles(page)) == ("", ("wheel count", "wheel count"))


def test_look_alikes_follow_the_size_of_the_profile():
    page = Page(nx.path_graph(11))  # Only a 4-path tells the fourth vertex from the fifth.
    page.click(page.side, "vertex:3")
    assert page.side.html.count(">0.00<") == 4
    page.click(page.side, "profile:5")
    assert page.side.html.count(">0.00<") == 1


def test_a_reload_keeps_a_role_chosen_after_a_click_on_its_pattern():
    page = Page(nx.wheel_graph(5))
    page.find("5-18")
    page.click(page.toolbar, "colour:orca 69")
    store = Store(threads=1)
    store.link = page.store.link
    Snapshot.of(page.store).restore(store)
    again = Page(store)
    assert titles(again) == ("wheel count (centre)", "wheel count")
    assert "<b>1</b> copy" in again.side.html


def test_a_ball_of_groups_opens_untangled_and_the_slider_sets_what_stays_bold():
    graph = nx.planted_partition_graph(4, 40, 0.5, 0.04, seed=1)
    page = Page(graph)
    page.click(page.side, "vertex:7")

    def bold_edges():
        alphas = page.picture.rendering.edges["alpha"]
        faint = np.bincount(np.unique(alphas, return_inverse=True)[1]).argmax()
        rows = page.picture.rendering.edge_rows[alphas != np.unique(alphas)[faint]]
        assert len(alphas) == graph.number_of_edges()
        return page.store.graph.edges[rows] // 40

    groups = bold_edges()
    assert 0.2 <= len(groups) / graph.number_of_edges() < 0.3
    assert (groups[:, 0] == groups[:, 1]).mean() > 0.95
    page.click(page.toolbar, "keep:50")
    assert 0.5 <= len(bold_edges()) / graph.number_of_edges() < 0.6
    page.click(page.toolbar, "untangle:off")
    assert np.array_equal(page.picture.scene.layout, layout(graph))
    assert (page.store.selection, page.picture.focus.vertices[0]) == ((7,), 7)
    page.click(page.toolbar, "edges:backbone_score")
    assert page.picture.rendering.edges["value"][-1] == f"{backbone(graph).scores.max():.6g}"
    assert Page(nx.karate_club_graph()).picture.scene.backbone is None


def test_stars_are_ranked_by_leaves_and_sought_without_the_earlier_ones():
    # "paired" has C(12, 3) - 6 * 10 = 160 3-stars but 6 leaves; "twin" shares those of "plain".
    graph = nx.star_graph(["paired", *range(12)])
    graph.add_edges_from((i, i + 1) for i in range(0, 12, 2))
    nx.add_star(graph, ["plain", *"abcdefgh"])
    nx.add_star(graph, ["twin", *"abcdefg"])
    page = Page(graph)

    def centres():
        return re.findall(r'class="name">(paired|plain|twin)<', page.side.html)

    assert centres() == ["paired", "plain", "twin"]
    page.click(page.side, "stars:leaves")
    assert centres() == ["plain", "twin", "paired"]
    page.click(page.side, "stars:disjoint")
    assert centres() == ["plain", "paired"]


def test_the_scatter_takes_size_five_ratios_and_attributes_with_gaps():
    graph = nx.wheel_graph(5)
    nx.set_node_attributes(graph, {0: {"age": 3.5, "kind": "hub"}, 1: {"age": 7, "kind": "rim"}})
    page = Page(graph)
    scatter = page.unusual
    for action in ("toggle", "x:orca 69", "y:attribute age"):
        page.click(scatter.toggle, action)
    assert scatter._spread.points[:2].tolist() == [[1, 0], [0, 1]]
    assert scatter._spread.dots_of(np.arange(5))["x"].tolist() == [0, 1]
    for action in ("x:lack_of_wheels", "y:attribute kind"):
        page.click(scatter.toggle, action)
    assert sorted(scatter._spread.y.ticks.values()) == ["hub", "none", "rim"]


def test_a_slow_layout_is_drafted_first_and_recolouring_does_not_hold_it_up(monkeypatch):
    graph, drawn = as_graph(nx.grid_2d_graph(6, 6)), []
    show = ExploreView._show

    def note(view, result):
        show(view, result)
        drawn.append(result[0].is_draft)
        if len(drawn) == 1:
            settling = view._settling._run
            view._on_action("preset:cliques")
            assert view._settling._run is settling is not None

    monkeypatch.setattr(drawing, "is_worth_drafting", lambda _: True)
    monkeypatch.setattr(ExploreView, "_show", note)
    page = Page(graph)
    assert (drawn[0], drawn[-1], page.picture.rendering.style.preset) == (True, False, "cliques")
    assert np.array_equal(page.picture.scene.layout, layout(graph))


def test_only_the_columns_that_changed_are_sent():
    page, sent = Page(nx.karate_club_graph()), []
    document = Document()
    document.add_root(page.picture.figure)
    document.on_change(sent.append)
    page.click(page.toolbar, "log:off")
    (vertices,) = (e for e in sent if e.model is page.picture.vertices.data_source)
    assert sorted(vertices.cols) == ["level", "size"]

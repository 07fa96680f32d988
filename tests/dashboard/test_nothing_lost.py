"""A visitor's choices outlast a filter, a join, a look at another graph, Close and a reload."""

import networkx as nx
import numpy as np
import panel as pn

from escape_core import as_graph
from escape_viz.app.filtering import show_instead
from escape_viz.views.compare import CompareView
from tests.analysis.test_views import open_view
from tests.dashboard.test_snapshots import reloaded
from tests.explore.test_view import Page as Explore
from tests.explore.test_view import titles
from tests.filters.test_page import EDGES, TEAMS, Page, file
from tests.teaching.test_view import SMALL, opened


def test_colouring_outlasts_a_filter_a_join_another_graph_and_a_step_through_a_series():
    page = Page(file("e.csv", EDGES))
    store, explore = page.store, Explore(page.store)
    explore.click(explore.toolbar, "colour:degree")
    explore.click(explore.toolbar, "edges:attribute weight")

    def look_at_another():
        first = store.current
        store.add_graph(as_graph(nx.path_graph(5)))
        store.wait()
        explore.click(explore.toolbar, "colour:triangles")
        store.choose(first)

    for change in (
        lambda: page.choose(value="2"),
        lambda: page.drop(file("teams.csv", TEAMS)),
        look_at_another,
        lambda: page.choose(split="day:month"),
        lambda: store.choose(store.entries[2]),
        page.choose,
    ):
        change()
        store.wait()
        assert explore.picture.scene.graph is store.graph
        assert titles(explore) == ("degree", "weight")


def test_a_graph_that_came_from_no_file_keeps_its_colouring_under_a_filter():
    page = Page()
    explore = Explore(page.store)
    explore.click(explore.toolbar, "colour:degree")
    page.choose(value="2")
    assert (page.store.graph.filter, titles(explore)[0]) == ("weight>=2", "degree")


def test_a_colour_whose_column_is_gone_falls_back_on_the_default():
    page = Page(file("e.csv", EDGES))
    explore = Explore(page.store)
    page.drop(file("teams.csv", TEAMS))
    explore.click(explore.toolbar, "colour:attribute team")
    for action in ("toggle", "x:attribute team"):
        explore.click(explore.unusual.toggle, action)
    joined = page.store.current
    show_instead(page.store, joined, [joined.join.before.copy()])
    page.store.wait()
    assert (titles(explore)[0], explore.unusual._spread.x.title) == ("star centre count",) * 2


def test_the_parts_of_a_series_share_their_colouring_after_a_reload_too():
    page = Page(file("e.csv", EDGES))
    page.choose(split="day:month")
    store = reloaded(page.store)
    store.wait()
    explore = Explore(store)
    explore.click(explore.toolbar, "colour:degree")
    store.choose(store.entries[2])
    store.wait()
    assert (titles(explore)[0], page.store.current.choices.style) == ("degree", None)


def test_a_series_stays_on_its_part_through_a_change_of_filter_and_a_join():
    page = Page(file("e.csv", EDGES))
    page.choose(split="day:month")
    store = page.store
    store.choose(store.entries[2])
    page.choose(split="day:month", value="5")
    assert (store.current.name, store.census.edges) == ("2024-03", 1)
    page.drop(file("teams.csv", TEAMS))
    assert store.current.name == "2024-03"
    assert "Colour by team" in page.notices._root.html
    page.choose(split="day:month", condition="day<2024-02")
    assert store.current.name == "2024-01"


def test_close_leads_back_to_the_stepper_and_to_the_brushed_list():
    page = Explore(nx.karate_club_graph())
    page.find("3-2")
    page.click(page.side, "step:3")
    third = page.store.selection
    for action in (f"vertex:{third[0]}", "role:triangles", "back", "vertex:33", "close"):
        page.click(page.side, action)
    assert "Example 3 of 45" in page.side.html
    assert (page.store.pattern, page.store.selection) == ("a-b-c-a, induced", third)

    page.click(page.unusual.toggle, "toggle")
    page.unusual._on_brush(page.unusual._spread, np.array([0, 32, 33]))
    for action in ("vertex:32", "close", "census", "close"):
        page.click(page.side, action)
    assert "Most unusual first" in page.side.html
    assert sorted(page.store.selection) == [0, 32, 33]
    page.click(page.side, "close")
    assert page.store.selection == third
    page.click(page.pad, {"serial": 1, "do": "close"})
    assert (page.store.selection, "table:stars" in page.side.html) == ((), True)


def test_a_reload_keeps_the_example_on_show():
    page = Explore(nx.karate_club_graph())
    page.find("3-2")
    page.click(page.side, "step:7")
    again = Explore(reloaded(page.store))
    assert "Example 7 of 45" in again.side.html
    assert again.store.selection == page.store.selection
    again.find("4-6")
    assert "Step through examples" in again.side.html


def test_the_link_keeps_the_choice_of_published_networks():
    graphs = [nx.path_graph(9), nx.star_graph(9)]
    store, page = open_view(CompareView, *graphs)
    assert len(store.comparison.members) > 2
    page.select(pn.widgets.Checkbox)[0].value = False
    store.wait()
    again, _ = open_view(CompareView, *graphs, link=store.link)
    assert len(again.comparison.members) == 2


def test_learn_opens_each_setting_of_a_model_as_a_graph_of_its_own():
    store, lesson = opened(SMALL)
    for degree in (6, 8, 8):
        lesson.sliders.sliders["degree"].value = degree
        store.wait()
        lesson._open.clicks += 1
    assert [entry.graph.n_edges for entry in store.entries] == [60 * 6 // 2, 60 * 8 // 2]

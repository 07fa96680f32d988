"""What the Export menu offers beyond the command line's list, with no browser."""

import csv
import json
import re

import networkx as nx
import pytest

from escape_core import as_graph, filter_graph
from escape_viz.app.store import Store
from escape_viz.views.compare import CompareView
from escape_viz.views.export import ExportMenu
from escape_viz.views.motifs import MotifsView
from tests.analysis.test_views import open_view
from tests.explore.test_view import Page as Explore

KARATE = nx.karate_club_graph()


def store_of(*graphs):
    store = Store(threads=1)
    for graph in graphs:
        store.add_graph(as_graph(graph))
        store.wait()
    return store


def exported(store, action):
    """The file's text, or None if the menu refuses."""
    menu = ExportMenu(store)
    menu._export(action)
    store.wait()
    assert not menu._job.error
    for file, _ in menu._download._files.values():
        with file:
            return file.read().decode("utf-8-sig")
    return None


def rows(store, key):
    return list(csv.DictReader(exported(store, f"data:{key}:csv").splitlines()))


def test_the_network_is_saved_as_explore_coloured_it():
    store = store_of(KARATE)
    assert exported(store, "pictures:network:svg") is None
    page = Explore(store)
    page.click(page.toolbar, "colour:attribute club")
    assert ">Mr. Hi<" in exported(store, "pictures:network:svg")


def test_triads_are_offered_for_a_directed_graph_only():
    graph = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)
    triads = {row["triad"]: int(row["induced"]) for row in rows(store_of(graph), "triads")}
    assert triads == nx.triadic_census(graph)
    assert "triads" not in ExportMenu(store_of(KARATE))._menu.html


def test_scores_are_saved_once_motifs_has_made_them():
    assert exported(store_of(KARATE), "data:scores:csv") is None
    store, _ = open_view(MotifsView, KARATE, link={"motifs.samples": "20"})
    assert {row["pattern"]: row["observed"] for row in rows(store, "scores")}["3-2"] == "45"


def test_the_orbits_of_every_loaded_graph_come_in_one_table():
    assert exported(store_of(KARATE), "data:all-orbits:csv") is None
    strong = nx.Graph(KARATE)
    strong.remove_edges_from([(u, v) for u, v, w in KARATE.edges(data="weight") if w < 3])
    table = rows(store_of(KARATE, filter_graph(as_graph(KARATE), "weight>=3")), "all-orbits")
    for condition, graph in (("", KARATE), ("weight>=3", strong)):
        triangles = {int(r["vertex"]): int(r["o3"]) for r in table if r["filter"] == condition}
        assert triangles == nx.triangles(graph)


@pytest.mark.parametrize(
    ("view", "link", "chart", "ids"),
    [
        (MotifsView, {"motifs.size": "3", "motifs.samples": "20"}, "analyses:motifs", "3-1 3-2"),
        (CompareView, {"compare.size": "3"}, "analyses:distributions", "3-1 3-2"),
        (CompareView, {"census.size": "3"}, "pictures:census", "3-1 3-2"),
        (
            CompareView,
            {"ratios.size": "3", "ratios.kind": "All"},
            "pictures:ratios",
            "3-1 3-2 3-d1 3-d2",
        ),
    ],
)
def test_a_chart_is_saved_with_the_patterns_chosen_in_its_view(view, link, chart, ids):
    store, page = open_view(view, KARATE, link=link)
    assert re.findall(r">(\d-d?\d+)<", exported(store, f"{chart}:svg")) == ids.split()
    options = [option for part in page.select() for option in getattr(part, "options", ())]
    assert ("6 vertices" in options) == (view is MotifsView)


def test_the_census_table_follows_the_size_and_the_direction_but_json_stays_whole():
    graph = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)
    store = store_of(graph)
    store.remember({"census.size": 4})
    assert {row["pattern"][0] for row in rows(store, "census")} == {"3", "4"}
    store.remember({"graph.direction": "on"})
    counts = {row["pattern"]: int(row["induced"]) for row in rows(store, "census")}
    assert counts.items() >= nx.triadic_census(graph).items()
    assert len(counts) == 16 + 218
    assert json.loads(exported(store, "data:census:json"))["size"] == 5

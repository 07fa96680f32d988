"""What the Export menu offers beyond the command line's list, with no browser."""

import csv

import networkx as nx

from escape_core import as_graph, filter_graph
from escape_viz.app.store import Store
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

"""What is kept for a reload, and who gives way when there is no room."""

import asyncio
from datetime import date, timedelta

import networkx as nx

from escape_core import as_graph
from escape_viz.app import snapshots
from escape_viz.app.snapshots import Snapshot, SnapshotCache
from escape_viz.app.store import Store
from tests.filters.test_page import Page, file


def reloaded(store):
    again = Store(threads=1)
    Snapshot.of(store).restore(again)
    return again


def test_a_series_is_kept_as_its_source_and_comes_back_whole(monkeypatch):
    # Day d has a star of d % 5 + 1 edges. The source fits three times over; its parts would not.
    days = [date(2024, 1, 1) + timedelta(d) for d in range(60)]
    rows = [f"hub{d},v{d}-{k},1,{day}\n" for d, day in enumerate(days) for k in range(d % 5 + 1)]
    monkeypatch.setattr(snapshots, "KEEP_BYTES", 200_000)
    page = Page(file("days.csv", "from,to,weight,day\n" + "".join(rows)))
    page.choose(split="day:day")
    page.store.remove([page.store.entries[3]])
    page.store.choose(page.store.entries[40])
    assert {entry.graph for entry in Snapshot.of(page.store).entries} == {None}
    store = reloaded(reloaded(page.store))  # The second reload comes before the first has finished.
    store.wait()
    expected = [(str(day), d % 5 + 1) for d, day in enumerate(days) if d != 3]
    assert [(entry.name, entry.graph.n_edges) for entry in store.entries] == expected
    assert (store.current.name, store.census.edges, store.series) == (*expected[40], True)


def test_the_largest_tab_gives_way_whenever_it_left(monkeypatch):
    def tab(*sizes):
        store = Store(threads=1)
        for size in sizes:
            store.add_graph(as_graph(nx.empty_graph(size)))
        store.wait()
        return Snapshot.of(store)

    async def sizes_kept(order):
        cache = SnapshotCache()
        for key in order:
            cache.add(key, tabs[key])
        return {key: [entry.graph.n_vertices for entry in cache.get(key).entries] for key in order}

    monkeypatch.setattr(snapshots, "KEEP_BYTES", 100_000)  # A thousand vertices.
    monkeypatch.setattr(snapshots, "release_soon", lambda: None)
    tabs = {"small": tab(100), "middle": tab(200), "large": tab(800, 50)}
    for order in (list(tabs), list(tabs)[::-1]):
        assert asyncio.run(sizes_kept(order)) == {"small": [100], "middle": [200], "large": [50]}

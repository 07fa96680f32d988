"""No file that a visitor opens is lost, and a doubtful one can be read in its other way."""

import re
from random import Random
from threading import Event

import pytest

from escape_viz.app.examples import Example
from escape_viz.app.loading import join_as_vertex_data, open_files
from escape_viz.app.origins import Origin
from escape_viz.app.snapshots import Snapshot
from escape_viz.app.store import Store
from escape_viz.views.notices import Notices
from tests.dashboard.test_store import opened, uploaded
from tests.io.tables.generated import from_the_field
from tests.io.tables.test_readings import rides

RING = "".join(f"{v} {(v + 1) % 30}\n" for v in range(30)).encode()
UNDECIDED = from_the_field("purchases", 20, Random(1)).text().encode()


def names(store):
    return [entry.name for entry in store.entries]


def shown(store):
    return Notices(store, lambda: None)._root.html


def click(store, label):
    notices = Notices(store, lambda: None)
    notices._on_action(re.search(rf'data-action="([^"]+)">(<b>)?{label}', notices._root.html)[1])
    store.wait()


def dropped(store, *origins):
    open_files(store, origins, joins=True)
    store.wait()
    return store


@pytest.fixture
def held(monkeypatch):
    """Files called slow.txt are not read until this event is set."""
    release, entries = Event(), Origin.entries

    def slowly(origin, **watching):
        assert origin.name != "slow.txt" or release.wait(60)
        return entries(origin, **watching)

    monkeypatch.setattr(Origin, "entries", slowly)
    return release


MOVES = {
    "b.txt": lambda store: open_files(store, [uploaded("b.txt", b"x y\n")]),
    "a.txt": lambda store: store.choose(store.entries[0]),
    "Karate club": lambda store: store.open_example(Example("karate")),
}


@pytest.mark.parametrize("wanted", MOVES)
def test_a_file_that_is_left_behind_still_joins_the_list(held, wanted):
    store = opened(uploaded("a.txt", RING))
    open_files(store, [uploaded("slow.txt", RING)])
    MOVES[wanted](store)
    assert "Still reading <b>slow.txt" in shown(store)
    assert "slow.txt" in [origin.name for origin in Snapshot.of(store).opening]
    held.set()
    store.wait()
    assert names(store).count("slow.txt") == 1
    assert wanted.lower() in store.current.name.lower()
    assert shown(store) == ""


def test_a_file_that_is_left_behind_can_be_stopped(held):
    store = opened(uploaded("a.txt", RING))
    open_files(store, [uploaded("slow.txt", RING)])
    store.choose(store.current)
    click(store, "Stop")
    held.set()
    assert (names(store), store.unopened) == (["a.txt"], [])


def test_a_question_about_columns_outlasts_another_file_and_a_reload():
    store = opened(uploaded("orders.csv", UNDECIDED))
    store.problems = []  # as an upload does
    opened(uploaded("a.txt", RING), store=store)
    Snapshot.of(store).restore(reloaded := Store())
    reloaded.wait()
    for page in (store, reloaded):
        click(page, "“customer” and “product”")
        assert (names(page), shown(page)) == (["a.txt", "orders.csv"], "")


def test_a_rival_is_one_click_away_or_can_be_dismissed():
    table = rides(Random(1))
    store = opened(uploaded("<r>.csv", table.text().encode()))
    assert "<b>&lt;r&gt;.csv</b> was read as comma-separated, columns buyer and" in shown(store)
    click(store, "Use “pickup” and “dropoff”")
    assert set(store.graph.labels) == {row[end] for row in table.rows for end in (2, 3)}
    assert (names(store), shown(store)) == (["<r>.csv"], "")
    assert "no rows" in shown(opened(uploaded("h.csv", b"from,to\n"), store=store))
    click(store, "Dismiss")
    assert shown(store) == ""


def test_a_table_that_could_be_a_graph_is_offered_for_joining():
    table = uploaded("t.txt", "".join(f"{v} {v // 2}\n" for v in range(1, 30)).encode())
    store = dropped(opened(uploaded("a.txt", RING)), table)
    assert store.current.name == "t.txt"
    click(store, "Join it")
    assert names(store) == ["a.txt"]
    assert store.graph.vertex_attributes["column 2"][store.graph.index_of("9")] == 4


def test_any_table_can_be_declared_vertex_data():
    store = opened(uploaded("a.txt", RING))
    join_as_vertex_data(store, uploaded("t.csv", b"from,to\n3,4\n"), store.current)
    store.wait()
    assert store.graph.vertex_attributes["to"][store.graph.index_of("3")] == 4
    join_as_vertex_data(store, uploaded("u.csv", b"p,q\nx,y\n"), store.current)
    store.wait()
    assert "no column names a vertex" in store.loading.error


def test_the_files_of_a_tu_collection_open_as_one():
    files = {
        "A": "1, 2\n3, 4\n4, 5\n",
        "graph_indicator": "1\n1\n2\n2\n2\n",
        "graph_labels": "7\n8\n",
    }
    origins = [uploaded(f"T_{part}.txt", text.encode()) for part, text in files.items()]
    store = dropped(Store(), *origins)
    assert [(e.graph.n_edges, e.group) for e in store.entries] == [(1, "7"), (2, "8")]
    assert store.problems == []

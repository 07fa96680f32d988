"""The Filter control and dropped vertex tables, against a store with no browser."""

import re
from dataclasses import asdict, replace

import networkx as nx
import pytest

from escape_core import as_graph, read_graph
from escape_core.filters.choices import choices_of, has_choices
from escape_viz.app.filtering import Filter
from escape_viz.app.loading import open_files
from escape_viz.app.origins import Origin, Upload
from escape_viz.app.snapshots import Snapshot
from escape_viz.app.store import Store
from escape_viz.views.compare.jobs import features_csv
from escape_viz.views.filter import FilterControl
from escape_viz.views.filter_notices import FilterNotices
from escape_viz.views.graph_bar import GraphBar
from tests.explore.test_view import Page as Explore

EDGES = (
    "from,to,weight,day\na,b,1,2024-01-05\nb,a,6,2024-01-06\nb,c,2,2024-03-01\nc,d,7,2024-03-02\n"
)
TEAMS = "id,team\na,red\nb,red\nc,blue\nd,blue\n"


def file(name, text):
    upload = Upload(name)
    upload.append(text.encode())
    return Origin(upload)


class Page:
    def __init__(self, *origins):
        self.store = Store(threads=1)
        self.control = FilterControl(self.store)
        self.notices = FilterNotices(self.store, self.control)
        self.drop(*origins)

    def drop(self, *origins):
        open_files(self.store, origins, joins=True)
        self.store.wait()

    def choose(self, **fields):
        if not self.control.form:
            self.control.open()
            self.store.wait()
        self.control._handle_msg(asdict(Filter(**{"column": "weight"} | fields)))
        self.store.wait()

    @property
    def counted(self):
        return [(entry.name, entry.census.edges) for entry in self.store.entries]


def test_a_filter_takes_the_place_of_its_graph_until_it_is_cleared():
    page = Page(file("other.txt", "1 2\n"), file("e.csv", EDGES), file("last.txt", "1 2\n"))
    page.store.choose(page.store.entries[1])
    whole = page.store.graph
    page.choose(value="5")
    assert page.counted == [("other.txt", 1), ("e.csv", 2), ("last.txt", 1)]
    assert page.control.stops == {"sign": ">=", "values": list("267"), "edges": [3, 2, 1]}
    page.choose(value="2", merge="count")
    assert (page.store.census.filter, page.store.census.edges) == ("count()>=2", 0)
    page.choose(value="2", split="day:month")
    assert page.counted[1:-1] == [("2024-01", 1), ("2024-02", 0), ("2024-03", 2)]
    assert page.store.series
    assert page.store.counted == page.store.entries[1:-1]
    page.choose(split=">=", thresholds="2, 7,", condition="day>=2024-03")
    assert page.counted[1:-1] == [("weight>=2", 2), ("weight>=7", 1)]
    table = features_csv(page.store.counted).getvalue().decode()
    assert table.endswith(",day>=2024-03 and weight>=7\n")
    page.choose()
    assert (page.store.graph, page.store.series, len(page.counted)) == (whole, False, 3)


def test_a_bad_condition_is_explained_and_loses_nothing():
    page = Page(file("e.csv", EDGES))
    page.choose(value="5")
    page.choose(value="5", condition="size>1")
    assert "no column “size”" in page.control.status["problem"]
    for message in (None, {"value": "9"}, asdict(Filter("weight", value="9", sign="!"))):
        page.control._handle_msg(message)
    page.store.wait()
    assert page.counted == [("e.csv", 2)]


def test_a_filter_and_a_table_outlast_a_reload_and_another_reading():
    page = Page(file("e.csv", EDGES))
    page.choose(value="2")
    page.drop(file("teams.csv", TEAMS))
    assert page.store.graph.filter == "weight>=2"
    page.choose(value="2", split="team")
    reloaded = Page()
    Snapshot.of(page.store).restore(reloaded.store)
    reloaded.store.wait()
    origin = reloaded.store.current.origin
    open_files(reloaded.store, [replace(origin, options={"directed": False})])
    reloaded.store.wait()
    assert reloaded.counted == [("team=blue", 1), ("team=red", 1)]
    assert reloaded.store.graph.arcs is None
    reloaded.choose()
    assert reloaded.counted == [("e.csv", 3)]


def test_a_table_joins_the_graph_that_it_came_with_and_can_be_a_graph_after_all():
    page = Page(file("a-teams.csv", TEAMS), file("e.csv", EDGES))
    assert page.counted == [("e.csv", 3)]
    assert list(page.store.graph.vertex_attributes) == ["team"]
    page.notices._on_action("undo")
    page.store.wait()
    assert page.counted == [("e.csv", 3), ("a-teams.csv", 4)]
    assert page.store.entries[0].graph.vertex_attributes == {}


def test_a_table_of_many_more_names_than_the_graph_has_is_joined():
    page = Page(file("e.csv", EDGES))
    page.drop(file("all.csv", TEAMS + "".join(f"v{k},green\n" for k in range(500))))
    assert page.counted == [("e.csv", 3)]
    assert "leaving out 500 rows" in page.store.graph.summary


@pytest.mark.parametrize(
    ("source", "offered"),
    [
        (b"1 2\n2 3\n", False),
        (b"1 2\n2 1\n2 3\n3 2\n3 3\n", False),
        (b"1 2\n2 1\n2 3\n", False),
        (b"1 2\n1 2\n2 3\n", True),
        (b"1 2 5\n2 3 6\n", True),
        (nx.karate_club_graph(), True),
    ],
)
def test_the_control_is_offered_only_when_there_is_something_to_choose_by(source, offered):
    assert has_choices(as_graph(source)) == offered


def test_columns_are_offered_for_what_they_hold():
    rows = "from,to,stamp,r,kind\na,b,1082040961,-0.5,x\nb,c,1082040962,0.5,x\nc,d,1082040963,1,y\n"
    found = choices_of(read_graph(rows.encode()))
    assert (found.amounts, found.signed, found.times) == (["r", "stamp"], ["r"], ["stamp"])
    assert list(found.categories) == ["kind"]


def test_a_joined_table_offers_its_column_as_the_colour():
    page = Page(file("e.csv", EDGES), file("teams.csv", TEAMS))
    assert "Colour by team" in page.notices._root.html
    page.notices._on_action("colour")
    assert page.store.view == "Explore"
    assert Explore(page.store).picture.rendering.vertex_colouring.title == "team"


def test_vertices_that_a_filter_leaves_alone_are_not_drawn():
    page = Page(file("e.csv", EDGES))
    page.choose(value="7")
    assert page.store.graph.n_vertices == 4
    assert sorted(Explore(page.store).picture.rendering.vertices["label"]) == ["c", "d"]


def test_the_arrows_beside_the_name_step_through_a_series():
    page = Page(file("other.txt", "1 2\n"), file("e.csv", EDGES))
    page.store.choose(page.store.entries[1])
    page.choose(split="day:month")
    bar = GraphBar(page.store, print, print)._root
    for arrow, place in (("Next", 2), ("Previous", 1), ("Previous", 3)):
        bar._handle_msg(re.search(rf'data-action="(\S+)" aria-label="{arrow}', bar.html)[1])
        assert page.store.current.name == f"2024-0{place}"
        assert f"{place} of 3" in bar.html
    page.store.wait()

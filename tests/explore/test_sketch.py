"""The sketch, with no browser. Expected values come from enumeration or from closed forms."""

import re
from collections import Counter
from html import unescape
from itertools import combinations, count
from math import comb

import networkx as nx
import pytest

from escape_core import PATTERNS, InputError, as_graph, as_pattern
from escape_core import count as count_copies
from escape_core.catalogue.triads import TRIADS
from escape_viz.app.address_bar import follow_link, link_of
from escape_viz.app.dashboard import Dashboard
from escape_viz.app.examples import MADE_UP, Example
from escape_viz.app.store import Store
from escape_viz.views.census import CensusView
from escape_viz.views.explore.sketch import questions
from escape_viz.views.explore.sketch.offers import OffersOf
from escape_viz.views.explore.sketch.pad import lettered, read, written
from escape_viz.views.export import Download
from tests.explore.test_view import Page

KARATE = nx.karate_club_graph()
TRIANGLES = [t for t in combinations(KARATE, 3) if KARATE.subgraph(t).size() == 3]
_serials = count(1)


class Sketch(Page):
    def __init__(self, source, text=""):
        super().__init__(source)
        if self.store.pattern is None:
            self.find(text)

    def send(self, **message):
        self.click(self.pad, {"serial": next(_serials), **message})

    def press(self, *actions):
        for action in actions:
            assert f'data-action="{action}"' in self.side.html
            self.click(self.side, action)

    @property
    def words(self):
        return " ".join(unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", " ", self.side.html)).split())

    @property
    def colours(self):
        drawn = self.picture.rendering
        return dict(zip(drawn.vertex_numbers.tolist(), drawn.vertices["value"], strict=True))

    @property
    def places(self):
        return {v["name"]: (v["x"], v["y"]) for v in self.pad.shown["vertices"]}


@pytest.fixture
def saved(monkeypatch):
    files = {}

    def keep(_, name, file):
        with file:
            file.seek(0)
            files[name.rpartition("-")[2]] = file.read().decode()

    monkeypatch.setattr(Download, "offer", keep)
    return files


def test_the_drawing_and_the_text_follow_each_other_and_can_be_undone():
    page = Sketch(KARATE)
    places = {"a": (-50, 0), "b": (0, 40), "c": (50, 0)}
    vertices = [{"name": name, "x": x, "y": y} for name, (x, y) in places.items()]
    page.send(vertices=vertices[:1], clauses=[])
    assert (page.store.pattern, page.pad.mistake) == ("a", {})
    page.send(vertices=vertices, clauses=[["edge", [0, 1], ""]])
    assert page.words.startswith("Join the pieces")
    page.send(vertices=vertices, clauses=[["edge", [v, (v + 1) % 3], ""] for v in range(3)])
    assert page.store.pattern == "a-b-c-a"
    assert page.words.startswith(f"{len(TRIANGLES)} copies")

    for text in ("a-b-c, a!", "a-b-c, a!-c"):
        page.send(text=text)
        assert (page.places, bool(page.pad.mistake)) == (places, text.endswith("!"))
    wedges = sum(comb(d, 2) for _, d in KARATE.degree) - 3 * len(TRIANGLES)
    assert page.words.startswith(f"{wedges} copies")
    page.send(do="undo")
    assert page.store.pattern == "a-b-c-a"
    page.send(do="redo")
    assert ["no edge", [0, 2], ""] in page.pad.shown["clauses"]
    page.send(do="close")
    assert (page.store.pattern, page.picture.rendering.style.preset) == (None, "stars")


def test_every_pattern_of_a_census_is_written_out_as_itself():
    for pattern in [*PATTERNS.values(), *TRIADS.values(), as_pattern("7-clique")]:
        if pattern.connected:
            text = written(lettered(pattern))
            assert "v" not in text
            assert read(text).canonical == pattern.canonical


def test_roles_colour_the_network_and_mark_the_examples(saved):
    page = Sketch(KARATE, "a-b-c-a, c-tip")
    copies = {
        (frozenset(t) - {c}, c, tip) for t in TRIANGLES for c in t for tip in set(KARATE[c]) - {*t}
    }
    page.press("role:tip")
    tips = Counter(tip for _, _, tip in copies)
    assert page.colours == {v: tips[v] for v in KARATE}
    page.press("step:1", "step:2")
    a, b, c, tip = page.store.selection
    assert (frozenset((a, b)), c, tip) in copies
    labels = page.picture.scene.highlight(page.picture.focus)[0]["label"]
    assert sorted(labels) == [f"a: {a}", f"b: {b}", f"c: {c}", f"tip: {tip}"]
    assert len(page.picture.focus.edges) == 4

    page.press("tab:save", "save:copies.csv", "save:network.svg")
    rows = [list(map(int, line.split(",")[1:])) for line in saved["copies.csv"].split()[1:]]
    assert len(rows) == len(copies)
    assert {(frozenset(row[:2]), *row[2:]) for row in rows} == copies
    assert "tailed triangle, as tip" in saved["network.svg"]
    page.press("induced")
    alone = sum(not pair & set(KARATE[tip]) for pair, _, tip in copies)
    assert page.words.startswith(f"{alone} copies")


def test_mistakes_are_shown_at_their_place_and_odd_messages_change_nothing():
    page = Sketch(KARATE, "a-b[clubb=1]")
    assert "clubb" in page.pad.mistake["wrong"]
    assert "club" in page.pad.mistake["cause"]
    page.find("9-cycle")
    assert "8" in page.pad.mistake["cause"]
    page.send(text="a-b")
    before = page.side.html
    for message in ({"vertices": 3}, {"vertices": [{}], "clauses": []}, {"do": "?"}):
        page.send(**message)
    for action in ("start:0", "relax:0", "save:copies.csv", "exact", "tab:x"):
        page.click(page.side, action)
    assert (page.store.pattern, page.side.html, page.pad.mistake) == ("a-b", before, {})
    page.send(vertices=page.pad.shown["vertices"], clauses=[["edge", [0, 1], "weight>"]])
    assert page.store.pattern == "a-b"
    assert page.pad.mistake


def test_with_no_copies_it_says_which_clause_to_relax():
    page = Sketch(nx.complete_graph(5), "a-b-c-d-a, a!-c")
    assert f"Allow a–c {3 * comb(5, 4)}" in page.words
    page.press("relax:0")
    assert page.store.pattern == "a-b-c-d-a"


def test_a_long_count_is_estimated_and_waits_for_a_yes(monkeypatch):
    monkeypatch.setattr(questions, "planned", lambda *_, **__: questions.Cost(600))
    page = Sketch(KARATE, "a-b-c-a")
    low, high = map(int, re.search(r"An estimate: (\d+) to (\d+)", page.words).groups())
    assert page.words.startswith("≈")
    assert low - 2 <= len(TRIANGLES) <= high + 2
    page.press("exact")
    assert page.words.startswith(f"{len(TRIANGLES)} copies")
    assert "estimate" not in page.words
    page.send(text="6-clique")
    assert page.words.startswith("? copies Induced None met")
    assert "One change" not in page.words


def test_a_selection_opens_as_its_pattern():
    page = Page(nx.DiGraph([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)]))
    page.store.selection = (0, 4)
    page.store.wait()
    assert "Find more like this" not in page.side.html
    page.store.selection = (2, 0, 1)
    page.store.wait()
    page.click(page.side, "like")
    assert read(page.store.pattern).id == "030T"
    assert "<b>2</b> copies" in page.side.html


def test_a_split_is_listed_and_tested(saved):
    page = Sketch(KARATE, "a-b-c-a")
    page.press("tab:split", "split:1", "alike")
    assert page.store.link["sketch.split"] == "club"
    within = sum(len({KARATE.nodes[v]["club"] for v in t}) == 1 for t in TRIANGLES)
    assert f"A A A {within} " in page.words
    page.press("tab:chance", "test", "save:histogram.svg")
    assert f"More than chance. {within} here" in page.words
    assert "shuffles club" in page.words
    bars = re.findall(r"<title>([\d,]+) from", page.side.html)
    assert sum(int(bar.replace(",", "")) for bar in bars) == 1000
    assert f"here: {within}" in saved["histogram.svg"]


def test_the_pattern_is_in_the_link_and_carries_over_a_series(saved):
    store = Store(threads=1)
    follow_link(store, "?view=explore&pattern=a-b-c-a")
    for size in (4, 5, 6):
        store.add_graph(as_graph(nx.complete_graph(size)))
    store.series = True
    page = Sketch(store)
    page.press("tab:series", "save:counts.csv", "graph:1")
    assert [line.split(",")[-4] for line in saved["counts.csv"].splitlines()[1:]] == [
        "4",
        "10",
        "20",
    ]
    assert page.words.startswith("10 copies")
    assert set(page.colours.values()) == {comb(4, 2)}
    assert "pattern=a-b-c-a&sketch.tab=series" in link_of(store)


def test_python_reads_and_sets_the_pattern():
    store = Store(threads=1)
    store.add_graph(as_graph(KARATE))
    dashboard = Dashboard(store)
    assert dashboard.pattern is None
    dashboard.pattern = nx.cycle_graph(4)
    store.wait()
    assert (store.view, str(dashboard.pattern)) == ("Explore", "a-b-c-d-a")
    with pytest.raises(InputError, match="no link"):
        dashboard.pattern = "a=b"
    assert store.pattern == "a-b-c-d-a"


@pytest.mark.parametrize("key", [*MADE_UP, "southern-women"])
def test_every_starter_and_condition_of_an_example_finds_something(key):
    page = Sketch(Example(key).build())
    offers = page.store.current.answers.get(OffersOf())
    texts = [f"a[{c}]-b" for own in offers.on_vertices.values() for c in own[:2]]
    texts += [f"a-[{c}]-b" for own in offers.on_edges.values() for c in own]
    assert len(offers.starters) >= 4
    assert offers.splits
    for text in [*offers.starters.values(), *texts]:
        assert count_copies(page.store.graph, text).count, text


def test_the_census_of_two_sides_has_their_motifs_and_they_open_in_the_sketch():
    store = Store(threads=1)
    store.add_graph(as_graph(nx.complete_bipartite_graph(3, 4)))
    view = CensusView(store)
    view.refresh_if_stale()
    store.wait()
    cards = view._two_mode.parts[0]
    figures = dict(re.findall(r'data-pattern="(M\d+)".*?data-figure="induced">(\d+)', cards.html))
    assert (figures["M6"], "M5" in figures) == (str(comb(3, 2) * comb(4, 2)), False)
    cards._handle_msg("M16")
    assert Sketch(store).words.startswith(f"{comb(3, 2) * comb(4, 3)} copies")
    store.view = "Census"
    store.add_graph(as_graph(KARATE))
    store.wait()
    assert not cards.visible

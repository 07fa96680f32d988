"""The page itself, and its Census, Ratios and Trends views."""

import re
from math import comb
from random import Random

import networkx as nx
import pytest

from escape_core import census, save_census
from escape_viz.views.registry import VIEWS
from tests import naive
from tests.browser.driving import Server, expect
from tests.io.tables.test_readings import rides
from tests.shared_data import expected, shared_graph

# Size 5 of a graph called held* runs until it is cancelled; that of long* is predicted to be slow.
HOLDING = """
from escape_core import Cancelled, Progress
from escape_viz.app import answers, counting
from escape_viz.views import upload

upload.MAX_UPLOAD_BYTES = 2_000_000
census = counting.census

def held(graph, size, **options):
    if graph.name.startswith("held") and size == 5:
        options["progress"](Progress("Counting wheels", 0.25, 42))
        options["cancel"].wait()
        raise Cancelled
    return census(graph, size, **options)

counting.census = held
counting.CensusOf.cost = lambda _, graph, run: answers.Cost(600 * graph.name.startswith("long"))
"""


@pytest.fixture(scope="module")
def holding_server(browser):
    with Server.escape_viz(setup=HOLDING) as server:
        yield server


@pytest.fixture
def saved(tmp_path):
    def save(name, graph):
        nx.write_edgelist(graph, tmp_path / name, data=False)
        return tmp_path / name

    return save


def shown(visitor, text):
    return expect(visitor.page.get_by_text(text).filter(visible=True).first).to_be_visible()


def press(visitor, name):
    visitor.page.get_by_role("button", name=name, exact=True).click()


def test_a_real_file_gets_its_exact_numbers_in_every_view(visit):
    path, answer = shared_graph("soc-brightkite.mtx"), expected("soc-brightkite.mtx")
    visitor = visit()
    expect(visitor.page.locator(".graph-name")).to_have_text("Les Misérables")
    expect(visitor.page.locator("[data-pattern]")).to_have_count(21)

    visitor.upload(path, shows="soc-brightkite.mtx")
    shown(visitor, "56,739 vertices, 212,945 edges")
    press(visitor, "All")
    for size in (5, 4, 3):
        press(visitor, f"{size} vertices")
        ids = [id_ for id_ in answer["induced"] if id_.startswith(str(size))]
        visitor.expect_figures(ids[0], answer["induced"][ids[0]], answer["non_induced"][ids[0]])
        expect(visitor.page.locator("[data-pattern] svg")).to_have_count(len(ids))
        cards = visitor.page.locator("[data-pattern]").evaluate_all(
            "all => all.map(card => [card.dataset.pattern,"
            " [...card.querySelectorAll('[data-figure]')].map(figure => figure.innerText)])"
        )
        kinds = ("induced", "non_induced")
        assert dict(cards) == {id_: [f"{answer[kind][id_]:,}" for kind in kinds] for id_ in ids}
    assert answer["induced"]["5-d1"] > 2**53
    visitor.page.get_by_text("Time per pass").click()
    shown(visitor, re.compile(r"\d ms"))

    visitor.open_view("Ratios")
    visitor.expect_figures("5-8", "2.34%", "14.8%")
    visitor.open_view("Trends")
    shown(visitor, "There are 12.1 hatted 4-cliques for each wheel, where chance gives 2")
    shown(visitor, "96.9% of wheels and 83.8% of hatted 4-cliques have another edge")
    shown(visitor, "11.1% of the time with 1, 62.6% with 2 and 84.4% with 3")
    shown(visitor, "75.9% of near 5-cliques are complete")
    assert visitor.source("wheel")["wheels"] == ["15,356,905"]


def test_a_link_reproduces_a_demo_and_a_pattern_leads_to_explore(visit):
    visitor = visit(example="planted-clique", vertices=60, degree=2, clique=12, seed=3)
    visitor.expect_figures("5-21", comb(12, 5), comb(12, 5))
    visitor.page.locator('[data-pattern="5-21"]').click()
    expect(visitor.page).to_have_url(re.compile(r"example=planted-clique.*clique=12.*view=explore"))
    shown(visitor, re.compile("5-clique"))

    other = visit(example="florentine")
    induced, non_induced = naive.census(
        15, nx.convert_node_labels_to_integers(nx.florentine_families_graph()).edges
    )
    other.expect_figures("5-2", induced["5-2"], non_induced["5-2"])
    other.expect_figures("5-21", 0, 0)
    other.page.locator(".graph-name").click()
    expect(other.page.get_by_label(re.compile("^Remove"))).to_have_count(1)

    visitor.open_view("Trends")
    expect(visitor.page).to_have_url(re.compile("view=trends"))
    visitor.page.reload()
    shown(visitor, "60 vertices")
    shown(visitor, "The lack of wheels")


def test_a_refused_file_leaves_the_last_graph_and_can_be_read_another_way(visit, tmp_path):
    path = tmp_path / "<img src=x onerror=alert(1)>.txt"
    path.write_text("<b>a</b> b\nb c\nc d\nlonely\nd e\ne f\n")
    visitor = visit(example="karate")
    visitor.upload(path)
    expect(visitor.page.get_by_role("alert")).to_contain_text(path.name)
    expect(visitor.page.locator(".graph-name")).to_have_text("Karate club")
    visitor.expect_figures("5-21", 2, 2)

    press(visitor, "Preview and reading options")
    expect(visitor.page.locator(".preview")).to_contain_text("<b>a</b> b")
    visitor.page.get_by_label("Format", exact=True).select_option(label="Adjacency list")
    press(visitor, "Read again")
    expect(visitor.page.locator(".graph-name")).to_have_text(path.name)
    shown(visitor, "7 vertices, 5 edges")
    expect(visitor.page.get_by_role("alert")).to_have_count(0)
    expect(visitor.page.locator('img[src="x"]')).to_have_count(0)


def test_an_ambiguous_table_offers_its_pairs_of_columns(visit, tmp_path):
    path = tmp_path / "passes.csv"
    rows = "".join(f"red,p{u},p{(u + 1) % 5}\n" for u in range(5))
    path.write_text("team,player,<i>passes to</i>\n" + rows)
    visitor = visit(example="karate")
    visitor.upload(path)
    choices = visitor.page.locator(".candidates button:has(small)")
    expect(choices).to_have_text(
        [
            "“team” and “player”6 vertices, 5 edges",
            "“player” and “<i>passes to</i>”5 vertices, 5 edges",
        ]
    )
    choices.last.click()
    expect(visitor.page.locator(".graph-name")).to_have_text(path.name)
    visitor.expect_figures("5-8", 1, 1)
    expect(visitor.page.get_by_role("alert")).to_have_count(0)
    press(visitor, "Reading options")
    expect(visitor.page.get_by_label("Columns", exact=True)).to_have_value("2,3")


def test_a_close_rival_is_one_tap_away_on_a_phone(visit, tmp_path):
    (path := tmp_path / "rides.csv").write_text(rides(Random(1)).text())
    visitor = visit(size=(390, 844), example="karate")
    visitor.upload(path, shows=path.name)
    rival = visitor.page.get_by_role("button", name="Use “pickup” and “dropoff”")
    expect(rival).to_be_in_viewport(ratio=1)
    rival.click()
    expect(visitor.page.locator(".graph-size")).to_contain_text("6 vertices")
    expect(visitor.page.locator(".notice")).to_have_count(0)


def test_guesses_are_reported_and_can_be_overruled(visit):
    visitor = visit()
    text = "from;to;room\n" + "".join(f"{u};{(u + 1) % 5};hall\n" for u in range(5)) + "1;1;hall\n"
    files = visitor.page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer()
            transfer.items.add(new File([text], "ring.csv"))
            return transfer
        }""",
        text,
    )
    visitor.page.locator("nav").dispatch_event("drop", {"dataTransfer": files})
    visitor.expect_figures("5-8", 1, 1)
    expect(visitor.page.locator(".graph-notes")).to_contain_text(
        re.compile("semicolon.*1 self-loop")
    )

    press(visitor, "Reading options")
    visitor.page.get_by_label("Columns").fill("from,room")
    press(visitor, "Read again")
    visitor.expect_figures("5-1", 5, 5)
    shown(visitor, "Reading ring.csv")


def test_several_files_are_drawn_together_and_as_a_series(visit, saved):
    visitor = visit(example="karate", view="trends")
    days = {9: nx.cycle_graph(6), 10: nx.complete_graph(6), 2: nx.wheel_graph(5)}
    visitor.upload(*(saved(f"day-{day}.txt", graph) for day, graph in days.items()), shows="day-2")
    shown(visitor, "4 loaded graphs are drawn together")
    press(visitor, "Series")
    line = visitor.source("series transitivity_1")
    assert line["graph"] == ["Karate club", "day-2.txt", "day-9.txt", "day-10.txt"]
    assert line["text"] == ["25.6%", "66.7%", "0%", "100%"]
    visitor.open_view("Ratios")
    visitor.choose("day-10.txt")
    visitor.expect_figures("5-8", "0%", "14.8%")


def test_every_view_copes_with_a_saved_census_and_with_no_graph(visit, tmp_path):
    save_census(census(nx.complete_graph(8)), tmp_path / "saved.json")
    visitor = visit()
    visitor.upload(tmp_path / "saved.json")
    shown(visitor, "a saved census")
    visitor.expect_figures("5-21", 56, 56)
    for view in VIEWS:
        visitor.open_view(view)
    visitor.page.locator(".graph-name").click()
    press(visitor, "Remove graph")
    expect(visitor.page.locator(".graph-name")).to_have_text("Choose a graph")
    visitor.page.keyboard.press("Escape")
    for view in reversed(VIEWS):
        visitor.open_view(view)
    shown(visitor, "Drop a graph file anywhere on this page")


def test_counts_show_progress_can_be_cancelled_and_ask_when_long(visit, holding_server, saved):
    visitor = visit(on=holding_server, example="karate")
    visitor.expect_figures("5-21", 2, 2)
    visitor.upload(saved("held.txt", nx.complete_graph(9)), shows="held.txt")
    shown(visitor, "Counting wheels, about 42 s left")
    expect(visitor.page.locator("[data-pattern]:visible")).to_have_count(0)
    press(visitor, "Cancel")
    shown(visitor, "Not counted.")
    press(visitor, "Start again")
    shown(visitor, "Counting wheels")

    visitor.upload(saved("long.txt", nx.complete_graph(8)), shows="long.txt")
    shown(visitor, "would take about 10 minutes")
    visitor.expect_figures("4-6", 70, 70)
    press(visitor, "Count size 5")
    visitor.expect_figures("5-21", 56, 56)
    expect(visitor.page.get_by_text("would take")).to_have_count(0)

    visitor.upload({"name": "huge.txt", "mimeType": "text/plain", "buffer": b"1 2\n" * 750_000})
    shown(visitor, "huge.txt is 3 MB, over the 2 MB that can be uploaded")
    expect(visitor.page.locator(".graph-name")).to_have_text("long.txt")


def test_plain_panel_serve_opens_its_arguments_and_takes_200_megabytes(visit, saved, tmp_path):
    big = tmp_path / "big.csv"
    with big.open("w") as file:
        file.write("source,target,remark\n")
        file.writelines(f"0,{leaf},{'x' * 1000}\n" for leaf in range(1, 200_001))
    assert big.stat().st_size > 200e6
    first = saved("first.txt", nx.complete_graph(7))
    with Server(
        "-m", "panel", "serve", "app.py", "--port=0", "--address=localhost", "--args", first
    ) as server:
        visitor = visit(on=server)
        visitor.expect_figures("5-21", 21, 21)
        visitor.upload(big, shows="big.csv")
        visitor.expect_figures("5-1", comb(200_000, 4), comb(200_000, 4))
    big.unlink()


def test_a_graph_of_three_vertices_opens_on_patterns_of_three(visit, tmp_path):
    (tmp_path / "triangle.txt").write_text("a b\nb c\nc a\n")
    visitor = visit()
    visitor.upload(tmp_path / "triangle.txt", shows="triangle")
    visitor.expect_figures("3-2", 1, 1)


def test_the_keyboard_reaches_views_and_menus(visit):
    visitor = visit(example="karate")
    page = visitor.page
    visitor.expect_figures("5-21", 2, 2)
    page.get_by_role("tab", name="Census").press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("tab", name="Ratios")).to_have_attribute("aria-selected", "true")
    page.get_by_text("Export", exact=True).press("Enter")
    expect(page.get_by_label("Report as HTML")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_label("Report as HTML")).to_be_hidden()


def test_back_and_forward_move_between_views(visit, saved):
    visitor = visit()
    page = visitor.page
    visitor.upload(saved("own.txt", nx.complete_graph(6)), shows="own.txt")
    visitor.open_view("Ratios")
    press(visitor, "4 vertices")
    expect(page).to_have_url(re.compile(r"view=ratios.*size=4"))
    for step, view in ((page.go_back, "Census"), (page.go_forward, "Ratios")):
        step()
        expect(page.get_by_role("tab", name=view)).to_have_attribute("aria-selected", "true")
        expect(page).to_have_url(re.compile(f"view={view.lower()}.*size=4"))
        expect(page.locator(".graph-name")).to_have_text("own.txt")

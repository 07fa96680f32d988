"""Explore, on a graph whose numbers are known: an 8-leaf star, a 6-clique and a wheel, in a row."""

import re
from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest
from PIL import Image

from tests.browser.driving import expect
from tests.browser.explorer import Explorer
from tests.browser.test_exports import download
from tests.shared_data import shared_graph

HUB = "<b>hub</b><img src=x onerror=alert(1)>"
CLIQUE = [f"k{i}" for i in range(6)]
WHEEL = ["axle", "n", "e", "s", "w"]


@pytest.fixture
def explorer(visit, tmp_path):
    graph = nx.star_graph([HUB, *(f"leaf{i}" for i in range(7)), "k0"])
    graph.add_edges_from([*combinations(CLIQUE, 2), *nx.wheel_graph(WHEEL).edges, ("k5", "n")])
    path = tmp_path / "known.csv"
    path.write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in graph.edges))
    explorer = Explorer(visit(example="florentine", view="explore"))
    explorer.open(path, 32)
    return explorer


def test_presets_and_the_slider_keep_the_view_and_the_layout(explorer):
    page = explorer.page
    expect(page.locator("button.row").first).to_have_text(f"1{HUB}8{comb(8, 3)}")
    assert explorer.column("vertices", "value")[-1] == comb(8, 3)
    whole = explorer.view()
    page.mouse.move(*explorer.pixel("k3"))
    page.mouse.wheel(0, -100)
    page.wait_for_function("start => named('network').x_range.start > start", arg=whole[0])
    zoomed, places = explorer.view(), [explorer.pixel(label) for label in WHEEL]

    explorer.click("Cliques")
    explorer.expect_column("edges", "value", [comb(4, 2)] * 15 + [0] * 17)
    explorer.expect_column("vertices", "value", [comb(5, 3)] * 6 + [0] * 13)
    expect(page.locator("button.row").first).to_contain_text("6yes")

    page.locator(".noUi-handle").press("ArrowRight")
    expect(page.locator(".drawn")).to_contain_text("15 of 32 edges")
    explorer.expect_column("vertices", "label", CLIQUE)

    explorer.click("Edges")
    explorer.click("4-cycle")
    explorer.expect_column("edges", "value", [1] * 4 + [0] * 28)  # The wheel's rim is a 4-cycle.
    assert explorer.view() == pytest.approx(zoomed, abs=0.01)
    assert np.allclose([explorer.pixel(label) for label in WHEEL], places, atol=2)


def test_rows_search_and_clicks_lift_things_out(explorer):
    page, whole = explorer.page, explorer.view()
    page.mouse.move(*explorer.pixel(HUB))
    expect(page.locator(".bk-tooltip-content")).to_have_text(f"{HUB}star centre count: 56")
    page.mouse.click(*explorer.pixel(HUB))
    expect(page.locator(".detail h3")).to_have_text(HUB)
    explorer.expect_cells("orbit 11", "56")
    explorer.expect_column(
        "highlighted vertices", "label", [HUB, "k0", *(f"leaf{i}" for i in range(7))]
    )
    assert page.locator("img[src=x]").count() == 0

    page.mouse.click(*(explorer.pixel(HUB) + explorer.pixel("k0")) / 2)
    expect(page.locator(".detail h3")).to_have_text(f"{HUB} – k0")
    explorer.expect_cells("orbit 6", str(comb(7, 2)))

    explorer.click("Close")
    page.locator(".tabs").get_by_text("Cliques").click()
    page.get_by_role("button", name=re.compile("6 yes")).click()
    explorer.expect_column("highlighted vertices", "label", CLIQUE)
    page.wait_for_function(
        "w => named('network').x_range.end - named('network').x_range.start < w",
        arg=0.9 * (whole[1] - whole[0]),
    )

    page.get_by_placeholder("Search by label").fill("LEAF")
    expect(page.get_by_text("7 matches")).to_be_visible()
    page.get_by_placeholder("Search by label").press("Enter")
    expect(page.locator(".detail h3")).to_have_text("leaf0")
    expect(page.locator(".alike .row").first).to_have_text("1leaf10.00")
    explorer.click("Stars")  # The preset that is on already, while the search is still typed.
    expect(page.locator("button.row").first).to_have_text(f"1{HUB}8{comb(8, 3)}")


def test_a_box_or_a_lasso_shows_the_census_of_what_it_holds(explorer):
    for tool, labels, pattern, own, whole in (
        ("Select in a box", CLIQUE, "3-2", comb(6, 3), comb(6, 3) + 4),
        ("Select with a lasso", WHEEL, "5-21", 0, 6),
    ):
        points = np.array([explorer.pixel(label) for label in labels])
        (x0, y0), (x1, y1) = points.min(axis=0) - 12, points.max(axis=0) + 12
        explorer.page.get_by_title(tool).click()
        around = [(x1, y0), (x1, y1), (x0, y1)] if "lasso" in tool else [(x1, y1)]
        explorer.drag((x0, y0), *around)
        explorer.expect_column("highlighted vertices", "label", labels)
        explorer.expect_cells(pattern, str(own), str(whole))


def test_a_pattern_clicked_in_the_census_is_stepped_through_and_saved(explorer, tmp_path):
    page = explorer.page
    explorer.visitor.open_view("Census")
    page.locator('[data-pattern="5-21"]').click()
    explorer.expect_column("vertices", "value", [5] * 6 + [0] * 13)
    explorer.click("Step through examples")
    seen = set()
    for step in range(1, 7):
        expect(page.get_by_text(f"Example {step} of 6")).to_be_visible()
        members = page.locator(".members .name").all_text_contents()
        marked = map("{}: {}".format, "abcde", members)
        explorer.expect_column("highlighted vertices", "label", marked)
        seen.add(frozenset(members))
        if step < 6:
            page.keyboard.press("Enter") if step > 1 else explorer.click("Next")
    assert seen == set(map(frozenset, combinations(CLIQUE, 5)))

    page.wait_for_function("() => named('seen').tags.at(-1) == named('camera').tags.at(-1)")
    svg = download(explorer.visitor, "Network, as in Explore as SVG", tmp_path).read_text()
    assert all(f">{role}: {label}<" in svg for role, label in zip("abcde", members, strict=True))


def test_the_diseasome_at_a_glance_its_missing_edges_and_its_saved_picture(visit):
    explorer = Explorer(visit(example="florentine", view="explore"))
    page, largest = explorer.page, ["Colon cancer", "Deafness", "Leukemia"]
    explorer.open(shared_graph("diseasome.gexf"), 2738)
    assert page.locator("button.row .name").all_text_contents()[:3] == largest
    page.wait_for_function(
        "v => `${named('labels').data_source.data.text.slice(0, 3)}` == v", arg=",".join(largest)
    )

    with page.expect_download() as download:
        page.get_by_title("Save as a picture").click()
    pixels = np.array(Image.open(download.value.path()).convert("RGB"), int)
    # The network is round, so colour in the lower corners can only be the two colour bars.
    for corner in (pixels[-60:, :250], pixels[-60:, -250:]):
        assert (np.ptp(corner, axis=2) > 80).sum() > 500

    explorer.click("Missing")
    page.wait_for_function("() => named('dashed').data_source.data.x0.length == 20")
    page.locator("button.row").first.click()
    page.wait_for_function("() => named('dashed').data_source.data.x0.length == 1")


def test_a_reload_keeps_the_zoom_and_the_example(visit):
    visitor = visit(example="karate", view="explore", pattern="triangle")
    explorer, page = Explorer(visitor), visitor.page
    explorer.click("Step through examples")
    explorer.click("Next")
    expect(page.locator(".stepper")).to_contain_text("Example 2 of")
    has_settled = "() => named('seen').tags.at(-1) == named('camera').tags.at(-1)"
    page.wait_for_function(has_settled)
    start = explorer.view()
    middle = explorer.pixel_at(np.mean(start[:2]), np.mean(start[2:]))
    explorer.drag(middle, middle + np.array([90, 40]))
    page.wait_for_function("() => named('seen').tags[0] == named('network').x_range.start")
    moved = explorer.view()
    assert moved != pytest.approx(start, abs=0.01)
    visitor.open_view("Census")  # Once the server has answered this, it has heard of the move.
    expect(page.locator(".pattern").first).to_be_visible()
    page.reload()
    visitor.open_view("Explore")
    expect(page.locator(".stepper")).to_contain_text("Example 2 of")
    page.wait_for_function(has_settled)
    assert explorer.view() == pytest.approx(moved, abs=0.01)

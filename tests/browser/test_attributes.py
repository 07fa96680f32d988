"""Explore on a ring of 30 teams, with groups, gaps and arrows, at a phone's width."""

from io import BytesIO

import networkx as nx
import numpy as np
from PIL import Image

from tests.browser.driving import expect
from tests.browser.explorer import Explorer


def choose(explorer, action):
    explorer.page.locator(f'[data-action="{action}"]').first.dispatch_event("click")


def test_groups_are_listed_beside_the_network_and_picked_out(visit, tmp_path):
    graph = nx.ring_of_cliques(30, 3)
    graph.add_edges_from([(0, 30), (0, 60)])
    for v in graph:
        graph.nodes[v].update(team=v // 3, **({"year": 1950 + v // 2} if v else {}))
    nx.write_graphml(graph, tmp_path / "teams.graphml")
    explorer = Explorer(visit(example="florentine", view="explore", size=(390, 844)))
    page, entries = explorer.page, explorer.page.locator(".bk-Legend .bk-item:visible")
    explorer.open(tmp_path / "teams.graphml", 122)

    choose(explorer, "colour:attribute year")
    page.wait_for_function("() => named('Vertices bar').title == 'Vertices: year'")
    ticks = page.evaluate("() => [...named('Vertices bar').major_label_overrides.values()]")
    assert {"none", "1950", "1994"} <= {tick.strip() for tick in ticks}

    choose(explorer, "colour:attribute team")
    expect(entries).to_have_text([str(team) for team in range(30)])
    expect(page.get_by_label("Size", exact=True)).to_contain_text("degree")
    expect(page.get_by_label("Edges", exact=True)).to_contain_text("plain")
    legend = page.locator(".bk-Legend:visible").bounding_box()
    lowest = explorer.pixel_at(0, min(explorer.column("vertices", "y")))[1]
    assert lowest < legend["y"]
    assert legend["x"] + legend["width"] < 390

    entries.nth(27).click()
    expect(page.locator(".detail h3")).to_have_text("team: 27")
    explorer.expect_column("highlighted vertices", "label", ["81", "82", "83"])
    expect(page.locator(".groups .chip")).to_have_text(["27 3 of 3"])

    choose(explorer, "colour:reread team")
    expect(entries).to_have_count(0)
    assert page.evaluate("() => named('Vertices bar').visible")


def test_arrows_are_offered_and_reversed_and_the_least_count_shows_in_the_dark(visit, tmp_path):
    (path := tmp_path / "fan.txt").write_text("hub a\nhub b\nhub c\n")
    explorer = Explorer(
        visit(example="florentine", view="explore", device={"color_scheme": "dark"})
    )
    page = explorer.page
    explorer.open(path, 3)
    x, y = explorer.pixel("a").round().astype(int)
    shot = np.array(Image.open(BytesIO(page.screenshot())).convert("L"), int)
    assert shot[y, x] - np.median(shot[y - 40 : y + 40, x - 40 : x + 40]) > 50

    for menu, offer, role in (
        ("Direction", "first to second (hub → a)", "out-star 021D: source"),
        ("Reverse", "Reverse them", "in-star 021U: sink"),
    ):
        explorer.click(menu)
        explorer.click(offer)
        expect(page.locator(".untangle .sheet")).to_contain_text(
            "hub → a." if menu == "Direction" else "a → hub."
        )
        page.get_by_placeholder("Search by label").fill("hub")
        page.get_by_placeholder("Search by label").press("Enter")
        expect(page.locator(".profile tr").first).to_have_text(f"{role}3")
    assert max(explorer.column("arrows", "size")) < min(explorer.column("vertices", "size"))

"""Drawing a pattern with the mouse, the keyboard and a finger."""

from itertools import permutations

import networkx as nx

from escape_viz.app.examples import Example
from tests.browser.appearance import layout_faults
from tests.browser.driving import expect

CORNERS = (-80, 50), (0, -50), (80, 50)


def pixel(page, x, y):
    box = page.locator(".board svg").bounding_box()
    scale = min(box["width"] / 320, box["height"] / 184)
    return box["x"] + box["width"] / 2 + scale * x, box["y"] + box["height"] / 2 + scale * y


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def expect_sketch(page, text, copies=None):
    expect(page.get_by_label("The pattern as text")).to_have_value(text)
    if copies is not None:
        expect(page.locator(".findings:not([inert]) .tally b")).to_have_text(f"{copies:,}")


def test_a_signed_circuit_is_drawn_edited_by_keys_tested_and_saved(visit):
    graph = Example("gene-circuit").build()
    arcs = nx.DiGraph(graph.arcs.tolist())
    loops = [(a, b, c) for a in arcs for b, c in permutations(arcs[a], 2) if arcs.has_edge(b, c)]
    page = visit(example="gene-circuit", view="explore", size=(930, 760)).page
    click(page, "Draw a pattern")
    expect(page.get_by_role("button", name="incoherent loop")).to_be_visible()
    for start, end in ((0, 1), (1, 2), (0, 2)):
        page.mouse.move(*pixel(page, *CORNERS[start]))
        page.mouse.down()
        page.mouse.move(*pixel(page, *CORNERS[end]), steps=2)
        page.mouse.up()
    expect_sketch(page, "a->b->c, a->c", len(loops))
    for _ in range(2):  # The first click chooses the arc, and the next turns it round.
        page.mouse.click(*pixel(page, 0, 50))
    expect_sketch(page, "a->b->c->a", 0)
    expect(page.get_by_text("One change would give some")).to_be_visible()
    page.keyboard.press("Control+z")
    expect_sketch(page, "a->b->c, a->c", len(loops))

    page.locator('[data-at="1,2"]').press("Enter")
    page.get_by_label("Condition", exact=True).select_option("effect=represses")
    expect_sketch(page, "a->b-[effect=represses]->c, a->c")
    page.get_by_role("button", name="Add a vertex").press("Enter")
    page.get_by_label("Join to").select_option(label="a")
    expect_sketch(page, "a->b-[effect=represses]->c, a->c, d->a")
    page.get_by_role("button", name="Vertex d").press("Delete")
    expect_sketch(page, "a->b-[effect=represses]->c, a->c")

    click(page, "Chance")
    click(page, "Test against chance")
    expect(page.get_by_role("img", name="Copies in 1,000 shuffles")).to_be_visible()
    with page.expect_download() as download:
        click(page, "The histogram as SVG")
    assert "a-&gt;b-[effect=represses]" in download.value.path().read_text()
    assert layout_faults(page) == []


def test_a_finger_draws_on_a_phone_and_the_text_draws_too(visit):
    phone = {"has_touch": True, "is_mobile": True}
    page = visit(example="karate", view="explore", pattern="a", size=(390, 844), device=phone).page
    field = page.get_by_label("The pattern as text")
    expect_sketch(page, "a", 34)
    field.scroll_into_view_if_needed()
    screen = page.context.new_cdp_session(page)
    for kind, places in (("Start", [(0, 0)]), ("Move", [(90, 0)]), ("End", [])):
        points = [dict(zip("xy", pixel(page, *place), strict=True)) for place in places]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect_sketch(page, "a-b", 78)
    field.fill("a-b-c=a")
    expect(page.locator(".mistake mark")).to_have_text("=")
    field.fill("a-b-c-a")
    expect(page.locator(".board .link")).to_have_count(3)
    expect_sketch(page, "a-b-c-a", sum(nx.triangles(nx.karate_club_graph()).values()) // 3)
    assert layout_faults(page) == []

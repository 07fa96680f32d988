"""The scatter beside the network, on stars and cliques whose counts are binomials."""

from itertools import combinations
from math import comb, log1p

import pytest

from tests.browser.driving import expect
from tests.browser.explorer import Explorer

LONG = "long" * 1250
STARS = {LONG: 12, "middling": 9, "small": 4}
CLIQUE = [f"k{i}" for i in range(6)]
TO_PIXELS = """(corners) => {
    const {frame, el} = Bokeh.index.get_one(named("spread chart"))
    const {x, y} = el.getBoundingClientRect()
    const {x_scale, y_scale} = frame
    return corners.map(([a, b]) => [x + x_scale.compute(a), y + y_scale.compute(b)])
}"""


def test_brushing_works_both_ways_for_vertices_and_edges(visit, tmp_path):
    edges = [(hub, f"leaf {n} {i}") for hub, n in STARS.items() for i in range(n)]
    edges += combinations(CLIQUE, 2)
    path = tmp_path / "parts.csv"
    path.write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in edges))
    explorer = Explorer(visit(example="florentine", view="explore"))
    page = explorer.page
    explorer.open(path, 40)
    page.mouse.move(*explorer.pixel(LONG))
    tooltip = page.locator(".bk-tooltip-content")
    expect(tooltip).to_contain_text(str(comb(12, 3)))
    assert tooltip.bounding_box()["width"] < 400

    def brush(*corners):
        page.get_by_title("Brush in a box").hover()
        first, last = page.evaluate(TO_PIXELS, corners)
        page.mouse.move(*first)
        page.mouse.down()
        page.mouse.move(*last, steps=3)
        page.mouse.up()

    explorer.click("Who is unusual?")
    dots = explorer.visitor.source("spread")
    assert sorted(zip(map(int, dots["across"]), map(int, dots["up"]), strict=True)) == [
        (0, 0),
        (0, comb(5, 3)),
        *((comb(n, 3), 0) for n in (4, 9, 12)),
    ]
    brush((0.6, 0.3), (1.04, -0.03))
    explorer.expect_column("highlighted vertices", "label", [LONG, "middling"])
    expect(page.locator(".brushed button.row")).to_have_text([f"1{LONG}2200", "2middling840"])

    page.mouse.click(*explorer.pixel("small"))
    expect(page.locator(".detail h3")).to_have_text("small")
    page.wait_for_function("() => named('spread marks').data_source.data.x.length == 1")
    assert explorer.column("spread marks", "x") == pytest.approx([log1p(4) / log1p(220)])

    # A click on the dot of a vertex that the view has left behind brings it back into sight.
    page.evaluate("() => named('network').x_range.setv({start: 5, end: 6})")
    page.wait_for_function("() => named('seen').tags[0] == 5")
    page.mouse.click(*page.evaluate(TO_PIXELS, [(log1p(84) / log1p(220), 0)])[0])
    expect(page.locator(".detail h3")).to_have_text("middling")
    x = explorer.column("highlighted vertices", "x")[-1]
    page.wait_for_function("x => named('seen').tags[0] < x && x < named('seen').tags[1]", arg=x)

    page.locator(".axes .switch").get_by_text("Edges").click()
    page.wait_for_function("() => named('spread')?.data_source.data.label[0].includes(' – ')")
    brush((0.3, 0.7), (-0.03, 1.04))
    expect(page.locator(".detail h3")).to_have_text("15 edges")
    explorer.expect_column("highlighted vertices", "label", CLIQUE)

"""Every view at a phone's, a notebook cell's and a laptop's width, and in the dark."""

import networkx as nx
import numpy as np

import escape_core
import escape_viz
from tests.browser.appearance import contrasts, layout_faults, luminances
from tests.browser.driving import expect
from tests.browser.explorer import Explorer

LONG = "W" * 5000
HEIGHTS = {390: 844, 930: 844, 1100: 750, 1366: 650}
FITS_LARGE_COUNTS = """(table) => {
    const [, count, rewired] = table.rows[1].cells
    count.textContent = rewired.firstChild.data = "7,823,456,789,012 "
    rewired.lastChild.textContent = "± 12,345,678,901"
    return table.offsetWidth > 0 && table.offsetWidth <= table.parentElement.clientWidth
}"""
LAST_TO_APPEAR = {
    "Census": ".pattern",
    "Ratios": ".pattern",
    "Trends": ".chart",
    "Motifs": "table.plain",
    "Compare": ".neighbours",
    "Learn": ".sentence:has-text('least at')",
    "Pattern atlas": ".move",
    "Explore": "button.row",
}


def every_view(visitor):
    for title, selector in LAST_TO_APPEAR.items():
        if title == "Pattern atlas":
            visitor.page.get_by_role("button", name=title).click()
        else:
            visitor.open_view(title)
        expect(visitor.page.locator(f"{selector}:visible").first).to_be_visible()
        expect(visitor.page.locator(".status.working:visible")).to_have_count(0)
        yield title


def test_every_view_fits_every_width_even_with_endless_names(visit, tmp_path):
    graph = nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges), {33: LONG})
    graph.name = LONG
    nx.write_gml(graph, path := tmp_path / "club.gml")
    visitor = visit(size=(390, 844), device={"is_mobile": True, "has_touch": True})
    page, explorer, faults = visitor.page, Explorer(visitor), {}
    page.wait_for_function("innerWidth == 390")

    def check(state, widths=(390,)):
        for width in widths:
            page.set_viewport_size({"width": width, "height": HEIGHTS[width]})
            faults[state, width] = layout_faults(page)

    escape_core.save_census(escape_core.census(graph), saved := tmp_path / "saved.json")
    visitor.upload(saved, shows=LONG)
    check("name", (930, 390))
    visitor.upload(path, shows=path.name)
    content = page.locator(".content")
    for title in every_view(visitor):
        if title != "Pattern atlas":  # That is a part of Learn.
            expect(content).to_have_js_property("scrollTop", 0)
        check(title, (1366, 1100, 930, 390))
        if title == "Motifs":
            page.set_viewport_size({"width": 1280, "height": 800})
            assert page.locator("table:has-text('Verdict')").evaluate(FITS_LARGE_COUNTS)
        if title != "Explore":
            content.evaluate("(el) => (el.scrollTop = el.scrollHeight)")
            check(f"the end of {title}")
    for name, selector in (
        ("graphs", "summary:has(.graph-name)"),
        ("export", "summary.quiet"),
        ("colour", "summary[aria-label=Colour]"),
    ):
        page.locator(selector).tap()
        check(name)
        page.locator(selector).tap()

    page.touchscreen.tap(*explorer.pixel(LONG))
    expect(page.locator(".detail h3")).to_have_text(LONG)
    check("vertex")
    before, (x, y) = explorer.view(), explorer.pixel(LONG)
    fingers = page.context.new_cdp_session(page)
    for kind, gap in (
        ("touchStart", 20),
        *(("touchMove", g) for g in (30, 40, 50)),
        ("touchEnd", 0),
    ):
        points = [{"x": x, "y": y + side * gap} for side in (-1, 1) if gap]
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    zoomed = "(span) => named('network').x_range.end - named('network').x_range.start < 0.9 * span"
    page.wait_for_function(zoomed, arg=before[1] - before[0])

    page.mouse.move(*explorer.pixel(LONG))
    hover = page.locator(".bk-Tooltip:visible").first
    expect(hover).to_contain_text("WWW")
    assert max(hover.bounding_box()[side] for side in ("width", "height")) < 390
    page.get_by_role("button", name="Reading options").tap()
    expect(page.locator(".preview")).to_contain_text("graph")
    check("reading")
    assert {state: found for state, found in faults.items() if found} == {}

    escape_viz.save_report(graph, report := tmp_path / "report.html")
    page.goto(report.as_uri())
    expect(page.locator(".bk-Figure").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_dark_theme_is_legible_and_saved_pictures_stay_light(visit):
    visitor = visit(size=(1366, 1000))
    page = visitor.page
    assert np.median(luminances(page.screenshot())) > 0.8
    page.emulate_media(color_scheme="dark")
    for title in every_view(visitor):
        page.wait_for_function("[...Bokeh.index].every((view) => view.has_finished())")
        measured = list(contrasts(page))
        assert len(measured) > 20
        assert [name for name, _, ratio in measured if ratio < 4.5] == [], title
        light = [name for name, ground, _ in measured if ground > 0.1]
        assert [name for name in light if "primary" not in name] == [], title

    page.on("dialog", lambda dialog: dialog.accept("network"))
    with page.expect_download() as download:
        page.locator("[title='Save as a picture']:visible").first.click()
    assert np.median(luminances(download.value.path().read_bytes())) > 0.8

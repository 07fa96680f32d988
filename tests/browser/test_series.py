"""A series of months beside another graph: its filter, its colours and what is saved of it."""

import networkx as nx
import pytest

from tests.browser.appearance import layout_faults
from tests.browser.driving import expect
from tests.browser.test_exports import download

MONTHS = [f"2024-0{month}" for month in range(1, 6)]
_IS_WHOLE = "(el) => el.scrollWidth <= el.clientWidth"
_COLOURS = """() => Object.fromEntries([...Bokeh.index.all_views()]
    .filter((view) => view.model.type == "Legend" && view.parent.el.checkVisibility())
    .flatMap((view) => view.model.items).map(({label, renderers: [{glyph, data_source}]}) => {
        const colour = glyph.fill_color ?? glyph.line_color
        return [label.value, colour.value ?? data_source.data[colour.field][0]]
    }))"""


def month_colours(page):
    """The months' colours, in the legends on show."""
    page.wait_for_function(f"{MONTHS}.every((month) => month in ({_COLOURS})())")
    return [page.evaluate(_COLOURS)[month] for month in MONTHS]


@pytest.fixture
def mail(tmp_path):
    rows = [
        f"{u},{v},{month}-10,{1 + (u + v) % 5}"
        for place, month in enumerate(MONTHS)
        for u, v in nx.gnp_random_graph(16, 0.4 + place / 10, seed=place).edges
    ]
    (path := tmp_path / "mail.csv").write_text("\n".join(["source,target,day,weight", *rows]))
    return path


def test_a_filtered_series_says_what_it_is_on_the_page_and_in_its_files(visit, mail, tmp_path):
    visitor = visit(size=(1280, 800), example="karate", view="trends")
    page = visitor.page
    visitor.upload(mail, shows="mail.csv")
    page.get_by_role("button", name="Filter").click()
    page.get_by_label("Only where").fill("weight>=2")
    page.keyboard.press("Enter")
    expect(page.locator(".chip")).to_have_text("weight>=2")
    assert (
        "<h1>mail.csv (weight&gt;=2)" in download(visitor, "Report as HTML", tmp_path).read_text()
    )
    page.get_by_label("Split into a series").select_option(label="By month")
    expect(page.get_by_text("5 loaded graphs are drawn together")).to_be_visible()
    expect(page.locator(".chip")).to_have_text("weight>=2, part of mail.csv")
    expect(page.locator(".item .cuts")).to_have_text(["weight>=2, part of mail.csv"] * 5)
    assert page.locator(".chip").evaluate(_IS_WHOLE)
    assert layout_faults(page) == []

    colours = month_colours(page)
    assert len(set(colours)) == len(MONTHS)
    page.get_by_label("Next graph").click()
    expect(page.locator(".graph-name")).to_have_text("2024-02")
    for view in ("Ratios", "Compare"):
        visitor.open_view(view)
        expect(page.locator(".pattern:visible, .neighbours:visible").first).to_be_visible()
        assert month_colours(page) == colours
    assert visitor.source("map")["colour"] == colours
    assert sorted(visitor.source("map labels")["name"]) == MONTHS

    report = download(visitor, "Report as HTML", tmp_path)
    assert report.name == "mail.csv-2024-02-report.html"
    assert "<h1>mail.csv, 2024-02 (weight&gt;=2 and day" in report.read_text()
    assert "series path" in report.read_text()

    page.set_viewport_size({"width": 390, "height": 844})
    line = page.locator(".graph-notes summary")
    assert not line.evaluate(_IS_WHOLE)
    line.click()
    assert line.evaluate(_IS_WHOLE)
    assert layout_faults(page) == []

    visitor.choose("Karate club")
    assert "series path" not in download(visitor, "Report as HTML", tmp_path).read_text()

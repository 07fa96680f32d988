import re
from math import comb
from urllib.parse import parse_qsl, urlsplit

from tests.browser.driving import expect


def expect_bar(visitor, pattern, count):
    visitor.page.wait_for_function(
        """([pattern, count]) => {
            const data = named("live")?.data
            return data?.count[data.id.indexOf(pattern)] == count
        }""",
        arg=[pattern, f"{count:,}"],
    )


def test_a_slider_recounts_and_its_link_reproduces_the_demo(visit):
    demo = {"model": "planted-clique", "vertices": 300, "degree": 2, "clique": 12, "seed": 5}
    visitor = visit(graph="own", view="learn", **{f"learn.{k}": value for k, value in demo.items()})
    page = visitor.page
    expect_bar(visitor, "5-21", comb(12, 5))
    expect(page.locator(".notice")).to_have_count(0)
    for size in (13, 14):
        page.get_by_role("slider").last.press("ArrowRight")
        expect_bar(visitor, "5-21", comb(size, 5))
    expect(page).to_have_url(re.compile(r"learn\.clique=14"))
    page.get_by_role("combobox").nth(1).select_option("Near 5-cliques that are complete")
    expect(page).to_have_url(re.compile(r"learn\.trend=near_clique_closure"))

    student = visit(**dict(parse_qsl(urlsplit(page.url).query)))
    expect_bar(student, "5-21", comb(14, 5))
    assert student.source("live")["count"] == visitor.source("live")["count"]
    assert student.source("sweep")["text"][:3] == ["undefined", "100%", "100%"]
    assert student.source("sweep marker")["x"] == [14]

    student.page.get_by_role("button", name="Open in every view").click()
    student.expect_figures("5-21", comb(14, 5), comb(14, 5))
    expect(student.page).to_have_url(re.compile(r"example=planted-clique.*&clique=14"))


def test_the_atlas_follows_clicks_and_the_graph_on_show(visit, tmp_path):
    visitor = visit(example="karate", view="learn", **{"learn.lesson": "atlas"})
    page = visitor.page
    page.get_by_role("button", name="3 vertices").click()
    expect(page.locator('.move[data-action="3-2"] .share')).to_have_text("25.6%")  # 3·45 / 528
    page.locator('.move[data-action="3-2"]').click()
    expect(page.get_by_role("banner")).to_contain_text("45 induced")

    x, y = page.wait_for_function("""() => {
        const view = Bokeh.index.query_one(({model}) => model.name == "atlas")
        if (!view?.has_finished() || view.model.x_range.end > 4) return null
        const {left, top} = view.el.getBoundingClientRect()
        return [left + view.frame.x_scale.compute(2), top + view.frame.y_scale.compute(0)]
    }""").json_value()
    page.mouse.click(x, y)
    expect(page.get_by_role("banner")).to_contain_text("393 induced")
    expect(page).to_have_url(re.compile(r"learn\.pattern=3-1"))

    (path := tmp_path / "path.txt").write_text("a b\nb c\nc d\n")
    visitor.upload(path, shows="path.txt")
    expect(page.get_by_text("100% have no further edge and 0% exactly one")).to_be_visible()

import csv
import json
import re
from math import comb

import networkx as nx
from PIL import Image

from escape_viz import save_report
from tests.browser.driving import Visitor, expect
from tests.export.support import AWKWARD, VERSION_1, awkward_graph


def download(visitor, button, folder):
    page = visitor.page
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as coming:
        page.get_by_role("button", name=button).click()
    path = folder / coming.value.suggested_filename
    coming.value.save_as(path)
    return path


def test_each_kind_of_export_downloads_and_a_census_opens_again(visit, tmp_path):
    visitor, karate = visit(example="karate"), nx.karate_club_graph()
    with download(visitor, "Vertex counts as CSV", tmp_path).open() as lines:
        triangles = {int(row["vertex"]): int(row["triangles"]) for row in csv.DictReader(lines)}
    assert triangles == nx.triangles(karate)
    with Image.open(download(visitor, "Network, by stars as PNG", tmp_path)) as picture:
        assert picture.width > 1000
    assert "<h1>Karate club</h1>" in download(visitor, "Report as HTML", tmp_path).read_text()
    saved = download(visitor, "Census as JSON", tmp_path)
    assert saved.name == "Karate-club-census.json"
    assert json.loads(saved.read_text())["induced"]["3-2"] == 45

    visitor.upload(saved)
    expect(visitor.page.get_by_text("a saved census, without its graph")).to_be_visible()
    visitor.expect_figures("5-21", 2, 2)
    visitor.page.get_by_text("Export", exact=True).click()
    expect(visitor.page.get_by_role("button", name="Edge counts as CSV")).to_be_disabled()


def test_a_directed_graph_is_saved_with_its_signs_and_as_census_shows_it(visit, tmp_path):
    (source := tmp_path / "signs.csv").write_text("source,target,sign\na,b,1\nb,a,-1\nb,c,1\n")
    visitor = visit(example="karate")
    visitor.upload(source)
    expect(visitor.page.get_by_text("directed, with 3 arcs")).to_be_visible()
    saved = nx.read_gexf(download(visitor, "Graph with directions as GEXF", tmp_path))
    assert list(saved.edges(data="sign")) == [("a", "b", 1), ("b", "a", -1), ("b", "c", 1)]

    page = visitor.page
    for switch, shown, left_out in (("4 vertices", "4-6", "5-1"), ("Directed", "111U", "4-6")):
        page.get_by_role("button", name=switch, exact=True).click()
        expect(page.locator(f'[data-pattern="{shown}"]')).to_be_visible()
        for button in ("Pattern counts as SVG", "Census as CSV"):
            text = download(visitor, button, tmp_path).read_text()
            assert set(re.findall(rf"[>\n]({shown}|{left_out})[<,]", text)) == {shown}


def test_motifs_and_comparisons_are_saved_once_their_views_have_made_them(visit, tmp_path):
    visitor = visit(example="karate")
    page = visitor.page
    for view, done, button, text in (
        ("Motifs", "From 1,000 rewirings", "Motifs as SVG", "Karate club: motifs"),
        ("Compare", "This graph is most like", "Distances as SVG", "soc-brightkite"),
    ):
        hint = f"Not available: open {view} first"
        expect(page.get_by_label(button)).to_have_attribute("title", hint)
        visitor.open_view(view)
        expect(page.get_by_text(done)).to_be_visible()
        assert f">{text}<" in download(visitor, button, tmp_path).read_text()
    expect(page.get_by_label("Directed triads as SVG")).to_have_count(0)


def test_a_file_of_several_chunks_arrives_whole(visit, tmp_path):
    visitor = visit(example="geometric", vertices=1500, degree=20)
    path = download(visitor, "Graph with counts as GraphML", tmp_path)
    text = path.read_text()
    assert len(text) > 4 << 20
    assert (text.count("<edge "), text.endswith("</graphml>\n")) == (15_000, True)


def test_an_old_census_keeps_every_digit_through_the_page(visit, tmp_path):
    visitor = visit(example="florentine")
    visitor.upload(VERSION_1, shows="star with 200,000 leaves")
    visitor.expect_figures("5-1", comb(200_000, 4), comb(200_000, 4))
    table = download(visitor, "Census as CSV", tmp_path).read_text()
    assert f"5-1,4-star,{comb(200_000, 4)}," in table


def test_the_report_opens_offline_and_keeps_labels_as_text(browser, tmp_path):
    save_report(awkward_graph(), path := tmp_path / "report.html")
    visitor = Visitor(browser)
    page, requests = visitor.page, []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    expect(page.locator(".bk-Figure")).to_have_count(8)
    expect(page.locator("h1")).to_have_text("<i>name</i>")
    expect(page.locator('[data-pattern="4-6"] .number')).to_have_text(["1", "1"])
    expect(page.locator("#stars td").first).to_have_text("<b>x</b>")
    expect(page.locator("#stars td").last).to_contain_text("</script><img src=x>")
    expect(page.locator("#network ~ .card td b, h1 i, td img")).to_have_count(0)
    labels = page.evaluate("named('vertices').data_source.data.label")
    visitor.close()
    assert sorted(labels) == sorted(AWKWARD)
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]
    assert visitor.faults == []

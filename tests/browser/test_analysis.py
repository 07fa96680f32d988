"""The Motifs and Compare views."""

import csv
import re
import shutil
from itertools import combinations

import networkx as nx

from escape_core.analysis.significance import significance
from tests.browser.driving import expect
from tests.shared_data import expected, shared_graph


def click(page, name):
    page.get_by_role("button", name=name, exact=True).locator("visible=true").click()


def cells(page, text):
    return page.locator("tr", has_text=text).locator("visible=true").locator("td")


def test_motifs_match_the_library_and_give_trends_a_band(visit):
    score = significance(nx.karate_club_graph(), 3, samples=1000).scores["3-2"]
    visitor = visit(example="karate", view="motifs")
    page = visitor.page
    expect(page.get_by_text("From 1,000 rewirings, seed 0.")).to_be_visible()
    expect(page.locator("button", has_text="Undirected")).to_be_hidden()
    click(page, "3 vertices")
    expect(cells(page, "triangle 3-2").nth(1)).to_have_text("45")
    expect(cells(page, "triangle 3-2").nth(3)).to_have_text(f"{score.z:+.1f}")
    click(page, "New seed")
    expect(page.get_by_text("From 1,000 rewirings, seed 1.")).to_be_visible()
    page.locator("select", has_text="rewirings").select_option(label="20 rewirings")
    expect(page.get_by_text("From 20 rewirings, seed 1.")).to_be_visible()
    expect(page).to_have_url(re.compile("motifs.seed=1"))

    page.locator("select", has_text="Keep degrees").select_option(index=2)
    expect(page.get_by_text("degree into each group of club.")).to_be_visible()
    expect(page).to_have_url(re.compile("motifs.null=groups"))

    visitor.choose("Les Misérables")  # It has no such groups.
    expect(cells(page, "triangle 3-2").nth(1)).to_have_text("467")
    expect(cells(page, "triangle 3-2").last).to_have_text("motif")
    expect(page.get_by_text("From 20 rewirings")).to_be_visible()
    visitor.open_view("Trends")
    assert all(visitor.source("null band").values())


def test_samples_fill_in_and_can_be_cancelled_and_triads_are_exact(visit):
    visitor = visit(**{"motifs.samples": 1000, "graph.direction": "off"})
    page = visitor.page
    visitor.upload(shared_graph("polblogs.gml"), shows="polblogs")
    visitor.open_view("Motifs")
    early = page.get_by_text(re.compile(r"From \d{1,3} rewirings"))
    expect(early).to_be_visible()
    click(page, "Cancel")
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    expect(early).to_be_visible()

    visitor.open_view("Census")
    click(page, "Directed")
    answer = expected("polblogs.gml")["directed_triads"]
    bars = visitor.source("directed census")
    shown = dict(zip(bars["id"][:13], bars["induced"], strict=False))
    assert shown == {id_: f"{count:,}" for id_, count in answer.items() if id_[2] in "01"}


def test_one_graph_meets_the_published_networks_and_then_the_examples(visit):
    visitor = visit(view="compare")
    page = visitor.page
    expect(page.get_by_text("most like ca-coauthors-dblp (collaboration)")).to_be_visible()
    assert len(visitor.source("map")["name"]) == 22
    click(page, "add every example")
    expect(page.get_by_text("Odd one out")).to_be_visible()
    assert "Karate club" in visitor.source("map")["name"]
    expect(page.get_by_role("checkbox")).not_to_be_checked()
    click(page, "Karate club")
    expect(page.locator(".graph-name")).to_have_text("Karate club")
    click(page, "Series")
    page.get_by_role("checkbox").check()
    expect(page.get_by_text("their kinds are model-labelled")).to_be_visible()


def test_names_stay_text_and_twins_are_at_distance_zero(visit):
    wheel = "".join(f"{u} {v}\n" for u, v in nx.wheel_graph(9).edges).encode()
    clique = "".join(f"{u} {v}\n" for u, v in combinations(range(7), 2)).encode()
    files = {"wheel": wheel, "<u>twin": wheel, "$$x$$": clique}
    visitor = visit(example="florentine", view="compare")
    page = visitor.page
    uploads = ({"name": n, "mimeType": "text/plain", "buffer": data} for n, data in files.items())
    visitor.upload(*uploads)
    expect(page.get_by_text("Odd one out")).to_be_visible()
    visitor.choose("wheel")
    expect(page.get_by_text("This graph is most like <u>twin")).to_be_visible()
    click(page, "Correlations (GCD-11)")
    expect(page.get_by_text("Graphlet correlation distance")).to_be_visible()
    expect(cells(page, "<u>twin").last).to_have_text("0.00")

    heatmap = page.locator(".card", has_text="Distances, pair").locator(".bk-events")
    tips = set()
    for step in range(1, 10):
        box = heatmap.bounding_box()
        heatmap.hover(position={"x": box["width"] / 2, "y": box["height"] * step / 10})
        tips.add(page.locator(".bk-tooltip-content b").first.inner_text())
    assert "<u>twin" in tips
    expect(page.locator("u")).to_have_count(0)


def test_a_collection_is_mapped_and_its_features_download(visit, tmp_path):
    folder = shared_graph("MUTAG")
    visitor = visit()
    page = visitor.page
    visitor.upload(shutil.make_archive(tmp_path / "MUTAG", "zip", folder), shows="MUTAG")
    visitor.open_view("Compare")
    expect(page.get_by_text("This graph is most like MUTAG")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_text("Download features").click()
    molecules = list(csv.DictReader(download.value.path().read_text().splitlines()))
    classes = (folder / "MUTAG_graph_labels.txt").read_text().split()
    assert [row["class"] for row in molecules] == classes
    assert sum(int(row["edges"]) for row in molecules) == 3721
    assert len(visitor.source("map")["name"]) == 188

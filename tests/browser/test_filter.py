from math import comb

import numpy as np
import pandas as pd

from tests.browser.driving import Server, expect

CELLS = np.fromfunction(lambda i, j: (i + j) % 9 + 1, (12, 12), dtype=int) * (
    1 - np.eye(12, dtype=int)
)
NAMES = [f"v{k}" for k in range(12)]


def edges_from(least, cells=CELLS):
    return np.count_nonzero(np.triu(cells) >= least)


def write_files(folder):
    pd.DataFrame(CELLS, NAMES, NAMES).to_csv(folder / "matrix.csv")
    teams = pd.DataFrame({"id": NAMES, "<b>team": ["red"] * 7 + ["blue"] * 5})
    teams.to_csv(folder / "teams.csv", index=False)
    return folder / "matrix.csv", folder / "teams.csv"


def test_a_matrix_is_cut_joined_split_and_reloaded(visit, tmp_path):
    matrix, teams = write_files(tmp_path)
    visitor = visit(size=(930, 760), example="geometric")
    page, size = visitor.page, visitor.page.locator(".graph-size")
    entry_point, count = page.locator('[data-action="filter:"]'), page.locator(".filter output")
    expect(entry_point).to_have_count(0)

    visitor.upload(matrix, shows="matrix.csv")
    expect(page.locator(".notice")).to_contain_text(f"weight>=7 keeps {edges_from(7)} of 66 edges")
    page.get_by_role("button", name="Cut there").click()
    expect(entry_point).to_have_text("weight>=7")
    expect(size).to_have_text(f"12 vertices, {edges_from(7)} edges")

    # While the slider is held, the count follows it and the graph waits.
    slider = page.get_by_label("Threshold slider")
    box = slider.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    expect(count).to_have_text(f"{edges_from(5)} of 66 edges")
    expect(page.locator(".bars .kept")).to_have_count(5)
    expect(size).to_contain_text(f"{edges_from(7)} edges")
    page.mouse.up()
    expect(entry_point).to_have_text("weight>=5")
    stars = sum(comb(degree, 4) for degree in (CELLS >= 5).sum(axis=0))
    expect(page.locator('[data-pattern="5-1"] [data-figure]').last).to_have_text(f"{stars:,}")

    visitor.upload(teams)
    expect(page.locator(".notice")).to_contain_text("Joined “teams.csv” to 12 vertices")
    expect(page.locator(".filter .columns")).to_contain_text('"<b>team"')
    condition = page.get_by_label("Only where")
    condition.press_sequentially("team=red\n")
    expect(page.locator(".filter [role=alert]")).to_contain_text("its vertices have “<b>team”")
    condition.fill('"<b>team"=red')
    condition.press("Enter")
    expect(size).to_have_text(f"7 vertices, {edges_from(5, CELLS[:7, :7])} edges")

    page.get_by_label("Split into a series").select_option(label="At several thresholds")
    page.get_by_label("Thresholds", exact=True).fill("2, 4, 6")
    page.keyboard.press("Enter")
    expect(page.locator(".graph-name")).to_have_text("weight>=2")
    page.reload()
    visitor.open_view("Trends")
    expect(page.get_by_text("3 loaded graphs are drawn together")).to_be_visible()
    assert visitor.source("series transitivity_1")["graph"] == [f"weight>={k}" for k in (2, 4, 6)]

    page.set_viewport_size({"width": 390, "height": 800})
    entry_point.click()
    expect(condition).to_have_value('"<b>team"=red')
    for control in page.locator(".filter :is(input, select, button):visible").all():
        box = control.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
    page.get_by_role("button", name="Clear").click()
    expect(size).to_have_text("12 vertices, 66 edges")


def test_serve_opens_on_a_part(visit, tmp_path):
    matrix, teams = write_files(tmp_path)
    options = "--vertex-table", teams, "--where", "weight>=5", "--split-by", "<b>team"
    with Server.escape_viz(matrix, *options) as server:
        size = visit(on=server).page.locator(".graph-size")
        expect(size).to_have_text(f"5 vertices, {edges_from(5, CELLS[7:, 7:])} edges")

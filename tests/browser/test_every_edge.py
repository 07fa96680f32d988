"""Explore on a mesh of more edges than the budget, whose positions come from its file."""

import networkx as nx
import numpy as np
import pytest

from tests.browser.driving import expect
from tests.browser.explorer import Explorer

SIDE = 121
EDGES = 2 * SIDE * (SIDE - 1)
ALONG = np.linspace(-1, 1, SIDE)


def lines_between(low, high):
    return np.flatnonzero((low <= ALONG) & (high >= ALONG))


def test_a_mesh_fills_in_on_zooming_and_a_lasso_takes_undrawn_vertices(visit, tmp_path):
    mesh = nx.grid_2d_graph(SIDE, SIDE)
    nx.set_node_attributes(mesh, {(x, y): {"x": float(x), "y": float(y)} for x, y in mesh})
    nx.write_graphml(nx.relabel_nodes(mesh, "{0[0]} {0[1]}".format), tmp_path / "mesh.graphml")
    explorer = Explorer(visit(example="florentine", view="explore"))
    page = explorer.page
    explorer.open(tmp_path / "mesh.graphml", EDGES)
    explorer.click("Draw more or fewer")
    explorer.click("1,000")
    expect(page.locator(".drawn")).to_contain_text(f"1,000 of {EDGES:,} edges")

    # The image under them has ink as far as the mesh's two sides, and no further.
    page.wait_for_function("() => named('context').data_source.data.image.length")
    left, right = page.evaluate("""() => {
        const {image: [image], x: [x], dw: [dw]} = named("context").data_source.data
        const width = image.shape[1], inked = new Set()
        image.forEach((level, i) => level && inked.add(i % width))
        return [Math.min(...inked), Math.max(...inked)].map((i) => x + (i + 0.5) * dw / width)
    }""")
    assert (left, right) == pytest.approx((-1, 1), abs=0.01)

    # An L of 10 by 10 vertices less a corner of 5 by 5, cut midway between the mesh's lines.
    corners = np.array([(0, 0), (10, 0), (10, 5), (5, 5), (5, 10), (0, 10)])
    held = [f"{80 + x} {80 + y}" for x in range(10) for y in range(10) if min(x, y) < 5]
    assert not set(held) <= set(explorer.column("vertices", "label"))
    page.get_by_title("Select with a lasso").click()
    explorer.drag(*(explorer.pixel_at(*point) for point in (corners + 79.5) / 60 - 1))
    explorer.expect_column("highlighted vertices", "label", held)
    explorer.expect_cells("4-4", str(9 * 9 - 5 * 5), f"{(SIDE - 1) ** 2:,}")
    explorer.click("Close")

    def span():
        return np.ptp(explorer.view()[:2])

    def turn_wheel(notches):
        for _ in range(abs(notches)):
            page.mouse.wheel(0, -120 * np.sign(notches).item())
        page.evaluate("() => new Promise(requestAnimationFrame)")

    whole = span()
    page.mouse.move(*explorer.pixel_at(0.31, 0.27))
    turn_wheel(2)
    assert 1.2 < whole / span() < 2
    turn_wheel(12)
    x0, x1, y0, y1 = explorer.view()
    xs, ys = lines_between(x0, x1), lines_between(y0, y1)
    crossing = len(xs) * (len(ys) + 1) + len(ys) * (len(xs) + 1)
    expect(page.locator(".drawn")).to_contain_text(f"All {crossing:,} edges in view drawn")
    page.wait_for_function("n => named('edges').data_source.data.x0.length == n", arg=crossing)
    assert {f"{x} {y}" for x in xs for y in ys} <= set(explorer.column("vertices", "label"))
    ends = [f"{xs[3]} {ys[-3]}", f"{xs[4]} {ys[-3]}"]
    middle = sum(map(explorer.pixel, ends)) / 2
    page.mouse.move(*middle)
    expect(page.locator(".bk-tooltip-content")).to_contain_text(" – ".join(ends))
    page.mouse.click(*middle)
    expect(page.locator(".detail h3")).to_have_text(" – ".join(ends))

    turn_wheel(-30)
    assert span() == pytest.approx(2 * whole, rel=0.01)
    expect(page.locator(".drawn")).to_contain_text(f"1,000 of {EDGES:,} edges")

    # In a narrow box the whole mesh is fitted again, to the width this time.
    page.get_by_title("Show everything").click()
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("""() => {
        const {x_range: {start, end}, inner_width} = named("network")
        return inner_width < 390 && start < -1 && end > 1 && end - start < 3.5
    }""")

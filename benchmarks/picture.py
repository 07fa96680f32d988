"""From a file being chosen to its picture, recolouring and refilling, in a real browser."""

import statistics
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.measure import Measurement, Options, seconds
from escape_core import read_graph
from tests.browser.driving import (
    PATIENCE_MS,
    Server,
    Visitor,
    expect,
    launch_chromium,
    sync_playwright,
)

# `named` walks the whole page, which would take longer than what is being timed.
_REMEMBER = """() => {
    const names = ["network", "Edges bar", "context", "vertices"]
    const models = Object.fromEntries(names.map((name) => [name, named(name)]))
    window.picture = {...models, view: Bokeh.index.get_one(models.network)}
}"""
# Whether the legend holds the text and nothing is left to draw. A view's `ready` promise would be
# simpler, but Bokeh sometimes never settles it. Reading a pixel makes the browser finish its part.
_PAINTED = """(text) => {
    const {view} = picture
    if (!picture["Edges bar"].title?.includes(text)) return false
    if (view._invalidate_all || view._invalidated_painters.size) return false
    return view.canvas_view.primary.ctx.getImageData(0, 0, 1, 1).width
}"""
# Whether the edges are those of a zoomed view, and the image under them is too, or is not needed.
_REFILLED = """() => {
    const {x_range, y_range} = picture.network
    const {x, y} = picture.context.data_source.data
    if (!picture.vertices.data_source.tags.length) return false
    return !x.length || (x[0] == x_range.start && y[0] == y_range.start)
}"""
_CLOSE_IN = """(zoom) => {
    for (const range of [picture.network.x_range, picture.network.y_range]) {
        const middle = (range.start + range.end) / 2
        const reach = (range.end - middle) / zoom
        range.setv({start: middle - reach, end: middle + reach})
    }
}"""


def run(options: Options) -> list[Measurement]:
    cases = (
        (options.graphs / "facebook_combined.txt", 2.5),
        (options.graphs / "soc-brightkite.mtx", 2.5),
        (options.power_law_file(), 20),
    )
    measurements = []
    with Server.escape_viz() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        _visit(browser, server.url, cases[1][0])  # Warms the server.
        for path, limit in cases:
            runs = [_visit(browser, server.url, path) for _ in range(options.repeats)]
            picture, settled, recolouring, refill = map(statistics.median, zip(*runs, strict=True))
            measurements += [
                Measurement(f"{path.stem}: file to picture", picture, "s", at_most=limit),
                Measurement(f"{path.stem}: file to settled layout", settled, "s"),
                Measurement(f"{path.stem}: recolouring", recolouring, "s", at_most=0.25),
                Measurement(f"{path.stem}: refilling at 4× zoom", refill, "s", at_most=0.8),
            ]
    return measurements


def _visit(browser: Any, url: str, path: Path) -> tuple[float, float, float, float]:
    """Time the first picture and its settling, as the census runs, then a preset and a refill."""
    visitor = Visitor(browser).go(url, view="explore")
    page, edges = visitor.page, read_graph(path).n_edges

    def settle() -> None:
        page.locator("button.row").first.wait_for()
        expect(page.locator(".status progress:visible")).to_have_count(0, timeout=PATIENCE_MS)

    def painted(act: Any, legend: str) -> None:
        act()
        page.wait_for_function(_PAINTED, arg=legend)

    settle()
    page.evaluate(_REMEMBER)
    picture = seconds(partial(painted, partial(visitor.upload, path), f"of {edges:,})"))
    settled = picture + seconds(page.locator('.drawn[aria-busy="false"]').wait_for)
    page.wait_for_function("() => picture.context.data_source.data.x.length")
    settle()
    preset = page.locator('[data-action="preset:cliques"]').element_handle()
    click = partial(preset.dispatch_event, "click")
    recolouring = seconds(partial(painted, click, "4-clique"))

    def close_in() -> None:
        page.evaluate(_CLOSE_IN, 4)
        page.wait_for_function(_REFILLED)

    settle()
    refill = seconds(partial(painted, close_in, "4-clique"))
    visitor.close()
    return picture, settled, recolouring, refill

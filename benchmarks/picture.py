"""From a file being chosen to its coloured picture, and recolouring, in a real browser."""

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

# Whether the legend holds the text and nothing is left to draw. A view's `ready` promise would be
# simpler, but Bokeh sometimes never settles it. Reading a pixel makes the browser finish its part.
_PAINTED = """(text) => {
    const view = Bokeh.index.get_one(named("network"))
    if (!named("Edges bar").title?.includes(text)) return false
    if (view._invalidate_all || view._invalidated_painters.size) return false
    return view.canvas_view.primary.ctx.getImageData(0, 0, 1, 1).width
}"""


def run(options: Options) -> list[Measurement]:
    cases = (
        (options.graphs / "facebook_combined.txt", 3),
        (options.graphs / "soc-brightkite.mtx", 6),
        (options.power_law_file(), 20),
    )
    measurements = []
    with Server.escape_viz() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        _visit(browser, server.url, cases[1][0])  # Warms the server.
        for path, limit in cases:
            runs = [_visit(browser, server.url, path) for _ in range(options.repeats)]
            picture, recolouring = map(statistics.median, zip(*runs, strict=True))
            measurements += [
                Measurement(f"{path.stem}: file to picture", picture, "s", at_most=limit),
                Measurement(f"{path.stem}: recolouring", recolouring, "s", at_most=0.5),
            ]
    return measurements


def _visit(browser: Any, url: str, path: Path) -> tuple[float, float]:
    """Seconds to the first picture, while the census runs too, and to a first change of preset."""
    visitor = Visitor(browser).go(url, view="explore")
    page, edges = visitor.page, read_graph(path).n_edges

    def settle() -> None:
        page.locator("button.row").first.wait_for()
        expect(page.locator(".status progress:visible")).to_have_count(0, timeout=PATIENCE_MS)

    def painted(act: Any, legend: str) -> None:
        act()
        page.wait_for_function(_PAINTED, arg=legend)

    settle()
    picture = seconds(partial(painted, partial(visitor.upload, path), f"of {edges:,})"))
    settle()
    click = partial(page.locator('[data-action="preset:cliques"]').dispatch_event, "click")
    recolouring = seconds(partial(painted, click, "4-clique"))
    visitor.close()
    return picture, recolouring

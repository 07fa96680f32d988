"""From a slider being moved to the new counts, at 500 vertices."""

import statistics
from functools import partial
from typing import Any

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import MODELS, census, random_graph
from tests.browser.driving import Server, Visitor, launch_chromium, sync_playwright

_LIMIT, _VERTICES, _DENSEST = 0.3, 500, 40

# Presses a key on a slider, and resolves once the browser has drawn the bars that result.
_MOVE = """async (handle, key) => {
    const frame = () => new Promise(requestAnimationFrame)
    const bars = named("live")
    const counts = () => bars.data.count.join()
    const [before, start] = [counts(), performance.now()]
    handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}))
    while (counts() === before) await frame()
    await frame()
    await frame()
    return (performance.now() - start) / 1000
}"""


def run(options: Options) -> list[Measurement]:
    """Every model at the top of the degree slider, where it is slowest."""
    library = max(median_seconds(partial(_recount, key), options.repeats) for key in MODELS)
    measurements = [Measurement("slowest model: made and counted", library, "s", at_most=_LIMIT)]
    with Server.escape_viz() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for key, model in MODELS.items():
            wait = _slide(browser, server.url, key, options.repeats)
            what = f"{model.title}: slider to new bars"
            measurements.append(Measurement(what, wait, "s", at_most=_LIMIT))
    return measurements


def _recount(key: str) -> None:
    census(random_graph(key, vertices=_VERTICES, degree=_DENSEST))


def _slide(browser: Any, url: str, key: str, repeats: int) -> float:
    link = {"learn.model": key, "learn.vertices": _VERTICES, "learn.degree": _DENSEST}
    visitor = Visitor(browser).go(url, view="learn", **link)
    visitor.source("sweep")  # The first sweep has finished.
    handle = visitor.page.get_by_role("slider").last
    keys = ["ArrowLeft", "ArrowRight"] * repeats
    waits = [handle.evaluate(_MOVE, key) for key in keys]
    visitor.close()
    return statistics.median(waits)

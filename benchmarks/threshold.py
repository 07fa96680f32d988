"""From the threshold being moved to the new counts, on 200,000 weighted edges in a real browser."""

import statistics
from functools import partial

import numpy as np

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import Graph, census, filter_graph, read_graph
from tests.browser.driving import Server, Visitor, expect, launch_chromium, sync_playwright

_LIMIT = 1.0
_GRAPHS = ("soc-brightkite.mtx", "ca-AstroPh.edges")

# Moves the slider to a stop, and resolves once the browser has drawn the new count of 4-stars.
_MOVE = """async (slider, stop) => {
    const frame = () => new Promise(requestAnimationFrame)
    const card = '[data-pattern="5-1"]'
    const find = (root) => root.querySelector(card) ?? [...root.querySelectorAll("*")]
        .reduce((found, e) => found ?? (e.shadowRoot && find(e.shadowRoot)), null)
    const cards = find(document).getRootNode()
    const count = () => cards.querySelector(card)?.textContent
    const [before, start] = [count(), performance.now()]
    slider.value = stop
    for (const kind of ["input", "change"]) slider.dispatchEvent(new Event(kind, {bubbles: true}))
    while ([before, undefined].includes(count())) await frame()
    await frame()
    await frame()
    return (performance.now() - start) / 1000
}"""


def run(options: Options) -> list[Measurement]:
    """The loosest cuts are the slowest, since they leave nearly every edge to count."""
    measurements = []
    with Server.escape_viz() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for name in _GRAPHS:
            edges = read_graph(options.graphs / name).edges
            weights = np.random.default_rng(0).integers(1, 1001, len(edges))
            path = options.scratch / f"weighted-{name}.txt"
            np.savetxt(path, np.column_stack([edges, weights]), "%d")
            graph = read_graph(path)
            library = median_seconds(partial(_recount, graph), options.repeats)
            visitor = Visitor(browser).go(server.url)
            visitor.upload(path, shows=path.name)
            whole = census(graph)
            visitor.expect_figures("5-1", whole.induced["5-1"], whole.non_induced["5-1"])
            visitor.page.locator('[data-action="filter:"]').click()
            slider = visitor.page.locator(".filter [name=slider]")
            expect(slider).to_be_visible()
            waits = [slider.evaluate(_MOVE, stop) for stop in [1, 2] * options.repeats]
            visitor.close()
            what = f"{name}, {len(edges):,} edges"
            measurements += [
                Measurement(f"{what}: filtered and counted", library, "s"),
                Measurement(f"{what}: slider to new counts", statistics.median(waits), "s", _LIMIT),
            ]
    return measurements


def _recount(graph: Graph) -> None:
    census(filter_graph(graph, "weight>=20"))

"""From an edit of the sketch to its figure on the page, in a real browser."""

import statistics
from typing import Any

from benchmarks.measure import Measurement, Options
from tests.browser.driving import (
    PATIENCE_MS,
    Server,
    Visitor,
    expect,
    launch_chromium,
    sync_playwright,
)

# A house with a tail, a stroke at a time. Then it is made induced, and grows to eight vertices.
_PLACES = ((-120, 50), (-120, -50), (-50, -50), (-50, 50), (0, 0), (55, 0), (120, -50), (120, 50))
_EDITS = ((0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 3), (4, 5), "Induced", (5, 6), (6, 7), (7, 5))
# The clock runs in the page: from the release of the pointer until the words of the new pattern,
# which come with its figure, have been painted.
_WATCH = """(card) => {
    const words = () => card.querySelector(".findings:not([inert]) .words")?.textContent
    const before = words()
    window.waited = new Promise((resolve) => addEventListener("pointerup", ({timeStamp}) => {
        const look = () => words() && words() !== before
            ? setTimeout(() => resolve((performance.now() - timeStamp) / 1000))
            : requestAnimationFrame(look)
        look()
    }, {once: true, capture: true}))
}"""


def run(options: Options) -> list[Measurement]:
    cases = (("Les Misérables", None, 0.3), ("soc-brightkite", "soc-brightkite.mtx", 1))
    measurements = []
    expect.set_options(timeout=PATIENCE_MS)
    with Server.escape_viz() as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for name, file, limit in cases:
            visitor = Visitor(browser).go(server.url, view="explore")
            if file:
                visitor.upload(options.graphs / file, shows=name)
            visitor.page.get_by_role("button", name="Draw a pattern").click()
            _, *runs = (_draw(visitor.page) for _ in range(options.repeats + 1))  # One warms up.
            times = list(map(statistics.median, zip(*runs, strict=True)))
            measurements += [
                Measurement(f"{name}: median edit", statistics.median(times), "s", at_most=limit),
                Measurement(f"{name}: slowest edit", max(times), "s", at_most=limit),
            ]
            visitor.close()
    return measurements


def _draw(page: Any) -> list[float]:
    """The seconds that each edit waits. The work of the last one may still be running."""
    page.locator(".findings .choice").first.wait_for()
    expect(page.locator(".status progress:visible")).to_have_count(0)
    box, times = page.locator(".board svg").bounding_box(), []
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    points = [(middle[0] + x, middle[1] + y) for x, y in _PLACES]
    for edit in _EDITS:
        page.locator(".findings").locator("..").evaluate(_WATCH)
        if isinstance(edit, str):
            page.locator(".tally").get_by_role("button", name=edit).click()
        else:
            page.mouse.move(*points[edit[0]])
            page.mouse.down()
            page.mouse.move(*points[edit[1]])
            page.mouse.up()
        times.append(page.evaluate("() => waited"))
        page.wait_for_timeout(1000)  # A hand's pause between strokes.
    page.get_by_role("button", name="Clear", exact=True).click()
    return times

"""Screenshots of the page, each of a view at its most telling, on the page's own examples."""

from collections.abc import Callable, Iterable, Iterator

from playwright.sync_api import Page

from tests.browser.driving import (
    PATIENCE_MS,
    Server,
    Visitor,
    expect,
    launch_chromium,
    sync_playwright,
)

_REST_MS = 2000


def _census(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="census")
    visitor.expect_figures("5-21", 644, 644)


def _ratios(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="ratios")


def _trends(visitor: Visitor, url: str) -> None:
    _motifs(visitor, url)  # Its rewirings give the trends their bands.
    visitor.open_view("Trends")


def _explore(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="explore")
    _click(visitor.page, "Cliques")


def _sketch(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="explore", pattern="a-b-c-a, c-d-e-f-d, induced")
    expect(visitor.page.get_by_text("Vertices in most copies")).to_be_visible()


def _unusual(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="explore")
    _click(visitor.page, "Who is unusual?")


def _motifs(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="motifs")
    expect(visitor.page.get_by_text("From 1,000 rewirings")).to_be_visible()


def _compare(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="compare")
    _click(visitor.page, "add every example")
    expect(visitor.page.get_by_text("Odd one out")).to_be_visible()


def _learn(visitor: Visitor, url: str) -> None:
    visitor.go(url, view="learn")


SCENES: dict[str, Callable[[Visitor, str], None]] = {
    "view-census.png": _census,
    "view-ratios.png": _ratios,
    "view-trends.png": _trends,
    "view-explore.png": _explore,
    "view-sketch.png": _sketch,
    "view-motifs.png": _motifs,
    "view-compare.png": _compare,
    "view-learn.png": _learn,
    "tutorial-unusual.png": _unusual,
}


def screenshots(names: Iterable[str]) -> Iterator[tuple[str, bytes]]:
    """Each of these `SCENES` as a PNG, taken in a tab of its own."""
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright, Server.escape_viz() as server:
        browser = launch_chromium(playwright)
        for name in names:
            visitor = Visitor(browser)
            SCENES[name](visitor, server.url)
            png = _at_rest(visitor.page)
            if faults := visitor.faults + server.faults():
                raise SystemExit(f"The page failed in {name}:\n{faults[0]}")
            visitor.close()
            yield name, png


def _click(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).locator("visible=true").first.click()


def _at_rest(page: Page) -> bytes:
    """A screenshot, once no job is running and the page has stopped changing."""
    page.mouse.move(0, 0)
    before = None
    for _ in range(PATIENCE_MS // _REST_MS):
        expect(page.locator(".status.working")).to_have_count(0)
        if (png := page.screenshot()) == before:
            return png
        before = png
        page.wait_for_timeout(_REST_MS)
    raise SystemExit(f"The page never came to rest at {page.url}")

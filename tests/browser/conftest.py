"""A real server and a real Chromium.

    def test_the_census_comes_first(visit):
        visitor = visit(example="karate")
        expect(visitor.page.get_by_text("34 vertices, 78 edges").first).to_be_visible()

Playwright's locators see through shadow DOMs, and `expect` waits: never sleep. A test also fails
if its page throws an error or asks another host for anything, or if the server logs a traceback.
"""

from pathlib import Path

import pytest

from tests.browser.driving import (
    PATIENCE_MS,
    Server,
    Visitor,
    expect,
    find_chromium,
    launch_chromium,
    sync_playwright,
)

expect.set_options(timeout=PATIENCE_MS)


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses among them
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)
            item.add_marker(pytest.mark.slow)


# Not for the session: while Playwright runs, no other test can start an event loop.
@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        if not find_chromium(playwright).exists():
            pytest.skip("no Chromium: install it, or run `playwright install chromium`")
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def server(browser):
    """`escape-viz serve`, shared by the tests of one process."""
    with Server.escape_viz() as running:
        yield running


@pytest.fixture
def visit(browser, request):
    """`visit(**query)` opens a new `Visitor`, on the shared server unless `on=` names another."""
    visitors, logs = [], []

    def open_page(*, on=None, size=(1366, 768), device=None, **query):
        on = on or request.getfixturevalue("server")
        logs.append((on, len(on.log)))
        visitors.append(Visitor(browser, size, **(device or {})))
        return visitors[-1].go(on.url, **query)

    yield open_page
    for visitor in visitors:
        visitor.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
    for on, start in logs:
        assert on.faults(start) == [], on.log[start:]

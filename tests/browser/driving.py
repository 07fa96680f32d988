"""Starting a server and driving its page, for tests and for one's own screenshots."""

import os
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import expect, sync_playwright

__all__ = [
    "PATIENCE_MS",
    "ROOT",
    "Server",
    "Visitor",
    "expect",
    "find_chromium",
    "launch_chromium",
    "sync_playwright",
]

ROOT = Path(__file__).resolve().parents[2]
LOOPBACK_URL = r"http://(?:127\.0\.0\.1|localhost):[1-9]\S*"
_OUR_FRAME = re.compile(r'File ".*escape_(viz|core)[/\\]')
_LEFT = re.compile(r"^(\S*(WebSocket|Stream)ClosedError|AssertionError)", re.MULTILINE)
PATIENCE_MS = 90_000
"""Long enough for a first-ever run, which compiles, on a busy machine."""
_CHROMIUMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
"""The first is the quickest, since it has no windows to make."""
# Bokeh's `all_models` and `get_model_by_name` keep a replaced chart for up to half a minute.
_NAMED = """window.named = (name) => (window.Bokeh?.documents[0]?.roots() ?? [])
    .flatMap((root) => [...root.references()]).find((model) => model.name == name)"""


def find_chromium(playwright):
    """The one named by $CHROMIUM, else one on the PATH, else where Playwright keeps its own."""
    names = (os.environ.get("CHROMIUM"), *_CHROMIUMS)
    found = next(filter(None, (shutil.which(name) for name in names if name)), None)
    return Path(found or playwright.chromium.executable_path)


def launch_chromium(playwright):
    path = find_chromium(playwright)
    return playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


class Server:
    """A Python process that prints the address that it serves. Use it in a `with`."""

    def __init__(self, *arguments, address=LOOPBACK_URL, python=sys.executable, **popen):
        self.log, self.url = "", None
        self.process = subprocess.Popen(
            [python, *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **({"cwd": ROOT} | popen),
        )
        started = threading.Event()
        self._reader = threading.Thread(target=self._read, args=(address, started), daemon=True)
        self._reader.start()
        started.wait(PATIENCE_MS / 1000)
        if self.url is None:
            self.stop()
            raise RuntimeError(f"The server did not start:\n{self.log}")

    @classmethod
    def escape_viz(cls, *arguments, setup="pass"):
        """`escape-viz serve ARGUMENTS` on a free port, after running the Python in `setup`."""
        code = f"{setup}\nfrom escape_viz.__main__ import start\nraise SystemExit(start())"
        return cls("-c", code, "serve", "--port=0", "--no-browser", *arguments)

    def _read(self, address, started):
        with self.process.stdout as lines:
            for line in lines:
                self.log += line
                if self.url is None and (match := re.search(address, line)):
                    self.url = match[0]
                    started.set()
        started.set()

    def faults(self, since=0):
        """The tracebacks logged, but for Bokeh's own when a tab closes as it is written to."""
        tracebacks = self.log[since:].split("Traceback (most recent call last)")[1:]
        return [text for text in tracebacks if _OUR_FRAME.search(text) or not _LEFT.search(text)]

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


class Visitor:
    """One tab. `page` is Playwright's; `faults` lists its errors and requests to other hosts.

    Scripts run in the page can call `named(name)` for the Bokeh model that now has that name.
    """

    def __init__(self, browser, size=(1366, 768), **device):
        self.faults = []
        self._context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, **device
        )
        self._context.set_default_timeout(PATIENCE_MS)
        self._context.route(re.compile(r"^https?://(?!(127\.0\.0\.1|localhost):)"), self._refuse)
        self._context.add_init_script(_NAMED)
        self.page = self._context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))

    def _refuse(self, route):
        url = route.request.url
        self.faults.append(f"asked {urlsplit(url).hostname} for {url}")
        route.abort()

    def go(self, url, **query):
        """Open the page and wait until it shows a graph."""
        self.page.goto(f"{url}?{urlencode(query)}" if query else url)
        expect(self.page.locator(".graph-size")).to_be_visible()
        return self

    def open_view(self, title):
        tab = self.page.locator("nav").get_by_role("tab", name=title, exact=True)
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")

    def upload(self, *paths, shows=None):
        """Open files. With `shows`, wait until the current graph's name holds that text."""
        self.page.locator(".upload input").set_input_files(paths)
        if shows is not None:
            expect(self.page.locator(".graph-name")).to_contain_text(shows)

    def choose(self, title):
        """Pick a loaded graph or, failing that, an example from the graph menu."""
        self.page.locator(".graph-name").click()
        self.page.locator(".sheet .item").get_by_text(title, exact=True).first.click()
        expect(self.page.locator(".graph-name")).to_have_text(title)

    def expect_figures(self, pattern_id, *figures):
        """Wait until the visible card of a pattern shows these numbers or texts."""
        card = self.page.locator(f'[data-pattern="{pattern_id}"]:visible [data-figure]')
        expect(card).to_have_text([f if isinstance(f, str) else f"{f:,}" for f in figures])

    def source(self, name):
        """The columns of the data source or renderer called `name`, as the browser has them."""
        columns = """name => named(name)
            && Object.entries((named(name).data_source ?? named(name)).data)
            .map(([key, values]) => [key, Array.from(values)])"""
        return dict(self.page.wait_for_function(columns, arg=name).json_value())

    def close(self):
        self._context.close()

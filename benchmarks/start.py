"""Starting from nothing: the `census` command on a small file, and the first page."""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import Measurement, Options, median_seconds, seconds
from tests.browser.driving import (
    PATIENCE_MS,
    Server,
    Visitor,
    expect,
    launch_chromium,
    sync_playwright,
)


def run(options: Options) -> list[Measurement]:
    first, later = _command_seconds(options)
    rows = [
        Measurement("first run, compiling included", first, "s", at_most=30),
        Measurement("later runs", later, "s", at_most=1.5),
    ]
    if options.baseline is not None:
        their_first, their_later = _command_seconds(options, options.baseline)
        rows += [
            Measurement("first run, over the baseline's", first / their_first, "×", at_most=1.1),
            Measurement("later runs, over the baseline's", later / their_later, "×", at_most=1.1),
        ]
    return rows + _first_visit()


def _command_seconds(options: Options, checkout: Path | None = None) -> tuple[float, float]:
    command = [sys.executable, "-m", "escape_viz", "census", options.graphs / "bio-diseasome.mtx"]
    with TemporaryDirectory() as empty_cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": empty_cache}
        if checkout:
            environment["PYTHONPATH"] = str(checkout / "core")
        count = partial(
            subprocess.run, command, cwd=checkout, env=environment, check=True, capture_output=True
        )
        return seconds(count), median_seconds(count, options.repeats)


def _first_visit() -> list[Measurement]:
    expect.set_options(timeout=PATIENCE_MS)
    with TemporaryDirectory() as empty_cache, sync_playwright() as playwright:
        visitor = Visitor(launch_chromium(playwright))
        environment = os.environ | {"NUMBA_CACHE_DIR": empty_cache}
        started = time.perf_counter()
        with Server("-m", "escape_viz", "serve", "--port=0", "--no-browser", env=environment) as at:
            visitor.go(at.url).page.locator('[data-pattern="5-18"]').first.wait_for()
            first_page = time.perf_counter() - started
            time.sleep(10)
            first = _explore(visitor)
            later = _explore(visitor.go(at.url))
    return [
        Measurement("first page, from starting the server", first_page, "s", at_most=30),
        Measurement("Explore after 10 s on Census, over a later visit", first - later, "s", 1),
    ]


def _explore(visitor: Visitor) -> float:
    tab = visitor.page.get_by_role("tab", name="Explore")
    tab.wait_for()
    started = time.perf_counter()
    tab.click()
    visitor.page.get_by_text("leaves").first.wait_for()
    return time.perf_counter() - started

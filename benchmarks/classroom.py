"""Twenty visitors on one server: waiting times, cancelling, and the memory left behind."""

import asyncio
import re
import statistics
import subprocess
import sys
import time
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.measure import Measurement, Options
from benchmarks.visitor import Visitor
from escape_core import census, read_graph
from escape_viz.app.server import LINGER_SECONDS

VISITORS = 20
_FILES = ("facebook_combined.txt", "soc-brightkite.mtx", "ca-AstroPh.edges", "socfb-Caltech36.mtx")
_SMALL = "bio-diseasome.mtx"


class Homework(NamedTuple):
    name: str
    data: bytes
    induced: dict[str, int]


def run(options: Options) -> list[Measurement]:
    # Memory is measured once the graphs of those who left have expired, which would take an hour.
    expire = "from escape_viz.app import snapshots; snapshots.KEEP_SECONDS = 10"
    command = [sys.executable, "-c", f"{expire}; from escape_viz.cli import main; main()"]
    command += ["serve", "--port=0", "--no-browser"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            urls = (url for line in server.stderr or () for url in re.findall(r"http://\S+", line))
            lesson = _lesson(next(urls), psutil.Process(server.pid), options)
            return asyncio.run(asyncio.wait_for(lesson, timeout=900))
        finally:
            server.terminate()


async def _lesson(url: str, server: psutil.Process, options: Options) -> list[Measurement]:
    small, *large = (_homework(options, name) for name in (_SMALL, *_FILES))
    for homework in (small, *large):  # Loads the code and the kernels, which stay.
        await _count(url, homework)
    before = await _settled_megabytes(server)
    alone = statistics.median([await _count(url, small) for _ in range(options.repeats)])

    async def hold_class() -> float:
        start = time.perf_counter()
        await asyncio.gather(*(_count(url, large[i % len(large)]) for i in range(VISITORS)))
        return time.perf_counter() - start

    whole_class = await hold_class()
    busy = server.memory_info().rss / 1e6

    hog = Visitor()
    await hog.arrive(url)
    await hog.upload("dense.txt", _dense_edge_list())
    await hog.until('data-pattern=\\"4-1\\"')
    beside = statistics.median([await _count(url, small) for _ in range(options.repeats)])
    if await _is_idle(server):
        raise AssertionError("The long count ended too soon to measure anything beside it.")
    hog.leave()
    start = time.perf_counter()
    while not await _is_idle(server):
        pass
    stopped = time.perf_counter() - start
    after = await _settled_megabytes(server)
    await hold_class()
    after_another = await _settled_megabytes(server)
    return [
        Measurement(
            f"{VISITORS} visitors at once, from arriving to the last census", whole_class, "s"
        ),
        Measurement(f"{_SMALL}, upload to census, on an idle server", alone, "s"),
        Measurement(f"{_SMALL}, upload to census, beside a long count", beside, "s", at_most=1),
        Measurement("From closing a tab mid-count to an idle server", stopped, "s", at_most=1.5),
        Measurement("Server memory before the class", before, "MB"),
        Measurement("Server memory as the class ends", busy, "MB"),
        Measurement("Server memory after everyone has left", after, "MB", at_most=1.15 * before),
        Measurement(
            "Server memory after a second class", after_another, "MB", at_most=1.05 * after
        ),
    ]


def _homework(options: Options, name: str) -> Homework:
    path = options.graphs / name
    return Homework(name, path.read_bytes(), dict(census(read_graph(path)).induced))


async def _count(url: str, homework: Homework) -> float:
    """Arrive, upload, check the numbers and leave. Returns the seconds from upload to census."""
    visitor = Visitor()
    await visitor.arrive(url)
    start = time.perf_counter()
    await visitor.upload(homework.name, homework.data)
    shown = await visitor.counts()
    seconds = time.perf_counter() - start
    visitor.leave()
    if len(shown) != 21 or not shown.items() <= homework.induced.items():
        raise AssertionError(f"A visitor saw the wrong numbers for {homework.name}.")
    return seconds


def _dense_edge_list() -> bytes:
    """A graph that takes tens of seconds at size 5, but not so long that the page asks first."""
    pairs = np.argwhere(np.triu(np.random.default_rng(1).random((2000, 2000)) < 0.5, 1))
    return "".join(f"{u} {v}\n" for u, v in pairs.tolist()).encode()


async def _is_idle(server: psutil.Process, window: float = 0.1) -> bool:
    start = sum(server.cpu_times()[:2])
    await asyncio.sleep(window)
    return sum(server.cpu_times()[:2]) - start < window / 4


async def _settled_megabytes(server: psutil.Process) -> float:
    await asyncio.sleep(1.2 * LINGER_SECONDS + 12)  # Sessions end; then garbage is collected.
    return server.memory_info().rss / 1e6

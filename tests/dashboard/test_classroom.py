"""Twenty visitors on one real server, with the real kernels."""

import asyncio
import time
from itertools import combinations

import numpy as np
import pytest

from benchmarks.visitor import Visitor
from tests import naive
from tests.browser.driving import PATIENCE_MS, Server

pytestmark = pytest.mark.slow

# Ends sessions sooner, never asks before a count, and logs when counts stop and graphs are freed.
WATCHING = """
import os, weakref
from escape_core import Cancelled
from escape_viz.app import answers, counting
from escape_viz.app import server, snapshots

server.LINGER_SECONDS = snapshots.KEEP_SECONDS = 5
answers.ASK_FIRST_SECONDS = float("inf")
count = counting.census

def log(event, name):
    os.write(2, f"{event} {name}\\n".encode())

def watched(graph, size, **options):
    weakref.finalize(graph, log, "freed", graph.name)
    try:
        return count(graph, size, **options)
    except Cancelled:
        log("cancelled", graph.name)
        raise

counting.census = watched
"""


def edge_list(pairs):
    return "".join(f"v{u} v{v}\n" for u, v in pairs).encode()


async def logged(server, line):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while f"{line}\n" not in server.log:
        assert time.monotonic() < deadline, f"no {line!r} in:\n{server.log}"
        await asyncio.sleep(0.05)


async def student(url, number):
    """Counts a clique joined to some lone vertices, of sizes that nobody else has."""
    clique, lone = 5 + number, 30 - number
    pairs = [(u, v) for u, v in combinations(range(clique + lone), 2) if u < clique]
    visitor = Visitor()
    await visitor.arrive(url)
    await visitor.upload(f"student-{number}.txt", edge_list(pairs))
    shown = await visitor.counts()
    induced, _ = naive.blow_up_census([clique, lone], {(0, 0), (0, 1)})
    assert shown == {f"5-{k}": induced[f"5-{k}"] for k in range(1, 22)}
    return visitor


async def lesson(server):
    hog = Visitor()
    await hog.arrive(server.url)
    dense = np.argwhere(np.triu(np.random.default_rng(1).random((2200, 2200)) < 0.5, 1))
    await hog.upload("dense.txt", edge_list(dense.tolist()))
    await hog.until('data-pattern=\\"4-1\\"')

    early = await student(server.url, 0)
    # Only a count that is still running can be cancelled, so the student was served beside it.
    assert "cancelled dense.txt" not in server.log
    hog.leave()
    await logged(server, "cancelled dense.txt")

    students = [early, *await asyncio.gather(*(student(server.url, n) for n in range(1, 20)))]
    assert "freed student" not in server.log
    for visitor in students:
        visitor.leave()
    for name in ("dense", *(f"student-{number}" for number in range(20))):
        await logged(server, f"freed {name}.txt")


def test_a_class_gets_right_numbers_beside_a_long_count_and_leaves_nothing_behind():
    with Server.escape_viz("--threads=2", setup=WATCHING) as server:
        try:
            asyncio.run(asyncio.wait_for(lesson(server), 3 * PATIENCE_MS / 1000))
        finally:
            print(server.log)
    assert server.faults() == []

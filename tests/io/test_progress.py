"""Every kind of large file reports a rising fraction, and stops where it is told to."""

import gzip
import json
import threading
from functools import cache
from itertools import pairwise

import pytest

from escape_core import Cancelled, census, read_collection, read_graph, read_graphs, triads
from escape_core.execution.monitor import Monitor
from escape_core.io import progress
from escape_core.io.tables import arrays
from tests.io.support import workbook, zipped


def rows(template, m=30_000):
    return "".join(template.format(i // 3, i + 7) for i in range(m))


KINDS = {
    "integers": lambda: rows("{} {}\n"),
    "regular labels": lambda: rows("vertex number {},vertex number {}\n", 40_000),
    "irregular labels": lambda: rows('"a, {}","a, {}"\n', 20_000),
    "GraphML": lambda: (
        "<graphml><graph>"
        + rows('<edge source="{}" target="{}"/>' + " " * 999, 5000)
        + "</graph></graphml>"
    ),
    "GML": lambda: "graph [" + rows("edge [ source {} target {} ]\n", 6000) + "]",
    "JSON": lambda: json.dumps([{"source": i, "target": i + 1} for i in range(6000)]),
    "Pajek": lambda: "*Vertices 40000\n*Edges\n" + rows("1{} {}\n", 20_000),
    "gzip": lambda: gzip.compress(rows("{} {}\n", 400_000).encode(), 1),
    "workbook": lambda: workbook(A=[[i, i + 1] for i in range(2000)]),
    "archive": lambda: zipped({f"{i}.txt": "1 2\n" for i in range(20)}),
}


@cache
def content(kind):
    data = KINDS[kind]()
    return data.encode() if isinstance(data, str) else data


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(arrays, "SCAN_BLOCK", 2**15)


def on_each_report(monkeypatch, action):
    """Follow the reading thread itself, so that nothing depends on when the caller looks."""
    reach = progress.ReadingPass.reach

    def spy(self, done):
        reach(self, done)
        action(self._monitor)

    monkeypatch.setattr(progress.ReadingPass, "reach", spy)


@pytest.mark.parametrize("kind", KINDS)
def test_the_fraction_rises_in_steps(monkeypatch, kind):
    seen, told = [0.0], []
    on_each_report(monkeypatch, lambda monitor: seen.append(monitor.report().fraction))
    read_graphs(content(kind), name="big", progress=told.append)
    assert seen == sorted(seen)
    assert 0.5 < seen[-1] < 1
    assert max(b - a for a, b in pairwise(seen)) < 0.3
    assert told[-1].fraction == 1


@pytest.mark.parametrize("kind", KINDS)
def test_the_reading_thread_stops_at_its_next_report(monkeypatch, kind):
    cancel, left, threads, late = threading.Event(), threading.Event(), [], []

    def cancel_halfway(monitor):
        if left.is_set():
            late.append(monitor.read)
        elif monitor.read > 0.25:
            threads.append(threading.current_thread())
            cancel.set()
            left.wait(30)

    on_each_report(monkeypatch, cancel_halfway)
    with pytest.raises(Cancelled):
        read_collection(content(kind), cancel=cancel)
    left.set()
    threads[0].join(30)
    assert late == []


@pytest.mark.parametrize("count", [census, triads])
def test_a_count_of_a_path_starts_with_its_reading(monkeypatch, tmp_path, count):
    (path := tmp_path / "big.txt").write_bytes(content("integers"))
    read_graph(path)  # compiling would be the stage otherwise
    seen, told = [], []
    on_each_report(monkeypatch, lambda monitor: seen.append(monitor.report()))
    count(path, progress=told.append)
    assert {report.stage for report in seen} == {"Reading big.txt"}
    assert 0 < seen[-1].fraction <= Monitor("").read_share
    assert [report.fraction for report in told] == sorted(report.fraction for report in told)


def test_blocks_of_any_size_give_the_same_graph(monkeypatch):
    data = ("# top\n" + rows("{} {} 0.5\r\n# remark\n\n", 3000)).encode()
    for size in (1, 50, 2**30):
        monkeypatch.setattr(arrays, "SCAN_BLOCK", size)
        graph = read_graph(data)
        assert graph.labels[graph.edges].tolist() == [
            [f"{i // 3}", f"{i + 7}"] for i in range(3000)
        ]
        assert "skipped 3,001 comment lines" in graph.summary

"""One census of a file in a fresh process, so that its peak memory is its own."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import escape_core
from benchmarks.generators import road_like, write_edges
from benchmarks.measure import peak_gigabytes


class Count(NamedTuple):
    seconds: float
    gigabytes: float
    estimate: float
    """What `estimate_seconds` says, over the time of the count without the reading."""
    time_left_error: float
    """The worst factor by which the time left was out, between 5% and 95% of the count."""
    induced: dict[str, int]
    package: str


def count_in_new_process(path: Path, checkout: Path | None = None) -> Count:
    """Count at size 5 on two threads, with the installed library or that of another checkout."""
    environment = os.environ | ({"PYTHONPATH": str(checkout / "core")} if checkout else {})
    command = [sys.executable, "-m", __name__, str(path)]
    output = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout
    count = Count(*json.loads(output))
    if checkout and not Path(count.package).is_relative_to(checkout):
        raise SystemExit(f"{checkout} is not a checkout of escape-viz: it has no core/escape_core.")
    return count


def _count(path: Path) -> Count:
    escape_core.census(write_edges(path.with_name("warm.txt"), road_like(5000)))
    reports: list[tuple[float, escape_core.Progress]] = []
    started = time.perf_counter()
    graph = escape_core.read_graph(path)
    read = time.perf_counter()
    result = escape_core.census(
        graph, threads=2, progress=lambda report: reports.append((time.perf_counter(), report))
    )
    ended = time.perf_counter()
    ratios = [
        report.seconds_left / (ended - at)
        for at, report in reports
        if report.seconds_left and 0.05 <= report.fraction <= 0.95
    ]
    return Count(
        seconds=ended - started,
        gigabytes=peak_gigabytes(),
        estimate=escape_core.estimate_seconds(graph, threads=2) / (ended - read),
        time_left_error=max((max(ratio, 1 / ratio) for ratio in ratios), default=1),
        induced=dict(result.induced),
        package=escape_core.__file__,
    )


if __name__ == "__main__":
    print(json.dumps(_count(Path(sys.argv[1]))))

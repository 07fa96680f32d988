"""Time and memory as graphs grow, hubs, and how honest the time left is."""

import json
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from benchmarks.generators import clustered_power_law, road_like, shared_leaves, write_edges
from benchmarks.measure import Measurement, Options, median_seconds, peak_gigabytes
from escape_core import Progress, census

_LARGEST = 20_000_000


def run(options: Options) -> list[Measurement]:
    few, many = (
        median_seconds(partial(census, shared_leaves(leaves), threads=2), 5 * options.repeats)
        for leaves in (20_000, 200_000)
    )
    rows = [
        Measurement("four hubs, 20,000 leaves", few, "s"),
        Measurement("four hubs, 200,000 leaves", many, "s"),
        Measurement("four hubs, ten times the leaves", many / few, "×", at_most=15),
    ]
    for model in (clustered_power_law, road_like):
        for edges in (_LARGEST // 100, _LARGEST // 10, _LARGEST):
            path = write_edges(options.scratch / "scale.txt", model(edges))
            command = [sys.executable, "-m", "benchmarks.scale", str(path)]
            found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
            what = f"{model.__name__}, {edges / 1e6:g} million edges"
            limits = (120, 3) if edges == _LARGEST else (None, None)
            rows.append(Measurement(f"{what}: size 5", found["seconds"], "s", limits[0]))
            rows.append(Measurement(f"{what}: peak memory", found["gigabytes"], "GB", limits[1]))
            if found["seconds"] > 1:
                rows.append(Measurement(f"{what}: time left, worst error", found["error"], "×", 2))
    return rows


def _count_in_this_process(path: Path) -> dict[str, float]:
    census(write_edges(path.with_name("warm.txt"), road_like(5000)))
    reports: list[tuple[float, Progress]] = []
    started = time.perf_counter()
    census(path, threads=2, progress=lambda report: reports.append((time.perf_counter(), report)))
    ended = time.perf_counter()
    ratios = [
        report.seconds_left / (ended - at)
        for at, report in reports
        if report.seconds_left and 0.05 <= report.fraction <= 0.95
    ]
    return {
        "seconds": ended - started,
        "gigabytes": peak_gigabytes(),
        "error": max((max(ratio, 1 / ratio) for ratio in ratios), default=1),
    }


if __name__ == "__main__":
    print(json.dumps(_count_in_this_process(Path(sys.argv[1]))))

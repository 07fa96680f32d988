"""The whole `escape-viz census` command on a small file: first ever, and later."""

import os
import subprocess
import sys
from tempfile import TemporaryDirectory

from benchmarks.measure import Measurement, Options, median_seconds, seconds


def run(options: Options) -> list[Measurement]:
    command = [sys.executable, "-m", "escape_viz", "census", options.graphs / "bio-diseasome.mtx"]
    with TemporaryDirectory() as empty_cache:

        def count() -> None:
            environment = os.environ | {"NUMBA_CACHE_DIR": empty_cache}
            subprocess.run(
                list(map(str, command)), env=environment, check=True, capture_output=True
            )

        return [
            Measurement("first run, compiling included", seconds(count), "s", at_most=30),
            Measurement("later runs", median_seconds(count, options.repeats), "s", at_most=1.5),
        ]

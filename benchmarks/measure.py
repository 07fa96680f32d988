"""What every benchmark takes and returns."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Options:
    graphs: Path
    """The folder of public networks."""
    scratch: Path
    """A folder for generated files, which may hold those of an earlier run."""
    repeats: int
    escape_four: Path | None = None
    escape_five: Path | None = None
    pgd: Path | None = None
    orca: Path | None = None
    peer_runs: int = 3
    baseline: Path | None = None
    """A checkout of another version."""
    scope: Path | None = None
    scope_preprocess: Path | None = None
    scope_seconds: float = 60

    def power_law_file(self) -> Path:
        """The benchmark set's generated graph, of 2 million edges."""
        path = self.scratch / "power-law-2M.txt"
        if not path.exists():
            import networkx as nx

            graph = nx.powerlaw_cluster_graph(250_000, 8, 0.6, seed=1)
            nx.write_edgelist(graph, path.with_suffix(".part"), data=False)
            path.with_suffix(".part").rename(path)
        return path


@dataclass(frozen=True)
class Measurement:
    """One row of the report."""

    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def missed(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        return too_high or (self.at_least is not None and self.value < self.at_least)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """The median wall time, after one run that warms the process."""
    work()
    return statistics.median(seconds(work) for _ in range(repeats))


def peak_gigabytes() -> float:
    """The most memory that this process has held."""
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would include the parent's peak
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0]) / 1e9
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9  # bytes, on macOS

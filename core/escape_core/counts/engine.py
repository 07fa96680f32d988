"""Running a plan's chunks, on threads or on a cluster, and adding up what they find."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from escape_core.counts.passes import PASSES, Stage
from escape_core.counts.plan import SHORTEST_CHUNK, Chunk, make_plan
from escape_core.execution.cluster import Cluster
from escape_core.execution.monitor import Monitor, check_stop, stop_flag
from escape_core.execution.runner import share_out, thread_count
from escape_core.graph import Graph
from escape_core.kernels import hubs, ranking
from escape_core.kernels.jit import Array
from escape_core.kernels.records import Known, Ranked, Sum, new_work, read_totals

_TASK_SECONDS = 1.0
_TASKS_PER_CLUSTER_THREAD = 4
_NOTHING_KNOWN = Known(np.empty(0, np.int32), np.empty(0, np.int64), 1, 0)


@dataclass
class Found:
    """What some chunks of one stage found."""

    totals: list[int]
    per_slot: Array
    seconds: dict[str, float]

    def add_totals(self, other: "Found") -> None:
        self.totals = [a + b for a, b in zip(self.totals, other.totals, strict=True)]
        for title, seconds in other.seconds.items():
            self.seconds[title] = self.seconds.get(title, 0.0) + seconds


@dataclass(frozen=True)
class Outcome:
    ranked: Ranked
    rank: Array
    totals: list[int]
    per_slot: list[Array]
    """For each stage, its results for each edge."""
    seconds: dict[str, float]


def run_stages(
    graph: Graph, stages: tuple[Stage, ...], threads: int | None, client: Any, monitor: Monitor
) -> Outcome:
    """Run the stages in turn. The first finds the triangles on each edge for the later ones."""
    cluster = None if client is None else Cluster(client)
    workers = thread_count(threads) if cluster is None else cluster.threads
    started = time.perf_counter()
    ranked, rank = ranking.rank_by_degree(graph.degrees, graph.edges)
    check_stop()
    plan = make_plan(ranked, stages, workers)
    overall = Found([0] * len(Sum), np.empty(0), {"set-up": time.perf_counter() - started})
    if cluster is None:
        _compile(ranked, stages)
        run = partial(_run_on_threads, workers, ranked)
    else:
        run = partial(_run_on_cluster, cluster, ranked)

    monitor.expect(plan.seconds, workers)
    known, per_slot = _NOTHING_KNOWN, list[Array]()
    for stage, chunks in zip(stages, plan.stages, strict=True):
        monitor.stage = _describe(stage)
        if len(per_slot) == 1:
            known = _learn(ranked, per_slot[0], plan.hubs if "pairs" in stage else None)
        monitor.resume()
        found = run(known, max(PASSES[name].columns for name in stage), chunks, monitor)
        per_slot.append(found.per_slot)
        overall.add_totals(found)
    return Outcome(ranked, rank, overall.totals, per_slot, overall.seconds)


def _describe(stage: Stage) -> str:
    *titles, last = dict.fromkeys(PASSES[name].title for name in stage)
    return f"Counting {', '.join(titles)} and {last}" if titles else f"Counting {last}"


def _compile(ranked: Ranked, stages: tuple[Stage, ...]) -> None:
    """Load or compile the kernels on no vertices, before the clock starts."""
    for name in (name for stage in stages for name in stage):
        kernel: Any = PASSES[name].kernel
        if not kernel.overloads:
            check_stop()
            kernel(ranked, _NOTHING_KNOWN, new_work(ranked, 0), 0, 0)


def _learn(ranked: Ranked, triangles: Array, n_hubs: int | None) -> Known:
    ranking.sum_both_slots(ranked, triangles)
    known = _NOTHING_KNOWN._replace(triangles=triangles.view(np.int32))
    if n_hubs is not None:
        n, words = len(ranked.split), max((n_hubs + 63) // 64, 1)
        known = Known(known.triangles, np.zeros(n * words, np.int64), words, n - n_hubs)
        hubs.fill_hub_masks(ranked, known)
    return known


def _run_chunks(
    ranked: Ranked,
    known: Known,
    columns: int,
    advance: Callable[[float], None] | None,
    chunks: Iterable[Chunk],
) -> Found:
    work, seconds = new_work(ranked, columns, stop_flag()), dict[str, float]()
    for name, first, stop, predicted in chunks:
        started, title = time.perf_counter(), PASSES[name].title
        PASSES[name].kernel(ranked, known, work, first, stop)
        check_stop()
        seconds[title] = seconds.get(title, 0.0) + time.perf_counter() - started
        if advance is not None:
            advance(predicted)
    return Found(read_totals(work), work.per_slot, seconds)


def _run_on_threads(
    threads: int, ranked: Ranked, known: Known, columns: int, chunks: list[Chunk], monitor: Monitor
) -> Found:
    worthwhile = int(sum(chunk.seconds for chunk in chunks) / SHORTEST_CHUNK)
    found, *others = share_out(
        partial(_run_chunks, ranked, known, columns, monitor.advance),
        chunks,
        max(min(threads, len(chunks), worthwhile), 1),
    )
    for other in others:
        found.add_totals(other)
        found.per_slot += other.per_slot
    return found


def _run_on_cluster(
    cluster: Cluster,
    ranked: Ranked,
    known: Known,
    columns: int,
    chunks: list[Chunk],
    monitor: Monitor,
) -> Found:
    """Deal the chunks into tasks, each long enough to be worth its scratch and its reply."""
    wanted = int(sum(chunk.seconds for chunk in chunks) / _TASK_SECONDS)
    count = min(max(wanted, _TASKS_PER_CLUSTER_THREAD * cluster.threads), len(chunks))
    tasks = [(columns, chunks[i::count]) for i in range(count)]
    total = Found([0] * len(Sum), np.zeros(columns * len(ranked.mirror), np.uint32), {})
    for index, (found, where) in cluster.run(
        _run_task, [ranked, known], tasks, None, monitor.hold_up
    ):
        total.add_totals(found)
        total.per_slot[where] += found.per_slot
        monitor.advance(sum(chunk.seconds for chunk in tasks[index][1]))
    return total


def _run_task(ranked: Ranked, known: Known, task: tuple[int, list[Chunk]]) -> tuple[Found, Array]:
    """Of the results for each edge, only those that are not zero travel back."""
    found = _run_chunks(ranked, known, task[0], None, task[1])
    where = np.flatnonzero(found.per_slot)
    return Found(found.totals, found.per_slot[where], found.seconds), where

"""Running a plan's chunks, on threads or on a cluster, and adding up what they find."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import zip_longest
from typing import Any

import numpy as np

from escape_core.counts.checks import exact_quotient
from escape_core.counts.passes import CENSUS_STAGES, PASSES, TRIANGLE_STAGE, Output, Stage
from escape_core.counts.plan import (
    SHORTEST_CHUNK,
    UNPLANNED_EDGES,
    Chunk,
    Curve,
    cut_into_chunks,
    make_plan,
    trial_slices,
)
from escape_core.counts.preparation import preparation_of
from escape_core.execution.cluster import Cluster
from escape_core.execution.monitor import Monitor, check_stop, stop_flag
from escape_core.execution.runner import run_tasks, share_out, thread_count
from escape_core.graph import Graph
from escape_core.kernels.census import hubs
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked import ranking
from escape_core.kernels.ranked.records import (
    NOTHING_KNOWN,
    Known,
    Ranked,
    Sum,
    new_work,
    read_totals,
)

_TASK_SECONDS = 1.0
_TASKS_PER_CLUSTER_THREAD = 4


@dataclass
class Found:
    """What some chunks of one stage found."""

    totals: list[int]
    results: Array
    seconds: dict[str, float]

    def add_totals(self, other: "Found") -> None:
        self.totals = [a + b for a, b in zip_longest(self.totals, other.totals, fillvalue=0)]
        for title, seconds in other.seconds.items():
            self.seconds[title] = self.seconds.get(title, 0.0) + seconds


class Engine:
    """One count of one graph: its stages are planned together, then run one by one."""

    def __init__(
        self,
        graph: Graph,
        stages: tuple[Stage, ...],
        threads: int | None,
        client: Any,
        monitor: Monitor,
        own_seconds: float = 0,
    ) -> None:
        """`own_seconds` is the caller's work between the stages, which it reports by `advance`."""
        self.threads = thread_count(threads)
        self.client = client
        self._cluster = None if client is None else Cluster(client)
        self.workers = self.threads if self._cluster is None else self._cluster.threads
        started = time.perf_counter()
        self._preparation = preparation_of(graph)
        self._by_slot = stages not in CENSUS_STAGES.values()
        self.ranked, self.rank = self._preparation.ranking(rows=self._by_slot)
        self._is_tiny = self.ranked.edges < UNPLANNED_EDGES
        check_stop()
        plan = make_plan(self.ranked, stages, self.workers)
        self._chunks, self._hubs = dict(zip(stages, plan.stages, strict=True)), plan.hubs
        totals = max((PASSES[name].totals for stage in stages for name in stage), default=0)
        self.found = Found([0] * totals, np.empty(0), {"set-up": time.perf_counter() - started})
        """The totals and times of all the stages run so far."""
        if self._cluster is None:
            compile_passes(self.ranked, stages)
        self._monitor = monitor
        monitor.expect(plan.seconds + own_seconds * self.workers, self.workers)

    def run(self, stage: Stage, known: Any = NOTHING_KNOWN) -> Array:
        """Run one stage. Returns its `Output`, with a row for each slot, edge or ranked vertex."""
        found = self._run(stage, known, self._chunks[stage])
        self.found.add_totals(found)
        return found.results.reshape(_output(stage).shape(self.ranked))

    def expect(self, seconds: float) -> None:
        """Start the clock on passes that are run by `run_plan`, and take one thread this long."""
        self._monitor.expect(seconds, self.workers)

    def run_tasks(self, function: Any, shared: Any, tasks: Iterable[Any]) -> Iterator[Any]:
        """Run other work where the passes run, as `execution.runner.run_tasks` does."""
        where = {"threads": self.threads, "client": self.client}
        return run_tasks(function, shared, tasks, **where, progress=self._monitor.hold_up)

    def compile_for(self, name: str, plan: Any) -> None:
        """Load or compile a pass that reads a plan, before the clock starts."""
        kernel: Any = PASSES[name].kernel
        if self._cluster is None and not kernel.overloads:
            kernel(self.ranked, plan, _new_work(self.ranked, plan, (name,)), 0, 0)

    def run_plan(self, name: str, plan: Any, curve: Curve) -> Found:
        """Run a pass that reads a plan, whose maker also predicted its time."""
        if curve.seconds < SHORTEST_CHUNK:
            chunks = [Chunk(name, int(curve.bounds[0]), int(curve.bounds[-1]), curve.seconds)]
        else:
            chunks = cut_into_chunks({name: curve}, self.workers)
        found = self._run((name,), plan, chunks)
        self.found.add_totals(Found([], found.results, found.seconds))
        return found

    def _run(self, stage: Stage, known: Any, chunks: list[Chunk]) -> Found:
        if self._cluster is None and self._is_tiny and stage in self._chunks:
            return _run_chunks(self.ranked, known, stage, None, chunks)  # too quick to report on
        self._monitor.stage = _describe(stage)
        self._monitor.resume()
        if self._cluster is None:
            return self._run_on_threads(stage, known, chunks)
        return self._run_on_cluster(self._cluster, stage, known, chunks)

    def advance(self, stage: str, own_seconds: float) -> None:
        self._monitor.stage = stage
        self._monitor.advance(own_seconds * self.workers)

    def run_first(self, stage: Stage) -> Known:
        """Run a stage that finds the triangles on each edge, unless that is all and is done."""
        shared = self._preparation
        with shared.triangles_lock:
            if stage == TRIANGLE_STAGE and shared.triangles is not None:
                corners = int(shared.triangles.sum(dtype=np.int64))
                self.found.totals[Sum.TRIANGLES] += exact_quotient(corners, 3)
                self._monitor.advance(sum(chunk.seconds for chunk in self._chunks[stage]))
            else:
                shared.triangles = self.run(stage).reshape(-1).view(np.int32)
            on_edges = shared.triangles
        if self._by_slot:
            on_slots = np.empty(2 * len(on_edges), np.int32)
            ranking.spread_to_slots(self.ranked, on_edges, on_slots)
            return self.known(triangles=on_slots)
        known = self.known(edge_triangles=on_edges)
        if stage == TRIANGLE_STAGE:  # size 4 needs no more
            twice = np.zeros(len(self.rank), np.int32)
            ranking.sum_at_vertices(self.ranked, on_edges, twice)
            known = known._replace(vertex_triangles=twice >> 1)
        return known

    def known(self, **triangles: Any) -> Known:
        """What later stages need: these fields of `Known`, and the hubs."""
        known = NOTHING_KNOWN._replace(**triangles)
        if any(PASSES[name].takes_hubs for stage in self._chunks for name in stage):
            n, words = len(self.rank), max((self._hubs + 63) // 64, 1)
            masks = np.zeros(n * words, np.int64)
            known = known._replace(hub_masks=masks, hub_words=words, first_hub=n - self._hubs)
            hubs.fill_hub_masks(self.ranked, known)
        return known

    def trial_seconds(self, stage: Stage, known: Any) -> float:
        """The time that a stage will take, from the pace of slices of its chunks."""
        chunks, marks = self._chunks[stage], list[tuple[float, float]]()

        def mark(predicted: float) -> None:
            marks.append((time.perf_counter(), predicted))

        total = sum(chunk.seconds for chunk in chunks)
        job = partial(_run_chunks, self.ranked, known, stage, mark)
        share_out(job, trial_slices(chunks), self.workers)
        # The first slices pay for the first touch of the scratch arrays.
        timed = marks[len(marks) // 3 :]
        predicted = sum(seconds for _, seconds in timed[1:])
        if not predicted:
            return total / self.workers
        return total * (timed[-1][0] - timed[0][0]) / predicted

    def _run_on_threads(self, stage: Stage, known: Any, chunks: list[Chunk]) -> Found:
        worthwhile = int(sum(chunk.seconds for chunk in chunks) / SHORTEST_CHUNK)
        table = _output(stage).zeros(self.ranked) if _output(stage).shared else None
        found, *others = share_out(
            partial(_run_chunks, self.ranked, known, stage, self._monitor.advance, table=table),
            chunks,
            max(min(self.workers, len(chunks), worthwhile), 1),
        )
        for other in others:
            found.add_totals(other)
            if table is None:
                found.results += other.results
        return found

    def _run_on_cluster(
        self, cluster: Cluster, stage: Stage, known: Any, chunks: list[Chunk]
    ) -> Found:
        """Deal the chunks into tasks, each long enough to be worth its scratch and its reply."""
        monitor = self._monitor
        wanted = int(sum(chunk.seconds for chunk in chunks) / _TASK_SECONDS)
        count = min(max(wanted, _TASKS_PER_CLUSTER_THREAD * cluster.threads), len(chunks))
        tasks = [(stage, chunks[i::count]) for i in range(count)]
        total = Found([], _new_work(self.ranked, known, stage).results, {})
        replies = cluster.run(_run_task, [self.ranked, known], tasks, None, monitor.hold_up)
        for index, (found, where) in replies:
            total.add_totals(found)
            total.results[where] += found.results
            monitor.advance(sum(chunk.seconds for chunk in tasks[index][1]))
        return total


@cache
def _describe(stage: Stage) -> str:
    *titles, last = dict.fromkeys(PASSES[name].title for name in stage)
    return f"Counting {', '.join(titles)} and {last}" if titles else f"Counting {last}"


@cache
def _output(stage: Stage) -> Output:
    return max((PASSES[name].output for name in stage), key=lambda output: output.columns)


def compile_passes(ranked: Ranked, stages: tuple[Stage, ...]) -> None:
    """Load or compile the kernels on no vertices, before the clock starts."""
    for stage in stages:
        for name in stage:
            kernel: Any = PASSES[name].kernel
            if not kernel.overloads:
                check_stop()
                work = new_work(ranked, np.empty(0, _output(stage).dtype))
                kernel(ranked, PASSES[name].blank, work, 0, 0)


def _new_work(ranked: Ranked, known: Any, stage: Stage, table: Array | None = None) -> Any:
    halt = stop_flag()
    if own_work := PASSES[stage[0]].own_work:
        return own_work(known, halt)
    spare = max(PASSES[name].spare(ranked) for name in stage)
    totals = max(PASSES[name].totals for name in stage)
    table = _output(stage).zeros(ranked) if table is None else table
    return new_work(ranked, table, spare, halt, totals)


def _run_chunks(
    ranked: Ranked,
    known: Any,
    stage: Stage,
    advance: Callable[[float], None] | None,
    chunks: Iterable[Chunk],
    table: Array | None = None,
) -> Found:
    work = _new_work(ranked, known, stage, table)
    seconds: dict[str, float] = {}
    for name, first, stop, predicted in chunks:
        started, title = time.perf_counter(), PASSES[name].title
        PASSES[name].kernel(ranked, known, work, first, stop)
        check_stop()
        seconds[title] = seconds.get(title, 0.0) + time.perf_counter() - started
        if advance is not None:
            advance(predicted)
    return Found(read_totals(work), work.results, seconds)


def _run_task(ranked: Ranked, known: Any, task: tuple[Stage, list[Chunk]]) -> tuple[Found, Array]:
    """Only the results that are not zero travel back."""
    found = _run_chunks(ranked, known, task[0], None, task[1])
    where = np.flatnonzero(found.results)
    return Found(found.totals, found.results[where], found.seconds), where

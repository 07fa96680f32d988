import os
import subprocess
import sys
import threading
from dataclasses import replace
from functools import partial
from itertools import pairwise
from operator import length_hint
from types import SimpleNamespace

import numpy as np
import pytest

from escape_core import Cancelled, census, census_many, estimate_seconds, orbits
from escape_core.counts import engine, estimate
from escape_core.counts.passes import CENSUS_STAGES, PASSES
from escape_core.counts.plan import make_plan, trial_slices
from escape_core.counts.preparation import preparation_of
from escape_core.execution import monitor
from escape_core.execution.runner import run_tasks, share_out
from escape_core.kernels.ranked.ranking import rank_by_degree
from escape_core.kernels.ranked.records import Sum, read_totals
from tests.counts.graphs import blow_up, clustered

pytestmark = pytest.mark.slow


def plan_of(graph):
    return make_plan(rank_by_degree(graph.degrees, graph.edges)[0], CENSUS_STAGES[5], 2)


@pytest.mark.parametrize(
    "count",
    [census, orbits, partial(orbits, size=5, edges=True), lambda g, **k: census_many([g] * 9, **k)],
)
def test_progress_rises_to_one_on_the_callers_thread(count, monkeypatch):
    monkeypatch.setattr(monitor, "POLL_SECONDS", 0.0005)
    reports, threads = [], set()

    def progress(report):
        reports.append(report)
        threads.add(threading.current_thread())

    count(clustered(20_000), progress=progress)
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
    assert any(0 < r.fraction < 1 and r.seconds_left and "Counting" in r.stage for r in reports)
    assert threads == {threading.current_thread()}


def test_cancelling_stops_the_chunks(monkeypatch):
    graph, cancel, fractions = blow_up([500], {(0, 0)}), threading.Event(), []
    advance, before = engine.Monitor.advance, set(threading.enumerate())

    def cancel_at_first_chunk(self, seconds):
        advance(self, seconds)
        fractions.append(self.report().fraction)
        cancel.set()

    monkeypatch.setattr(engine.Monitor, "advance", cancel_at_first_chunk)
    with pytest.raises(Cancelled):
        census(graph, cancel=cancel)
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert max(fractions) < 0.5


def test_the_clique_pass_gives_up_inside_a_chunk_and_its_sums_are_never_used(monkeypatch):
    stop, found, cliques = monitor.Stop(), [], PASSES["five_cliques"]

    def stopped_on_entry(ranked, known, work, first, last):
        stop.set()
        cliques.kernel(ranked, known, work, first, last)
        found.append(read_totals(work)[Sum.FIVE_CLIQUES])

    stopped_on_entry.overloads = True
    monkeypatch.setitem(PASSES, "five_cliques", replace(cliques, kernel=stopped_on_entry))
    with monitor.stopped_by(stop), pytest.raises(Cancelled):
        census(blow_up([9], {(0, 0)}), threads=1)
    assert found == [0]


def test_cancelled_before_it_starts():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        census([(0, 1)], cancel=cancel)


def test_the_first_run_says_that_it_is_compiling(tmp_path):
    script = "import escape_core as e; e.census([(0, 1)], 3, progress=lambda p: print(p.stage))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, later = (
        subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
        for _ in range(2)
    )
    assert "Compiling" in first
    assert "Compiling" not in later


def test_chunks_cover_each_vertex_once():
    graph = clustered(20_000)
    plan = plan_of(graph)
    assert plan.hubs > 0
    for names, chunks in zip(CENSUS_STAGES[5], plan.stages, strict=True):
        for name in names:
            spans = sorted((c.first, c.stop) for c in chunks if c.name == name)
            assert spans[0][0] == (20_000 - plan.hubs if name == "hub_triples" else 0)
            assert spans[-1][1] == 20_000
            assert all(a[1] == b[0] for a, b in pairwise(spans))


def test_predicted_work_is_linear_on_hubs_and_steep_on_cliques():
    few, many = (estimate_seconds(blow_up([4, k], {(0, 0), (0, 1)})) for k in (20_000, 200_000))
    assert 5 < many / few < 25
    small, large = (estimate_seconds(blow_up([k], {(0, 0)})) for k in (200, 800))
    assert large / small > 4**3
    assert estimate_seconds(clustered(), 4) < estimate_seconds(clustered(), 5)


@pytest.mark.parametrize("size", [3, 4, 5])
def test_a_large_census_is_predicted_from_the_pace_of_a_sample(size, monkeypatch):
    graph, clock, sampled, run_chunks = clustered(20_000), [0.0], [], engine._run_chunks
    ranked, _ = rank_by_degree(graph.degrees, graph.edges)
    priced = make_plan(ranked, CENSUS_STAGES[size], 1).seconds

    def seven_times_slower(chunks):
        for chunk in chunks:
            clock[0] += 7 * chunk.seconds
            sampled.append(chunk.seconds)
            yield chunk

    expected, shared = census(graph.edges, size).induced, preparation_of(graph)
    with monkeypatch.context() as patch:
        patch.setattr(estimate, "_TRIAL_EDGES", graph.n_edges)
        patch.setattr(
            engine, "_run_chunks", lambda *a: run_chunks(*a[:4], seven_times_slower(a[4]))
        )
        for module in (engine, estimate):
            patch.setattr(module, "time", SimpleNamespace(perf_counter=lambda: clock[0]))
        assert estimate_seconds(graph, size, threads=1) == pytest.approx(7 * priced)
    assert 0 < sum(sampled) < priced / 3
    assert shared.triangles is None  # the trial's are made up
    assert census(graph, size).induced == expected


def test_trial_slices_lie_inside_their_chunks():
    chunks = plan_of(clustered(20_000)).stages[1]
    slices = trial_slices(chunks)
    assert {piece.name for piece in slices} >= {"five_cliques", "five_cycles", "pairs"}
    for name, first, stop, _ in slices:
        assert any(c.name == name and c.first <= first < stop <= c.stop for c in chunks)


def test_a_failure_on_one_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        share_out(lambda tasks: [1 / (task - 50) for task in tasks], range(100), 3)


def test_tasks_come_back_with_their_index():
    results = dict(run_tasks(np.multiply, 3, range(20), threads=3))
    assert results == {i: 3 * i for i in range(20)}


def test_a_running_task_sees_the_cancelling():
    cancel, left, seen = threading.Event(), threading.Event(), threading.Event()

    def task(_shared, _task):
        cancel.set()
        left.wait()
        with pytest.raises(Cancelled):
            census([(0, 1)], threads=1)
        seen.set()

    with pytest.raises(Cancelled):
        list(run_tasks(task, None, [0], cancel=cancel))
    left.set()
    assert seen.wait(60)


def test_tasks_are_taken_as_they_are_needed(monkeypatch):
    monkeypatch.setattr("escape_core.execution.runner._TASKS_AT_ONCE", 4)
    tasks = iter(range(20))
    results = run_tasks(np.multiply, 3, tasks, threads=2)
    first = next(results)
    assert length_hint(tasks) == 15
    assert dict([first, *results]) == {i: 3 * i for i in range(20)}

import threading

import pytest

from escape_core import InputError, Progress
from escape_viz.app.jobs import Job, JobRunner, stop_all_jobs


@pytest.fixture
def job():
    return Job(JobRunner())


def test_work_runs_elsewhere_and_its_result_is_applied_here(job):
    seen = []
    job.start(
        "Working",
        lambda run: threading.get_ident(),
        lambda ident: seen.extend([ident, threading.get_ident()]),
    )
    assert job.running
    job.runner.wait()
    assert seen[0] != seen[1] == threading.get_ident()
    assert not job.running


def test_results_of_a_replaced_run_are_dropped_even_if_already_on_their_way(job):
    seen, sent = [], threading.Event()

    def old(run):
        run.post(seen.append, "old, early")
        run.progress(Progress("Old stage", 0.5))
        sent.set()
        return "old"

    job.start("Old", old, seen.append)
    sent.wait()
    job.start("New", lambda run: "new", seen.append)
    job.param.watch(lambda event: seen.append(event.new), "progress")
    job.runner.wait()
    assert seen == ["new", None]


def test_cancelling_reaches_the_work_and_it_can_be_started_again(job):
    runs, seen, started = [], [], threading.Event()

    def work(run):
        runs.append(run)
        started.set()
        return len(runs) > 1 or run.cancel.wait()

    job.start("Working", work, seen.append)
    started.wait()
    job.cancel()
    assert runs[0].cancel.is_set()
    assert (job.running, job.cancelled) == (False, True)
    job.retry()
    job.runner.wait()
    assert (seen, job.cancelled) == ([True], False)


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("Line 7 names one vertex."), "Line 7 names one vertex."),
        (
            KeyError("/private"),
            "Something went wrong (KeyError); the server's log has the details.",
        ),
    ],
)
def test_a_failure_becomes_one_sentence(job, error, message):
    def work(run):
        raise error

    job.start("Working", work, pytest.fail)
    job.runner.wait()
    assert (job.running, job.error) == (False, message)


def test_a_job_can_start_its_next_step(job):
    seen = []
    job.start("One", lambda run: 1, lambda one: job.start("Two", lambda run: one + 1, seen.append))
    job.runner.wait()
    assert seen == [2]


def test_many_blocked_jobs_do_not_hold_up_another(job):
    others = [Job(JobRunner()) for _ in range(64)]
    for other in others:
        other.start("Blocked", lambda run: run.cancel.wait(), pytest.fail)
    seen = []
    job.start("Small", lambda run: "done", seen.append)
    job.runner.wait()
    assert seen == ["done"]
    assert all(other.running for other in others)
    for other in others:
        other.runner.close()


def test_a_server_that_stops_cancels_the_work_of_every_visitor():
    ended, jobs = [], [Job(JobRunner()) for _ in range(2)]
    for job in jobs:
        job.start("Counting", lambda run: ended.append(run.cancel.wait()), print)
    stop_all_jobs(patience=60)
    assert ended == [True, True]

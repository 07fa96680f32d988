"""Workers with other sources, no workers, and no scheduler. Each is a process on loopback."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import escape_core
from escape_core import EscapeError, census, census_many, sweep
from escape_core.execution import cluster
from escape_core.execution.runner import run_tasks
from escape_core.support.fingerprint import source_digest

pytestmark = pytest.mark.slow

PACKAGE = Path(escape_core.__file__).parent
TRIANGLE = [(0, 1), (1, 2), (2, 0)]
LOOPBACK = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}


@pytest.fixture
def start():
    """Starts Python processes, and ends them after the test."""
    with ExitStack() as stack:

        def start(*arguments, **options):
            options = {"stderr": subprocess.DEVNULL, "text": True} | options
            process = subprocess.Popen([sys.executable, *map(str, arguments)], **options)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def client():
    with (
        LocalCluster(n_workers=0, processes=False, protocol="tcp", **LOOPBACK) as local,
        Client(local, set_as_default=False) as connected,
    ):
        yield connected


def start_worker(start, client, first_on_path=""):
    address = client.scheduler.address
    flags = ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
    path = os.pathsep.join([str(first_on_path), *sys.path])
    env = os.environ | {"PYTHONPATH": path}
    return start(
        "-m", "distributed.cli.dask_worker", address, *flags, env=env, cwd=first_on_path or None
    )


def other_package(folder, kind):
    """Put an `escape_core` in the folder, and return what its refusal should call it."""
    package = folder / "escape_core"
    if kind == "edited":
        shutil.copytree(PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
        with (package / "counts" / "formulas.py").open("a") as file:
            file.write("# edited\n")
        return f"(sources {source_digest(package)})"
    package.mkdir()
    if kind == "released":  # which has no digest, and none of today's modules
        (package / "__init__.py").touch()
        return "(sources of an older release)"
    (package / "__init__.py").write_text("raise ModuleNotFoundError('escape_core')")
    return "no working escape-viz"


@pytest.mark.parametrize("kind", ["edited", "released", "absent"])
def test_a_worker_with_other_sources_is_refused_whenever_it_joins(
    kind, client, start, tmp_path, monkeypatch
):
    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 300)
    theirs, workers = other_package(tmp_path, kind), []

    def join_once_awaited(report):
        if "for a Dask worker" in report.stage and not workers:
            workers.append(start_worker(start, client, tmp_path))

    with pytest.raises(EscapeError) as during:
        census(TRIANGLE, client=client, progress=join_once_awaited)
    with pytest.raises(EscapeError) as before:
        cluster.Cluster(client)
    (address,) = client.nthreads()
    assert str(during.value) == str(before.value)
    for part in (address, theirs, f"(sources {escape_core._SOURCE_DIGEST})"):
        assert part in str(during.value)


@pytest.mark.parametrize(
    "job",
    [
        lambda **running: census(TRIANGLE, 3, **running),
        lambda **running: census_many([TRIANGLE], 3, **running),
        lambda **running: sweep("small-world", values=[0], **running),
    ],
)
def test_a_cluster_with_no_workers_is_awaited_and_then_given_up(job, client, monkeypatch):
    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 0.1)
    reports = []
    with pytest.raises(
        EscapeError, match=f"no workers .* `dask worker {client.scheduler.address}`"
    ):
        job(client=client, progress=reports.append)
    assert reports[-1].stage == "Waiting up to 0.1 s for a Dask worker to join"
    assert reports[-1].seconds_left is None


def test_an_adaptive_cluster_starts_a_worker_for_the_job(client, monkeypatch):
    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 300)
    client.cluster.adapt(minimum=0, maximum=1, interval="50ms", wait_count=1000)
    assert census(TRIANGLE, 3, client=client).induced["3-2"] == 1


def fail_or_sleep(_, seconds):
    if seconds is None:
        raise FileNotFoundError("the task's own")
    time.sleep(seconds)


def test_a_tasks_own_error_is_kept_and_losing_every_worker_ends_the_job(client, start, monkeypatch):
    worker = start_worker(start, client)
    client.wait_for_workers(1)
    with pytest.raises(FileNotFoundError, match="the task's own"):
        list(run_tasks(fail_or_sleep, None, [None], client=client))
    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 0.1)
    results = run_tasks(fail_or_sleep, None, [0.05] * 500, client=client)
    next(results)
    worker.kill()
    with pytest.raises(EscapeError, match="no workers"):
        list(results)


@pytest.mark.parametrize("ending", ["kill", "terminate"])
def test_a_scheduler_that_stops_ends_the_command_in_one_sentence(ending, start, tmp_path):
    contact = tmp_path / "scheduler.json"
    flags = ["--host=127.0.0.1", "--port=0", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    scheduler = start("-m", "distributed.cli.dask_scheduler", *flags, "--scheduler-file", contact)
    with Client(scheduler_file=contact, set_as_default=False, timeout=120) as client:
        address = json.loads(contact.read_text())["address"]
        arguments = ["sweep", "small-world", "--scheduler", address]
        command = start("-m", "escape_viz", *arguments, stderr=subprocess.PIPE)
        while not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
            assert command.poll() is None
            time.sleep(0.05)
    getattr(scheduler, ending)()
    said = command.communicate()[1]
    assert said.startswith("escape-viz: The Dask scheduler has stopped"), said
    assert said.count("\n") == 1, said
    assert command.returncode == 1

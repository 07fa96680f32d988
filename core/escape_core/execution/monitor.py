"""Watching a job from its caller's thread: progress, time left and cancelling."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

import numpy as np

from escape_core.errors import Cancelled
from escape_core.execution.progress import Progress, ProgressCallback, raise_if_cancelled
from escape_core.kernels.jit import Array

POLL_SECONDS = 0.05
COMPILING = "Compiling the kernels for this computer (first run only)"
_PRIOR_SHARE, _PRIOR_SECONDS = 0.1, 0.4
"""The time left blends the predicted pace with the measured one. The prediction counts as this
share of the job, or as this many seconds of it, whichever is less."""

_Result = TypeVar("_Result")


class Stop(threading.Event):
    """An event that tells a job to stop. It also sets `flag[0]`, which kernels can read."""

    def __init__(self) -> None:
        super().__init__()
        self.flag = np.zeros(1, np.int64)

    def set(self) -> None:
        super().set()  # First, so that `check_stop` raises after any kernel that gave up.
        self.flag[0] = 1


_stops: ContextVar[tuple[Stop, ...]] = ContextVar("stops", default=())
_compiling: list[Any] = []
"""An item for each compilation under way. Loading from the cache does not count."""

with suppress(Exception):  # If Numba changes its events, progress just never mentions compiling.
    from numba.core import event as numba_event

    class _CompileListener(numba_event.Listener):
        def on_start(self, event: Any) -> None:
            _compiling.append(event)

        def on_end(self, event: Any) -> None:
            del _compiling[-1:]

    numba_event.register("numba:compile", _CompileListener())


@contextmanager
def stopped_by(event: Stop) -> Iterator[None]:
    """Make `check_stop` obey this event too, here and in the jobs started from here."""
    token = _stops.set((*_stops.get(), event))
    try:
        yield
    finally:
        _stops.reset(token)


@contextmanager
def stopped_after(seconds: float) -> Iterator[None]:
    """Give up the work in this block after so long, and go on below it."""
    stop = Stop()
    timer = threading.Timer(seconds, stop.set)
    timer.start()
    try:
        with stopped_by(stop):
            yield
    except Cancelled:
        check_stop()  # the caller's own wish goes on up
    finally:
        timer.cancel()


def check_stop() -> None:
    """Raise `Cancelled` if this job, or one that it is part of, has been told to stop."""
    for event in _stops.get():
        if event.is_set():
            raise Cancelled


def stop_flag() -> Array:
    """Return the array that tells this job's kernels to stop.

    A stopped kernel leaves partial results, so call `check_stop` before using them.
    """
    stops = _stops.get()
    return stops[-1].flag if stops else np.zeros(1, np.int64)


def next_finished(finished: SimpleQueue[_Result], cancel: threading.Event | None) -> _Result:
    """Wait for the queue's next item, unless told to stop first."""
    while True:
        raise_if_cancelled(cancel)
        check_stop()
        with suppress(Empty):
            return finished.get(timeout=POLL_SECONDS)


class Monitor:
    """Tracks a job's stage and pace. The job's threads update it, and its caller reads `report`."""

    def __init__(self, stage: str) -> None:
        self.stage = stage
        self.reading: str | None = None  # the stage, while a file is being read
        self.read = 0.0  # the share of the reading that is done
        self.read_share = 0.2  # of the whole job, which cannot be predicted before the reading
        self._expected = self._done = self._spent = self._since = 0.0
        self._workers = 1
        self._held_up: str | None = None
        self._lock = threading.Lock()

    def expect(self, seconds: float, workers: int) -> None:
        """Start timing work that is predicted to take `seconds` on one thread."""
        self._since, self._workers, self._expected = time.perf_counter(), workers, seconds

    def resume(self) -> None:
        """Restart the clock, so that time spent on other work does not count towards the pace."""
        self._since = time.perf_counter()

    def hold_up(self, report: Progress) -> None:
        """Report that the job is waiting, as `report.stage` says, until the next `advance`."""
        self._held_up = report.stage
        self.resume()

    def advance(self, predicted_seconds: float) -> None:
        """Record that a piece of work with this predicted time is done."""
        with self._lock:
            now = time.perf_counter()
            self._spent += now - self._since
            self._done += predicted_seconds
            self._since, self._held_up = now, None

    def report(self) -> Progress:
        """Return the stage, the share that is done and, once it can be told, the time left."""
        expected, done = self._expected, min(self._done, self._expected)
        start = self.read * self.read_share
        if not expected:
            stage = COMPILING if _compiling else self.reading or self.stage
            return Progress(self._held_up or stage, start)
        fraction = start + (1 - start) * done / expected
        if held_up := self._held_up:
            return Progress(held_up, fraction)
        prior = min(_PRIOR_SHARE * expected, _PRIOR_SECONDS)
        pace = (self._spent + prior / self._workers) / (done + prior)
        return Progress(self.stage, fraction, (expected - done) * pace)


_monitor: ContextVar[Monitor | None] = ContextVar("monitor", default=None)


def current_monitor() -> Monitor | None:
    """Return the monitor of the innermost `watched` job, or None outside one."""
    return _monitor.get()


def watched(
    job: Callable[[Monitor], _Result],
    progress: ProgressCallback | None,
    cancel: threading.Event | None,
) -> _Result:
    """Run `job`, report its progress, and raise `Cancelled` soon after `cancel` is set.

    With `progress` or `cancel` the job gets a thread of its own, so that the caller can return
    even while a kernel is being compiled.
    """
    monitor = Monitor("Preparing the graph")
    if progress is None and cancel is None:
        return job(monitor)
    stop, pool = Stop(), ThreadPoolExecutor(1, "escape-job")
    try:
        raise_if_cancelled(cancel)
        with stopped_by(stop):
            context = copy_context()
        context.run(_monitor.set, monitor)
        future = pool.submit(context.run, job, monitor)
        while True:
            if progress is not None:
                progress(monitor.report())
            raise_if_cancelled(cancel)
            check_stop()
            if wait([future], POLL_SECONDS).done:
                break
        result = future.result()
    finally:
        stop.set()
        pool.shutdown(wait=False)
    if progress is not None:
        progress(Progress("Done", 1.0, 0.0))
    return result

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
from numba.core import event as numba_event

from escape_core.errors import Cancelled
from escape_core.execution.progress import Progress, ProgressCallback, raise_if_cancelled
from escape_core.kernels.jit import Array

POLL_SECONDS = 0.05
COMPILING = "Compiling the kernels for this computer (first run only)"
_PRIOR_SHARE, _PRIOR_SECONDS = 0.1, 0.4
"""The predicted pace weighs as much as the pace measured over the lesser of these."""

_Result = TypeVar("_Result")


class Stop(threading.Event):
    """An event that a running kernel can see too, as the one word of `flag`."""

    def __init__(self) -> None:
        super().__init__()
        self.flag = np.zeros(1, np.int64)

    def set(self) -> None:
        super().set()  # First, so that `check_stop` raises after any kernel that gave up.
        self.flag[0] = 1


_stops: ContextVar[tuple[Stop, ...]] = ContextVar("stops", default=())


class _Compilations(numba_event.Listener):
    """Numba announces real compiling only, not loading from its cache, and under its own lock."""

    running = 0

    def on_start(self, event: Any) -> None:
        self.running += 1

    def on_end(self, event: Any) -> None:
        self.running -= 1


_compilations = _Compilations()
numba_event.register("numba:compile", _compilations)


@contextmanager
def stopped_by(event: Stop) -> Iterator[None]:
    """Make `check_stop` obey this event too, here and in the jobs started from here."""
    token = _stops.set((*_stops.get(), event))
    try:
        yield
    finally:
        _stops.reset(token)


def check_stop() -> None:
    for event in _stops.get():
        if event.is_set():
            raise Cancelled


def stop_flag() -> Array | None:
    """The innermost job's flag. Call `check_stop` before using what a kernel made under it."""
    stops = _stops.get()
    return stops[-1].flag if stops else None


def next_finished(finished: SimpleQueue[_Result], cancel: threading.Event | None) -> _Result:
    """Wait for the queue's next item, unless told to stop first."""
    while True:
        raise_if_cancelled(cancel)
        check_stop()
        with suppress(Empty):
            return finished.get(timeout=POLL_SECONDS)


class Monitor:
    """A job's state: its threads write it and its caller reads it."""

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
        """Start the clock on work predicted to take one thread this long."""
        self._since, self._workers, self._expected = time.perf_counter(), workers, seconds

    def resume(self) -> None:
        """Leave the time since the last advance out of the pace: it went to other work."""
        self._since = time.perf_counter()

    def hold_up(self, report: Progress) -> None:
        """Show this report's stage, and no time left, until the next advance."""
        self._held_up = report.stage
        self.resume()

    def advance(self, predicted_seconds: float) -> None:
        with self._lock:
            now = time.perf_counter()
            self._spent += now - self._since
            self._done += predicted_seconds
            self._since, self._held_up = now, None

    def report(self) -> Progress:
        expected, done = self._expected, min(self._done, self._expected)
        start = self.read * self.read_share
        if not expected:
            stage = COMPILING if _compilations.running else self.reading or self.stage
            return Progress(self._held_up or stage, start)
        fraction = start + (1 - start) * done / expected
        if held_up := self._held_up:
            return Progress(held_up, fraction)
        prior = min(_PRIOR_SHARE * expected, _PRIOR_SECONDS)
        pace = (self._spent + prior / self._workers) / (done + prior)
        return Progress(self.stage, fraction, (expected - done) * pace)


_monitor: ContextVar[Monitor | None] = ContextVar("monitor", default=None)


def current_monitor() -> Monitor | None:
    """That of the innermost job which someone watches."""
    return _monitor.get()


def watched(
    job: Callable[[Monitor], _Result],
    progress: ProgressCallback | None,
    cancel: threading.Event | None,
) -> _Result:
    """Run `job`, aside if it must be watched, so that even compiling can be walked away from."""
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

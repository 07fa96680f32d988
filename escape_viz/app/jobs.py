"""Work that runs off the page's thread and reports back onto it."""

from __future__ import annotations

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from queue import Empty, SimpleQueue
from threading import Event, Thread, current_thread
from typing import Any, TypeVar
from weakref import WeakSet

import panel as pn
import param
from bokeh.document import Document

from escape_core import Cancelled, EscapeError, Progress
from escape_viz.ui import internals

T = TypeVar("T")
_log = logging.getLogger(__name__)
_REPORT_SECONDS = 0.2
_POLL_SECONDS = 0.1
_working: dict[Thread, Run] = {}


def batched_updates() -> AbstractContextManager[object]:
    """Send the changes made inside to the browser as one message.

    That spares it a reflow for each. It also keeps them in order: Panel and Bokeh have a queue
    each, and a direct change to a Bokeh model can overtake the message that introduces the model.
    """
    return pn.io.hold() if pn.state.loaded else nullcontext()


def stop_all_jobs(patience: float = 2) -> None:
    """Cancel every visitor's work, or Python would finish counting before it exits."""
    working, deadline = _working.copy(), time.monotonic() + patience
    for run in working.values():
        run.cancel.set()
    for thread in working:
        thread.join(max(deadline - time.monotonic(), 0))


class JobRunner:
    """One visitor's jobs, and the way back to the thread that may change their page.

    Results are held until a served page has loaded, or else until `connect` or `wait`.
    """

    def __init__(self, *, threads: int | None = None, client: Any = None) -> None:
        self.threads, self.client = threads, client
        self.jobs: WeakSet[Job] = WeakSet()
        self.on_disconnect: Callable[[], object] = self.close
        """Called as soon as the browser of a served page has gone."""
        self._queue: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._wake: Callable[[Callable[[], None]], object] | None = None
        self._closed = False
        document = pn.state.curdoc
        if document is not None and document.session_context is not None:
            self._serve(document, asyncio.get_running_loop())

    def post(self, callback: Callable[[], object]) -> None:
        """From any thread: call this on the page's thread."""
        if self._closed:
            return
        self._queue.put(callback)
        if self._wake is not None:
            with suppress(RuntimeError):  # The event loop has closed.
                self._wake(self._drain)

    def connect(self) -> None:
        """Apply results, those held so far included, on the calling thread's event loop."""
        self._wake = asyncio.get_running_loop().call_soon_threadsafe
        self._wake(self._drain)

    def wait(self, timeout: float = 120) -> None:
        """Apply results on this thread until no job is running."""
        deadline = time.monotonic() + timeout
        while any(job.running for job in self.jobs):
            try:
                callback = self._queue.get(timeout=max(deadline - time.monotonic(), 0))
            except Empty:
                raise TimeoutError(f"A job is still running after {timeout} s.") from None
            callback()

    def close(self) -> None:
        self._closed = True
        for job in list(self.jobs):
            job.abandon()

    def _serve(self, document: Document, loop: asyncio.AbstractEventLoop) -> None:
        def connect() -> None:
            self._wake = lambda callback: loop.call_soon_threadsafe(schedule, callback)
            self._wake(self._drain)

        def schedule(callback: Callable[[], None]) -> None:
            if document.session_context is not None:
                document.add_next_tick_callback(callback)

        # Panel drops changes made between the browser's fetching the page and its being ready.
        pn.state.onload(connect)
        self._poll(document, was_connected=False)

    def _drain(self) -> None:
        with batched_updates():
            for _ in range(self._queue.qsize()):
                try:
                    self._queue.get_nowait()()
                except Exception:
                    _log.exception("A result could not be shown")

    def _poll(self, document: Document, was_connected: bool) -> None:
        if self._closed or document.session_context is None or document.session_context.destroyed:
            return
        connected = internals.is_connected(document)
        if connected:
            internals.send_stranded_messages(document)
        elif was_connected:
            self.on_disconnect()
        asyncio.get_running_loop().call_later(_POLL_SECONDS, self._poll, document, connected)


class Run:
    """One run of a job. The work uses it to report progress and to notice being cancelled."""

    def __init__(self, job: Job) -> None:
        self.cancel, self.threads = Event(), job.runner.threads
        self._job = job
        self._reported = ("", time.monotonic())

    @property
    def options(self) -> dict[str, Any]:
        """The `threads`, `client`, `progress` and `cancel` keywords of `census` and its kin."""
        return {"threads": self.threads, "client": self._job.runner.client} | self.watching

    @property
    def watching(self) -> dict[str, Any]:
        """Only `progress` and `cancel`, for functions that run on one thread."""
        return {"progress": self.progress, "cancel": self.cancel}

    def progress(self, report: Progress) -> None:
        """Show progress. It is passed on only a few times a second."""
        stage, last = self._reported
        wait = _REPORT_SECONDS if report.stage == stage else 0
        if time.monotonic() - last >= wait:
            self._reported = (report.stage, time.monotonic())
            self.post(setattr, self._job, "progress", report)

    def show_early(self, result: object) -> None:
        """Make an unfinished result the job's `early`."""
        self.post(setattr, self._job, "early", result)

    def post(self, callback: Callable[..., object], *args: object) -> None:
        """Call `callback(*args)` on the page's thread, unless this run has been stopped by then."""
        self._job.runner.post(lambda: self.cancel.is_set() or callback(*args))


class Job(param.Parameterized):
    """A slot for one piece of background work at a time. Get one from `Store.job()`.

        job.start("Counting orbits", lambda run: orbits(graph, **run.options), self.show)

    `work(run)` has a thread of its own and must not touch the page. `done(result)` runs on the
    page's thread, and never after the job was cancelled or started again. An exception in the work
    becomes `error`. `escape_viz.views.status.JobStatus(job)` shows all this, with a Cancel button.
    """

    running = param.Boolean(default=False)
    progress: Any = param.ClassSelector(class_=Progress, default=None)
    error = param.String(default="", doc="Why the last run failed, in one plain-text sentence.")
    cancelled = param.Boolean(default=False, doc="Whether the visitor stopped the last run.")
    early: Any = param.Parameter(doc="What the last run has passed to `show_early`, if anything.")

    def __init__(self, runner: JobRunner) -> None:
        super().__init__()
        self.runner = runner
        self._run: Run | None = None
        self._again: Callable[[], None] | None = None
        runner.jobs.add(self)

    @property
    def idle(self) -> bool:
        """Whether it is free to start by itself: it is not running, cancelled or failed."""
        return not (self.running or self.cancelled or self.error)

    def start(self, label: str, work: Callable[[Run], T], done: Callable[[T], object]) -> None:
        """Begin, in place of any earlier run. `label` is shown until the work reports a stage."""
        self.abandon()
        self._run = run = Run(self)
        self._again = partial(self.start, label, work, done)
        self.param.update(running=True, progress=Progress(label, 0), error="", cancelled=False)
        # A thread each, not a pool: a small job must never queue behind someone's large one.
        thread = Thread(target=self._work, args=(run, work, done), name="escape-job", daemon=True)
        _working[thread] = run
        thread.start()

    def cancel(self) -> None:
        """Stop at the visitor's wish; `retry` starts the same work again."""
        if self._run is not None:
            self._run.cancel.set()
            self._run = None
            self.param.update(running=False, progress=None, cancelled=True)

    def retry(self) -> None:
        if self._again is not None:
            self._again()

    def reset(self) -> None:
        """Stop and forget the work, its error included."""
        self.abandon()
        self.param.update(running=False, progress=None, error="", cancelled=False)

    def abandon(self) -> None:
        """Stop the work without telling the page."""
        if self._run is not None:
            self._run.cancel.set()
        self._run = self._again = self.early = None

    def _work(self, run: Run, work: Callable[[Run], T], done: Callable[[T], object]) -> None:
        try:
            result = work(run)
        except Cancelled:
            run.post(self.cancel)
        except Exception as error:
            run.post(self._fail, _explain(error))
        else:
            run.post(self._finish, run, done, result)
        finally:
            del _working[current_thread()]

    def _finish(self, run: Run, done: Callable[[T], object], result: T) -> None:
        try:
            done(result)
        except Exception as error:
            self._fail(_explain(error))
        if self._run is run:  # `done` may have started the next step.
            self._run = self._again = None
            self.param.update(running=False, progress=None)

    def _fail(self, message: str) -> None:
        self.abandon()
        self.param.update(running=False, progress=None, error=message)


def _explain(error: Exception) -> str:
    if isinstance(error, EscapeError):
        return str(error)
    if isinstance(error, MemoryError):
        return (
            "The computer that counts ran out of memory; remove other graphs or close other "
            "programs and open this one again, or use a computer with more."
        )
    _log.error("A job failed", exc_info=error)
    return f"Something went wrong ({type(error).__name__}); the server's log has the details."

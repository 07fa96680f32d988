"""Where work runs: on this machine's threads, or on a cluster.

Each job starts threads of its own. The operating system then shares the cores fairly, so a small
job never queues behind a large one, and jobs have no state in common.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from itertools import islice
from numbers import Integral
from queue import SimpleQueue
from typing import Any, TypeVar

from escape_core.errors import InputError
from escape_core.execution.cluster import Cluster
from escape_core.execution.monitor import Stop, check_stop, next_finished, stopped_by
from escape_core.execution.progress import ProgressCallback, raise_if_cancelled

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_TASKS_AT_ONCE = 2000


def thread_count(threads: int | None) -> int:
    """Check and return `threads`. None means one for each core that this process may use."""
    if threads is None:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"The number of threads must be a whole number above 0, not {threads!r}.")
    return int(threads)


def share_out(
    consume: Callable[[Iterable[_Task]], _Result], tasks: Sequence[_Task], threads: int
) -> list[_Result]:
    """Call `consume` on each thread, this one included. Each takes tasks until none is left."""
    queue, lock, failed = iter(tasks), threading.Lock(), threading.Event()

    def take() -> Iterator[_Task]:
        while not failed.is_set():
            check_stop()
            with lock:
                task = next(queue, None)
            if task is None:
                return
            yield task

    def lane() -> _Result:
        try:
            return consume(take())
        except BaseException:
            failed.set()
            raise

    if threads == 1:
        return [lane()]
    with ThreadPoolExecutor(threads - 1, "escape-chunks") as pool:
        others = [pool.submit(copy_context().run, lane) for _ in range(threads - 1)]
        return [lane(), *(future.result() for future in others)]


def run_tasks(
    function: Callable[[Any, _Task], _Result],
    shared: Any,
    tasks: Iterable[_Task],
    *,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: threading.Event | None = None,
) -> Iterator[tuple[int, _Result]]:
    """Yield `(i, function(shared, task))` as the ith task finishes. Tasks are taken when needed.

    On threads, a census that `function` runs is cancelled with the rest. On a cluster, `function`
    must be importable, `shared` is sent once to each worker, and `progress` is told of any wait
    for workers.
    """
    raise_if_cancelled(cancel)
    if client is not None:
        cluster, left, first = Cluster(client), iter(tasks), 0
        while wave := list(islice(left, _TASKS_AT_ONCE)):
            for index, result in cluster.run(function, [shared], wave, cancel, progress):
                yield first + index, result
            first += len(wave)
        return
    stop, pool = Stop(), ThreadPoolExecutor(thread_count(threads), "escape-tasks")
    finished: SimpleQueue[Future[tuple[int, _Result]]] = SimpleQueue()

    def run(index: int, task: _Task) -> tuple[int, _Result]:
        with stopped_by(stop):
            return index, function(shared, task)

    try:
        submitted = 0
        for submitted, task in enumerate(tasks, 1):
            pool.submit(copy_context().run, run, submitted - 1, task).add_done_callback(
                finished.put
            )
            if submitted > _TASKS_AT_ONCE:
                yield next_finished(finished, cancel).result()
        for _ in range(min(submitted, _TASKS_AT_ONCE)):
            yield next_finished(finished, cancel).result()
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)

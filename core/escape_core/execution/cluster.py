"""Running tasks on a Dask cluster. Dask is imported only once there is one."""

import logging
import pickle
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from threading import Event, Thread
from types import SimpleNamespace
from typing import Any

from escape_core.errors import EscapeError
from escape_core.execution.monitor import next_finished
from escape_core.execution.progress import Progress, ProgressCallback
from escape_core.support.fingerprint import SOURCE_DIGEST

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 20
"""Time for an adaptive cluster to start a worker, or for a lost one to be restarted."""
_SILENCE_SECONDS = 60
_WATCH_SECONDS = 0.5


def connect(address: str) -> Any:
    """Connect to the Dask scheduler at `address`, and return the client."""
    try:
        from distributed import Client
    except ImportError:
        raise EscapeError(
            "Counting on a cluster needs Dask: install escape-viz with its `distributed` extra."
        ) from None
    # It would log tracebacks about a lost scheduler, which `Cluster` reports in a sentence.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EscapeError(f"No Dask scheduler answers at {address}: {error}.") from None


def _pack(value: Any) -> SimpleNamespace:
    """Pickle a value, so that a worker can hold it whatever the worker has installed.

    Dask searches lists and dictionaries for tasks and keys, but not a namespace.
    Arrays stay outside the pickle, so that a worker's tasks share them without copying.
    """
    import cloudpickle  # It comes with Dask, and sends a notebook's own functions too.

    arrays: list[pickle.PickleBuffer] = []
    pickled = cloudpickle.dumps(value, 5, buffer_callback=arrays.append)
    return SimpleNamespace(pickled=pickled, arrays=[bytearray(array.raw()) for array in arrays])


def _worker_functions() -> tuple[Callable[..., Any], ...]:
    """Return the functions that run on workers.

    Dask sends the code of a nested function, so these run the same whatever a worker has
    installed. They must use none of this module's names.
    """

    def installed(unless: str | None = None) -> str | None:
        """Describe the installed escape-viz, or return None if its digest is `unless`."""
        from importlib import import_module, metadata

        try:
            digest = getattr(import_module("escape_core"), "_SOURCE_DIGEST", "of an older release")
        except ImportError:
            return "no working escape-viz"
        if digest == unless:
            return None
        version = next((found.version for found in metadata.distributions(name="escape-viz")), "?")
        return f"escape-viz {version} (sources {digest})"

    def run_task(digest: str, *packed: Any) -> tuple[dict[str, str], Any]:
        """Check the worker's sources, since it may have just joined, and then run one task."""
        from pickle import loads

        from distributed import get_worker

        if version := installed(unless=digest):
            return {get_worker().address: version}, None
        (function, task), *shared = (loads(p.pickled, buffers=p.arrays) for p in packed)
        return {}, function(*shared, task)

    def keep(packed: Any) -> Any:
        return packed

    return installed, run_task, keep


_installed, _run_task, _keep = _worker_functions()


def _refuse_other_sources(versions: dict[str, str | None]) -> None:
    for worker, version in versions.items():
        if version:
            raise EscapeError(
                f"The Dask worker {worker} has {version}, but this computer has {_installed()}; "
                "install the same on both, and restart the worker."
            )


class Cluster:
    """Runs one job's tasks on a Dask client. Workers hold its data as long as this object lives."""

    def __init__(self, client: Any) -> None:
        self._client = client
        with self._explaining_failures():
            self._workers = self._threads_by_worker()
            _refuse_other_sources(client.run(_installed, SOURCE_DIGEST, on_error="ignore"))
        self.threads = max(sum(self._workers.values()), 1)
        self._handles: dict[int, Any] = {}
        self._held: list[Any] = []

    def run(
        self,
        function: Callable[..., Any],
        shared: Sequence[Any],
        tasks: Sequence[Any],
        cancel: Event | None = None,
        progress: ProgressCallback | None = None,
    ) -> Iterator[tuple[int, Any]]:
        """Yield `(i, function(*shared, tasks[i]))` once for each task, even if Dask reruns it.

        `progress` is called only while the cluster has no workers, and once when one joins.
        """
        packed = [_pack((function, task)) for task in tasks]
        with self._explaining_failures():
            columns = [[self._share(value)] * len(tasks) for value in shared]
            digests = [SOURCE_DIGEST] * len(tasks)
            waiting = dict(
                enumerate(self._client.map(_run_task, digests, packed, *columns, pure=False))
            )
        # Dask's calls can block for ever, so they are made aside, on threads that may be left.
        news: SimpleQueue[Any] = SimpleQueue()
        ended = Event()
        for source in (self._results(waiting), self._watch_workers(ended)):
            Thread(target=self._forward, args=(source, news), daemon=True).start()
        try:
            while waiting:
                match next_finished(news, cancel):
                    case BaseException() as error:
                        raise error
                    case str(stage) if progress:
                        progress(Progress(stage, 1 - len(waiting) / len(tasks)))
                    case (index, result):
                        del waiting[index]
                        yield index, result
        finally:
            ended.set()
            if waiting:
                Thread(target=self._cancel, args=[list(waiting.values())], daemon=True).start()

    def _share(self, value: Any) -> Any:
        """Send `value` to the cluster and return its future, which each worker fetches once.

        It is the result of a task, not scattered data, so that it outlives any worker.
        """
        if id(value) not in self._handles:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                handle = self._client.submit(_keep, _pack(value), pure=False)
            # Between stages Dask would drop the copies that no task is waiting for. These wait
            # for a resource that no worker has.
            copies, never = [handle] * len(self._workers), {"escape-viz-pin": 1}
            pins = self._client.map(_keep, copies, key="pin", resources=never, pure=False)
            self._handles[id(value)] = handle
            self._held += [value, *pins]
        return self._handles[id(value)]

    def _results(self, futures: dict[int, Any]) -> Iterator[tuple[int, Any] | BaseException]:
        from distributed import KilledWorker, as_completed

        places = {future.key: index for index, future in futures.items()}
        for future in as_completed(list(futures.values()), loop=self._client.loop):
            error = future.exception() if future.status == "error" else None
            if isinstance(error, KilledWorker):
                raise EscapeError(
                    f"The Dask workers keep dying, last {error.last_worker.address}; "
                    "see their logs, and give each enough memory for the whole graph."
                )
            if error is not None:
                yield error
                return
            versions, result = future.result()
            _refuse_other_sources(versions)
            yield places[future.key], result

    def _watch_workers(self, ended: Event) -> Iterator[str]:
        """Yield messages while the cluster has no workers, and give up if none joins.

        An empty cluster is not refused at once, since an adaptive one starts workers for tasks.
        """
        deadline = None
        while not ended.wait(_WATCH_SECONDS):
            if self._threads_by_worker():
                if deadline:
                    yield "Counting on the cluster"
                deadline = None
                continue
            deadline = deadline or time.monotonic() + _WORKER_SECONDS
            yield f"Waiting up to {_WORKER_SECONDS} s for a Dask worker to join"
            if time.monotonic() > deadline:
                raise EscapeError(
                    f"The Dask cluster has had no workers for {_WORKER_SECONDS} s; start some with "
                    f"`dask worker {self._client.scheduler.address}`, or count without a cluster."
                )

    def _threads_by_worker(self) -> dict[str, int]:
        if self._client.status != "running":
            raise ConnectionError
        return self._client.nthreads(callback_timeout=_SILENCE_SECONDS)

    def _forward(self, source: Iterator[Any], news: SimpleQueue[Any]) -> None:
        try:
            with self._explaining_failures():
                for item in source:
                    news.put(item)
        except BaseException as error:
            news.put(error)

    def _cancel(self, futures: list[Any]) -> None:
        with suppress(EscapeError), self._explaining_failures():
            self._client.cancel(futures)

    @contextmanager
    def _explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise EscapeError(
                "The Dask scheduler has stopped or cannot be reached; "
                "start it and connect again, or count without a cluster."
            ) from error

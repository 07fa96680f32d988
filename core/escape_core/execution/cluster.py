"""Running tasks on a Dask cluster. Dask is imported only by `connect`."""

import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from queue import SimpleQueue
from typing import Any

from escape_core.errors import EscapeError
from escape_core.execution.monitor import next_finished

_CONNECT_SECONDS = 10


def connect(address: str) -> Any:
    """A Dask client of the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise EscapeError(
            "Counting on a cluster needs Dask: install escape-viz with its `distributed` extra."
        ) from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EscapeError(f"No Dask scheduler answers at {address}: {error}.") from None


class _Parcel:
    """Hides a value from Dask, which would search tuples and lists for tasks and keys."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _keep(parcel: _Parcel) -> _Parcel:
    return parcel


def _pin(_parcel: _Parcel) -> None:
    pass


def _run_task(task: _Parcel, *shared: _Parcel) -> Any:
    function, argument = task.value
    return function(*(parcel.value for parcel in shared), argument)


class Cluster:
    """One job's use of a Dask client. What it shared is released with it."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._workers = client.nthreads()
        self.threads = max(sum(self._workers.values()), 1)
        self._handles: dict[int, Any] = {}
        self._held: list[Any] = []

    def _share(self, value: Any) -> Any:
        """A handle on `value`, which each worker fetches once, on its first task.

        It is the result of a task, not scattered data, so that it outlives any worker.
        """
        if id(value) not in self._handles:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                handle = self._client.submit(_keep, _Parcel(value), pure=False)
            # Between stages Dask would drop the copies that no task is waiting for. These wait
            # for a resource that no worker has.
            copies = [handle] * len(self._workers)
            pins = self._client.map(_pin, copies, resources={"escape-viz-pin": 1}, pure=False)
            self._handles[id(value)] = handle
            self._held += [value, *pins]
        return self._handles[id(value)]

    def run(
        self,
        function: Callable[..., Any],
        shared: Sequence[Any],
        tasks: Sequence[Any],
        cancel: threading.Event | None = None,
    ) -> Iterator[tuple[int, Any]]:
        """Yield `(i, function(*shared, tasks[i]))` once for each task, even if Dask reruns it."""
        parcels = [_Parcel((function, task)) for task in tasks]
        columns = ([self._share(value)] * len(tasks) for value in shared)
        waiting = dict(enumerate(self._client.map(_run_task, parcels, *columns, pure=False)))
        finished: SimpleQueue[int] = SimpleQueue()
        for index in waiting:
            waiting[index].add_done_callback(lambda _, index=index: finished.put(index))
        try:
            while waiting:
                index = next_finished(finished, cancel)
                yield index, waiting.pop(index).result()
        finally:
            if waiting:
                self._client.cancel(list(waiting.values()))

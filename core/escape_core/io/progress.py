"""How far reading has come, and the places where it can be stopped.

Nobody knows beforehand how many passes a file will need, so each takes a share of what is left.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from escape_core.execution.monitor import Monitor, check_stop, current_monitor

_ITEMS_PER_REPORT = 2**10

_Item = TypeVar("_Item")
_ceiling = ContextVar("ceiling", default=1.0)


class ReadingPass:
    """One run over `total` bytes or items, which is given `share` of the work that is left."""

    def __init__(self, total: int, share: float = 0.85) -> None:
        self._monitor = current_monitor() or Monitor("")
        self._start = self._monitor.read
        self._total = max(total, 1)
        self.end = self._start + share * max(_ceiling.get() - self._start, 0)

    def reach(self, done: int) -> None:
        """Report this much as done, or raise `Cancelled`."""
        check_stop()
        reached = self._start + (self.end - self._start) * min(done / self._total, 1)
        self._monitor.read = max(self._monitor.read, reached)


def tracked(items: Iterable[_Item], total: int, share: float) -> Iterator[_Item]:
    """Yield the items, and report their progress as one pass."""
    this = ReadingPass(total, share)
    for done, item in enumerate(items):
        if not done % _ITEMS_PER_REPORT:
            this.reach(done)
        yield item


@contextmanager
def at_most(share: float) -> Iterator[None]:
    """Hold all the passes inside to this share of the work that is left."""
    check_stop()
    token = _ceiling.set(ReadingPass(1, share).end)
    try:
        yield
    finally:
        _ceiling.reset(token)


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Name the file as the stage of the job that is being watched."""
    monitor = current_monitor() or Monitor("")
    monitor.reading = f"Reading {name}"
    try:
        yield
    finally:
        monitor.reading = None

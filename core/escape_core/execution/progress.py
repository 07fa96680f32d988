"""How long-running functions report progress and are told to stop."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

from escape_core.errors import Cancelled


@dataclass(frozen=True)
class Progress:
    """One report to a `progress` callback, always made on the caller's own thread."""

    stage: str
    """What is being done or waited for, in words for a user."""
    fraction: float
    """The share of the whole job that is done, from 0 to 1."""
    seconds_left: float | None = None


ProgressCallback = Callable[[Progress], None]


def raise_if_cancelled(cancel: Event | None) -> None:
    if cancel is not None and cancel.is_set():
        raise Cancelled

"""What the searches do with their arguments."""

from threading import Event

from escape_core.counts.orbits import Orbits, orbits
from escape_core.errors import InputError
from escape_core.graph.types import GraphLike


def as_orbits(
    graph: GraphLike | Orbits, cancel: Event | None = None, size: int | None = None
) -> Orbits:
    """A graph's orbits, counted unless the caller had them. By default any size will do."""
    if isinstance(graph, Orbits) and size in (None, graph.size):
        return graph
    return orbits(graph, 4 if size is None else size, cancel=cancel)


def check_limits(k: int, seconds: float = 0) -> None:
    if k < 0:
        raise InputError(f"The number of results must be 0 or more, not {k}.")
    if not seconds >= 0:
        raise InputError(f"The time budget must be 0 seconds or more, not {seconds}.")

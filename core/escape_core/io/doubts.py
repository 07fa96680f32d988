"""Notes that the user should act on: a reading that is nearly as likely as the one taken."""

from collections.abc import Mapping
from typing import Any, Self

from escape_core.graph import Graph


class Doubt(str):
    """One of a graph's notes, which also holds the reading options that give the other reading."""

    cause: str
    remedy: str
    """What those options do, in words that fit a button. Empty if nothing can be done."""
    options: Mapping[str, Any]

    @classmethod
    def of(cls, cause: str, remedy: str = "", flag: str = "", **options: Any) -> Self:
        """
        >>> Doubt.of("it may be a matrix", "Read as a matrix", format="matrix")
        'it may be a matrix (--format matrix)'
        """
        flags = flag or " ".join(_flag(name, value) for name, value in options.items())
        doubt = cls(f"{cause} ({flags})" if flags else cause)
        doubt.cause, doubt.remedy, doubt.options = cause, remedy, options
        return doubt


def doubts_about(graph: Graph) -> list[Doubt]:
    return [note for note in graph.notes if isinstance(note, Doubt)]


def _flag(name: str, value: Any) -> str:
    flag = "--" + name.replace("_", "-")
    if value is True:
        return flag
    return f"{flag} {value if isinstance(value, str) else ','.join(map(str, value))}"

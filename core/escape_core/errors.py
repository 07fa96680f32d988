"""The errors that the library raises on purpose."""

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import east_asian_width

from escape_core.support.plurals import counted


class EscapeError(Exception):
    """Base class. The message is one sentence, fit to show to a user."""


class InputError(EscapeError, ValueError):
    """A file, graph or argument cannot be used."""


class PatternError(InputError):
    """A mistake in a written pattern, between the characters `start` and `stop` of its `text`."""

    def __init__(self, cause: str, text: str, start: int, stop: int) -> None:
        super().__init__(cause, text, start, stop)
        self.cause, self.text, self.start, self.stop = cause, text, start, stop

    def __str__(self) -> str:
        """The cause, over the line of the text with the place marked."""
        first = max(self.text.rfind("\n", 0, self.start) + 1, self.start - 50)
        line = self.text[first : first + 90].split("\n")[0]
        line = "".join(letter if letter.isprintable() else " " for letter in line)
        widths = [2 if east_asian_width(letter) in "WF" else 1 for letter in line]
        start, stop = self.start - first, self.stop - first
        marks = " " * sum(widths[:start]) + "^" * max(sum(widths[start:stop]), 1)
        return f"{self.cause}\n  {line}\n  {marks}"


class SeveralGraphs(InputError):
    """One graph was asked of a file, a folder or an archive that holds several."""


class ColumnPair(NamedTuple):
    """Two columns that may hold an edge's ends, and the size of the graph that they give."""

    columns: tuple[int, int]
    """Counted from 1, as the `columns` option takes them."""
    names: tuple[str, str]
    vertices: int
    edges: int

    @property
    def title(self) -> str:
        return " and ".join(
            f"“{' '.join(name[:40].split())}”" if name else f"column {number}"
            for name, number in zip(self.names, self.columns, strict=True)
        )

    @property
    def size(self) -> str:
        return f"{counted(self.vertices, 'vertex')}, {counted(self.edges, 'edge')}"


class AmbiguousColumns(InputError):
    """More than one pair of a table's columns could hold the ends of its edges.

    Parameters
    ----------
    table : str
        Its name.
    candidates : list
        Each has the `columns` that choose it, their `names`, and its `vertices` and `edges`.

    Notes
    -----
    Files and DataFrames are judged alike, on about 1,200 rows from all over the table. Each pair of
    columns gets a score.

    - It gains for names such as `from`/`to`, and for drawing on one set of vertices, as in `t i j`
      or `a knows b`. Weights share integers by chance, so integers must also avoid loops or be
      scattered. It gains too if each end has a layer, or both an id and a name.
    - It loses for loops and repeats, for an end that looks like a time, a sign or a kind, and for
      not being the first two columns that are no index.

    The best pair is taken, and the graph's `summary` names any that are close. This error is raised
    only if the obvious pair gives mere stars or lone edges, and nothing settles what to take.

    Examples
    --------
    >>> from escape_core import read_graph
    >>> table = b"team,player,passes_to\\nred,Ann,Bo\\nred,Bo,Cy\\nred,Cy,Ann\\n"
    >>> try:
    ...     read_graph(table)
    ... except AmbiguousColumns as error:
    ...     print([(pair.columns, pair.vertices, pair.edges) for pair in error.candidates])
    [((1, 2), 4, 3), ((2, 3), 3, 3)]
    """

    def __init__(self, table: str, candidates: Sequence[ColumnPair]) -> None:
        super().__init__(table, candidates)
        self.table, self.candidates = table, list(candidates)

    def __str__(self) -> str:
        pairs = " or ".join(
            f"{pair.columns[0]},{pair.columns[1]} ({pair.title}: {pair.size})"
            if any(pair.names)
            else f"{pair.columns[0]},{pair.columns[1]} ({pair.size})"
            for pair in self.candidates
        )
        a, b = self.candidates[-1].columns
        return (
            f"{self.table}: the ends could be columns {pairs}; choose as in --columns {a},{b} or, "
            f"in read_graph and as_graph, columns=({a}, {b})."
        )


class LongCountWarning(UserWarning):
    """An exact count is about to begin, and is predicted to take so many `seconds`."""

    def __init__(
        self,
        seconds: float,
        instead: str = "--estimate, or estimate=True in Python, gives a figure and its interval",
    ) -> None:
        super().__init__(seconds, instead)
        self.seconds, self.instead = seconds, instead

    def __str__(self) -> str:
        units = (("year", 31_557_600), ("day", 86_400), ("hour", 3600), ("minute", 60))
        unit, length = next((u for u in units if self.seconds >= 2 * u[1]), ("second", 1))
        return (
            f"The exact count will take about {counted(round(self.seconds / length), unit)}; "
            f"{self.instead} in seconds."
        )


class WriteError(EscapeError, OSError):
    """A file could not be written. One that was there before is unchanged."""


class Cancelled(EscapeError):
    """The caller's `cancel` event was set before the work finished."""

    def __init__(self, message: str = "The work was cancelled.") -> None:
        super().__init__(message)

"""What the Census, Ratios and Trends charts share: a log axis with a zero, and graphs as dots."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from bokeh.palettes import Viridis256

from escape_core import Census, CensusEstimate, InputError, census
from escape_core.catalogue.lookup import ids_of
from escape_core.catalogue.six import SIXES
from escape_core.graph.types import GraphLike
from escape_viz.plots import theme

MOST_BARS = 28
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
PUBLISHED_DOT: dict[str, Any] = {"size": 7, "color": theme.CONTEXT, "alpha": 0.7, "line_width": 0}
OWN_DOT: dict[str, Any] = {"size": 14, "fill_color": theme.ACCENT, "line_color": "white"}


def as_census(graph: GraphLike | Census, size: int = 5) -> Census:
    return graph if isinstance(graph, Census) else census(graph, size)


def pattern_ids(counted: Census, size: int | None, connected: bool | None) -> list[str]:
    """The patterns to show: by default, those of the largest size that was counted.

    Of the many on six vertices, they are the commonest that occur.
    """
    size = counted.size if size is None else size
    ids = ids_of(size, connected)
    if size > counted.size:
        raise InputError(f"{counted.name} was counted up to size {counted.size}, not {size}.")
    return ids if size < 6 else _first_sixes(counted.occurring(6, connected), ids)


def estimated_ids(estimate: CensusEstimate, size: int | None, connected: bool | None) -> list[str]:
    """The patterns of an estimate to show, as for `pattern_ids`."""
    if size not in (None, 6) or connected is False:
        raise InputError("An estimate has only the connected patterns on 6 vertices.")
    return _first_sixes(estimate.occurring(), list(estimate.induced))


def _first_sixes(occurring: list[str], every: list[str]) -> list[str]:
    return occurring[:MOST_BARS] or every[:6]


def note_sixes(plot: Any, ids: list[str], order: str = "commonest") -> None:
    """Say under a chart that is full of patterns on six vertices that they are a choice."""
    if len(ids) == MOST_BARS and ids[0] in SIXES:
        plot.xaxis[0].axis_label = f"the {MOST_BARS} {order} patterns on 6 vertices"


@dataclass(frozen=True)
class LogScale:
    """Powers of ten from `low` to `high`, above a place of its own for zero, at position 0."""

    low: int
    high: int

    @classmethod
    def covering(cls, values: Iterable[float]) -> "LogScale":
        powers = [math.log10(value) for value in values if value > 0] or [0.0]
        low = math.floor(min(powers))
        return cls(low, max(math.ceil(max(powers)), low + 1))

    @property
    def gap(self) -> float:
        return max((self.high - self.low) / 9, 0.25)

    @property
    def top(self) -> float:
        return self.gap + self.high - self.low

    def __call__(self, value: float) -> float:
        return self.gap + math.log10(value) - self.low if value > 0 else 0.0

    def label(self, axis: Any, grid: Any) -> None:
        step = math.ceil((self.high - self.low) / 7)
        powers = [power for power in range(self.low, self.high + 1) if power % step == 0]
        labels = {0.0: "0"} | {self.gap + p - self.low: _power_of_ten(p) for p in powers}
        theme.label_ticks(axis, grid, labels)


def _power_of_ten(power: int) -> str:
    return f"{10**power:,g}" if -3 <= power <= 3 else "10" + str(power).translate(_RAISED)


@dataclass(frozen=True)
class GraphSet:
    """The graph that a chart is about, and the others drawn with it."""

    own: Census
    everyone: list[Census]
    """In the order of the series, the graph itself included."""
    series: bool

    @classmethod
    def of(cls, source: Any, others: Iterable[Any], series: bool, size: int = 5) -> "GraphSet":
        own = as_census(source, size)
        everyone = [own if other is source else as_census(other, size) for other in others]
        if not any(member is own for member in everyone):
            everyone.insert(0, own)
        return cls(own, everyone, series and len(everyone) > 1)

    def groups(self) -> list[tuple[str, list[tuple[Census, str]]]]:
        """Legend entries, each with its graphs and their colours. A crowd shares one entry."""
        crowd = len(self.everyone) > len(theme.SERIES)
        coloured = [
            (member, self._colour(place, crowd))
            for place, member in enumerate(self.everyone)
            if member is not self.own
        ]
        if crowd:
            label = "other graphs, from purple to green" if self.series else "other loaded graphs"
            return [(label, coloured)]
        return [(short(member.name), [(member, colour)]) for member, colour in coloured]

    def _colour(self, place: int, crowd: bool) -> str:
        if self.series:
            return Viridis256[round(230 * place / (len(self.everyone) - 1))]
        return theme.SERIES[0 if crowd else place]


def bar_width(bars: int) -> float:
    """The width of each bar, as a share of its place. It is less if there are few."""
    return min(0.62, 0.05 + bars / 18)


def short(name: str, most: int = 22) -> str:
    return name if len(name) <= most else f"{name[: most - 9]}…{name[-8:]}"


def columns(rows: Sequence[Sequence[Any]], *names: str) -> dict[str, list[Any]]:
    """Rows as the columns of a ColumnDataSource, even when there are none."""
    return {name: [row[place] for row in rows] for place, name in enumerate(names)}

"""What the Census, Ratios and Trends charts share: a log axis with a zero, and graphs as dots."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bokeh.models import FixedTicker, PlainText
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
RING: dict[str, Any] = {"line_color": theme.INK, "line_width": 2}
_STRETCHES = 6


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

    @property
    def own_dot(self) -> dict[str, Any]:
        """The style of the graph's own dots. Among others it keeps its colour, and gets a ring."""
        place = next(i for i, member in enumerate(self.everyone) if member is self.own)
        colour = graph_colours(len(self.everyone), place, self.series)[place]
        return OWN_DOT | {"fill_color": colour} | (RING if len(self.everyone) > 1 else {})

    def groups(self) -> list[tuple[str, list[tuple[Census, str]]]]:
        """The legend's entries for the other graphs, each with its graphs and their colours."""
        everyone = self.everyone
        own = next(i for i, member in enumerate(everyone) if member is self.own)
        colours = graph_colours(len(everyone), own, self.series)
        entries = legend_entries([member.name for member in everyone], own, self.series)
        return [(label, [(everyone[i], colours[i]) for i in places]) for label, places in entries]


def graph_colours(count: int, own: int, series: bool) -> list[str]:
    """Give each graph its colour, which is the same in every chart.

    With too many to have one each, a series is shaded, and otherwise only `own` stands out.
    """
    if count <= len(theme.GRAPHS):
        return list(theme.GRAPHS[:count])
    if series:
        return [Viridis256[round(230 * place / (count - 1))] for place in range(count)]
    return [theme.ACCENT if place == own else theme.SERIES[0] for place in range(count)]


def legend_entries(names: Sequence[str], own: int, series: bool) -> list[tuple[str, list[int]]]:
    """Label the places of all the graphs but `own`. A long series is labelled in stretches."""
    others = [place for place in range(len(names)) if place != own]
    if len(names) <= len(theme.GRAPHS):
        return [(short(names[place]), [place]) for place in others]
    if not series:
        return [("other graphs", others)]
    step = math.ceil(len(others) / _STRETCHES)
    stretches = (others[start : start + step] for start in range(0, len(others), step))
    return [(f"from {short(names[places[0]])}", places) for places in stretches]


def name_ticks(axis: Any, names: Mapping[Any, str], most: int, letters: int) -> None:
    """Write names at these places on an axis. Past `most`, evenly spaced ones are chosen."""
    places = list(names)[:: math.ceil(len(names) / most) or 1]
    axis.ticker = FixedTicker(ticks=places)
    # PlainText, or Bokeh would take a name between dollar signs for TeX.
    axis.major_label_overrides = {at: PlainText(text=short(names[at], letters)) for at in places}


def bar_width(bars: int) -> float:
    """The width of each bar, as a share of its place. It is less if there are few."""
    return min(0.62, 0.05 + bars / 18)


def short(name: str, most: int = 22) -> str:
    return name if len(name) <= most else f"{name[: most - 9]}…{name[-8:]}"


def columns(rows: Sequence[Sequence[Any]], *names: str) -> dict[str, list[Any]]:
    """Rows as the columns of a ColumnDataSource, even when there are none."""
    return {name: [row[place] for row in rows] for place, name in enumerate(names)}

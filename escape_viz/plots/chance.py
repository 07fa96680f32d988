"""A census beside what pure chance would give."""

import math
from typing import Any

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_core import Census
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_core.teaching.models import expected_by_chance
from escape_viz.plots import theme
from escape_viz.plots.common import LogScale, as_census, bar_width, note_sixes, pattern_ids
from escape_viz.text.numbers import ratio


@released_keywords(source="graph")
def chance_plot(graph: GraphLike | Census, *, size: int | None = None) -> figure:
    """The connected patterns' induced counts, beside those of Erdős–Rényi graphs as dense.

    Parameters
    ----------
    graph, size
        As for `census_plot`.

    Returns
    -------
    bokeh.plotting.figure

    Notes
    -----
    By chance, a pattern with k vertices and e edges has on average C(n, k) · a · p^e · (1 −
    p)^(C(k, 2) − e) induced copies, where p is the graph's density and a is the number of ways to
    lay the pattern on k given vertices.

    Examples
    --------
    >>> import networkx as nx
    >>> plot = chance_plot(nx.star_graph(4), size=3)
    >>> plot.select_one({"name": "live"}).data["count"]
    ['6', '0']
    """
    census = as_census(graph, size or 5)
    picture = ChanceChart(ids := pattern_ids(census, size, True))
    note_sixes(picture.figure, ids)
    picture.show(census)
    return picture.figure


class ChanceChart:
    """A figure that is updated in place. Its scale only grows, so that only the bars move."""

    def __init__(self, ids: list[str], *, least_power: int = 1, label: str = "this graph") -> None:
        self._ids = ids
        self._scale = LogScale(0, least_power)
        self.figure = plot = theme.figure(x_range=ids, y_range=(0, 1), y_axis_label="induced count")
        self._bars = ColumnDataSource(
            theme.pattern_columns(ids) | self._columns([0] * len(ids), [0] * len(ids)), name="live"
        )
        width = bar_width(len(ids))
        bars = plot.vbar("id", width, "height", source=self._bars, color=theme.ACCENT)
        style: dict[str, Any] = {"marker": "dash", "color": theme.HIGHLIGHT, "line_width": 2.5}
        dashes = plot.scatter("id", "chance_height", size=24, source=self._bars, **style)
        theme.add_text(plot, "id", 0, "zero", self._bars, text_align="center", y_offset=-3)
        theme.add_pattern_axis(plot, ids, size=26)
        theme.add_pattern_hover(plot, [bars], "@count induced<br>@chance by chance")
        theme.add_legend(plot, [(label, bars), ("by chance, at the same density", dashes)])
        self._label()

    def show(self, census: Census) -> None:
        counts = [census.induced[id_] for id_ in self._ids]
        expected = [expected_by_chance(id_, census.n_vertices, census.n_edges) for id_ in self._ids]
        needed = LogScale.covering([*counts, *expected]).high
        if needed > self._scale.high:
            self._scale = LogScale(0, needed)
            self._label()
        self._bars.data.update(self._columns(counts, expected))

    def _label(self) -> None:
        self._scale.label(self.figure.yaxis, self.figure.ygrid)
        self.figure.y_range.update(end=1.03 * self._scale.top)

    def _columns(self, counts: list[int], expected: list[float]) -> dict[str, Any]:
        return {
            "count": [f"{count:,}" for count in counts],
            "height": [self._scale(count) for count in counts],
            "zero": ["" if count else "0" for count in counts],
            "chance": [ratio(mean) for mean in expected],
            "chance_height": [self._scale(mean) if mean >= 0.5 else math.nan for mean in expected],
        }

"""The patterns of one size by their number of edges, joined where one edge tells them apart."""

from collections.abc import Mapping
from functools import cache
from statistics import mean
from typing import Any

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_core import PATTERNS, Atlas, Census, InputError, pattern_atlas
from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.drawing import Point
from escape_core.catalogue.lookup import patterns_of
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_core.teaching.atlas import Transition, additions_to, pattern_named, removals_from
from escape_viz.plots import theme
from escape_viz.plots.common import columns, pattern_ids

_DISC, _WIDEST = 50, 11


@released_keywords(source="graph")
def atlas_plot(
    graph: GraphLike | Census | Atlas,
    *,
    size: int | None = None,
    pattern: PatternLike | None = None,
) -> figure:
    """The patterns of one size, joined where one edge tells them apart.

    A line's width grows with the share of the sparser pattern's copies that lie in an induced copy
    of the denser one.

    Parameters
    ----------
    graph : GraphLike, Census or Atlas
        The graph whose counts weight the lines.
    size : int, optional
        By default that of `pattern`, or else the largest counted.
    pattern : str or Pattern, optional
        A pattern, or its id or name, whose lines are highlighted.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> import networkx as nx
    >>> plot = atlas_plot(nx.complete_graph(4), size=3)
    >>> plot.select_one({"name": "atlas patterns"}).data["count"]
    ['0', '4', '0', '0']
    """
    if size == 6:
        raise InputError("The atlas has patterns on up to 5 vertices, not 6.")
    atlas = graph if isinstance(graph, Atlas) else pattern_atlas(graph)
    picked = None if pattern is None else pattern_named(pattern)
    picture = AtlasChart(atlas, size or (picked.size if picked else None))
    picture.pick(picked.id if picked else None)
    return picture.figure


class AtlasChart:
    """The chart of `atlas_plot`, in which another pattern can be picked in place."""

    def __init__(self, atlas: Atlas, size: int | None) -> None:
        census = atlas.census
        ids = pattern_ids(census, size, None)
        self.size = PATTERNS[ids[0]].size
        self.places = places = _places(self.size)
        last, reach = (max(point[i] for point in places.values()) for i in (0, 1))
        self.figure = plot = theme.figure(
            name="atlas",
            height=540,
            x_range=(-0.5, last + 0.5),
            y_range=(-reach - 0.65, reach + 0.5),
            y_axis_type=None,
            x_axis_label="edges",
        )
        plot.xaxis.ticker = list(range(int(last) + 1))
        theme.require_width(plot, int(last + 1) * (_DISC + 12))
        plot.grid.visible = False
        self._transitions = [t for t in atlas.transitions if t.sparser in places]
        used, unused = (
            [t for t in self._transitions if bool(t.copies) is k] for k in (True, False)
        )
        dotted = plot.segment(source=self._links(unused), color=theme.LINE, line_dash="2 3")
        solid = plot.segment(source=self._links(used), color=theme.PALE, line_width="width")
        self._picked = self._links([])
        plot.segment(source=self._picked, color=theme.HIGHLIGHT, line_width="width")
        self._discs = ColumnDataSource(
            theme.pattern_columns(ids)
            | columns([places[id_] for id_ in ids], "x", "y")
            | {
                "count": [f"{census.induced[id_]:,}" for id_ in ids],
                "rim": [theme.LINE] * len(ids),
            },
            name="atlas patterns",
        )
        discs = self._add_patterns(census.induced)
        theme.add_pattern_hover(plot, [discs], "@count induced")
        legend = [("wider: more copies of the left pattern lie in the right one", solid)]
        theme.add_legend(plot, [*legend, ("none do", dotted)] if unused else legend)

    def pick(self, pattern: str | None) -> None:
        own = [t for t in self._transitions if pattern in (t.sparser, t.denser)]
        self._picked.data = dict(self._links(own).data)
        rims = [theme.HIGHLIGHT if id_ == pattern else theme.LINE for id_ in self._discs.data["id"]]
        self._discs.data["rim"] = rims

    def pattern_at(self, x: float, y: float) -> str | None:
        near = (id_ for id_, (u, v) in self.places.items() if max(abs(x - u), abs(y - v)) < 0.5)
        return next(near, None)

    def _add_patterns(self, induced: Mapping[str, int]) -> Any:
        plot, source = self.figure, self._discs
        discs = plot.scatter(
            source=source, size=_DISC, fill_color="white", line_color="rim", line_width=2
        )
        for occurs, alpha in ((True, 1), (False, 0.3)):
            ids = [id_ for id_ in self.places if bool(induced[id_]) is occurs]
            points = columns([self.places[id_] for id_ in ids], "x", "y")
            theme.draw_patterns(plot, ids, points["x"], points["y"], size=34, alpha=alpha)
        below = {"text_align": "center", "text_baseline": "top", "y_offset": _DISC / 2 + 3}
        behind = {"background_fill_color": "white", "background_fill_alpha": 0.8}
        theme.add_text(plot, "x", "y", "id", source, text_font_size="11px", **below, **behind)
        return discs

    def _links(self, transitions: list[Transition]) -> ColumnDataSource:
        rows = [
            (*self.places[t.sparser], *self.places[t.denser], 1 + _WIDEST * (t.share or 0))
            for t in transitions
        ]
        return ColumnDataSource(columns(rows, "x0", "y0", "x1", "y1", "width"))


@cache
def _places(size: int) -> dict[str, Point]:
    """Place the patterns in a column for each number of edges, near to their neighbours."""
    by_edges: dict[int, list[str]] = {}
    for pattern in sorted(patterns_of(size), key=lambda pattern: len(pattern.edges)):
        by_edges.setdefault(len(pattern.edges), []).append(pattern.id)
    heights = {id_: float(row) for ids in by_edges.values() for row, id_ in enumerate(ids)}
    for _ in range(8):
        for ids in by_edges.values():
            ids.sort(
                key=lambda id_: mean(heights[n] for n in additions_to(id_) | removals_from(id_))
            )
            heights |= {id_: row - (len(ids) - 1) / 2 for row, id_ in enumerate(ids)}
    return {id_: (len(PATTERNS[id_].edges), height) for id_, height in heights.items()}

"""From counts and positions to the arrays of a picture. Nothing here touches a page."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from bokeh.palettes import interp_palette

from escape_core import Backbone, Orbits, Quads, Role, backbone, quads
from escape_core.catalogue.lookup import as_pattern
from escape_core.kernels.jit import Array
from escape_core.layouts.budget import CONTEXT_SHARE, edges_to_draw
from escape_core.search.top import top_indices
from escape_viz.plots.network.attributes import attribute_measures
from escape_viz.plots.network.colours import (
    GREY,
    PALE,
    Colouring,
    Scale,
)
from escape_viz.plots.network.directed import DirectedMeasures
from escape_viz.plots.network.marks import Columns, colour_marks, size_dots, size_strokes
from escape_viz.plots.network.measures import (
    ANY_PATTERN,
    ATTRIBUTES,
    PLAIN,
    Measure,
    Ratio,
    Subject,
    as_floats,
    edge_measures,
    find_key,
    vertex_measures,
)
from escape_viz.plots.network.style import Style
from escape_viz.plots.viewport import Range, Viewport

_PAGE_WIDTH, _PIXELS_A_UNIT = 900, 320
_MOST_IN_FOCUS, _MOST_CHOICES = 10_000, 16
_PLAIN_LEVEL = 0.3


class Window(NamedTuple):
    """The part of a scene that is on the screen, and its size in pixels."""

    x_range: Range
    y_range: Range
    width: int
    height: int


@dataclass(frozen=True)
class Rendering:
    """The columns of the vertices and the edges, each from weakest to strongest.

    A mutual pair whose arcs differ is drawn in two halves. The second halves follow all the edges.
    """

    style: Style
    vertices: Columns
    edges: Columns
    vertex_numbers: Array
    edge_rows: Array
    vertex_colouring: Colouring
    edge_colouring: Colouring
    size_note: str
    weakest_shown: str
    """The least value of an edge that the threshold lets through."""
    window: Window | None
    """What the budget was spent on, if that is less than the whole graph."""
    edges_in_view: int
    ways_back: Array
    """For each of `edge_rows`, the place in `edges` of the stroke that stands for its arc back."""

    @property
    def needs_context(self) -> bool:
        """Whether edges are left out for want of room, so that an image of all goes underneath."""
        return not self.style.threshold and len(self.edge_rows) < self.edges_in_view


@dataclass(frozen=True)
class Focus:
    """A part of the graph to highlight. The first `leading` vertices are marked."""

    vertices: Array = field(default_factory=lambda: np.empty(0, int))
    edges: Array = field(default_factory=lambda: np.empty(0, int))
    leading: int = 0
    """If any is, an edge is drawn the bolder the more marked ends it has."""
    dashed: Array = field(default_factory=lambda: np.empty((0, 2), int))
    """Pairs of vertices."""
    is_copy: bool = False
    """Whether it is a pattern's copy, in which no edge is mere context."""
    roles: tuple[str, ...] = ()
    """What to write before the label of each of `vertices`, if anything."""


class Scene:
    """A graph with its counts and its positions, ready to be rendered in any style."""

    def __init__(
        self,
        counts: Orbits,
        positions: Array,
        size_five: Callable[[Subject], Orbits | None] = lambda _: None,
        known_quads: Quads | None = None,
        laid_out_on: Backbone | None = None,
        *,
        is_draft: bool = False,
    ) -> None:
        self.is_draft = is_draft
        """Whether the positions are rough ones, to show until the layout has settled."""
        self.counts, self.graph, self.backbone = counts, counts.graph, laid_out_on
        self.layout = positions
        """The positions as they were given. `positions` has them centred and scaled."""
        self.size_five = size_five
        """Gives the vertices' or the edges' orbits of size 5, or None until they are counted."""

        @lru_cache(maxsize=8)  # A rendering asks several times, and non-induced counts are sums.
        def column(role: Role, induced: bool) -> Array:
            subject: Subject = "vertex" if len(role.at) == 1 else "edge"
            five = size_five(subject) if role.within.size == 5 else None
            return (five or counts).column(role, induced)

        self.on_vertices = vertex_measures(self.graph, column) | attribute_measures(
            self.graph, "vertex"
        )
        self.directed: DirectedMeasures | None = None
        if self.graph.arcs is not None:
            self.directed = DirectedMeasures(known_quads or quads(self.graph))
            self.on_vertices = self.directed.measures() | self.on_vertices
        scores = cache(lambda: (backbone(counts) if laid_out_on is None else laid_out_on).scores)
        self.on_edges = edge_measures(self.graph, column, scores) | attribute_measures(
            self.graph, "edge"
        )
        self._within_budget: dict[tuple[Measure, bool, int], tuple[Array, Array]] = {}
        # The browser gets 32-bit numbers, too coarse for a small drawing far from the origin.
        centred = positions - positions.mean(axis=0) if len(positions) else positions
        self.positions = (centred / (np.abs(centred).max(initial=0) or 1)).astype(np.float32)
        # A filter keeps the vertices that it strips of edges, and they can fill half the picture.
        self._stripped = (self.graph.degrees == 0) & bool(self.graph.filter and self.graph.n_edges)
        self.bounds = bounds_of(self.positions[~self._stripped])

    def measures(self, subject: Subject) -> dict[str, Measure]:
        return self.on_vertices if subject == "vertex" else self.on_edges

    def edges_like(self, colour: str) -> str | None:
        """Find the edges' measure that matches this one of the vertices, if there is one."""
        measure = self.on_vertices[colour]
        if isinstance(measure, Ratio) or measure.group == ANY_PATTERN:
            return colour
        if measure.group == ATTRIBUTES:  # Coloured edges would drown it.
            return PLAIN
        return measure.pattern and find_key(self.on_edges, as_pattern(measure.pattern).shape.id)

    def supported(self, style: Style) -> Style:
        """The style, with defaults for any measures that were chosen on another graph only."""
        offered = {"colour": self.on_vertices, "size": self.on_vertices, "edges": self.on_edges}
        lost = [name for name, own in offered.items() if getattr(style, name) not in own]
        return replace(style, **{name: getattr(Style(), name) for name in lost})

    def is_counted(self, measure: Measure, subject: Subject) -> bool:
        return not measure.needs_size_five or self.size_five(subject) is not None

    def needs(self, style: Style) -> list[Subject]:
        """Whose orbits of size 5 this style draws."""
        used: dict[Subject, list[Measure]] = {
            "vertex": [self.on_vertices[style.colour], self.vertex_strength(style)],
            "edge": [self.on_edges[style.edges]],
        }
        return [subject for subject in used if any(m.needs_size_five for m in used[subject])]

    def count_directed(self, style: Style, **running: Any) -> None:
        """Count the quads' orbits if the style needs them, with the options of `census`."""
        used = (self.on_vertices[style.colour], self.vertex_strength(style))
        if self.directed and any(self.directed.lacks(m, style.induced) for m in used):
            self.directed.count_quad_roles(style.induced, **running)

    def meanwhile(self, style: Style, before: Style) -> Style:
        """The style, with stand-ins from the one drawn `before` for what is not counted yet."""
        lacking = [subject for subject in self.needs(style) if self.size_five(subject) is None]
        if "vertex" in lacking:
            kept = ("colour", "size", "edges", "grey_edges", "palette")
            return replace(style, **{name: getattr(before, name) for name in kept})
        return replace(style, edges="triangles", grey_edges=True) if lacking else style

    def vertex_strength(self, style: Style) -> Measure:
        """The measure that sizes, ranks and labels the vertices."""
        return _strength(self.on_vertices[style.size or style.colour], self.on_vertices["degree"])

    def edge_strength(self, style: Style) -> Measure:
        """The measure that widens, ranks and thins out the edges."""
        return _strength(self.on_edges[style.edges], self.on_edges["triangles"])

    def viewport(self, window: Window) -> Viewport:
        return Viewport(self.positions, self.graph.edges, window.x_range, window.y_range)

    def narrowed(self, style: Style, window: Window | None) -> Window | None:
        """The window, or None if the whole graph fits in it or in the budget."""
        graph = self.graph
        if window is None or max(graph.n_edges, graph.n_vertices / 2) <= style.budget:
            return None
        low, high = np.transpose(window[:2])
        return None if (low <= self.bounds[0]).all() and (self.bounds[1] <= high).all() else window

    def render(self, style: Style, window: Window | None = None) -> Rendering:
        """Make the columns of what is drawn, in time linear in the graph.

        Given a window, the budget and the edges' colours go to what is in it.
        """
        window = self.narrowed(style, window)
        view = None if window is None else self.viewport(window)
        rows, edge_scale, edge_levels, wanted = self._choose_edges(style, view)
        vertices, vertex_levels = self._choose_vertices(style, rows, wanted)
        colour, sizing = self.on_vertices[style.colour], self.vertex_strength(style)
        vertex_colouring, vertex_columns = colour_marks(colour, style, vertices)
        edge_colouring, edge_columns, halved = self._colour_edges(style, rows, edge_scale)
        if style.edges == PLAIN:
            edge_levels = np.full(len(rows), _PLAIN_LEVEL)
        twice = np.concatenate([np.arange(len(rows)), halved])
        ways_back = np.arange(len(rows))
        ways_back[halved] = len(rows) + np.arange(len(halved))

        place = np.zeros(self.graph.n_vertices, np.int32)
        place[vertices] = np.arange(len(vertices))
        ends = self.graph.edges[rows]
        arcs = np.concatenate([ends, ends[halved, ::-1]])
        edge_columns |= self._segments(arcs) | {"u": place[arcs[:, 0]], "v": place[arcs[:, 1]]}
        halves = np.concatenate([halved, ways_back[halved]])
        for tail, head in (("x0", "x1"), ("y0", "y1")):  # Each arc gets the half at its head.
            edge_columns[tail][halves] += edge_columns[head][halves]
            edge_columns[tail][halves] /= 2
        strength = self.edge_strength(style)
        is_plain = sizing is _strength(colour, colour)
        opacity = np.full(len(vertices), vertex_colouring.opacity, np.float32)
        dots = size_dots(vertex_levels, len(vertices if wanted is None else wanted))
        vertex_columns |= self._points(vertices) | dots | {"alpha": opacity}
        zoom = _PIXELS_A_UNIT if window is None else window.width / np.ptp(window.x_range)
        lengths = np.minimum(zoom * np.hypot(*np.subtract(*self.positions[ends.T]).T), _PAGE_WIDTH)
        faint = np.zeros(len(rows), bool) if self.backbone is None else ~self.backbone.kept[rows]
        if wanted is not None:  # Those that only pass through would hide the view's own.
            faint |= ~np.isin(ends, wanted).any(axis=1)
        strokes = size_strokes(edge_levels, lengths, faint, edge_colouring.opacity)
        return Rendering(
            style=style,
            vertices=vertex_columns,
            edges=edge_columns | {name: column[twice] for name, column in strokes.items()},
            vertex_numbers=vertices,
            edge_rows=rows,
            vertex_colouring=vertex_colouring,
            edge_colouring=edge_colouring,
            size_note="" if is_plain else f"; size: {sizing.caption(style.induced)}",
            weakest_shown=strength.text(strength.values(style.induced)[rows[0]])
            if len(rows)
            else "",
            window=window,
            edges_in_view=self.graph.n_edges if view is None else len(view.edge_rows),
            ways_back=ways_back,
        )

    def _colour_edges(
        self, style: Style, rows: Array, scale: Scale
    ) -> tuple[Colouring, Columns, Array]:
        """Colour the rows, then any arcs back that differ. Also returns their places in `rows`."""
        measure, halved = self.on_edges[style.edges], np.empty(0, int)
        if measure.by_arc is not None:
            arcs, back = measure.by_arc, rows + self.graph.n_edges
            values = (
                np.nan_to_num(arcs.values(True).astype(float), nan=np.inf)
                if arcs.is_number
                else arcs.codes
            )
            halved = np.flatnonzero(values[rows] != values[back])
            return *colour_marks(arcs, style, np.concatenate([rows, back[halved]])), halved
        if style.edges == PLAIN:  # The tooltip tells what ranks them.
            colouring, columns = colour_marks(self.edge_strength(style), style, rows, scale)
            return replace(colouring, palette=(GREY,), scale=None), columns, halved
        colouring, columns = colour_marks(measure, style, rows, scale)
        if style.grey_edges:
            colouring = replace(colouring, palette=interp_palette((PALE, GREY), 256))
        return colouring, columns, halved

    def _choose_edges(
        self, style: Style, view: Viewport | None
    ) -> tuple[Array, Scale, Array, Array | None]:
        """The rows to draw, the scale of their strength, their levels, and a view's vertices."""
        rows, strength = self._strongest_edges(style)
        scale, vertices = self._edge_scale(style, strength), None
        if view is not None:
            everywhere = as_floats(self.edge_strength(style).values(style.induced))
            at_vertices = as_floats(self.vertex_strength(style).values(style.induced))
            rows, vertices, _ = view.choose(self._priority(everywhere), at_vertices, style.budget)
            rows, strength = _weakest_first(rows, everywhere)
            if len(rows) and not style.threshold:  # A threshold must mean the same in every view.
                scale = Scale.spanning(strength, style.log)
        levels = scale.levels(strength)
        shown = levels >= style.threshold
        return rows[shown], scale, levels[shown], vertices

    def _strongest_edges(self, style: Style) -> tuple[Array, Array]:
        measure = self.edge_strength(style)
        key = (measure, style.induced, style.budget)
        if (chosen := self._within_budget.get(key)) is None:
            everywhere = as_floats(measure.values(style.induced))
            rows = edges_to_draw(self.graph, self._priority(everywhere), style.budget)
            if len(self._within_budget) > _MOST_CHOICES:  # Every edit of a sketch is a new measure.
                self._within_budget.clear()
            chosen = self._within_budget[key] = _weakest_first(rows, everywhere)
        return chosen

    def _priority(self, strength: Array) -> Array:
        """Rank the edges for the budget: the backbone first, if the graph is laid out on it."""
        if self.backbone is None or not len(strength):
            return strength
        return np.asarray(strength - ~self.backbone.kept * (np.ptp(strength) + 1))

    def _edge_scale(self, style: Style, strength: Array) -> Scale:
        # Colours are spent on the strongest edges, not on the much weaker ones added for context.
        context = int(len(strength) * CONTEXT_SHARE) if len(strength) < self.graph.n_edges else 0
        if not context:
            return Scale.of(self.edge_strength(style), strength, style.log)
        scale = Scale.spanning(strength[context:], style.log)
        # A hub or two can take the whole budget, and the second must not be left grey.
        low = max(min(scale.low, scale.high / 30), strength[0])
        if low == scale.high:  # All are equal, as in a mesh.
            return scale
        return replace(scale, low=low, has_lower=bool(strength[0] < low))

    def _choose_vertices(
        self, style: Style, rows: Array, wanted: Array | None
    ) -> tuple[Array, Array]:
        """Choose the ends of `rows`, and the `wanted` vertices or else the strongest.

        Returns them from the weakest to the strongest, with their levels.
        """
        measure = self.vertex_strength(style)
        strength = as_floats(measure.values(style.induced))
        vertices = np.unique(self.graph.edges[rows])
        if style.threshold == 0:
            extra = 2 * style.budget if len(rows) == self.graph.n_edges else 20
            vertices = np.union1d(
                vertices, top_indices(strength, extra) if wanted is None else wanted
            )
        vertices = vertices[~self._stripped[vertices]]
        vertices = vertices[np.lexsort((self.graph.degrees[vertices], strength[vertices]))]
        return vertices, Scale.of(measure, strength, style.log).levels(strength[vertices])

    def highlight(self, focus: Focus) -> tuple[Columns, Columns, Columns]:
        """The columns of a focus's vertices, edges and dashed pairs."""
        vertices = focus.vertices[:_MOST_IN_FOCUS][::-1]
        marked = np.arange(len(vertices))[::-1] < focus.leading
        size = np.clip(110 / np.sqrt(len(vertices) or 1), 3.5, 12)
        points = self._points(vertices) | {
            "size": np.where(marked, 17, size),
            "level": marked.astype(float),
        }
        if focus.roles:
            named = zip(focus.roles[::-1], points["label"], strict=True)
            points["label"] = [f"{role}: {label}" for role, label in named]
        ends = self.graph.edges[focus.edges[:_MOST_IN_FOCUS]][::-1]
        touched = np.isin(ends, focus.vertices[: focus.leading]).sum(axis=1)
        rank = np.maximum(touched, int(focus.is_copy or not focus.leading))
        weight = np.clip(14 / np.sqrt(np.array([len(ends), (rank == 1).sum(), 1]) + 1), 0.15, 1)
        strokes = {
            "width": np.array([0.8, 0.7 + 1.5 * weight[1], 3.5])[rank],
            "alpha": (weight * [0.4, 0.9, 1])[rank],
            "level": rank / 2,
        }
        return points, self._segments(ends) | strokes, self._segments(focus.dashed)

    def _points(self, vertices: Array) -> Columns:
        x, y = self.positions[vertices].T.copy()
        return {"x": x, "y": y, "label": list(map(str, self.graph.labels[vertices]))}

    def _segments(self, pairs: Array) -> Columns:
        coordinates = self.positions[pairs].reshape(-1, 4).T.copy()
        return dict(zip(("x0", "y0", "x1", "y1"), coordinates, strict=True))


class Picture(NamedTuple):
    """All that it takes to draw again what is on show."""

    scene: Scene
    style: Style
    focus: Focus = Focus()
    window: Window | None = None


def bounds_of(points: Array) -> Array:
    """The lower left and the upper right corner."""
    return np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else np.zeros((2, 2))


def _weakest_first(rows: Array, strength: Array) -> tuple[Array, Array]:
    rows = rows[np.argsort(strength[rows], kind="stable")]
    return rows, strength[rows]


def _strength(measure: Measure, otherwise: Measure) -> Measure:
    if isinstance(measure, Ratio):
        return measure.weight
    return measure if measure.is_number else otherwise

"""From counts and positions to the arrays of a picture. Nothing here touches a page."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from escape_core.counts.orbits import Orbits
from escape_core.kernels.jit import Array
from escape_core.layout.budget import DEFAULT_BUDGET, edges_to_draw
from escape_core.ranking import top_indices
from escape_core.roles import CLIQUE_EDGE, CLIQUE_VERTEX, STAR_CENTRE, STAR_EDGE
from escape_viz.plots.network_measures import (
    PALETTES,
    Colouring,
    Measure,
    Scale,
    as_floats,
    colour_categories,
    edge_measures,
    value_text,
    vertex_measures,
)

Columns = dict[str, Any]
_PAGE_AREA = 900 * 560
"""Sizes are chosen for a picture of about this many pixels."""
_MOST_IN_FOCUS = 10_000


@dataclass(frozen=True)
class Style:
    """What to draw. The measures are keys of `Scene.on_vertices` and `Scene.on_edges`."""

    colour: str = f"orbit {STAR_CENTRE}"
    size: str | None = None
    """None follows the colour."""
    edges: str = f"orbit {STAR_EDGE}"
    palette: str = "warm"
    induced: bool = True
    log: bool = True
    labels: bool = True
    own_positions: bool = True
    budget: int = DEFAULT_BUDGET
    threshold: float = 0
    """The level, from 0 to 1 along their scale, below which edges are hidden."""


PRESETS: dict[str, dict[str, Any]] = {
    "stars": {"colour": f"orbit {STAR_CENTRE}", "edges": f"orbit {STAR_EDGE}", "palette": "warm"},
    "cliques": {
        "colour": f"orbit {CLIQUE_VERTEX}",
        "edges": f"orbit {CLIQUE_EDGE}",
        "palette": "cool",
    },
}


@dataclass(frozen=True)
class Painting:
    """The columns of the vertices and the edges, each from weakest to strongest."""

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


@dataclass(frozen=True)
class Focus:
    """A part of the graph to lift out of the picture. The first `leading` vertices are marked."""

    vertices: Array = field(default_factory=lambda: np.empty(0, int))
    edges: Array = field(default_factory=lambda: np.empty(0, int))
    leading: int = 0
    """Edges that touch no marked vertex are drawn fainter, if any is marked."""
    dashed: Array = field(default_factory=lambda: np.empty((0, 2), int))
    """Pairs of vertices."""


class Scene:
    """A graph with its counts and its positions, ready to be painted in any style."""

    def __init__(self, counts: Orbits, positions: Array) -> None:
        self.counts, self.graph = counts, counts.graph
        self.on_vertices, self.on_edges = vertex_measures(counts), edge_measures(counts)
        # The browser gets 32-bit numbers, too coarse for a small drawing far from the origin.
        centred = positions - positions.mean(axis=0) if len(positions) else positions
        self.positions = (centred / (np.abs(centred).max(initial=0) or 1)).astype(np.float32)

    def vertex_strength(self, style: Style) -> Measure:
        """What sizes, ranks and labels the vertices."""
        measure = self.on_vertices[style.size or style.colour]
        return measure if measure.is_number else self.on_vertices["degree"]

    def edge_strength(self, style: Style) -> Measure:
        """What widens, ranks and thins out the edges."""
        measure = self.on_edges[style.edges]
        return measure if measure.is_number else self.on_edges["triangles"]

    def paint(self, style: Style) -> Painting:
        """It takes time linear in the graph, and sends the browser only what is drawn."""
        strengths = self.edge_strength(style).values(style.induced)
        floats = as_floats(strengths)
        rows = edges_to_draw(self.graph, floats, style.budget)
        edge_scale = Scale.spanning(floats[rows], style.log)
        edge_levels = edge_scale.levels(floats[rows])
        shown = edge_levels >= style.threshold
        edge_values = self.on_edges[style.edges]
        edge_colouring, edge_column = _colour(edge_values, style, rows, edge_scale, shown)
        rows, edge_levels = rows[shown], edge_levels[shown]

        vertices = np.unique(self.graph.edges[rows])
        sizing = self.vertex_strength(style)
        floats = as_floats(sizing.values(style.induced))
        if style.threshold == 0:
            everything = len(rows) == self.graph.n_edges
            vertices = np.union1d(
                vertices, top_indices(floats, 2 * style.budget if everything else 20)
            )
        vertices = vertices[np.lexsort((self.graph.degrees[vertices], floats[vertices]))]
        levels = Scale.spanning(floats, style.log).levels(floats[vertices])
        colour = self.on_vertices[style.colour]
        vertex_colouring, vertex_column = _colour(colour, style, vertices)

        place = np.zeros(self.graph.n_vertices, np.int32)
        place[vertices] = np.arange(len(vertices))
        ends, sizes = self.graph.edges[rows], _sizes(levels)
        segments = self._segments(ends)
        return Painting(
            style=style,
            vertices=self._points(vertices)
            | {
                "size": sizes,
                "base": sizes.copy(),
                "level": vertex_colouring.levels.astype(np.float32),
                "value": vertex_column,
            },
            edges=segments
            | _strokes(edge_levels, segments)
            | {
                "level": edge_colouring.levels.astype(np.float32),
                "value": edge_column,
                "u": place[ends[:, 0]],
                "v": place[ends[:, 1]],
            },
            vertex_numbers=vertices,
            edge_rows=rows,
            vertex_colouring=vertex_colouring,
            edge_colouring=edge_colouring,
            size_note=f"; size: {sizing.caption(style.induced)}" * (sizing is not colour),
            weakest_shown=value_text(strengths[rows[0]]) if len(rows) else "",
        )

    def lift(self, focus: Focus) -> tuple[Columns, Columns, Columns]:
        """The columns of a focus's vertices, edges and dashed pairs."""
        vertices = focus.vertices[:_MOST_IN_FOCUS][::-1]
        marked = np.arange(len(vertices))[::-1] < focus.leading
        size = np.clip(110 / np.sqrt(len(vertices) or 1), 3.5, 12)
        points = self._points(vertices) | {
            "size": np.where(marked, 17, size),
            "level": marked * 1.0,
        }
        ends = self.graph.edges[focus.edges[:_MOST_IN_FOCUS]][::-1]
        strong = np.isin(ends, focus.vertices[: focus.leading]).any(axis=1) | (focus.leading == 0)
        weight = np.clip(14 / np.sqrt(np.where(strong, strong.sum(), len(ends))), 0.15, 1)
        strokes = {
            "width": np.where(strong, 0.7 + 1.5 * weight, 0.8),
            "alpha": np.where(strong, 0.9, 0.4) * weight,
            "level": strong * 1.0,
        }
        return points, self._segments(ends) | strokes, self._segments(focus.dashed)

    def _points(self, vertices: Array) -> Columns:
        x, y = self.positions[vertices].T.copy()
        return {"x": x, "y": y, "label": list(map(str, self.graph.labels[vertices]))}

    def _segments(self, pairs: Array) -> Columns:
        coordinates = self.positions[pairs].reshape(-1, 4).T.copy()
        return dict(zip(("x0", "y0", "x1", "y1"), coordinates, strict=True))


def _colour(
    measure: Measure,
    style: Style,
    drawn: Array,
    scale: Scale | None = None,
    shown: Any = slice(None),
) -> tuple[Colouring, Any]:
    """The colouring of those drawn and shown, and their values for the tooltip."""
    values, title = measure.values(style.induced), measure.caption(style.induced)
    own = values[drawn][shown]
    if measure.is_number:
        scale = scale or Scale.spanning(as_floats(values), style.log)
        colouring = Colouring(title, scale.levels(as_floats(own)), PALETTES[style.palette], scale)
    else:
        colouring = colour_categories(title, values[drawn])
        colouring = replace(colouring, levels=colouring.levels[shown])
    survives_the_browser = own.dtype.kind in "iu" and np.abs(own).max(initial=0) < 2**53
    return colouring, own.astype(float) if survives_the_browser else list(map(value_text, own))


def _sizes(levels: Array) -> Array:
    """Diameters in pixels. The strongest stand out, unless there are so many that they would merge."""
    least = np.clip(130 / np.sqrt(len(levels) or 1), 2.2, 10)
    extra = levels**4
    room = np.sqrt(0.03 * _PAGE_AREA / max((extra**2).sum(), 1))
    return (least + min(19, room) * extra).astype(np.float32)


def _strokes(levels: Array, segments: Columns) -> Columns:
    """Widths and opacities, lighter the more ink the edges would put on the page."""
    pixels = 320 * np.hypot(segments["x1"] - segments["x0"], segments["y1"] - segments["y0"])
    weight = levels**3
    ink = (pixels * (0.4 + weight)).sum() / _PAGE_AREA
    lightness = min(1.0, np.sqrt(0.08 / (ink or 1)))
    # Up to a pixel wide, a canvas draws lines several times faster.
    widths = np.where(len(levels) > 5_000, 1, 1 + 1.6 * lightness * weight)
    alphas = np.maximum(lightness, 0.12) * (0.65 + 0.3 * weight)
    return {"width": widths.astype(np.float32), "alpha": alphas.astype(np.float32)}

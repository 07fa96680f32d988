"""Bokeh's glyphs as Matplotlib's artists."""

from base64 import b64decode
from collections.abc import Callable
from typing import Any

import numpy as np
from bokeh import models
from defusedxml import ElementTree
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnnotationBbox, DrawingArea
from matplotlib.patches import Circle, Patch, Polygon
from matplotlib.transforms import Affine2D

from escape_core.kernels.jit import Array
from escape_viz.export.pictures.values import (
    Rows,
    colour_scale,
    dashes,
    font_style,
    pixels,
    unsupported,
)

_NARROW = 300
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "d",
    "triangle": "^",
    "inverted_triangle": "v",
    "dash": "_",
    "cross": "+",
    "x": "x",
    "star": "*",
    "hex": "h",
}


def draw_glyph(axes: Axes, plot: models.Plot, renderer: Any, layer: int) -> None:
    rows = Rows(plot, renderer)
    if type(rows.glyph) not in _DRAWERS:
        raise unsupported(rows.glyph)
    if rows.length == 0:
        return
    before = set(axes.get_children())
    if isinstance(rows.glyph, models.Scatter) and rows["marker"][0] == "@pattern":
        _drawings(axes, rows, plot.extra_y_ranges.get(renderer.y_range_name))
    elif (renderer.x_range_name, renderer.y_range_name) != ("default", "default"):
        raise unsupported("second axis")
    else:
        _DRAWERS[type(rows.glyph)](axes, rows)
    for artist in set(axes.get_children()) - before:
        artist.set_zorder(layer)


def legend_handle(plot: models.Plot, renderer: Any, row: int | None) -> Artist:
    """A sample of the glyph, in the style of one of its rows."""
    rows, row = Rows(plot, renderer), row or 0
    if isinstance(rows.glyph, models.Scatter):
        return Line2D(
            [],
            [],
            linestyle="none",
            marker=_marker(rows["marker"][row]),
            markersize=min(rows["size"][row] * 1.3, 10),
            markerfacecolor=rows.colours("fill")[row],
            markeredgecolor=rows.colours("line")[row],
            markeredgewidth=rows["line_width"][row],
        )
    if hasattr(rows.glyph, "fill_color"):
        return Patch(facecolor=rows.colours("fill")[row])
    return Line2D([], [], **rows.stroke(row))


def _marker(name: str) -> str:
    if name not in _MARKERS:
        raise unsupported(f"{name} marker")
    return _MARKERS[name]


def _scatter(axes: Axes, rows: Rows) -> None:
    points, markers = rows.points(), np.array(rows["marker"])
    placed = np.isfinite(points).all(axis=1)
    for name in dict.fromkeys(markers[placed]):
        own = placed & (markers == name)
        stroke = rows.colours("line")[own]
        only_stroke = name in ("dash", "cross", "x")
        dots = axes.scatter(
            points[own, 0],
            points[own, 1],
            s=rows.numbers("size")[own] ** 2,
            marker=_marker(name),
            facecolors=stroke if only_stroke else rows.colours("fill")[own],
            edgecolors=None if only_stroke else stroke,
            linewidths=rows.numbers("line_width")[own],
        )
        if (angles := rows.numbers("angle")[own]).any():
            (upright,) = dots.get_paths()
            dots.set_paths([upright.transformed(Affine2D().rotate(angle)) for angle in angles])


def _line(axes: Axes, rows: Rows) -> None:
    axes.plot(*rows.points().T, **rows.stroke())


def _strokes(axes: Axes, rows: Rows, paths: Any) -> None:
    style: dict[str, Any] = {
        "colors": rows.colours("line"),
        "linewidths": rows.numbers("line_width"),
    }
    axes.add_collection(LineCollection(paths, linestyles=[dashes(rows["line_dash"][0])], **style))


def _segments(axes: Axes, rows: Rows) -> None:
    _strokes(axes, rows, np.stack([rows.points("x0", "y0"), rows.points("x1", "y1")], axis=1))


def _lines(axes: Axes, rows: Rows) -> None:
    pairs = zip(rows["xs"], rows["ys"], strict=True)
    _strokes(axes, rows, [np.c_[rows.placed("x", xs), rows.placed("y", ys)] for xs, ys in pairs])


def _boxes(axes: Axes, rows: Rows) -> None:
    (left, right), (bottom, top) = (
        _extent(rows, "x", "width", "left", "right"),
        _extent(rows, "y", "height", "bottom", "top"),
    )
    corners = np.array([[left, bottom], [right, bottom], [right, top], [left, top]])
    boxes = PolyCollection(
        list(corners.transpose(2, 0, 1)),
        facecolors=rows.colours("fill"),
        edgecolors=rows.colours("line"),
        linewidths=rows.numbers("line_width"),
    )
    axes.add_collection(boxes)


def _extent(rows: Rows, axis: str, size: str, low: str, high: str) -> tuple[Array, Array]:
    if not hasattr(rows.glyph, size):
        return rows.along(axis, low), rows.along(axis, high)
    middle, half = rows.along(axis, axis), rows.numbers(size) / 2
    return middle - half, middle + half


def _area(axes: Axes, rows: Rows) -> None:
    x, low, high = rows.along("x", "x"), rows.along("y", "y1"), rows.along("y", "y2")
    axes.fill_between(x, low, high, facecolor=rows.colours("fill")[0], linewidth=0)


def _texts(axes: Axes, rows: Rows) -> None:
    names = ("text", "x_offset", "y_offset", "text_font_size", "anchor", "text_align")
    columns = (rows.points(), rows.colours("text"), rows.colours("background_fill"))
    styles = (rows["text_baseline"], rows["text_font_style"])
    for point, colour, behind, baseline, style, text, dx, dy, size, anchor, align in zip(
        *columns, *styles, *(rows[name] for name in names), strict=True
    ):
        centred = anchor == "center"
        axes.annotate(
            text,
            point,
            (dx, -dy),
            textcoords="offset points",
            color=colour,
            fontsize=pixels(size),
            ha="center" if centred else align,
            va="center" if centred else {"middle": "center", "top": "top"}.get(baseline, "bottom"),
            bbox={"boxstyle": "round,pad=0.15", "facecolor": behind, "linewidth": 0},
            **font_style(style),
        )


def _image(axes: Axes, rows: Rows) -> None:
    """The first row of each array lies at its `y`, as in our heatmap."""
    sizes = zip(rows["dw"], rows["dh"], strict=True)
    for cells, (x, y), (width, height) in zip(rows["image"], rows.points(), sizes, strict=True):
        axes.imshow(
            cells,
            colorizer=colour_scale(rows.glyph.color_mapper),
            extent=(x, x + width, y, y + height),
            alpha=rows["global_alpha"][0],
            origin="lower",
            aspect="auto",
            interpolation="none",
        )


def _drawings(axes: Axes, rows: Rows, own_range: Any = None) -> None:
    """The markers of `theme.draw_patterns`, from the SVGs beside them. They stay vectors."""
    points, places = rows.points(), "data"
    if own_range is not None:
        points[:, 1] = (points[:, 1] - own_range.start) / (own_range.end - own_range.start)
        places = "axes fraction"
    right, down = rows.glyph.tags
    # Drawings shrink in a narrow picture, and on an axis each has only its share of the width.
    needed = _NARROW if own_range is None else rows.length * rows["size"][0]
    scale = min(axes.bbox.width / needed, 1)
    for url, point, size, alpha in zip(
        rows.data["url"], points, rows["size"], rows["fill_alpha"], strict=True
    ):
        box = AnnotationBbox(
            _drawing(b64decode(url.partition(",")[2]), scale * size, alpha),
            point,
            (right, -scale * down),
            xycoords=("data", places),
            boxcoords="offset points",
            frameon=False,
            pad=0,
            annotation_clip=False,
        )
        axes.add_artist(box)


def _drawing(svg: bytes, size: float, alpha: float) -> DrawingArea:
    root = ElementTree.fromstring(svg)
    scale = size / float(root.get("viewBox").split()[2])

    def placed(text: str) -> Array:
        numbers = text.translate(str.maketrans("ML,", "   ")).split()
        return np.array(numbers, float).reshape(-1, 2) * (scale, -scale) + (0, size)

    area = DrawingArea(size, size)
    for element in root:
        style = root.attrib | element.attrib
        filled = {"facecolor": style["fill"], "linewidth": 0, "alpha": alpha}
        if "d" in style:
            thickness = float(style["stroke-width"]) * scale
            x, y = placed(style["d"]).T
            area.add_artist(Line2D(x, y, color=style["stroke"], linewidth=thickness, alpha=alpha))
        elif "r" in style:
            centre = placed(f"{style['cx']} {style['cy']}")[0]
            area.add_artist(Circle(centre, float(style["r"]) * scale, **filled))
        else:
            area.add_artist(Polygon(placed(style["points"]), **filled))
    return area


_DRAWERS: dict[type, Callable[[Axes, Rows], None]] = {
    models.Scatter: _scatter,
    models.Line: _line,
    models.Segment: _segments,
    models.MultiLine: _lines,
    models.VBar: _boxes,
    models.HBar: _boxes,
    models.Quad: _boxes,
    models.Rect: _boxes,
    models.VArea: _area,
    models.Text: _texts,
    models.Image: _image,
}

"""One Bokeh plot on one Matplotlib figure."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from threading import Lock
from typing import Any

import numpy as np
from bokeh import models
from matplotlib import font_manager, style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox, BboxTransformFrom

from escape_viz.export.pictures import guides
from escape_viz.export.pictures.glyphs import draw_glyph
from escape_viz.export.pictures.values import font, rgba, unsupported
from escape_viz.plots import theme

_POINTS_PER_INCH, _PAD_INCHES = 72, 0.2
_WIDTH, _AXIS_ROOM = 900, 28
_LEAST_SCALE = 0.45
_OTHER_SCRIPTS = ("Noto Sans CJK SC", "Arial Unicode MS", "Microsoft YaHei", "WenQuanYi Zen Hei")
_SETTINGS = {
    "text.parse_math": False,  # a label between dollar signs stays as it is
    "text.color": theme.INK,
    "axes.axisbelow": True,
    "lines.scale_dashes": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "escape-viz",
    "pdf.fonttype": 42,
}
_UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_settings_in_use = Lock()
"""Matplotlib's settings are the whole process's, and two visitors may export at once."""


class _Figure(Figure):
    def _repr_png_(self) -> tuple[bytes, dict[str, float]]:
        """A notebook shows a plain figure only once pyplot has drawn one."""
        self.savefig(stream := BytesIO(), format="png", dpi=2 * _POINTS_PER_INCH)
        return stream.getvalue(), {"width": round(self.get_figwidth() * _POINTS_PER_INCH)}


@contextmanager
def _our_settings() -> Iterator[None]:
    installed = font_manager.get_font_names()
    fonts = ["sans-serif", *(name for name in _OTHER_SCRIPTS if name in installed)]
    with _settings_in_use, style.context(["default", _SETTINGS | {"font.family": fonts}]):
        yield


def whole_figure(
    plot: models.Plot, title: str | None, width: int | None, height: int | None
) -> Figure:
    """A figure grown around its labels and legends, so that a plain `savefig` cuts nothing off."""
    with _our_settings():
        figure = redraw(plot, title, width, height)
        whole = figure.get_tightbbox().padded(_PAD_INCHES)
    frame = Bbox.from_bounds(0, 0, *figure.get_size_inches())
    figure.set_size_inches(*whole.size)
    figure.subplots_adjust(*frame.transformed(BboxTransformFrom(whole)).extents)
    figure.set_dpi(2 * _POINTS_PER_INCH)
    return figure


def render(
    plot: models.Plot, kind: str, title: str | None, width: int | None, height: int | None
) -> bytes:
    """The file's content. Matplotlib would hide a failure of the disk behind errors of its own."""
    stream = BytesIO()
    with _our_settings(), warnings.catch_warnings():
        if kind == "svg":  # its text is drawn by the viewer, with the viewer's fonts
            warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = redraw(plot, title, width, height)
        figure.savefig(
            stream,
            format=kind,
            dpi=2 * _POINTS_PER_INCH,
            bbox_inches="tight",
            pad_inches=_PAD_INCHES,
            metadata=_UNDATED[kind],
        )
    return stream.getvalue()


def redraw(
    plot: Any, title: str | None = None, width: int | None = None, height: int | None = None
) -> Figure:
    """A figure that is all plotting area: the rest lies outside, and saving takes it in."""
    own_width = plot.frame_width or (plot.width if plot.sizing_mode is None else _WIDTH)
    own_height = plot.frame_height or max(plot.height - _AXIS_ROOM, _AXIS_ROOM)
    inches = ((width or own_width) / _POINTS_PER_INCH, (height or own_height) / _POINTS_PER_INCH)
    figure = _Figure(inches, _POINTS_PER_INCH)
    FigureCanvasAgg(figure)
    figure.subplots_adjust(0, 0, 1, 1)
    axes = figure.add_subplot()
    axes.set_facecolor(rgba(plot.background_fill_color, plot.background_fill_alpha))
    keys = _draw_contents(axes, plot)
    if plot.sizing_mode is not None:  # Marks keep their size in a chart that has a fixed one.
        _shrink_marks(axes, math.sqrt(math.prod(axes.bbox.size) / (own_width * own_height)))
    guides.set_ranges(axes, plot)
    if plot.match_aspect or not plot.select(models.Axis):
        _use_one_scale(axes)
    if plot.name == "network":
        _drop_covered_labels(axes)
    guides.draw_axes(axes, plot)
    around: Any = axes.get_tightbbox()
    boxes = guides.draw_keys(axes, plot, keys, around)
    heading = title or (plot.title.text if plot.title else "")
    if heading:
        whole = Bbox.union([around, *boxes])
        x, y = axes.transAxes.inverted().transform((whole.x0, whole.y1 + 12))
        look = font(plot.title or models.Title(text_font_size="15px", text_color=theme.INK), "")
        figure.text(x, y, heading, va="bottom", transform=axes.transAxes, **look)
    return figure


def _draw_contents(axes: Axes, plot: Any) -> list[Any]:
    """Draw all that lies in the plotting area, and return the legends and colour bars."""
    for scale in (plot.x_scale, plot.y_scale):
        if isinstance(scale, models.LogScale):
            raise unsupported(scale)
    keys = []
    parts = [*plot.renderers, *plot.center, *plot.above, *plot.below, *plot.left, *plot.right]
    for layer, part in enumerate((part for part in parts if part.visible), 3):
        if isinstance(part, models.GlyphRenderer):
            draw_glyph(axes, plot, part, layer)
        elif isinstance(part, models.BoxAnnotation) and part.name == "fade":
            veil = rgba(part.fill_color, part.fill_alpha)
            axes.add_artist(
                Rectangle((0, 0), 1, 1, transform=axes.transAxes, color=veil, zorder=layer)
            )
        elif isinstance(part, models.Span):
            guides.draw_span(axes, part)
        elif isinstance(part, models.Legend | models.ColorBar):
            keys.append(part)
        elif not isinstance(part, models.Axis | models.Grid):
            raise unsupported(part)
    return keys


def _shrink_marks(axes: Axes, scale: float) -> None:
    """Shrink markers and lines in a picture smaller than its chart. Text keeps its size."""
    scale = min(max(scale, _LEAST_SCALE), 1)
    for marks in axes.collections:
        marks.set_linewidth(np.multiply(marks.get_linewidth(), scale).tolist())
        if isinstance(marks, PathCollection):
            marks.set_sizes(marks.get_sizes() * scale**2)
    for line in axes.lines:
        line.set_linewidth(line.get_linewidth() * scale)


def _drop_covered_labels(axes: Axes) -> None:
    """The strongest vertex's comes first. In a browser, a script keeps them apart."""
    kept: list[Bbox] = []
    for label in list(axes.texts):
        if (box := label.get_window_extent()).count_overlaps(kept):
            label.remove()
        else:
            kept.append(box)


def _use_one_scale(axes: Axes) -> None:
    """Widen one range, so that a network or a map is not stretched."""
    low, high = axes.viewLim.get_points()
    size = axes.bbox.size
    middle, reach = (low + high) / 2, size * max((high - low) / size) / 2
    axes.set_xlim(middle[0] - reach[0], middle[0] + reach[0])
    axes.set_ylim(middle[1] - reach[1], middle[1] + reach[1])

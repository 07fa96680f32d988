"""What a chart is read by: axes, grids, reference lines, legends and colour bars."""

import math
from itertools import pairwise
from typing import Any

from bokeh import models
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.colorizer import ColorizingArtist
from matplotlib.transforms import Bbox

from escape_viz.export.pictures.glyphs import legend_handle
from escape_viz.export.pictures.values import colour_scale, dashes, font, rgba, unsupported

_GAP, _MOST_NUMBERS = 10, 12


def set_ranges(axes: Axes, plot: models.Plot) -> None:
    """Bokeh's limits where it has them, and otherwise those of the data."""
    axes.autoscale_view()
    for span, set_limits in ((plot.x_range, axes.set_xlim), (plot.y_range, axes.set_ylim)):
        if isinstance(span, models.FactorRange):
            set_limits(0, max(len(span.factors), 1))
        else:
            ends = (span.start, span.end)
            set_limits(*(None if end is None or math.isnan(end) else end for end in ends))


def draw_axes(axes: Axes, plot: models.Plot) -> None:
    axes.spines[:].set_visible(False)
    for dimension, axis, span, sides in (
        (0, axes.xaxis, plot.x_range, {"bottom": plot.below, "top": plot.above}),
        (1, axes.yaxis, plot.y_range, {"left": plot.left, "right": plot.right}),
    ):
        shown = [
            (side, model)
            for side, panel in sides.items()
            for model in panel
            if isinstance(model, models.Axis) and model.visible
        ]
        if not shown:
            axis.set_visible(False)
            continue
        side, model = shown[0]
        axes.spines[side].set(visible=True, color=rgba(model.axis_line_color))
        axis.set_tick_params("major", **{f"label{name}": name == side for name in sides})
        _set_ticks(axis, model, span.factors if isinstance(span, models.FactorRange) else None)
        axis.set_label_text(model.axis_label or "", **font(model, "axis_label_"))
        turn = model.major_label_orientation
        turn = math.pi / 2 if turn in ("vertical", ("normal", "parallel")[dimension]) else turn
        if not isinstance(turn, str):
            for label in axis.get_ticklabels():
                label.set(rotation=math.degrees(turn), ha="right", rotation_mode="anchor")
                label.set_verticalalignment("center" if turn > 1 else "top")
        _part_labels(axis, are_names=isinstance(span, models.FactorRange))
        for grid in plot.center:
            if isinstance(grid, models.Grid) and grid.dimension == dimension and grid.visible:
                axis.grid(
                    True,
                    color=rgba(grid.grid_line_color, grid.grid_line_alpha),
                    linewidth=grid.grid_line_width,
                )


def _set_ticks(axis: Axis, model: Any, factors: Any = None) -> None:
    overrides = {
        at: getattr(text, "text", text) for at, text in model.major_label_overrides.items()
    }
    start, end = axis.get_view_interval()
    if factors is not None:
        places = [i + 0.5 for i in range(len(factors))]
        axis.set_ticks(places, [overrides.get(factor, factor) for factor in factors])
    elif isinstance(model.ticker, models.FixedTicker):
        ticks = list(model.ticker.ticks)
        axis.set_ticks(ticks, [overrides.get(tick, f"{tick:,g}") for tick in ticks])
    axis.set_view_interval(start, end, ignore=True)
    if not isinstance(
        model.formatter, str | models.BasicTickFormatter | models.CategoricalTickFormatter
    ):
        raise unsupported(model.formatter)
    text = font(model, "major_label_")
    standoff = getattr(model, "major_label_standoff", 0) + 4
    if factors and isinstance(axis, XAxis):  # The drawings above the labels shrink to their places.
        standoff = min(standoff, axis.axes.bbox.width / len(factors) + 10)
    axis.set_tick_params(
        length=0, pad=standoff, labelsize=text["fontsize"], labelcolor=text["color"]
    )
    for label in axis.get_ticklabels():
        label.set(**text)


def _part_labels(axis: Axis, are_names: bool) -> None:
    """Keep a small picture's tick labels apart: names are turned and shrunk, the rest thinned."""
    labels = [label for label in axis.get_ticklabels() if label.get_text()]
    boxes = [label.get_window_extent() for label in labels]
    if not any(a.overlaps(b) for a, b in pairwise(boxes)):
        return
    side = 0 if isinstance(axis, XAxis) else 1
    room = axis.axes.bbox.size[side] / len(labels)
    if are_names or len(labels) > _MOST_NUMBERS or labels[0].get_rotation():
        for label in labels:
            label.set_fontsize(min(float(label.get_fontsize()), 0.9 * room))
            if side == 0:
                label.set(rotation=90, ha="right", va="center", rotation_mode="anchor")
        return
    kept: list[Bbox] = []
    for label, box in zip(labels, boxes, strict=True):
        if box.padded(1).count_overlaps(kept):
            label.set_visible(False)
        else:
            kept.append(box)


def draw_span(axes: Axes, span: Any) -> None:
    line = axes.axhline if span.dimension == "width" else axes.axvline
    style = {"color": rgba(span.line_color, span.line_alpha), "linewidth": span.line_width}
    line(span.location, linestyle=dashes(span.line_dash), **style)


def draw_keys(axes: Axes, plot: models.Plot, keys: list[Any], around: Bbox) -> list[Bbox]:
    """Draw the legends and colour bars, and return their boxes. In a narrow picture they stack."""
    boxes: list[Any] = []
    for key in keys:
        taken = Bbox.union([around, *boxes]) if _is_narrow(axes) else around
        boxes.append(_draw_key(axes, plot, key, taken).get_tightbbox())
    return boxes


def _is_narrow(axes: Axes) -> bool:
    """Whether two keys would not fit side by side."""
    return axes.bbox.width < 560


def _draw_key(axes: Axes, plot: models.Plot, key: Any, around: Bbox) -> Artist:
    """Draw a legend or a colour bar outside `around`, a box in points.

    One that Bokeh lays over a lower corner goes under that corner, where it hides nothing.
    """
    if key in plot.right:
        corner, (x, y) = "upper left", (around.x1 + _GAP, axes.bbox.y1)
    elif key in plot.above or "top" in key.location:
        corner, (x, y) = "lower left", (axes.bbox.x0, around.y1 + _GAP / 2)
    elif "right" in key.location and not _is_narrow(axes):
        corner, (x, y) = "upper right", (axes.bbox.x1, around.y0 - _GAP)
    else:
        corner, (x, y) = "upper left", (axes.bbox.x0, around.y0 - _GAP)
    draw = _legend if isinstance(key, models.Legend) else _colour_bar
    return draw(axes, plot, key, corner, x, y)


def _legend(axes: Axes, plot: models.Plot, key: Any, corner: Any, x: float, y: float) -> Artist:
    items = [item for item in key.items if item.visible]
    labels = [item.lookup("label").get_value(item) for item in items]
    if not all(hasattr(label, "value") for label in labels):
        raise unsupported("legend that is filled in by the browser")
    in_a_row = len(items) if key.orientation == "horizontal" else 1
    text = font(key, "label_")
    widest = text["fontsize"] * (3 + max((len(label.value) for label in labels), default=0) / 2)
    most = min(in_a_row, 4) if key.ncols == "auto" else key.ncols
    if earlier := axes.get_legend():
        axes.add_artist(earlier)
    legend = axes.legend(
        [tuple(legend_handle(plot, r, item.index) for r in item.renderers) for item in items],
        [label.value for label in labels],
        loc=corner,
        bbox_to_anchor=tuple(axes.transAxes.inverted().transform((x, y))),
        ncols=max(min(most, round(axes.bbox.width / widest)), 1),
        title=key.title,
        alignment="left",
        prop={key.removeprefix("font"): text[key] for key in text if key != "color"},
        labelcolor=text["color"],
        frameon=False,
        borderpad=0,
        borderaxespad=0,
        handlelength=1.4,
        columnspacing=1.4,
    )
    legend.get_title().set(**font(key, "title_"))
    legend.set_clip_on(False)
    return legend


def _colour_bar(axes: Axes, plot: models.Plot, key: Any, corner: Any, x: float, y: float) -> Artist:
    upright = key in plot.right
    length = min(300, axes.bbox.width * (1 if _is_narrow(axes) else 0.42))
    width, height = (10, axes.bbox.height) if upright else (length, 8)
    left = x - width if "right" in corner else x
    bottom = y - height - (0 if upright else 18) if "upper" in corner else y + 18
    box = Bbox.from_bounds(left, bottom, width, height).transformed(axes.transAxes.inverted())
    bar = axes.figure.colorbar(
        ColorizingArtist(colour_scale(key.color_mapper)),
        cax=axes.inset_axes(box.bounds),
        orientation="vertical" if upright else "horizontal",
    )
    bar.outline.set_visible(False)
    _set_ticks(bar.ax.yaxis if upright else bar.ax.xaxis, key)
    _part_labels(bar.long_axis, are_names=False)
    if upright:
        bar.set_label(key.title or "", **font(key, "title_"))
    else:
        bar.ax.set_title(key.title or "", loc=corner.split()[1], **font(key, "title_"))
    return bar.ax

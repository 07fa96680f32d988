"""The styling of a Bokeh figure that its Matplotlib picture does not have.

The lists here say what is carried over, so a property that nobody thought of is reported too.
"""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
from bokeh import models
from bokeh.core.property.vectorization import Field, Value

from escape_viz.plots import theme

_OF_THE_PAGE = """
    name tags syncable js_* subscribed_events visible level context_menu css_* styles stylesheets
    toolbar* lod_* reset_policy output_backend hold_render click_policy inactive_* hit_* hover_*
    *selection_* muted_glyph sizing_mode *_policy align resizable propagate_hover
"""
"""These only say how a chart behaves in a browser."""
_SPACING = """
    margin padding spacing min_border* *standoff *_tick_in *_tick_out glyph_width glyph_height
    label_width label_height min_height max_height min_width max_width border_radius
"""
"""Matplotlib spaces things out in its own way."""
_TEXT = "{0}text_font_size {0}text_color {0}text_font_style"
_TICKS = f"ticker formatter major_label_overrides {_TEXT.format('major_label_')}"
_KEY = f"location orientation title {_TEXT.format('title_')} background_fill_alpha"
"""Keys are moved off the data, so there is nothing to see through them."""
_CARRIED: dict[type, str] = {
    models.Plot: """
        *width *height ?_range ?_scale extra_?_ranges renderers center above below left right title
        match_aspect background_fill_*""",
    models.Title: f"text {_TEXT.format('')}",
    models.Axis: f"""
        {_TICKS} axis_label {_TEXT.format("axis_label_")} axis_line_color
        major_label_orientation""",
    models.Grid: "dimension axis ticker grid_line_color grid_line_alpha grid_line_width",
    models.Span: "location dimension line_color line_alpha line_width line_dash",
    models.Legend: f"{_KEY} items ncols {_TEXT.format('label_')}",
    models.ColorBar: f"{_KEY} {_TICKS} color_mapper width height",
    models.Ticker: "ticks *minor_ticks",
    models.LinearColorMapper: "palette low high",
    models.GlyphRenderer: "glyph data_source view ?_range_name",
    models.Glyph: "x y x0 y0 x1 y1 y2 xs ys left right top bottom width height",
    models.Scatter: "size marker defs angle",
    models.Text: f"""
        text ?_offset text_align text_baseline text_alpha {_TEXT.format("")}
        background_fill_*""",
    models.Image: "image dw dh color_mapper global_alpha",
    models.BoxAnnotation: "fill_color fill_alpha line_color left right top bottom handles",
    models.DataRange1d: "start end bounds *_interval renderers only_visible range_padding*",
    models.Range1d: "start end bounds *_interval reset_*",
    models.FactorRange: "factors bounds *_interval",
}
_PAINT = "fill_color fill_alpha line_color line_alpha line_width"
_STROKES = (models.Line, models.Segment, models.MultiLine)
_AS_DRAWN: dict[str, tuple[Any, ...]] = {
    "*text_font": (theme.FONT,),
    "*_tick_line_color": (None,),
    "outline_line_color": (None,),
    "border_line_color": (None,),
    "bar_line_color": (None,),
    "border_fill_color": ("white", "#ffffff", None),
    "anchor": ("auto", "center"),
}
"""What a picture looks like whatever is asked, where that is not Bokeh's default."""


def lost_styling(plot: models.Plot) -> list[str]:
    """Each property that was set and is not carried over, as `Model.property`."""
    lost = (f"{type(part).__name__}.{name}" for part in _parts(plot) for name in _lost(part))
    return sorted(set(lost))


def _parts(plot: models.Plot) -> Iterator[Any]:
    yield from (plot, plot.x_range, plot.y_range)
    if isinstance(plot.title, models.Title) and plot.title.text:
        yield plot.title
    for part in (*plot.renderers, *plot.center, *plot.above, *plot.below, *plot.left, *plot.right):
        if part.visible:
            yield part
            if isinstance(part, models.Axis):
                yield from (part.ticker, part.formatter)
            elif isinstance(part, models.GlyphRenderer):
                yield part.glyph
                yield from part.glyph.select({"type": models.LinearColorMapper})


def _lost(part: Any) -> Iterator[str]:
    lists = [names for kind, names in _CARRIED.items() if isinstance(part, kind)]
    lists += [_PAINT] if isinstance(part, models.Glyph) else []
    carried = " ".join([_OF_THE_PAGE, _SPACING, *lists]).split()
    for name, setting in part.properties_with_values(include_defaults=False).items():
        if any(fnmatchcase(name, pattern) for pattern in carried):
            continue
        if name == "line_dash" and isinstance(part, _STROKES) and not isinstance(setting, Field):
            continue
        # Bokeh's `color=` and `alpha=` set these too, and they show only with a pattern.
        if name in ("hatch_color", "hatch_alpha"):
            continue
        drawn = next(
            (values for pattern, values in _AS_DRAWN.items() if fnmatchcase(name, pattern)),
            None,
        ) or (part.lookup(name).class_default(type(part)),)
        if not any(np.array_equal(_plain(setting), _plain(value)) for value in drawn):
            yield name


def _plain(setting: Any) -> Any:
    return setting.value if isinstance(setting, Value) else setting

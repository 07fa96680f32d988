"""The colours, type and axes that every chart shares; assets/styles/page.css has the same."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import accumulate
from typing import Any
from xml.etree import ElementTree

from bokeh import plotting
from bokeh.core.properties import value
from bokeh.models import ColumnDataSource, CustomJS, FixedTicker, HoverTool, Legend, Range1d

from escape_core.catalogue.drawing import BOX, data_uri
from escape_core.catalogue.drawing import INK as DRAWING_INK
from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_viz.plots.display import chart_html

INK, MUTED, LINE, GRID = "#1c2733", "#5f6c79", "#c9d1d9", "#edf0f3"
ACCENT = "#16679a"
"""The graph on show, and induced counts."""
PALE = "#b5d3e7"
"""Non-induced counts, and bands."""
HIGHLIGHT = "#d95f1e"
"""What the eye should go to: a selection, a marked role, a significant result."""
CONTEXT = "#a3adb8"
"""The published networks, and other background."""
SERIES = ("#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7b61b8", "#8c6d31", "#44525f")
"""Other graphs or classes. The first five are Okabe and Ito's, for colour-blind readers."""
GRAPHS = (ACCENT, *SERIES, "#9bb520", "#a3194b", "#17c3c9")
"""Graphs that are drawn together, by their place."""
FONT = "Inter, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"

_LEGEND_PIXELS = 720
_HOVER = f"""
.hover {{ font: 12px/1.5 {FONT}; color: {INK}; max-width: min(360px, 44vw); max-height: 40vh;
  overflow: hidden; overflow-wrap: anywhere; }}
.hover b {{ display: inline-block; max-width: 100%; vertical-align: bottom; overflow: hidden;
  white-space: nowrap; text-overflow: ellipsis; }}
"""
_MARKER = """
const path = new Path2D()
path.addPath(new Path2D(paths[cb_data.i]), new DOMMatrix(placing))
return path
"""


def text_style(prefix: str = "", *, size: int = 12, colour: str = MUTED) -> dict[str, Any]:
    """Bokeh's text properties in the page's type, for an annotation, an axis or a legend."""
    style = {"font": FONT, "font_size": f"{size}px", "color": colour, "font_style": "normal"}
    return {f"{prefix}text_{key}": setting for key, setting in style.items()}


def figure(**options: Any) -> plotting.figure:
    """A Bokeh figure in the page's style: as wide as its place, with a toolbar that hides."""
    defaults = {
        "height": 320,
        "margin": 0,
        "tools": "save",
        "toolbar_location": "above",
        "toolbar_inner": True,
    }
    if "width" not in options and "frame_width" not in options:
        defaults["sizing_mode"] = "stretch_width"
    plot = plotting.figure(**(defaults | options))
    # On the instance: a subclass would be a new model, which BokehJS does not know.
    plot._repr_html_ = partial(chart_html, plot)
    return apply_style(plot)


def apply_style(plot: plotting.figure) -> plotting.figure:
    """Give the page's style to a figure, such as one that HoloViews has made."""
    plot.update(outline_line_color=None, min_border_top=0)
    plot.toolbar.update(logo=None, autohide=True)
    plot.grid.grid_line_color = GRID
    for axis in plot.axis:
        axis.update(
            axis_line_color=LINE,
            major_tick_line_color=None,
            minor_tick_line_color=None,
            major_tick_out=2,
            minor_tick_out=0,
            **text_style("major_label_"),
            **text_style("axis_label_"),
        )
    if plot.title:
        plot.title.update(text_font=FONT, text_font_size="14px", text_color=INK)
    return plot


def add_legend(plot: plotting.figure, items: Sequence[tuple[str, Any]], **options: Any) -> None:
    """Add a legend above the plot, from (label, renderer or list of renderers) pairs."""
    widths = sorted((29 + 5.5 * len(label) for label, _ in items), reverse=True)
    if sum(widths) > _LEGEND_PIXELS:
        rows = math.ceil(len(items) / sum(w <= _LEGEND_PIXELS for w in accumulate(widths)))
        options = {"ncols": math.ceil(len(items) / rows), "spacing": 6} | options
    pairs = [(label, r if isinstance(r, list) else [r]) for label, r in items]
    defaults = {
        "orientation": "horizontal",
        "location": "top_left",
        "border_line_color": None,
        "background_fill_alpha": 0,
        "padding": 0,
        "margin": 4,
        "spacing": 14,
        "glyph_height": 16,
        "glyph_width": 16,
        "label_height": 16,
    }
    plot.add_layout(Legend(items=pairs, **(defaults | text_style("label_") | options)), "above")
    require_width(plot, 50 + round(sum(widths[: options.get("ncols")])))


def swatch(plot: plotting.figure, colour: str, marker: str = "circle") -> Any:
    """A renderer that shows only in a legend. Bokeh draws no key for one with no data at all."""
    return plot.scatter([math.nan], [math.nan], marker=marker, color=colour)


def require_width(plot: plotting.figure, pixels: int) -> None:
    """Give a chart a least width. In a narrower place it is scrolled, not squeezed."""
    # Not `min_width`, which Panel would pass on to every container around the chart.
    earlier = [int(n) for sheet in plot.stylesheets for n in re.findall(r"min-width: (\d+)", sheet)]
    plot.stylesheets = [f":host {{ min-width: {max([pixels, *earlier])}px !important; }}"]


def add_pattern_axis(plot: plotting.figure, ids: Sequence[str], *, size: int | None = None) -> None:
    """Put each pattern's drawing under the plot, which must have `x_range=ids`."""
    size = size or (32 if len(ids) < 25 else 26)
    plot.extra_y_ranges["drawings"] = Range1d(0, 1, bounds=(0, 1), min_interval=1)
    below: dict[str, Any] = {"offset": (0, size / 2 + 5), "y_range_name": "drawings"}
    draw_patterns(plot, ids, ids, [0] * len(ids), size=size, **below)
    plot.xaxis[0].update(major_label_standoff=size + 6, major_label_text_font_size="11px")
    plot.xgrid.visible = False
    require_width(plot, 50 + len(ids) * size)


def draw_patterns(
    plot: plotting.figure,
    ids: Sequence[str],
    x: Sequence[Any],
    y: Sequence[Any],
    *,
    size: int,
    offset: tuple[float, float] = (0, 0),
    **options: Any,
) -> None:
    """Draw patterns `offset` pixels right of and below these points, even outside the frame.

    They are custom markers because Bokeh always clips images. Saved pictures use the `url` column.
    """
    drawings = list(map(pattern_svg, ids))
    data = {"x": list(x), "y": list(y), "url": list(map(data_uri, drawings))}
    placing = [size / BOX, 0, 0, size / BOX, offset[0] - size / 2, offset[1] - size / 2]
    marker = CustomJS(
        args={"paths": list(map(_outline, drawings)), "placing": placing}, code=_MARKER
    )
    plot.scatter(
        source=ColumnDataSource(data),
        x="x",
        y="y",
        marker=value("@pattern"),
        defs={"@pattern": marker},
        size=size,
        color=DRAWING_INK,
        line_width=size / 29,
        level="annotation",
        **options,
    ).glyph.tags = list(offset)


@cache
def _outline(svg: str) -> str:
    """A drawing as one path, to be both filled and stroked."""
    parts = []
    for shape in (element.attrib for element in ElementTree.fromstring(svg)):
        if "r" in shape:
            r = round(float(shape["r"]) - 0.7, 1)
            halves = f"a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0 {-2 * r} 0"
            parts.append(f"M{shape['cx']} {shape['cy']}m{-r} 0{halves}")
        else:
            parts.append(shape.get("d") or f"M{shape['points']}Z")
    return "".join(parts)


def pattern_columns(ids: Sequence[str]) -> dict[str, list[str]]:
    """The `id`, `pattern` and `drawing` columns that `add_pattern_hover` needs."""
    return {
        "id": list(ids),
        "pattern": [as_pattern(id_).name for id_ in ids],
        "drawing": [data_uri(pattern_svg(id_)) for id_ in ids],
    }


def add_pattern_hover(plot: plotting.figure, renderers: list[Any], text: str) -> None:
    """A tooltip with a pattern's drawing and name, then `text`, which may name `@columns`."""
    add_hover(
        plot,
        renderers,
        '<div style="display:flex;gap:10px;align-items:center"><img src="@drawing" width="40">'
        f"<div><b>@pattern</b> @id<br>{text}</div></div>",
    )


def add_hover(plot: plotting.figure, renderers: list[Any], html: str) -> None:
    """A tooltip in the page's type. Bokeh escapes the values of `@columns`."""
    tooltip = f'<div class="hover"><style>{_HOVER}</style>{html}</div>'
    plot.add_tools(HoverTool(renderers=renderers, tooltips=tooltip, visible=False))


def add_text(plot: plotting.figure, x: Any, y: Any, text: str, source: Any, **options: Any) -> Any:
    """Write a column of `source` into the plot, in the page's type."""
    style = text_style() | {"text_font": value(FONT)}
    return plot.text(x, y, text, source=source, **(style | options))


def label_shares(axis: Any, grid: Any, *, step: int = 25) -> None:
    """Label an axis that runs from 0 to 1 in percentages."""
    label_ticks(axis, grid, {share / 100: f"{share}%" for share in range(0, 101, step)})


def label_ticks(axis: Any, grid: Any, labels: Mapping[float, str]) -> None:
    """Give an axis these labels, and its grid a line at each."""
    axis.ticker = grid.ticker = FixedTicker(ticks=sorted(labels))
    axis.major_label_overrides = labels

"""Every pattern's count, on a log scale."""

from typing import Any

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_viz.plots import theme
from escape_viz.plots.common import LogScale, as_census, pattern_ids


def census_plot(source: Any, *, size: int | None = None, connected: bool | None = True) -> figure:
    """Bars of the induced and non-induced counts of a census, or of anything that can be counted.

    `size` is by default the largest counted; `connected=None` shows all patterns. A zero has no
    bar and is written as 0, while a count of 1 has a short one.
    """
    census = as_census(source, size or 5)
    ids = pattern_ids(census, size, connected)
    induced = [census.induced[id_] for id_ in ids]
    non_induced = [census.non_induced[id_] for id_ in ids]
    scale = LogScale.covering([1, *induced, *non_induced])
    data = theme.pattern_columns(ids) | {
        "induced": [f"{count:,}" for count in induced],
        "non_induced": [f"{count:,}" for count in non_induced],
        "induced_height": [scale(count) for count in induced],
        "non_induced_height": [scale(count) for count in non_induced],
        "zero": ["" if count else "0" for count in induced],
    }
    bars = ColumnDataSource(data, name="census")
    plot = theme.figure(x_range=ids, y_range=(0, scale.top * 1.03), y_axis_label="count, log scale")
    width = min(0.62, 0.05 + len(ids) / 18)
    behind = plot.vbar("id", width, "non_induced_height", source=bars, color=theme.PALE)
    front = plot.vbar("id", width, "induced_height", source=bars, color=theme.ACCENT)
    theme.add_text(plot, "id", 0, "zero", bars, text_align="center", y_offset=-3)
    columns = plot.vbar("id", 1, scale.top, source=bars, alpha=0)
    scale.label(plot.yaxis, plot.ygrid)
    theme.add_pattern_axis(plot, ids, size=32 if len(ids) < 25 else 26)
    theme.add_pattern_hover(plot, [columns], "@induced induced<br>@non_induced non-induced")
    theme.add_legend(
        plot,
        [("induced: exactly this shape", front), ("non-induced: further edges allowed", behind)],
    )
    return plot

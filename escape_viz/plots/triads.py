"""The 16 directed triads' counts, on a log scale."""

from typing import Any

from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from escape_core import TRIADS, Triads, triads
from escape_core.catalogue.drawing import data_uri
from escape_core.catalogue.triads import triad_svg
from escape_viz.plots import theme
from escape_viz.plots.common import LogScale


def triads_plot(source: Any) -> figure:
    """Bars of the induced and non-induced counts of a `Triads`, or of a directed graph."""
    result = source if isinstance(source, Triads) else triads(source)
    ids, scale = (
        list(TRIADS),
        LogScale.covering([1, *result.induced.values(), *result.non_induced.values()]),
    )
    bars = ColumnDataSource(name="triads")
    bars.data = {
        "id": ids,
        "pattern": [triad.name for triad in TRIADS.values()],
        "drawing": [data_uri(triad_svg(id_)) for id_ in ids],
        "zero": ["" if result.induced[id_] else "0" for id_ in ids],
    }
    plot = theme.figure(x_range=ids, y_range=(0, scale.top * 1.03), y_axis_label="count, log scale")
    legend = []
    for key, counts, colour, label in (
        ("non_induced", result.non_induced, theme.PALE, "non-induced: further arcs allowed"),
        ("induced", result.induced, theme.ACCENT, "induced: exactly these arcs"),
    ):
        bars.data[key] = [f"{counts[id_]:,}" for id_ in ids]
        bars.data[f"{key}_height"] = [scale(counts[id_]) for id_ in ids]
        legend.append((label, plot.vbar("id", 0.62, f"{key}_height", source=bars, color=colour)))
    theme.add_text(plot, "id", 0, "zero", bars, text_align="center", y_offset=-3)
    columns = plot.vbar("id", 1, scale.top, source=bars, alpha=0)
    scale.label(plot.yaxis, plot.ygrid)
    theme.add_pattern_axis(plot, ids, size=40, draw=triad_svg)
    theme.add_pattern_hover(plot, [columns], "@induced induced<br>@non_induced non-induced")
    theme.add_legend(plot, legend[::-1])
    return plot

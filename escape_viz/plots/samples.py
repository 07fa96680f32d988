"""One observed value on the histogram of its samples."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, DataRange1d
from bokeh.plotting import figure

from escape_core import Significance
from escape_viz.plots import theme
from escape_viz.text.numbers import ratio

SOURCE = "samples"
_MOST_BINS, _FINEST_SHARE, _FEW_VALUES = 30, 1 / 150, 8


def samples_plot(result: Significance, key: Any = None) -> figure:
    """Draw the samples' values for a key of the result's `scores`, or for its one `score`."""
    values = result.sample_values(key)
    observed = (result.score if key is None else result.scores[key]).observed
    whole = all(isinstance(value, int) for value in [*values, observed])
    heights, ends = np.histogram(np.array(values, float), _bin_ends(values, observed, whole))
    plot = theme.figure(
        x_axis_label="value" if result.pattern is None and not result.is_catalogue else "copies",
        y_axis_label=f"{result.noun}s",
        y_range=DataRange1d(start=0),
    )
    data = {"left": ends[:-1], "right": ends[1:], "top": heights}
    source = ColumnDataSource(data, name=SOURCE)
    bars = plot.quad(
        "left", "right", "top", 0, source=source, color=theme.PALE, line_color=theme.ACCENT
    )
    here = plot.line([float(observed)] * 2, [0, heights.max()], color=theme.HIGHLIGHT, line_width=3)
    plot.xgrid.visible = False
    first, last = min(*values, observed), max(*values, observed)
    if whole and last - first < _FEW_VALUES:  # or there would be ticks between whole numbers
        theme.label_ticks(plot.xaxis, plot.xgrid, {n: f"{n:,}" for n in range(first, last + 1)})
    own = f"{observed:,}" if whole else ratio(observed)
    mean = ratio(sum(values) / len(values))
    theme.add_legend(plot, [(f"here: {own}", here), (f"{result.participle}: mean {mean}", bars)])
    return plot


def _bin_ends(values: list[Any], observed: float, whole: bool) -> Any:
    """Cut the samples' range into bins that stay visible however far away the observed value is."""
    low, high = float(min(values)), float(max(values))
    reach = max(high, observed) - min(low, observed)
    width = max((high - low) / _MOST_BINS, reach * _FINEST_SHARE, abs(high) * 1e-9) or 1
    if whole:
        low, width = low - 0.5, np.ceil(width)
    return low + width * np.arange((high - low) // width + 2)

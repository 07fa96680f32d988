"""Legend entries that no one glyph stands for."""

import math
from typing import Any

from bokeh.plotting import figure


def swatch(plot: figure, colour: str, marker: str = "circle") -> Any:
    """A renderer that shows only in a legend. Bokeh draws no key for one with no data at all."""
    return plot.scatter([math.nan], [math.nan], marker=marker, color=colour)

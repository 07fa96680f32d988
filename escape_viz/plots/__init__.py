"""Every chart of the dashboard, as a function from a result to a Bokeh figure."""

from escape_viz.plots.census import census_plot
from escape_viz.plots.ratios import ratios_plot
from escape_viz.plots.trends import closure_plot, extra_edge_plot, series_plot, transitivity_plot
from escape_viz.plots.wheel import wheel_plot

__all__ = [
    "census_plot",
    "closure_plot",
    "extra_edge_plot",
    "ratios_plot",
    "series_plot",
    "transitivity_plot",
    "wheel_plot",
]

"""Every chart of the dashboard, as a function from a result to a Bokeh figure."""

from escape_viz.plots.atlas import atlas_plot
from escape_viz.plots.census import census_plot, triads_plot
from escape_viz.plots.chance import chance_plot
from escape_viz.plots.compare import distribution_plot, map_plot
from escape_viz.plots.heatmap import heatmap_plot
from escape_viz.plots.network import network_plot
from escape_viz.plots.ratios import ratios_plot
from escape_viz.plots.significance import significance_plot
from escape_viz.plots.sweep import sweep_plot
from escape_viz.plots.trends import closure_plot, extra_edge_plot, series_plot, transitivity_plot
from escape_viz.plots.wheel import wheel_plot

__all__ = [
    "atlas_plot",
    "census_plot",
    "chance_plot",
    "closure_plot",
    "distribution_plot",
    "extra_edge_plot",
    "heatmap_plot",
    "map_plot",
    "network_plot",
    "ratios_plot",
    "series_plot",
    "significance_plot",
    "sweep_plot",
    "transitivity_plot",
    "triads_plot",
    "wheel_plot",
]

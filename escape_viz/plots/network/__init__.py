"""The network chart: `measures` → `colours` → `scene` (arrays) → `chart` (the figure)."""

from escape_viz.plots.network.chart import network_plot

__all__ = ["network_plot"]

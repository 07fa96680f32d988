"""The network: `measures` → `colours` → `scene` (arrays) → `chart` (the figure) → `still`."""

from escape_viz.plots.network.still import network_plot

__all__ = ["network_plot"]

"""The charts that can be saved, by key. Bokeh is imported only when one is drawn."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from escape_core.catalogue.lookup import as_pattern
from escape_core.catalogue.syntax import without_role
from escape_core.counts.directions import as_digraph
from escape_core.errors import InputError
from escape_core.writers.destinations import Destination
from escape_viz.export.pictures import save_picture
from escape_viz.export.results import Results

if TYPE_CHECKING:
    from bokeh.plotting import figure


@dataclass(frozen=True)
class Chart:
    title: str
    function: str
    """Its name in `escape_viz.plots`."""
    options: tuple[str, ...] = ("others", "series", "significance")
    """The attributes of `Results` that the function takes."""
    preset: str | None = None
    colour: str | None = None
    """A network's measure, in place of its preset's."""
    least_size: int = 3
    of: str = "census"
    """The attribute of `Results` that it draws."""

    def draw(self, results: Results) -> figure:
        from escape_viz import plots

        plot = getattr(plots, self.function)
        if self.preset is not None:
            graph = results.orbits.graph
            if self.colour not in graph.vertex_attributes and is_directed_pattern(self.colour):
                as_digraph(graph)  # refuses a graph without arcs, and says why
            look = {"preset": self.preset, "colour": self.colour}
            return plot(results.orbits, positions=results.positions, **look)
        options = {key: getattr(results, key) for key in self.options}
        return plot(getattr(results, self.of), **options, **results.look)

    def save(self, results: Results, destination: Destination, format: str | None) -> None:
        title = f"{results.title}: {self.title[0].lower()}{self.title[1:]}"
        if self.of == "figures" and results.estimate:
            title += ", estimated"
        save_picture(self.draw(results), destination, format=format, title=title)


def is_directed_pattern(colour: str | None) -> bool:
    with suppress(InputError):  # It may be an attribute.
        pattern = as_pattern(without_role(colour or "")[0])
        return pattern.directed and pattern.connected
    return False


CHARTS: Mapping[str, Chart] = {
    "census": Chart("Pattern counts", "census_plot", (), of="figures"),
    "ratios": Chart("Induced ratios", "ratios_plot", ("others", "series"), of="figures"),
    "wheels": Chart("The lack of wheels", "wheel_plot", least_size=5),
    "extra-edge": Chart("Gaining an edge", "extra_edge_plot", least_size=5),
    "transitivity": Chart("Transitivity", "transitivity_plot"),
    "closure": Chart("Near cliques", "closure_plot", least_size=5),
    "atlas": Chart("Pattern atlas", "atlas_plot", ()),
    "stars": Chart("Network, by stars", "network_plot", preset="stars", least_size=0),
    "cliques": Chart("Network, by cliques", "network_plot", preset="cliques", least_size=0),
}


def network_chart(colour: str) -> Chart:
    """Describe a picture of the network, coloured by a measure that `network_plot` knows."""
    return Chart(f"Network, by {colour}", "network_plot", (), "stars", colour, least_size=0)


_of_comparison = partial(Chart, options=("focus", "series"), of="comparison")
COMPARISON_CHARTS: Mapping[str, Chart] = {
    "map": _of_comparison("Map of graphs", "map_plot"),
    "distances": _of_comparison("Distances", "heatmap_plot"),
    "distributions": _of_comparison("Distributions", "distribution_plot"),
}
ANALYSIS_CHARTS: Mapping[str, Chart] = {
    "motifs": Chart("Motifs", "significance_plot", (), of="significance"),
    "triads": Chart("Directed triads", "triads_plot", (), least_size=0, of="triads"),
    **COMPARISON_CHARTS,
}

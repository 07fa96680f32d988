"""Everything that can be exported about one graph. The page and the command line share this list.

The command line imports it on every call, so Bokeh is imported only when a chart is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from escape_core.analysis.trends import trends
from escape_core.counts.census import Census, census
from escape_core.counts.orbits import Orbits, orbits
from escape_core.counts.triads import Triads, triads
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.io.writers.destinations import Destination
from escape_core.io.writers.graph_files import GRAPH_FORMATS, save_graph, spaced_out
from escape_core.io.writers.tables import TABLE_FORMATS, edge_table, save_table, vertex_table
from escape_core.kernels.jit import Array
from escape_core.layouts import layout
from escape_viz.export.pictures import PICTURE_FORMATS, save_picture

if TYPE_CHECKING:
    from bokeh.plotting import figure


@dataclass
class Subject:
    """A graph or a saved census, with its results. Those not at hand are computed when needed."""

    name: str
    graph: Graph | None
    known_census: Census | None = None
    known_orbits: Orbits | None = None
    known_positions: Array | None = None
    known_triads: Triads | None = None
    size: int = 5
    induced: bool = True
    significance: Any = None
    comparison: Any = None
    focus: int = 0
    """This graph's place in `comparison`."""
    others: Sequence[Census] = ()
    series: bool = False
    running: Mapping[str, Any] = field(default_factory=dict)
    """The `threads`, `client`, `progress` and `cancel` keywords."""

    @property
    def census(self) -> Census:
        if self.known_census is None:
            self.known_census = census(self.graph, self.size, **self.running)
        return self.known_census

    @property
    def orbits(self) -> Orbits:
        if self.graph is None:
            raise InputError(f"{self.name} is a saved census, which has no vertices or edges.")
        if self.known_orbits is None:
            self.known_orbits = orbits(self.graph, **self.running)
        return self.known_orbits

    @property
    def triads(self) -> Triads:
        if self.known_triads is None:
            self.known_triads = triads(self.graph, **self._watching)
        return self.known_triads

    @property
    def positions(self) -> Array:
        if self.known_positions is None:
            self.known_positions = layout(self.orbits, **self._watching)
        return self.known_positions

    @property
    def _watching(self) -> dict[str, Any]:
        return {key: self.running.get(key) for key in ("progress", "cancel")}


@dataclass(frozen=True)
class Export:
    title: str
    formats: Sequence[str]
    write: Callable[[Subject, Destination, str | None], None]
    needs_graph: bool = False
    least_size: int = 3
    """The census that it needs; 0 for none."""

    def obstacle(self, has_graph: bool, size: int) -> str | None:
        """Why it cannot be made from a census of this size, if it cannot."""
        if self.needs_graph and not has_graph:
            return "a saved census does not hold its graph"
        if size < self.least_size:
            return "it needs the patterns on 5 vertices" if size else "the graph is not counted yet"
        return None


@dataclass(frozen=True)
class Chart:
    title: str
    function: str
    """Its module under `escape_viz.plots` and its name, with a dot between."""
    comparing: tuple[str, ...] = ("others", "series", "significance")
    """The attributes of a `Subject` that the function takes."""
    preset: str | None = None
    least_size: int = 3
    of: str = "census"
    """The attribute of a `Subject` that it draws."""

    def draw(self, subject: Subject) -> figure:
        module, name = self.function.split(".")
        plot = getattr(import_module(f"escape_viz.plots.{module}"), name)
        if self.preset is not None:
            return plot(subject.orbits, preset=self.preset, positions=subject.positions)
        options = {key: getattr(subject, key) for key in self.comparing}
        return plot(getattr(subject, self.of), **options)

    def save(self, subject: Subject, destination: Destination, format: str | None) -> None:
        title = f"{subject.name}: {self.title[0].lower()}{self.title[1:]}"
        save_picture(self.draw(subject), destination, format=format, title=title)


CHARTS: Mapping[str, Chart] = {
    "census": Chart("Pattern counts", "census.census_plot", ()),
    "ratios": Chart("Induced ratios", "ratios.ratios_plot", ("others", "series")),
    "wheels": Chart("The lack of wheels", "wheel.wheel_plot", least_size=5),
    "extra-edge": Chart("Gaining an edge", "trends.extra_edge_plot", least_size=5),
    "transitivity": Chart("Transitivity", "trends.transitivity_plot"),
    "closure": Chart("Near cliques", "trends.closure_plot", least_size=5),
    "atlas": Chart("Pattern atlas", "atlas.atlas_plot", ()),
    "stars": Chart("Network, by stars", "network.network_plot", preset="stars", least_size=0),
    "cliques": Chart("Network, by cliques", "network.network_plot", preset="cliques", least_size=0),
}
_of_comparison = partial(Chart, comparing=("focus", "series"), of="comparison")
COMPARISON_CHARTS: Mapping[str, Chart] = {
    "map": _of_comparison("Map of graphs", "compare.map_plot"),
    "distances": _of_comparison("Distances", "heatmap.heatmap_plot"),
    "distributions": _of_comparison("Distributions", "compare.distribution_plot"),
}
ANALYSIS_CHARTS: Mapping[str, Chart] = {
    "motifs": Chart("Motifs", "significance.significance_plot", (), of="significance"),
    "triads": Chart("Directed triads", "triads.triads_plot", (), least_size=0, of="triads"),
    **COMPARISON_CHARTS,
}


def _table(
    make: Callable[[Subject], Any], subject: Subject, destination: Destination, format: str | None
) -> None:
    save_table(make(subject), destination, format=format, cancel=subject.running.get("cancel"))


def _graph(subject: Subject, destination: Destination, format: str | None) -> None:
    save_graph(
        subject.orbits,
        destination,
        format=format,
        positions=spaced_out(subject.orbits.graph, subject.positions),
        induced=subject.induced,
        cancel=subject.running.get("cancel"),
    )


def _report(subject: Subject, destination: Destination, format: str | None) -> None:
    from escape_viz.export.report import write_report

    write_report(subject, destination)


def _picture(chart: Chart) -> Export:
    return Export(chart.title, PICTURE_FORMATS, chart.save, bool(chart.preset), chart.least_size)


_of_graph = partial(Export, needs_graph=True, least_size=0)

DATA: Mapping[str, Export] = {
    "census": Export("Census", TABLE_FORMATS, partial(_table, lambda s: s.census)),
    "trends": Export("Trends", TABLE_FORMATS, partial(_table, lambda s: trends(s.census))),
    "vertices": _of_graph(
        "Vertex counts",
        ("csv", "parquet"),
        partial(_table, lambda s: vertex_table(s.orbits, induced=s.induced)),
    ),
    "edges": _of_graph(
        "Edge counts",
        ("csv", "parquet"),
        partial(_table, lambda s: edge_table(s.orbits, induced=s.induced)),
    ),
    "graph": _of_graph("Graph with counts", GRAPH_FORMATS, _graph),
}
PICTURES: Mapping[str, Export] = {key: _picture(chart) for key, chart in CHARTS.items()}
ANALYSES: Mapping[str, Export] = {key: _picture(chart) for key, chart in ANALYSIS_CHARTS.items()}
REPORT = Export("Report", ("html",), _report)

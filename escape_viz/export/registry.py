"""Everything that can be exported about one graph. The page and the command line share this list.

The command line imports it on every call, so Bokeh is imported only when a chart is asked for.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from escape_core import (
    edge_table,
    save_graph,
    save_table,
    trends,
    vertex_table,
)
from escape_core.writers.destinations import Destination
from escape_core.writers.graph_files import GRAPH_FORMATS, spaced_out
from escape_core.writers.tables import TABLE_FORMATS
from escape_viz.export.charts import ANALYSIS_CHARTS, CHARTS, Chart
from escape_viz.export.pictures import PICTURE_FORMATS
from escape_viz.export.results import Results

_FRAMES = ("csv", "parquet")


@dataclass(frozen=True)
class Export:
    title: str
    formats: Sequence[str]
    write: Callable[[Results, Destination, str | None], None]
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


def table_of(
    title: str, make: Callable[[Results], Any], formats: Sequence[str] = _FRAMES, **needs: Any
) -> Export:
    """Describe the export of the table or result that `make` gives."""

    def write(results: Results, destination: Destination, format: str | None) -> None:
        save_table(make(results), destination, format=format, cancel=results.running.get("cancel"))

    return Export(title, formats, write, **needs)


def _vertices(results: Results) -> Any:
    patterns = results.pattern_counts("vertices")
    return vertex_table(results.orbits, induced=results.induced, patterns=patterns)


def _edges(results: Results, directed: bool = False) -> Any:
    columns: dict[str, Any] = {"induced": results.induced, "directed": directed}
    return edge_table(results.edge_orbits, patterns=results.pattern_counts("edges"), **columns)


def _graph(
    results: Results, destination: Destination, format: str | None, directed: bool = False
) -> None:
    save_graph(
        results.edge_orbits,
        destination,
        format=format,
        positions=spaced_out(results.orbits.graph, results.positions),
        induced=results.induced,
        directed=directed,
        patterns=results.pattern_counts("vertices", "edges"),
        cancel=results.running.get("cancel"),
    )


def _report(results: Results, destination: Destination, format: str | None) -> None:
    from escape_viz.export.report import write_report

    write_report(results, destination)


def picture_of(chart: Chart) -> Export:
    return Export(chart.title, PICTURE_FORMATS, chart.save, bool(chart.preset), chart.least_size)


_of_graph = partial(Export, needs_graph=True, least_size=0)
_rows = partial(table_of, needs_graph=True, least_size=0)

DATA: Mapping[str, Export] = {
    "census": table_of("Census", lambda s: s.named_census, TABLE_FORMATS),
    "trends": table_of("Trends", lambda s: trends(s.named_census), TABLE_FORMATS),
    "vertices": _rows("Vertex counts", _vertices),
    "edges": _rows("Edge counts", _edges),
    "graph": _of_graph("Graph with counts", GRAPH_FORMATS, _graph),
}
DIRECTED: Mapping[str, Export] = {
    "triads": _rows("Triads", lambda s: s.triads),
    "quads": _rows("Quads", lambda s: s.quads),
    "quad-orbits": _rows("Quad orbits", lambda s: s.quads.vertices(s.induced, **s.running)),
    "arcs": _rows("Arcs with counts", partial(_edges, directed=True)),
    "digraph": _of_graph("Graph with directions", GRAPH_FORMATS, partial(_graph, directed=True)),
}
"""These need a graph with arcs."""
PICTURES: Mapping[str, Export] = {key: picture_of(chart) for key, chart in CHARTS.items()}
ANALYSES: Mapping[str, Export] = {key: picture_of(chart) for key, chart in ANALYSIS_CHARTS.items()}
REPORT = Export("Report", ("html",), _report)

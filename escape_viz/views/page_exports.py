"""Exports of what only the page has: its picture, its scores and its loaded graphs."""

from functools import partial

from escape_core import vertex_features
from escape_core.writers.destinations import Destination
from escape_core.writers.tables import TABLE_FORMATS
from escape_viz.app.store import Store
from escape_viz.export.pictures import PICTURE_FORMATS, save_picture
from escape_viz.export.registry import Export, table_of
from escape_viz.export.results import Results
from escape_viz.plots.network.scene import Picture
from escape_viz.plots.network.still import still_figure

ALL_ORBITS = "all-orbits"
SCORES = table_of("Motif scores", lambda results: results.significance, TABLE_FORMATS)
ESTIMATES = table_of("Estimates, 6 vertices", lambda results: results.estimate, TABLE_FORMATS)


def network_export(store: Store) -> Export:
    write = partial(_save_network, store.current and store.current.picture)
    return Export("Network, as in Explore", PICTURE_FORMATS, write, needs_graph=True, least_size=0)


def collection_exports(store: Store) -> dict[str, Export]:
    """Offer the orbits of all loaded graphs as one table, if there are several."""
    graphs = {entry.name: entry.graph for entry in store.together if entry.graph is not None}

    def make(results: Results) -> object:
        table = vertex_features(graphs, results.orbit_size, **results.running)
        if any(graph.filter for graph in graphs.values()):
            table["filter"] = [graphs[name].filter for name in table.index.get_level_values(0)]
        return table

    export = table_of(f"Orbits of {len(graphs):,} graphs", make, least_size=0)
    return {ALL_ORBITS: export} if len(graphs) > 1 else {}


def _save_network(
    drawn: Picture, results: Results, destination: Destination, format: str | None
) -> None:
    save_picture(still_figure(drawn), destination, format=format, title=results.title)

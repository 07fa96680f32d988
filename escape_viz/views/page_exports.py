"""Exports of what only the page has: its choices, its picture, its scores and its loaded graphs."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from escape_core import Census, CensusEstimate, Quads, save_table, vertex_features
from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.lookup import as_pattern
from escape_core.graph import filter_field
from escape_core.writers.destinations import Destination
from escape_core.writers.tables import TABLE_FORMATS
from escape_viz.app.store import Store
from escape_viz.export.pictures import PICTURE_FORMATS, save_picture
from escape_viz.export.registry import DATA, PICTURES, Export, table_of
from escape_viz.export.results import Results
from escape_viz.plots.census import directed_plot
from escape_viz.plots.network.scene import Picture
from escape_viz.plots.network.still import still_figure
from escape_viz.views.counted import chosen_patterns
from escape_viz.views.direction import wants_direction

ALL_ORBITS = "all-orbits"
_VIEW_OF = {"census": "census", "ratios": "ratios", "distributions": "compare"}
SCORES = table_of("Motif scores", lambda results: results.significance, TABLE_FORMATS)
ESTIMATES = table_of("Estimates, 6 vertices", lambda results: results.estimate, TABLE_FORMATS)


def network_export(store: Store) -> Export:
    write = partial(_save_network, store.current and store.current.picture)
    return Export("Network, as in Explore", PICTURE_FORMATS, write, needs_graph=True, least_size=0)


def shows_direction(store: Store) -> bool:
    """Whether Census shows triads and quads."""
    return bool(store.graph and store.graph.arcs is not None and wants_direction(store, False))


def census_exports(store: Store) -> tuple[Export, Export]:
    """Offer the table and the chart of what Census shows. JSON stays the whole saved census."""
    table, chart = DATA["census"], PICTURES["census"]
    directed, size = shows_direction(store), census_size(store)

    def write(results: Results, destination: Destination, format: str | None) -> None:
        if format != "json" and directed:
            save_table(_directed_table(results.quads), destination, format=format)
            return
        if format != "json" and size:
            results.known_census = _up_to(results.census, size)
        table.write(results, destination, format)

    return replace(table, write=write), replace(chart, write=_save_directed) if directed else chart


def census_size(store: Store) -> int | None:
    """The size that was chosen in Census, if it leaves out some of what was counted."""
    size = {"3": 3, "4": 4}.get(store.link.get("census.size"))
    return size if size and store.census and size < store.census.size else None


def chart_look(store: Store, key: str, six: Census | CensusEstimate | None) -> dict[str, Any]:
    """Turn a view's switches into its chart's keywords. `six` is what it has of size 6."""
    link = store.link
    if key == "motifs":
        result = store.significance
        size = min(chosen_patterns(store, key, result.observed)["size"], result.observed.size)
        part = {"triads": 3, "quads": 4}.get(link.get("motifs.part"))
        profile = link.get("motifs.scale") == "profile"
        return {"size": part if result.directed else size, "profile": profile}
    if key not in _VIEW_OF:
        return {}
    look = chosen_patterns(store, _VIEW_OF[key], store.census)
    if look["size"] == 6 and not isinstance(six, Census):
        look = {} if six else look | {"size": 5}  # An estimate has one size and one kind.
    return look | ({"log": link.get("ratios.scale") == "log"} if key == "ratios" else {})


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


def _up_to(census: Census, size: int) -> Census:
    induced, non_induced = (
        ByPattern({id_: count for id_, count in counts.items() if as_pattern(id_).size <= size})
        for counts in (census.induced, census.non_induced)
    )
    return replace(census, size=size, induced=induced, non_induced=non_induced)


def _directed_table(quads: Quads) -> pd.DataFrame:
    """Tabulate the triads and the quads, in the columns of a census."""
    induced, non_induced = quads.counts(), quads.counts(induced=False)
    rows = [(as_pattern(id_).name, count, non_induced[id_]) for id_, count in induced.items()]
    index = pd.Index(list(induced), name="pattern")
    table = pd.DataFrame(rows, index, ["name", "induced", "non_induced"], dtype=object)
    return table.assign(**filter_field(quads.filter))


def _save_directed(results: Results, destination: Destination, format: str | None) -> None:
    title = f"{results.title}: directed pattern counts"
    save_picture(directed_plot(results.quads), destination, format=format, title=title)


def _save_network(
    drawn: Picture, results: Results, destination: Destination, format: str | None
) -> None:
    save_picture(still_figure(drawn), destination, format=format, title=results.title)

"""The graphs of NetworkX, igraph and PyTorch Geometric, none of which is imported here."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np

from escape_core.graph.edge_rows import EdgeRows
from escape_core.io import ndarrays
from escape_core.io.parsed import ParsedGraph
from escape_core.io.values import Attributes, take_positions, value_column
from escape_core.kernels.jit import Array


def from_networkx(graph: Any) -> ParsedGraph:
    number = {node: v for v, node in enumerate(graph)}
    on_vertices, on_edges = Attributes(), Attributes()
    for v, record in enumerate(graph.nodes.values()):
        if record:
            on_vertices.add(v, record)
    ends: list[int] = []
    for e, (u, v, record) in enumerate(graph.edges(data=True)):
        ends += number[u], number[v]
        if record:
            on_edges.add(e, record)
    attributes = on_vertices.dates(len(number)) | on_vertices.columns(len(number))
    positions = _pos_attribute(graph)
    parsed = ParsedGraph(
        n_vertices=len(number),
        pairs=np.array(ends, np.int32).reshape(-1, 2),
        labels=list(number),
        directed=graph.is_directed(),
        positions=take_positions(attributes) if positions is None else positions,
        vertex_attributes=attributes,
        edge_attributes=on_edges.columns(len(ends) // 2),
    )
    if dates := on_edges.dates(len(parsed.pairs)):
        parsed.all_rows = EdgeRows(parsed.pairs, dates | parsed.edge_attributes)
    return parsed


def _pos_attribute(graph: Any) -> Array | None:
    try:
        positions = np.array([record["pos"] for record in graph.nodes.values()], float)
    except (KeyError, TypeError, ValueError):
        return None
    return positions if positions.shape[1:] == (2,) and np.isfinite(positions).all() else None


def from_igraph(graph: Any) -> ParsedGraph:
    on_vertices = _igraph_columns(graph.vs)
    key = next((key for key in ("name", "label") if key in on_vertices), None)
    names = graph.vs[key] if key else [None] * graph.vcount()
    on_vertices.pop(key or "", None)
    return ParsedGraph(
        n_vertices=graph.vcount(),
        pairs=np.array(graph.get_edgelist(), np.int32).reshape(-1, 2),
        labels=[v if name is None else name for v, name in enumerate(names)],
        directed=graph.is_directed(),
        positions=take_positions(on_vertices),
        vertex_attributes=on_vertices,
        edge_attributes=_igraph_columns(graph.es),
    )


def igraph_name(graph: Any) -> str:
    return str(graph["name"] or "") if "name" in graph.attributes() else ""


def _igraph_columns(sequence: Any) -> dict[str, Array]:
    plain = str | int | float | np.number | np.bool_ | date | np.datetime64 | None
    lists = {name: sequence[name] for name in sequence.attributes()}
    return {
        name: value_column(values)
        for name, values in lists.items()
        if all(issubclass(kind, plain) for kind in set(map(type, values)))
    }


def has_edge_index(source: Any) -> bool:
    """Whether this is like PyTorch Geometric's `Data`, or a dictionary from OGB's loader."""
    if isinstance(source, Mapping):
        return "edge_index" in source and "num_nodes" in source
    is_data_set = hasattr(source, "get_summary")  # which lends out its graphs' attributes
    return not (is_data_set or hasattr(source, "shape")) and hasattr(source, "edge_index")


def from_edge_index(source: Any) -> ParsedGraph:
    def field(name: str) -> Any:
        return source.get(name) if isinstance(source, Mapping) else getattr(source, name, None)

    def arrays(*names: str) -> dict[str, Array]:
        return {name: as_array(field(name)) for name in names if field(name) is not None}

    n = field("num_nodes")
    n = None if n is None else ndarrays.vertex_count(as_array(n))
    parsed = ndarrays.from_edge_index(as_array(field("edge_index")), n)
    parsed.vertex_attributes = ndarrays.columns(arrays("y"), parsed.n_vertices)
    on_edges = arrays("edge_weight", "edge_attr", "edge_type")
    parsed.edge_attributes = ndarrays.columns(on_edges, len(parsed.pairs))
    places = arrays("pos").get("pos")
    if places is not None and places.shape == (parsed.n_vertices, 2) and np.isfinite(places).all():
        parsed.positions = places
    return parsed


def as_array(tensor: Any) -> Array:
    """Convert a tensor to an array, even one that is on a GPU or has a gradient."""
    return np.asarray(tensor.detach().cpu() if hasattr(tensor, "detach") else tensor)

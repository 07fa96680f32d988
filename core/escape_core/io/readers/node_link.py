"""JSON from D3, NetworkX, Cytoscape, Cytoscape.js, Graphology, vis.js and the JSON Graph Format."""

import json
import re
from collections.abc import Hashable, Iterator
from itertools import count
from typing import Any

from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import ReadingPass, tracked
from escape_core.io.text import Document, quoted

SIGNATURE = r"""(?>(?:\s*+//.*+)*)\s*+(?:\{\s*+["}]|\[\s*+[\[\]{])"""
_END_KEYS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"))
_ID_KEYS = ("id", "key", "Id", "ID", "name")
_SURROGATE = re.compile("[\ud800-\udfff]")

Record = dict[str, Any]


def read(document: Document) -> ParsedGraph:
    graph = _graph_in(document, parse_json(document))
    nodes, edges = _nodes_and_edges(document, graph)
    options = graph.get("options")
    said = graph.get("directed", isinstance(options, dict) and options.get("type") == "directed")
    builder = GraphBuilder(document, declares_vertices=bool(nodes))
    keys = [
        _add_vertex(builder, node, place)
        for place, node in enumerate(tracked(nodes, len(nodes), 0.1))
    ]
    listed = enumerate(tracked(edges, len(edges), 0.6), 1)
    records = [_edge_record(document, edge, place) for place, edge in listed]
    find = _finder(document, keys, {end for u, v, _ in records for end in (u, v)})
    for u, v, values in tracked(records, len(records), 0.8):
        directed = said is True and values.get("undirected") is not True
        builder.add_edge(find[u], find[v], directed, values)
    return builder.build(says_direction="directed" in graph or isinstance(options, dict))


def parse_json(document: Document) -> Any:
    text = document.data.decode()
    this, objects = ReadingPass(text.count("{"), 0.1), count()

    def report(record: Record) -> Record:
        """Report progress. This also lets other threads run, which the parser alone never does."""
        if not (done := next(objects)) % 2**10:
            this.reach(done)
        return record

    parse = json.JSONDecoder(object_hook=report, strict=False).decode
    try:
        try:
            return parse(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" or error.lineno != 2:
                raise
        return parse("[" + ",\n".join(filter(str.strip, text.split("\n"))) + "]")  # JSON Lines
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise document.error("the JSON stops early, so it is cut short", error.lineno) from None
        raise document.error(f"this is not valid JSON ({error.msg})", error.lineno) from None
    except RecursionError:
        raise document.error("the JSON is nested too deeply") from None
    except ValueError:
        raise document.error("the JSON holds a number with thousands of digits") from None


def _graph_in(document: Document, top: Any) -> Record:
    if isinstance(top, list):
        elements = any(isinstance(item, dict) and "data" in item for item in top[:1])
        return {"elements" if elements else "edges": top}
    if not isinstance(top, dict):
        raise document.error("this JSON is a single value, not a graph")
    if {"nodes", "edges", "links", "elements"} & top.keys():
        return top
    inner = top.get("graphs", [top.get("graph")])
    if isinstance(inner, list) and len(inner) > 1:
        raise document.error("it holds several graphs; save each in its own file")
    if isinstance(inner, list) and inner and isinstance(inner[0], dict) and "nodes" in inner[0]:
        return inner[0]
    lists = [value for value in top.values() if isinstance(value, list)]
    named = {str(item) for value in lists for item in value}
    if top and len(lists) == len(top) and 2 * len(named & top.keys()) >= len(named):
        pairs = [[key, str(other)] for key, others in top.items() for other in others]
        return {"nodes": list(top), "edges": pairs}
    raise document.error("this JSON has no “nodes” with “links” or “edges”, and no “elements”")


def _nodes_and_edges(document: Document, graph: Record) -> tuple[list[Any], list[Any]]:
    elements = graph.get("elements", graph)
    document.note("read as node-link JSON" if elements is graph else "read as Cytoscape JSON")
    if isinstance(elements, list):
        flat = [_flat(element) for element in tracked(elements, len(elements), 0.15)]
        is_edge = [isinstance(e, dict) and "source" in e and "target" in e for e in flat]
        return (
            [element for element, edge in zip(flat, is_edge, strict=True) if not edge],
            [element for element, edge in zip(flat, is_edge, strict=True) if edge],
        )
    if not isinstance(elements, dict):
        raise document.error("its “elements” are neither a list nor an object")
    nodes = elements.get("nodes", elements.get("vertices", []))
    if isinstance(nodes, dict):
        nodes = [(v if isinstance(v, dict) else {}) | {"id": key} for key, v in nodes.items()]
    present = [key for key in ("links", "edges") if key in elements]
    edges = max((elements[key] for key in present), key=bool, default=None)
    if edges is None and isinstance(nodes, list) and "adjacency" in elements:
        edges = list(_adjacency_edges(document, nodes, elements["adjacency"]))
    elif edges is None and elements is not graph:
        edges = []
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise document.error("its “nodes” and its “links” or “edges” must both be lists")
    return list(map(_flat, nodes)), list(map(_flat, tracked(edges, len(edges), 0.15)))


def _adjacency_edges(document: Document, nodes: list[Any], lists: Any) -> Iterator[Record]:
    """Yield the edges of NetworkX's `adjacency_data`."""
    try:
        for node, neighbours in zip(nodes, lists, strict=True):
            for neighbour in neighbours:
                values = {key: value for key, value in neighbour.items() if key != "id"}
                yield values | {"source": node["id"], "target": neighbour["id"]}
    except (AttributeError, KeyError, TypeError, ValueError):
        raise document.error("its “adjacency” does not match its “nodes”") from None


def _flat(element: Any) -> Any:
    """Lift what Cytoscape, Graphology and others keep one level down."""
    if not isinstance(element, dict):
        return element
    flat: Record = {}
    for key in ("metadata", "attributes", "position", "data"):
        if isinstance(element.get(key), dict):
            flat |= element[key]
    return flat | element


def _key(value: Any) -> Hashable | None:
    """Make a key of an id: `7` and `"7"` stay apart, `7.0` is `7`, and a list was a tuple."""
    if isinstance(value, dict):  # D3 swaps ids for the nodes themselves
        value = next((value[key] for key in (*_ID_KEYS, "index") if key in value), None)
    if isinstance(value, list):
        return str(tuple(value))
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, str):
        return printable(value)
    return None if isinstance(value, dict) else value


def printable(value: Any) -> Any:
    """Replace half a character, which JSON can spell but which cannot be printed or saved."""
    return _SURROGATE.sub("\ufffd", value) if isinstance(value, str) else value


def _values(record: Record) -> Record:
    return {printable(key): printable(value) for key, value in record.items()}


def _add_vertex(builder: GraphBuilder, node: Any, place: int) -> Hashable | None:
    """Add a node, and return its id. The builder knows a vertex by its place, as links may."""
    values = _values(node) if isinstance(node, dict) else {"id": node}
    name = next((name for name in _ID_KEYS if name in values), None)
    key = None if name is None else _key(values.pop(name))
    label = values.pop("label", None) or values.pop("name", None)
    if not isinstance(label, str | int | float):
        label = place if key is None else key
    builder.add_vertex(place, str(label), values)
    return key


def _edge_record(document: Document, edge: Any, place: int) -> tuple[Hashable, Hashable, Record]:
    ends: list[Any] = [None, None]
    values: Any = {}
    if isinstance(edge, list) and len(edge) in (2, 3):
        ends, values = edge[:2], edge[2] if edge[2:] else {}
        values = values if isinstance(values, dict) else {"weight": values}
    elif isinstance(edge, dict):
        keys = next((keys for keys in _END_KEYS if keys[0] in edge), _END_KEYS[0])
        ends, values = [edge.pop(key, None) for key in keys], edge
    u, v = map(_key, ends)
    if u is None or v is None:
        raise document.error(f"edge number {place:,} lacks its source or target")
    return u, v, _values(values)


def _finder(
    document: Document, keys: list[Hashable | None], ends: set[Hashable]
) -> dict[Hashable, Hashable]:
    """The builder's key for each end: by id, by id as text, or else by place in the list."""
    places = {key: place for place, key in enumerate(keys) if key is not None}
    by_text = {str(key): place for key, place in places.items()}
    found = {end: places.get(end, by_text.get(str(end))) for end in ends}
    in_range = all(isinstance(end, int) and 0 <= end < len(keys) for end in ends)
    if in_range and None in found.values():
        document.note("links name vertices by their place in the list")
        return {end: end for end in ends}
    for place, key in enumerate(keys):
        if key is not None and places[key] != place:
            raise document.error(f"two vertices have the id {quoted(key)}")
    return {end: str(end) if place is None else place for end, place in found.items()}

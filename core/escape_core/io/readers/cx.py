"""NDEx's CX and CX2: a JSON list of aspects, any of which may come in several fragments."""

from collections import defaultdict
from typing import Any

from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import tracked
from escape_core.io.readers.node_link import Record, parse_json, printable
from escape_core.io.text import Document, quoted
from escape_core.io.values import cell_value

SIGNATURE = (
    r'\s*+\[\s*+\{\s*+"(?:CXVersion"|hasFragments"'
    r'|(?:numberVerification|metaData|networkAttributes|nodes|edges|@context)"\s*+:\s*+\[)'
)
_NUMBERS = ("integer", "long", "double")
_SHORT_NAMES = {"n": "name", "r": "represents", "i": "interaction"}


def read(document: Document) -> ParsedGraph:
    fragments = parse_json(document)
    try:
        return _graph(document, fragments)
    except (AttributeError, KeyError, TypeError):
        raise document.error("its aspects do not have the fields that CX requires") from None


def _graph(document: Document, fragments: list[Record]) -> ParsedGraph:
    aspects = defaultdict[str, list[Record]](list)
    for fragment in fragments:
        for name, elements in fragment.items():
            aspects[name] += elements if isinstance(elements, list) else []
    document.note("read as CX2" if "CXVersion" in aspects else "read as CX")
    if "nodes" not in aspects:
        raise document.error("it has no “nodes” aspect")
    for status in aspects["status"]:
        if status.get("success") is False:
            cause = quoted(printable(status.get("error", "")))
            raise document.error(f"its writer reports a failure, {cause}")
    if len(aspects["cySubNetworks"]) > 1:
        document.note("its subnetworks were merged")
    builder = GraphBuilder(document)
    places = {place["node"]: place for place in aspects["cartesianLayout"]}
    for key, node, values in _elements(aspects, "node"):
        values |= {axis: places.get(key, node).get(axis) for axis in "xy"}
        builder.add_vertex(printable(key), values.pop("name", None), values)
    edges, said = _elements(aspects, "edge"), False
    for _, edge, values in tracked(edges, len(edges), 0.8):
        said |= "directed" in values
        is_arc = str(values.pop("directed", "")).lower() == "true"
        builder.add_edge(printable(edge["s"]), printable(edge["t"]), is_arc, values)
    return builder.build(says_direction=said)


def _elements(aspects: dict[str, list[Record]], kind: str) -> list[tuple[Any, Record, Record]]:
    """Each node's or edge's id, element and attributes."""
    names, defaults = {}, {}
    for declarations in aspects["attributeDeclarations"]:  # CX2
        for name, declared in declarations.get(f"{kind}s", {}).items():
            names[declared.get("a", name)] = name
            if "v" in declared:
                defaults[name] = declared["v"]
    apart = defaultdict[Any, Record](dict)
    for attribute in aspects[f"{kind}Attributes"]:  # CX, which writes numbers as text
        value, owners = attribute.get("v"), attribute["po"]
        if isinstance(value, str) and attribute.get("d") in _NUMBERS:
            value = cell_value(value)
        for owner in owners if isinstance(owners, list) else [owners]:
            apart[owner][attribute["n"]] = value
    found = []
    for element in tracked(aspects[f"{kind}s"], len(aspects[f"{kind}s"]), 0.3):
        key = element["@id"] if "@id" in element else element["id"]
        values = {name: element[short] for short, name in _SHORT_NAMES.items() if short in element}
        values |= {names.get(name, name): value for name, value in element.get("v", {}).items()}
        values = defaults | apart.get(key, {}) | values
        found.append((key, element, {printable(k): printable(v) for k, v in values.items()}))
    return found

"""GraphML and GEXF, written a slice at a time so that millions of edges need little memory."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import repeat
from math import isfinite
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from escape_core.graph import Graph, filter_note, pairs_and_values
from escape_core.graph.edge_rows import weights_in
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd

_ROWS_AT_ONCE = 10_000
_EDGE_TYPES = {False: "undirected", True: "directed"}
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ENTITIES = {ord(c): f"&#{ord(c)};" for c in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)


def graphml(
    graph: Graph, positions: Array, vertices: pd.DataFrame, edges: pd.DataFrame, directed: bool
) -> Iterator[str]:
    """The document's text. Gephi takes the attributes `label`, `x` and `y` for its drawing."""
    ids, labels = _ids_and_labels(graph)
    vertices = vertices.assign(label=labels, x=positions[:, 0], y=positions[:, 1])
    columns = {"node": _Columns(vertices, "v"), "edge": _Columns(edges, "e")}
    yield _DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '<key id="g0" for="graph" attr.name="name" attr.type="string"/>\n'
    if graph.filter:
        yield '<key id="g1" for="graph" attr.name="filter" attr.type="string"/>\n'
    for owner, table in columns.items():
        for key, title, kind in table.declarations():
            yield f'<key id="{key}" for="{owner}" attr.name="{title}" attr.type="{kind}"/>\n'
    yield f'<graph edgedefault="{_EDGE_TYPES[directed]}">\n'
    yield f'<data key="g0">{_escaped(graph.name)}</data>\n'
    if graph.filter:
        yield f'<data key="g1">{_escaped(graph.filter)}</data>\n'
    cell = '<data key="{}">', "</data>"
    for id_, data in zip(ids, columns["node"].rows(*cell), strict=True):
        yield f'<node id="{id_}">{data}</node>\n'
    pairs, _ = pairs_and_values(graph, directed)
    for (u, v), data in zip(pairs, columns["edge"].rows(*cell), strict=True):
        yield f'<edge source="{ids[u]}" target="{ids[v]}">{data}</edge>\n'
    yield "</graph>\n</graphml>\n"


def gexf(
    graph: Graph, positions: Array, vertices: pd.DataFrame, edges: pd.DataFrame, directed: bool
) -> Iterator[str]:
    """The document's text, in GEXF 1.2, which both Gephi and NetworkX read."""
    ids, labels = _ids_and_labels(graph)
    columns = {"node": _Columns(vertices, "v"), "edge": _Columns(edges, "e")}
    space = "http://www.gexf.net/1.2draft"
    yield _DECLARATION + f'<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="1.2">\n'
    yield f"<meta><creator>escape-viz</creator><description>{_escaped(graph.name)}"
    if graph.filter:
        yield f", {_escaped(filter_note(graph.filter))}"
    yield "</description></meta>\n"
    yield f'<graph defaultedgetype="{_EDGE_TYPES[directed]}" mode="static">\n'
    for owner, table in columns.items():
        yield f'<attributes class="{owner}" mode="static">\n'
        for key, title, kind in table.declarations():
            yield f'<attribute id="{key}" title="{title}" type="{kind}"/>\n'
        yield "</attributes>\n"
    cell = '<attvalue for="{}" value="', '"/>'
    yield "<nodes>\n"
    rows = zip(ids, labels, positions.tolist(), columns["node"].rows(*cell), strict=True)
    for id_, label, (x, y), data in rows:
        yield (
            f'<node id="{id_}" label="{_escaped(label)}"><attvalues>{data}</attvalues>'
            f'<viz:position x="{x}" y="{y}" z="0.0"/></node>\n'
        )
    yield "</nodes>\n<edges>\n"
    pairs, attributes = pairs_and_values(graph, directed)
    weights = _gexf_weights(attributes, len(pairs))
    edge_rows = zip(pairs, weights, columns["edge"].rows(*cell), strict=True)
    for number, ((u, v), weight, data) in enumerate(edge_rows):
        yield f'<edge id="{number}" source="{ids[u]}" target="{ids[v]}"{weight}>'
        yield f"<attvalues>{data}</attvalues></edge>\n"
    yield "</edges>\n</graph>\n</gexf>\n"


def _gexf_weights(attributes: Mapping[str, Array], length: int) -> Iterable[str]:
    """Each edge's `weight="…"`, which is the only weight that Gephi uses, or nothing."""
    # Readers let this overwrite a column named "weight", so no other may take that one's place.
    weights = weights_in({"weight": attributes["weight"]} if "weight" in attributes else attributes)
    if weights is None or weights.ndim != 1:
        return repeat("", length)
    return (f' weight="{w.item()}"' if isfinite(w) else "" for w in weights)


class _Columns:
    """A table as XML attributes. Both formats have the same names for their types."""

    def __init__(self, frame: pd.DataFrame, prefix: str) -> None:
        self._frame = frame
        self._keys = [f"{prefix}{i}" for i in range(frame.shape[1])]
        self._kinds = [_kind(column) for _, column in frame.items()]

    def declarations(self) -> Iterator[tuple[str, str, str]]:
        return zip(self._keys, map(_escaped, self._frame.columns), self._kinds, strict=True)

    def rows(self, opening: str, closing: str) -> Iterator[str]:
        """Each row's values, wrapped; `opening` has a place for the column's key."""
        for start in range(0, len(self._frame), _ROWS_AT_ONCE):
            part = self._frame.iloc[start : start + _ROWS_AT_ONCE]
            cells = []
            for key, kind, (_, column) in zip(self._keys, self._kinds, part.items(), strict=True):
                tag, write = opening.format(key), _WRITERS[kind]
                values = zip(column.tolist(), column.isna().tolist(), strict=True)
                cells.append(["" if gap else f"{tag}{write(v)}{closing}" for v, gap in values])
            yield from map("".join, zip(*cells, strict=True))


def _kind(column: pd.Series) -> str:
    """A column's XML type. Integers that a `long` cannot hold are text, to keep every digit."""
    if column.dtype.kind in "ifb":
        return {"i": "long", "f": "double", "b": "boolean"}[column.dtype.kind]
    values = column.dropna().tolist()
    if all(isinstance(value, bool) for value in values):
        return "boolean" if values else "string"
    if any(isinstance(value, bool) or not isinstance(value, Real) for value in values):
        return "string"
    if all(isinstance(value, Integral) for value in values):
        return "long" if all(-(2**63) <= value < 2**63 for value in values) else "string"
    return "double"


def _ids_and_labels(graph: Graph) -> tuple[list[str], list[str]]:
    """The vertices' ids and labels. Labels serve as ids if they can, since readers show the id."""
    labels = [str(label) for label in graph.labels]
    ids = [_escaped(label) for label in labels]
    if len(set(ids) - {""}) < len(ids):
        ids = [str(number) for number in range(len(ids))]
    return ids, labels


def _escaped(value: object) -> str:
    return _NOT_XML.sub("\ufffd", str(value)).translate(_ENTITIES)


_WRITERS: dict[str, Callable[[Any], str]] = {
    "long": str,
    "double": lambda value: repr(float(value)).replace("inf", "Infinity"),
    "boolean": lambda value: "true" if value else "false",
    "string": _escaped,
}

"""GraphML and GEXF, in any version or namespace, streamed through Expat.

NetworkX's readers insist on namespaces and versions that real files lack, and expand entities.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from escape_core.io import limits
from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import ReadingPass
from escape_core.io.readers import graphml_runs
from escape_core.io.text import Document, quoted

SIGNATURE = r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?(?:graphml|gexf|graph)[\s>])"
BLOCK = 2**15
_TITLES = {"graphml": "GraphML", "gexf": "GEXF"}
_INTEGERS = ("int", "integer", "long", "short", "byte", "biginteger")
_REALS = ("float", "double", "bigdecimal")


@dataclass
class _Key:
    """A declared attribute."""

    name: str
    kind: str
    domain: str
    default: str | None = None

    def value(self, text: str) -> Any:
        try:
            if self.kind in _INTEGERS:
                return int(text)
            if self.kind in _REALS:
                return float(text)
        except ValueError:
            return text or None
        return text.strip().lower() in ("true", "1") if self.kind == "boolean" else text

    def values(self, texts: list[Any], default: Any) -> list[Any]:
        if self.kind in _INTEGERS + _REALS:
            with suppress(TypeError, ValueError):
                return list(map(int if self.kind in _INTEGERS else float, texts))
        return [self.value(text) if text and text.strip() else default for text in texts]


@dataclass
class _Item:
    """A node or an edge that is still open."""

    tag: str
    markup: dict[str, str]
    line: int
    values: dict[str, Any] = field(default_factory=dict)


def read(document: Document) -> ParsedGraph:
    return _XmlReader(document).read()


class _XmlReader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.data = document.data.lstrip()  # Expat allows nothing before the declaration
        self.unseen_lines = document.data.count(b"\n", 0, len(document.data) - len(self.data))
        self.builder = GraphBuilder(document)
        self.parser = expat.ParserCreate("utf-8")
        self.path: list[tuple[str, dict[str, str]]] = []
        self.items: list[_Item] = []
        self.keys: dict[tuple[str, str], _Key] = {}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.key = _Key("", "", "")
        self.text: list[str] = []
        self.directed: list[bool] = []
        self.graphs = 0
        self.data_depth = 0
        """How deep the open <data> is, inside which any application may keep its own XML."""
        self.is_plain = True
        """False after CDATA, which looks like markup, or a document type, which can add to it."""

    def read(self) -> ParsedGraph:
        parser = self.parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self.text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        parser.StartDoctypeDeclHandler = parser.StartCdataSectionHandler = self._leave_to_expat
        fed = 0
        try:
            for block in self._blocks():
                if parser.CurrentByteIndex != fed or not self._add_run(block):
                    parser.Parse(block, False)
                    fed += len(block)
        except expat.ExpatError as error:
            raise self._error(
                f"the XML is not well formed ({expat.ErrorString(error.code)})"
            ) from None
        try:
            parser.Parse(b"", True)
        except expat.ExpatError:
            raise self._error("the XML stops early, so it is cut short") from None
        if not self.graphs:
            raise self.document.error("there is no <graph> in it")
        return self.builder.build()

    def _blocks(self) -> Iterator[bytes]:
        """Cut the file into blocks that each start with a node or an edge, where one is near."""
        data, start, this = self.data, 0, ReadingPass(len(self.data))
        while start < len(data):
            this.reach(start)
            found = graphml_runs.START.search(data, start + BLOCK, start + 32 * BLOCK)
            stop = found.start() if found else start + 32 * BLOCK
            yield data[start:stop]
            start = stop

    def _leave_to_expat(self, *_: Any) -> None:
        self.is_plain = False

    def _add_run(self, block: bytes) -> bool:
        """Take a block of plain elements whole. Expat must have no token half read."""
        start = graphml_runs.START.match(block)
        if not (start and self.is_plain and [tag for tag, _ in self.path] == ["graphml", "graph"]):
            return False
        tag = start[1].decode()
        keys = {name: key for (domain, name), key in self.keys.items() if domain == "all"}
        keys |= {name: key for (domain, name), key in self.keys.items() if domain == tag}
        is_named_once = len({key.name for key in keys.values()}) == len(keys)
        if not is_named_once or not (run := graphml_runs.read(block, tag, list(keys))):
            return False
        defaults = self.defaults[tag]
        columns = {name: [default] * len(run.markup[0]) for name, default in defaults.items()}
        for name, texts in run.data.items():
            columns[keys[name].name] = keys[name].values(texts, defaults.get(keys[name].name))
        if tag == "edge":
            self.builder.add_edges(run.markup[0], run.markup[1], self.directed[-1], columns)
        else:
            for key, *cells in zip(*run.markup, *columns.values(), strict=True):
                values = {k: v for k, v in zip(columns, cells, strict=True) if v is not None}
                self._add_vertex(key, None, values, None)
        self.unseen_lines += block.count(b"\n") or block.count(b"\r")
        return True

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.unseen_lines

    def _error(self, cause: str) -> Exception:
        return self.document.error(cause, self.line)

    def _refuse_entity(self, name: str, *_: Any) -> None:
        raise self._error(f"it uses the XML entity {quoted(name)}, and entities are never expanded")

    def _start(self, name: str, markup: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        parent = self.path[-1][0] if self.path else None
        self.path.append((tag, markup))
        if parent == "nodelabel":
            self._take_label("".join(self.text))
        self.text.clear()
        if len(self.path) > limits.MAX_NESTING:
            raise self._error(f"elements are nested past the limit of {limits.MAX_NESTING}")
        if parent is None:
            if tag not in _TITLES:
                raise self._error(f"this XML is {quoted(f'<{name}>')}, not GraphML or GEXF")
            self.document.note(f"read as {_TITLES[tag]}")
        elif tag in ("position", "geometry") and self.items and self.items[-1].tag == "node":
            real = _Key("", "double", "node")
            self.items[-1].values |= {axis: real.value(markup.get(axis, "")) for axis in "xy"}
        elif self.data_depth:
            return
        elif tag == "data":
            self.data_depth = len(self.path)
        elif tag in ("node", "edge") and parent in ("graph", "nodes", "edges"):
            self.items.append(_Item(tag, markup, self.line))
        elif tag == "graph":
            self._start_graph(markup)
        elif tag == "key" or (tag == "attribute" and parent == "attributes"):
            domain = markup.get("for") or self.path[-2][1].get("class", "all")
            title = markup.get("attr.name") or markup.get("title") or markup.get("id", "")
            self.key = _Key(
                title, (markup.get("attr.type") or markup.get("type", "")).lower(), domain
            )
            self.keys[domain, markup.get("id", "")] = self.key
        elif tag == "hyperedge":
            raise self._error("it has hyperedges, which a simple graph cannot hold")

    def _start_graph(self, markup: dict[str, str]) -> None:
        if self.items:
            self.document.note("nested graphs were flattened")
        elif self.graphs:
            raise self._error("a second graph starts; save each in its own file")
        self.graphs += 1
        kind = markup.get("edgedefault") or markup.get("defaultedgetype") or ""
        self.directed.append(kind.lower() == "directed")
        if markup.get("mode") == "dynamic":
            self.document.note("all moments of this dynamic graph were merged")

    def _end(self, _name: str) -> None:
        tag, markup = self.path.pop()
        item = self.items[-1] if self.items else None
        text = "".join(self.text)
        self.text.clear()
        if len(self.path) < self.data_depth:
            self.data_depth = 0
        if tag == "nodelabel":
            self._take_label(text)
        elif self.data_depth:
            return
        elif item and item.markup is markup:
            self._add(self.items.pop())
        elif tag == "graph" and self.directed:
            self.directed.pop()
        elif tag == "default":
            for domain in ("node", "edge"):
                if self.key.domain in (domain, "all"):
                    self.defaults[domain][self.key.name] = self.key.value(text)
        elif item and tag in ("data", "attvalue"):
            name = markup.get("key") or markup.get("for") or markup.get("id", "")
            key = self.keys.get((item.tag, name)) or self.keys.get(("all", name))
            text = markup.get("value", text)
            if text.strip():
                key = key or _Key(name, "string", item.tag)
                item.values[key.name] = key.value(text)

    def _take_label(self, text: str) -> None:
        """Keep yEd's label, which comes before the elements that say where it is drawn."""
        if self.items and text.strip():
            self.items[-1].values.setdefault("label", text.strip())

    def _add_vertex(self, key: str, label: Any, values: dict[str, Any], line: int | None) -> None:
        if not label and (named := [name for name in ("label", "Label", "name") if name in values]):
            label = values.pop(named[0])
        self.builder.add_vertex(key, label, values, line)

    def _add(self, item: _Item) -> None:
        markup, values = item.markup, self.defaults[item.tag] | item.values
        needed = ("id",) if item.tag == "node" else ("source", "target")
        if not all(key in markup for key in needed):
            raise self.document.error(f"the {item.tag} lacks its {' or '.join(needed)}", item.line)
        if item.tag == "node":
            self._add_vertex(markup["id"], markup.get("label"), values, item.line)
            return
        if "weight" in markup:
            values["weight"] = _Key("weight", "double", "edge").value(markup["weight"])
        said = (markup.get("directed") or markup.get("type") or "").lower()
        directed = said in ("true", "1", "directed") if said else self.directed[-1:] == [True]
        self.builder.add_edge(markup["source"], markup["target"], directed, values)

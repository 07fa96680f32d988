"""Graphviz's DOT language. pydot takes seconds for a few thousand edges, so it is parsed here."""

import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise, product
from typing import Any

from escape_core.errors import InputError
from escape_core.io import limits
from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.parts import by_name
from escape_core.io.progress import ReadingPass, tracked
from escape_core.io.text import Document, quoted
from escape_core.io.values import cell_value

_SPACE = "(?>(?:\\s++|\N{NO-BREAK SPACE})+)"
_BLANK = rf"(?>(?:{_SPACE}|(?:#|//)[^\r\n]*+|/\*(?s:.*?)\*/)*)"
_QUOTED = r'"(?>(?:[^"\\]|\\.)*)"'
_GRAPH_NAME = (
    rf"{_QUOTED}(?>(?:{_BLANK}\+{_BLANK}{_QUOTED})*)|<(?>(?:[^<>]|<[^<>]*>)*)>|(?>[^\s{{,]+)"
)
SIGNATURE = (
    rf"{_BLANK}(?:strict\b{_BLANK})?(?:di)?graph\b{_BLANK}"
    rf"(?:{_GRAPH_NAME})?{_BLANK}\{{(?!'|\}}\s*\S)"
)
_TOKEN = re.compile(
    rf"{_BLANK}(?:(?P<mark>--|->|[{{}}\[\];,=:+<])"
    r'|"(?P<text>(?>(?:[^"\\]++|\\.)*))"'
    r"|(?P<word>-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?(?!\w)|[\w\xa1-\U0010ffff]++)"
    r"|(?P<end>\Z)|(?P<other>.))",
    re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r'\\(?:(")|\r\n?|\n)|(\\\\)')
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")

_Values = dict[str, str]


def read(document: Document) -> dict[str, ParsedGraph]:
    document.note("read as Graphviz DOT")
    return by_name(document, _DotParser(document).graphs())


class _DotParser:
    """Reads a file's graphs. `kind` is the next token: "name", "end", a keyword or a mark."""

    def __init__(self, document: Document) -> None:
        self.document, self.text = document, document.data.decode()
        self.progress = ReadingPass(len(self.text))
        self.kind = self.value = ""
        self.at = self.tokens = 0
        self.room = len(self.text) + limits.MAX_IMPLIED_EDGES
        self._advance()

    def graphs(self) -> Iterator[tuple[str, ParsedGraph]]:
        while self.kind != "end":
            self.strict = self._accept("strict")
            self.directed = self._accept("digraph")
            if not self.directed:
                self._expect("graph")
            name = self._name() if self.kind == "name" else ""
            self.builder = GraphBuilder(self.document)
            self.vertices: dict[str, _Values] = {}
            self.subgraphs: dict[str, dict[str, None]] = {}
            self.named_edges: dict[Hashable, tuple[str, str, _Values]] = {}
            self._block({}, {"node": {}, "edge": {}, "graph": {}}, 0)
            self._accept(";")
            for source, target, values in tracked(
                self.named_edges.values(), len(self.named_edges), 0
            ):
                self._add_edges([(source, target)], values)
            for key, values in self.vertices.items():
                label = values.pop("label", "").replace("\\N", key)
                place = values.pop("pos", "").rstrip("!").split(",")
                values |= zip("xy", place, strict=False) if len(place) > 1 else ()
                self.builder.add_vertex(key, label, _typed(values))
            yield name, self.builder.build()

    def _block(self, members: dict[str, None], outer: dict[str, _Values], depth: int) -> None:
        """Read the statements between braces. Defaults last to the closing one."""
        if depth > limits.MAX_NESTING:
            raise self._error(f"subgraphs are nested past the limit of {limits.MAX_NESTING}")
        defaults = dict(outer)
        self._expect("{")
        while not self._accept("}"):
            if (kind := self.kind) in defaults:
                self._advance()
                defaults[kind] = self._attributes(defaults[kind])
            elif not self._accept(";"):
                self._statement(members, defaults, depth)

    def _statement(
        self, members: dict[str, None], defaults: dict[str, _Values], depth: int
    ) -> None:
        first = self._name() if self.kind == "name" else None
        if first is not None and self._accept("="):  # about the drawing
            self._name()
            return
        groups = [self._group(first, defaults, depth)]
        while self._accept("->") or self._accept("--"):
            groups.append(self._group(None, defaults, depth))
        for group in groups:
            members |= dict.fromkeys(group)
        values = self._attributes({})
        if len(groups) == 1 and first is not None:
            for key in groups[0]:
                self.vertices[key] |= values
        for sources, targets in pairwise(groups):
            self._join(sources, targets, defaults["edge"], values)

    def _group(self, first: str | None, defaults: dict[str, _Values], depth: int) -> list[str]:
        """Read one side of an edge: a subgraph's vertices, or some with commas between them."""
        if first is None and self.kind in ("subgraph", "{"):
            named = self._accept("subgraph") and self.kind == "name"
            members = self.subgraphs.setdefault(self._name(), {}) if named else {}
            if self.kind == "{" or not named:
                self._block(members, defaults, depth + 1)
            self._spend(len(members))
            return list(members)
        keys: list[str] = []
        while not keys or self._accept(","):
            keys.append(self._name() if keys or first is None else first)
            while self._accept(":"):  # a port is a place on the vertex
                self._name()
            if keys[-1] not in self.vertices:
                self.vertices[keys[-1]] = dict(defaults["node"])
                self.builder.number(keys[-1])
        return keys

    def _join(
        self, sources: list[str], targets: list[str], defaults: _Values, own: _Values
    ) -> None:
        """Join each source to each target.

        In a strict graph, or with the same `key`, a repeated edge is the first one again: it takes
        the attributes that are written on it, but neither new defaults nor a new direction.
        """
        self._spend(count := len(sources) * len(targets))
        pairs: Iterable[tuple[str, str]] = product(sources, targets)
        pairs = pairs if count < 2**10 else tracked(pairs, count, 0)
        if not self.strict and "key" not in own:
            self._add_edges(pairs, defaults | own)
            return
        for pair in pairs:
            name = pair if self.directed else frozenset(pair), None if self.strict else own["key"]
            self.named_edges.setdefault(name, (*pair, dict(defaults)))[2].update(own)

    def _add_edges(self, pairs: Iterable[tuple[str, str]], values: _Values) -> None:
        """Add edges as Graphviz draws them: `dir` overrules the kind of graph."""
        way = values.get("dir", "").lower()
        is_arc = way in ("forward", "back") or (self.directed and way not in ("none", "both"))
        kept = _typed({key: value for key, value in values.items() if key != "pos"})
        for pair in pairs:
            source, target = reversed(pair) if way == "back" else pair
            self.builder.add_edge(source, target, is_arc, kept)

    def _spend(self, count: int) -> None:
        self.room -= count
        if self.room < 0:
            raise self._error(
                f"its subgraphs imply more than the limit of {limits.MAX_IMPLIED_EDGES:,} edges"
            )

    def _attributes(self, defaults: _Values) -> _Values:
        values = dict(defaults)
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                key = key.lower() if key.lower() in ("label", "pos", "dir") else key
                value = self._name() if self._accept("=") else "true"
                if key in values or len(values) <= limits.MAX_ATTRIBUTES:
                    values[key] = value
                if self.kind in (",", ";"):
                    self._advance()
        return values

    def _name(self) -> str:
        parts = [self._expect("name")]
        while self._accept("+"):
            parts.append(self._expect("name"))
        return "".join(parts)

    def _accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self._advance()
        return found

    def _expect(self, kind: str) -> str:
        value = self.value
        if self._accept(kind):
            return value
        if self.kind == "end":
            raise self._error("the graph is never closed, so it is cut short")
        wanted = "a name" if kind == "name" else quoted(kind)
        raise self._error(f"{quoted(value)} stands where DOT needs {wanted}")

    def _advance(self) -> None:
        self.tokens += 1
        if not self.tokens % 2**12:
            self.progress.reach(self.at)
        found: Any = _TOKEN.match(self.text, self.at)
        kind, value, self.at = found.lastgroup, found[found.lastgroup], found.end()
        if kind == "text":
            kind, value = "name", _ESCAPE.sub(r"\1\2", value) if "\\" in value else value
        elif kind == "word":
            kind = value.lower() if value.lower() in _KEYWORDS else "name"
        elif value == "<":
            kind, value = "name", self._html()
        elif kind == "mark":
            kind = value
        self.kind, self.value = kind, value

    def _html(self) -> str:
        start, depth = self.at, 1
        for angle in _ANGLE.finditer(self.text, start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.at = angle.end()
                return self.text[start : angle.start()]
        raise self._error("a “<” is never closed")

    def _error(self, cause: str) -> InputError:
        return self.document.error(cause, len(self.text[: self.at].encode().splitlines()))


def _typed(values: _Values) -> dict[str, Any]:
    return {key: cell_value(value) for key, value in values.items()}

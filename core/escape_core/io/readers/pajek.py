"""Pajek networks: numbered vertices, then any sections of edges, arcs, lists or matrices."""

import re
from array import array
from functools import partial

import numpy as np

from escape_core.io.matrices import is_symmetric, side_column
from escape_core.io.numbering import check_declared_vertices, vertex_number
from escape_core.io.parsed import ParsedGraph
from escape_core.io.text import COMMENTS, Document, quoted
from escape_core.io.values import (
    Attributes,
    is_integer,
    is_number,
    take_positions,
    text_column,
    to_float,
)
from escape_core.support.plurals import counted

SIGNATURE = (
    COMMENTS + r"(?:\*[a-z].*+\s++){0,5}"
    r"\*\s*+(?:network|vertices|edges|arcs|edgeslist|arcslist|partition|vector|multilayer|intra)\b"
)
_TOKEN = re.compile(r'"(.{0,1000}?)"(?=\s|$)|(\S+)')
_SECTION = re.compile(r"\*\s*([a-z]*)(.*)")
_PAIRS, _LISTS = ("edges", "arcs"), ("edgeslist", "arcslist")
_NOT_NETWORKS = ("partition", "vector", "permutation", "cluster", "hierarchy", "description")
_REMARKS = ("date", "time", "author", "title", "creator", "source", "version", "comment")
_LAYERS = ("multilayer", "multiplex", "intra", "inter")


def read(document: Document) -> ParsedGraph:
    document.note("read as Pajek")
    network = _Network(document)
    comments = 0
    for number, line in document.lines():
        line = line.strip()
        if line.startswith(("%", "#")):
            comments += 1
        elif found := _SECTION.match(line.lower()):
            network.start_section(found[1], found[2].split(), number)
        elif line:
            network.add_line(line, number)
    document.note_skipped(comments, "comment line")
    return network.build()


class _Network:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.section = ""
        self.n: int | None = None
        self.first_mode = 0
        self.first_id = 1
        self.has_edge_section = False
        self.labels: dict[int, str] = {}
        self.places = Attributes()
        self.ends, self.two_way = array("i"), bytearray()
        self.weights: list[str] = []
        self.cells: list[str] = []

    def start_section(self, name: str, words: list[str], line: int) -> None:
        if name in _REMARKS:
            self.document.note(f"left out its *{name} line")
            return
        if name in _LAYERS:
            cause = "this is Infomap's multilayer network; save its links as a table of their own"
            raise self.document.error(cause, line)
        self._finish_matrix(line)
        if self.section in _NOT_NETWORKS and self.section != "description" and name == "vertices":
            return
        if name == "vertices":
            self._declare(words, line)
        elif name in _NOT_NETWORKS:
            self.document.note(f"left out its *{name} section")
        elif name not in ("network", "matrix", *_PAIRS, *_LISTS):
            raise self.document.error(f"{quoted('*' + name)} is not a Pajek section", line)
        elif name != "network":
            if self.n is None:
                raise self.document.error("“*Vertices” and their number must come first", line)
            self.has_edge_section = True
        self.section = name

    def _declare(self, words: list[str], line: int) -> None:
        if self.n is not None:
            raise self.document.error("a second network starts; save each in its own file", line)
        if not words or not is_integer(words[0]):
            raise self.document.error("“*Vertices” lacks their number", line)
        self.n = int(words[0])
        check_declared_vertices(self.document, self.n, len(self.document.data), line)
        if len(words) > 1 and is_integer(words[1]) and int(words[1]) < self.n:
            self.first_mode = int(words[1])

    def add_line(self, text: str, line: int) -> None:
        if self.section in _NOT_NETWORKS:
            return
        if self.section in ("", "network"):
            raise self.document.error(f"{quoted(text)} is in no section", line)
        words = [a or b for a, b in _TOKEN.findall(text)] if '"' in text else text.split()
        if self.section == "vertices":
            self._add_vertex(words, line)
        elif self.section == "matrix":
            if not all(map(is_number, words)):
                raise self.document.error("the matrix holds something other than numbers", line)
            self.cells += words
        elif self.section in _LISTS:
            source, *targets = (self._number(word.lstrip("-"), line) for word in words)
            for target in targets:
                self._add_edge(source, target, "", self.section == "edgeslist")
        elif len(words) < 2:
            raise self.document.error(f"only one vertex, {quoted(text)}, is named", line)
        else:
            weight = words[2] if len(words) > 2 and is_number(words[2]) else ""
            u, v = self._number(words[0], line), self._number(words[1], line)
            self._add_edge(u, v, weight, self.section == "edges")

    def _number(self, word: str, line: int) -> int:
        return vertex_number(self.document, word, self.n or 0, line, self.first_id)

    def _add_vertex(self, words: list[str], line: int) -> None:
        if words[0] == "0" and not self.labels:
            self.first_id = 0
        vertex = self._number(words[0], line)
        if vertex in self.labels:
            raise self.document.error(f"vertex {words[0]} is declared twice", line)
        self.labels[vertex] = words[1] if len(words) > 1 else ""
        if len(words) > 3 and is_number(words[2]) and is_number(words[3]):
            x, y = (to_float(word) for word in words[2:4])
            self.places.add(vertex, {"x": x, "y": y})

    def _add_edge(self, u: int, v: int, weight: str, two_way: bool) -> None:
        self.ends.extend((u, v))
        self.weights.append(weight)
        self.two_way.append(two_way)

    def _finish_matrix(self, line: int | None) -> None:
        if self.section != "matrix" or not self.n:
            return
        n_rows, n_columns = self.first_mode or self.n, self.n - self.first_mode
        if len(self.cells) != n_rows * n_columns:
            cause = f"the matrix has {counted(len(self.cells), 'cell')}, not {n_rows * n_columns:,}"
            raise self.document.error(cause, line)
        places = np.flatnonzero([to_float(cell) for cell in self.cells])
        pairs = np.column_stack([places // n_columns, places % n_columns + self.first_mode])
        two_way = bool(self.first_mode) or is_symmetric(pairs, self.n)
        for place, (u, v) in zip(places.tolist(), pairs.tolist(), strict=True):
            if u <= v or not two_way:
                self._add_edge(u, v, self.cells[place], two_way)
        self.cells = []

    def build(self) -> ParsedGraph:
        self._finish_matrix(None)
        n = self.n
        if n is None or (not self.has_edge_section and len(self.labels) < n):
            raise self.document.error("it stops before its edges, so it is cut short")
        check_declared_vertices(self.document, n, len(self.weights) + len(self.labels), None)
        sides = (
            {"side": side_column(self.first_mode, n - self.first_mode)} if self.first_mode else {}
        )
        parsed = ParsedGraph(
            n_vertices=n,
            pairs=np.array(self.ends, np.int32).reshape(-1, 2),
            labels=partial(_labels, self.labels, n, self.first_id),
            positions=take_positions(self.places.columns(n)),
            vertex_attributes=sides,
            edge_attributes={"weight": text_column(self.weights)} if any(self.weights) else {},
        )
        parsed.set_directions(self.two_way)
        return parsed


def _labels(given: dict[int, str], n: int, first: int) -> list[str]:
    return [given.get(vertex) or str(vertex + first) for vertex in range(n)]

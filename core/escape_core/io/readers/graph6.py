"""nauty's graph6, sparse6 and digraph6: a graph on each line, six bits to a character.

NetworkX's readers take a bit at a time, and make as many vertices as a line declares.
"""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from escape_core.io.numbering import check_declared_vertices, number_labels
from escape_core.io.parsed import ParsedGraph
from escape_core.io.parts import by_name
from escape_core.io.text import Document
from escape_core.kernels.jit import Array

_HEADER = re.compile(r">>(?:graph|sparse|digraph)6<<", re.IGNORECASE)
_START = re.compile(rb"\s*+(?:>>\w++<<|[:&]?[?-~]++[ \t]*+[\r\n])")
_LINE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*+)")
_TITLES = {"": "graph6", ":": "sparse6", "&": "digraph6"}
_SUFFIXES = (".g6", ".s6", ".d6", ".graph6", ".sparse6")


def signature(document: Document) -> bool:
    """Whether there is a header, or each line is exactly as long as its first characters say."""
    if not (start := _START.match(document.data)):
        return False
    if document.suffix in _SUFFIXES or _HEADER.search(start[0].decode()):
        return True
    top = [_LINE.fullmatch(text) for _, text in islice(_lines(document), 20)]
    if len(top) > 3:  # so that a collection that is cut short is refused as one
        top.pop()
    return all(found and (found[1] or found[3]) and _is_whole(*found.groups()) for found in top)


def read(document: Document) -> dict[str, ParsedGraph]:
    return by_name(document, _graphs(document))


def _lines(document: Document) -> Iterator[tuple[int, str]]:
    lines = ((number, _HEADER.sub("", line).strip()) for number, line in document.lines())
    return ((number, text) for number, text in lines if text)


def _graphs(document: Document) -> Iterator[tuple[str, ParsedGraph]]:
    vertices = edges = 0
    for line, text in _lines(document):
        if not (found := _LINE.fullmatch(text)):
            raise document.error("this is not a line of graph6, sparse6 or digraph6", line)
        kind, size, body = found.groups()
        n = _vertex_count(size)
        if not _is_whole(kind, size, body):
            cause = f"the line's length does not fit {n:,} vertices, so it is damaged or cut short"
            raise document.error(cause, line)
        document.note(f"read as {_TITLES[kind]}")
        pairs = _pairs(kind, n, _bits(body))
        vertices, edges = vertices + n, edges + len(pairs)
        check_declared_vertices(document, vertices, edges, line)
        labels = number_labels(range(n))
        yield "", ParsedGraph(n_vertices=n, pairs=pairs, labels=labels, directed=kind == "&")


def _vertex_count(size: str) -> int:
    digits = size[len(size) // 4 :]  # after the tildes that mark the two longer forms
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _is_whole(kind: str, size: str, body: str) -> bool:
    n = _vertex_count(size)
    padding = 6 * len(body) - (n * n if kind == "&" else n * (n - 1) // 2)
    return kind == ":" or (0 <= padding < 6 and (ord(body[-1:] or "?") - 63) % 2**padding == 0)


def _bits(text: str) -> Array:
    sixes: Array = (np.frombuffer(text.encode(), np.uint8) - 63) << 2
    return np.unpackbits(sixes[:, None], axis=1, count=6).reshape(-1)


def _pairs(kind: str, n: int, bits: Array) -> Array:
    if kind == ":":
        return _sparse_pairs(n, bits)
    cells = np.flatnonzero(bits)
    if kind == "&":
        return np.column_stack(np.divmod(cells, n or 1))
    starts = np.arange(n) * np.arange(-1, n - 1) // 2  # of the upper triangle's columns
    columns = np.searchsorted(starts, cells, side="right") - 1
    return np.column_stack([cells - starts[columns], columns])


def _sparse_pairs(n: int, bits: Array) -> Array:
    """Decode sparse6: a record's first bit steps the vertex on, then it jumps or is joined."""
    width = 1 + max((n - 1).bit_length(), 1)
    records = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    others = np.zeros(len(records), np.int64)
    for column in records.T[1:]:
        others = 2 * others + column
    steps = np.cumsum(records[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.concatenate([[0], others - steps]))
    current = steps + jumped[:-1]
    return np.column_stack([others, current])[(others <= current) & (current < n)]

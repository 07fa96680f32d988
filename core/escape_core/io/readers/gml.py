"""GML. NetworkX's reader refuses repeated edges, repeated labels and text that is not ASCII."""

import html
import re
from collections.abc import Iterator
from typing import Any

from escape_core.io import limits
from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import ReadingPass
from escape_core.io.text import COMMENTS, Document, quoted

SIGNATURE = COMMENTS + r"""(?:(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}graph\s*+\["""
_SPACE = r"(?>(?:\s++|\#[^\r\n]*+)*)"
_ITEM = re.compile(
    rf"""{_SPACE}(?:
        (?P<close>\]) | (?P<end>\Z)
        | (?P<key>[^\s\[\]"]++) {_SPACE} (?:
            (?P<open>\[)
            | "(?P<text>(?>(?:[^"\\]++|\\"(?![ \t]*+[\r\n\]])|\\)*))"
            | (?P<word>[^\s\[\]"]++)))""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:#[0-9]{1,8}|#x[0-9a-fA-F]{1,6}|\w+);")
_LINE_END = re.compile(r"\r\n?|\n")

Record = dict[str, Any]


class _Word(str):
    """An unquoted value. It stays text as an id or a label, and is a number elsewhere."""


def read(document: Document) -> ParsedGraph:
    document.note("read as GML")
    text = document.data.decode()
    builder = GraphBuilder(document)
    graph, this = None, ReadingPass(len(text))
    for count, (kind, record, at) in enumerate(_records(document, text)):
        if not count % 2**10:
            this.reach(at)
        if kind == "graph":
            if graph is not None:
                cause = "a second graph ends; save each in its own file"
                raise document.error(cause, _line(text, at))
            graph = record
            continue
        needed = ("id",) if kind == "node" else ("source", "target")
        if not all(isinstance(record.get(key), str) for key in needed):
            raise document.error(f"the {kind} lacks its {' or '.join(needed)}", _line(text, at))
        keys = [_key(record.pop(key)) for key in needed]
        if kind == "edge":
            builder.add_edge(keys[0], keys[1], False, _attributes(record))
        else:
            label = record.pop("label", None) or record.pop("name", None)
            drawing = record.get("graphics")
            if isinstance(drawing, dict):
                record |= {axis: drawing[axis] for axis in "xy" if axis in drawing}
            builder.add_vertex(keys[0], label, _attributes(record))
    if graph is None:
        raise document.error("there is no “graph [ … ]” in this GML")
    parsed = builder.build()
    parsed.directed = graph.get("directed") in ("1", "true", "True")
    return parsed


def _records(document: Document, text: str) -> Iterator[tuple[str, Record, int]]:
    """Yield each node, edge and graph as it closes, with its place in the text."""
    stack: list[tuple[str, Record]] = [("", {})]
    at = 0
    while found := _ITEM.match(text, at):
        at, kind = found.end(), found.lastgroup
        if kind == "word":
            stack[-1][1][_name(found["key"])] = _Word(found["word"])
        elif kind == "text":
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), found["text"])
            stack[-1][1][_name(found["key"])] = value.replace('\\"', '"')
        elif kind == "open":
            stack.append((found["key"].lower(), {}))
            if len(stack) > limits.MAX_NESTING:
                cause = f"lists are nested past the limit of {limits.MAX_NESTING}"
                raise document.error(cause, _line(text, at))
        elif kind == "close" and len(stack) > 1:
            key, record = stack.pop()
            inside = stack[-1][0]
            if (key, inside) in (("node", "graph"), ("edge", "graph"), ("graph", "")):
                yield key, record, at
            elif key in ("node", "edge"):
                cause = f"this {key} is not directly inside the graph; a “]” is missing or extra"
                raise document.error(cause, _line(text, at))
            else:
                stack[-1][1][key] = record
        elif kind == "end" and len(stack) == 1:
            return
        else:
            break
    rest = text[at : at + 200].split()
    if len(stack) > 1 and "]" not in text[at:]:
        raise document.error(
            "it stops inside a list, so it is cut short", _line(text, len(text) - 1)
        )
    start = text.find(rest[0], at) if rest else at
    raise document.error(
        f"{quoted(' '.join(rest[:3]) or ']')} is not valid GML", _line(text, start)
    )


def _line(text: str, at: int) -> int:
    return len(_LINE_END.findall(text, 0, at)) + 1


def _name(key: str) -> str:
    return key.lower() if key.lower() in ("id", "label", "source", "target", "directed") else key


def _key(value: str) -> str:
    """Take the `.0` off an unquoted id, since some writers make floats of ids."""
    return value.removesuffix(".0") if isinstance(value, _Word) else value


def _attributes(record: Record) -> Record:
    return {key: _number(v) if isinstance(v, _Word) else v for key, v in record.items()}


def _number(word: str) -> int | float | str:
    try:
        return int(word) if word.lstrip("+-").isdecimal() else float(word)
    except ValueError:
        return str(word)

"""The Trivial Graph Format: `id label` lines, a line with only `#`, then `id id label` lines."""

import re
from itertools import islice

from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.rows import Head
from escape_core.io.text import Document, quoted
from escape_core.io.values import cell_value, is_integer, is_number

_DIVIDER = re.compile(rb"#[ \t]*+[\r\n]")


def resembles(document: Document, head: Head) -> bool:
    """Whether the lines above a lone `#` each declare a vertex, and those below join them."""
    if document.suffix == ".tgf":
        return True
    if head.comments or b"#" not in document.data or not _DIVIDER.search(document.data):
        return False
    lines, labels = document.filled_lines(), dict[str, str]()
    for _, text in lines:
        if text == "#":
            break
        key, label = _vertex(text)
        if key in labels:
            return False
        labels[key] = label
    else:
        return False
    ends = [end for _, text in islice(lines, 1000) for end in text.split()[:2]]
    if not ends:
        return all(is_integer(key) and not is_number(label) for key, label in labels.items())
    return 4 * sum(end in labels for end in ends) > 3 * len(ends)


def read(document: Document) -> ParsedGraph:
    document.note("read as TGF")
    builder, lines = GraphBuilder(document), document.filled_lines()
    for line, text in lines:
        if text.startswith("#"):
            break
        builder.add_vertex(*_vertex(text), {}, line)
    else:
        raise document.error(
            "TGF needs a line “#” above its edges; set the format if it is not TGF"
        )
    for line, text in lines:
        source, *rest = text.split(None, 2)
        if source.startswith("#"):
            continue
        if not rest:
            raise document.error(f"only one vertex, {quoted(text)}, is named", line)
        value = cell_value("".join(rest[1:]))
        builder.add_edge(source, rest[0], True, {"label": value})
    return builder.build(says_direction=False)


def _vertex(text: str) -> tuple[str, str]:
    key, *label = text.split(None, 1)
    return key, "".join(label)

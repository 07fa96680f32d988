"""Large Graph Layout's lists: `# vertex`, then a line for each neighbour, with any weight."""

from itertools import islice

from escape_core.io.builder import GraphBuilder
from escape_core.io.parsed import ParsedGraph
from escape_core.io.tables.rows import HEAD_ROWS, Head
from escape_core.io.text import Document, quoted
from escape_core.io.values import cell_value, is_integer, is_number, to_float

_BLOCKS = 1000


def resembles(document: Document, head: Head) -> bool:
    """Whether the comments are vertices with their neighbours, and not titles above edges."""
    if not head.comments or any(len(line[1:].split()) != 1 for line in head.comments):
        return False
    named = document.suffix == ".lgl"
    if head.dialect.separator not in " \t" and not named:
        return False
    blocks, weights, is_regular = _first_blocks(document)
    neighbours = set().union(*blocks.values())
    if _has_fraction(weights):  # no vertices' names, unless they start lines too
        return not _has_fraction(list(neighbours.intersection(weights)))
    if not is_regular or named:
        return is_regular or (named and not weights)
    alike = all(map(is_integer, blocks)) == all(map(is_integer, neighbours))
    loops = sum(vertex in block for vertex, block in blocks.items())
    lists = sum(map(bool, blocks.values()))
    return lists > 1 and (not weights or (alike and 2 * loops < lists))


def _first_blocks(document: Document) -> tuple[dict[str, set[str]], list[str], bool]:
    """Neighbours by vertex, their weights, and whether no line was odd or named one again."""
    several = document.data.find(b"#", document.data.find(b"#") + 1) > 0
    blocks: dict[str, set[str]] = {}
    block, weights = None, list[str]()
    for _, text in islice(document.filled_lines(), None if several else HEAD_ROWS):
        words = text.removeprefix("#").split()
        if text.startswith("#") and len(words) == 1:
            if len(blocks) == _BLOCKS:
                break
            block = blocks.setdefault(words[0], set())
        elif block is None or text.startswith("#") or not _is_neighbour(words):
            return blocks, weights, False
        elif words[0] in block and document.suffix != ".lgl":
            return blocks, weights + words[1:], False
        else:
            block.add(words[0])
            weights += words[1:]
    return blocks, weights, True


def _is_neighbour(words: list[str]) -> bool:
    return len(words) == 1 or (len(words) == 2 and is_number(words[1]))


def _has_fraction(weights: list[str]) -> bool:
    return any(to_float(weight) % 1 for weight in weights)


def read(document: Document) -> ParsedGraph:
    document.note("read as LGL")
    builder, vertex = GraphBuilder(document, declares_vertices=False), None
    for line, text in document.filled_lines():
        words = text.removeprefix("#").split()
        if text.startswith("#") and len(words) == 1:
            builder.number(vertex := words[0])
        elif vertex is None or text.startswith("#") or not _is_neighbour(words):
            raise document.error(f"{quoted(text)} is neither “# vertex” nor a neighbour", line)
        else:
            builder.add_edge(vertex, words[0], False, {"weight": cell_value("".join(words[1:]))})
    return builder.build()

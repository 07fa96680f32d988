"""Runs of plain GraphML nodes or edges, read by one pattern instead of a call for every tag.

The patterns match only what is well formed and needs no interpreting. All else is left to Expat.
"""

import re
from collections.abc import Sequence
from html import unescape
from typing import NamedTuple

START = re.compile(rb"<(node|edge) ")

_VALUE = r'"([^"<\x00-\x1f]++)"'
_ID = r' id="[^"<\x00-\x1f]*+"'
_MARKUP = {
    "node": f" id={_VALUE}",
    "edge": f"(?:{_ID} source=|(?P<late> source=)){_VALUE} target={_VALUE}(?(late)(?:{_ID})?)",
}
_SPACE = r"[ \t\r\n]*+"
_OTHER_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)")
_MOST_KEYS = 40


class ElementRun(NamedTuple):
    markup: list[list[str]]
    """A column of ids, or one of sources and one of targets."""
    data: dict[str, list[str | None]]
    """A column of text for each key that occurs, in the order in which they do."""


def read(block: bytes, tag: str, keys: Sequence[str]) -> ElementRun | None:
    """Read a block that holds such elements and nothing else. Return None for any other."""
    text = block.decode()
    keys = [key for key in keys if re.fullmatch(r"[\w .:-]+", key)]
    if len(keys) > _MOST_KEYS or ("&" in text and _OTHER_ENTITY.search(text)):
        return None
    choices = "|".join(rf'{re.escape(key)}">([^<>\x00-\x1f]*+)' for key in keys) or "(?!)"
    inside = f'(?:<data key="(?:{choices})</data>{_SPACE})*'
    pattern = re.compile(f"<{tag}{_MARKUP[tag]} ?(?:/>|>{_SPACE}{inside}</{tag}>){_SPACE}")
    parts, step = pattern.split(text), pattern.groups + 1
    if any(parts[::step]):
        return None
    columns = [parts[group::step] for group in range(1 + len(pattern.groupindex), step)]
    if "&" in text:
        columns = [[cell and unescape(cell) for cell in column] for column in columns]
    width = len(columns) - len(keys)
    data = {key: column for key, column in zip(keys, columns[width:], strict=True) if any(column)}
    order = sorted(data, key=lambda key: text.find(f'<data key="{key}">'))
    return ElementRun(columns[:width], {key: data[key] for key in order})

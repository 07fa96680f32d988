"""What SNAP and KONECT say about a graph in the comments above its edges."""

import re

from escape_core.io.text import Document
from escape_core.support.plurals import counted

_KONECT = re.compile(r"%+\s*(sym|asym|bip)\b", re.IGNORECASE)
_TRIPLE = re.compile(r"%+\s*(\d{1,18})\s+(\d{1,18})\s+(\d{1,18})\s*")
_SNAP_SIZE = re.compile(r"nodes:\s*(\d{1,18})\s+edges:\s*(\d{1,18})", re.IGNORECASE)
_SNAP_DIRECTION = re.compile(r"^[^\w\n]*(un)?directed\b", re.IGNORECASE | re.MULTILINE)


def konect_kind(comments: list[str]) -> str | None:
    """Return the `sym`, `asym` or `bip` of KONECT's first comment."""
    found = _KONECT.match(comments[0]) if comments else None
    return found[1].lower() if found else None


def says_directed(comments: list[str]) -> bool | None:
    if kind := konect_kind(comments):
        return kind == "asym"
    found = _SNAP_DIRECTION.search("\n".join(comments))
    return not found[1] if found else None


def triple_in(comments: list[str]) -> tuple[int, int, int] | None:
    """Find the three numbers of a comment such as `% 29 12 12`."""
    found = next(filter(None, map(_TRIPLE.fullmatch, comments)), None)
    return (int(found[1]), int(found[2]), int(found[3])) if found else None


def declared_sides(document: Document, comments: list[str], listed: int) -> tuple[int, int] | None:
    """Return each column's number of vertices from a comment, if its number of edges is right.

    One that disagrees gets only a note: people keep the comments when they take a sample.
    """
    if triple := triple_in(comments):
        m, left, right = triple
        if m != listed and triple[2] == listed:
            left, right, m = triple
    elif found := _SNAP_SIZE.search("\n".join(comments)):
        left = right = int(found[1])
        m = int(found[2])
    else:
        return None
    if listed not in (m, 2 * m):
        doubt = ", so it may be cut short" if listed < m else ""
        document.note(f"a comment declares {counted(m, 'edge')} but it lists {listed:,}{doubt}")
        return None
    return left, right

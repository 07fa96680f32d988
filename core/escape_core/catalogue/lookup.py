"""The list of catalogues, and the one place where text, an id or a name becomes a pattern."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from numbers import Integral
from typing import Any

from escape_core.catalogue.collection import Catalogue, PatternLike
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.families import EXAMPLE_NAMES, family_member, names_by_canonical
from escape_core.catalogue.pattern import MOST_VERTICES, Pattern
from escape_core.catalogue.patterns import BARE_EDGE, PATTERNS, check_size
from escape_core.catalogue.quads import QUADS
from escape_core.catalogue.six import SIXES
from escape_core.catalogue.syntax import parse_pattern
from escape_core.catalogue.triads import TRIADS
from escape_core.errors import InputError

CATALOGUES = (PATTERNS, BARE_EDGE, TRIADS, QUADS, SIXES)
"""No two have the same id. A name means the pattern of the first that has it."""
_LONGEST_NAME = 60


def as_pattern(pattern: PatternLike) -> Pattern:
    """Make a `Pattern` of text, a name, an id or a NetworkX graph.

    Parameters
    ----------
    pattern : str, networkx.Graph or Pattern
        An id or a name, such as "5-18", "wheel", "6-cycle" or "K3,3", is induced. Written clauses,
        such as "a->b->c, a!>c", leave the other pairs free. So does a graph, in which an attribute
        `where` is a condition on its vertex or edge.

    Returns
    -------
    Pattern
        It draws itself in a notebook, and prints as text that reads back.

    Examples
    --------
    >>> [as_pattern(text).id for text in ("5-18", "Wheel", "bi-fan", "butterfly", "030t")]
    ['5-18', '5-18', '204', '4-4', '030T']
    >>> print(as_pattern("a -> b[age > 30] ; b -> c"))
    a, b[age>30], a->b->c
    """
    if hasattr(pattern, "nodes") and hasattr(pattern, "is_directed"):
        return _of_networkx(pattern)
    if not isinstance(pattern, str | Integral | Pattern):
        raise InputError(f"A pattern is text or a NetworkX graph, not {type(pattern).__name__}.")
    if found := find_pattern(pattern):
        return found
    text = str(pattern).strip()
    if len(text) < _LONGEST_NAME and re.fullmatch(r"[\w -]+", text):
        names = {p.name.lower() for catalogue in CATALOGUES for p in catalogue.values()}
        near = get_close_matches(text.lower(), sorted({*names, *EXAMPLE_NAMES}), 1, 0.8)
        if near or re.fullmatch(r"[\w ]+|[0-9]+-\w+|.*\w +\w.*", text):
            raise InputError(
                f"{text!r} is not the id of a pattern, such as '5-18', '030T' or '204', nor the "
                "name of just one, such as 'wheel' or '6-cycle'; "
                + (f"did you mean {near[0]!r}?" if near else "or write one, as in 'a-b-c-a'.")
            )
    return parse_pattern(str(pattern))


def find_pattern(pattern: PatternLike) -> Pattern | None:
    """Find the pattern with this id or name, in any case of letters. A pattern stays as it is."""
    if isinstance(pattern, Pattern):
        return pattern
    if len(text := str(pattern).strip()) >= _LONGEST_NAME:
        return None
    for catalogue in CATALOGUES:
        if text in catalogue:
            return catalogue[text]
    text = text.lower()
    for catalogue in CATALOGUES:
        named = [p for p in catalogue.values() if text in (p.id.lower(), p.name.lower(), p.alias)]
        if text and len(named) == 1:
            return named[0]
    member = family_member(text)
    return find_pattern(member) if isinstance(member, str) else member and (member.entry or member)


def _of_networkx(graph: Any) -> Pattern:
    if not 0 < len(graph) <= MOST_VERTICES:
        raise InputError(f"A pattern has 1 to {MOST_VERTICES} vertices, not {len(graph):,}.")
    names = [str(v) if isinstance(v, str) else f"v{v}" for v in graph]
    if len(set(names)) < len(names) or not all(re.fullmatch(r"\w+", name) for name in names):
        names = [f"v{i}" for i in range(len(graph))]
    name, link = dict(zip(graph, names, strict=True)), "->" if graph.is_directed() else "-"
    vertices = [name[v] + (f"[{test}]" if test else "") for v, test in graph.nodes(data="where")]
    edges = [
        name[u] + (f"-[{test}]" if test else "") + link + name[v]
        for u, v, test in graph.edges(data="where")
    ]
    return parse_pattern(", ".join(vertices + edges))


def usual_name(pattern: Pattern) -> str:
    """The name of an induced pattern in a catalogue or a family, or nothing."""
    if entry := entry_for(pattern):
        return entry.name
    return names_by_canonical(pattern.size).get(pattern.canonical, "")


def patterns_of(size: int, connected: bool | None = None, directed: bool = False) -> list[Pattern]:
    """The patterns of one size: the connected ones, the disconnected ones or, by default, all."""
    check_size(size)
    of_size = (p for catalogue in _holding(size, directed) for p in catalogue.values())
    return [p for p in of_size if p.size == size and connected in (None, p.connected)]


def ids_of(size: int, connected: bool | None = None, directed: bool = False) -> list[str]:
    """The ids of `patterns_of`. There are no directed ones of size 5."""
    return [pattern.id for pattern in patterns_of(size, connected, directed)]


def ids_up_to(size: int, connected: bool | None = None, directed: bool = False) -> list[str]:
    """The `ids_of` every size from 3 to `size`."""
    check_size(size)
    return [id_ for k in range(3, size + 1) for id_ in ids_of(k, connected, directed)]


def _holding(size: int, directed: bool) -> list[Catalogue]:
    return [each for each in CATALOGUES if size in each.sizes and each.directed == directed]


def entry_for(pattern: Pattern) -> Pattern | None:
    """The catalogue's pattern that differs from this one by its numbering at most."""
    for catalogue in _holding(pattern.size, pattern.directed):
        if found := catalogue.by_canonical.get(pattern.canonical):
            return found
    return None


def pattern_svg(pattern_id: PatternLike, *, size: int = 40, mark: Sequence[int] = ()) -> Html:
    """Draw any pattern.

    Parameters
    ----------
    pattern_id : str or Pattern
        A pattern, or its id or name.
    size : int
        The width and height, in pixels.
    mark : sequence of int
        A vertex, an edge or an arc to pick out, as in `Role.at`.

    Returns
    -------
    str
        An `<svg>` element.

    Examples
    --------
    >>> pattern_svg("5-18", mark=(0,)).count("<circle"), pattern_svg("bi-fan").count("<polygon")
    (5, 4)
    """
    return as_pattern(pattern_id).svg(size=size, mark=mark)

"""The list of catalogues, and the one place where text, an id or a name becomes a pattern."""

import re
from collections.abc import Sequence
from functools import cache
from numbers import Integral
from typing import Any

from escape_core.catalogue.collection import Catalogue, PatternLike
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.families import family_member, names_by_canonical, plain_name
from escape_core.catalogue.pattern import MOST_VERTICES, Clause, Pattern
from escape_core.catalogue.patterns import BARE_EDGE, PATTERNS, check_size
from escape_core.catalogue.quads import QUADS
from escape_core.catalogue.six import SIXES
from escape_core.catalogue.syntax import check_length, parse_pattern, without_kind
from escape_core.catalogue.triads import TRIADS
from escape_core.catalogue.two_mode import TWO_MODE_MOTIFS
from escape_core.errors import InputError

CATALOGUES = (PATTERNS, BARE_EDGE, TRIADS, QUADS, SIXES, TWO_MODE_MOTIFS)
"""No two have the same id. A name means the pattern of the first that has it."""
_LONGEST_NAME = 60


def as_pattern(pattern: PatternLike) -> Pattern:
    """Make a `Pattern` of text, a name, an id or a NetworkX graph.

    Parameters
    ----------
    pattern : str, networkx.Graph or Pattern
        An id or a name, such as "5-18", "wheel", "6-cycle" or "K3,3", is induced. Written clauses,
        such as "a->b->c, a!>c", leave the other pairs free. So does a graph, in which an attribute
        `where` is a condition on its vertex or edge. A last clause "induced" or "non-induced"
        overrides either.

    Returns
    -------
    Pattern
        It draws itself in a notebook, and prints as text that reads back.

    Examples
    --------
    >>> [as_pattern(text).id for text in ("5-18", "Wheel", "bi-fan", "butterfly", "030t")]
    ['5-18', '5-18', '204', '4-4', '030T']
    >>> print(as_pattern("a -> b[age > 30] ; b -> c"))
    a->b[age>30]->c
    """
    # Late, since it asks this module for the names.
    from escape_core.catalogue.misnames import resembles_name, unknown_name

    if hasattr(pattern, "nodes") and hasattr(pattern, "is_directed"):
        return _of_networkx(pattern)
    if not isinstance(pattern, str | Integral | Pattern):
        raise InputError(f"A pattern is text or a NetworkX graph, not {type(pattern).__name__}.")
    if isinstance(pattern, Pattern):
        return pattern
    check_length(text := str(pattern))
    name, induced = without_kind(text)
    if found := find_pattern(name.strip().strip(",;")):
        return found.as_non_induced() if induced is False else found
    if resembles_name(name):
        raise unknown_name(name.strip())
    return parse_pattern(text)


def find_pattern(pattern: PatternLike) -> Pattern | None:
    """Find the pattern with this id or name, in any case of letters. A pattern stays as it is."""
    if isinstance(pattern, Pattern):
        return pattern
    text = str(pattern).strip()
    if not 0 < len(text) < _LONGEST_NAME or re.search(r"[<>!\[]", text):
        return None
    for catalogue in CATALOGUES:
        if text in catalogue:
            return catalogue[text]
    for place, _ in enumerate(CATALOGUES):
        if len(named := _by_name(place).get(plain_name(text), [])) == 1:
            return named[0]
    member = family_member(text)
    return find_pattern(member) if isinstance(member, str) else member and (member.entry or member)


@cache
def _by_name(place: int) -> dict[str, list[Pattern]]:
    """The patterns of the catalogue at this place, by their plain ids, names and aliases."""
    named: dict[str, list[Pattern]] = {}
    for p in CATALOGUES[place].values():
        for name in set(map(plain_name, (p.id, p.name, p.alias))):
            named.setdefault(name, []).append(p)
    return named


def _of_networkx(graph: Any) -> Pattern:
    if not 0 < len(graph) <= MOST_VERTICES:
        raise InputError(f"A pattern has 1 to {MOST_VERTICES} vertices, not {len(graph):,}.")
    names = [v if isinstance(v, str) else f"v{v}" for v in graph]
    if len(set(names)) < len(names) or not all(re.fullmatch(r"\w+", name) for name in names):
        names = []
    number = {v: place for place, v in enumerate(graph)}
    clauses = [Clause("vertex", (number[v],), c) for v, c in graph.nodes(data="where") if c]
    for u, v, condition in graph.edges(data="where"):
        if u == v:
            raise InputError(f"A pattern's vertex cannot be joined to itself, as {u!r} is.")
        kind = "arc" if graph.is_directed() else "edge"
        clauses.append(Clause(kind, (number[u], number[v]), condition or ""))
    return Pattern.of(len(graph), clauses, names)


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
    try:
        pattern = as_pattern(pattern_id)
    except InputError as error:
        raise _UnknownPattern(str(error)) from None
    return pattern.svg(size=size, mark=mark)


class _UnknownPattern(InputError, KeyError):
    """Also a KeyError, which is what released programs catch around a drawing."""

    __str__ = InputError.__str__  # A KeyError's would put the sentence in quotes.

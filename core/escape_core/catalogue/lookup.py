"""The list of catalogues, and the one place where an id or a name becomes a pattern."""

from collections.abc import Sequence

from escape_core.catalogue.collection import Catalogue, PatternLike
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.pattern import Pattern
from escape_core.catalogue.patterns import BARE_EDGE, PATTERNS, check_size
from escape_core.catalogue.quads import QUADS
from escape_core.catalogue.triads import TRIADS
from escape_core.errors import InputError

CATALOGUES = (PATTERNS, BARE_EDGE, TRIADS, QUADS)
"""No two have the same id. A name means the pattern of the first that has it."""


def as_pattern(pattern: PatternLike) -> Pattern:
    """Find the pattern with this id or name, in any case of letters. A pattern stays as it is.

    >>> [as_pattern(text).id for text in ("5-18", "Wheel", "bi-fan", "diamond", "030t")]
    ['5-18', '5-18', '204', '4-5', '030T']
    """
    if found := find_pattern(pattern):
        return found
    raise InputError(
        f"{pattern!r} is not the id of a pattern, such as '5-18', '030T' or '204', "
        "nor the name of just one, such as 'wheel'."
    )


def find_pattern(pattern: PatternLike) -> Pattern | None:
    """Do as `as_pattern` does, for text that may as well mean something else."""
    if isinstance(pattern, Pattern):
        return pattern
    text = str(pattern)
    for catalogue in CATALOGUES:
        if text in catalogue:
            return catalogue[text]
    for catalogue in CATALOGUES:
        named = [p for p in catalogue.values() if text.lower() in (p.id.lower(), p.name.lower())]
        if len(named) == 1:
            return named[0]
    return None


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

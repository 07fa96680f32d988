"""The list of catalogues, and the one place where an id or a name becomes a pattern."""

from collections.abc import Sequence

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.pattern import Pattern
from escape_core.catalogue.patterns import BARE_EDGE, PATTERNS
from escape_core.catalogue.quads import QUADS
from escape_core.catalogue.triads import TRIADS
from escape_core.errors import InputError

CATALOGUES = (PATTERNS, BARE_EDGE, TRIADS, QUADS)
"""No two have the same id. A name means the pattern of the first that has it."""


def as_pattern(pattern: PatternLike) -> Pattern:
    """The pattern with this id or name, in any case of letters. A pattern is returned as it is.

    >>> [as_pattern(text).id for text in ("5-18", "Wheel", "bi-fan", "diamond", "030t")]
    ['5-18', '5-18', '204', '4-5', '030T']
    """
    if isinstance(pattern, Pattern):
        return pattern
    text = str(pattern)
    for catalogue in CATALOGUES:
        if found := catalogue.get(text):
            return found
    for catalogue in CATALOGUES:
        named = [p for p in catalogue.values() if text.lower() in (p.id.lower(), p.name.lower())]
        if len(named) == 1:
            return named[0]
    raise InputError(
        f"{pattern!r} is not the id of a pattern, such as '5-18', '030T' or '204', "
        "nor the name of just one, such as 'wheel'."
    )


def entry_for(pattern: Pattern) -> Pattern | None:
    """The catalogue's pattern that differs from this one by its numbering at most."""
    for catalogue in CATALOGUES:
        could_hold = pattern.size in catalogue.sizes and pattern.directed == catalogue.directed
        if could_hold and (found := catalogue.by_canonical.get(pattern.canonical)):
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

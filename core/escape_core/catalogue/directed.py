"""Triads and quads together, and beside the undirected patterns. No two have the same id."""

from escape_core.catalogue import lookup
from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_core.catalogue.patterns import PATTERNS
from escape_core.catalogue.quads import QUADS
from escape_core.catalogue.triads import TRIADS

DIGRAPHS = TRIADS | QUADS
any_pattern = as_pattern
any_svg = pattern_svg
ids_of = lookup.ids_of


def connected_id(pattern: str) -> str | None:
    """The id of the connected pattern with this id or name. A shape's name means it undirected.

    >>> [connected_id(text) for text in ("5-18", "Wheel", "bi-fan", "diamond", "3-d1")]
    ['5-18', '5-18', '204', '4-5', None]
    """
    text = str(pattern).casefold()
    for catalogue in (PATTERNS, DIGRAPHS):
        found = [p for p in catalogue.values() if text in (p.id.casefold(), p.name.casefold())]
        if len(found) == 1 and found[0].connected:
            return found[0].id
    return None

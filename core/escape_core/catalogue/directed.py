"""Triads and quads together, and beside the undirected patterns. No two have the same id."""

from itertools import combinations

from escape_core.catalogue.digraphs import code_of, led_by
from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_core.catalogue.patterns import PATTERNS, patterns_of
from escape_core.catalogue.quads import QUADS
from escape_core.catalogue.triads import TRIAD_CLASSES, TRIADS

DIGRAPHS = TRIADS | QUADS
any_pattern = as_pattern
any_svg = digraph_svg = pattern_svg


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


def ids_of(size: int, connected: bool | None = None, directed: bool = False) -> list[str]:
    """The patterns of one size, as for `patterns_of`. There are no directed ones of size 5."""
    patterns = DIGRAPHS.values() if directed else patterns_of(size)
    return [p.id for p in patterns if p.size == size and connected in (None, p.connected)]


def triads_in(quad_id: str) -> set[str]:
    """The triads that a quad's vertices induce."""
    code, ids = code_of(QUADS[quad_id].arcs), list(TRIADS)
    triples = combinations(range(4), 3)
    return {ids[TRIAD_CLASSES.numbers[led_by(4, three)[code] % 64]] for three in triples}

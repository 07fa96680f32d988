"""Triads and quads together, and beside the undirected patterns. No two have the same id."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from types import MappingProxyType

from escape_core.catalogue.digraphs import Digraph, code_of, led_by
from escape_core.catalogue.drawing import Html, graph_svg, pattern_svg
from escape_core.catalogue.patterns import PATTERNS, Pattern, patterns_of
from escape_core.catalogue.quads import QUADS, quad_positions
from escape_core.catalogue.triads import CORNERS, TRIAD_CLASSES, TRIADS

DIGRAPHS: Mapping[str, Digraph] = MappingProxyType({**TRIADS, **QUADS})


def any_pattern(pattern_id: str) -> Pattern | Digraph:
    return DIGRAPHS.get(pattern_id) or PATTERNS[pattern_id]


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


def any_svg(pattern_id: str, *, size: int = 40, mark: Sequence[int] = ()) -> Html:
    draw = digraph_svg if pattern_id in DIGRAPHS else pattern_svg
    return draw(pattern_id, size=size, mark=mark)


def ids_of(size: int, connected: bool | None = None, directed: bool = False) -> list[str]:
    """The patterns of one size, as for `patterns_of`. There are no directed ones of size 5."""
    patterns = DIGRAPHS.values() if directed else patterns_of(size)
    return [p.id for p in patterns if p.size == size and connected in (None, p.connected)]


def triads_in(quad_id: str) -> set[str]:
    """The triads that a quad's vertices induce."""
    code, ids = code_of(QUADS[quad_id].arcs), list(TRIADS)
    triples = combinations(range(4), 3)
    return {ids[TRIAD_CLASSES.numbers[led_by(4, three)[code] % 64]] for three in triples}


def digraph_svg(pattern_id: str, *, size: int = 40, mark: Sequence[int] = ()) -> Html:
    """The drawing of a triad or a quad, with arrows.

    Parameters
    ----------
    pattern_id : str
        A key of `TRIADS` or `QUADS`.
    size : int
        The width and height, in pixels.
    mark : sequence of int
        A vertex or an arc to pick out, as in a role's `at`.

    Returns
    -------
    str
        An `<svg>` element.

    Examples
    --------
    >>> digraph_svg("204").count("<polygon")
    4
    """
    positions = CORNERS if pattern_id in TRIADS else quad_positions(pattern_id)
    return graph_svg(positions, DIGRAPHS[pattern_id].arcs, directed=True, mark=mark, size=size)

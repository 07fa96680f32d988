"""Triads and quads together. No quad's id is a triad's."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from escape_core.catalogue.digraphs import Digraph
from escape_core.catalogue.drawing import Html, graph_svg
from escape_core.catalogue.quads import QUADS, quad_positions
from escape_core.catalogue.triads import CORNERS, TRIADS

DIGRAPHS: Mapping[str, Digraph] = MappingProxyType({**TRIADS, **QUADS})


def digraphs_of(size: int, connected: bool | None = None) -> list[Digraph]:
    """The triads or the quads: the connected ones, the disconnected ones or, by default, all."""
    return [p for p in DIGRAPHS.values() if p.size == size and connected in (None, p.connected)]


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

"""The 218 digraphs on four vertices, and the 697 vertex orbits of the connected ones."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import permutations, product
from types import MappingProxyType

import numpy as np

from escape_core.catalogue.digraphs import (
    Classes,
    Digraph,
    DirectedRole,
    code_of,
    led_by,
    mfinder_ids,
    parse_arcs,
    renumbered,
)
from escape_core.catalogue.drawing import Point, pattern_positions
from escape_core.catalogue.patterns import identify
from escape_core.support.plurals import counted

_NAMED = {
    "01 02 03": "out-star of three",
    "10 20 30": "in-star of three",
    "01 12 23": "chain of four",
    "02 03 12 13": "bi-fan",
    "01 02 13 23": "bi-parallel",
    "01 12 23 30": "feedback loop of four",
    "01 02 03 12 13": "two-output feed-forward loop",
    "02 03 12 13 23": "two-input feed-forward loop",
    "01 02 03 13 23": "two-path feed-forward loop",
}
_NAMES = {int(mfinder_ids(4)[code_of(parse_arcs(arcs))]): name for arcs, name in _NAMED.items()}
_OWN_OUTLINES = {
    "bi-fan": ((-0.85, 0.85), (0.85, 0.85), (-0.85, -0.85), (0.85, -0.85)),
    "bi-parallel": ((0.0, 1.0), (-0.9, 0.0), (0.9, 0.0), (0.0, -1.0)),
}


def _quad(id_: int) -> Digraph:
    """One with no usual name is called after its shape."""
    arcs = tuple((a, b) for a, b in product(range(4), repeat=2) if id_ >> 4 * a + b & 1)
    edges = {(min(arc), max(arc)) for arc in arcs}
    name, mutual = identify(4, edges).name, len(arcs) - len(edges)
    name += f", {counted(mutual, 'mutual pair')}" if mutual else ""
    return Digraph(str(id_), _NAMES.get(id_, name), arcs, 4)


QUADS: Mapping[str, Digraph] = MappingProxyType(
    {str(id_): _quad(id_) for id_ in sorted(set(mfinder_ids(4).tolist()))}
)
"""Each of the 218 digraphs on four vertices as a `Digraph`, by mfinder's id as text."""


def _first_members() -> Iterator[tuple[str, int]]:
    """One vertex of each orbit of each connected quad."""
    least = np.min([renumbered((0, *rest)) for rest in permutations((1, 2, 3))], axis=0)
    seen_from = [least[led_by(4, (v,))] for v in range(4)]
    for quad in QUADS.values():
        if quad.connected:
            code = code_of(quad.arcs)
            views = [view[code] for view in seen_from]
            yield from ((quad.id, v) for v in range(4) if views.index(views[v]) == v)


QUAD_ROLES = tuple(
    DirectedRole(number, f"{id_} vertex {v}", id_, (v,))
    for number, (id_, v) in enumerate(_first_members())
)
"""The `DirectedRole` of each of the 697 vertex orbits of the 199 connected quads.

They are numbered by their quad's id, and then by their first vertex in mfinder's numbering.
"""

QUAD_CLASSES = Classes.of((quad, ()) for quad in QUADS.values())


@cache
def quad_role_classes() -> Classes:
    return Classes.of((QUADS[role.pattern], role.at) for role in QUAD_ROLES)


@cache
def quad_positions(quad_id: str) -> tuple[Point, ...]:
    """Where each vertex is drawn: on the outline of its shape, with most arrows pointing down."""
    quad = QUADS[quad_id]
    # A vertex in the middle would leave no room for two arrowheads on an edge.
    shape = "4-4" if quad.shape.id in ("4-1", "4-3") else quad.shape.id
    outline = _OWN_OUTLINES.get(quad.name) or pattern_positions(shape)
    edges = {frozenset(edge) for edge in quad.shape.edges}
    placings = [
        tuple(outline[place] for place in to)
        for to in permutations(range(4))
        if quad.name in _OWN_OUTLINES or {frozenset((to[a], to[b])) for a, b in quad.arcs} == edges
    ]
    return max(placings, key=lambda at: sum(at[a][1] - at[b][1] for a, b in quad.arcs))

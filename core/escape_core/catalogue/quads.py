"""The 218 digraphs on four vertices, and the 697 vertex orbits of the connected ones."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from escape_core.catalogue.collection import Catalogue
from escape_core.catalogue.digraphs import (
    CodeClasses,
    code_of,
    led_by,
    mfinder_ids,
    parse_pairs,
    renumbered,
)
from escape_core.catalogue.pattern import Pattern, Role
from escape_core.catalogue.patterns import identify
from escape_core.catalogue.triads import TRIAD_CLASSES, TRIADS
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
_NAMES = {int(mfinder_ids(4)[code_of(parse_pairs(arcs))]): name for arcs, name in _NAMED.items()}


def _quad(id_: int) -> Pattern:
    """Build a quad from its mfinder id. One with no usual name is called after its shape."""
    arcs = tuple((a, b) for a, b in product(range(4), repeat=2) if id_ >> 4 * a + b & 1)
    edges = {(min(arc), max(arc)) for arc in arcs}
    shape, mutual = identify(4, edges), len(arcs) - len(edges)
    name = f"{shape.name}, {counted(mutual, 'mutual pair')}" if mutual else shape.name
    known = {"shape": shape, "connected": shape.connected}
    return Pattern.listed(str(id_), _NAMES.get(id_, name), 4, arcs, True, **known)


QUADS = Catalogue(
    "quads", (4,), lambda: map(_quad, sorted(set(mfinder_ids(4).tolist()))), directed=True
)
"""Each of the 218 digraphs on four vertices as a `Pattern`, by mfinder's id as text."""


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
    Role(number, f"{id_} vertex {v}", id_, (v,), "directed")
    for number, (id_, v) in enumerate(_first_members())
)
"""The `Role` of each of the 697 vertex orbits of the 199 connected quads.

They are numbered by their quad's id, and then by their first vertex in mfinder's numbering.
"""

QUAD_CLASSES = CodeClasses.of(4, ((quad.arcs, ()) for quad in QUADS.values()))


@cache
def quad_role_classes() -> CodeClasses:
    return CodeClasses.of(4, ((QUADS[role.pattern].arcs, role.at) for role in QUAD_ROLES))


def triads_in(quad_id: str) -> set[str]:
    """The triads that a quad's vertices induce."""
    code, ids = code_of(QUADS[quad_id].arcs), list(TRIADS)
    triples = combinations(range(4), 3)
    return {ids[TRIAD_CLASSES.numbers[led_by(4, three)[code] % 64]] for three in triples}

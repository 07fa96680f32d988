"""What the directed passes share.

A *dyad* says how one vertex is joined to another. A third vertex x has one of 16 *kinds* towards a
pair u, v: dyad(u, x) + 4·dyad(v, x). The nine kinds that are joined to both have a *cell* each.

A triad's *code* is dyad(u, v) + 4·kind(x). A quad's adds 64·kind(y) + 1024·dyad(x, y).
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.records import Ranked

NONE, OUT, IN, MUTUAL = range(4)
KINDS, CELLS, TRIAD_CODES, QUAD_CODES = 16, 9, 64, 4096


class Directions(NamedTuple):
    """What the directed passes take as known."""

    dyads: Array
    """By slot, from the row's own vertex."""
    edge_of: Array
    """By slot: a number under m, the same for both slots of an edge."""
    degrees: Array
    """At 4v + dyad: how many neighbours v has by that dyad."""
    triangles: Array
    """For each edge, from its lower end: the apexes in each cell."""
    triad_of: Array
    """By code: the total that it goes to or, in a pass over roles, the orbit of its vertex 0."""
    quad_of: Array
    """The same. For roles there is a table of orbits for each of the four vertices in turn."""


NO_DIRECTIONS = Directions(
    *(np.empty(0, kind) for kind in (np.uint8, np.int32, np.int32, np.uint32, np.int16, np.int16))
)


@helper
def reverse(dyad: int) -> int:
    return dyad >> 1 | (dyad & 1) << 1


@helper
def cell_of(from_u: int, from_v: int) -> int:
    return 3 * from_u + from_v - 4


@helper
def kind_of(cell: int) -> int:
    return cell // 3 + 1 | cell % 3 + 1 << 2


@helper
def triad_code(uv: int, ux: int, vx: int) -> int:
    return uv | ux << 2 | vx << 4


@kernel
def fill_directions(
    ranked: Ranked, known: Directions, arcs: Array, rank: Array, slots: Array
) -> None:
    """Fill in the dyads, edge numbers and degrees. `slots` has each arc's upward slot."""
    g, k, edges = unchecked(ranked), unchecked(known), 0
    for arc in range(len(arcs)):
        k.dyads[slots[arc]] |= OUT if rank[arcs[arc, 0]] < rank[arcs[arc, 1]] else IN
    for u in range(len(rank)):
        for up in range(g.split[u], g.start[u + 1]):
            down, dyad = g.mirror[up], k.dyads[up]
            k.dyads[down] = reverse(dyad)
            k.edge_of[up] = k.edge_of[down] = edges
            k.degrees[4 * u + dyad] += 1
            k.degrees[4 * g.row[up] + reverse(dyad)] += 1
            edges += 1


@helper
def count_kinds(g: Ranked, k: Directions, n: int, u: int, slot: int, kinds: Array) -> None:
    """How many of the other n − 2 vertices are of each kind towards u and the one in `slot`."""
    v, uv = g.row[slot], k.dyads[slot]
    for dyad in range(1, 4):
        kinds[dyad] = k.degrees[4 * u + dyad] - (dyad == uv)
        kinds[dyad << 2] = k.degrees[4 * v + dyad] - (dyad == reverse(uv))
    for ux in range(1, 4):
        for vx in range(1, 4):
            cell = cell_of(ux, vx) if u < v else cell_of(vx, ux)
            kinds[ux | vx << 2] = apexes = k.triangles[CELLS * k.edge_of[slot] + cell]
            kinds[ux] -= apexes
            kinds[vx << 2] -= apexes
    kinds[NONE] = n - 2
    for kind in range(1, KINDS):
        kinds[NONE] -= kinds[kind]


@helper
def list_kinds(kinds: Array, first: int, present: Array) -> int:
    """List the kinds from `first` on that some vertex has: in a sparse graph, few."""
    found = 0
    for kind in range(first, KINDS):
        present[found] = kind
        found += kinds[kind] != 0
    return found

"""The passes over directed triads. Only triangles are listed; the rest follows from degrees."""

import numpy as np

from escape_core.kernels.directed.dyads import (
    CELLS,
    KINDS,
    MUTUAL,
    Directions,
    cell_of,
    count_kinds,
    reverse,
)
from escape_core.kernels.jit import Array, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.neighbourhood import list_higher_edges
from escape_core.kernels.ranked.records import Ranked, Work

ROLES = 36


@kernel
def edge_triangles(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """The apexes of each edge, by cell."""
    g, k, w = unchecked(ranked), unchecked(known), unchecked(work)
    for u in range(first, stop):
        if list_higher_edges(g, w, u, by_slot=True) == 0:
            continue
        up = g.split[u]
        for a in range(g.start[u + 1] - up):
            for edge in range(w.local_start[a], w.local_start[a + 1]):
                b, slot = w.local_target[edge], w.local_edge[edge]
                uv, ux, vx = k.dyads[up + a], k.dyads[up + b], k.dyads[slot]
                w.results[CELLS * k.edge_of[up + a] + cell_of(ux, vx)] += 1
                w.results[CELLS * k.edge_of[up + b] + cell_of(uv, reverse(vx))] += 1
                w.results[CELLS * k.edge_of[slot] + cell_of(reverse(uv), reverse(ux))] += 1


@kernel
def vertex_roles(ranked: Ranked, known: Directions, work: Work, first: int, stop: int) -> None:
    """Each vertex's triads, once for each of its edges in them: under d·n < 2^60."""
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), len(ranked.split)
    kinds = np.empty(KINDS, np.int64)
    for u in range(first, stop):
        for slot in range(g.start[u], g.start[u + 1]):
            count_kinds(g, k, n, u, slot, kinds)
            for kind in range(KINDS):
                w.results[ROLES * u + k.triad_of[k.dyads[slot] | kind << 2]] += kinds[kind]


@kernel
def arc_roles(ranked: Ranked, known: Directions, tails: Array, slots: Array, roles: Array) -> None:
    """Fill a row for each arc, given its upward slot: one-way arcs have the first 16 columns."""
    g, k, n = unchecked(ranked), unchecked(known), len(ranked.split)
    for arc in range(len(slots)):
        slot = g.mirror[slots[arc]] if g.row[slots[arc]] == tails[arc] else slots[arc]
        count_kinds(g, k, n, tails[arc], slot, roles[arc, KINDS * (k.dyads[slot] == MUTUAL) :])

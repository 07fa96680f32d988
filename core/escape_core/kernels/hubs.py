"""The hubs' share of the pair pass: the top of the degree order, from `Known.first_hub` on."""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.neighbourhood import choose_2
from escape_core.kernels.records import Known, Ranked, Sum, Work


@kernel
def fill_hub_masks(ranked: Ranked, known: Known) -> None:
    g, k = unchecked(ranked), unchecked(known)
    for bit in range(len(ranked.split) - k.first_hub):
        hub = k.first_hub + bit
        for slot in range(g.start[hub], g.start[hub + 1]):
            k.hub_masks[g.row[slot] * k.hub_words + (bit >> 6)] |= 1 << (bit & 63)


@kernel
def triple_steps(ranked: Ranked, steps: Array) -> None:
    """The steps that `hub_triples` would take for each of the highest vertices, from the top."""
    g = unchecked(ranked)
    for above in range(len(steps)):
        a = len(ranked.split) - 1 - above
        total = choose_2(above)
        for slot in range(g.start[a], g.start[a + 1]):
            total += choose_2(g.start[g.row[slot] + 1] - g.mirror[slot])
        steps[above] = total


@helper
def adjacent(known: Known, v: int, hub: int) -> int:
    bit = hub - known.first_hub
    return known.hub_masks[v * known.hub_words + (bit >> 6)] >> (bit & 63) & 1


@helper
def count_holders(g: Ranked, table: Array, a: int, first: int, side: int) -> None:
    """For hubs a < b < c, count their common neighbours in row b and column c, from `first`."""
    for slot in range(g.start[a], g.start[a + 1]):
        end = g.start[g.row[slot] + 1]
        for b_slot in range(g.mirror[slot] + 1, end - 1):
            base = (g.row[b_slot] - first) * side - first
            for c_slot in range(b_slot + 1, end):
                table[np.uint32(base + g.row[c_slot])] += 1


@kernel
def hub_triples(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """A triple of hubs a < b < c with s common neighbours lies in B for (s|2) pairs."""
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), len(ranked.split)
    first = max(first, k.first_hub)
    side = n - first
    shared = np.zeros(side * side if first < stop else 0, np.int32)
    for a in range(first, stop):
        count_holders(g, shared, a, first, side)
        for b in range(a + 1, n):
            for c in range(b + 1, n):
                cell = np.uint32((b - first) * side + c - first)
                holders, shared[cell] = choose_2(shared[cell]), 0
                if holders:
                    edges = adjacent(k, a, b) + adjacent(k, a, c) + adjacent(k, b, c)
                    add_product(w.totals, Sum.TRIPLES_X3, holders, 3)
                    add_product(w.totals, Sum.TRIPLE_EDGES, holders, edges)
                    add_product(w.totals, Sum.TRIPLE_WEDGES, holders, choose_2(edges))

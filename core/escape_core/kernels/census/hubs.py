"""The hubs' share of the pair pass: the top of the degree order, from `Known.first_hub` on."""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel, lowest_bit
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.ranked.neighbourhood import choose_2, list_neighbours
from escape_core.kernels.ranked.records import Known, Ranked, Sum, Work


@kernel
def fill_hub_masks(ranked: Ranked, known: Known) -> None:
    g, k = unchecked(ranked), unchecked(known)
    for hub in range(k.first_hub, g.vertices):
        word, bit = divmod(hub - k.first_hub, 64)
        for at in range(g.down[hub], g.down[hub + 1]):
            k.hub_masks[g.lower[at] * k.hub_words + word] |= 1 << bit
        for edge in range(g.up[hub], g.up[hub + 1]):
            k.hub_masks[g.higher[edge] * k.hub_words + word] |= 1 << bit


@kernel
def triple_steps(ranked: Ranked, met: Array, steps: Array) -> None:
    """The steps that `hub_triples` would take for each of the highest vertices, from the top.

    `met` counts the vertices so far that are adjacent to each.
    """
    g = unchecked(ranked)
    for above in range(len(steps)):
        a = g.vertices - 1 - above
        total = choose_2(above)
        for at in range(g.down[a], g.down[a + 1]):
            v = np.uint32(g.lower[at])
            total += choose_2(met[v])
            met[v] += 1
        steps[above] = total


@helper
def adjacent(known: Known, v: int, hub: int) -> int:
    bit = hub - known.first_hub
    return known.hub_masks[v * known.hub_words + (bit >> 6)] >> (bit & 63) & 1


@helper
def count_holders(
    g: Ranked, known: Known, w: Work, table: Array, a: int, first: int, side: int
) -> None:
    """For hubs a < b < c, count their common neighbours in row b and column c, from `first`."""
    skipped = a + 1 - known.first_hub
    for place in range(list_neighbours(g, w, a)):
        masks, held, above = w.around[place] * known.hub_words, 0, -1 << (skipped & 63)
        for word in range(skipped >> 6, known.hub_words):
            hubs, above = known.hub_masks[masks + word] & above, -1
            while hubs:
                c = known.first_hub + 64 * word + lowest_bit(hubs) - first
                hubs &= hubs - 1
                for b in range(held):
                    table[np.uint32(w.members[b] + c)] += 1
                w.members[held] = c * side
                held += 1


@kernel
def hub_triples(ranked: Ranked, known: Known, work: Work, first: int, stop: int) -> None:
    """A triple of hubs a < b < c with s common neighbours lies in B for (s|2) pairs."""
    g, k, w, n = unchecked(ranked), unchecked(known), unchecked(work), ranked.vertices
    first = max(first, k.first_hub)
    side = n - first
    shared = np.zeros(side * side if first < stop else 0, np.int32)
    for a in range(first, stop):
        count_holders(g, k, w, shared, a, first, side)
        for b in range(a + 1, n):
            for c in range(b + 1, n):
                cell = np.uint32((b - first) * side + c - first)
                holders, shared[cell] = choose_2(shared[cell]), 0
                if holders:
                    edges = adjacent(k, a, b) + adjacent(k, a, c) + adjacent(k, b, c)
                    add_product(w.totals, Sum.TRIPLES_X3, holders, 3)
                    add_product(w.totals, Sum.TRIPLE_EDGES, holders, edges)
                    add_product(w.totals, Sum.TRIPLE_WEDGES, holders, choose_2(edges))

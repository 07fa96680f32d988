"""Directed patterns by enumeration. It shares no code with the library."""

from collections import Counter
from functools import cache
from itertools import combinations, permutations


@cache
def canonical(size, arcs, at=()):
    """The least of mfinder's sums over the numberings that put the vertices `at` first."""
    return min(
        sum(1 << size * order.index(a) + order.index(b) for a, b in arcs)
        for order in permutations(range(size))
        if order[: len(at)] == at
    )


def copies(n, arcs, size, induced=True):
    """Each vertex set with each set of arcs on it, renumbered from 0."""
    arcs, pairs = set(map(tuple, arcs)), list(permutations(range(size), 2))
    for vertices in combinations(range(n), size):
        inside = tuple((a, b) for a, b in pairs if (vertices[a], vertices[b]) in arcs)
        for kept in [len(inside)] if induced else range(len(inside) + 1):
            for subset in combinations(inside, kept):
                yield vertices, subset


def count(n, arcs, size, induced=True):
    """Counters by mfinder's id, by (vertex, role) and by (tail, head, role)."""
    totals, at_vertices, on_arcs = Counter(), Counter(), Counter()
    for vertices, inside in copies(n, arcs, size, induced):
        totals[canonical(size, inside)] += 1
        for place, v in enumerate(vertices):
            at_vertices[v, canonical(size, inside, (place,))] += 1
        for a, b in inside if size == 3 else ():
            on_arcs[vertices[a], vertices[b], canonical(size, inside, (a, b))] += 1
    return totals, at_vertices, on_arcs

"""ORCA's orbits by looking at every set of vertices. It shares no code with the library.

The numbering and the edge lists are read from two reference tables beside this file.
"""

import csv
from collections import Counter
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations
from math import comb, prod
from pathlib import Path


def _table(name):
    with Path(__file__).with_name(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _tuples(text):
    return [tuple(map(int, word)) for word in text.split()]


EDGES = {row["id"]: _tuples(row["edges"]) for row in _table("patterns.csv")} | {"edge": [(0, 1)]}
ORBITS = [
    (r["of"], int(r["orbit"]), r["pattern"], _tuples(r["at"])) for r in _table("orca-orbits.csv")
]


@cache
def _labelled():
    """For each connected labelled graph, the orbit of each vertex (v,) and each edge (u, v)."""
    graphs = {}
    for _, orbit, pattern, members in ORBITS:
        size = 1 + max(map(max, EDGES[pattern]))
        for to in permutations(range(size)):
            edges = frozenset(tuple(sorted((to[u], to[v]))) for u, v in EDGES[pattern])
            for member in members:
                graphs.setdefault((size, edges), {})[tuple(sorted(to[v] for v in member))] = orbit
    return graphs


@cache
def _roles(size, edges, induced):
    subsets = [edges] if induced else [s for k in range(11) for s in combinations(edges, k)]
    return Counter(
        role for s in subsets for role in _labelled().get((size, frozenset(s)), {}).items()
    )


def orbits(n, edges, induced):
    """73 counts for each vertex and 68 for each edge, in the order given."""
    joined = [tuple(sorted(edge)) for edge in edges]
    found = {(v,): [0] * 73 for v in range(n)} | {edge: [0] * 68 for edge in joined}
    for size in range(2, 6):
        pairs = list(combinations(range(size), 2))
        for chosen in combinations(range(n), size):
            inside = tuple((i, j) for i, j in pairs if (chosen[i], chosen[j]) in found)
            for (at, orbit), copies in _roles(size, inside, induced).items():
                found[tuple(chosen[i] for i in at)][orbit] += copies
    return [found[v,] for v in range(n)], [found[edge] for edge in joined]


def blow_up_orbits(sizes, joined, root, induced):
    """In closed form, the orbits of a vertex or an edge of `blow_up`, given by its parts."""
    counts, at = [0] * (73 if len(root) == 1 else 68), tuple(range(len(root)))
    left = [size - root.count(part) for part, size in enumerate(sizes)]
    for others in range(1, 6 - len(root)):
        for rest in combinations_with_replacement(range(len(sizes)), others):
            parts, ways = (*root, *rest), prod(comb(left[p], k) for p, k in Counter(rest).items())
            pairs = combinations(range(len(parts)), 2)
            inside = tuple(
                (i, j) for i, j in pairs if tuple(sorted((parts[i], parts[j]))) in joined
            )
            for (place, orbit), copies in _roles(len(parts), inside, induced).items():
                if place == at:
                    counts[orbit] += ways * copies
    return counts

"""Slow and plainly right counters. They share no code with the library, not even its catalogue."""

from collections import Counter
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations
from math import comb, prod

# Written as adjacency of letters, apart from the library's own edge lists.
SHAPES = {
    "3-1": "ab bc", "3-2": "ab bc ca", "3-d1": "", "3-d2": "bc",
    "4-1": "da db dc", "4-2": "ab bc cd", "4-3": "ab bc cd db", "4-4": "ab bc cd da",
    "4-5": "ab bc cd da bd", "4-6": "ab bc cd da ac bd", "4-d1": "", "4-d2": "cd",
    "4-d3": "ac bd", "4-d4": "bc cd", "4-d5": "bc cd db",
    "5-1": "ea eb ec ed", "5-2": "ab bc cd ce", "5-3": "ab bc cd de",
    "5-4": "ac bc cd de ec", "5-5": "ab bc cd de ec", "5-6": "ab bc cd de bd",
    "5-7": "ab bc cd de eb", "5-8": "ab bc cd de ea", "5-9": "ab bc ca cd de ec",
    "5-10": "ab bc bd cd ce de", "5-11": "ab bc bd be cd de", "5-12": "ab bc cd de ea be",
    "5-13": "ad ae bd be cd ce", "5-14": "ad ae bd be cd ce de",
    "5-15": "ab bc bd be cd ce de", "5-16": "ab bc cd ea eb ec ed",
    "5-17": "ad ae bd be cd ce ab", "5-18": "ab bc cd da ea eb ec ed",
    "5-19": "ab ac bc bd be cd ce de", "5-20": "ac ad ae bc bd be cd ce de",
    "5-21": "ab ac ad ae bc bd be cd ce de",
    "5-d1": "", "5-d2": "de", "5-d3": "bc de", "5-d4": "cd de", "5-d5": "cd de ec",
    "5-d6": "eb ec ed", "5-d7": "bc cd de", "5-d8": "bc cd de ec", "5-d9": "bc cd de eb",
    "5-d10": "bc cd de eb ce", "5-d11": "bc bd be cd ce de", "5-d12": "ab cd de",
    "5-d13": "ab cd de ec",
}  # fmt: skip

# Ortmann and Brandes' orbits: a pattern, and the degree of the vertex or of the edge's ends in it.
VERTEX_ORBITS = [
    ("4-d1", 0), ("4-d2", 1), ("4-d2", 0), ("4-d3", 1), ("4-d4", 2), ("4-d4", 1), ("4-d4", 0),
    ("4-d5", 2), ("4-d5", 0), ("4-2", 2), ("4-2", 1), ("4-1", 3), ("4-1", 1), ("4-3", 3),
    ("4-3", 2), ("4-3", 1), ("4-4", 2), ("4-5", 2), ("4-5", 3), ("4-6", 3),
]  # fmt: skip
EDGE_ORBITS = [
    ("4-d2", 1, 1), ("4-d3", 1, 1), ("4-d4", 1, 2), ("4-d5", 2, 2), ("4-2", 1, 2), ("4-2", 2, 2),
    ("4-1", 1, 3), ("4-3", 1, 3), ("4-3", 2, 3), ("4-3", 2, 2), ("4-4", 2, 2), ("4-5", 2, 3),
    ("4-5", 3, 3), ("4-6", 3, 3),
]  # fmt: skip


@cache
def _shape_names():
    names = {}
    for name, shape in SHAPES.items():
        size = int(name[0])
        for order in permutations(range(size)):
            number = dict(zip("abcde", order, strict=False))
            edges = frozenset(tuple(sorted(number[c] for c in pair)) for pair in shape.split())
            assert names.setdefault((size, edges), name) == name
    return names


def shape_name(size, edges):
    return _shape_names()[size, frozenset(edges)]


def _subsets(items):
    return (subset for k in range(len(items) + 1) for subset in combinations(items, k))


def _vertex_sets(n, edges, size):
    """Each set of `size` vertices, with the edges among them by position in the set."""
    joined = {tuple(sorted(edge)) for edge in edges}
    pairs = list(combinations(range(size), 2))
    for chosen in combinations(range(n), size):
        yield chosen, tuple((i, j) for i, j in pairs if (chosen[i], chosen[j]) in joined)


@cache
def _spanning_subgraphs(size, edges):
    return Counter(shape_name(size, subset) for subset in _subsets(edges))


def _totals(weighted_subgraphs):
    induced, non_induced = dict.fromkeys(SHAPES, 0), dict.fromkeys(SHAPES, 0)
    for (size, edges), times in weighted_subgraphs.items():
        induced[shape_name(size, edges)] += times
        for name, copies in _spanning_subgraphs(size, edges).items():
            non_induced[name] += times * copies
    return induced, non_induced


def census(n, edges):
    """The induced and the non-induced counts, by looking at every set of 3, 4 and 5 vertices."""
    sets = ((size, inside) for size in (3, 4, 5) for _, inside in _vertex_sets(n, edges, size))
    return _totals(Counter(sets))


def blow_up_census(sizes, joined):
    """The counts of a graph whose parts are wholly joined or not at all, in closed form.

    `joined` holds pairs (p, q) with p <= q; (p, p) makes part p a clique.
    """
    found = Counter()
    for size in (3, 4, 5):
        for parts in combinations_with_replacement(range(len(sizes)), size):
            pairs = combinations(range(size), 2)
            edges = tuple((i, j) for i, j in pairs if (parts[i], parts[j]) in joined)
            found[size, edges] += prod(comb(sizes[p], k) for p, k in Counter(parts).items())
    return _totals(found)


def orbits(n, edges, induced):
    """A list of 20 counts for each vertex, and a dict from each sorted edge to its 14."""
    at_vertex = [[0] * 20 for _ in range(n)]
    at_edge = {tuple(sorted(edge)): [0] * 14 for edge in edges}
    for chosen, inside in _vertex_sets(n, edges, 4):
        for copy in [inside] if induced else _subsets(inside):
            name, degree = shape_name(4, copy), Counter(i for edge in copy for i in edge)
            for i in range(4):
                at_vertex[chosen[i]][VERTEX_ORBITS.index((name, degree[i]))] += 1
            for i, j in copy:
                orbit = EDGE_ORBITS.index((name, *sorted([degree[i], degree[j]])))
                at_edge[chosen[i], chosen[j]][orbit] += 1
    return at_vertex, at_edge

"""The 49 patterns on 3, 4 and 5 vertices. Every conversion is derived from their edge lists."""

from collections.abc import Iterable
from functools import cache
from itertools import permutations

from escape_core.catalogue.collection import Catalogue
from escape_core.catalogue.digraphs import Edge, parse_pairs
from escape_core.catalogue.pattern import Pattern
from escape_core.errors import InputError

SIZES = (3, 4, 5)

_CATALOGUE = (
    ("3-1", "wedge", "01 02", 1),
    ("3-2", "triangle", "01 02 12", 2),
    ("3-d1", "3 lone vertices", "", None),
    ("3-d2", "edge + lone vertex", "01", None),
    ("4-1", "3-star", "01 02 03", 4),
    ("4-2", "3-path", "01 12 23", 3),
    ("4-3", "tailed triangle", "01 02 12 03", 6),
    ("4-4", "4-cycle", "01 12 23 03", 5),
    ("4-5", "diamond", "01 02 03 12 13", 7),
    ("4-6", "4-clique", "01 02 03 12 13 23", 8),
    ("4-d1", "4 lone vertices", "", None),
    ("4-d2", "edge + 2 lone vertices", "01", None),
    ("4-d3", "two edges", "01 23", None),
    ("4-d4", "wedge + lone vertex", "01 02", None),
    ("4-d5", "triangle + lone vertex", "01 02 12", None),
    ("5-1", "4-star", "01 02 03 04", 11),
    ("5-2", "fork", "01 02 03 34", 10),
    ("5-3", "4-path", "01 12 23 34", 9),
    ("5-4", "cricket", "01 02 12 03 04", 14),
    ("5-5", "long-tailed triangle", "01 02 12 03 34", 13),
    ("5-6", "bull", "01 02 12 03 14", 12),
    ("5-7", "tailed 4-cycle", "01 12 23 03 04", 16),
    ("5-8", "5-cycle", "01 12 23 34 04", 15),
    ("5-9", "bowtie", "01 02 12 03 04 34", 18),
    ("5-10", "kite", "01 02 03 12 13 24", 19),
    ("5-11", "dart", "01 02 03 12 13 04", 17),
    ("5-12", "house", "01 12 23 03 04 14", 21),
    ("5-13", "three wedges (K2,3)", "02 03 04 12 13 14", 20),
    ("5-14", "three triangles (book)", "02 03 04 12 13 14 01", 22),
    ("5-15", "tailed 4-clique", "01 02 03 12 13 23 04", 23),
    ("5-16", "gem", "01 02 03 04 12 23 34", 24),
    ("5-17", "K2,3 + edge", "02 03 04 12 13 14 23", 25),
    ("5-18", "wheel", "01 02 03 04 12 23 34 14", 27),
    ("5-19", "hatted 4-clique", "01 02 03 12 13 23 04 14", 26),
    ("5-20", "near 5-clique", "01 02 03 12 13 23 04 14 24", 28),
    ("5-21", "5-clique", "01 02 03 12 13 23 04 14 24 34", 29),
    ("5-d1", "5 lone vertices", "", None),
    ("5-d2", "edge + 3 lone vertices", "01", None),
    ("5-d3", "two edges + lone vertex", "01 23", None),
    ("5-d4", "wedge + 2 lone vertices", "01 02", None),
    ("5-d5", "triangle + 2 lone vertices", "01 02 12", None),
    ("5-d6", "3-star + lone vertex", "01 02 03", None),
    ("5-d7", "3-path + lone vertex", "01 12 23", None),
    ("5-d8", "tailed triangle + lone vertex", "01 02 12 03", None),
    ("5-d9", "4-cycle + lone vertex", "01 12 23 03", None),
    ("5-d10", "diamond + lone vertex", "01 02 03 12 13", None),
    ("5-d11", "4-clique + lone vertex", "01 02 03 12 13 23", None),
    ("5-d12", "wedge + edge", "01 02 34", None),
    ("5-d13", "triangle + edge", "01 02 12 34", None),
)

PATTERNS = Catalogue(
    "patterns",
    SIZES,
    lambda: (Pattern(id_, name, parse_pairs(edges), g) for id_, name, edges, g in _CATALOGUE),
)
"""Each of the 49 as a `Pattern`, by id. Ids 5-1 to 5-21 are the ESCAPE paper's, and an id with a
"d", such as "4-d3", is disconnected."""
BARE_EDGE = Catalogue("edge", (2,), lambda: [Pattern("2-1", "edge", ((0, 1),), 0)])
"""It has an orbit, but is no pattern of the census."""


def check_size(size: int) -> None:
    if size not in (*SIZES, 6):
        raise InputError(f"The pattern size must be 3, 4, 5 or 6, not {size!r}.")


def identify(size: int, edges: Iterable[Edge]) -> Pattern:
    """The pattern that these edges form on the vertices 0 to `size` - 1.

    >>> identify(3, [(2, 1), (1, 0)]).name
    'wedge'
    """
    return by_edge_bits(size)[edge_bits(edges)]


def edge_bits(edges: Iterable[Edge]) -> int:
    """Pack a set of edges into a number, with a bit for each."""
    return sum(1 << (8 * u + v if u < v else 8 * v + u) for u, v in edges)


@cache
def by_edge_bits(size: int) -> dict[int, Pattern]:
    """The patterns of one size, by the `edge_bits` of each of their numberings."""
    return {
        edge_bits((to[u], to[v]) for u, v in pattern.edges): pattern
        for pattern in PATTERNS.values()
        if pattern.size == size
        for to in permutations(range(size))
    }

"""Conversions among the counts of all graphs on up to six vertices, derived from their edges."""

from collections.abc import Iterable, Mapping
from functools import cache
from itertools import permutations
from math import comb, prod

import numpy as np

from escape_core.catalogue.digraphs import Edge
from escape_core.catalogue.patterns import PATTERNS
from escape_core.catalogue.six import PAIRS, SIXES
from escape_core.counts.checks import CheckFailed
from escape_core.counts.general.cutting import components
from escape_core.counts.general.shapes import members, partitions
from escape_core.kernels.jit import Array

CONNECTED = 112
_SMALLEST = [(1, ()), (2, ()), (2, ((0, 1),))]
_BIT = np.zeros((6, 6), np.int64)
for _place, _pair in enumerate(PAIRS):
    _BIT[_pair] = _BIT[_pair[::-1]] = 1 << _place
_MOST_VERTICES_IN_A_WORD = 200
"""With no more, n^6 times the 2^15 subgraphs of a pattern stays below 2^63."""


class Algebra:
    """The graphs are numbered: a vertex, two lone vertices, an edge, `PATTERNS`, then `SIXES`."""

    def __init__(self) -> None:
        listed = [*PATTERNS.values(), *SIXES.values()]
        graphs = [*_SMALLEST, *((pattern.size, pattern.edges) for pattern in listed)]
        self._first = len(graphs) - len(SIXES)
        self._number_of = np.zeros((7, 1 << len(PAIRS)), np.int16)
        self._symmetries = np.zeros(len(graphs), np.int64)
        orders = {size: np.array(list(permutations(range(size)))) for size in range(1, 7)}
        for number, (size, edges) in enumerate(graphs):
            u, v = np.array(edges, int).reshape(-1, 2).T
            codes = _BIT[orders[size][:, u], orders[size][:, v]].sum(axis=1)
            self._number_of[size, codes] = number
            self._symmetries[number] = np.count_nonzero(codes == codes[0])
        self.class_of: Array = self._number_of[6] - np.int16(self._first)
        """By code: the place in `SIXES`."""
        self._quotients = np.array([self._quotients_of(*graph) for graph in graphs])
        self._parts = [self._parts_of(edges) for _, edges in graphs[self._first + CONNECTED :]]
        sixes = [edges for _, edges in graphs[self._first :]]
        self.copies = np.array([self._copies_in(edges) for edges in sixes]).T
        """`copies[i, j]`: those of `SIXES` i in j, so that non-induced = copies @ induced."""
        self._signs = np.array([(-1) ** len(edges) for edges in sixes])

    def _number(self, size: int, edges: Iterable[Edge]) -> int:
        bits = {1 << max(edge) * (max(edge) - 1) // 2 + min(edge) for edge in edges}
        return int(self._number_of[size, sum(bits)])

    def _quotients_of(self, size: int, edges: tuple[Edge, ...]) -> Array:
        """Its homomorphisms are the maps of each graph, so many times."""
        blocks = (block_of for block_of, _ in partitions(_neighbours(size, edges)))
        found = [self._number(max(b) + 1, [(b[u], b[v]) for u, v in edges]) for b in blocks]
        return np.bincount(found, minlength=len(self._symmetries))

    def _parts_of(self, edges: tuple[Edge, ...]) -> list[int]:
        parts = map(members, components(_neighbours(6, edges), 0b111111))
        return [
            self._number(len(part), [(part.index(u), part.index(v)) for u, v in edges if u in part])
            for part in parts
        ]

    def _copies_in(self, edges: tuple[Edge, ...]) -> Array:
        subsets = np.zeros(1, np.int64)
        for edge in edges:
            subsets = np.concatenate([subsets, subsets | _BIT[edge]])
        return np.bincount(self.class_of[subsets], minlength=len(SIXES))

    def smaller_maps(self, n: int, m: int, non_induced: Mapping[str, int]) -> Array:
        """The maps of each graph on up to five vertices, from a census."""
        counts = [n, comb(n, 2), m, *(non_induced[id_] for id_ in PATTERNS)]
        kind = np.int64 if n <= _MOST_VERTICES_IN_A_WORD else object
        return np.array(counts, kind) * self._symmetries[: self._first]

    def non_induced_of(self, place: int, homomorphisms: int, smaller_maps: Array) -> int:
        """The copies of one of `SIXES`: its homomorphisms, less those that merge vertices."""
        row = self._first + place
        maps = homomorphisms - int(self._quotients[row, : self._first] @ smaller_maps)
        return int(_exactly(np.array([maps], object), self._symmetries[row : row + 1])[0])

    def completed(self, connected_induced: Array, smaller_maps: Array) -> tuple[Array, Array]:
        """The induced and non-induced counts of all `SIXES`.

        The homomorphisms of a pattern in several parts are the product of those of its parts.
        """
        first, last = self._first, self._first + CONNECTED
        connected = connected_induced.astype(smaller_maps.dtype)
        homomorphisms = (self._quotients[:first, :first] @ smaller_maps).tolist()
        products = [prod(homomorphisms[i] for i in part) for part in self._parts]
        maps = np.array(products, connected.dtype) - self._quotients[last:, :first] @ smaller_maps
        apart = _exactly(maps, self._symmetries[last:])
        occurring = np.flatnonzero(connected)
        held = self.copies[:, occurring] @ connected[occurring]
        signs = self._signs[CONNECTED:]
        induced = signs * (
            self.copies[CONNECTED:, CONNECTED:] @ (signs * (apart - held[CONNECTED:]))
        )
        return np.concatenate([connected, induced]), np.concatenate([held[:CONNECTED], apart])


def _neighbours(size: int, edges: tuple[Edge, ...]) -> tuple[int, ...]:
    return tuple(sum(1 << sum(edge) - v for edge in edges if v in edge) for v in range(size))


def _exactly(maps: Array, symmetries: Array) -> Array:
    if (maps % symmetries).any():
        raise CheckFailed("the maps of a pattern are not a multiple of its symmetries")
    return maps // symmetries


@cache
def algebra() -> Algebra:
    return Algebra()

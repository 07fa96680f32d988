"""Patterns as tables of weights, and their maps as a signed sum of homomorphisms.

A *map* sends a shape's vertices to distinct vertices of the graph. A *homomorphism* may send two
to one, which is what lets it be counted piece by piece.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from escape_core.counts.general.weights import ANY, NOTHING, Weights
from escape_core.execution.monitor import check_stop
from escape_core.kernels.general.numbering import renumber


class Shape(NamedTuple):
    """A square table of weights' numbers, row after row, with the vertices' on its diagonal.

    A pair has 0 if it is free, w if it must be a slot and takes the weight w there, and -w if it
    must not be a slot of the mask w.
    """

    size: int
    cells: tuple[int, ...]
    roots: int = 0
    """Its first so many vertices, at whose images it is counted: none, one, or an edge's ends."""

    def at(self, u: int, v: int) -> int:
        return self.cells[u * self.size + v]

    def neighbours(self) -> tuple[int, ...]:
        """Each vertex's, as bits."""
        size, cells = self.size, self.cells
        vertices = range(size)
        return tuple(
            sum([1 << v for v in vertices if cells[u * size + v] > 0]) & ~(1 << u) for u in vertices
        )

    def renumbered(self, first: Sequence[int], roots: int) -> "Shape":
        """The same for every numbering that begins with the vertices `first`."""
        out, packed = np.empty(len(self.cells), np.int64), 0
        for v in reversed(first):
            packed = packed << 4 | v
        renumber(np.array(self.cells), self.size, packed, len(first), out)
        return Shape(self.size, tuple(out.tolist()), roots)

    def canonical(self) -> "Shape":
        return self.renumbered(range(self.roots), self.roots)

    def relaxed(self) -> "Shape":
        """The same with its forbidden pairs free."""
        return self._replace(cells=tuple(max(cell, 0) for cell in self.cells))

    def with_pair(self, u: int, v: int, there: int, back: int) -> "Shape":
        cells = list(self.cells)
        cells[u * self.size + v], cells[v * self.size + u] = there, back
        return self._replace(cells=tuple(cells))

    def merged(self, block_of: Sequence[int], weights: Weights) -> "Shape | None":
        """Each block of vertices as one, with all their weights; or None if nothing can fit."""
        size = max(block_of) + 1
        cells, own = [0] * (size * size), iter(self.cells)
        for a in block_of:
            for b, weight in zip(block_of, own, strict=False):
                if weight:
                    before = cells[a * size + b]
                    cells[a * size + b] = weights.both(before, weight) if before > ANY else weight
        return None if NOTHING in cells else Shape(size, tuple(cells), self.roots)


@lru_cache(maxsize=256)
def members(bits: int) -> tuple[int, ...]:
    return tuple(v for v in range(bits.bit_length()) if bits >> v & 1)


def homomorphism_terms(shape: Shape, weights: Weights) -> dict[Shape, int]:
    """The shapes whose homomorphisms, times these numbers, add up to this shape's maps."""
    terms = Counter[Shape]()
    for plain, times in _without_forbidden_pairs(shape.canonical()).items():
        check_stop()
        quotients = Counter[Shape | None]()
        for block_of, moebius in partitions(plain.neighbours()):
            quotients[plain.merged(block_of, weights)] += moebius
        for quotient, moebius in quotients.items():
            if quotient is not None:
                terms[quotient.canonical()] += times * moebius
    return {term: times for term, times in terms.items() if times}


def _without_forbidden_pairs(shape: Shape) -> dict[Shape, int]:
    """A forbidden pair is a free one, less one that is present."""
    terms = Counter({shape: 1})
    for _ in range(sum(cell < 0 for cell in shape.cells) // 2):
        check_stop()
        before, terms = terms, Counter()
        for term, times in before.items():
            u, v = divmod(next(i for i, cell in enumerate(term.cells) if cell < 0), term.size)
            terms[term.with_pair(u, v, 0, 0).canonical()] += times
            terms[term.with_pair(u, v, -term.at(u, v), -term.at(v, u)).canonical()] -= times
    return terms


def partitions(neighbours: Sequence[int]) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each way to put the vertices in blocks that hold no edge, with its Möbius number."""
    pending: list[tuple[tuple[int, ...], tuple[int, ...], int]] = [((), (), 1)]
    while pending:
        block_of, blocks, moebius = pending.pop()
        if (v := len(block_of)) == len(neighbours):
            yield block_of, moebius
            continue
        pending.append(((*block_of, len(blocks)), (*blocks, 1 << v), moebius))
        for i, block in enumerate(blocks):
            if not block & neighbours[v]:
                grown = (*blocks[:i], block | 1 << v, *blocks[i + 1 :])
                pending.append(((*block_of, i), grown, -moebius * block.bit_count()))

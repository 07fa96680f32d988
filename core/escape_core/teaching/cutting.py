"""One count by cutting, worked through: its pieces, their product, and what is taken away."""

from collections.abc import Iterator
from threading import Event
from typing import NamedTuple

import numpy as np

from escape_core.catalogue.pattern import Pattern
from escape_core.counts.engine import Engine
from escape_core.counts.general.counting import LONG_SECONDS, PlannedCount
from escape_core.counts.general.cutting import smallest_piece
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.counts.general.query import Query, countable, graph_for
from escape_core.counts.general.shapes import Shape, members, partitions
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, watched
from escape_core.graph import Graph
from escape_core.kernels.jit import Array


class Piece(NamedTuple):
    """What a cut parts from the rest, with any earlier pieces that hang on it."""

    cut: tuple[int, ...]
    inside: tuple[int, ...]
    most: int
    busiest: tuple[int, ...]
    """The graph's vertex or edge at which it can be laid in `most` ways."""


class Overlap(NamedTuple):
    """A pattern that is left when some vertices fall together. `block_of` is one such way."""

    block_of: tuple[int, ...]
    times: int
    placements: int


class WorkedCutting(NamedTuple):
    """A *placement* puts every edge on an edge, and may put two vertices on one."""

    pattern: Pattern
    pieces: list[Piece]
    rest: tuple[int, ...]
    placements: int
    overlaps: list[Overlap]
    """The largest correction first."""
    forbidden: int
    """The placements on different vertices that join a pair which the pattern forbids."""
    symmetries: int
    copies: int


def worked_cutting(
    graph: Graph, pattern: Pattern, *, threads: int | None = None, cancel: Event | None = None
) -> WorkedCutting:
    """Count a pattern by cutting, and keep every figure on the way.

    >>> from escape_core import as_graph, as_pattern
    >>> worked = worked_cutting(as_graph([(0, 1), (0, 2), (0, 3)]), as_pattern("a-b-c"))
    >>> worked.placements, worked.overlaps, worked.symmetries, worked.copies
    (12, [Overlap(block_of=(0, 1, 0), times=-1, placements=6)], 2, 3)
    """
    pattern = countable(pattern)
    graph = graph_for(graph, pattern)
    free = Pattern.of(pattern.size, (c for c in pattern.clauses if not c.forbids), pattern.labels)

    def job(monitor: Monitor) -> WorkedCutting:
        engine = Engine(graph, (), threads, None, monitor)
        whole, query = Query(graph, pattern, engine), Query(graph, free, engine)
        if pattern.size < 2 or query.is_impossible:
            raise InputError("There is nothing to cut: no part of this graph fits the pattern.")
        cuts, overlaps = list(_cuts(query.shape)), _overlaps(query)
        shapes = [_rooted(query.shape, *cut) for cut in cuts] + [query.shape.canonical(), *overlaps]
        bound = graph.n_vertices * int(graph.degrees.max()) ** (pattern.size - 1) + 1
        sums = HomomorphismSums([{shape: 1} for shape in shapes], query.weights, bound)
        planned = PlannedCount(whole)
        if sums.seconds / engine.workers + planned.seconds > LONG_SECONDS:
            raise InputError(
                "This would take long to work through; try a smaller graph or pattern."
            )
        tables = sums.run(engine)
        pieces = [_piece(query, *cut, table) for cut, table in zip(cuts, tables, strict=False)]
        placements, *fallen = (int(table[0]) for table in tables[len(cuts) :])
        terms = [Overlap(*way, n) for way, n in zip(overlaps.values(), fallen, strict=True) if n]
        terms.sort(key=lambda term: -abs(term.times * term.placements))
        apart = placements + sum(term.times * term.placements for term in terms)
        counted = planned.run()
        rest = tuple(v for v in range(pattern.size) if all(v not in p.inside for p in pieces))
        ends = apart - counted.count * counted.symmetries, counted.symmetries, counted.count
        return WorkedCutting(pattern, pieces, rest, placements, terms, *ends)

    return watched(job, None, cancel)


def _cuts(shape: Shape) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Each cut that the counter makes, with the vertices behind it."""
    left, earlier = (1 << shape.size) - 1, list[tuple[tuple[int, ...], set[int]]]()
    while found := smallest_piece(shape.neighbours(), left, 0):
        own, cut = set(members(found[0])), found[1]
        inside = own.union(*(behind for at, behind in earlier if own & set(at)))
        earlier.append((cut, inside))
        left &= ~found[0]
        yield cut, tuple(sorted(inside))


def _rooted(shape: Shape, cut: tuple[int, ...], inside: tuple[int, ...]) -> Shape:
    kept = (*cut, *inside)
    return Shape(len(kept), tuple(shape.at(u, v) for u in kept for v in kept), len(cut)).canonical()


def _piece(query: Query, cut: tuple[int, ...], inside: tuple[int, ...], table: Array) -> Piece:
    """`table` is by ranked vertex, or by slot."""
    place, ranked = int(np.argmax(table)), query.ranked
    at = [place]
    if len(cut) == 2:
        at = [int(np.searchsorted(ranked.start, place, "right")) - 1, ranked.row[place]]
    return Piece(cut, inside, int(table[place]), tuple(query.vertex_of[at].tolist()))


def _overlaps(query: Query) -> dict[Shape, tuple[tuple[int, ...], int]]:
    """Each smaller shape that vertices can fall together into, with one way and its multiplier."""
    found: dict[Shape, tuple[tuple[int, ...], int]] = {}
    for block_of, moebius in partitions(query.shape.neighbours()):
        merged = query.shape.merged(block_of, query.weights)
        if merged is not None and merged.size < query.shape.size:
            first, times = found.get(merged := merged.canonical(), (block_of, 0))
            found[merged] = first, times + moebius
    return found

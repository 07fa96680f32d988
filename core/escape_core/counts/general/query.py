"""A pattern's clauses as masks on one graph."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cache, cached_property
from itertools import combinations

import numpy as np

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.lookup import as_pattern
from escape_core.catalogue.pattern import Clause, Pattern
from escape_core.catalogue.syntax import check_countable, mistake
from escape_core.counts.directions import arcs_of, as_digraph, slots_of_arcs
from escape_core.counts.engine import Engine
from escape_core.counts.general.shapes import Shape
from escape_core.counts.general.weights import ANY, NOTHING, Weights
from escape_core.errors import InputError
from escape_core.filters.masks import edge_mask, vertex_mask
from escape_core.filters.spelling import spelled_alike
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.general.candidates import LEVELS
from escape_core.kernels.general.cores import peel
from escape_core.kernels.jit import Array
from escape_core.support import conditions

_WORTH_MASKING = 0.85


def countable(pattern: PatternLike, induced: bool | None = None) -> Pattern:
    """The connected pattern that an argument stands for, made induced or not if that is asked."""
    pattern = as_pattern(pattern)
    check_countable(pattern)
    if induced is None:
        return pattern
    return pattern.as_induced() if induced else pattern.as_non_induced()


def graph_for(source: GraphLike, pattern: Pattern) -> Graph:
    """Pairs with no declared direction are taken as arcs if the pattern has any."""
    graph = as_graph(source, assume_directed=pattern.directed)
    try:
        return as_digraph(graph) if pattern.directed else graph
    except InputError as error:
        arrows = [clause for clause in pattern.clauses if clause.kind.endswith("arc")]
        if pattern.entry is pattern or not arrows:
            raise
        raise mistake(pattern, arrows[0], f"{error} Otherwise write - for an edge.") from None


class Query:
    """One pattern on one graph, in the engine's numbering of the vertices."""

    def __init__(self, graph: Graph, pattern: Pattern, engine: Engine) -> None:
        pattern = spelled_alike(pattern, graph)
        self.graph, self.pattern, self.engine = graph, pattern, engine
        self.ranked, self.weights = engine.ranked, Weights(engine.ranked)
        self._slots_with: Callable[[str], Array] = cache(self._find_slots_with)
        size = pattern.size
        cells = [0] * (size * size)
        for v in range(size):
            cells[v * size + v] = self._vertex_weight(v)
        for u, v in combinations(range(size), 2):
            cell = self._pair_weight(u, v)
            back = self.weights.reverse(abs(cell)) if cell else 0
            cells[u * size + v], cells[v * size + u] = cell, back if cell > 0 else -back
        self.shape = Shape(size, tuple(cells))

    @property
    def is_impossible(self) -> bool:
        """Whether the graph is too small, or some clause fits nothing at all."""
        ranked = self.ranked
        too_small = ranked.vertices < self.shape.size or ranked.edges < len(self.pattern.edges)
        return too_small or NOTHING in self.shape.cells

    @cached_property
    def _core(self) -> tuple[Array, Array]:
        """The vertices that can be in a copy at all, and how many such neighbours each has."""
        shape, degrees = self.shape, np.diff(self.ranked.start)
        masks = [self.weights.vertex_mask(shape.at(v, v)) for v in range(shape.size)]
        kept = np.logical_or.reduce(masks)
        least = min(neighbours.bit_count() for neighbours in shape.neighbours())
        peel(self.ranked, least, degrees, kept, np.empty(len(kept) + 1, np.int32))
        return kept, degrees

    @cached_property
    def vertex_masks(self) -> Array:
        """By the pattern's vertex: those that pass its conditions and have its degree."""
        shape, (kept, degrees) = self.shape, self._core
        masks = [
            self.weights.vertex_mask(shape.at(v, v)) & kept & (degrees >= neighbours.bit_count())
            for v, neighbours in enumerate(shape.neighbours())
        ]
        return np.array(masks, np.uint8)

    def with_shape(self, shape: Shape, pattern: Pattern | None = None) -> "Query":
        """A query for another shape, which must ask for at least the same edges and vertices.

        Given that shape's own `pattern`, it finds anew which vertices can be in a copy.
        """
        other = copy(self)
        other.shape = shape
        if pattern is not None:
            other.pattern = pattern
            for known in ("_core", "vertex_masks"):
                vars(other).pop(known, None)
        return other

    def shape_in_core(self) -> Shape:
        """A shape with the same maps, which leaves out edges in no copy if there are enough."""
        shape, (kept, degrees), ranked = self.shape, self._core, self.ranked
        if degrees[kept].sum() > _WORTH_MASKING * 2 * ranked.edges:
            return shape
        inside = kept.repeat(np.diff(ranked.start)) & kept[ranked.row[: 2 * ranked.edges]]
        core = self.weights.of_mask(inside)
        for u, v in combinations(range(shape.size), 2):
            shape = self.with_mask(shape, u, v, core) if shape.at(u, v) else shape
        return shape

    def with_mask(self, shape: Shape, u: int, v: int, mask: int) -> Shape:
        """The shape in which the clause on a pair speaks only of the slots of this mask."""
        sign, there = np.sign(shape.at(u, v)).item(), self.weights.both(abs(shape.at(u, v)), mask)
        return shape.with_pair(u, v, sign * there, sign * self.weights.reverse(there))

    @cached_property
    def vertex_of(self) -> Array:
        """By ranked vertex: its number in the graph."""
        vertices = np.empty(len(self.engine.rank), np.int64)
        vertices[self.engine.rank] = np.arange(len(vertices))
        return vertices

    @cached_property
    def pair_slots(self) -> Array:
        """The slot of each arc or, if the graph has none, of each edge from its first end."""
        pairs, rank = arcs_of(self.graph), self.engine.rank
        upward = slots_of_arcs(self.engine, pairs)
        return np.where(rank[pairs[:, 0]] < rank[pairs[:, 1]], upward, self.ranked.mirror[upward])

    def _vertex_weight(self, v: int) -> int:
        weight, equalities = ANY, set()
        for clause in self.pattern.clauses:
            if clause.at == (v,) and clause.condition:
                with self._pointing_at(clause):
                    mask = vertex_mask(self.graph, clause.condition)[self.vertex_of]
                weight = self.weights.both(weight, self.weights.of_mask(mask))
                test = conditions.parse(clause.condition)
                if isinstance(test, conditions.Test) and test.operator == "==":
                    if weight == NOTHING and test.term in equalities:
                        cause = (
                            f"The conditions on {self.pattern.labels[v]} contradict each other; "
                            f"to allow either value, write {test.term} in (…, …)."
                        )
                        raise mistake(self.pattern, clause, cause)
                    equalities.add(test.term)
        return weight

    @contextmanager
    def _pointing_at(self, clause: Clause) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise mistake(self.pattern, clause, str(error)) from None

    def _pair_weight(self, u: int, v: int) -> int:
        """All the clauses on a pair as one cell of a `Shape`."""
        clauses = [clause for clause in self.pattern.all_clauses if set(clause.at) == {u, v}]
        if len(clauses) == 1 and clauses[0].kind.endswith("edge") and not clauses[0].condition:
            return -ANY if clauses[0].forbids else ANY
        if not clauses:
            return 0
        allowed = np.ones(2 * self.ranked.edges, bool)
        for clause in clauses:
            allowed &= self._slots_of(clause, u) != clause.forbids
        if not all(clause.forbids for clause in clauses):
            return self.weights.of_mask(allowed)
        return 0 if allowed.all() else -self.weights.of_mask(~allowed)

    def _slots_of(self, clause: Clause, u: int) -> Array:
        """The slots from u's image that have the edge or the arc that a clause speaks of."""
        with self._pointing_at(clause):
            there = self._slots_with(clause.condition)
        if clause.kind.endswith("edge"):
            return there | there[self.ranked.mirror]
        return there if clause.at[0] == u else there[self.ranked.mirror]

    def _find_slots_with(self, condition: str) -> Array:
        slots, mask = self.pair_slots, np.zeros(2 * self.ranked.edges, bool)
        mask[slots[edge_mask(self.graph, condition)] if condition else slots] = True
        return mask


class Ties:
    """What a shape asks of its pairs, as the matcher and the sampler read it."""

    def __init__(self, shape: Shape, weights: Weights) -> None:
        cells = np.array(shape.cells).reshape(shape.size, shape.size)
        np.fill_diagonal(cells, 0)
        used = np.union1d(np.abs(cells), 0)
        self.of_pair = np.sign(cells) * used.searchsorted(np.abs(cells))
        """0 if a pair is free, or else the signed place of its mask in `masks`, from 1."""
        self.masks = np.array([weights.slot_mask(mask) for mask in used[1:].tolist()], np.uint8)

    def by_level(self, order: Sequence[int]) -> Array:
        """`of_pair` for the vertices in this order, as wide as the kernels' tables."""
        return np.pad(self.of_pair[np.ix_(order, order)], (0, LEVELS - len(order)))

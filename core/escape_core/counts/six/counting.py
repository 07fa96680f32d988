"""The counts of the 156 patterns on six vertices, given the census of five.

Most patterns need just their own homomorphisms, since those that merge vertices are counted by the
smaller census. One program finds them all, so that they share their steps. The dense patterns are
found in the neighbourhoods or matched instead, and a small graph is gone through set by set.
"""

from collections.abc import Mapping
from functools import cache

import numpy as np

from escape_core.catalogue.lookup import ids_of
from escape_core.catalogue.pattern import Pattern
from escape_core.catalogue.six import SIXES
from escape_core.counts.engine import Engine
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.counts.general.matching import Matcher
from escape_core.counts.general.query import Query
from escape_core.counts.general.shapes import Shape
from escape_core.counts.general.weights import ANY, Weights
from escape_core.counts.passes import TRIANGLE_STAGE
from escape_core.counts.plan import Curve, block_bounds
from escape_core.counts.six.algebra import CONNECTED, algebra
from escape_core.counts.six.apexes import Apexes, Five, apex_places
from escape_core.execution.monitor import Monitor
from escape_core.graph import Graph
from escape_core.kernels.general.vertex_sets import Classifier
from escape_core.kernels.jit import Array

_SET_SECONDS, _SMALLER_SET_SECONDS = 1.2e-9, 40e-9
_SECONDS_TO_PLAN = 0.35
_DENSE_EDGES = 11


class SixCensus:
    """The planned count of one graph. `induced` is its census of five."""

    def __init__(
        self, graph: Graph, engine: Engine, induced: Mapping[str, int], five: Five
    ) -> None:
        self._engine = engine
        fours, fives = (sum(induced[id_] for id_ in _connected_ids(size)) for size in (4, 5))
        self.seconds = fives * (_SMALLER_SET_SECONDS + _SET_SECONDS * fives / max(fours, 1))
        """The predicted time on one thread."""
        self._sums: HomomorphismSums | None = None
        if self.seconds > _SECONDS_TO_PLAN * engine.workers:
            self._plan(graph, five)

    def _plan(self, graph: Graph, five: Five) -> None:
        engine, patterns = self._engine, list(SIXES.values())[:CONNECTED]
        self._apexes = Apexes(engine, _triangles_on_slots(graph, engine), five)
        with_apex = {place for place, _ in apex_places().values()}
        others = [place for place in range(CONNECTED) if place not in with_apex]
        self._matchers = {
            place: Matcher(Query(graph, patterns[place], engine), [()])
            for place in others
            if _is_dense(patterns[place])
        }
        weights, bound = Weights(engine.ranked), _most_homomorphisms(engine)

        def planned_sums() -> HomomorphismSums:
            self._cut = [place for place in others if place not in self._matchers]
            return HomomorphismSums([{_shape(patterns[p]): 1} for p in self._cut], weights, bound)

        sums = planned_sums()
        for matcher in self._matchers.values():
            matcher.improve(min(matcher.seconds, sums.seconds))
        slow = [p for p, matcher in self._matchers.items() if matcher.seconds > sums.seconds / 2]
        for place in slow:
            alone = HomomorphismSums([{_shape(patterns[place]): 1}], weights, bound)
            if alone.seconds < self._matchers[place].seconds:
                del self._matchers[place]
        if len(self._matchers) + len(self._cut) < len(others):
            sums = planned_sums()
        seconds = (
            sums.seconds + self._apexes.seconds + sum(m.seconds for m in self._matchers.values())
        )
        if seconds < self.seconds:
            self._sums, self.seconds = sums, seconds

    def run(self, n: int, m: int, non_induced: Mapping[str, int]) -> tuple[dict[str, int], ...]:
        """The induced and the non-induced counts, in a graph with so many vertices and edges."""
        smaller = algebra().smaller_maps(n, m, non_induced)
        self._engine.expect(self.seconds)
        connected = self._by_sets() if self._sums is None else self._by_pieces(self._sums, smaller)
        tables = algebra().completed(connected, smaller)
        return tuple(dict(zip(SIXES, table.tolist(), strict=True)) for table in tables)

    def _by_sets(self) -> Array:
        ranked = self._engine.ranked
        classifier = Classifier(ranked.vertices, CONNECTED, algebra().class_of)
        bounds = block_bounds(ranked, 1 + int(self.seconds / 1e-3))
        weights = (bounds / max(ranked.vertices, 1)) ** 6  # a set is met at its highest vertex
        return self._engine.run_plan(
            "sets", classifier, Curve(bounds, self.seconds * weights)
        ).results

    def _by_pieces(self, sums: HomomorphismSums, smaller: Array) -> Array:
        induced = np.zeros(CONNECTED, object)
        for place, copies in self._apexes.run().items():
            induced[place] = copies
        for place, matcher in self._matchers.items():
            (induced[place],) = matcher.run()[0]
        # The catalogue is in order of edges, so each pattern is held only by later ones.
        for place, total in reversed(list(zip(self._cut, sums.run(self._engine), strict=True))):
            copies = algebra().non_induced_of(place, int(total[0]), smaller)
            induced[place] = copies - algebra().copies[place, :CONNECTED] @ induced
        return induced


@cache
def _connected_ids(size: int) -> list[str]:
    return ids_of(size, connected=True)


def _triangles_on_slots(graph: Graph, engine: Engine) -> Array:
    """The census of five has left them in the graph's preparation, if its engine is still held."""
    counting = Engine(graph, (TRIANGLE_STAGE,), engine.threads, None, Monitor(""))
    return counting.run_first(TRIANGLE_STAGE).triangles


def _is_dense(pattern: Pattern) -> bool:
    """One with a vertex of degree 1 is cut there, however many edges it has."""
    least = min(sum(v in edge for edge in pattern.edges) for v in range(6))
    return len(pattern.edges) >= _DENSE_EDGES and least > 1


def _shape(pattern: Pattern) -> Shape:
    joined = {*pattern.edges, *((v, u) for u, v in pattern.edges), *((v, v) for v in range(6))}
    return Shape(6, tuple(ANY if (u, v) in joined else 0 for u in range(6) for v in range(6)))


def _most_homomorphisms(engine: Engine) -> int:
    """No connected pattern has more than the star does (Sidorenko, 1994)."""
    degrees, vertices = np.unique(np.diff(engine.ranked.start), return_counts=True)
    return 1 + sum(k * d**5 for d, k in zip(degrees.tolist(), vertices.tolist(), strict=True))

"""Choosing the fastest exact method, by trying each on a sample of the graph."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import combinations

import numpy as np

from escape_core.counts.census import census, plan_six
from escape_core.counts.checks import CheckFailed
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.counts.general.matching import Matcher, Place
from escape_core.counts.general.query import Query
from escape_core.counts.general.sampling import most_maps
from escape_core.counts.general.shapes import Shape, homomorphism_terms, partitions
from escape_core.counts.general.weights import ANY
from escape_core.counts.passes import CENSUS_STAGES
from escape_core.counts.plan import make_plan
from escape_core.execution.monitor import stopped_after
from escape_core.kernels.jit import Array

_SECONDS_TO_CUT, _SECONDS_PER_TERM, _SECONDS_PER_SHAPE = 3e-3, 1.5e-4, 0.02
_QUICK_SECONDS, _MOST_SECONDS_TO_RELAX, _MOST_SECONDS_TO_PLAN = 0.1, 3, 20
_SECONDS_TO_FREE, _PATIENCE = 1, 4


class Cutting:
    """Counts from the homomorphisms of a pattern's pieces, without meeting a single copy."""

    def __init__(self, query: Query, places: Sequence[Place]) -> None:
        self._query, self._places, whole = query, places, query.shape_in_core()
        rooted = (whole.renumbered(place, len(place)) for place in places)
        terms = [homomorphism_terms(shape, query.weights) for shape in rooted]
        self._sums = HomomorphismSums(terms, query.weights, most_maps(query))
        self.seconds = self._sums.seconds

    def maps(self) -> list[Array]:
        tables = zip(self._places, self._sums.run(self._query.engine), strict=True)
        return [
            np.broadcast_to(maps, self._query.weights.length(len(place))) for place, maps in tables
        ]

    def run(self) -> list[Array]:
        pattern, copies = self._query.pattern, []
        for place, maps in zip(self._places, self.maps(), strict=True):
            symmetries = len(pattern.symmetry_table) // len(pattern.images_of(place))
            if (maps % symmetries).any():
                raise CheckFailed(f"a count is not a multiple of {symmetries}")
            copies.append(maps // symmetries)
        return copies


class FromCensus:
    """The induced count of a plain pattern of five or six vertices, from the whole census."""

    def __init__(self, query: Query) -> None:
        self._query, self._id, engine = query, query.pattern.id, query.engine
        self._five = partial(census, query.graph, 5, engine.threads, client=engine.client)
        self.seconds = make_plan(query.ranked, CENSUS_STAGES[5], engine.workers).seconds
        if query.shape.size == 6 and self.seconds > _MOST_SECONDS_TO_PLAN:
            self.seconds = math.inf
        elif query.shape.size == 6:
            self._smaller = self._five()
            self._six = plan_six(query.graph, engine, self._smaller.induced)
            self.seconds = self._six.seconds

    @staticmethod
    def suits(query: Query, places: Sequence[Place]) -> bool:
        cells = set(query.shape.cells)
        fits = cells == {ANY, -ANY} and query.shape.size in (5, 6) and not any(places)
        return fits and bool(query.pattern.id)

    def run(self) -> list[Array]:
        graph = self._query.graph
        if self._query.shape.size == 5:
            induced = self._five().induced
        else:
            induced = self._six.run(graph.n_vertices, graph.n_edges, self._smaller.non_induced)[0]
        return [np.array([induced[self._id]], object)]


class ExactCount:
    """The planned count of a query's copies at some places.

    At a vertex or an ordered pair of the pattern, it counts for each ranked vertex or slot the
    copies in which that plays the place, or one that a symmetry takes it to.
    """

    def __init__(self, query: Query, places: Sequence[Place]) -> None:
        self._query, self._places = query, places
        self._method: Matcher | Cutting | FromCensus | None = None
        self._untried = math.inf
        """The seconds that planning a cut would take, where that was not thought worth it."""
        if not query.is_impossible:
            self._choose()

    @property
    def seconds(self) -> float:
        """The predicted time on one thread."""
        return self._method.seconds if self._method else 0.0

    def _choose(self, at_least: float = 0) -> None:
        """Matching is known to take `at_least` so long, whatever its probes say."""
        query, matcher = self._query, Matcher(self._query, self._places)
        self._method, self._untried = None, math.inf
        matching = max(matcher.seconds, at_least)
        if matching > 5 * _SECONDS_TO_CUT and min(query.shape.cells) < 0:
            # Without its forbidden pairs a pattern is far quicker to count.
            if _has_no_map(query, query.shape.relaxed(), matching / 3):
                return
            if matching > _SECONDS_TO_FREE and (freed := _without_needless_pairs(query, matching)):
                self._query = query.with_shape(freed)
                self._choose()
                return
        planning = _seconds_to_plan_cutting(query) * len(self._places)
        if planning > _QUICK_SECONDS or at_least:
            matcher.improve(max(matcher.seconds, 30 * at_least))
        matching = max(matcher.seconds, at_least)
        rivals: list[Cutting | FromCensus] = []
        worth_census = matching > (_SECONDS_TO_CUT if query.shape.size < 6 else 10 * _QUICK_SECONDS)
        if worth_census and FromCensus.suits(query, self._places):
            rivals.append(FromCensus(query))
        if query.shape.size > 1 and planning < _MOST_SECONDS_TO_PLAN:
            least = min([matching, *(rival.seconds / 4 for rival in rivals)])
            if least > planning * query.engine.workers:
                rivals.append(Cutting(query, self._places))
            else:
                self._untried = planning
        best = min(rivals, key=lambda rival: rival.seconds, default=None)
        if best is None or matching < 30 * best.seconds:
            matcher.improve(min(matching, best.seconds if best else math.inf))
        self._method = matcher
        if best and best.seconds < max(matcher.seconds, at_least):
            self._method, self._untried = best, math.inf

    def run(self) -> list[Array]:
        engine = self._query.engine
        if self._method is None:
            return [
                np.zeros(self._query.weights.length(len(place)), np.int64) for place in self._places
            ]
        engine.expect(self.seconds)
        if self._untried == math.inf or engine.client:
            return self._method.run()
        # Probes can miss a rare hub under which most of the work lies.
        allowed = _PATIENCE * (self.seconds + self._untried) + _QUICK_SECONDS
        with stopped_after(allowed):
            return self._method.run()
        self._choose(at_least=allowed * engine.workers)
        return self.run()


def _has_no_map(query: Query, shape: Shape, seconds: float) -> bool:
    """Whether cutting shows that within so many seconds."""
    cutting = Cutting(query.with_shape(shape), [()])
    return cutting.seconds < min(seconds, _MOST_SECONDS_TO_RELAX) and not cutting.maps()[0][0]


def _without_needless_pairs(query: Query, matching: float) -> Shape | None:
    """Free forbidden pairs that the graph never joins, such as a star's leaves if it is a tree."""
    shape = freed = query.shape
    for u, v in combinations(range(shape.size), 2):
        if freed.at(u, v) < 0:
            joined = shape.relaxed().with_pair(u, v, -shape.at(u, v), -shape.at(v, u))
            if not _has_no_map(query, joined, matching / 30):
                break
            for pair in query.pattern.images_of((u, v)):
                freed = freed.with_pair(pair[0], pair[1], 0, 0)
    return None if freed is shape else freed


def _seconds_to_plan_cutting(query: Query) -> float:
    """Each forbidden pair doubles the shapes, but many are alike, or have fewer quotients."""
    forbidden = sum(cell < 0 for cell in query.shape.cells) // 2
    quotients = sum(1 for _ in partitions(query.shape.neighbours()))
    different = 1 + forbidden + 3 * 2**forbidden / len(query.pattern.symmetry_table)
    by_terms = _SECONDS_PER_TERM * quotients * 1.6**forbidden
    return _SECONDS_TO_CUT + min(by_terms, _SECONDS_PER_SHAPE * different)

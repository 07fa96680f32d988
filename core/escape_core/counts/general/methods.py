"""Choosing the faster of the two exact methods, by trying each on a sample of the graph."""

from collections.abc import Sequence

import numpy as np

from escape_core.counts.checks import CheckFailed
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.counts.general.matching import Matcher, Place
from escape_core.counts.general.query import Query
from escape_core.counts.general.sampling import most_maps
from escape_core.counts.general.shapes import homomorphism_terms, partitions
from escape_core.kernels.jit import Array

_SECONDS_TO_CUT, _SECONDS_PER_TERM = 3e-3, 1.5e-4
_MOST_SECONDS_TO_PLAN = 20


class Cutting:
    """Counts from the homomorphisms of a pattern's pieces, without meeting a single copy."""

    def __init__(self, query: Query, places: Sequence[Place]) -> None:
        self._query, self._places = query, places
        whole = query.shape_in_core()
        rooted = (whole.renumbered(place, len(place)) for place in places)
        terms = [homomorphism_terms(shape, query.weights) for shape in rooted]
        self._sums = HomomorphismSums(terms, query.weights, most_maps(query))
        self.seconds = self._sums.seconds

    def run(self) -> list[Array]:
        pattern, copies = self._query.pattern, []
        for place, maps in zip(self._places, self._sums.run(self._query.engine), strict=True):
            symmetries = len(pattern.symmetry_table) // len(pattern.images_of(place))
            if (maps % symmetries).any():
                raise CheckFailed(f"a count is not a multiple of {symmetries}")
            copies.append(np.broadcast_to(maps // symmetries, _length(self._query, place)))
        return copies


class ExactCount:
    """The planned count of a query's copies at some places.

    At a vertex or an ordered pair of the pattern, it counts for each ranked vertex or slot the
    copies in which that plays the place, or one that a symmetry takes it to.
    """

    def __init__(self, query: Query, places: Sequence[Place]) -> None:
        self._query, self._places = query, places
        self._method: Matcher | Cutting | None = None
        self.seconds = 0.0
        """The predicted time on one thread."""
        if query.is_impossible:
            return
        matcher, cutting = Matcher(query, places), None
        planning = _seconds_to_plan_cutting(query) * len(places)
        worth = min(planning, _MOST_SECONDS_TO_PLAN) * query.engine.workers
        if planning > 0.1:
            matcher.improve(matcher.best.curve.seconds)
        can_cut = query.shape.size > 1 and planning < _MOST_SECONDS_TO_PLAN
        if can_cut and matcher.best.curve.seconds > worth:
            cutting = Cutting(query, places)
        if cutting is None or matcher.best.curve.seconds < 30 * cutting.seconds:
            matcher.improve(min(matcher.best.curve.seconds, cutting.seconds if cutting else np.inf))
        self._method, self.seconds = matcher, matcher.best.curve.seconds
        if cutting and cutting.seconds < self.seconds:
            self._method, self.seconds = cutting, cutting.seconds

    def run(self) -> list[Array]:
        if self._method is None:
            return [np.zeros(_length(self._query, place), np.int64) for place in self._places]
        self._query.engine.expect(self.seconds)
        return self._method.run()


def _length(query: Query, place: Place) -> int:
    return (1, query.ranked.vertices, 2 * query.ranked.edges)[len(place)]


def _seconds_to_plan_cutting(query: Query) -> float:
    """Each forbidden pair doubles the shapes, but those with more edges have fewer quotients."""
    forbidden = sum(cell < 0 for cell in query.shape.cells) // 2
    quotients = sum(1 for _ in partitions(query.shape.neighbours()))
    return _SECONDS_TO_CUT + _SECONDS_PER_TERM * quotients * 1.6**forbidden

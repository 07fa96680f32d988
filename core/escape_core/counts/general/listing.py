"""Listing each copy of a pattern once."""

import math
from collections.abc import Generator, Iterator, Sequence

import numpy as np

from escape_core.counts.general.matching import Matcher, Place
from escape_core.counts.general.methods import Cutting
from escape_core.counts.general.query import Query
from escape_core.counts.general.weights import NOTHING
from escape_core.execution.monitor import check_stop, stop_flag
from escape_core.kernels.general import matcher as kernel
from escape_core.kernels.general.candidates import Matching, new_backtrack
from escape_core.kernels.jit import Array

BATCH_ROWS, NO_LIMIT = 1 << 16, 2**62
QUICK_SECONDS, _MOST_SECONDS_TO_ORDER = 0.05, 3.0


class Listing:
    """Meets each copy once: all of them, or those that have the `held` vertices at one of `places`.

    Column i of a batch of copies has the numbers of the vertices that play the pattern's vertex i.
    """

    def __init__(
        self, query: Query, places: Sequence[Place] = ((),), held: Place = (), seed: int = 0
    ) -> None:
        self._query, self._pattern = query, query.pattern
        images = tuple(query.engine.rank[list(held)])
        self._matchers = [
            Matcher(query, (), place, images) for place in places if not query.is_impossible
        ]
        self._plans = [matcher.best.plan for matcher in self._matchers]
        self._random = np.random.default_rng(seed)
        self.over = False
        """Whether every copy has been met."""

    @property
    def seconds(self) -> float:
        """The predicted time of the search, without that of handing over its copies."""
        return sum(matcher.seconds for matcher in self._matchers)

    def batches(self) -> Iterator[Array]:
        """All the copies, in batches of at most some megabytes and some milliseconds."""
        self._choose_orders()
        self._prune(math.inf)
        yield from self._pass(NO_LIMIT, NO_LIMIT, BATCH_ROWS)
        self.over = True

    def _choose_orders(self, share: float = 1) -> None:
        for matcher in self._matchers:
            matcher.improve(min(matcher.seconds, share * _MOST_SECONDS_TO_ORDER))
        self._plans = [matcher.best.plan for matcher in self._matchers]

    def _prune(self, seconds: float) -> bool:
        """Keep to the edges that play each role, if counting those is much faster than searching.

        So no time goes on partial copies that lead nowhere. Returns whether it was done.
        """
        query, searching = self._query, self.seconds
        if searching < QUICK_SECONDS or not self._pattern.edges:
            return False
        roles, shape = self._pattern.edge_roles, query.shape
        counts = Cutting(query.with_shape(shape.relaxed()), [role.at for role in roles])
        if counts.seconds > min(searching / 4, seconds):
            return False
        for role, maps in zip(roles, counts.maps(), strict=True):
            mask = query.weights.of_mask(maps != 0)
            for u, v in self._pattern.images_of(role.at):
                shape = query.with_mask(shape, u, v, mask)
        self._matchers = [] if NOTHING in shape.cells else self._matchers
        self._plans = [matcher.replanned(shape) for matcher in self._matchers]
        return True

    def _pass(
        self, each: int, patience: int, rows: int, shuffled: bool = False
    ) -> Generator[Array, None, int]:
        """Yield batches of copies. Returns how many branches were left before their end."""
        abandoned = 0
        for matcher, plan in zip(self._matchers, self._plans, strict=True):
            roots = np.flatnonzero(plan.vertex_masks[: plan.vertices])
            roots = self._random.permutation(roots) if shuffled else roots
            plan = plan._replace(
                roots=roots, each=each, patience=patience, results=rows * plan.size
            )
            abandoned += yield from self._listed(plan, np.argsort(matcher.best.order))
        return abandoned

    def _listed(self, plan: Matching, columns: Array) -> Generator[Array, None, int]:
        work = new_backtrack(plan, stop_flag())
        while work.state[kernel.LEVEL] or work.state[kernel.ROOT] < len(plan.roots):
            kernel.match(self._query.ranked, plan, work, 0, len(plan.roots))
            check_stop()
            found = work.results[: work.state[kernel.FOUND] * plan.size].reshape(-1, plan.size)
            yield self._wanted(self._query.vertex_of[found[:, columns]])
        return int(work.state[kernel.ABANDONED])

    def _wanted(self, copies: Array) -> Array:
        """Those of a batch to hand over. A narrower search overrides this."""
        return copies

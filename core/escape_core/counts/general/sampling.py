"""Random copies of a pattern, and what they say about how many there are.

The homomorphisms of a spanning tree are easy to count and to draw uniformly. Those that turn out to
be copies are uniform among the copies, and their share is a plain binomial proportion.
"""

import math
import time
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from numbers import Real
from typing import NamedTuple

import numpy as np

from escape_core.counts.general.query import Query, Ties
from escape_core.counts.general.shapes import members
from escape_core.counts.plan import Curve
from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop, stop_flag
from escape_core.kernels.general.aliases import fill_aliases
from escape_core.kernels.general.sampler import BATCH, Tree, draw, hang, new_draws
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.records import largest_degree

_STEP_SECONDS = 30e-9
"""Rather slow, so that on most machines the draws end before the time does."""
_ROUND_SECONDS = 0.1
_LISTED_BATCHES = 16
LISTED_DRAWS = _LISTED_BATCHES * BATCH
"""Behind each batch of `Sampler.copies`."""


class Drawn(NamedTuple):
    """Of so many `draws` among `among` homomorphisms, so many were `hits`."""

    hits: int
    draws: int
    among: float


def bounded(drawn: Drawn, maps_per_copy: int) -> tuple[int, int, int]:
    """The number of copies that the draws suggest, and the ends of its 95% interval.

    The interval is Clopper and Pearson's, which holds however few of the draws were copies.
    """
    from scipy.special import betaincinv

    hits, draws, scale = drawn.hits, drawn.draws, drawn.among / maps_per_copy
    low = betaincinv(hits, draws - hits + 1, 0.025) if hits else 0
    high = betaincinv(hits + 1, draws - hits, 0.975) if hits < draws else 1
    least = max(math.floor(low * scale), min(hits, 1))
    return max(round(scale * hits / draws), least), least, math.ceil(high * scale)


def check_seconds(seconds: float) -> None:
    if not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"An estimate needs a time above 0 seconds, not {seconds!r}.")


class Sampler:
    """Draws for one query, from the spanning tree with the fewest homomorphisms."""

    def __init__(self, query: Query, seed: int = 0, good_enough: float = 0) -> None:
        self._query, self._seed = query, seed % 2**62
        self._ties = Ties(query.shape, query.weights)
        self.homomorphisms = np.inf
        for order, parents in self._trees():
            check_stop()
            ways = self._ways(order, parents)
            if (total := float(ways[0].sum())) < self.homomorphisms:
                self._order, self._parents, self._best_ways = order, parents, ways
                self.homomorphisms = total
            if self.homomorphisms <= good_enough:
                break

    def most_maps(self) -> float:
        """A bound on the maps, up to rounding."""
        return float(self._ways(self._order, self._parents, as_bound=True)[0].sum())

    def estimate(self, seconds: float, deadline: float) -> Drawn:
        """Make the draws that so many seconds are worth, or as many as fit before the deadline."""
        if not self.homomorphisms:
            return Drawn(0, BATCH, 0.0)
        self._query.engine.expect(seconds * self._query.engine.workers)
        hits, _, draws = self._draw_for(self._tree, seconds, deadline)
        return Drawn(hits, draws, self.homomorphisms)

    def classify(self, class_of: Array, seconds: float, deadline: float) -> tuple[Array, int]:
        """Draw as `estimate` does. Returns the copies of each class of `Tree`, and the draws."""
        classes = int(class_of.max()) + 1
        if not self.homomorphisms:
            return np.zeros(classes, np.int64), BATCH
        tree = self._tree._replace(results=classes, classifies=True, class_of=class_of)
        return self._draw_for(tree, seconds, deadline)[1:]

    def _draw_for(self, tree: Tree, seconds: float, deadline: float) -> tuple[int, Array, int]:
        """The hits, the kernel's results and the number of draws. A first batch sets the pace."""
        engine, pilot = self._query.engine, new_draws(tree, stop_flag())
        draw(self._query.ranked, tree, pilot, 0, 1)
        (hits, steps), results = pilot.totals[::2].tolist(), pilot.results
        done, each = 1, steps * _STEP_SECONDS
        wanted = int(seconds * engine.workers / each)
        in_round = int(_ROUND_SECONDS * engine.workers / each) + 1
        while done < wanted and time.monotonic() < deadline:
            bounds = np.array([done, min(done + in_round, wanted)])
            found = engine.run_plan("draw", tree, Curve.of(bounds, np.diff(bounds) * each))
            hits, results, done = hits + found.totals[0], results + found.results, int(bounds[1])
        return hits, results, done * BATCH

    def copies(self) -> Iterator[Array]:
        """Endless batches of uniform maps, with a column for each of the pattern's vertices."""
        size, columns = len(self._order), np.argsort(self._order)
        tree = self._tree._replace(results=_LISTED_BATCHES * BATCH * size)
        for first in count(0, _LISTED_BATCHES) if self.homomorphisms else ():
            check_stop()
            work = new_draws(tree, stop_flag())
            draw(self._query.ranked, tree, work, first, first + _LISTED_BATCHES)
            yield work.results[: size * work.totals[0]].reshape(-1, size)[:, columns]

    def _trees(self) -> Iterator[tuple[list[int], list[int]]]:
        """A depth-first tree from each role: paths have the fewest homomorphisms, as a rule."""
        neighbours = self._query.shape.neighbours()
        for role in self._query.pattern.vertex_roles:
            order, parents, path = list(role.at), [0], list(role.at)
            while path:
                free = ~sum(1 << v for v in order)
                if onward := members(neighbours[path[-1]] & free):
                    parents.append(order.index(path[-1]))
                    order.append(min(onward, key=lambda v: (neighbours[v] & free).bit_count()))
                    path.append(order[-1])
                else:
                    path.pop()
            yield order, parents

    def _mask(self, u: int, v: int) -> Array:
        return self._ties.masks[self._ties.of_pair[u, v] - 1]

    def _ways(self, order: list[int], parents: list[int], as_bound: bool = False) -> Array:
        """By level and vertex: the homomorphisms of its subtree, or a bound on the maps."""
        ways = self._query.vertex_masks[order].astype(float)
        for j in reversed(range(1, len(order))):
            mask = self._mask(order[parents[j]], order[j])
            hang(self._query.ranked, mask, ways[j], ways[parents[j]], as_bound and parents[j] > 0)
        return ways

    @cached_property
    def _tree(self) -> Tree:
        ranked, order, ways = self._query.ranked, self._order, self._best_ways
        size, n, row = len(order), ranked.vertices, ranked.row[: 2 * ranked.edges]
        aliases = np.empty(2 * (n + (size - 1) * len(row)), np.int64)
        fill_aliases(np.array([0, n], np.int32), np.arange(n, dtype=np.int32), ways[0], aliases)
        for j in range(1, size):
            weights = ways[j][row] * self._mask(order[self._parents[j]], order[j])
            fill_aliases(ranked.start, row, weights, aliases[2 * (n + (j - 1) * len(row)) :])
        ties = self._ties.by_level(order)
        tables = np.array(self._parents), ties.ravel(), self._ties.masks.ravel(), aliases
        return Tree(size, *tables, self._seed, 0, False, np.empty(0, np.int16))


def most_maps(query: Query) -> int:
    """A number above that of the maps, which is looked at closely only if it is past a word."""
    ranked, word = query.ranked, 2**63
    plain = 2 * ranked.edges * largest_degree(ranked) ** (query.shape.size - 2) + 1
    if plain < word:
        return plain
    # The margin is far above the rounding of sums and products of positive floats.
    sampler = Sampler(query, good_enough=word / 2)
    most = sampler.homomorphisms if sampler.homomorphisms <= word / 2 else sampler.most_maps()
    return min(plain, int(1.001 * most) + 1)

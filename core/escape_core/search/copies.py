"""Listing a pattern's copies: all of them, some from all over the graph, or a uniform sample."""

import math
import time
from collections.abc import Generator, Iterator, Sequence
from itertools import permutations

import numpy as np

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.pattern import Pattern
from escape_core.counts.engine import Engine
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.counts.general.matching import Matcher
from escape_core.counts.general.query import Query, countable, graph_for
from escape_core.counts.general.sampling import Sampler, most_maps
from escape_core.counts.general.shapes import homomorphism_terms
from escape_core.counts.general.weights import NOTHING
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, check_stop, stop_flag
from escape_core.graph import Graph
from escape_core.kernels.general import matcher as kernel
from escape_core.kernels.general.candidates import Matching, new_backtrack
from escape_core.kernels.jit import Array

At = int | str | Sequence[int | str] | None
"""A vertex or an edge of a pattern, by numbers or by written names."""

_BATCH_ROWS, _NO_LIMIT = 1 << 16, 2**62
_FIRST_PATIENCE, _GROWTH = 2000, 8
_HEAD_START = 4
"""Batches of draws before a listing is even planned."""
_QUICK_SECONDS, _MOST_SECONDS_TO_ORDER = 0.05, 3.0


class Search:
    """Meets each copy once: all of them, or those that hold some vertices, in a role or any.

    Column i of a batch of copies has the numbers of the vertices that play the pattern's vertex i.
    """

    def __init__(
        self,
        graph: Graph,
        pattern: PatternLike,
        held: tuple[int, ...] = (),
        at: At = None,
        seed: int = 0,
    ) -> None:
        self._pattern, self._held, self._seed = countable(pattern), held, seed
        graph = graph_for(graph, self._pattern)
        query = self._query = Query(
            graph, self._pattern, Engine(graph, (), None, None, Monitor(""))
        )
        places, images = _places(self._pattern, len(held), at), query.engine.rank[list(held)]
        self._matchers = [
            Matcher(query, (), place, tuple(images)) for place in places if not query.is_impossible
        ]
        self._plans = [matcher.best.plan for matcher in self._matchers]
        self._random = np.random.default_rng(seed)
        self.over = False
        """Whether every copy has been met."""

    def batches(self) -> Iterator[Array]:
        """All the copies, in batches of at most some megabytes and some milliseconds."""
        self._choose_orders()
        self._prune(math.inf)
        yield from self._pass(_NO_LIMIT, _NO_LIMIT, _BATCH_ROWS)
        self.over = True

    def spread(self, most: int, seconds: float) -> Iterator[Array]:
        """Copies from all over the graph first. Each pass takes more from every branch."""
        self._choose_orders(1 / 8)
        started, pruned, met = time.monotonic(), False, set[tuple[int, ...]]()
        each, patience = 1, _FIRST_PATIENCE
        while not self.over:
            batches = self._pass(each, patience, min(most + 1, _BATCH_ROWS), shuffled=True)
            try:
                while True:
                    fresh = [copy for copy in map(tuple, next(batches).tolist()) if copy not in met]
                    met.update(fresh)
                    yield np.array(fresh, np.int64).reshape(-1, self._pattern.size)
                    spent = time.monotonic() - started
                    if not pruned and spent > _QUICK_SECONDS and not fresh:
                        pruned = True
                        if self._prune((seconds - spent) / 2):
                            break
            except StopIteration as end:
                self.over = not end.value
                each, patience = min(each * _GROWTH, _NO_LIMIT), min(patience * _GROWTH, _NO_LIMIT)

    def sample(self, most: int, deadline: float) -> Array:
        """So many different copies, each set of them as likely as any other, or all that there are.

        Random draws find common copies, and a listing rare ones. The two take turns until one is
        done. At the deadline, those drawn so far are returned.
        """
        size, drawn = self._pattern.size, dict[frozenset[object], list[int]]()
        can_draw = self._matchers and not self._held
        draws = Sampler(self._query, self._seed).copies() if can_draw else iter(())
        listing, kept, keys = self.batches(), np.empty((0, size), np.int64), np.empty(0)
        turns = listed = 0
        while len(drawn) < most and time.monotonic() < deadline:
            for images in self._query.vertex_of[next(draws, kept[:0])].tolist():
                if len(drawn) < most:
                    drawn.setdefault(self._as_copy(images), images)
            if len(drawn) == most or (can_draw and (turns := turns + 1) < _HEAD_START):
                continue
            if (batch := next(listing, None)) is None:
                self.over = listed <= most
                return kept[np.argsort(keys)]
            listed += len(batch)
            # Those with the least random keys are a uniform sample.
            kept, keys = np.vstack([kept, batch]), np.append(keys, self._random.random(len(batch)))
            if len(keys) > most:
                least = np.argpartition(keys, most)[:most]
                kept, keys = kept[least], keys[least]
        return np.array(list(drawn.values()), np.int64).reshape(-1, size)

    def _as_copy(self, images: list[int]) -> frozenset[object]:
        """What the pattern says of these vertices, which is the same for all maps of one copy."""
        said = ((kind, text, *(images[v] for v in at)) for kind, at, text in self._pattern.meaning)
        return frozenset([*said, *images])

    def _choose_orders(self, share: float = 1) -> None:
        for matcher in self._matchers:
            matcher.improve(min(matcher.best.curve.seconds, share * _MOST_SECONDS_TO_ORDER))
        self._plans = [matcher.best.plan for matcher in self._matchers]

    def _prune(self, seconds: float) -> bool:
        """Keep to the edges that play each role, if counting those is much faster than searching.

        So no time goes on partial copies that lead nowhere. Returns whether it was done.
        """
        query, searching = self._query, sum(m.best.curve.seconds for m in self._matchers)
        if searching < _QUICK_SECONDS or not self._pattern.edges:
            return False
        roles, shape = self._pattern.edge_roles, query.shape
        present = query.shape_in_core()
        present = present._replace(cells=tuple(max(cell, 0) for cell in present.cells))
        terms = [homomorphism_terms(present.renumbered(r.at, 2), query.weights) for r in roles]
        counts = HomomorphismSums(terms, query.weights, most_maps(query))
        if counts.seconds > min(searching / 4, seconds):
            return False
        for role, maps in zip(roles, counts.run(query.engine), strict=True):
            mask = query.weights.of_mask(np.broadcast_to(maps != 0, 2 * query.ranked.edges))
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
            yield self._query.vertex_of[found[:, columns]]
        return int(work.state[kernel.ABANDONED])


def _places(pattern: Pattern, held: int, at: At) -> list[tuple[int, ...]]:
    """Where in the pattern the held vertices can be, once for each way up to its symmetries."""
    joined = {*pattern.edges, *(edge[::-1] for edge in pattern.edges)}
    places = [p for p in permutations(range(pattern.size), held) if held < 2 or p in joined]
    if at is not None:
        if not held:
            raise InputError("A role (`at`) needs a vertex or an edge to play it.")
        given = np.ravel(np.array(at, object)).tolist()
        role = tuple(pattern.labels.index(v) if v in pattern.labels else v for v in given)
        if role not in places:
            what = ("a vertex", "an edge")[held - 1]
            raise InputError(f"{at!r} is not {what} of {pattern.id or pattern}.")
        places = [role] if pattern.directed else [role, role[::-1]]
    return sorted({min(pattern.images_of(place)): place for place in reversed(places)}.values())

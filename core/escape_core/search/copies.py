"""Listing a pattern's copies: all of them, some from all over the graph, or a uniform sample."""

import time
from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.pattern import Pattern
from escape_core.counts.engine import Engine
from escape_core.counts.general.listing import BATCH_ROWS, NO_LIMIT, QUICK_SECONDS, Listing
from escape_core.counts.general.query import Query, countable, graph_for
from escape_core.counts.general.sampling import Sampler
from escape_core.counts.splits.result import Row
from escape_core.counts.splits.sieve import Sieve
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor
from escape_core.graph import Graph
from escape_core.kernels.jit import Array

At = int | str | Sequence[int | str] | None
"""A vertex or an edge of a pattern, by numbers or by written names."""

_FIRST_PATIENCE, _GROWTH = 2000, 8
_HEAD_START = 4
"""Batches of draws before a listing is even planned."""


class Search(Listing):
    """Finds copies of a pattern or of a split's row: all, or those that hold some vertices."""

    def __init__(
        self,
        graph: Graph,
        pattern: PatternLike | Row,
        held: tuple[int, ...] = (),
        at: At = None,
        seed: int = 0,
    ) -> None:
        self._held, self._seed = held, seed
        wanted = countable(whole_pattern(pattern))
        graph = graph_for(graph, wanted)
        query = Query(graph, wanted, Engine(graph, (), None, None, Monitor("")))
        self._sieve = None
        if isinstance(pattern, Row):
            roles = [] if at is None else _places(wanted, len(held), at, once=False)
            self._sieve = Sieve(query, pattern.split.scheme, pattern.values, held, roles)
            query = self._sieve.query
        super().__init__(query, _places(query.pattern, len(held), at), held, seed)

    def _wanted(self, copies: Array) -> Array:
        return copies if self._sieve is None else self._sieve.sift(copies)

    def spread(self, most: int, seconds: float) -> Iterator[Array]:
        """Copies from all over the graph first. Each pass takes more from every branch."""
        self._choose_orders(1 / 8)
        started, pruned, met = time.monotonic(), False, set[tuple[int, ...]]()
        each, patience = 1, _FIRST_PATIENCE
        while not self.over:
            batches = self._pass(each, patience, min(most + 1, BATCH_ROWS), shuffled=True)
            try:
                while True:
                    fresh = [copy for copy in map(tuple, next(batches).tolist()) if copy not in met]
                    met.update(fresh)
                    yield np.array(fresh, np.int64).reshape(-1, self._pattern.size)
                    spent = time.monotonic() - started
                    if not pruned and spent > QUICK_SECONDS and not fresh:
                        pruned = True
                        if self._prune((seconds - spent) / 2):
                            break
            except StopIteration as end:
                self.over = not end.value
                each, patience = min(each * _GROWTH, NO_LIMIT), min(patience * _GROWTH, NO_LIMIT)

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
            for images in self._wanted(self._query.vertex_of[next(draws, kept[:0])]).tolist():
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


def whole_pattern(pattern: PatternLike | Row) -> PatternLike:
    """The pattern that a row was split from, or else the pattern itself."""
    return pattern.split.scheme.pattern if isinstance(pattern, Row) else pattern


def _places(pattern: Pattern, held: int, at: At, once: bool = True) -> list[tuple[int, ...]]:
    """Where in the pattern the held vertices can be: `once` for each way up to its symmetries."""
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
    if not once:
        return places
    return sorted({min(pattern.images_of(place)): place for place in reversed(places)}.values())

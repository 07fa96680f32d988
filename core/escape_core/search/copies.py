"""The search for a pattern's induced copies, a batch at a time."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from numbers import Integral
from weakref import WeakKeyDictionary

import numpy as np

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.lookup import as_pattern, find_pattern
from escape_core.counts.directions import arcs_of, as_digraph
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.directed.dyads import IN, MUTUAL, OUT
from escape_core.kernels.jit import Array
from escape_core.kernels.search.matching import Plan, Rows, Searches, take_turns

_TURNS, _STEPS = 1024, 1 << 18
"""In a batch, which takes at most some tens of milliseconds."""
_ROWS_BY_DYAD: WeakKeyDictionary[Graph, Rows] = WeakKeyDictionary()


def checked_id(pattern: PatternLike) -> str:
    found = find_pattern(pattern)
    if not (found and found == found.entry and found.connected and found.size > 2):
        raise InputError(
            f"{pattern!r} is not the id of a connected pattern, such as '5-18', '030T' or '204', "
            "nor the name of just one, such as 'wheel'."
        )
    return found.id


def graph_for(graph: GraphLike, pattern: str) -> Graph:
    return as_digraph(graph) if as_pattern(pattern).directed else as_graph(graph)


@dataclass
class _Team:
    """The searches that follow one plan, and those of them whose turn is still to come."""

    plan: Plan
    searches: Searches
    queue: Array


class Search:
    """Meets each copy once: all of them, or those that hold some vertices, in a role or any."""

    def __init__(
        self,
        graph: Graph,
        pattern: str,
        held: tuple[int, ...] = (),
        at: int | Sequence[int] | None = None,
        seed: int = 0,
    ) -> None:
        self._rows = _rows(graph_for(graph, pattern), as_pattern(pattern).directed)
        self._copies = np.empty((_STEPS, as_pattern(pattern).size), np.int32)
        self._teams: deque[_Team] = deque()
        for places in _places(pattern, len(held), at):
            plan = _plan(pattern, places)
            given = _given(graph, plan, held, np.random.default_rng(seed))
            state = np.zeros((4, len(given), len(plan.dyads)), np.int32)
            searches = Searches(given, np.zeros(len(given), np.int64), *state)
            team = _Team(plan, searches, np.arange(len(given)))
            take_turns(self._rows, plan, searches, team.queue[:0], 0, 0, self._copies)  # compiles
            self._teams += [team] * bool(len(given))

    @property
    def over(self) -> bool:
        return not self._teams

    def one_from_each(self) -> Array:
        """A batch of copies from different starts. Column i plays the pattern's vertex i."""
        return self._batch(1)

    def batches(self) -> Iterator[Array]:
        """All the copies that are left, in batches of at most some megabytes."""
        while not self.over:
            yield self._batch(_STEPS)

    def _batch(self, each: int) -> Array:
        team = self._teams.popleft()
        turns, team.queue = team.queue[:_TURNS], team.queue[_TURNS:]
        steps = _STEPS // len(turns)
        found = take_turns(self._rows, team.plan, team.searches, turns, steps, each, self._copies)
        if len(team.queue) == 0:
            team.queue = np.flatnonzero(team.searches.depth >= 0)
        if len(team.queue):
            self._teams.append(team)
        return self._copies[:found].copy()


def _rows(graph: Graph, directed: bool) -> Rows:
    if not directed:
        return Rows(graph.adjacency.indptr, graph.adjacency.indices, 1)
    if graph not in _ROWS_BY_DYAD:
        tails, heads = arcs_of(graph).astype(np.int64).T
        mutual = np.isin(tails << 32 | heads, heads << 32 | tails, assume_unique=True)
        out = 3 * tails + np.where(mutual, MUTUAL, OUT) - 1 << 31 | heads
        keys = np.sort(np.concatenate([out, (3 * heads + IN - 1 << 31 | tails)[~mutual]]))
        indptr = keys.searchsorted(np.arange(3 * graph.n_vertices + 1) << 31)
        _ROWS_BY_DYAD[graph] = Rows(indptr, (keys & 2**31 - 1).astype(np.int32), 3)
    return _ROWS_BY_DYAD[graph]


def _given(graph: Graph, plan: Plan, held: tuple[int, ...], random: np.random.Generator) -> Array:
    """A row for each search. A held vertex has one for each neighbour, so that none is stuck."""
    if len(held) == 2:
        return np.array([held], np.int32)
    least = plan.degrees[plan.first[-1]].sum()
    starts = graph.neighbours(held[0]) if held else np.arange(graph.n_vertices)
    starts = random.permutation(starts[graph.degrees[starts] >= least])
    return np.column_stack([np.full((len(starts), len(held)), held), starts]).astype(np.int32)


def _places(pattern: str, held: int, at: int | Sequence[int] | None) -> list[tuple[int, ...]]:
    """Where in the pattern the held vertices can be, once for each way up to its symmetries."""
    dyads = _dyads(pattern)
    places = [p for p in permutations(range(len(dyads)), held) if held < 2 or dyads[p]]
    if at is not None:
        role = (int(at),) if isinstance(at, Integral) else tuple(np.ravel(at).tolist())
        if not held:
            raise InputError("A role (`at`) needs a vertex or an edge to play it.")
        if role not in places:
            raise InputError(f"{at!r} is not {('a vertex', 'an edge')[held - 1]} of {pattern}.")
        places = [role] if as_pattern(pattern).directed else [role, role[::-1]]
    by_orbit = {
        min(tuple(to[v] for v in place) for to in _symmetries(pattern)): place
        for place in reversed(places)
    }
    return sorted(by_orbit.values())


@cache
def _dyads(pattern: str) -> Array:
    size = as_pattern(pattern).size
    dyads = np.zeros((size, size), np.int64)
    for u, v in as_pattern(pattern).arcs or as_pattern(pattern).edges:
        dyads[u, v] |= OUT
        dyads[v, u] |= IN if as_pattern(pattern).directed else OUT
    return dyads


@cache
def _symmetries(pattern: str) -> list[tuple[int, ...]]:
    dyads = _dyads(pattern)
    return [to for to in permutations(range(len(dyads))) if (dyads[np.ix_(to, to)] == dyads).all()]


@cache
def _plan(pattern: str, held: tuple[int, ...]) -> Plan:
    dyads, order = _dyads(pattern), list(held)
    adjacent = dyads > 0
    while left := [v for v in range(len(dyads)) if v not in order]:
        order.append(max(left, key=lambda v: (adjacent[v, order].sum(), adjacent[v].sum())))
    # Grochow and Kellis: each vertex goes below those that a symmetry fixing the earlier ones
    # could send it to.
    below = np.zeros_like(adjacent)
    for to in _symmetries(pattern):
        moved = [v for v in order if to[v] != v]
        if moved and moved[0] not in held:
            below[moved[0], to[moved[0]]] = True
    kinds = (OUT, IN, MUTUAL) if as_pattern(pattern).directed else (OUT,)
    degrees = np.column_stack([(dyads == dyad).sum(axis=1) for dyad in kinds])
    return Plan(dyads, degrees, below, np.array(order[: 2 if held else 1]))

"""`count`: the copies of any pattern, exactly or by estimate."""

import time
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from threading import Event
from typing import Any

from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.pattern import Pattern, Role
from escape_core.counts.checks import CheckFailed, exact_sum
from escape_core.counts.engine import Engine
from escape_core.counts.general.methods import ExactCount
from escape_core.counts.general.query import Query, countable, graph_for
from escape_core.counts.general.result import Columns, Count
from escape_core.counts.general.sampling import Sampler, bounded, check_seconds
from escape_core.counts.splits.estimate import draw_rows
from escape_core.counts.splits.result import Row, Split
from escape_core.counts.splits.scheme import Scheme
from escape_core.counts.splits.signs import Signs
from escape_core.counts.splits.splitter import Splitter
from escape_core.errors import InputError, LongCountWarning
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.filters.values import values_of
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.support.arguments import check_whole_numbers

LONG_SECONDS = 10
_ROLES_SLOWNESS = 3
"""About how many times longer the rows' roles take than their counts."""


def count(
    graph: GraphLike,
    pattern: PatternLike,
    *,
    induced: bool | None = None,
    by: str | None = None,
    alike: bool = False,
    signs: Signs | None = None,
    vertices: bool = False,
    edges: bool = False,
    estimate: bool = False,
    seconds: float = 2.0,
    seed: int = 0,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Count:
    """Count the copies of any connected pattern on up to eight vertices, each of them once.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes or, for a pattern with arcs, that `triads` takes.
    pattern : str, networkx.Graph or Pattern
        Anything that `as_pattern` takes, such as "a->b->c, a!>c" or "6-cycle".
    induced : bool, optional
        Whether pairs that the pattern does not mention must be unjoined. By default they must for
        an id or a name, and are free for a written pattern.
    by : str, optional
        Split the count by a column of the vertices or of the edges, or by a condition such as
        "rating<0". The result's `by` has the rows.
    alike : bool
        Split only by which vertices, or edges, share a value.
    signs : dict, optional
        Which values of `by` are signs, as in {1: "+", 2: "-"}, where they are not recognised. If
        all that are given have one sign, the other values have the opposite.
    vertices, edges : bool
        Count the roles of each vertex or edge now, under this call's `progress` and `cancel`.
        With `by`, `vertices` does so for each row. Otherwise the result counts them when they are
        asked for.
    estimate : bool
        Draw at random instead, for an unbiased figure and a 95% interval.
    seconds : float
        The time allowed for an estimate.
    seed : int
        Repeats an estimate, given the same `seconds` and `threads`, unless its time ran out.
    threads, client, progress, cancel
        As for `census`.

    Returns
    -------
    Count
        Exact at any width, unless it is an estimate.

    Notes
    -----
    A count that is predicted to take over ten seconds first says so, in a warning. Memory is
    O(n + m) a thread.

    Examples
    --------
    >>> kite = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)]
    >>> count(kite, "a-b-c-d-a").count, count(kite, "4-cycle").count
    (1, 0)
    >>> count(kite, "a-b-c-a, c-tip").vertices()["tip"].tolist()
    [2, 0, 0, 2, 1]
    >>> count(kite, "triangle", by="label>0").by.rows
    (<Row false,true,true: 1>, <Row true,true,true: 1>)
    """
    wanted = countable(pattern, induced)
    if estimate and (vertices or edges):
        raise InputError("An estimate has no counts by vertex or edge; ask for one or the other.")
    if estimate:
        check_seconds(seconds)
    if by is None and (alike or signs):
        raise InputError("Likeness and signs are for a split; say `by` which column.")
    if by is not None and edges:
        raise InputError("A split has counts by vertex only; count a row's `pattern` for edges.")
    check_whole_numbers(0, seed=seed)

    def job(monitor: Monitor) -> Count:
        read = graph_for(graph, wanted)
        started = time.monotonic()
        planned: PlannedCount | PlannedSplit
        scheme = None if by is None else Scheme(read, wanted, values_of(read, by), alike, signs)
        if scheme and not estimate:
            planned = PlannedSplit(Splitter(scheme, threads, client, monitor), vertices, threads)
        else:
            query = Query(read, wanted, Engine(read, (), threads, client, monitor))
            if scheme:
                return _estimated_split(query, scheme, seconds, int(seed), started)
            if estimate:
                return estimated(query, seconds, int(seed), started)
            planned = PlannedCount(query, vertices, edges)
        if planned.seconds > LONG_SECONDS:
            warnings.warn(LongCountWarning(planned.seconds), stacklevel=4)
        return planned.run()

    return watched(job, progress, cancel)


def find_row(
    graph: Graph, pattern: Pattern, row: str, by: str, alike: bool, signs: Signs | None
) -> Row:
    """A split's row, to search for. Only if it is asked for by its name are the rows counted."""
    graph = graph_for(graph, pattern)
    scheme = Scheme(graph, pattern, values_of(graph, by), alike, signs)
    with suppress(InputError):
        return Split(scheme, {})[row]
    return Split(scheme, Splitter(scheme).counts())[row]


class PlannedCount:
    """An exact count that has been planned, so that its time is known before it is run."""

    def __init__(self, query: Query, vertices: bool = False, edges: bool = False) -> None:
        pattern, self._query = query.pattern, query
        self._vertex_roles = pattern.vertex_roles if vertices else ()
        self._edge_roles = pattern.edge_roles if edges else ()
        self._roles = self._vertex_roles + self._edge_roles
        self._exact = ExactCount(query, [role.at for role in self._roles] or [()])
        self.seconds = self._exact.seconds / query.engine.workers

    def run(self) -> Count:
        query, tables = self._query, self._exact.run()
        graph, pattern = query.graph, query.pattern
        total = self._total(tables)
        later = partial(_role_columns, graph, pattern, query.engine.threads)
        result = Count(graph, pattern, total, True, total, total, _roles=later)
        by_role = dict(zip(self._roles, tables, strict=False))
        if self._vertex_roles:
            rank = query.engine.rank
            vars(result)["vertex_columns"] = {r.name: by_role[r][rank] for r in self._vertex_roles}
        if self._edge_roles:
            columns = {role.name: _by_pair(query, role, by_role[role]) for role in self._edge_roles}
            vars(result)["edge_columns"] = columns
        return result

    def _total(self, tables: Sequence[Array]) -> int:
        """Each role's table meets every copy once for each member, which checks them all."""
        places = [role.at for role in self._roles] or [()]
        members = (len(self._query.pattern.images_of(place)) for place in places)
        totals = {divmod(exact_sum(table), k) for table, k in zip(tables, members, strict=True)}
        (total, remainder), *others = totals
        if remainder or others:
            raise CheckFailed("the roles of a pattern disagree on its count")
        return total


class PlannedSplit:
    """The same for a count that is split. With `vertices`, each row's roles are counted too."""

    def __init__(
        self, splitter: Splitter, vertices: bool = False, threads: int | None = None
    ) -> None:
        self._splitter, self._vertices, self._threads = splitter, vertices, threads
        self.seconds = splitter.seconds * (1 + _ROLES_SLOWNESS if vertices else 1)

    def run(self) -> Count:
        scheme = self._splitter.scheme
        self._splitter.expect(self.seconds)
        split = Split(scheme, self._splitter.counts(), self._threads)
        if self._vertices:
            split.role_columns(list(split.counts), self._splitter)
        graph, pattern, total = scheme.graph, scheme.pattern, sum(split.counts.values())
        later = partial(_role_columns, graph, pattern, self._threads)
        return Count(graph, pattern, total, True, total, total, _roles=later, by=split)


def _by_pair(query: Query, role: Role, by_slot: Array) -> Array:
    """An edge's role is played in either direction, and an arc's only in its own."""
    slots, pattern = query.pair_slots, query.pattern
    if role.at in pattern.arcs or role.at[::-1] in pattern.images_of(role.at):
        return by_slot[slots]
    return by_slot[slots] + by_slot[query.ranked.mirror[slots]]


def _role_columns(graph: Graph, pattern: Pattern, threads: int | None, on_edges: bool) -> Columns:
    if on_edges and not pattern.edges:
        return {}
    counted = count(graph, pattern, vertices=not on_edges, edges=on_edges, threads=threads)
    return counted.edge_columns if on_edges else counted.vertex_columns


def estimated(query: Query, seconds: float, seed: int, started: float) -> Count:
    graph, pattern = query.graph, query.pattern
    if query.is_impossible:
        return Count(graph, pattern, 0, False, 0, 0)
    drawn = Sampler(query, seed).estimate(seconds, started + seconds)
    figure, low, high = bounded(drawn, len(pattern.symmetry_table))
    return Count(graph, pattern, figure, False, low, high, drawn.draws, drawn.hits)


def _estimated_split(
    query: Query, scheme: Scheme, seconds: float, seed: int, started: float
) -> Count:
    """The total is the sum of the rows' rounded figures, so that they add up to it."""
    graph, pattern = query.graph, query.pattern
    if query.is_impossible:
        return Count(graph, pattern, 0, False, 0, 0, by=Split(scheme, {}))
    drawn, hits = draw_rows(query, scheme, seconds, seed, started + seconds)
    symmetries = len(pattern.symmetry_table)
    figures = {k: bounded(drawn._replace(hits=k), symmetries) for k in {0, *hits.values()}}
    counts = {key: figures[k][0] for key, k in hits.items()}
    split = Split(scheme, counts, interval_of=lambda key: figures[hits[key]][1:])
    total, (_, low, high) = sum(counts.values()), bounded(drawn, symmetries)
    ends = min(low, total), max(high, total)
    return Count(graph, pattern, total, False, *ends, drawn.draws, drawn.hits, by=split)

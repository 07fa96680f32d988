"""Counting the rows of a split, by the faster of two methods."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from escape_core.counts.checks import CheckFailed
from escape_core.counts.engine import Engine
from escape_core.counts.general.listing import Listing
from escape_core.counts.general.methods import ExactCount
from escape_core.counts.general.query import Query
from escape_core.counts.general.sampling import Sampler
from escape_core.counts.splits.assignments import narrowed, possible_forms
from escape_core.counts.splits.grouping import Grouping
from escape_core.counts.splits.scheme import Key, Scheme
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, check_stop
from escape_core.kernels.jit import Array

RoleColumns = dict[Key, dict[str, Array]]
"""By row, then by the name of a role: the copies in which each vertex plays it."""

_SECONDS_PER_VERTEX, _SECONDS_PER_LINK, _SECONDS_PER_CREDIT = 15e-9, 15e-9, 15e-9
"""For each of those in a listed copy."""
_QUICK_SECONDS, _SECONDS_PER_FORM = 0.25, 3e-3
_TRIED_FORMS = 3
_MOST_KEPT, _MOST_CELLS = 1 << 25, 1 << 26


class Splitter:
    """A planned split, so that its time is known before it is run.

    With `keep`, listed copies are kept if they are few enough. `counts` for other codes, as in a
    shuffle, then takes some nanoseconds a copy.
    """

    def __init__(
        self,
        scheme: Scheme,
        threads: int | None = None,
        client: Any = None,
        monitor: Monitor | None = None,
        keep: bool = False,
    ) -> None:
        self.scheme, self._steps = scheme, _Steps(monitor or Monitor(""))
        engine = Engine(scheme.graph, (), threads, client, self._steps)
        self._query = Query(scheme.graph, scheme.pattern, engine)
        self._grouping = Grouping(self._query, scheme)
        self._spread = self._grouping.spread(scheme.values.codes)
        self._copies, self._exact = _number_of_copies(self._query)
        self._keep = keep and self._copies * len(scheme.parts) <= _MOST_KEPT
        self._kept: Array | None = None

    @property
    def seconds(self) -> float:
        """The predicted time of `counts`, the first time."""
        return self._plan[1]

    def expect(self, seconds: float) -> None:
        """Start the monitor's clock, for all that will be asked of it."""
        self._steps.whole.stage = "Counting the copies by their values"
        self._steps.whole.expect(seconds, 1)

    @cached_property
    def _plan(self) -> tuple[Array | None, float]:
        return (None, self._seconds_to_list(False)) if self._keep else self._chosen(self._spread)

    def counts(self, codes: Array | None = None) -> dict[Key, int]:
        """The rows that occur, under the scheme's own codes or under others in their place."""
        spread = self._spread if codes is None else self._grouping.spread(codes)
        forms, seconds = self._plan
        if codes is not None and forms is not None:
            forms, seconds = self._chosen(spread)
        if forms is None:
            counts = self._count_listed(spread, seconds)
        else:
            counts = Counter()
            for key, query in self._narrowed(spread, forms, seconds):
                counts[key] += int(ExactCount(query, [()]).run()[0][0])
        if self._exact and sum(counts.values()) != self._copies:
            raise CheckFailed("the rows of a split do not add up to its count")
        return {key: count for key, count in counts.items() if count}

    def role_columns(self, keys: Sequence[Key]) -> RoleColumns:
        """The copies of some rows in which each vertex plays each role."""
        scheme, n = self.scheme, self.scheme.graph.n_vertices
        if len(keys) * scheme.pattern.size * n > _MOST_CELLS and len(keys) > 1:
            raise InputError(
                f"A table of {len(keys):,} rows for each of {n:,} vertices is too large; take one "
                "row at a time (--row), or split by likeness (--alike)."
            )
        leaders = {key: scheme.leaders_of(scheme.form_of(key)) for key in keys}
        roles = [(key, v) for key in keys for v in sorted(set(leaders[key]))]
        number = {role: i for i, role in enumerate(roles)}
        column_of = {key: [number[key, v] for v in leaders[key]] for key in keys}
        forms, seconds = self._chosen(self._spread, keys)
        if forms is None:
            table = list(self._credit_listed(column_of, len(roles), seconds))
        else:
            table = [np.zeros(n, np.int64) for _ in roles]
            for key, query in self._narrowed(self._spread, forms, seconds):
                places = [role.at for role in query.pattern.vertex_roles]
                for (v,), counts in zip(places, ExactCount(query, places).run(), strict=True):
                    column = column_of[key][v]
                    table[column] = _added(table[column], counts[query.engine.rank])
        columns: RoleColumns = {key: {} for key in keys}
        for (key, v), counts in zip(roles, table, strict=True):
            columns[key][scheme.pattern.labels[v]] = counts
        return columns

    def _chosen(self, spread: Array, keys: Sequence[Key] = ()) -> tuple[Array | None, float]:
        """The forms to count under masks, or None if listing is faster; and the predicted time.

        With `keys`, this is for the roles in those rows.
        """
        scheme, query = self.scheme, self._query
        listing = self._seconds_to_list(bool(keys))
        if listing < _QUICK_SECONDS:
            return None, listing
        forms: Array | None
        if keys and not scheme.alike:
            forms = np.array([scheme.form_of(key) for key in keys])
        else:
            forms = possible_forms(query, scheme, spread, listing / _SECONDS_PER_FORM)
        if forms is None:
            return None, listing
        if scheme.alike:  # turned so that each has its row's own likeness
            least, turns = scheme.least(forms, True)
            wanted = [not keys or scheme.key_of(form) in keys for form in least.tolist()]
            forms = np.take_along_axis(forms, scheme.moves[turns], axis=1)[np.array(wanted, bool)]
        trials: list[float] = []
        for form in forms[len(forms) // (2 * _TRIED_FORMS) :: len(forms) // _TRIED_FORMS + 1]:
            started, narrow = time.thread_time(), narrowed(query, scheme, spread, form)
            places = [role.at for role in narrow.pattern.vertex_roles] if keys else [()]
            running = ExactCount(narrow, places).seconds / query.engine.workers
            trials.append(running + time.thread_time() - started)
        masking = len(forms) * sum(trials) / max(len(trials), 1)
        return (forms, masking) if masking < listing else (None, listing)

    def _narrowed(self, spread: Array, forms: Array, seconds: float) -> Iterator[tuple[Key, Query]]:
        """Each form's row and query. To count that is one step of the progress."""
        scheme = self.scheme
        self._steps.begin(seconds, len(forms))
        for form, least in zip(forms, scheme.least(forms, scheme.alike)[0].tolist(), strict=True):
            check_stop()
            yield scheme.key_of(least), narrowed(self._query, scheme, spread, form)
            self._steps.finish_step()

    @cached_property
    def _listing(self) -> Listing:
        return Listing(self._query)

    def _seconds_to_list(self, roles: bool) -> float:
        each = self.scheme.pattern.size * (_SECONDS_PER_VERTEX + roles * _SECONDS_PER_CREDIT)
        if not self.scheme.values.on_vertices:
            each += len(self.scheme.parts) * _SECONDS_PER_LINK
        return self._listing.seconds + self._copies * each

    def _batches(self, seconds: float) -> Iterator[Array]:
        self._steps.begin(seconds, 1)
        for batch in self._listing.batches():
            yield batch
            self._steps.whole.advance(seconds * len(batch) / max(self._copies, 1))

    def _count_listed(self, spread: Array, seconds: float) -> dict[Key, int]:
        grouping, counts = self._grouping, np.zeros(0, np.int64)
        batches: Any = map(grouping.items_of, self._batches(seconds))
        if self._keep and self._kept is None:
            none = grouping.items_of(np.empty((0, self.scheme.pattern.size), np.int64))
            self._kept = np.concatenate([none, *batches])
        for items in batches if self._kept is None else [self._kept]:
            rows, before = grouping.rows_of(items, spread), counts
            counts = np.bincount(rows, minlength=len(grouping.keys))
            counts[: len(before)] += before
        return dict(zip(grouping.keys, counts.tolist(), strict=False))

    def _credit_listed(self, column_of: dict[Key, list[int]], width: int, seconds: float) -> Array:
        """The rows that are not wanted all go to one more column, which is dropped."""
        grouping, size, n = self._grouping, self.scheme.pattern.size, self.scheme.graph.n_vertices
        table, columns = np.zeros((width + 1) * n, np.int64), np.empty((0, size), np.int64)
        for batch in self._batches(seconds):
            rows, copies = grouping.turned(batch, self._spread)
            if fresh := grouping.keys[len(columns) :]:
                columns = np.vstack([columns, [column_of.get(k, [width] * size) for k in fresh]])
            np.add.at(table, (columns[rows] * n + copies).ravel(), 1)
        return table.reshape(width + 1, n)[:width]


def _number_of_copies(query: Query) -> tuple[int, bool]:
    """The count and True if it is quickly had; otherwise a rough figure and False."""
    total = ExactCount(query, [()])
    if total.seconds < _QUICK_SECONDS:
        return int(total.run()[0][0]), True
    hits, draws, among = Sampler(query).estimate(_QUICK_SECONDS / 2, time.monotonic() + 1)
    return round(among * hits / draws / len(query.pattern.symmetry_table)), False


def _added(one: Array, other: Array) -> Array:
    wide = int(one.max(initial=0)) + int(other.max(initial=0)) >= 2**63
    return one.astype(object) + other.astype(object) if wide else one + other


class _Steps(Monitor):
    """Reports each of many counts as an equal step of one job. Before `begin`, it reports none."""

    def __init__(self, whole: Monitor) -> None:
        super().__init__("")
        self.whole, self._step, self._left, self._scale = whole, 0.0, 0.0, 0.0

    def begin(self, seconds: float, steps: int) -> None:
        self._step = self._left = seconds / max(steps, 1)

    def expect(self, seconds: float, workers: int) -> None:
        self._scale = self._step / seconds if seconds else 0.0

    def advance(self, predicted_seconds: float) -> None:
        with self._lock:
            done = min(predicted_seconds * self._scale, self._left)
            self._left -= done
        if done:
            self.whole.advance(done)

    def finish_step(self) -> None:
        self.whole.advance(self._left)
        self._left = self._step

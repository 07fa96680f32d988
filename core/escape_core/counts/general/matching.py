"""Plans for the matcher: an order of the vertices, and rules that let it meet each copy once."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from escape_core.counts.general.query import Query, Ties
from escape_core.counts.general.shapes import Shape, members
from escape_core.counts.general.weights import ANY
from escape_core.counts.plan import Curve, block_bounds
from escape_core.execution.monitor import check_stop, stop_flag
from escape_core.kernels.general.candidates import LEVELS, Matching, new_backtrack
from escape_core.kernels.general.matcher import probe
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.records import largest_degree

Place = tuple[int, ...]
"""Where in a pattern copies are counted: at a vertex, an ordered pair, or nowhere for a total."""

_STEP_SECONDS = 0.6e-9
_BLOCKS, _FIRST_PROBES, _MOST_PROBES = 64, 4, 64
_MOST_ORDERS = 8
_PLANNING_SHARE = 0.03
"""Of the predicted time, how much may go on looking for a better order."""
_PROBE_SECONDS, _PLAN_SECONDS, _FIRST_SECONDS = 1e-6, 3e-4, 1e-3


class Ordered(NamedTuple):
    """A plan for the matcher, with the pattern's vertex at each level and the predicted time."""

    plan: Matching
    order: tuple[int, ...]
    curve: Curve


class Matcher:
    """Plans one query's matching. `held` vertices come first, and only have the `images` given."""

    def __init__(
        self, query: Query, places: Sequence[Place] = (), held: Place = (), images: Place = ()
    ) -> None:
        self._query, self._places, self._held = query, places, held
        shape, ranked = query.shape, query.ranked
        self._neighbours = shape.neighbours()
        self._ties = Ties(shape, query.weights)
        self._vertex_masks = query.vertex_masks.copy()
        for v, image in zip(held, images, strict=True):
            self._vertex_masks[v, :image] = self._vertex_masks[v, image + 1 :] = 0
        # A probe reads a few rows, which among hubs are a good part of the graph.
        met = np.square(np.diff(ranked.start), dtype=float).sum() / max(2 * ranked.edges, 1)
        self._probe_seconds = _PROBE_SECONDS + shape.size * met * _STEP_SECONDS
        blocks = int(np.clip(_FIRST_SECONDS / _FIRST_PROBES / self._probe_seconds, 8, _BLOCKS))
        self._bounds = images[0] + np.arange(2) if held else block_bounds(ranked, blocks, True)
        self._rivals = ((order, sign) for order in self._orders() for sign in (1, -1))
        self.best = self._tried(*next(self._rivals), _FIRST_PROBES)
        query.engine.compile_for("match", self.best.plan)

    @property
    def seconds(self) -> float:
        """The predicted time on one thread."""
        return self.best.curve.seconds

    def improve(self, seconds: float) -> None:
        """Try other orders, with as much care as a count of so many seconds deserves."""
        allowed = _PLANNING_SHARE * seconds
        each = allowed / (2 * _MOST_ORDERS * len(self._bounds) * self._probe_seconds)
        probes = int(np.clip(each, _FIRST_PROBES, _MOST_PROBES))
        price = _PLAN_SECONDS + probes * len(self._bounds) * self._probe_seconds
        if probes > _FIRST_PROBES:
            self.best = self.best._replace(curve=self._curve(self.best.plan, probes))
        seen = {_structure(self.best.plan)}
        for _, rival in zip(range(int(allowed / price)), self._rivals, strict=False):
            plan = self._plan(*rival)
            if _structure(plan) not in seen:
                seen.add(_structure(plan))
                tried = Ordered(plan, rival[0], self._curve(plan, probes))
                self.best = min(self.best, tried, key=lambda ordered: ordered.curve.seconds)

    def run(self) -> list[Array]:
        """The copies at each place, as for `HomomorphismSums.run`."""
        found = self._query.engine.run_plan("match", self.best.plan, self.best.curve)
        tables = np.split(found.results, np.cumsum([self._width(p) for p in self._places]))
        total = np.array(found.totals, object)
        return [
            table if place else total for place, table in zip(self._places, tables, strict=False)
        ]

    def replanned(self, shape: Shape) -> Matching:
        """The best plan with narrower masks, which gives each copy in the same map as before."""
        self._ties = Ties(shape, self._query.weights)
        return self._plan(self.best.order, int(np.sign(self.best.plan.order.sum())))

    def _width(self, place: Place) -> int:
        return self._query.weights.length(len(place)) if place else 0

    def _orders(self) -> Iterator[tuple[int, ...]]:
        """From each start, the vertex with the most ties to those placed goes next."""
        shape, neighbours = self._query.shape, self._neighbours
        shares = self._vertex_masks.mean(axis=1).round(1)
        rare = [shape.at(v, v) != ANY and shares[v] < 0.5 for v in range(shape.size)]
        merit = [(rare[v], neighbours[v].bit_count()) for v in range(shape.size)]

        def completed(order: list[int], oldest_first: bool) -> tuple[int, ...]:
            def urgency(v: int) -> tuple[object, ...]:
                ties = [i for i, u in enumerate(order) if neighbours[v] >> u & 1]
                age = (-ties[0] if oldest_first else ties[0]) if ties else 0
                return len(ties), *merit[v], age

            while left := [v for v in range(shape.size) if v not in order]:
                order.append(max(left, key=urgency))
            return tuple(order)

        if self._held:
            starts = [self._held]
        else:
            leaders = [role.at[0] for role in self._query.pattern.vertex_roles]
            leaders.sort(key=merit.__getitem__, reverse=True)
            starts = [(v,) for v in leaders]
            starts += [(u, v) for u in leaders for v in members(neighbours[u])]
        orders = (completed(list(s), oldest) for oldest in (True, False) for s in starts)
        seen: set[tuple[int, ...]] = set()
        for order in orders:
            if order not in seen and len(seen) < 2 * _MOST_ORDERS:
                seen.add(order)
                yield order

    def _tried(self, order: tuple[int, ...], sign: int, probes: int) -> Ordered:
        plan = self._plan(order, sign)
        return Ordered(plan, order, self._curve(plan, probes))

    def _curve(self, plan: Matching, probes: int) -> Curve:
        check_stop()
        bounds, sizes = self._bounds, np.diff(self._bounds)
        roots = bounds[:-1, None] + sizes[:, None] * (2 * np.arange(probes) + 1) // (2 * probes)
        plan, steps = plan._replace(roots=roots.ravel()), np.empty(roots.shape)
        probe(self._query.ranked, plan, new_backtrack(plan, stop_flag()), steps.ravel())
        return Curve.of(bounds, steps.mean(axis=1) * sizes * _STEP_SECONDS)

    def _plan(self, order: tuple[int, ...], sign: int) -> Matching:
        query, size = self._query, len(order)
        ties, channels = self._ties.by_level(order), np.zeros((LEVELS, LEVELS), np.int64)
        rules = sign * self._symmetry_rules(order)
        anchors = [0, *(int(np.argmax(ties[:, j] > 0)) for j in range(1, size))]
        kinds: dict[tuple[int, int, int], int] = {}
        sides, indexed = np.zeros((2, LEVELS), np.int64)
        for j, anchor in enumerate(anchors[1:], 1):
            for i in range(anchor + 1, j):
                channels[i, j] = kinds.setdefault((anchor, ties[i, j], rules[i, j]), len(kinds))
            indexed[:anchor] |= ties[:anchor, j] < 0
            sides[anchor] = rules[anchor, j] if anchor not in anchors[1:j] else sides[anchor]
            sides[anchor] *= sides[anchor] == rules[anchor, j]
            indexed[anchor] = 1
        credits, width = [], 0
        for place in filter(None, self._places):
            for member in query.pattern.images_of(place):
                i, j = order.index(member[0]), order.index(member[-1])
                credits += [i, j, width]
                indexed[min(i, j)] |= i != j
            width += self._width(place)
        return Matching(
            size=size,
            vertices=query.ranked.vertices,
            anchor=np.array(anchors),
            tie=ties.ravel(),
            order=rules.ravel(),
            side=sides,
            channel=channels.ravel(),
            channels=len(kinds),
            indexed=indexed,
            words=largest_degree(query.ranked) // 64 + 1,
            vertex_masks=self._vertex_masks[list(order)].ravel(),
            slot_masks=self._ties.masks.ravel(),
            results=width,
            credits=np.array(credits, np.int64),
            credited=len(credits) // 3,
            roots=np.empty(0, np.int64),
            fork=len(self._held),
            each=0,
            patience=0,
        )

    def _symmetry_rules(self, order: tuple[int, ...]) -> Array:
        """Each vertex goes below those that a symmetry fixing the earlier ones could send it to.

        This leaves one map of each copy (Grochow and Kellis, 2007).
        """
        rules, level = np.zeros((LEVELS, LEVELS), np.int64), np.argsort(order)
        symmetries = self._query.pattern.symmetry_table
        for i, v in enumerate(order):
            if v not in self._held:
                rules[i, level[symmetries[:, v]]] = 1
                rules[i, i] = 0
            symmetries = symmetries[symmetries[:, v] == v]
        return rules


def _structure(plan: Matching) -> bytes:
    return plan.tie.tobytes() + plan.order.tobytes() + plan.vertex_masks.tobytes()

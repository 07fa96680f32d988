"""Estimates of the connected patterns on six vertices, for when counting them takes too long.

Each of those patterns is spanned by some of the six trees on six vertices. Random copies of each
tree are sorted by the pattern that their vertices induce. A pattern is read from the one tree that
is known beforehand to meet it most often, so its hits are binomial.
"""

from __future__ import annotations

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass
from threading import Event
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.lookup import patterns_of
from escape_core.catalogue.six import SIXES
from escape_core.counts.engine import Engine
from escape_core.counts.general.query import Query
from escape_core.counts.general.sampling import Drawn, Sampler, bounded, check_seconds
from escape_core.counts.six.algebra import algebra
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph, filter_field, without_lone_vertices
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.support.arguments import check_whole_numbers

if TYPE_CHECKING:
    import pandas as pd

_TREES = 6
"""They come first in the catalogue."""


class Estimate(NamedTuple):
    """A figure, and the ends of its 95% interval."""

    estimate: float
    low: float
    high: float

    def words(self, sign: str = "≈ ") -> tuple[str, str]:
        """The figure and its interval, to three digits.

        >>> Estimate(12_345, 11_987, 12_712).words()
        ('≈ 12,300', '11,900 to 12,800')
        """
        unit = 10 ** max(len(str(int(self.estimate or self.high))) - 3, 0)
        low, high = int(self.low) // unit * unit, -(-int(self.high) // unit) * unit
        return f"{sign}{round(self.estimate / unit) * unit:,}", f"{low:,} to {high:,}"


@dataclass(frozen=True, repr=False)
class CensusEstimate:
    """Estimates of the 112 connected patterns on six vertices. Get one from `estimate_census`.

    Each table gives an `estimate`, `low` and `high`, by id or by `Pattern`. It is not a `Census`.
    """

    name: str
    n_vertices: int
    n_edges: int
    induced: Mapping[str, Estimate]
    non_induced: Mapping[str, Estimate]
    induced_ratio: Mapping[str, Estimate]
    """The share of a pattern's copies that have no further edge, for those that were met."""
    hits: Mapping[str, int]
    """The draws that each induced figure rests on. With none, the pattern may still occur."""
    draws: int
    seed: int
    filter: str = ""
    size: ClassVar[int] = 6

    def occurring(self) -> list[str]:
        """The ids of the patterns that were met, commonest first."""
        return sorted(filter(self.hits.get, self.hits), key=lambda i: -self.induced[i].estimate)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `escape-viz census --size 6 --estimate --json` prints it."""
        about = {"exact": False, "vertices": self.n_vertices, "edges": self.n_edges}
        return {
            **about,
            "draws": self.draws,
            "seed": self.seed,
            "induced": {i: e._asdict() | {"hits": self.hits[i]} for i, e in self.induced.items()},
            "non_induced": {id_: figures._asdict() for id_, figures in self.non_induced.items()},
        } | filter_field(self.filter)

    def to_frame(self) -> pd.DataFrame:
        """One row for each pattern, with columns such as `induced_estimate` and `induced_low`."""
        import pandas as pd

        rows = [
            [SIXES[id_].name, *self.induced[id_], *self.non_induced[id_], hits]
            for id_, hits in self.hits.items()
        ]
        figures = [
            f"{kind}_{end}" for kind in ("induced", "non_induced") for end in Estimate._fields
        ]
        index = pd.Index(list(self.hits), name="pattern")
        return pd.DataFrame(rows, index, ["name", *figures, "hits"], dtype=object)

    def __repr__(self) -> str:
        return f"<CensusEstimate of {self.name!r}: {len(self.occurring())} patterns met>"

    def _repr_html_(self) -> str:
        rows = []
        for id_ in self.occurring():
            figures = *self.induced[id_].words(), *self.non_induced[id_].words()
            rows.append([SIXES[id_].svg(size=34), id_, SIXES[id_].name, *figures])
        header = ["", "id", "pattern", "induced", "95% interval", "non-induced", "95% interval"]
        caption = f"{self.name}: estimates of the patterns that {self.draws:,} random draws met"
        return html_table(header, rows, caption=caption)


def estimate_census(
    graph: GraphLike,
    *,
    seconds: float = 5.0,
    seed: int = 0,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> CensusEstimate:
    """Estimate the counts of the 112 connected patterns on six vertices, from random draws.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    seconds : float
        The time allowed for the draws. Four times as long halves the intervals.
    seed : int
        Repeats an estimate, given the same `seconds` and `threads`, unless its time ran out.
    threads, client, progress, cancel
        As for `census`.

    Returns
    -------
    CensusEstimate
        Unbiased figures, each with a 95% interval.

    Notes
    -----
    A pattern that no draw met has the estimate 0, and an interval that says how many copies could
    have been missed. The rarest are often the densest, which `count` finds exactly.

    Examples
    --------
    >>> ring = [(v, (v + 1) % 50) for v in range(50)]
    >>> estimate_census(ring, seconds=0.1).occurring()
    ['6-6']
    """
    check_seconds(seconds)
    check_whole_numbers(0, seed=seed)

    def job(monitor: Monitor) -> CensusEstimate:
        read = as_graph(graph)
        busy = without_lone_vertices(read)
        engine = Engine(busy, (), threads, client, monitor)
        engine.expect(seconds * engine.workers)
        by_tree = [
            _draw_tree(busy, engine, tree, seconds / _TREES, _TREES * int(seed) + tree)
            for tree in range(_TREES)
        ]
        return _estimate_of(read, by_tree, int(seed))

    return watched(job, progress, cancel)


def _draw_tree(graph: Graph, engine: Engine, tree: int, seconds: float, seed: int) -> list[Drawn]:
    """What the copies of one tree say of each of `SIXES`."""
    query = Query(graph, patterns_of(6)[tree].as_non_induced(), engine)
    if query.is_impossible:
        return [Drawn(0, 1, 0.0)] * len(SIXES)
    sampler, class_of = Sampler(query, seed, good_enough=math.inf), algebra().class_of
    sampler.classify(class_of, 0, 0)  # compiles before the clock starts
    hits, draws = sampler.classify(class_of, seconds, time.monotonic() + seconds)
    return [Drawn(own, draws, sampler.homomorphisms) for own in hits.tolist()]


def _estimate_of(graph: Graph, by_tree: list[list[Drawn]], seed: int) -> CensusEstimate:
    patterns, copies = patterns_of(6, connected=True), algebra().copies.tolist()
    induced, hits = ByPattern[Estimate](), ByPattern[int]()
    for place, pattern in enumerate(patterns):
        spanning = [
            (by_tree[tree][place], copies[tree][place] * len(patterns[tree].symmetry_table))
            for tree in range(_TREES)
            if copies[tree][place]
        ]
        drawn, maps = min(spanning, key=lambda pair: pair[0].among / pair[0].draws / pair[1])
        induced[pattern.id], hits[pattern.id] = Estimate(*bounded(drawn, maps)), drawn.hits
    non_induced, ratios = ByPattern[Estimate](), ByPattern[Estimate]()
    for place, (id_, own) in enumerate(induced.items()):
        terms = list(zip(copies[place], induced.values(), strict=False))
        non_induced[id_], denser = _sum_of(terms), _sum_of(terms[place + 1 :])
        if hits[id_]:
            against = denser.estimate, denser.high, denser.low
            ratios[id_] = Estimate(*(a / (a + b) for a, b in zip(own, against, strict=True)))
    draws = sum(drawn[0].draws for drawn in by_tree if drawn[0].among)
    about = graph.name, graph.n_vertices, graph.n_edges
    return CensusEstimate(*about, induced, non_induced, ratios, hits, draws, seed, graph.filter)


def _sum_of(terms: list[tuple[int, Estimate]]) -> Estimate:
    """A sum of multiples. Its interval adds the terms' margins in quadrature, on each side."""
    total = sum(times * term.estimate for times, term in terms)
    below = math.hypot(*(times * (term.estimate - term.low) for times, term in terms))
    above = math.hypot(*(times * (term.high - term.estimate) for times, term in terms))
    least = sum(times * term.low for times, term in terms)
    return Estimate(total, max(total - math.ceil(below), least), total + math.ceil(above))

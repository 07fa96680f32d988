"""What `significance` measures, in the graph and in each sample."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from numbers import Integral, Real
from typing import Any

import numpy as np

from escape_core.analysis.null_models import NullSampler
from escape_core.analysis.shuffling import Shuffling, columns_read
from escape_core.catalogue.pattern import Pattern
from escape_core.counts.census import census
from escape_core.counts.directions import as_digraph
from escape_core.counts.general.counting import count
from escape_core.counts.general.query import graph_for
from escape_core.counts.general.result import Count
from escape_core.counts.quads import directed_counts
from escape_core.counts.splits.scheme import Scheme
from escape_core.counts.splits.signs import Signs
from escape_core.counts.splits.splitter import Splitter
from escape_core.counts.two_mode import two_mode
from escape_core.errors import InputError
from escape_core.filters.sides import with_sides
from escape_core.filters.values import values_of
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.support.compat import Default

SAMPLES, DIRECTED_SAMPLES = Default(100), 1000
TOTAL, VALUE = "pattern", "statistic"
"""The keys of a pattern's whole count, and of the one number that a function gives."""


class Statistic:
    """What is measured. It is sent to each of a cluster's workers."""

    directed = False
    samples: int = SAMPLES
    """How many it takes unless the caller chooses."""
    reads: tuple[str, ...] = ()
    bare = False
    """As for a null model's `NullRequest`."""

    def read(self, source: GraphLike) -> Graph:
        return as_digraph(source) if self.directed else as_graph(source)

    def observe(self, graph: Graph, **running: Any) -> Any:
        """Measure the graph itself, with the options of `census`."""
        raise NotImplementedError

    def measure(self, sample: Graph) -> Any:
        """Measure a sample, on this thread."""
        return self.observe(sample, threads=1)

    def shortcut(self, sampler: NullSampler) -> Callable[[int, int], Any] | None:
        """Offer a way from a seed and a sample's number to its measure that builds no graph."""
        return None


@dataclass
class CatalogueCounts(Statistic):
    """The induced counts of a whole catalogue."""

    counter: Callable[..., Any]
    directed: bool = False
    samples: int = SAMPLES
    bare = True

    def observe(self, graph: Graph, **running: Any) -> Any:
        return self.counter(graph, **running)


class TwoModeCounts(Statistic):
    """The induced counts of the two-mode motifs."""

    def __init__(self, sides: str | None) -> None:
        self._sides = sides

    def read(self, source: GraphLike) -> Graph:
        return with_sides(as_graph(source), self._sides)

    def observe(self, graph: Graph, **running: Any) -> Mapping[str, int]:
        return two_mode(graph, **running).induced


def named_statistics(size: int, sides: str | None = None) -> Mapping[str, Statistic]:
    return {
        "census": CatalogueCounts(partial(census, size=size)),
        "triads": CatalogueCounts(partial(directed_counts, size=3), True, DIRECTED_SAMPLES),
        "quads": CatalogueCounts(partial(directed_counts, size=4), True, DIRECTED_SAMPLES),
        "two-mode": TwoModeCounts(sides),
    }


class PatternCount(Statistic):
    """The copies of one pattern: their `TOTAL`, and any rows of a split by their values."""

    def __init__(self, pattern: Pattern, by: str | None, alike: bool, signs: Signs | None) -> None:
        self._pattern, self._by, self._alike, self._signs = pattern, by, alike, signs
        self._conditions = [clause.condition for clause in pattern.clauses if clause.condition]
        self.directed = pattern.directed
        self.samples = DIRECTED_SAMPLES if by or pattern.directed else SAMPLES
        self.reads = tuple(dict.fromkeys([*filter(None, [by]), *self._conditions]))
        self.bare = not self.reads

    def read(self, source: GraphLike) -> Graph:
        return graph_for(source, self._pattern)

    def observe(self, graph: Graph, **running: Any) -> Count:
        split: dict[str, Any] = {"by": self._by, "alike": self._alike, "signs": self._signs}
        return count(graph, self._pattern, **split, **running)

    def measure(self, sample: Graph) -> dict[Any, int]:
        counted = self.observe(sample, threads=1)
        return {TOTAL: counted.count, **({} if counted.by is None else counted.by.counts)}

    def shortcut(self, sampler: NullSampler) -> Callable[[int, int], Any] | None:
        if not (isinstance(sampler, Shuffling) and self._by) or self._conditions:
            return None
        graph = sampler.source
        values = values_of(graph, self._by)
        same_owners = values.on_vertices == (sampler.rows is None)
        if not (same_owners and columns_read(graph, values) <= sampler.columns):
            return None
        return _Resorting(partial(Scheme, graph, self._pattern, values, self._alike), sampler)


@dataclass
class _Resorting:
    """A shuffle leaves the copies where they are, so they are found once and only sorted anew."""

    make_scheme: Callable[[], Scheme]
    shuffling: Shuffling
    idle: list[Splitter] = field(default_factory=list)
    """A splitter serves one thread at a time."""

    def __call__(self, seed: int, sample: int) -> dict[Any, int]:
        try:
            splitter = self.idle.pop()
        except IndexError:
            splitter = Splitter(self.make_scheme(), threads=1, keep=True)
        scheme, order = splitter.scheme, self.shuffling.order(seed, sample)
        codes = scheme.values.codes
        if scheme.values.on_vertices or self.shuffling.directed or scheme.graph.arcs is None:
            codes = codes[order]
        else:
            codes = scheme.edge_codes(codes)[order][scheme.edge_of_arc]
        rows = splitter.counts(codes)
        self.idle.append(splitter)
        return {TOTAL: sum(rows.values()), **rows}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Resorting, (self.make_scheme, self.shuffling)


class Function(Statistic):
    """Any function from a graph to a number, or to numbers by name."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function, self._takes_networkx = function, False

    def read(self, source: GraphLike) -> Graph:
        graph = as_graph(source)
        self.directed = graph.arcs is not None
        return graph

    def observe(self, graph: Graph, **running: Any) -> dict[Any, float]:
        """Find out, too, whether the function was written for NetworkX."""
        try:
            return self.measure(graph)
        except (AttributeError, TypeError):
            self._takes_networkx = True
            return self.measure(graph)

    def measure(self, sample: Graph) -> dict[Any, float]:
        directed = sample.arcs is not None
        given = sample.to_networkx(directed=directed) if self._takes_networkx else sample
        value = self._function(given)
        named = value.items() if hasattr(value, "items") else [(VALUE, value)]
        return {key: _number(number) for key, number in named}


def _number(value: Any) -> float:
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    raise InputError(
        "A statistic must give a finite number, or a dict of them, for the graph and for every "
        f"sample; this one gave {value!r:.60}."
    )

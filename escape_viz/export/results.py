"""What an export is made from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from escape_core import (
    Census,
    CensusEstimate,
    Comparison,
    Count,
    Graph,
    InputError,
    Orbits,
    Pattern,
    Quads,
    Significance,
    Triads,
    census,
    count,
    layout,
    orbits,
    quads,
    triads,
)
from escape_core.kernels.jit import Array
from escape_core.layouts import backbone_helps, own_positions


@dataclass
class Results:
    """A graph or a saved census, with its results. Those not at hand are computed when needed."""

    name: str
    graph: Graph | None
    known_census: Census | None = None
    known_orbits: Orbits | None = None
    known_positions: Array | None = None
    known_triads: Triads | None = None
    known_quads: Quads | None = None
    size: int = 5
    induced: bool = True
    orbit_size: int = 4
    patterns: Mapping[str, Pattern] = field(default_factory=dict)
    """By title: more patterns, whose roles go into the tables of vertices and edges."""
    significance: Significance | Sequence[Significance] | None = None
    """Several are drawn as one profile."""
    estimate: CensusEstimate | None = None
    """If there is one, the charts of counts and ratios draw it in place of the census."""
    comparison: Comparison | None = None
    focus: int = 0
    """This graph's place in `comparison`."""
    others: Sequence[Census] = ()
    series: bool = False
    look: Mapping[str, Any] = field(default_factory=dict)
    """More keywords for the chart that is saved, such as the `size` that its view shows."""
    running: Mapping[str, Any] = field(default_factory=dict)
    """The `threads`, `client`, `progress` and `cancel` keywords."""

    @property
    def title(self) -> str:
        """The name, and the filter unless the name says it."""
        source = self.graph or self.known_census
        condition = source.filter if source else ""
        is_said = f", {self.name}".endswith(f", {condition}") or not condition
        return self.name if is_said else f"{self.name} ({condition})"

    @property
    def census(self) -> Census:
        if self.known_census is None:
            self.known_census = census(self._graph, self.size, **self.running)
        return self.known_census

    @property
    def named_census(self) -> Census:
        """The census under this name, which for a part of a series includes its source's."""
        return replace(self.census, name=self.name)

    @property
    def figures(self) -> Census | CensusEstimate:
        return self.estimate or self.census

    @property
    def orbits(self) -> Orbits:
        if self.known_orbits is None or self.known_orbits.size != self.orbit_size:
            start = self.known_orbits or self._graph
            self.known_orbits = orbits(start, self.orbit_size, **self.running)
        return self.known_orbits

    @property
    def edge_orbits(self) -> Orbits:
        """`orbits`, with the edges counted while progress can be shown."""
        self.known_orbits = orbits(self.orbits, self.orbit_size, edges=True, **self.running)
        return self.known_orbits

    def pattern_counts(self, *subjects: str) -> dict[str, Count]:
        """The counts of `patterns`, with the roles of the "vertices" or the "edges", or both."""
        counted = self._pattern_counts
        if not any(set(subjects) <= known for known in counted):
            options: dict[str, Any] = {**dict.fromkeys(subjects, True), **self.running}
            counted[frozenset(subjects)] = {
                title: count(self.orbits.graph, pattern, **options)
                for title, pattern in self.patterns.items()
            }
        return next(counted[known] for known in counted if set(subjects) <= known)

    @cached_property
    def _pattern_counts(self) -> dict[frozenset[str], dict[str, Count]]:
        return {}

    @property
    def triads(self) -> Triads:
        if self.known_triads is None:
            self.known_triads = triads(self._graph, **self.running)
        return self.known_triads

    @property
    def quads(self) -> Quads:
        if self.known_quads is None:
            self.known_quads = quads(self._graph, **self.running)
        return self.known_quads

    @property
    def positions(self) -> Array:
        """The layout that Explore first shows: the file's own, or the backbone's if that helps."""
        if self.known_positions is None:
            untangle = own_positions(self._graph) is None and backbone_helps(self.orbits)
            self.known_positions = layout(self.orbits, backbone=untangle, **self._watching)
        return self.known_positions

    @property
    def _graph(self) -> Graph:
        if self.graph is None:
            raise InputError(f"{self.name} is a saved census, which has no vertices or edges.")
        return self.graph

    @property
    def _watching(self) -> dict[str, Any]:
        return {key: self.running.get(key) for key in ("progress", "cancel")}

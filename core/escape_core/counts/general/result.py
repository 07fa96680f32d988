"""The count of one pattern in one graph."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.pattern import Pattern
from escape_core.counts.directions import arcs_of
from escape_core.counts.frames import pair_frame, vertex_frame
from escape_core.counts.splits.result import Split
from escape_core.errors import InputError
from escape_core.graph import Graph, filter_field
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd

Columns = Mapping[str, Array]


@dataclass(frozen=True, eq=False, repr=False)
class Count:
    """How many copies of a pattern a graph has. Get one from `count`."""

    graph: Graph
    pattern: Pattern
    count: int
    """Each copy counts once. Unless it is `exact`, this is an unbiased estimate."""
    exact: bool
    low: int
    high: int
    """The ends of an estimate's 95% interval. An exact count is its own."""
    draws: int = 0
    hits: int = 0
    """How many of an estimate's random `draws` were copies."""
    _roles: Callable[[bool], Columns] | None = field(default=None)
    by: Split | None = None
    """Its rows, if it was split by a column or a condition."""

    @property
    def induced(self) -> bool:
        return self.pattern.induced

    @property
    def symmetries(self) -> int:
        """How many ways there are to lay the pattern on one copy."""
        return len(self.pattern.symmetry_table)

    @cached_property
    def vertex_columns(self) -> Columns:
        """By role: the copies in which each vertex plays it. Counted when first asked for."""
        return self._count_roles(on_edges=False)

    @cached_property
    def edge_columns(self) -> Columns:
        """The same for each of `graph.arcs` or, if the graph is undirected, of `graph.edges`."""
        return self._count_roles(on_edges=True)

    def _count_roles(self, on_edges: bool) -> Columns:
        if self._roles is None:
            raise InputError(
                "An estimate has no counts by vertex or edge; count exactly for those."
            )
        return self._roles(on_edges)

    def vertices(self) -> pd.DataFrame:
        """A column for each role, named after its first vertex, indexed by label."""
        return vertex_frame(self.graph, self.vertex_columns)

    def edges(self) -> pd.DataFrame:
        """A column for each role, named after its first edge, indexed by the labels of both ends.

        A directed graph has a row for each arc.
        """
        return pair_frame(self.graph, arcs_of(self.graph), self.edge_columns)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `escape-viz count --json` prints it."""
        record = {"count": self.count, "exact": self.exact}
        if not self.exact:
            record |= {"low": self.low, "high": self.high, "draws": self.draws, "hits": self.hits}
        about = {"pattern": str(self.pattern), "words": self.pattern.words}
        kind = {"induced": self.induced, "symmetries": self.symmetries}
        split = {} if self.by is None else self.by.to_dict()
        return {**record, **kind, **about, **split, **filter_field(self.graph.filter)}

    @property
    def headline(self) -> str:
        """The figure in words, which an estimate cannot be mistaken in."""
        copies = f"{'induced' if self.induced else 'non-induced'} copies"
        if self.exact:
            return f"{self.count:,} {copies if self.count != 1 else copies[:-3] + 'y'}"
        interval = f"95% interval {self.low:,} to {self.high:,}"
        if not self.hits:
            return f"no {copies} met in {self.draws:,} draws (an estimate: {interval})"
        seen = f", from only {self.hits} met" if self.hits < 30 else ""
        return f"about {self.count:,} {copies} (an estimate{seen}: {interval})"

    def __str__(self) -> str:
        text = f"{self.pattern.name} in {self.graph.name}: {self.headline}\n{self.pattern.words}"
        return text if self.by is None else f"{text}\n\n{self.by}"

    def __repr__(self) -> str:
        return f"<Count of {self.pattern.name} in {self.graph.name!r}: {self.headline}>"

    def _repr_html_(self) -> str:
        row = [self.pattern.svg(size=120, labelled=True), self.pattern.words]
        caption = (
            f"{self.graph.name} ({self.graph.summary})" if self.graph.summary else self.graph.name
        )
        table = html_table([self.pattern.name, self.headline], [row], caption=caption)
        return table if self.by is None else table + self.by._repr_html_()

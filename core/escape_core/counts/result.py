"""What a census, the triads and the quads all answer, in the same words."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.lookup import as_pattern
from escape_core.counts.frames import numbered, vertex_index
from escape_core.graph import Graph, filter_field
from escape_core.kernels.jit import Array
from escape_core.support.compat import alias

if TYPE_CHECKING:
    import pandas as pd


class Counts:
    """Exact counts of a family of patterns. A table of them takes an id or a `Pattern` as a key."""

    name: str
    n_vertices: int
    n_edges: int
    size: int
    """The vertices in the largest pattern."""
    induced: Mapping[str, int]
    non_induced: Mapping[str, int]
    summary: str
    filter: str
    directed: ClassVar[bool] = False
    _noun: ClassVar[str] = "pattern"
    _dtype: ClassVar[type | None] = object
    """Of the counts in `to_frame`."""

    def counts(self, induced: bool = True) -> dict[str, int]:
        """Every pattern on 3 to `size` vertices."""
        return ByPattern(self.induced if induced else self.non_induced)

    def occurring(self, size: int | None = None, connected: bool | None = True) -> list[str]:
        """The ids of the patterns in `induced` that the graph has, commonest first.

        By default they are the connected ones, of every size.
        """
        found = (as_pattern(id_) for id_, count in self.induced.items() if count)
        ids = (p.id for p in found if size in (None, p.size) and connected in (None, p.connected))
        return sorted(ids, key=lambda id_: -self.induced[id_])

    def to_dict(self) -> dict[str, Any]:
        """Plain data. That of a census is what `escape-viz census --json` prints."""
        return {
            "vertices": self.n_vertices,
            "edges": self.n_edges,
            "induced": dict(self.induced),
            "non_induced": dict(self.non_induced),
        } | filter_field(self.filter)

    def to_frame(self) -> pd.DataFrame:
        """One row for each pattern, with exact counts."""
        import pandas as pd

        index = pd.Index(list(self.induced), name=self._noun)
        columns = {
            "name": [as_pattern(id_).name for id_ in index],
            "induced": pd.Series(self.induced, index, dtype=self._dtype),
            "non_induced": pd.Series(self.non_induced, index, dtype=self._dtype),
        }
        return pd.DataFrame(columns, index)

    def _shown(self) -> Iterable[str]:
        return self.induced

    def _repr_html_(self) -> str:
        rows = (
            [p.svg(size=34), p.id, p.name, self.induced[p.id], self.non_induced[p.id]]
            for p in map(as_pattern, self._shown())
        )
        caption = f"{self.name}: {self.n_vertices:,} vertices, {self.n_edges:,} edges"
        caption += f" ({self.summary})" if self.summary else ""
        return html_table(["", "id", self._noun, "induced", "non-induced"], rows, caption=caption)


class DirectedCounts(Counts):
    """Counts that keep their graph, and so can also be had for each vertex."""

    graph: Graph
    vertex_counts: Callable[..., Array]
    name, summary, filter = alias("graph.name"), alias("graph.summary"), alias("graph.filter")
    n_vertices, n_edges = alias("graph.n_vertices"), alias("graph.n_edges")
    directed = True

    def vertices(self, induced: bool = True, **running: Any) -> pd.DataFrame:
        """A copy of `vertex_counts`, indexed by label, with the columns o0, o1 and so on."""
        return numbered(self.vertex_counts(induced, **running), vertex_index(self.graph))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.graph!r}>"

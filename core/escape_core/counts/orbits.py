"""In how many copies of each 4-vertex pattern does a vertex or an edge play each role?"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.catalogue.drawing import html_table, pattern_svg
from escape_core.catalogue.roles import (
    CLIQUE_EDGE,
    CLIQUE_VERTEX,
    EDGE_ROLES,
    STAR_CENTRE,
    STAR_EDGE,
    VERTEX_ROLES,
    Role,
    containment,
)
from escape_core.counts.checks import check_orbit
from escape_core.counts.engine import Engine
from escape_core.counts.orbit_formulas import Formulas
from escape_core.counts.passes import ORBIT_STAGES
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.kernels import cliques, ranking
from escape_core.kernels.jit import Array
from escape_core.types import GraphLike

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_ORCA_4_TO_14 = (10, 9, 12, 11, 16, 15, 14, 13, 17, 18, 19)


class _Table:
    """The orbits of the vertices or of the edges. Induced columns are made once, when needed."""

    def __init__(
        self, graph: Graph, roles: tuple[Role, ...], non_induced: Callable[[int], Array]
    ) -> None:
        self._graph, self.roles, self._non_induced = graph, roles, non_induced
        self._induced: dict[int, Array] = {}

    def column(self, orbit: int, induced: bool = True) -> Array:
        if orbit not in range(len(self.roles)):
            raise InputError(f"The orbit must be from 0 to {len(self.roles) - 1}, not {orbit!r}.")
        if not induced:
            return self._non_induced(orbit)
        if orbit not in self._induced:
            counts = self._non_induced(orbit)
            for denser, copies in enumerate(containment(self.roles)[orbit].tolist()):
                if copies and denser > orbit:
                    inside = self.column(denser).astype(counts.dtype, copy=False)
                    counts -= inside if copies == 1 else copies * inside
            counts.flags.writeable = False
            role = self.roles[orbit]
            check_orbit(self._graph, role.pattern, len(role.members), counts)
            self._induced[orbit] = counts
        return self._induced[orbit]

    def columns(self, induced: bool) -> dict[str, Array]:
        return {f"o{role.number}": self.column(role.number, induced) for role in self.roles}

    def matrix(self, induced: bool) -> Array:
        return np.stack(list(self.columns(induced).values())).T


class Orbits:
    """Ortmann and Brandes' quad census: 20 orbits for each vertex and 14 for each edge.

    Rows follow `graph.labels` and `graph.edges`. Counts are 64-bit integers, or Python integers
    in the few columns that can outgrow them on graphs of millions of vertices.
    """

    def __init__(self, formulas: Formulas, seconds: Mapping[str, float]) -> None:
        self.graph: Graph = formulas.graph
        self.seconds = seconds
        self.vertex_triangles: Array = formulas.vertex_triangles
        self.edge_triangles: Array = formulas.triangles
        self._onward = formulas.onward
        self._vertices = _Table(self.graph, VERTEX_ROLES, formulas.at_vertices)
        self._edges = _Table(self.graph, EDGE_ROLES, formulas.at_edges)

    def vertex_orbit(self, orbit: int, induced: bool = True) -> Array:
        return self._vertices.column(orbit, induced)

    def edge_orbit(self, orbit: int, induced: bool = True) -> Array:
        return self._edges.column(orbit, induced)

    def vertex_counts(self, induced: bool = True) -> Array:
        """Shape (n, 20)."""
        return self._vertices.matrix(induced)

    def edge_counts(self, induced: bool = True) -> Array:
        """Shape (m, 14)."""
        return self._edges.matrix(induced)

    def vertices(self, induced: bool = True) -> pd.DataFrame:
        """Columns o0 to o19, indexed by label."""
        return self._by_vertex(self._vertices.columns(induced))

    def edges(self, induced: bool = True) -> pd.DataFrame:
        """Columns o0 to o13, indexed by the labels of both ends."""
        return self._by_edge(self._edges.columns(induced))

    def vertex_summary(self) -> pd.DataFrame:
        """Each vertex's degree, triangles, induced 3-stars centred on it, and 4-cliques."""
        return self._by_vertex(self._vertex_summary())

    def edge_summary(self) -> pd.DataFrame:
        """Each edge's triangles, induced 3-stars and 4-cliques."""
        return self._by_edge(self._edge_summary())

    def orca(self) -> pd.DataFrame:
        """The induced vertex orbits 0 to 14 in the numbering of Pržulj and ORCA."""
        d, t = self.graph.degrees, self.vertex_triangles
        small = [d, self._onward - 2 * t, d * (d - 1) // 2 - t, t]
        columns = [*small, *map(self.vertex_orbit, _ORCA_4_TO_14)]
        return self._by_vertex({f"o{k}": column for k, column in enumerate(columns)})

    def pgd(self) -> pd.DataFrame:
        """By pattern id, the induced copies on 3 and 4 vertices that hold each edge."""
        t, ends = self.edge_triangles, self.graph.degrees[self.graph.edges].sum(axis=1)
        columns = {"3-1": ends - 2 - 2 * t, "3-2": t, "3-d2": self.graph.n_vertices - ends + t}
        for role in sorted(EDGE_ROLES, key=lambda role: role.pattern):
            columns[role.pattern] = columns.get(role.pattern, 0) + self.edge_orbit(role.number)
        return self._by_edge(columns)

    def to_networkx(self, induced: bool = True) -> nx.Graph:
        """A copy of the graph, with the orbits and both summaries as attributes."""
        return self.graph.with_attributes(
            self._vertex_summary() | self._vertices.columns(induced),
            self._edge_summary() | self._edges.columns(induced),
        ).to_networkx()

    def _vertex_summary(self) -> dict[str, Array]:
        return {
            "degree": self.graph.degrees,
            "triangles": self.vertex_triangles,
            "stars": self.vertex_orbit(STAR_CENTRE),
            "cliques": self.vertex_orbit(CLIQUE_VERTEX),
        }

    def _edge_summary(self) -> dict[str, Array]:
        return {
            "triangles": self.edge_triangles,
            "stars": self.edge_orbit(STAR_EDGE),
            "cliques": self.edge_orbit(CLIQUE_EDGE),
        }

    def _by_vertex(self, columns: Mapping[str, Array]) -> pd.DataFrame:
        import pandas as pd

        index = pd.Index(self.graph.labels, object, name="vertex", tupleize_cols=False)
        return pd.DataFrame(columns, index)

    def _by_edge(self, columns: Mapping[str, Array]) -> pd.DataFrame:
        import pandas as pd

        codes, labels = pd.factorize(self.graph.labels, use_na_sentinel=False)
        level = pd.Index(labels, object, tupleize_cols=False)
        index = pd.MultiIndex([level, level], codes[self.graph.edges.T], names=["source", "target"])
        return pd.DataFrame(columns, index)

    def __repr__(self) -> str:
        return f"<Orbits of {self.graph!r}>"

    def _repr_html_(self) -> str:
        rows = []
        for role in VERTEX_ROLES if self.graph.n_vertices else ():
            counts = self.vertex_orbit(role.number)
            most = int(counts.argmax())
            holder = str(self.graph.labels[most]) if counts[most] else ""
            drawing = pattern_svg(role.pattern, size=30, mark=role.at)
            rows.append([drawing, f"o{role.number}", role.name, counts[most], holder])
        caption = f"Vertex orbits of {self.graph.name}, induced"
        return html_table(["", "orbit", "role", "most", "at vertex"], rows, caption=caption)


def orbits(
    graph: GraphLike,
    *,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Orbits:
    """Count every vertex's and edge's roles in the 4-vertex patterns, exactly.

    The options are those of `census`, and the cost is about three times that of its size 4.

    >>> orbits([(0, 1), (0, 2), (0, 3), (0, 4)]).vertex_summary()["stars"].tolist()
    [4, 0, 0, 0, 0]
    """
    return watched(partial(_count, graph, threads, client), progress, cancel)


def _count(source: Any, threads: int | None, client: Any, monitor: Monitor) -> Orbits:
    graph = as_graph(source)
    engine = Engine(graph, ORBIT_STAGES, threads, client, monitor)
    known = engine.known(engine.run(ORBIT_STAGES[0]))
    on_cliques, on_cycles = (engine.run(stage, known).ravel() for stage in ORBIT_STAGES[1:])
    slots = np.empty(graph.n_edges, np.int32)
    ranking.upward_slots(engine.ranked, graph.edges, engine.rank, slots)
    counts = np.empty((cliques.EDGE_COLUMNS + 1, graph.n_edges), np.int64)
    ranking.gather_edges(engine.ranked, slots, on_cliques, counts[:-1])
    ranking.gather_edges(engine.ranked, slots, on_cycles, counts[-1:])
    formulas = Formulas(
        graph,
        triangles=known.triangles.take(slots).astype(np.int64),
        cliques=counts[cliques.CLIQUES],
        apex_degrees=counts[cliques.APEX_DEGREES],
        apex_triangles=counts[cliques.APEX_TRIANGLES],
        cycles=counts[-1],
    )
    return Orbits(formulas, engine.found.seconds)

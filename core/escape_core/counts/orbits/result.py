"""The orbit counts of a graph, as arrays and labelled tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.maps import containment
from escape_core.catalogue.orca import ORCA_EDGE_ROLES, ORCA_VERTEX_ROLES
from escape_core.catalogue.pattern import Role
from escape_core.catalogue.roles import (
    CLIQUE_EDGE,
    CLIQUE_VERTEX,
    EDGE_ROLES,
    STAR_CENTRE,
    STAR_EDGE,
    VERTEX_ROLES,
)
from escape_core.counts.frames import pair_frame, pair_index, vertex_frame, vertex_index
from escape_core.counts.orbits.counting import Counted, count_orbits
from escape_core.counts.orbits.size_five import AT_EDGES, AT_VERTICES, Method
from escape_core.counts.orbits.size_four import QuadCensus
from escape_core.counts.orbits.table import OrbitTable
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor
from escape_core.execution.runner import thread_count
from escape_core.graph import Graph
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


class Orbits:
    """How often each vertex and edge plays each role. Rows follow `graph.labels` and `graph.edges`.

    There are two numberings. `orca` and `orca_edges` use that of Pržulj and ORCA. Everywhere else
    `o0` or a plain number is Ortmann and Brandes' quad census, and size 5 adds columns named
    `orca15` and so on. Each table's `attrs["roles"]` names the role of each column.

    Counts are 64-bit integers, or Python integers in the few columns that outgrow them.
    """

    def __init__(
        self,
        formulas: QuadCensus,
        seconds: Mapping[str, float],
        tables: Mapping[Method, OrbitTable] | None = None,
        *,
        size: int = 4,
        threads: int | None = None,
    ) -> None:
        self.graph: Graph = formulas.graph
        self.size, self.seconds = size, seconds
        self.vertex_triangles: Array = formulas.vertex_triangles
        self.edge_triangles: Array = formulas.triangles
        self._counted, self._threads = Counted(formulas, seconds, tables or {}), threads
        self._frames: dict[Method, pd.DataFrame] = {}

    @property
    def vertex_roles(self) -> tuple[Role, ...]:
        """The columns of `vertices`."""
        return VERTEX_ROLES + tuple(r for r in self._orca(AT_VERTICES) if r.within.size == 5)

    @property
    def edge_roles(self) -> tuple[Role, ...]:
        """The columns of `edges`."""
        return EDGE_ROLES + tuple(r for r in self._orca(AT_EDGES) if r.within.size == 5)

    def column(self, role: Role, induced: bool = True) -> Array:
        """The counts of a vertex's or an edge's role, of either numbering."""
        if role.numbering not in ("quad", "orca"):
            raise InputError(f"The role “{role.name}” is in neither numbering of these orbits.")
        if role.numbering == "quad":
            return self._counted.quads.column(role, induced)
        if role.within.size < 5:
            return self._counted.quads.small_column(role, induced)
        if self.size < 5:
            raise InputError(f"The role “{role.name}” needs `orbits(graph, size=5)`.")
        method = AT_VERTICES if len(role.at) == 1 else AT_EDGES
        if induced:
            return self._table(method).row(role.number)
        return self._table(method).weighted_sum(containment(method.roles)[role.number])

    def vertex_orbit(self, orbit: int, induced: bool = True) -> Array:
        """Each vertex's count of one of Ortmann and Brandes' 20 orbits."""
        return self.column(_numbered(VERTEX_ROLES, orbit), induced)

    def edge_orbit(self, orbit: int, induced: bool = True) -> Array:
        """Each edge's count of one of Ortmann and Brandes' 14 orbits."""
        return self.column(_numbered(EDGE_ROLES, orbit), induced)

    def vertex_counts(self, induced: bool = True) -> Array:
        """Each vertex's counts of Ortmann and Brandes' orbits, with shape (n, 20)."""
        return np.stack([self.column(role, induced) for role in VERTEX_ROLES]).T

    def edge_counts(self, induced: bool = True) -> Array:
        """Each edge's counts of Ortmann and Brandes' orbits, with shape (m, 14)."""
        return np.stack([self.column(role, induced) for role in EDGE_ROLES]).T

    def vertices(self, induced: bool = True) -> pd.DataFrame:
        """Columns o0 to o19, and at size 5 orca15 to orca72, indexed by label."""
        roles = self.vertex_roles
        return _with_roles(vertex_frame(self.graph, self._columns(roles, induced)), roles)

    def edges(self, induced: bool = True) -> pd.DataFrame:
        """Columns o0 to o13, and at size 5 orca12 to orca67, indexed by the labels of both ends."""
        roles = self.edge_roles
        return _with_roles(self._by_edge(self._columns(roles, induced)), roles)

    def vertex_summary(self) -> pd.DataFrame:
        """Each vertex's degree, triangles, induced 3-stars centred on it, and 4-cliques."""
        return vertex_frame(self.graph, self._vertex_summary())

    def edge_summary(self) -> pd.DataFrame:
        """Each edge's triangles, induced 3-stars and 4-cliques."""
        return self._by_edge(self._edge_summary())

    def orca(self, induced: bool = True) -> pd.DataFrame:
        """The graphlet degree vectors: ORCA's vertex orbits o0 to o14, or to o72 at size 5."""
        return self._orca_frame(AT_VERTICES, vertex_index(self.graph), induced)

    def orca_edges(self, induced: bool = True) -> pd.DataFrame:
        """ORCA's edge orbits o0 to o11, or to o67 at size 5."""
        return self._orca_frame(AT_EDGES, pair_index(self.graph, self.graph.edges), induced)

    def pgd(self) -> pd.DataFrame:
        """By pattern id, the induced copies on 3 and 4 vertices that hold each edge."""
        t, ends = self.edge_triangles, self.graph.degrees[self.graph.edges].sum(axis=1)
        columns = {"3-1": ends - 2 - 2 * t, "3-2": t, "3-d2": self.graph.n_vertices - ends + t}
        for role in sorted(EDGE_ROLES, key=lambda role: role.pattern):
            columns[role.pattern] = columns.get(role.pattern, 0) + self.edge_orbit(role.number)
        return self._by_edge(columns)

    def to_networkx(self, induced: bool = True, *, directed: bool = False) -> nx.Graph:
        """`Graph.to_networkx`, with the orbits and both summaries as attributes."""
        return self.graph.with_attributes(
            self._vertex_summary() | self._columns(self.vertex_roles, induced),
            self._edge_summary() | self._columns(self.edge_roles, induced),
        ).to_networkx(directed=directed)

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

    def _columns(self, roles: Sequence[Role], induced: bool) -> dict[str, Array]:
        return {role.column: self.column(role, induced) for role in roles}

    def _orca(self, method: Method) -> list[Role]:
        roles = ORCA_VERTEX_ROLES if method is AT_VERTICES else ORCA_EDGE_ROLES
        return [role for role in roles if role.within.size <= self.size]

    def _table(self, method: Method) -> OrbitTable:
        if method not in self._counted.tables:
            self._counted = count_orbits(self._counted, [method], self._threads, None, Monitor(""))
        return self._counted.tables[method]

    def _orca_frame(self, method: Method, index: pd.Index, induced: bool) -> pd.DataFrame:
        import pandas as pd

        roles = self._orca(method)
        if self.size < 5:
            frame = pd.DataFrame(self._columns(roles, induced))
        elif induced:
            if method not in self._frames:
                self._frames[method] = self._table(method).frame(len(roles))
            # From pandas 3 on, the gigabyte of a large graph is copied only if it is written to.
            frame = self._frames[method].copy(deep=int(pd.__version__.split(".")[0]) < 3)
        else:
            table = method.non_induced(self._table(method), thread_count(self._threads))
            frame = table.frame(len(roles))
        frame.index, frame.columns = index, [f"o{role.number}" for role in roles]
        return _with_roles(frame, roles)

    def _by_edge(self, columns: Mapping[str, Array]) -> pd.DataFrame:
        return pair_frame(self.graph, self.graph.edges, columns)

    def __repr__(self) -> str:
        return f"<Orbits of {self.graph!r}>"

    def _repr_html_(self) -> str:
        rows = []
        for role in self.vertex_roles if self.graph.n_vertices else ():
            counts = self.column(role)
            most = int(counts.argmax())
            holder = str(self.graph.labels[most]) if counts[most] else ""
            rows.append([role.svg(size=30), role.column, role.name, counts[most], holder])
        caption = f"Vertex orbits of {self.graph.name}, induced"
        return html_table(["", "orbit", "role", "most", "at vertex"], rows, caption=caption)


def _numbered(roles: tuple[Role, ...], orbit: int) -> Role:
    if orbit not in range(len(roles)):
        raise InputError(
            f"The orbit must be from 0 to {len(roles) - 1}, not {orbit!r}; for ORCA's numbers, "
            "use `orca` or `orca_edges`."
        )
    return roles[orbit]


def _with_roles(frame: pd.DataFrame, roles: Sequence[Role]) -> pd.DataFrame:
    frame.attrs["roles"] = {column: role.name for column, role in zip(frame, roles, strict=True)}
    return frame

"""The census of directed triads: in total, at each vertex and on each arc."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from math import comb
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.catalogue.digraphs import code_of
from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.lookup import pattern_svg
from escape_core.catalogue.triads import (
    ARC_ROLE_CLASSES,
    ARC_ROLES,
    TRIAD_CLASSES,
    TRIAD_ROLE_CLASSES,
    TRIAD_ROLES,
    TRIADS,
)
from escape_core.counts.checks import check_roles
from escape_core.counts.directions import (
    arcs_of,
    as_digraph,
    by_role,
    edges_at,
    find_directions,
    slots_of_arcs,
)
from escape_core.counts.engine import Engine
from escape_core.counts.frames import numbered, pair_index, vertex_index
from escape_core.counts.passes import TRIAD_STAGES
from escape_core.counts.sightings import TRIAD_ROLE_SIGHTINGS, to_induced, to_non_induced
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.directed.triads import arc_roles
from escape_core.kernels.jit import Array
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Triads:
    """Exact counts of the 16 triads by id. A non-induced copy may have further arcs."""

    graph: Graph
    induced: Mapping[str, int]
    non_induced: Mapping[str, int]
    _by_vertex: Array = field(repr=False)

    def vertex_counts(self, induced: bool = True) -> Array:
        """Shape (n, 36): how often each vertex has each role of `TRIAD_ROLES`."""
        if induced:
            return self._by_vertex
        return to_non_induced(self._by_vertex.T, TRIAD_ROLE_CLASSES).T

    def arc_counts(self, induced: bool = True) -> Array:
        """How often each of `graph.arcs` has each of the 32 `ARC_ROLES`. Counted at first use."""
        return self._by_arc if induced else to_non_induced(self._by_arc.T, ARC_ROLE_CLASSES).T

    def vertices(self, induced: bool = True) -> pd.DataFrame:
        """`vertex_counts`, indexed by label, with the columns o0 to o35."""
        return numbered(self.vertex_counts(induced), vertex_index(self.graph))

    def arcs(self, induced: bool = True) -> pd.DataFrame:
        """`arc_counts`, indexed by the labels of tail and head, with the columns o0 to o31."""
        return numbered(self.arc_counts(induced), pair_index(self.graph, arcs_of(self.graph)))

    @cached_property
    def _by_arc(self) -> Array:
        return watched(partial(_count_on_arcs, self.graph), None, None)

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        names = {id_: triad.name for id_, triad in TRIADS.items()}
        columns = {"name": names, "induced": self.induced, "non_induced": self.non_induced}
        return pd.DataFrame(columns).rename_axis("triad")

    def _repr_html_(self) -> str:
        rows = [
            (pattern_svg(id_), id_, triad.name, self.induced[id_], self.non_induced[id_])
            for id_, triad in TRIADS.items()
        ]
        header = ["", "Triad", "Name", "Induced", "Non-induced"]
        return html_table(header, rows, caption=f"Triads of {self.graph.name}")


@released_keywords(source="graph")
def triads(
    graph: GraphLike,
    *,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Triads:
    """Count the 16 triads of a directed graph, its 36 vertex orbits and its 32 arc orbits.

    Takes O(m^1.5) time at worst. The result holds 288 bytes a vertex.

    Parameters
    ----------
    graph : graph-like
        Pairs with no declared direction, as in an edge list, are taken as arcs. A graph that says
        it is undirected is refused.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    Triads
        The totals by id, and the orbits of each vertex and arc.

    Examples
    --------
    >>> triads([(0, 1), (1, 2), (2, 0), (2, 3)]).induced["030C"]
    1
    """
    return watched(partial(_count, graph, threads, client), progress, cancel)


def _count(source: GraphLike, threads: int | None, client: Any, monitor: Monitor) -> Triads:
    graph, role_of = as_digraph(source), TRIAD_ROLE_CLASSES.numbers
    engine = Engine(graph, TRIAD_STAGES, threads, client, monitor)
    known = find_directions(engine, graph, TRIAD_STAGES[0])
    seen = by_role(engine.run(TRIAD_STAGES[1], known._replace(triad_of=role_of)), engine.rank)
    # The roles of a vertex with no edge in the triad follow from the edges that are not at it.
    seen[role_of[0]] = comb(max(graph.n_vertices - 1, 0), 2)
    for apart, own in zip(([(1, 2)], [(1, 2), (2, 1)]), edges_at(known), strict=True):
        seen[role_of[code_of(apart)]] = own.sum() // 2 - own[engine.rank]
    counts = to_induced(seen, TRIAD_ROLE_CLASSES, TRIAD_ROLE_SIGHTINGS)
    counts.flags.writeable = False
    induced = check_roles(graph, [role.triad for role in TRIAD_ROLES], counts, lambda _: 3)
    totals = [induced[id_] for id_ in TRIADS]
    tables = totals, to_non_induced(totals, TRIAD_CLASSES)
    induced, non_induced = (dict(zip(TRIADS, table, strict=True)) for table in tables)
    return Triads(graph, induced, non_induced, counts.T)


def _count_on_arcs(graph: Graph, monitor: Monitor) -> Array:
    engine, arcs = Engine(graph, TRIAD_STAGES[:1], None, None, monitor), arcs_of(graph)
    known = find_directions(engine, graph, TRIAD_STAGES[0])
    counts = np.zeros((len(arcs), len(ARC_ROLES)), np.int64)
    arc_roles(engine.ranked, known, engine.rank[arcs[:, 0]], slots_of_arcs(engine, arcs), counts)
    counts.flags.writeable = False
    patterns = [role.pattern for role in ARC_ROLES]
    check_roles(graph, patterns, counts.T, lambda id_: len(TRIADS[id_].arcs))
    return counts

"""The census of directed triads: in total, at each vertex and on each arc."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from math import comb
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.digraphs import code_of
from escape_core.catalogue.triads import (
    ARC_ROLE_CLASSES,
    ARC_ROLES,
    TRIAD_CLASSES,
    TRIAD_ROLE_CLASSES,
    TRIAD_VERTEX_ROLES,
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
from escape_core.counts.frames import numbered, pair_index
from escape_core.counts.passes import TRIAD_STAGES
from escape_core.counts.result import DirectedCounts
from escape_core.counts.sightings import TRIAD_ROLE_SIGHTINGS, all_copies, all_totals, sighted
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.directed.triads import arc_roles
from escape_core.kernels.jit import Array
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Triads(DirectedCounts):
    """Exact counts of the 16 triads by id. A non-induced copy may have further arcs."""

    graph: Graph
    induced: Mapping[str, int]
    non_induced: Mapping[str, int]
    _by_vertex: Array
    size, _noun, _dtype = 3, "triad", None

    def vertex_counts(self, induced: bool = True) -> Array:
        """Shape (n, 36): how often each vertex has each role of `TRIAD_ROLES`."""
        return self._by_vertex if induced else all_copies(self._by_vertex, TRIAD_ROLE_CLASSES)

    def arc_counts(self, induced: bool = True) -> Array:
        """How often each of `graph.arcs` has each of the 32 `ARC_ROLES`. Counted at first use."""
        return self._by_arc if induced else all_copies(self._by_arc, ARC_ROLE_CLASSES)

    def arcs(self, induced: bool = True) -> pd.DataFrame:
        """`arc_counts`, indexed by the labels of tail and head, with the columns o0 to o31."""
        return numbered(self.arc_counts(induced), pair_index(self.graph, arcs_of(self.graph)))

    @cached_property
    def _by_arc(self) -> Array:
        return watched(partial(_count_on_arcs, self.graph), None, None)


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
    counts = sighted(TRIAD_ROLE_CLASSES, TRIAD_ROLE_SIGHTINGS).to_induced(seen)
    counts.flags.writeable = False
    totals = check_roles(graph, TRIAD_VERTEX_ROLES, counts)
    induced = ByPattern({id_: totals[id_] for id_ in TRIADS})
    return Triads(graph, induced, all_totals(induced, TRIAD_CLASSES), counts.T)


def _count_on_arcs(graph: Graph, monitor: Monitor) -> Array:
    engine, arcs = Engine(graph, TRIAD_STAGES[:1], None, None, monitor), arcs_of(graph)
    known = find_directions(engine, graph, TRIAD_STAGES[0])
    counts = np.zeros((len(arcs), len(ARC_ROLES)), np.int64)
    arc_roles(engine.ranked, known, engine.rank[arcs[:, 0]], slots_of_arcs(engine, arcs), counts)
    counts.flags.writeable = False
    check_roles(graph, ARC_ROLES, counts.T)
    return counts

"""The census of directed triads, in total and at each vertex."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product
from math import comb
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.triads import (
    IN,
    MUTUAL,
    NONE,
    OUT,
    REVERSED,
    TRIAD_ROLES,
    TRIADS,
    arc_containment,
    dyad_containment,
    dyads_of,
    role_numbers,
    triad_copies,
    triad_svg,
)
from escape_core.compat import released_keywords
from escape_core.counts.checks import check_totals, exact_quotient, exact_sum
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, check_stop, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.kernels.jit import Array
from escape_core.kernels.triads import add_closed_triads
from escape_core.types import GraphLike

if TYPE_CHECKING:
    import pandas as pd

_STEPS_PER_CHUNK = 20_000_000
_SECONDS_PER_STEP = 3e-9


@dataclass(frozen=True, eq=False)
class Triads:
    """Exact counts of the 16 triads by id. A non-induced copy may have further arcs."""

    graph: Graph
    induced: Mapping[str, int]
    non_induced: Mapping[str, int]
    _by_vertex: Array = field(repr=False)

    def vertex_counts(self, induced: bool = True) -> Array:
        """Shape (n, 36): how often each vertex has each role of `TRIAD_ROLES`."""
        return self._by_vertex if induced else self._by_vertex @ arc_containment().T

    def vertices(self, induced: bool = True) -> pd.DataFrame:
        """`vertex_counts`, indexed by label, with the columns o0 to o35."""
        import pandas as pd

        index = pd.Index(self.graph.labels, name="vertex", tupleize_cols=False)
        columns = [f"o{role.number}" for role in TRIAD_ROLES]
        return pd.DataFrame(self.vertex_counts(induced), index, columns, copy=True)

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        names = {id_: triad.name for id_, triad in TRIADS.items()}
        columns = {"name": names, "induced": self.induced, "non_induced": self.non_induced}
        return pd.DataFrame(columns).rename_axis("triad")

    def _repr_html_(self) -> str:
        rows = [
            (triad_svg(id_), id_, triad.name, self.induced[id_], self.non_induced[id_])
            for id_, triad in TRIADS.items()
        ]
        header = ["", "Triad", "Name", "Induced", "Non-induced"]
        return html_table(header, rows, caption=f"Triads of {self.graph.name}")


@released_keywords(source="graph")
def triads(
    graph: GraphLike, *, progress: ProgressCallback | None = None, cancel: Event | None = None
) -> Triads:
    """Count the 16 triads of a directed graph, and its 36 vertex orbits.

    Takes O(m^1.5) time at worst, and 288 bytes a vertex.

    Parameters
    ----------
    graph : graph-like
        Pairs with no declared direction, as in an edge list, are taken as arcs. A graph that says
        it is undirected is refused.
    progress, cancel : optional
        As for `census`.

    Returns
    -------
    Triads
        The totals by id, and the orbits of each vertex.

    Examples
    --------
    >>> triads([(0, 1), (1, 2), (2, 0), (2, 3)]).induced["030C"]
    1
    """
    return watched(partial(_count, graph), progress, cancel)


def _count(source: GraphLike, monitor: Monitor) -> Triads:
    graph = as_graph(source, assume_directed=True)
    if graph.arcs is None and graph.n_edges:
        raise InputError(f"{graph.name} is undirected, and triads need the direction of each arc.")
    tails = np.repeat(np.arange(graph.n_vertices), graph.degrees)
    dyads = _dyads(graph, tails)
    counts = np.zeros((graph.n_vertices, len(TRIAD_ROLES)), np.int64)
    _count_closed(graph, tails, dyads, counts, monitor)
    _count_open(graph, tails, dyads, counts)
    for inner, outer in np.argwhere(np.triu(dyad_containment(), 1))[::-1]:
        counts[:, inner] -= dyad_containment()[inner, outer] * counts[:, outer]
    counts.flags.writeable = False

    corners = dict.fromkeys(TRIADS, 0)
    for role in TRIAD_ROLES:
        corners[role.triad] += exact_sum(counts[:, role.number])
    induced = {id_: exact_quotient(total, 3) for id_, total in corners.items()}
    check_totals(graph, induced)
    non_induced = {i: sum(triad_copies(j)[i] * induced[j] for j in TRIADS) for i in TRIADS}
    return Triads(graph, induced, non_induced, counts)


def _dyads(graph: Graph, tails: Array) -> Array:
    """The dyad in each slot of the adjacency rows."""
    dyads = np.zeros(len(tails), np.uint8)
    if graph.arcs is not None:
        slots = tails << 32 | graph.adjacency.indices
        sources, sinks = graph.arcs.astype(np.int64).T
        dyads[np.searchsorted(slots, np.sort(sources << 32 | sinks))] |= OUT
        dyads[np.searchsorted(slots, np.sort(sinks << 32 | sources))] |= IN
    return dyads


def _count_closed(
    graph: Graph, tails: Array, dyads: Array, counts: Array, monitor: Monitor
) -> None:
    n, heads = graph.n_vertices, graph.adjacency.indices
    rank = graph.degrees << 32 | np.arange(n)
    rising = rank[tails] < rank[heads]
    lower, higher, dyads = tails[rising], heads[rising], dyads[rising]
    indptr = np.searchsorted(lower, np.arange(n + 1))

    roles, corners = role_numbers(), np.empty((4, 4, 4, 3), np.int64)
    for uv, uw, vw in product(range(4), repeat=3):
        vu, wu, wv = REVERSED[uv], REVERSED[uw], REVERSED[vw]
        corners[uv, uw, vw] = roles[uv, uw, vw], roles[vu, vw, uw], roles[wu, wv, uv]

    steps = np.concatenate([[0], np.cumsum(np.diff(indptr)[higher])])[indptr]
    cuts = np.searchsorted(steps, np.arange(0, steps[-1], _STEPS_PER_CHUNK)).tolist()
    add_closed_triads(indptr, higher, dyads, corners, 0, 0, counts)  # compiles, off the clock
    monitor.stage = "Counting triads"
    monitor.expect(_SECONDS_PER_STEP * int(steps[-1]), 1)
    for start, stop in pairwise([*cuts, n]):
        check_stop()
        add_closed_triads(indptr, higher, dyads, corners, start, stop, counts)
        monitor.advance(_SECONDS_PER_STEP * int(steps[stop] - steps[start]))


def _count_open(graph: Graph, tails: Array, dyads: Array, counts: Array) -> None:
    """Count the roles with a null dyad from degrees, as if that dyad could be anything."""
    n, (indptr, heads, _) = graph.n_vertices, graph.adjacency
    degree = {kind: np.bincount(tails[dyads == kind], minlength=n) for kind in (OUT, IN, MUTUAL)}
    for role in TRIAD_ROLES:
        check_stop()
        vx, vy, xy = dyads_of(role)
        if vx == NONE:
            vx, vy, xy = vy, vx, REVERSED[xy]
        column = counts[:, role.number]
        if vy and not xy:
            column[:] = degree[vx] * degree[vy] if vx != vy else degree[vx] * (degree[vx] - 1) // 2
        elif vx and xy and not vy:
            onward = np.where(dyads == vx, degree[xy][heads] - (xy == REVERSED[vx]), 0)
            column[:] = np.diff(np.concatenate([[0], np.cumsum(onward)])[indptr])
        elif vx and not xy:
            column[:] = degree[vx] * (n - 2)
        elif not vx and xy == MUTUAL:
            column[:] = degree[MUTUAL].sum() // 2 - degree[MUTUAL]
        elif not vx and xy:
            column[:] = degree[OUT].sum() - degree[OUT] - degree[IN]
        elif not vx:
            column[:] = comb(max(n - 1, 0), 2)

"""The census of directed quads: in total and, when asked for, at each vertex."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from math import comb
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.digraphs import code_of, led_by, parse_pairs
from escape_core.catalogue.quads import QUAD_CLASSES, QUAD_ROLES, QUADS, quad_role_classes
from escape_core.catalogue.triads import TRIAD_CLASSES, TRIADS
from escape_core.counts.checks import check_roles, check_totals
from escape_core.counts.directions import as_digraph, edges_at, find_directions
from escape_core.counts.engine import Engine
from escape_core.counts.passes import QUAD_ROLE_STAGES, QUAD_STAGES
from escape_core.counts.result import DirectedCounts
from escape_core.counts.sightings import (
    QUAD_ROLE_SIGHTINGS,
    QUAD_SIGHTINGS,
    TRIAD_SIGHTINGS,
    all_copies,
    all_totals,
    holdings,
    sighted,
)
from escape_core.counts.triads import triads
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, check_stop, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.directed.dyads import Directions
from escape_core.kernels.directed.quad_roles import MOST_DEGREE
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    import pandas as pd

_VERTICES_AT_ONCE, _COLUMNS_AT_ONCE = 2048, 16
_TWO_EDGES = [code_of(parse_pairs(arcs)) for arcs in ("01 23", "01 10 23", "01 10 23 32")]


@dataclass(frozen=True, eq=False, repr=False)
class Quads(DirectedCounts):
    """Exact counts of the 218 quads by id. A non-induced copy may have further arcs."""

    graph: Graph
    induced: Mapping[str, int]
    triads: Mapping[str, int]
    """The induced counts of the 16 triads, which come with them."""
    _by_role: list[Array] = field(default_factory=list)
    size, _noun = 4, "quad"

    @cached_property
    def non_induced(self) -> Mapping[str, int]:  # type: ignore[override]
        return all_totals(self.induced, QUAD_CLASSES)

    def counts(self, induced: bool = True) -> dict[str, int]:
        """The triads and the quads together."""
        if induced:
            return ByPattern({**self.triads, **self.induced})
        return ByPattern({**all_totals(self.triads, TRIAD_CLASSES), **self.non_induced})

    def vertex_counts(
        self,
        induced: bool = True,
        *,
        threads: int | None = None,
        client: Any = None,
        progress: ProgressCallback | None = None,
        cancel: Event | None = None,
    ) -> Array:
        """Shape (n, 697): how often each vertex has each role of `QUAD_ROLES`.

        They are counted at the first call, with the options of `census`, and take 5.6 kB a vertex.
        Non-induced counts, and the DataFrame of `vertices`, are copies of the same size.
        """
        if not self._by_role:
            self._by_role.append(quad_roles(self.graph, True, threads, client, progress, cancel))
        table = self._by_role[0]
        return table if induced else all_copies(table, quad_role_classes())

    def to_frame(self) -> pd.DataFrame:
        """One row for each quad, with its class in igraph. The counts stay Python integers."""
        frame = super().to_frame()
        frame.insert(1, "igraph", [quad.igraph for quad in QUADS.values()])
        return frame

    def _shown(self) -> list[str]:
        return self.occurring()


def quads(
    graph: GraphLike,
    *,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Quads:
    """Count the 218 digraphs on four vertices, exactly, in O(n + m) memory a thread.

    Parameters
    ----------
    graph : graph-like
        As for `triads`.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    Quads
        The totals by mfinder's id, as text. Vertex orbits are counted when they are asked for.

    Notes
    -----
    An edge sorts the other vertices into 16 kinds, by how each is joined to its two ends; degrees
    and the edge's triangles give their numbers. The product of two such numbers counts quads with
    five of their six pairs known. That leaves 4-cycles, from nine wedge counters a vertex, and
    4-cliques, from a bit matrix for each kind of pair. The catalogue gives the triangular system
    that turns all these into induced counts.

    Examples
    --------
    >>> QUADS["204"].name, quads([(0, 2), (0, 3), (1, 2), (1, 3)]).induced["204"]
    ('bi-fan', 1)
    """
    return watched(partial(_count, graph, threads, client), progress, cancel)


def directed_counts(
    graph: Graph, size: int, induced: bool = True, **running: Any
) -> dict[str, int]:
    """Count the triads and, unless `size` is 3, the quads. `running` has options of `census`."""
    return (quads if size > 3 else triads)(graph, **running).counts(induced)


def _count(source: GraphLike, threads: int | None, client: Any, monitor: Monitor) -> Quads:
    graph, quad_of = as_digraph(source), QUAD_CLASSES.numbers
    engine = Engine(graph, QUAD_STAGES, threads, client, monitor)
    known = find_directions(engine, graph, QUAD_STAGES[0])
    triad_of = len(QUADS) + TRIAD_CLASSES.numbers
    engine.run(QUAD_STAGES[1], known._replace(triad_of=triad_of, quad_of=quad_of))
    seen, seen_triads = engine.found.totals[: len(QUADS)], engine.found.totals[len(QUADS) :]
    seen_triads[TRIAD_CLASSES.numbers[0]] = comb(graph.n_vertices, 3)
    seen[quad_of[0]] = comb(graph.n_vertices, 4)
    for code, count in zip(_TWO_EDGES, _disjoint_edges(known), strict=True):
        seen[quad_of[code]] = count
    totals = sighted(QUAD_CLASSES, QUAD_SIGHTINGS).to_induced(seen)
    of_triads = sighted(TRIAD_CLASSES, TRIAD_SIGHTINGS).to_induced(seen_triads)
    tables = zip(QUADS, totals, strict=True), zip(TRIADS, of_triads, strict=True)
    result = Quads(graph, ByPattern(tables[0]), ByPattern(tables[1]))
    counts = {**result.triads, **result.induced}
    shapes = {shape: sum(map(counts.__getitem__, ids)) for shape, ids in _by_shape().items()}
    check_totals(graph, counts | shapes)
    return result


@cache
def _by_shape() -> dict[str, list[str]]:
    """The directed patterns that add up to each undirected one."""
    ids = defaultdict(list)
    for pattern in (TRIADS | QUADS).values():
        ids[pattern.shape.id].append(pattern.id)
    return ids


def _disjoint_edges(known: Directions) -> tuple[int, int, int]:
    """The pairs of edges with no common end, as in `_TWO_EDGES`. Each sum is under (2m)² < 2^62."""
    one_way, mutual = edges_at(known)
    a, b = int(one_way.sum()) // 2, int(mutual.sum()) // 2
    return (
        comb(a, 2) - int(one_way @ (one_way - 1)) // 2,
        a * b - int(one_way @ mutual),
        comb(b, 2) - int(mutual @ (mutual - 1)) // 2,
    )


def quad_roles(
    graph: Graph,
    induced: bool,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Array:
    """Count the table of `Quads.vertex_counts` in place, so that no second copy is ever held."""
    return watched(partial(_count_roles, graph, induced, threads, client), progress, cancel)


def _count_roles(
    graph: Graph, induced: bool, threads: int | None, client: Any, monitor: Monitor
) -> Array:
    if graph.degrees.max(initial=0) > MOST_DEGREE:
        raise InputError(
            f"{graph.name} has a vertex with over {MOST_DEGREE:,} neighbours, whose quad orbits "
            "could pass 64 bits; its totals are exact."
        )
    classes = quad_role_classes()
    engine = Engine(graph, QUAD_ROLE_STAGES, threads, client, monitor)
    role_of = np.concatenate([classes.numbers[led_by(4, (v,))] for v in range(4)])
    known = find_directions(engine, graph, QUAD_ROLE_STAGES[0])._replace(quad_of=role_of)
    table = engine.run(QUAD_ROLE_STAGES[1], known)
    for first in range(0, len(QUAD_ROLES), _COLUMNS_AT_ONCE):  # from the ranking's order
        check_stop()
        columns = table[:, first : first + _COLUMNS_AT_ONCE]
        columns[:] = columns[engine.rank]
    _convert(table, sighted(classes, QUAD_ROLE_SIGHTINGS).to_induced)
    check_roles(graph, QUAD_ROLES, table.T)
    if not induced:
        _convert(table, holdings(classes).from_induced)
    table.flags.writeable = False
    return table


def _convert(table: Array, conversion: Callable[[Array], Array]) -> None:
    """Convert in place, a few vertices at a time, since a conversion wants a row for each role."""
    for first in range(0, len(table), _VERTICES_AT_ONCE):
        rows = table[first : first + _VERTICES_AT_ONCE]
        rows[:] = conversion(rows.T.copy()).T

"""Running the passes that some orbits need, on top of whatever is counted already."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from escape_core.counts.engine import Engine
from escape_core.counts.orbits.size_five import AT_EDGES, AT_VERTICES, Method, count_induced
from escape_core.counts.orbits.size_four import QuadCensus
from escape_core.counts.orbits.table import OrbitTable
from escape_core.counts.passes import ORBIT_STAGES, Stage
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor
from escape_core.graph import Graph
from escape_core.kernels.ranked.ranking import upward_slots


class Counted(NamedTuple):
    quads: QuadCensus
    seconds: Mapping[str, float]
    tables: Mapping[Method, OrbitTable]
    """ORCA's induced orbits, of the vertices or of the edges."""


def methods_for(size: int, vertices: bool, edges: bool) -> list[Method]:
    if size not in (4, 5):
        raise InputError(f"Orbits are counted at size 4 or 5, not {size!r}.")
    asked = {AT_VERTICES: vertices, AT_EDGES: edges}
    return [method for method, wanted in asked.items() if wanted and size == 5]


def stages_of(methods: Sequence[Method]) -> tuple[Stage, ...]:
    return tuple(stage for method in methods for stage in method.stages)


def count_orbits(
    start: Graph | Counted,
    methods: list[Method],
    threads: int | None,
    client: Any,
    monitor: Monitor,
) -> Counted:
    if isinstance(start, Graph):
        graph, tables, stages = start, {}, ORBIT_STAGES
    else:
        graph, tables, stages = start.quads.graph, dict(start.tables), ()
        if not (methods := [method for method in methods if method not in tables]):
            return start
    own_seconds = sum(method.seconds(graph) for method in methods)
    engine = Engine(graph, stages + stages_of(methods), threads, client, monitor, own_seconds)
    slots, mirror = np.empty(graph.n_edges, np.int32), engine.ranked.mirror
    upward_slots(engine.ranked, graph.edges, engine.rank, slots)
    if isinstance(start, Graph):
        quads, known = QuadCensus.count(graph, engine, slots)
    else:
        quads, triangles = start.quads, np.empty(len(mirror), np.int32)
        triangles[slots] = triangles[mirror.take(slots)] = quads.triangles
        known = engine.known(triangles=triangles)
    if methods:
        edge_ids = np.empty(len(mirror), np.int32)
        edge_ids[slots] = edge_ids[mirror.take(slots)] = np.arange(graph.n_edges, dtype=np.int32)
        known = known._replace(edge_ids=edge_ids)
    for method in methods:
        tables[method] = count_induced(method, quads, engine, known)
    return Counted(quads, engine.found.seconds, tables)

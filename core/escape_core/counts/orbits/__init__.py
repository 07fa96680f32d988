"""In how many copies of each pattern does a vertex or an edge play each role?"""

from threading import Event
from typing import Any

from escape_core.counts.orbits.counting import count_orbits, methods_for
from escape_core.counts.orbits.result import Orbits
from escape_core.execution.monitor import Monitor, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph

__all__ = ["Orbits", "orbits"]


def orbits(
    graph: GraphLike | Orbits,
    size: int = 4,
    *,
    vertices: bool = True,
    edges: bool = False,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Orbits:
    """Count every vertex's and edge's roles in the patterns on up to `size` vertices, exactly.

    Parameters
    ----------
    graph : graph-like or Orbits
        Given the orbits of an earlier call, only what they lack is counted.
    size : {4, 5}
        Size 5 adds ORCA's vertex orbits 15 to 72 and edge orbits 12 to 67. Either size costs
        about three times its census.
    vertices, edges : bool
        Which orbits of size 5 to count now. The others wait for their first use, and then have
        no progress. Those of the edges take several times as long, and 552 bytes an edge.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    Orbits
        Tables of the vertices and edges, induced or not.

    Examples
    --------
    >>> star = [(0, 1), (0, 2), (0, 3), (0, 4)]
    >>> orbits(star).vertex_summary()["stars"].tolist()
    [4, 0, 0, 0, 0]
    >>> orbits(star, size=5).orca()["o23"].tolist()
    [1, 0, 0, 0, 0]
    """
    methods = methods_for(size, vertices, edges)

    def count(monitor: Monitor) -> Orbits:
        start = graph._counted if isinstance(graph, Orbits) else as_graph(graph)
        counted = count_orbits(start, methods, threads, client, monitor)
        return Orbits(*counted, size=size, threads=threads)

    return watched(count, progress, cancel)

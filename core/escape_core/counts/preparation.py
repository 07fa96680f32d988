"""Work that every count of a graph begins with, shared for as long as someone holds on to it."""

from threading import Lock
from weakref import WeakValueDictionary

from escape_core.graph import Graph
from escape_core.kernels.jit import Array
from escape_core.kernels.ranked.ranking import rank_by_degree, with_rows
from escape_core.kernels.ranked.records import Ranked


class Preparation:
    """A graph's ranking and, once counted, the triangles on each edge: 16 to 32 bytes an edge."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._ranking_lock = graph, Lock()
        self._ranking: tuple[Ranked, Array] | None = None
        self.triangles: Array | None = None
        self.triangles_lock = Lock()

    def ranking(self, rows: bool = False) -> tuple[Ranked, Array]:
        with self._ranking_lock:
            if self._ranking is None:
                self._ranking = rank_by_degree(self._graph.degrees, self._graph.edges)
            ranked, rank = self._ranking
            if rows and not len(ranked.row):
                self._ranking = with_rows(ranked), rank
            return self._ranking


_HELD: WeakValueDictionary[int, Preparation] = WeakValueDictionary()
"""By `id`, which no other graph can get, since a preparation keeps its graph alive."""


def preparation_of(graph: Graph) -> Preparation:
    """Get a graph's preparation, computing nothing yet. Keep it to spare later counts the work."""
    return _HELD.setdefault(id(graph), Preparation(graph))

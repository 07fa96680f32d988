"""The 44 motifs of a graph with two sides, and each vertex's positions in them."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import combinations
from threading import Event
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.pattern import Pattern, Role
from escape_core.catalogue.two_mode import TWO_MODE_MOTIFS, two_mode_positions
from escape_core.counts.checks import CheckFailed, exact_sum
from escape_core.counts.engine import Engine
from escape_core.counts.frames import vertex_frame
from escape_core.counts.general.counting import LONG_SECONDS
from escape_core.counts.general.homomorphisms import HomomorphismSums
from escape_core.counts.general.matching import Place
from escape_core.counts.general.shapes import Shape, homomorphism_terms
from escape_core.counts.general.weights import ANY, Weights
from escape_core.counts.result import Counts
from escape_core.errors import InputError, LongCountWarning
from escape_core.execution.monitor import Monitor, check_stop, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.filters.sides import with_sides
from escape_core.graph import Graph, filter_field
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.jit import Array
from escape_core.support.compat import alias

if TYPE_CHECKING:
    import pandas as pd

_ROW, _COLUMN = 3, 4
"""The numbers of the first two masks of any `Weights`."""


@dataclass(frozen=True, eq=False, repr=False)
class TwoMode(Counts):
    """Exact counts of the two-mode motifs, by their ids M1 to M44. Get one from `two_mode`."""

    graph: Graph
    """The graph, with a vertex attribute `side` that is "row" or "column"."""
    size: int
    induced: Mapping[str, int]
    non_induced: Mapping[str, int]
    _threads: int | None = field(default=None)
    name, summary, filter = alias("graph.name"), alias("graph.summary"), alias("graph.filter")
    n_vertices, n_edges = alias("graph.n_vertices"), alias("graph.n_edges")
    _noun = "motif"

    @property
    def motifs(self) -> dict[str, int]:
        """The induced counts by bmotif's numbers, "1" to "44"."""
        return {id_[1:]: count for id_, count in self.induced.items()}

    @property
    def positions(self) -> tuple[Role, ...]:
        """The positions in those motifs, in bmotif's order: one for each of `vertex_columns`."""
        return tuple(role for role in two_mode_positions() if role.pattern in self.induced)

    @cached_property
    def vertex_columns(self) -> Mapping[str, Array]:
        """The induced copies with each vertex in each position. Counted when first asked for."""
        counted = two_mode(self.graph, size=self.size, vertices=True, threads=self._threads)
        return counted.vertex_columns

    def vertices(self) -> pd.DataFrame:
        """Each vertex's `side`, and its counts in the columns np1 to np148, indexed by label."""
        columns = {"side": self.graph.vertex_attributes["side"], **self.vertex_columns}
        return vertex_frame(self.graph, columns)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `escape-viz two-mode --json` prints it."""
        rows = int(np.count_nonzero(self.graph.vertex_attributes["side"] == "row"))
        sizes = {"rows": rows, "columns": self.n_vertices - rows}
        return {"motifs": self.motifs, **sizes, **filter_field(self.filter)}

    def __repr__(self) -> str:
        return f"<TwoMode of {self.graph!r}>"


def two_mode(
    graph: GraphLike,
    sides: str | None = None,
    *,
    size: int = 6,
    vertices: bool = False,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> TwoMode:
    """Count the 44 connected patterns on up to six vertices of a graph with two sides, exactly.

    Motifs and positions are numbered as in bmotif (Simmons et al., 2019). Rows and columns are
    those of the incidence matrix; directions and weights are ignored.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    sides : str, optional
        A vertex column with two values, or a condition that the rows pass, such as "kind=plant".
        By default they come from the source. The result's `summary` says which are the rows.
    size : int
        The vertices in the largest motif, from 2 to 6.
    vertices : bool
        Count each vertex's positions now, under this call's `progress` and `cancel`. Otherwise the
        result counts them when they are asked for.
    threads, client, progress, cancel
        As for `census`.

    Returns
    -------
    TwoMode

    Examples
    --------
    >>> visits = [("rose", "bee"), ("rose", "fly"), ("sage", "bee")]
    >>> two_mode(visits, size=4).motifs
    {'1': 3, '2': 1, '3': 1, '4': 0, '5': 1, '6': 0, '7': 0}
    >>> two_mode(visits).vertices()["np4"].to_dict()
    {'rose': 1, 'bee': 0, 'fly': 0, 'sage': 0}
    """
    if size not in range(2, 7):
        raise InputError(f"A two-mode motif has 2 to 6 vertices, not {size!r}.")

    def job(monitor: Monitor) -> TwoMode:
        sided = with_sides(as_graph(graph), sides)
        engine = Engine(sided, (), threads, client, monitor)
        wanted = _wanted(int(size), vertices)
        non_induced = _non_induced(sided, engine, wanted)
        induced = _induced(wanted, non_induced)
        totals = _totals(wanted, induced), _totals(wanted, non_induced)
        result = TwoMode(sided, int(size), *totals, threads)
        if vertices:
            pairs = zip(result.positions, induced, strict=True)
            vars(result)["vertex_columns"] = {role.name: c[engine.rank] for role, c in pairs}
        return result

    return watched(job, progress, cancel)


class _Wanted(NamedTuple):
    """A motif's count, or those of one of its positions."""

    motif: Pattern
    shape: Shape
    members: int
    """How many of a copy's vertices are in the position, or 1 for a total."""
    denser: Mapping[int, int]
    """By the place of each denser one in the list: the maps of this one into a copy of that."""

    @property
    def maps_per_copy(self) -> int:
        return len(self.motif.symmetry_table) // self.members


@cache
def _wanted(size: int, positions: bool) -> tuple[_Wanted, ...]:
    places: list[tuple[Pattern, Place]] = [(motif, ()) for motif in TWO_MODE_MOTIFS.values()]
    if positions:
        places = [(role.within, role.at) for role in two_mode_positions()]
    wanted = [
        _Wanted(motif, _shape(motif, at, motif.edges), len(motif.images_of(at)), {})
        for motif, at in places
        if motif.size <= size
    ]
    number = {one.shape: i for i, one in enumerate(wanted)}
    for i, (motif, at) in enumerate(places[: len(wanted)]):
        kinds = [label[0] for label in motif.labels]
        pairs = combinations(range(motif.size), 2)
        gaps = [(u, v) for u, v in pairs if kinds[u] != kinds[v] and (u, v) not in motif.edges]
        denser = Counter[int]()
        for more in (more for k in range(len(gaps)) for more in combinations(gaps, k + 1)):
            other = number[_shape(motif, at, motif.edges + more)]
            denser[other] += wanted[other].maps_per_copy
        wanted[i] = wanted[i]._replace(denser=denser)
    return tuple(wanted)


def _shape(motif: Pattern, at: Place, edges: Sequence[tuple[int, int]]) -> Shape:
    cells = np.diag([_ROW if label[0] == "r" else _COLUMN for label in motif.labels])
    for u, v in edges:
        cells[u, v] = cells[v, u] = ANY
    return Shape(motif.size, tuple(cells.ravel().tolist())).renumbered(at, len(at))


def _non_induced(graph: Graph, engine: Engine, wanted: Sequence[_Wanted]) -> list[Array]:
    """All are counted in one program, so that they share their pieces."""
    length = graph.n_vertices if wanted[0].shape.roots else 1
    if not graph.n_edges:
        return [np.zeros(length, np.int64) for _ in wanted]
    weights, rows = Weights(engine.ranked), np.empty(graph.n_vertices, bool)
    rows[engine.rank] = graph.vertex_attributes["side"] == "row"
    if (weights.of_mask(rows), weights.of_mask(~rows)) != (_ROW, _COLUMN):
        raise CheckFailed("the two sides are not two masks")
    # No connected pattern has more homomorphisms than the star of its size (Sidorenko, 1994).
    degrees, times = (a.tolist() for a in np.unique(graph.degrees, return_counts=True))
    bound = sum(k * d ** (wanted[-1].motif.size - 1) for d, k in zip(degrees, times, strict=True))
    terms = [homomorphism_terms(one.shape, weights) for one in wanted]
    sums = HomomorphismSums(terms, weights, bound + 1)
    if (seconds := sums.seconds / engine.workers) > LONG_SECONDS:
        remedy = "--size 5, or size=5 in Python, gives the first 17 motifs"
        warnings.warn(LongCountWarning(seconds, remedy), stacklevel=5)
    engine.expect(sums.seconds)
    return [
        np.broadcast_to(_copies(maps, one), length)
        for one, maps in zip(wanted, sums.run(engine), strict=True)
    ]


def _induced(wanted: Sequence[_Wanted], non_induced: Sequence[Array]) -> list[Array]:
    """From the densest down, take away the maps into denser motifs. No step passes the maps."""
    induced = list(non_induced)
    for i in sorted(range(len(wanted)), key=lambda i: -len(wanted[i].motif.edges)):
        check_stop()
        maps = non_induced[i] * wanted[i].maps_per_copy
        for other, times in wanted[i].denser.items():
            maps = maps - induced[other].astype(maps.dtype, copy=False) * times
        induced[i] = _copies(maps, wanted[i])
    return induced


def _copies(maps: Array, one: _Wanted) -> Array:
    if (maps % one.maps_per_copy).any() or (maps < 0).any():
        raise CheckFailed(f"the maps of {one.motif.name} make no whole number of copies")
    return maps // one.maps_per_copy


def _totals(wanted: Sequence[_Wanted], columns: Sequence[Array]) -> Mapping[str, int]:
    totals = ByPattern[int]()
    for one, column in zip(wanted, columns, strict=True):
        total, remainder = divmod(exact_sum(column), one.members)
        if remainder or totals.setdefault(one.motif.id, total) != total:
            raise CheckFailed(f"the positions of {one.motif.name} disagree on its count")
    return totals

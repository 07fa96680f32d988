"""The quadrilateral backbone (Nocaj, Ortmann and Brandes, 2015): the edges inside the groups."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from numbers import Real
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from escape_core.counts.frames import edge_ends, with_attributes
from escape_core.counts.orbits import Orbits, orbits
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, check_stop, watched
from escape_core.execution.progress import Progress, ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.kernels.drawing.backbone import mark_spanning
from escape_core.kernels.jit import Array
from escape_core.layouts.embeddedness import SCORE_COLUMN, backbone_scores

if TYPE_CHECKING:
    import pandas as pd

DEFAULT_KEEP = 0.2
_COUNTING_SHARE = 0.4


@dataclass(frozen=True, eq=False, repr=False)
class Backbone:
    """Every edge's score, and the edges kept. The arrays follow `graph.edges`."""

    graph: Graph
    keep: float
    scores: Array
    """From 0, for an edge in no triangle, towards 1."""
    spanning: Array
    """Whether the edge is in some maximum spanning forest, and so is always kept."""
    _falling: Array

    @cached_property
    def kept(self) -> Array:
        """Whether the edge is in the backbone."""
        best = math.ceil(round(self.keep * len(self.scores), 6))  # 0.07 * 100 is above 7
        return self.spanning | (self.scores >= (self._falling[best - 1] if best else np.inf))

    def __len__(self) -> int:
        return int(np.count_nonzero(self.kept))

    def to_graph(self) -> Graph:
        """All the vertices and the kept edges, with their attributes and scores."""
        graph, kept = self.graph, self.kept
        return Graph.from_pairs(
            graph.n_vertices,
            graph.edges[kept],
            labels=partial(getattr, graph, "labels"),
            name=f"backbone of {graph.name}",
            vertex_attributes=graph.vertex_attributes,
            edge_attributes={key: values[kept] for key, values in graph.edge_attributes.items()},
        ).with_attributes({}, {SCORE_COLUMN: self.scores[kept]})

    def to_frame(self) -> pd.DataFrame:
        """A row per kept edge: `source`, `target`, `backbone_score`, then the file's attributes."""
        own = edge_ends(self.graph) | {SCORE_COLUMN: self.scores}
        return with_attributes(own, self.graph.edge_attributes)[self.kept].reset_index(drop=True)

    def __repr__(self) -> str:
        return f"<Backbone of {self.graph.name!r}: {len(self):,} of {self.graph.n_edges:,} edges>"


def backbone(
    graph: GraphLike | Orbits | Backbone,
    keep: float = DEFAULT_KEEP,
    *,
    threads: int | None = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Backbone:
    """The edges that lie deepest inside groups, and enough others to hold the graph together.

    An edge uv weighs q / √(Q(u)·Q(v)), where q counts its non-induced 4-cycles and Q sums q at a
    vertex. Its score is the largest Jaccard index, over k, of its ends' k heaviest neighbours.
    Ties are never broken, so the numbering does not matter: the k heaviest include all that tie
    with the last, as does the share kept, and the edges of every maximum spanning forest stay.
    A graph with no triangle is therefore its own backbone.

    Parameters
    ----------
    graph : graph-like, Orbits or Backbone
        Its orbits save counting them. An earlier backbone is only cut again, at once.
    keep : float
        The share of the edges to keep for their scores, from 0 to 1.
    threads, progress, cancel : optional
        As for `census`.

    Returns
    -------
    Backbone
        It has the same components as the graph. `layout` takes it.

    Examples
    --------
    >>> import networkx as nx
    >>> found = backbone(nx.les_miserables_graph())
    >>> len(found) < len(backbone(found, keep=0.5)) < len(backbone(found, keep=1)) == 254
    True
    """
    if isinstance(keep, bool) or not isinstance(keep, Real) or not 0 <= float(keep) <= 1:
        raise InputError(f"The share to keep must be a number from 0 to 1, not {keep!r}.")
    if isinstance(graph, Backbone):
        return replace(graph, keep=float(keep))
    counted = 0.0
    if not isinstance(graph, Orbits):
        counted = _COUNTING_SHARE
        graph = orbits(graph, threads=threads, progress=_part(progress, 0, counted), cancel=cancel)
    return watched(partial(_find, graph, float(keep), threads), _part(progress, counted, 1), cancel)


def _find(counts: Orbits, keep: float, threads: int | None, monitor: Monitor) -> Backbone:
    graph, scores = counts.graph, backbone_scores(counts, threads, monitor)
    order, spanning = np.argsort(-scores), np.empty(graph.n_edges, bool)
    check_stop()
    mark_spanning(graph.edges, scores, order, np.arange(graph.n_vertices, dtype=np.int32), spanning)
    scores.flags.writeable = spanning.flags.writeable = False
    return Backbone(graph, keep, scores, spanning, scores[order])


def _part(progress: ProgressCallback | None, start: float, stop: float) -> ProgressCallback | None:
    """Report a step as this part of the whole. Only the last knows the time left, or is done."""
    if progress is None:
        return None

    def report(step: Progress) -> None:
        fraction = start + (stop - start) * step.fraction
        if stop == 1:
            progress(replace(step, fraction=fraction))
        elif step.fraction < 1:
            progress(Progress(step.stage, fraction))

    return report

"""What every reader returns, and how that becomes a graph."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from escape_core.graph import Graph, LabelSource
from escape_core.io.progress import Pass
from escape_core.kernels import build
from escape_core.kernels.jit import Array
from escape_core.plurals import counted

_WEIGHT = re.compile(r"weight|^(value|strength|w|count)$|score$", re.IGNORECASE)


@dataclass(frozen=True)
class Collection:
    """Graphs in their source's order, with the class of each where the source gives one.

    Parameters
    ----------
    graphs : list of Graph
    classes : list of str, optional
        One for each graph.

    Examples
    --------
    >>> Collection([Graph.from_pairs(2, [(0, 1)])], ["toxic"]).classes
    ['toxic']
    """

    graphs: list[Graph]
    classes: list[str] | None = None


@dataclass(kw_only=True)
class ParsedGraph:
    """Pairs of vertex numbers as the source listed them, loops and repeats included."""

    n_vertices: int
    pairs: Array
    labels: LabelSource
    directed: bool | None = False
    """None where the source does not say."""
    two_way: Array | None = None
    """Which pairs are plain edges, where the source has both those and arcs."""
    positions: Array | None = None
    vertex_attributes: dict[str, Array] = field(default_factory=dict)
    edge_attributes: dict[str, Array] = field(default_factory=dict)

    def set_directions(self, two_way: ArrayLike) -> None:
        """From a flag for each pair: whether it is a plain edge, and not an arc."""
        flags = np.asarray(two_way, bool)
        self.directed = not flags.all()
        self.two_way = flags if self.directed and flags.any() else None

    def to_graph(self, name: str, notes: Sequence[str], assume_directed: bool = False) -> Graph:
        Pass(1, 0.3).reach(1)
        weights = weights_in(self.edge_attributes)
        graph = Graph.from_pairs(
            self.n_vertices,
            self.pairs,
            labels=self.labels,
            name=name,
            directed=assume_directed if self.directed is None else self.directed,
            weights=0 if weights is None else int(np.count_nonzero(~np.isnan(weights))),
            positions=self.positions,
            vertex_attributes=self.vertex_attributes,
            edge_attributes=self.edge_attributes,
            notes=notes,
        )
        if self.directed and self.two_way is not None:
            both = np.concatenate([self.pairs, self.pairs[self.two_way, ::-1]])
            return replace(graph, arcs=self._distinct_arcs(both))
        if self.directed is None and graph.arcs is None and graph.dropped.repeats:
            arcs = self._distinct_arcs(self.pairs)
            if graph.n_edges < len(arcs) < 2 * graph.n_edges:
                note = "taken as directed, as only some pairs are listed both ways"
                dropped = replace(graph.dropped, directions=len(arcs))
                return replace(graph, arcs=arcs, dropped=dropped, notes=(*notes, note))
        return graph

    def _distinct_arcs(self, pairs: Array) -> Array:
        pairs = np.ascontiguousarray(pairs, np.int32)
        return pairs.compress(build.first_occurrences(int(self.n_vertices), pairs, True), axis=0)


def weights_in(attributes: Mapping[str, Array]) -> Array | None:
    numeric = ((key, values) for key, values in attributes.items() if values.dtype.kind in "iuf")
    return next((values for key, values in numeric if _WEIGHT.search(key)), None)


def drop_melted_zeros(parsed: ParsedGraph, notes: list[str]) -> None:
    """A weight of 0 is still an edge, except in a matrix that was melted into a row per cell."""
    values = weights = weights_in(parsed.edge_attributes)
    if weights is None:
        numeric = [a for a in parsed.edge_attributes.values() if a.dtype.kind in "biuf"]
        values = numeric[0] if len(numeric) == 1 else None
    if values is None or values.all():
        return
    zeros = int(np.count_nonzero(values == 0))
    if zeros < len(values) and _lists_every_pair(parsed):
        notes.append(f"every pair is listed, so the {zeros:,} of weight 0 were taken as no edge")
        parsed.pairs = parsed.pairs[values != 0]
        parsed.edge_attributes = {k: a[values != 0] for k, a in parsed.edge_attributes.items()}
    elif weights is not None:
        notes.append(f"kept {counted(zeros, 'edge')} of weight 0")


def _lists_every_pair(parsed: ParsedGraph) -> bool:
    """Whether the pairs are the cells of a matrix, or those off or above its diagonal."""
    n, m = parsed.n_vertices, len(parsed.pairs)
    rows, columns = (np.count_nonzero(np.bincount(side)) for side in parsed.pairs.T)
    whole = n > 3 and min(rows, columns) > 2 and m in (rows * columns, n * (n - 1))
    triangle = n > 5 and 2 * m in (n * (n - 1), n * (n + 1))
    if not (whole or triangle):
        return False
    return len(np.unique(parsed.pairs if whole else np.sort(parsed.pairs), axis=0)) == m

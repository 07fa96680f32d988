"""Which edges and vertices of a drawing are in view, and which of them a budget goes to."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from escape_core import InputError
from escape_core.kernels.jit import Array
from escape_core.search.top import top_indices

Range = tuple[float, float]


class Chosen(NamedTuple):
    edges: Array
    """Rows of the edges, from the least to the most wanted, which is the order to draw them in."""
    vertices: Array
    """Vertex numbers, rising. They include the ends of `edges` that are in view."""
    complete: bool
    """Whether nothing in view was left out."""


class Viewport:
    """A rectangle of a drawing. Each result takes time linear in the graph, and is made once."""

    def __init__(self, positions: Array, edges: Array, x_range: Range, y_range: Range) -> None:
        self.positions, self.edges = positions, edges
        self.low, self.high = np.sort(np.array([x_range, y_range], float)).T
        if not (np.isfinite(self.high - self.low).all() and (self.low < self.high).all()):
            raise InputError(f"A view needs two finite ranges, not {x_range} and {y_range}.")
        # A bit for each side that a vertex lies beyond, as in Cohen and Sutherland's clipping.
        self._beyond = np.zeros(len(positions), np.uint8)
        for along, low, high in zip(positions.T, self.low, self.high, strict=True):
            self._beyond = self._beyond << 2 | (along < low).view(np.uint8) << 1 | (along > high)

    @cached_property
    def vertices(self) -> Array:
        """The numbers of the vertices in view."""
        return np.flatnonzero(self._beyond == 0)

    @property
    def edge_rows(self) -> Array:
        """The edges of which any part is in view, even with neither end there."""
        return self._visible[0]

    @cached_property
    def _visible(self) -> tuple[Array, Array]:
        """The `edge_rows`, and how many ends of each are in view."""
        at_u, at_v = self._beyond.take(self.edges).T
        ends = (at_u == 0).view(np.uint8) + (at_v == 0)
        visible = (at_u & at_v) == 0
        passing = np.flatnonzero(visible & (ends == 0))
        enters, leaves = self._crossing(*self._lines(passing))
        visible[passing] = enters <= leaves
        return np.flatnonzero(visible), ends[visible]

    def segments(self, rows: Array) -> Array:
        """The parts in view of some of `edge_rows`, as four rows: x0, y0, x1 and y1."""
        start, step = self._lines(rows)
        enters, leaves = self._crossing(start, step)
        ends = np.stack([start + enters * step, start + leaves * step])
        return ends.clip(self.low[:, None], self.high[:, None], out=ends).reshape(4, -1)

    def choose(self, edge_strength: Array, vertex_strength: Array, budget: int) -> Chosen:
        """The strongest edges and vertices in view, at most `budget` of each, and the edges' ends.

        Edges wholly in view come first, then those with one end there, then those that only pass
        through: otherwise the long edges of far hubs would take the budget of every view.
        """
        rows, ends = self._visible
        edges = np.empty(0, np.int64)
        for count in (2, 1, 0):
            tier = rows[ends == count]
            edges = np.concatenate(
                [edges, tier[top_indices(edge_strength[tier], budget - len(edges))]]
            )
        shown = np.zeros(len(self.positions), bool)
        shown[self.edges[edges]] = True
        shown &= self._beyond == 0
        others = self.vertices[~shown[self.vertices]]
        room = budget - int(np.count_nonzero(shown))
        shown[others[top_indices(vertex_strength[others], room)]] = True
        vertices = np.flatnonzero(shown)
        complete = len(edges) == len(rows) and len(vertices) == len(self.vertices)
        return Chosen(edges[::-1], vertices, complete)

    def _lines(self, rows: Array) -> tuple[Array, Array]:
        """Each edge's first end and the step to its other, as rows of x and y."""
        u, v = self.edges.take(rows, axis=0).T
        start = self._axes.take(u, axis=1)
        return start, self._axes.take(v, axis=1) - start

    @cached_property
    def _axes(self) -> Array:
        return np.ascontiguousarray(self.positions.T, float)

    def _crossing(self, start: Array, step: Array) -> tuple[Array, Array]:
        """How far along each line it enters and leaves the view, from 0 to 1 (Liang and Barsky)."""
        with np.errstate(divide="ignore", invalid="ignore"):
            a, b = ((side[:, None] - start) / step for side in (self.low, self.high))
        # A line along a side gives NaN on that axis, which `fmax` and `fmin` pass over.
        near, far = np.minimum(a, b), np.maximum(a, b)
        return np.fmax(np.fmax(*near), 0), np.fmin(np.fmin(*far), 1)

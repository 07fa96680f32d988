"""Positions for a connected graph: a start from its distances, then forces."""

from collections.abc import Callable

import numpy as np

from escape_core.graph import Graph
from escape_core.kernels.drawing import layout as kernels
from escape_core.kernels.jit import Array

_PIVOTS = 24
_STEPS_PER_SORT = 10
_FEW = 20
"""Smaller graphs get no gravity, which would squash their symmetry."""
_GRAVITY = np.array([0.45, 1.1])
"""The centre's pull along x and y, against that of the edges. It fills a landscape picture."""


def distances_from(graph: Graph, roots: Array) -> tuple[Array, Array]:
    """Hops from the nearest root, and the edge by which each other vertex is reached."""
    indptr, indices, edge_ids = graph.adjacency
    distance, slots = kernels.breadth_first(indptr, indices, roots.astype(np.int64))
    return distance, edge_ids[slots]


def pivot_positions(
    graph: Graph, rng: np.random.Generator, report: Callable[[float], None]
) -> Array:
    """Classical scaling of the distances to a few far-flung vertices (Brandes and Pich)."""
    n = graph.n_vertices
    squares = np.empty((min(n, _PIVOTS), n))
    nearest, pivot = np.full(n, n), rng.integers(n)
    for row in squares:
        report(0)
        distance, _ = distances_from(graph, np.array([pivot]))
        row[:] = distance**2
        nearest = np.minimum(nearest, distance)
        pivot = nearest.argmax()
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    # einsum, since the threads that BLAS starts for `@` spin on and take a core from counting.
    _, axes = np.linalg.eigh(np.einsum("in,jn->ij", squares, squares))
    positions = np.einsum("in,ia->na", squares, axes[:, :-3:-1])
    # Vertices with the same neighbours have the same distances, and forces cannot part them.
    return positions / positions.std() + rng.normal(0, 0.3 / np.sqrt(n), (n, 2))


def relax(
    graph: Graph, start: Array, overlap: Array, steps: int, report: Callable[[float], None]
) -> Array:
    """Settle a connected graph. `overlap` is the Jaccard similarity of each edge's ends."""
    from scipy.spatial import cKDTree

    n, degrees = graph.n_vertices, graph.degrees
    # Edges inside tight groups pull harder, which draws the groups apart from each other.
    weights = (1 + 2 * overlap) / np.sqrt(np.minimum(*degrees[graph.edges.T]))
    mass = np.sqrt(degrees + 1)
    stiffness = np.bincount(graph.edges.ravel(), weights.repeat(2), n)
    # Start near the size at which pulls and pushes balance.
    size = np.cbrt(mass.sum() ** 2 / (4 * _tension(start.T, graph.edges, weights)))
    bodies = np.vstack([start.T * size, mass, stiffness, np.zeros((2, n))])
    cells = np.zeros((2 << ((n - 1) // kernels.GROUP).bit_length(), 4))
    vertex_at, edges = np.arange(n), graph.edges
    for done in range(0, steps, _STEPS_PER_SORT):
        report(done / steps)
        if n > kernels.GROUP:
            order = cKDTree(bodies[:2].T, leafsize=kernels.GROUP // 4).indices
            bodies, vertex_at = bodies.take(order, axis=1), vertex_at[order]
            edges = np.argsort(vertex_at).astype(np.int32).take(graph.edges)
        variance = bodies[:2].var(axis=1).sum()
        gravity = _tension(bodies, edges, weights) / (mass.sum() * variance) * _GRAVITY
        if n < _FEW:
            gravity[:] = 0
        limits = 0.15 * np.sqrt(variance) * 0.01 ** ((done + np.arange(_STEPS_PER_SORT)) / steps)
        kernels.relax(bodies, edges, weights, cells, gravity, limits)
    return bodies[:2].T[np.argsort(vertex_at)]


def _tension(rows: Array, edges: Array, weights: Array) -> float:
    """Twice the energy in the springs, where `rows` begins with x and y."""
    u, v = edges.T
    return float(sum((weights * (row.take(u) - row.take(v)) ** 2).sum() for row in rows[:2]))

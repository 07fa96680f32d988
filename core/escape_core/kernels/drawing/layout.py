"""Breadth-first search and a force model, for drawing a graph."""

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel

GROUP = 32
"""The most vertices in a leaf of the tree that approximates repulsion."""
_FAR = 2.0
"""A cell acts as one body on groups further away than this many times its spread."""
_MOMENTUM = 0.8


@kernel
def breadth_first(indptr: Array, indices: Array, roots: Array) -> tuple[Array, Array]:
    """Each vertex's distance from the nearest root, and the slot in `indices` that led to it."""
    distance = np.full(len(indptr) - 1, -1, np.int64)
    via = np.full(len(indptr) - 1, -1, np.int64)
    queue = np.empty(len(indptr) - 1, np.int64)
    head, tail = 0, len(roots)
    for i in range(len(roots)):
        queue[i], distance[roots[i]] = roots[i], 0
    while head < tail:
        v = queue[head]
        head += 1
        for slot in range(indptr[v], indptr[v + 1]):
            u = indices[slot]
            if distance[u] < 0:
                distance[u], via[u], queue[tail] = distance[v] + 1, slot, u
                tail += 1
    return distance, via


@helper
def _summarise(bodies: Array, cells: Array) -> None:
    """Fill a heap of cells with x, y, mass and spread. Leaves hold equal shares of the bodies."""
    n, leaves = bodies.shape[1], len(cells) // 2
    for leaf in range(leaves):
        x = y = mass = squares = 0.0
        for i in range(leaf * n // leaves, (leaf + 1) * n // leaves):
            mass += bodies[2, i]
            x, y = x + bodies[2, i] * bodies[0, i], y + bodies[2, i] * bodies[1, i]
        x, y = x / mass, y / mass
        for i in range(leaf * n // leaves, (leaf + 1) * n // leaves):
            squares = max(squares, (bodies[0, i] - x) ** 2 + (bodies[1, i] - y) ** 2)
        cell = cells[leaves + leaf]
        cell[0], cell[1], cell[2], cell[3] = x, y, mass, np.sqrt(squares)
    for parent in range(leaves - 1, 0, -1):
        cell, a, b = cells[parent], cells[2 * parent], cells[2 * parent + 1]
        cell[2] = a[2] + b[2]
        cell[0], cell[1] = (
            (a[0] * a[2] + b[0] * b[2]) / cell[2],
            (a[1] * a[2] + b[1] * b[2]) / cell[2],
        )
        gap = np.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)
        cell[3] = max(a[3] + gap * b[2] / cell[2], b[3] + gap * a[2] / cell[2])


@helper
def _push(lanes: Array, x: float, y: float, mass: float, softness: float) -> None:
    """Add one body's field to a group, in a loop of fixed length that LLVM vectorises."""
    for lane in range(GROUP):
        dx, dy = lanes[lane] - np.float32(x), lanes[GROUP + lane] - np.float32(y)
        square = dx * dx + dy * dy + np.float32(softness)
        strength = np.float32(mass) / (square * np.sqrt(square))
        lanes[2 * GROUP + lane] += dx * strength
        lanes[3 * GROUP + lane] += dy * strength


@helper
def _repel(bodies: Array, cells: Array, force: Array) -> None:
    n, leaves = bodies.shape[1], len(cells) // 2
    lanes = np.zeros(4 * GROUP, np.float32)
    for leaf in range(leaves):
        start, stop, own = leaf * n // leaves, (leaf + 1) * n // leaves, cells[leaves + leaf]
        for i in range(stop - start):
            lanes[i], lanes[GROUP + i] = bodies[0, start + i], bodies[1, start + i]
            lanes[2 * GROUP + i] = lanes[3 * GROUP + i] = 0
        c = 1
        while c:
            gap = (cells[c, 0] - own[0]) ** 2 + (cells[c, 1] - own[1]) ** 2
            if gap > (_FAR * cells[c, 3]) ** 2 + own[3] ** 2:
                _push(lanes, cells[c, 0], cells[c, 1], cells[c, 2], 0.01 + cells[c, 3] ** 2 / 16)
            elif c < leaves:
                c *= 2
                continue
            else:
                for j in range((c - leaves) * n // leaves, (c - leaves + 1) * n // leaves):
                    _push(lanes, bodies[0, j], bodies[1, j], bodies[2, j], 0.01)
            while c & 1:
                c >>= 1
            c += c > 0
        for i in range(stop - start):
            force[0, start + i] = lanes[2 * GROUP + i] * bodies[2, start + i]
            force[1, start + i] = lanes[3 * GROUP + i] * bodies[2, start + i]


@kernel
def relax(
    bodies: Array, edges: Array, weights: Array, cells: Array, gravity: Array, limits: Array
) -> None:
    """Take a step for each of `limits`, the furthest that a vertex may move in it.

    The rows of `bodies` are x, y, mass, total edge weight, and the velocity's x and y. Bodies
    that are near in the array must be near in space. Edges pull like springs of no length, as
    does the centre, by `gravity` along each axis. All pairs repel by an inverse-square law.
    """
    force = np.zeros((2, bodies.shape[1]))
    for limit in limits:
        _summarise(bodies, cells)
        _repel(bodies, cells, force)
        for e in range(len(edges)):
            u, v = np.uint32(edges[e, 0]), np.uint32(edges[e, 1])
            for axis in range(2):
                pull = weights[e] * (bodies[axis, v] - bodies[axis, u])
                force[axis, u] += pull
                force[axis, v] -= pull
        for i in range(bodies.shape[1]):
            for axis in range(2):
                inward = gravity[axis] * bodies[2, i]
                total = force[axis, i] - inward * (bodies[axis, i] - cells[1, axis])
                bodies[4 + axis, i] *= _MOMENTUM
                bodies[4 + axis, i] += 0.5 * total / (bodies[3, i] + inward)
            brake = min(1.0, limit / np.sqrt(bodies[4, i] ** 2 + bodies[5, i] ** 2 + 1e-12))
            for axis in range(2):
                bodies[4 + axis, i] *= brake
                bodies[axis, i] += bodies[4 + axis, i]


@kernel
def strongest_edges(n: int, edges: Array, strength: Array) -> Array:
    """Each vertex's strongest edge, or -1 for a lone vertex."""
    strongest, most = np.full(n, -1, np.int64), np.zeros(n)
    for e in range(len(edges)):
        for side in range(2):
            v = edges[e, side]
            if strongest[v] < 0 or strength[e] > most[v]:
                strongest[v], most[v] = e, strength[e]
    return strongest

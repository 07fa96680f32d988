"""Maps from one rooted pattern onto another. Every conversion of orbit counts is made of these.

A homomorphism sends edges to edges, and may send two vertices to one. Whatever vertices of a graph
it reaches induce one pattern, with the root in one role: so the homomorphisms from a role are a
sum over the induced orbit counts, each times the number of maps onto that orbit.
"""

from collections.abc import Collection, Sequence
from functools import cache
from itertools import combinations, product

import numpy as np

from escape_core.catalogue.pattern import Role
from escape_core.kernels.jit import Array


def maps_onto(role: Role, roles: tuple[Role, ...], apart: Collection[int] = ()) -> Array:
    """Count the homomorphisms of `role` onto all the vertices of each of `roles`, root on root.

    The vertices `apart` must go to different ones. An edge is laid on an edge both ways round.
    """
    pattern, (sizes, edges) = role.within, _targets(roles)
    counts = np.zeros(len(roles), np.int64)
    for root in dict.fromkeys([role.at, role.at[::-1]]):
        images = _surjections(pattern.size, len(root))[:, np.argsort(_root_first(role, root))]
        for u, v in combinations(apart, 2):
            images = images[images[:, u] != images[:, v]]
        needed = np.zeros(len(images), np.int64)
        for u, v in pattern.edges:
            needed |= 1 << 5 * images[:, u] + images[:, v]
        fits = (needed[:, None] & ~edges == 0) & (images.max(axis=1)[:, None] + 1 == sizes)
        counts += fits.sum(axis=0)
    return counts


@cache
def containment(roles: tuple[Role, ...]) -> Array:
    """The matrix A with non-induced = A @ induced. It has a unit diagonal."""
    maps = np.array([maps_onto(role, roles, range(role.within.size)) for role in roles])
    return maps // maps.diagonal()[:, None]


def _root_first(role: Role, root: Sequence[int]) -> list[int]:
    return [*root, *(v for v in range(role.within.size) if v not in root)]


@cache
def _surjections(size: int, fixed: int) -> Array:
    """The maps of `size` vertices onto the first so many, with the first `fixed` in place."""
    maps = ((*range(fixed), *rest) for rest in product(range(size), repeat=size - fixed))
    return np.array([to for to in maps if len(set(to)) == max(to) + 1])


@cache
def _targets(roles: tuple[Role, ...]) -> tuple[Array, Array]:
    """Each role's vertices, and its adjacency matrix as bits, with the root numbered first."""
    sizes, bits = [], []
    for role in roles:
        pattern, to = role.within, _root_first(role, role.at).index
        sizes.append(pattern.size)
        bits.append(sum(1 << 5 * to(u) + to(v) | 1 << 5 * to(v) + to(u) for u, v in pattern.edges))
    return np.array(sizes), np.array(bits)

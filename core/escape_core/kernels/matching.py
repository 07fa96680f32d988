"""Searches for examples: independent sets for stars, and induced copies of a pattern."""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel

_TURN = 256
"""The steps that one root gets before the next has its turn."""


@kernel
def greedy_independent_set(indptr: Array, indices: Array, first: Array) -> Array:
    """Take `first`, then always a vertex with the fewest neighbours left. Returns a mask."""
    n = len(indptr) - 1
    taken, gone = np.zeros(n, np.bool_), np.zeros(n, np.bool_)
    # One linked stack per key. A vertex is pushed again whenever its key falls.
    key, top = np.zeros(n, np.int64), np.zeros(n + 1, np.int64)
    entries = np.zeros((1 + n + len(indices), 2), np.int64)
    for v in range(n):
        key[v] = 0 if first[v] else 1 + indptr[v + 1] - indptr[v]
        entries[v + 1, 0], entries[v + 1, 1], top[key[v]] = v, top[key[v]], v + 1
    used, lowest = n + 1, 0
    while lowest <= n:
        if top[lowest] == 0:
            lowest += 1
            continue
        v, top[lowest] = entries[top[lowest], 0], entries[top[lowest], 1]
        if gone[v]:
            continue
        taken[v] = gone[v] = True
        for slot in range(indptr[v], indptr[v + 1]):
            u = indices[slot]
            if not gone[u]:
                gone[u] = True
                for far in range(indptr[u], indptr[u + 1]):
                    w = indices[far]
                    if not gone[w] and key[w] > 1:
                        key[w] -= 1
                        entries[used, 0], entries[used, 1], top[key[w]] = w, top[key[w]], used
                        used, lowest = used + 1, min(lowest, key[w])
    return taken


class Plan(NamedTuple):
    """A connected pattern whose vertices each touch an earlier one."""

    adjacent: Array
    degree: Array
    below: Array
    """`below[i, j]`: i's image must be less than j's, so that each copy is met only once."""


class Searches(NamedTuple):
    """One paused depth-first search per root. A depth of 0 means that it is over."""

    depth: Array
    image: Array
    tried: Array
    """How many candidates each search has tried at each depth."""


@helper
def _are_adjacent(indptr: Array, indices: Array, u: int, v: int) -> bool:
    low, high = indptr[u], indptr[u + 1]
    while low < high:
        middle = (low + high) >> 1
        if indices[middle] < v:
            low = middle + 1
        else:
            high = middle
    return low < indptr[u + 1] and indices[low] == v


@helper
def _fits(indptr: Array, indices: Array, plan: Plan, image: Array, depth: int, v: int) -> bool:
    if indptr[v + 1] - indptr[v] < plan.degree[depth]:
        return False
    for i in range(depth):
        if v == image[i] or (plan.below[i, depth] and v < image[i]):
            return False
        if _are_adjacent(indptr, indices, image[i], v) != plan.adjacent[i, depth]:
            return False
    return True


@kernel
def take_turns(
    indptr: Array, indices: Array, plan: Plan, searches: Searches, turns: Array
) -> Array:
    """Give each search in `turns` a few steps. Returns which now hold a copy in their `image`."""
    found = np.zeros(len(turns), np.bool_)
    for turn in range(len(turns)):
        search = turns[turn]
        image, tried, depth = searches.image[search], searches.tried[search], searches.depth[search]
        for _ in range(_TURN):
            start, count = 0, len(indices) + 1
            for i in range(depth):
                degree = indptr[image[i] + 1] - indptr[image[i]]
                if plan.adjacent[i, depth] and degree < count:
                    start, count = indptr[image[i]], degree
            if tried[depth] == count:
                tried[depth] = 0
                depth -= 1
                if depth == 0:
                    break
                continue
            v = indices[start + tried[depth]]
            tried[depth] += 1
            if _fits(indptr, indices, plan, image, depth, v):
                image[depth] = v
                if depth == len(image) - 1:
                    found[turn] = True
                    break
                depth += 1
        searches.depth[search] = depth
    return found

"""Searches for examples: independent sets for stars, and induced copies of a pattern."""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel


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


class Rows(NamedTuple):
    """Sorted CSR rows, `dyads` for each vertex: one if undirected, else out, in and mutual."""

    indptr: Array
    indices: Array
    dyads: int


class Plan(NamedTuple):
    """A connected pattern."""

    dyads: Array
    """`dyads[i, j]`: 0, or 1 + which of i's rows holds j."""
    degrees: Array
    """The length of each of each vertex's rows."""
    below: Array
    """`below[i, j]`: i's image must be less than j's, so that each copy is met only once."""
    first: Array
    """The vertices whose images each search is given."""


class Searches(NamedTuple):
    """Paused depth-first searches, a row each. Zeros start one, and a depth of -1 ends it."""

    given: Array
    depth: Array
    place: Array
    """By depth: the pattern's vertex that is matched there."""
    image: Array
    slot: Array
    """By depth: the next candidate."""
    end: Array


@helper
def _dyad(rows: Rows, u: int, v: int) -> int:
    for dyad in range(rows.dyads):
        low, end = rows.indptr[rows.dyads * u + dyad], rows.indptr[rows.dyads * u + dyad + 1]
        high = end
        while low < high:
            middle = (low + high) >> 1
            if rows.indices[middle] < v:
                low = middle + 1
            else:
                high = middle
        if low < end and rows.indices[low] == v:
            return dyad + 1
    return 0


@helper
def _fits(rows: Rows, plan: Plan, searches: Searches, s: int, depth: int, v: int) -> bool:
    own = searches.place[s, depth]
    for i in range(depth):
        other, u = searches.place[s, i], searches.image[s, i]
        if v == u or (plan.below[other, own] if v < u else plan.below[own, other]):
            return False
    for dyad in range(rows.dyads):
        row = rows.dyads * v + dyad
        if rows.indptr[row + 1] - rows.indptr[row] < plan.degrees[own, dyad]:
            return False
    for i in range(depth):
        if _dyad(rows, v, searches.image[s, i]) != plan.dyads[own, searches.place[s, i]]:
            return False
    return True


@helper
def _choose_next(rows: Rows, plan: Plan, searches: Searches, s: int, depth: int) -> None:
    """Match the most tied vertex next, leaves last, and the one with the fewest candidates.

    So a search that has met a hub goes round it, and reads its row only when it must.
    """
    matched, best = 0, 0
    for i in range(depth):
        matched |= 1 << searches.place[s, i]
    for own in range(len(plan.dyads)):
        ties, start, count = 0, 0, 2**31
        for i in range(0 if matched >> own & 1 else depth):
            dyad = plan.dyads[searches.place[s, i], own]
            if dyad:
                ties, row = ties + 1, rows.dyads * searches.image[s, i] + dyad - 1
                if rows.indptr[row + 1] - rows.indptr[row] < count:
                    start, count = rows.indptr[row], rows.indptr[row + 1] - rows.indptr[row]
        merit = (2 * ties + int(plan.degrees[own].sum() > 1)) * 2**32 - count
        if ties and merit > best:
            best, searches.place[s, depth] = merit, own
            searches.slot[s, depth], searches.end[s, depth] = start, start + count


@helper
def _start(rows: Rows, plan: Plan, searches: Searches, s: int) -> int:
    """Place the given vertices. Returns the depth then reached, or -1 if they do not fit."""
    for depth in range(len(plan.first)):
        searches.place[s, depth] = plan.first[depth]
        searches.image[s, depth] = searches.given[s, depth]
        if not _fits(rows, plan, searches, s, depth, searches.given[s, depth]):
            return -1
    _choose_next(rows, plan, searches, s, len(plan.first))
    return len(plan.first)


@kernel
def take_turns(
    rows: Rows, plan: Plan, searches: Searches, turns: Array, steps: int, each: int, copies: Array
) -> int:
    """Give each search in `turns` some steps, to find up to `each` copies. Returns how many."""
    found, size = 0, len(plan.dyads)
    for s in turns:
        depth, enough = searches.depth[s] or _start(rows, plan, searches, s), found + each
        for _ in range(steps):
            if depth < len(plan.first) or found == enough:
                break
            if searches.slot[s, depth] == searches.end[s, depth]:
                depth -= 1
                continue
            searches.image[s, depth] = v = rows.indices[searches.slot[s, depth]]
            searches.slot[s, depth] += 1
            if not _fits(rows, plan, searches, s, depth, v):
                continue
            if depth < size - 1:
                depth += 1
                _choose_next(rows, plan, searches, s, depth)
                continue
            for i in range(size):
                copies[found, searches.place[s, i]] = searches.image[s, i]
            found += 1
        searches.depth[s] = depth if depth >= len(plan.first) else -1
    return found

"""Branch and bound for a largest clique, on bit masks, with greedy colouring as the bound.

Vertices are numbered in peeling order. Each in turn is the root: the clique's earliest vertex,
whose later neighbours number at most the degeneracy. The search keeps its stack in arrays, so it
can stop after a slice of work and go on in the next call.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel, lowest_bit

ROOT, DEPTH, BEST = range(3)
"""The slots of `Stack.state`. A depth of 0 means that the root has not been opened."""


class Stack(NamedTuple):
    """A paused search. Local numbers index `members`, the root's candidates."""

    state: Array
    best: Array
    members: Array
    local: Array
    """The local number of each vertex while a root is being opened, otherwise -1."""
    rows: Array
    """The graph among the members, as a bit matrix."""
    candidates: Array
    """Per depth, a mask of the members adjacent to all those chosen. Two scratch rows follow."""
    branches: Array
    """Per depth, (member, colour) pairs by rising colour, tried from the last."""
    untried: Array


def new_stack(n_vertices: int, degeneracy: int) -> Stack:
    depths, words = degeneracy + 2, degeneracy // 64 + 1
    return Stack(
        state=np.zeros(3, np.int64),
        best=np.zeros(depths, np.int64),
        members=np.zeros(depths, np.int64),
        local=np.full(n_vertices, -1, np.int32),
        rows=np.zeros((depths, words), np.uint64),
        candidates=np.zeros((depths + 2, words), np.uint64),
        branches=np.zeros((depths, depths, 2), np.int32),
        untried=np.zeros(depths, np.int64),
    )


@kernel
def peel(indptr: Array, indices: Array, order: Array, starts: Array) -> Array:
    """Turn `order` from rising degree into peeling order, and return each vertex's core number.

    `starts[d]` is where the vertices of degree d begin in `order` (Batagelj and Zaveršnik).
    """
    core = np.empty(len(order), np.int64)
    place = np.empty(len(order), np.int64)
    for i in range(len(order)):
        core[i] = indptr[i + 1] - indptr[i]
        place[order[i]] = i
    for i in range(len(order)):
        v = order[i]
        for slot in range(indptr[v], indptr[v + 1]):
            u = indices[slot]
            if core[u] > core[v]:
                front = starts[core[u]]
                displaced = order[front]
                order[front], order[place[u]] = u, displaced
                place[displaced], place[u] = place[u], front
                starts[core[u]] += 1
                core[u] -= 1
    return core


@helper
def _bit(member: int) -> np.uint64:
    return np.uint64(1) << np.uint64(member & 63)


@helper
def _open_root(indptr: Array, later: Array, ceiling: Array, stack: Stack) -> int:
    """Gather the root's candidates and the graph among them. Returns the work done."""
    root, members, local, rows = stack.state[ROOT], stack.members, stack.local, stack.rows
    size = work = 0
    for word in range(rows.shape[1]):
        stack.candidates[1, word] = 0
    for slot in range(indptr[root + 1] - 1, indptr[root] - 1, -1):
        if ceiling[later[slot]] > stack.state[BEST]:
            members[size], local[later[slot]] = later[slot], size
            stack.candidates[1, size >> 6] |= _bit(size)
            for word in range(rows.shape[1]):
                rows[size, word] = 0
            size += 1
    for a in range(size):
        work += indptr[members[a] + 1] - indptr[members[a]]
        for slot in range(indptr[members[a]], indptr[members[a] + 1]):
            b = local[later[slot]]
            if b >= 0:
                rows[a, b >> 6] |= _bit(b)
                rows[b, a >> 6] |= _bit(a)
    for a in range(size):
        local[members[a]] = -1
    return work // 8


@helper
def _colour(stack: Stack, depth: int) -> int:
    """Colour this depth's candidates so that no two neighbours match. Returns their number."""
    masks, words = stack.candidates, stack.rows.shape[1]
    uncoloured, free = len(masks) - 1, len(masks) - 2
    for word in range(words):
        masks[uncoloured, word] = masks[depth, word]
    count, count_before, colour = 0, -1, 0
    while count > count_before:
        count_before, colour = count, colour + 1
        for word in range(words):
            masks[free, word] = masks[uncoloured, word]
        for word in range(words):
            while masks[free, word]:
                v = 64 * word + lowest_bit(masks[free, word])
                masks[free, word] ^= _bit(v)
                masks[uncoloured, word] ^= _bit(v)
                for other in range(word, words):
                    masks[free, other] &= ~stack.rows[v, other]
                stack.branches[depth, count, 0], stack.branches[depth, count, 1] = v, colour
                count += 1
    return count


@kernel
def search(
    indptr: Array,
    later: Array,
    ceiling: Array,
    root_ceiling: Array,
    stack: Stack,
    greedy: bool,
    work: int,
) -> None:
    """Go on for about `work` steps, or until the root falls below 0.

    No clique through v is larger than `ceiling[v]`, and none rooted at v is larger than
    `root_ceiling[v]`, which falls as roots are exhausted. `greedy` tries one branch per root.
    """
    state, branches, untried = stack.state, stack.branches, stack.untried
    while work > 0 and state[ROOT] >= 0:
        root, depth = state[ROOT], state[DEPTH]
        if depth == 0:
            if min(ceiling[root], root_ceiling[root]) <= state[BEST]:
                state[ROOT] -= 1
                continue
            work -= _open_root(indptr, later, ceiling, stack)
        elif untried[depth] and depth + branches[depth, untried[depth] - 1, 1] > state[BEST]:
            untried[depth] -= 1
            v = branches[depth, untried[depth], 0]
            stack.candidates[depth, v >> 6] ^= _bit(v)
            for word in range(stack.rows.shape[1]):
                stack.candidates[depth + 1, word] = (
                    stack.candidates[depth, word] & stack.rows[v, word]
                )
        else:
            if depth == 1:
                root_ceiling[root] = state[BEST]
            state[DEPTH] = 0 if greedy else depth - 1
            if state[DEPTH] == 0:
                state[ROOT] -= 1
            continue
        state[DEPTH] = depth = depth + 1
        untried[depth] = _colour(stack, depth)
        work -= (1 + untried[depth]) * stack.rows.shape[1]
        if untried[depth] == 0 and depth > state[BEST]:
            state[BEST], stack.best[0] = depth, root
            for level in range(1, depth):
                stack.best[level] = stack.members[branches[level, untried[level], 0]]

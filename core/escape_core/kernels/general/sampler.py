"""Uniform draws among the homomorphisms of a pattern's spanning tree, kept if they are copies."""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.general.aliases import choice_at, entry_of
from escape_core.kernels.general.candidates import LEVELS
from escape_core.kernels.general.common import place_of, scrambled, signed
from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import add_product, prefetch, unchecked
from escape_core.kernels.ranked.records import Ranked

BATCH = 2048
"""The draws that one number of the pass stands for."""


class Tree(NamedTuple):
    """A pattern by levels, as in `Matching`, with each level hung from an earlier one."""

    size: int
    parent: Array
    tie: Array
    slot_masks: Array
    aliases: Array
    """An alias table of the vertices, then one of each row for each later level.

    A choice's weight is the number of ways to place the level's subtree there.
    """
    seed: int
    results: int
    """Room for the copies that are drawn, or 0 if they are only counted."""
    classifies: bool
    """Whether `results` instead counts the copies by the graph that their vertices induce."""
    class_of: Array
    """The place in `results`, by a code with the bit j(j - 1)/2 + i for an edge at levels i < j."""


class Draws(NamedTuple):
    totals: Array
    """The copies drawn, and the steps taken."""
    results: Array
    halt: Array
    images: Array
    """`LEVELS` for each draw of a batch."""
    alive: Array
    """The draws that are still copies so far."""
    entries: Array


def new_draws(tree: Tree, halt: Array) -> Draws:
    results = np.zeros(tree.results, np.int64)
    images, (alive, entries) = np.empty(BATCH * LEVELS, np.int32), np.empty((2, BATCH), np.int64)
    return Draws(np.zeros(4, np.int64), results, halt, images, alive, entries)


@kernel
def hang(ranked: Ranked, mask: Array, child: Array, parent: Array, one_is_taken: bool) -> None:
    """Multiply the ways at each parent by the sum of the ways at its neighbours.

    If `one_is_taken` by the parent's own parent, a bound may leave out the least of them.
    """
    g = unchecked(ranked)
    for v in range(g.vertices):
        total, least = 0.0, np.inf
        for slot in range(g.start[v], g.start[v + 1]):
            ways = mask[np.uint32(slot)] * child[np.uint32(g.row[slot])]
            total, least = total + ways, min(least, ways)
        parent[v] *= total - least if one_is_taken and total else total


@helper
def _upward_slot(g: Ranked, u: int, v: int) -> int:
    """The slot of the edge between two vertices, or -1."""
    low = min(u, v)  # its higher neighbours are few
    return place_of(g.row, g.split[low], g.start[low + 1], max(u, v))


@helper
def _induced_code(g: Ranked, t: Tree, w: Draws, at: int) -> int:
    code = 0
    for j in range(1, t.size):
        for i in range(j):
            if i == t.parent[j] or _upward_slot(g, w.images[at + i], w.images[at + j]) >= 0:
                code |= 1 << j * (j - 1) // 2 + i
    return code


@helper
def _fits(g: Ranked, t: Tree, w: Draws, at: int, j: int) -> bool:
    v = w.images[at + j]
    for i in range(j):
        if w.images[at + i] == v:
            return False
    for i in range(j - 1, -1, -1):
        tie, u = t.tie[LEVELS * i + j], w.images[at + i]
        if tie and i != t.parent[j]:
            slot = _upward_slot(g, u, v)
            present = slot >= 0
            if present:
                slot = slot if u < v else g.mirror[slot]
                present = t.slot_masks[(abs(tie) - 1) * 2 * g.edges + slot] != 0
            if present != (tie > 0):
                return False
    return True


@helper
def _extend(g: Ranked, t: Tree, w: Draws, level: int, count: int, counter: int) -> int:
    """Place a level in each live draw. Short loops let many reads from memory overlap."""
    table, kept = g.vertices + (level - 1) * 2 * g.edges, 0
    for k in range(count):
        at, first, stop = w.alive[k], 0, g.vertices
        if level:
            u = w.images[at + t.parent[level]]
            first, stop = table + g.start[u], table + g.start[u + 1]
        w.entries[k] = entry_of(first, stop, counter + 2 * (at + level))
        prefetch(t.aliases, w.entries[k])
    for k in range(count):
        at = w.alive[k]
        w.images[at + level] = v = choice_at(
            t.aliases, w.entries[k], counter + 2 * (at + level) + 1
        )
        prefetch(g.row, signed(g.split[v]))
    for k in range(count):
        w.alive[kept] = at = w.alive[k]
        kept += _fits(g, t, w, at, level)
    return kept


@kernel
def draw(ranked: Ranked, tree: Tree, work: Draws, first: int, stop: int) -> None:
    """Make the draws of these batches. Each depends only on the seed and on its own number."""
    g, t, w = unchecked(ranked), unchecked(tree), unchecked(work)
    offset, found, steps = scrambled(t.seed + 1), 0, 0
    for batch in range(first, stop):
        count = BATCH
        for k in range(BATCH):
            w.alive[k] = k * LEVELS
        for level in range(t.size):
            steps += count
            count = _extend(g, t, w, level, count, offset + 2 * LEVELS * BATCH * batch)
        for k in range(count):
            if t.classifies:
                w.results[t.class_of[_induced_code(g, t, w, w.alive[k])]] += 1
                steps += t.size
            elif t.results:
                for i in range(t.size):
                    w.results[(found + k) * t.size + i] = w.images[w.alive[k] + i]
        found += count
    add_product(w.totals, 0, found, 1)
    add_product(w.totals, 1, steps, 1)

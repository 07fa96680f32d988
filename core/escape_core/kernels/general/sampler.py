"""Uniform draws among the homomorphisms of a pattern's spanning tree, kept if they are copies."""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.general.candidates import LEVELS
from escape_core.kernels.general.common import first_from, place_of, scrambled, uniform
from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.ranked.records import Ranked

BATCH = 2048
"""The draws that one number of the pass stands for."""


class Tree(NamedTuple):
    """A pattern by levels, as in `Matching`, with each level hung from an earlier one."""

    size: int
    parent: Array
    tie: Array
    slot_masks: Array
    running: Array
    """By level and slot: the ways to place that level's subtree, summed along each row."""
    at_root: Array
    """By vertex: the ways to place the whole tree, summed over the vertices up to it."""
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
    image: Array


def new_draws(tree: Tree, halt: Array) -> Draws:
    results = np.zeros(tree.results, np.int64)
    return Draws(np.zeros(4, np.int64), results, halt, np.zeros(LEVELS, np.int64))


@kernel
def hang(ranked: Ranked, mask: Array, child: Array, running: Array, parent: Array) -> None:
    """Multiply the ways at each parent by the sum of the ways at its neighbours."""
    g = unchecked(ranked)
    for v in range(g.vertices):
        ways = 0.0
        for slot in range(g.start[v], g.start[v + 1]):
            ways += mask[np.uint32(slot)] * child[np.uint32(g.row[slot])]
            running[np.uint32(slot)] = ways
        parent[v] *= ways


@helper
def _pick(running: Array, first: int, stop: int, counter: int) -> int:
    return first_from(running, first, stop, (1 - uniform(counter)) * running[stop - 1])


@helper
def _upward_slot(g: Ranked, u: int, v: int) -> int:
    """The slot of the edge between two vertices, or -1."""
    low = min(u, v)  # its higher neighbours are few
    return place_of(g.row, g.split[low], g.start[low + 1], max(u, v))


@helper
def _induced_code(g: Ranked, t: Tree, w: Draws) -> int:
    code = 0
    for j in range(1, t.size):
        for i in range(j):
            if i == t.parent[j] or _upward_slot(g, w.image[i], w.image[j]) >= 0:
                code |= 1 << j * (j - 1) // 2 + i
    return code


@helper
def _fits(g: Ranked, t: Tree, w: Draws, j: int) -> bool:
    v = w.image[j]
    for i in range(j):
        if w.image[i] == v:
            return False
    for i in range(j - 1, -1, -1):
        tie, u = t.tie[LEVELS * i + j], w.image[i]
        if tie and i != t.parent[j]:
            slot = _upward_slot(g, u, v)
            present = slot >= 0
            if present:
                slot = slot if u < v else g.mirror[slot]
                present = t.slot_masks[(abs(tie) - 1) * 2 * g.edges + slot] != 0
            if present != (tie > 0):
                return False
    return True


@kernel
def draw(ranked: Ranked, tree: Tree, work: Draws, first: int, stop: int) -> None:
    """Make the draws of these batches. Each depends only on the seed and on its own number."""
    g, t, w = unchecked(ranked), unchecked(tree), unchecked(work)
    offset, found, steps = scrambled(t.seed + 1), 0, 0
    for number in range(first * BATCH, stop * BATCH):
        counter = offset + LEVELS * number
        w.image[0], level = _pick(t.at_root, 0, g.vertices, counter), 1
        while level < t.size:
            u, table = w.image[t.parent[level]], (level - 1) * 2 * g.edges
            slot = _pick(t.running, table + g.start[u], table + g.start[u + 1], counter + level)
            w.image[level] = g.row[slot - table]
            if not _fits(g, t, w, level):
                break
            level += 1
        steps += level + 1
        if level == t.size:
            if t.classifies:
                w.results[t.class_of[_induced_code(g, t, w)]] += 1
                steps += t.size
            elif t.results:
                for i in range(t.size):
                    w.results[found * t.size + i] = w.image[i]
            found += 1
    add_product(w.totals, 0, found, 1)
    add_product(w.totals, 1, steps, 1)

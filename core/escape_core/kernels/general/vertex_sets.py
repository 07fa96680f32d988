"""The pass that meets every connected set of six vertices: the fastest census of a small graph."""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.records import Ranked

_SIZE = 6


class Classifier(NamedTuple):
    vertices: int
    results: int
    class_of: Array
    """By code, which has the bit v(v - 1)/2 + u for an edge between its vertices u < v."""


class Growth(NamedTuple):
    totals: Array
    results: Array
    halt: Array
    ties: Array
    """By vertex: a bit for each member of the set that it is adjacent to."""
    frontier: Array
    """The neighbours of the set, in the order in which they were met."""


def new_growth(classifier: Classifier, halt: Array) -> Growth:
    results, n = np.zeros(classifier.results, np.int64), classifier.vertices
    return Growth(results[:0], results, halt, np.zeros(n, np.uint8), np.empty(n + 1, np.int32))


@helper
def _toggle(g: Ranked, w: Growth, v: int, level: int, root: int, end: int) -> int:
    """Add v to the set or take it out. Its new neighbours below the root join the frontier."""
    for slot in range(g.start[v], g.start[v + 1]):
        u = g.row[slot]
        if u >= root:
            break
        w.frontier[end] = u
        end += w.ties[u] == 0
        w.ties[u] ^= 1 << level
    return end


@kernel
def classify_sets(
    ranked: Ranked, classifier: Classifier, work: Growth, first: int, stop: int
) -> None:
    """Each set grows from its highest vertex, by later and later places of the frontier."""
    g, c, w = unchecked(ranked), unchecked(classifier), unchecked(work)
    stack = np.zeros((4, _SIZE), np.int64)
    member, code, place, end = stack[0], stack[1], stack[2], stack[3]
    for root in range(first, stop):
        member[0], place[0], end[0], level = root, 0, _toggle(g, w, root, 0, root, 0), 0
        while level >= 0 and not w.halt[0]:
            shift = level * (level + 1) // 2
            if level == _SIZE - 2:
                for at in range(place[level], end[level]):
                    w.results[c.class_of[code[level] | w.ties[w.frontier[at]] << shift]] += 1
            elif place[level] < end[level]:
                v = w.frontier[place[level]]
                place[level] += 1
                member[level + 1], place[level + 1] = v, place[level]
                code[level + 1] = code[level] | w.ties[v] << shift
                end[level + 1] = _toggle(g, w, v, level + 1, root, end[level])
                level += 1
                continue
            _toggle(g, w, member[level], level, root, end[level])
            level -= 1

"""The passes that meet each copy of a pattern once: to count it, to list it, or to time that."""

import numpy as np

from escape_core.kernels.general.candidates import (
    LEVELS,
    Backtrack,
    Matching,
    bit_row,
    bits_at,
    count_candidates,
    place_vertex,
    take_candidate,
)
from escape_core.kernels.general.common import signed, uniform
from escape_core.kernels.jit import Array, helper, kernel, lowest_bit, popcount
from escape_core.kernels.machine import add_product, unchecked
from escape_core.kernels.ranked.neighbourhood import degree, words_for
from escape_core.kernels.ranked.records import Ranked

_STEPS_BETWEEN_PAUSES = 1 << 21

# What a listing keeps in `Backtrack.state` from one call to the next.
ROOT = 0  # how many roots have been begun
LEVEL = 1
FOUND = 2  # copies in `results`, from this call
TAKEN = 3  # copies from this branch
STEPS = 4  # spent on this branch
ABANDONED = 5  # branches that were left before their end


@helper
def _count_last_two(g: Ranked, p: Matching, w: Backtrack) -> int:
    """The ways to place the last two levels, if the last has its anchor before them."""
    i, j = p.size - 2, p.size - 1
    at, last, first = bits_at(p, i - 1, i), bits_at(p, i - 1, j), w.first[p.anchor[i]]
    words, count = words_for(w.span[p.anchor[j]]), 0
    for word in range(words_for(w.span[p.anchor[i]])):
        left = w.bits[at + word]
        while left:
            w.image[i] = g.row[first + 64 * word + lowest_bit(left)]
            row = bit_row(g, p, w, i, j)
            count += popcount(w.bits[last] & w.pool[row])
            for k in range(1, words):
                count += popcount(w.bits[last + k] & w.pool[row + k])
            left &= left - 1
    return count


@helper
def _credit(g: Ranked, p: Matching, w: Backtrack, of_last: bool, copies: int) -> None:
    """Add copies at the vertices and slots that involve the last level, or at all the others."""
    for at in range(0, 3 * p.credited, 3):
        i, j, cell = p.credits[at], p.credits[at + 1], w.image[p.credits[at]]
        if (max(i, j) == p.size - 1) == of_last:
            if i != j:
                slot = w.slot[min(i, j) * g.vertices + w.image[max(i, j)]] - 1
                cell = slot if i < j else g.mirror[slot]
            w.results[p.credits[at + 2] + cell] += copies


@kernel
def match(ranked: Ranked, plan: Matching, work: Backtrack, first: int, stop: int) -> None:
    """A listing returns now and then, and goes on from `work.state` when it is called again."""
    g, p, w = unchecked(ranked), unchecked(plan), unchecked(work)
    last, listing = p.size - 1, p.each > 0
    only_total = not listing and p.credited == 0
    root, level = (w.state[ROOT], w.state[LEVEL]) if listing else (first, 0)
    taken, steps, found = w.state[TAKEN], w.state[STEPS], 0
    until_pause = _STEPS_BETWEEN_PAUSES
    while (level or root < stop) and not w.halt[0]:
        if level == 0:
            v = p.roots[root] if listing else root
            root += 1
            if not p.vertex_masks[v]:
                continue
        else:
            v = take_candidate(g, p, w, level)
            if v < 0:
                level -= 1
                continue
        if level <= p.fork:
            taken = steps = 0
        elif listing and (taken == p.each or steps > p.patience):
            w.state[ABANDONED] += 1
            level = p.fork
            continue
        w.image[level] = v
        if level < last:
            if place_vertex(g, p, w, level):
                level += 1
                if level == last and not listing:
                    copies = count_candidates(p, w, last - 1, last)
                    add_product(w.totals, 0, copies, 1)
                    _credit(g, p, w, False, copies)
                    level -= only_total
                elif only_total and level == last - 1 and p.anchor[last] < level:
                    add_product(w.totals, 0, _count_last_two(g, p, w), 1)
                    level -= 1
        elif listing:
            for i in range(p.size):
                w.results[found * p.size + i] = w.image[i]
            found, taken = found + 1, taken + 1
        else:
            _credit(g, p, w, True, 1)
            w.totals[0] += last == 0  # a lone vertex has no level before its last
        if listing:
            spent = 4 + (degree(g, v) >> 2)
            steps, until_pause = steps + spent, until_pause - spent
            if until_pause < 0 or (found + 1) * p.size > p.results:
                break
    w.state[ROOT], w.state[LEVEL], w.state[FOUND] = root, level, found
    w.state[TAKEN], w.state[STEPS] = taken, steps


@helper
def _steps_to_place(g: Ranked, p: Matching, w: Backtrack, i: int, weights: Array) -> float:
    """What placing level i costs. A bit row is made only when its anchor first meets a vertex."""
    own = degree(g, w.image[i])
    steps = 4.0 if i == p.size - 2 and p.anchor[i + 1] < i and not p.credited else 20.0
    steps += p.indexed[i] * own
    for j in range(i + 1, p.size):
        anchor = p.anchor[j]
        if anchor < i:
            different = w.span[anchor] if p.anchor[i] == anchor else 2 * g.edges / own
            fresh = min(different * weights[anchor] / weights[i], 1.0)
            scanned = min(own, 8 * w.span[anchor]) if p.tie[LEVELS * i + j] else 0
            steps += 2 + words_for(w.span[anchor]) / 2 + fresh * (25 + 1.5 * scanned)
        elif anchor == i:
            for h in range(i + 1):
                steps += 6 + (1.5 * own if p.tie[LEVELS * h + j] else 0)
    return steps


@kernel
def probe(ranked: Ranked, plan: Matching, work: Backtrack, steps: Array) -> None:
    """Estimate the steps below each of the plan's roots, from one random descent (Knuth, 1975)."""
    g, p, w = unchecked(ranked), unchecked(plan), unchecked(work)
    weights = np.ones(LEVELS)
    for root in range(len(steps)):
        w.image[0], steps[root] = p.roots[root], 5
        for i in range(p.size - 1 if p.vertex_masks[w.image[0]] else 0):
            steps[root] += weights[i] * _steps_to_place(g, p, w, i, weights)
            if not place_vertex(g, p, w, i):
                break
            count = count_candidates(p, w, i, i + 1)
            weights[i + 1] = weights[i] * count
            if i == p.size - 2 and p.credited:
                steps[root] += weights[i + 1] * (10 + 2 * p.credited)
            skip, at = signed(uniform(LEVELS * root + i) * count), bits_at(p, i, i + 1)
            while skip >= popcount(w.bits[at + w.cursor[i + 1]]):
                skip -= popcount(w.bits[at + w.cursor[i + 1]])
                w.cursor[i + 1] += 1
            for _ in range(skip + 1):
                w.image[i + 1] = take_candidate(g, p, w, i + 1)

"""The matcher's records, and the candidates that are left for each vertex of a pattern.

The pattern's vertices are placed in the order of their *levels*. A level's *anchor* is its first
neighbour, and its candidates are bits over the row of the anchor's image. Placing a vertex narrows
all later candidates by one AND each, with a bit row that is kept until the anchor moves. For a
clique these rows add up to the bit matrix of a neighbourhood.
"""

from typing import NamedTuple

import numpy as np

from escape_core.kernels.general.common import first_from, place_of, signed
from escape_core.kernels.jit import Array, helper, lowest_bit, popcount
from escape_core.kernels.ranked.neighbourhood import degree, words_for
from escape_core.kernels.ranked.records import Ranked

LEVELS = 8
"""Tables over pairs of levels i < j have their entry at `LEVELS * i + j`."""
_POOL_WORDS = 1 << 19
_SEARCH_STEPS = 8


class Matching(NamedTuple):
    """A pattern by levels, and what is wanted of its copies."""

    size: int
    vertices: int
    anchor: Array
    tie: Array
    """By pair: 0 if free, t if it must be in `slot_masks` t - 1, and -t if it must not."""
    order: Array
    """By pair: 1 or -1 if j's image must be above or below i's, so that a copy is met once."""
    side: Array
    """By level: the `order` that all the levels anchored there share, or 0."""
    channel: Array
    """By pair: which of the `channels` keeps its bit rows. Pairs that ask the same share one."""
    channels: int
    indexed: Array
    """By level: whether `Backtrack.slot` is needed."""
    words: int
    """Enough for the longest row."""
    vertex_masks: Array
    slot_masks: Array
    results: int
    credits: Array
    """Triples i, j, first: copies add up from `first` on, at i's image or at its slot to j's."""
    credited: int
    roots: Array
    """For a listing or a trial: the images of level 0, in turn."""
    fork: int
    """For a listing: the level whose every image begins a *branch*."""
    each: int
    """For a listing: the most copies to take from one branch. Otherwise 0."""
    patience: int
    """For a listing: the most steps to spend on one branch."""


class Backtrack(NamedTuple):
    """One thread's results and scratch, which also hold a paused listing."""

    totals: Array
    results: Array
    halt: Array
    state: Array
    image: Array
    first: Array
    """By level: the slot that bit 0 stands for."""
    span: Array
    """By level: how many bits there are."""
    cursor: Array
    """By level: the word in which to look for its next candidate."""
    bits: Array
    """`words` for each pair i, j: j's candidates once i is placed."""
    slot: Array
    """By level and vertex: 1 + a slot that leads to it, which is stale if outside the row."""
    pool: Array
    """By level: the bit rows kept for that anchor."""
    pool_start: Array
    pool_end: Array
    """These two only grow, so that a row kept before `pool_start` is known to be stale."""
    kept: Array
    """By channel and vertex: where its bit row ends, in the count of `pool_end`."""


def new_backtrack(plan: Matching, halt: Array) -> Backtrack:
    state, image, first, span, cursor, pool_start, pool_end = np.zeros((7, LEVELS), np.int64)
    return Backtrack(
        totals=np.zeros(2, np.int64),
        results=np.zeros(plan.results, np.int64),
        halt=halt,
        state=state,
        image=image,
        first=first,
        span=span,
        cursor=cursor,
        bits=np.zeros(LEVELS * LEVELS * plan.words, np.int64),
        slot=np.zeros(plan.size * plan.vertices, np.int32),
        pool=np.empty(plan.size * (_POOL_WORDS + plan.words), np.int64),
        pool_start=pool_start,
        pool_end=pool_end,
        kept=np.zeros(plan.channels * plan.vertices, np.int64),
    )


@helper
def bits_at(p: Matching, i: int, j: int) -> int:
    return (LEVELS * i + j) * p.words


@helper
def _in_mask(g: Ranked, p: Matching, tie: int, slot: int) -> int:
    return signed(p.slot_masks[(abs(tie) - 1) * 2 * g.edges + slot])


@helper
def _keep_apart(
    g: Ranked, w: Backtrack, bits: Array, at: int, anchor: int, v: int, order: int
) -> None:
    """Clear v's bit and, if there is an order, those on its wrong side."""
    first, span = w.first[anchor], w.span[anchor]
    place = w.slot[anchor * g.vertices + v] - 1 - first
    if 0 <= place < span:
        bits[at + (place >> 6)] &= ~(1 << (place & 63))
    elif order:
        place = first_from(g.row, first, first + span, v) - first
    if order:
        for word in range(words_for(span)):
            below = place - 64 * word
            lower = -1 if below > 63 else (1 << max(below, 0)) - 1
            bits[at + word] &= ~lower if order > 0 else lower


@helper
def _fill_row(g: Ranked, p: Matching, w: Backtrack, at: int, i: int, j: int) -> None:
    """Write to the pool which of j's anchor's neighbours go with i's image."""
    anchor, tie, order, v = p.anchor[j], p.tie[LEVELS * i + j], p.order[LEVELS * i + j], w.image[i]
    first, span = w.first[anchor], w.span[anchor]
    for word in range(words_for(span)):
        w.pool[at + word] = 0 if tie > 0 else -1
    low = g.split[v] if order > 0 else g.start[v]
    high = g.split[v] if order < 0 else g.start[v + 1]
    if tie and high - low > _SEARCH_STEPS * span:
        for place in range(span):
            slot = place_of(g.row, low, high, g.row[first + place])
            if slot >= 0:
                w.pool[at + (place >> 6)] ^= _in_mask(g, p, tie, slot) << (place & 63)
    elif tie:
        for slot in range(low, high):
            place = w.slot[anchor * g.vertices + g.row[slot]] - 1 - first
            inside = signed(np.uint64(place) < np.uint64(span))
            bit = (inside & _in_mask(g, p, tie, slot)) << (place & 63)
            w.pool[at + (place >> 6 & -inside)] ^= bit
    _keep_apart(g, w, w.pool, at, anchor, v, order)


@helper
def bit_row(g: Ranked, p: Matching, w: Backtrack, i: int, j: int) -> int:
    """Where in the pool the bit row is that narrows j's candidates to those that go with i."""
    anchor, key = p.anchor[j], p.channel[LEVELS * i + j] * g.vertices + w.image[i]
    words, pool = words_for(w.span[anchor]), anchor * (_POOL_WORDS + p.words)
    if w.kept[key] <= w.pool_start[anchor]:
        if w.pool_end[anchor] - w.pool_start[anchor] > _POOL_WORDS:
            w.pool_start[anchor] = w.pool_end[anchor]
        _fill_row(g, p, w, pool + w.pool_end[anchor] - w.pool_start[anchor], i, j)
        w.pool_end[anchor] += words
        w.kept[key] = w.pool_end[anchor]
    return pool + w.kept[key] - w.pool_start[anchor] - words


@helper
def _start_candidates(g: Ranked, p: Matching, w: Backtrack, i: int, j: int) -> bool:
    """Find j's first candidates, now that its anchor i is placed. Returns whether there are any."""
    at, first, span, tie = bits_at(p, i, j), w.first[i], w.span[i], p.tie[LEVELS * i + j]
    for word in range(words_for(span)):
        bits, slots = 0, first + 64 * word
        for bit in range(min(span - 64 * word, 64)):
            allowed = p.vertex_masks[j * g.vertices + g.row[slots + bit]]
            bits |= (allowed & _in_mask(g, p, tie, slots + bit)) << bit
        w.bits[at + word] = bits
    for h in range(i + 1):
        u, tie = w.image[h], p.tie[LEVELS * h + j]
        _keep_apart(g, w, w.bits, at, i, u, p.order[LEVELS * h + j])
        if tie < 0:
            for word in range(words_for(span)):
                left, barred = w.bits[at + word], 0
                while left:
                    bit = lowest_bit(left)
                    slot = w.slot[h * g.vertices + g.row[first + 64 * word + bit]] - 1
                    inside = signed(np.uint64(slot - g.start[u]) < np.uint64(degree(g, u)))
                    barred |= (inside & _in_mask(g, p, tie, slot & -inside)) << bit
                    left &= left - 1
                w.bits[at + word] &= ~barred
    return count_candidates(p, w, i, j) > 0


@helper
def count_candidates(p: Matching, w: Backtrack, i: int, j: int) -> int:
    at, count = bits_at(p, i, j), 0
    for word in range(words_for(w.span[p.anchor[j]])):
        count += popcount(w.bits[at + word])
    return count


@helper
def place_vertex(g: Ranked, p: Matching, w: Backtrack, i: int) -> bool:
    """Narrow the later levels by i's image. Returns whether each still has a candidate."""
    for j in range(i + 1, p.size):
        if p.anchor[j] < i:
            row, before, after = bit_row(g, p, w, i, j), bits_at(p, i - 1, j), bits_at(p, i, j)
            some = 0
            for word in range(words_for(w.span[p.anchor[j]])):
                w.bits[after + word] = w.bits[before + word] & w.pool[row + word]
                some |= w.bits[after + word]
            if not some:
                return False
    if p.indexed[i]:
        v = w.image[i]
        for slot in range(g.start[v], g.start[v + 1]):
            w.slot[i * g.vertices + g.row[slot]] = slot + 1
        w.first[i] = g.split[v] if p.side[i] > 0 else g.start[v]
        w.span[i] = (g.split[v] if p.side[i] < 0 else g.start[v + 1]) - w.first[i]
        w.pool_start[i] = w.pool_end[i]
        for j in range(i + 1, p.size):
            if p.anchor[j] == i and not _start_candidates(g, p, w, i, j):
                return False
    w.cursor[i + 1] = 0
    return True


@helper
def take_candidate(g: Ranked, p: Matching, w: Backtrack, j: int) -> int:
    """Remove j's next candidate and return it, or -1."""
    at, anchor = bits_at(p, j - 1, j), p.anchor[j]
    for word in range(w.cursor[j], words_for(w.span[anchor])):
        left = w.bits[at + word]
        if left:
            w.bits[at + word], w.cursor[j] = left & left - 1, word
            return signed(g.row[w.first[anchor] + 64 * word + lowest_bit(left)])
    return -1

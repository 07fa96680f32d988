"""The records that the counting kernels take.

Every pass has the form `kernel(ranked, known, work, first, stop)`: it handles the vertices from
`first` up to `stop`, adds what it finds to `work`, and leaves `work`'s scratch arrays reusable.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array

ROW_PADDING = 8
"""Zeros after the last row, so that a fixed stride can run past the end of any."""


class Ranked(NamedTuple):
    """Sorted CSR rows, with the vertices renumbered by rising degree.

    A *slot* is a position in `row`. Vertex v has its lower neighbours in the slots from `start[v]`
    and its higher ones from `split[v]`. With m < 2^30 edges, it has under 2^16 higher ones.
    """

    start: Array
    split: Array
    row: Array
    mirror: Array
    """The slot of the same edge in its other end's row."""
    slots: int


class Known(NamedTuple):
    """What a pass needs from earlier ones."""

    triangles: Array
    """The triangles on the edge in each slot."""
    hub_masks: Array
    """`hub_words` words for each vertex: bit b says that it is adjacent to `first_hub` + b."""
    hub_words: int
    first_hub: int
    edge_ids: Array
    """The row of `Graph.edges` in each slot."""
    weights: Array
    """Some numbers for each such row."""


_NONE, _NO_WORDS = np.empty(0, np.int32), np.empty(0, np.int64)
NOTHING_KNOWN = Known(_NONE, _NO_WORDS, 1, 0, _NONE, _NO_WORDS)


class Sum(IntEnum):
    """The totals that passes add to. docs/counting.md has the notation."""

    TRIANGLES = 0
    FOUR_CLIQUES = 1
    FIVE_CLIQUES = 2
    FOUR_CYCLES = 3
    # Sums over vertices
    WEDGES = 4  # (d|2)
    STARS_X3 = 5  # 3 (d|3)
    FOUR_STARS_X6 = 6  # 6 (d|4)
    PATHS_X2 = 7  # (d − 1) S
    FORKS = 8  # (d − 1|2) S
    LONG_PATHS_X2 = 9  # S² − d (d − 1)²
    TAILED_TRIANGLES = 10  # t (d − 2)
    CRICKETS = 11  # t (d − 2|2)
    LONG_TAILS = 12  # t (S − 2 (d − 1))
    BULLS_X2 = 13  # (d − 2) Σ t(uv) (d(u) − 2)
    BOWTIES = 14  # (t|2)
    DIAMONDS_X2 = 15  # Σ (t(uv)|2)
    DARTS = 16  # (d − 3) Σ (t(uv)|2)
    BOOKS_X6 = 17  # 3 Σ (t(uv)|3)
    # Sums over triangles and cliques
    KITES = 18  # corners: (t(ab) − 1) (d(x) − 2)
    GEMS = 19  # corners: (t(xa) − 1) (t(xb) − 1)
    TRIANGLE_EXITS = 20  # Z
    TAILED_CLIQUES = 21  # vertices: k4 (d − 3)
    HATTED_CLIQUES = 22  # edges: k4 (t − 2)
    # Sums over cycles
    TAILED_CYCLES = 23  # vertices: c4 (d − 2)
    HOUSES = 24  # edges: c4 t
    FIVE_WALKS = 25  # P − R
    # Sums over pairs of vertices, B being their common neighbours
    TRIPLES_X3 = 26  # 3 (|B| | 3)
    TRIPLE_EDGES = 27  # (|B| − 2) (edges in B)
    TRIPLE_WEDGES = 28  # wedges in B
    ADJACENT_TRIPLE_WEDGES = 29  # the same, over adjacent pairs


class Work(NamedTuple):
    """One thread's results and scratch: O(n + m), most of it in pages that are never touched."""

    totals: Array
    """Two words for each `Sum`, or for each of the pass's own totals."""
    results: Array
    """The pass's columns for each slot, edge or vertex. An edge's two slots add up."""
    place: Array
    """By vertex: 1 + its number in the neighbourhood at hand. Zero between uses."""
    wedges: Array
    """By vertex: wedges that reach it. Zero between uses."""
    latest: Array
    """By vertex: 2^32 · (the last wedge to reach it) + the number that do. Zero between uses."""
    reached: Array
    chain: Array
    """By wedge: 2^32 · (the wedge before it with the same end) + its middle vertex's number."""
    local_start: Array
    """A neighbourhood's own CSR, with each edge once: see `neighbourhood.list_edges`."""
    local_target: Array
    local_slot: Array
    matrix: Array
    mask: Array
    members: Array
    inner: Array
    """By place in `members`. Zero at first."""
    tally: Array
    """By number in the neighbourhood. Zero between uses."""
    spare: Array
    """As many words as the pass asks for. Zero at first."""
    halt: Array
    """One word, set by another thread: a pass may then return early, and this record is void."""


MATRIX_WORDS_PER_EDGE = 4
"""The pair pass uses a neighbourhood's bit matrix only if it is this small."""


def largest_degree(graph: Ranked) -> int:
    return int(graph.start[-1] - graph.start[-2]) if len(graph.split) else 0


def new_work(
    graph: Ranked,
    results: Array | None = None,
    spare: int = 0,
    halt: Array | None = None,
    totals: int = len(Sum),
) -> Work:
    n, slots = len(graph.split), len(graph.mirror)
    widest = largest_degree(graph) + 1
    local_edges = min(slots // 2, widest * widest) + 1
    return Work(
        totals=np.zeros(2 * totals, np.int64),
        results=np.empty(0, np.uint32) if results is None else results,
        place=np.zeros(n, np.int32),
        wedges=np.zeros(n, np.int32),
        latest=np.zeros(n, np.int64),
        reached=np.empty(n + 1, np.int32),
        chain=np.empty(min(slots, widest * widest), np.int64),
        local_start=np.empty(widest + 1, np.int32),
        local_target=np.empty(local_edges, np.int32),
        local_slot=np.empty(local_edges, np.int32),
        matrix=np.empty(
            min(widest * (widest // 64 + 2), MATRIX_WORDS_PER_EDGE * local_edges + 1024), np.int64
        ),
        mask=np.zeros(widest // 64 + 2, np.int64),
        members=np.empty(widest + 64, np.int32),
        inner=np.zeros(widest + 64, np.int64),
        tally=np.zeros(widest, np.int64),
        spare=np.zeros(spare, np.int64),
        halt=np.zeros(1, np.int64) if halt is None else halt,
    )


def read_totals(work: Work) -> list[int]:
    words = work.totals.tolist()
    return [(high << 64) + low % 2**64 for low, high in zip(words[::2], words[1::2], strict=True)]

"""The records that the counting kernels take.

Every pass has the form `kernel(ranked, known, work, first, stop)`: it handles the vertices from
`first` up to `stop`, adds what it finds to `work`, and leaves `work`'s scratch arrays reusable.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from escape_core.kernels.jit import Array

STRIDE = 8
"""The entries of a row that are taken at once."""
PADDING = 32
"""Zeros after a list of vertices, so that a stride or a look ahead can run past its end."""


class Ranked(NamedTuple):
    """A graph with its vertices renumbered by rising degree, and all its lists sorted.

    The census reads only the lists of higher and of lower neighbours, which are kept apart so that
    more of the busy higher ones stay in the cache. An edge's *number* is its place in `higher`.
    With m < 2^30 edges, a vertex has under 2^16 higher neighbours.

    The other counts also have each vertex's whole `row`, in which a place is called a *slot*.
    """

    vertices: int
    edges: int
    up: Array
    """Where each vertex's part of `higher` starts."""
    higher: Array
    down: Array
    """Where each vertex's part of `lower` starts."""
    lower: Array
    link: Array
    """By edge: the place of its lower end in `lower`."""
    start: Array
    """Where each vertex's slots start. The fields below are empty until `with_rows`."""
    split: Array
    """Where the slots of its higher neighbours start."""
    row: Array
    mirror: Array
    """The slot of the same edge in its other end's row."""


class Known(NamedTuple):
    """What a pass needs from earlier ones."""

    edge_triangles: Array
    vertex_triangles: Array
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
NOTHING_KNOWN = Known(_NONE, _NONE, _NONE, _NO_WORDS, 1, 0, _NONE, _NO_WORDS)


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
    FORKS = 7  # (d − 1|2) S
    LONG_PATHS_X2 = 8  # S² − d (d − 1)²
    CRICKETS = 9  # t (d − 2|2)
    LONG_TAILS = 10  # t (S − 2 (d − 1))
    BOWTIES = 11  # (t|2)
    FALSE_WALKS = 12  # t (higher neighbours − 1)
    # Sums over edges uv
    PATHS = 13  # (d(u) − 1) (d(v) − 1)
    TAILED_TRIANGLES_X2 = 14  # t (d(u) + d(v) − 4)
    BULLS = 15  # t (d(u) − 2) (d(v) − 2)
    DIAMONDS = 16  # (t|2)
    DARTS = 17  # (t|2) (d(u) + d(v) − 6)
    BOOKS_X3 = 18  # 3 (t|3)
    # Sums over triangles and cliques
    KITES = 19  # corners: (t(ab) − 1) (d(x) − 2)
    GEMS = 20  # corners: (t(xa) − 1) (t(xb) − 1)
    TAILED_CLIQUES = 21  # vertices: k4 (d − 3)
    HATTED_CLIQUES = 22  # edges: k4 (t − 2)
    # Sums over cycles
    TAILED_CYCLES_X2 = 23  # vertices: 2 c4 (d − 2)
    HOUSES = 24  # edges: c4 t
    FIVE_WALKS = 25  # see `cycles.five_cycles`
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
    shared: Array
    """A word or more by vertex, such as the bits of its common neighbours. Zero between uses."""
    seen: Array
    """By the low bits of a vertex: a bit for each wedge that reaches it."""
    reached: Array
    weights: Array
    """By place in `reached`."""
    listed: Array
    """See `wedge_list`."""
    around: Array
    """A vertex's neighbours, in one list."""
    local_start: Array
    """A neighbourhood's own CSR, with each edge once: see `neighbourhood.list_edges`."""
    local_target: Array
    local_edge: Array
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
    return int(graph.start[-1] - graph.start[-2]) if graph.vertices else 0


def new_work(
    graph: Ranked,
    results: Array | None = None,
    spare: int = 0,
    halt: Array | None = None,
    totals: int = len(Sum),
) -> Work:
    n, slots = graph.vertices, 2 * graph.edges
    widest = largest_degree(graph) + 1
    local_edges = min(slots // 2, widest * widest) + 1
    wedges = min(slots, widest * widest)
    return Work(
        totals=np.zeros(2 * totals, np.int64),
        results=np.empty(0, np.uint32) if results is None else results,
        place=np.zeros(n, np.int32),
        wedges=np.zeros(n, np.int32),
        shared=np.zeros(n + slots // 64, np.int64),
        seen=np.empty(4 * n + 256, np.uint8),
        reached=np.zeros(n + PADDING, np.int32),
        weights=np.empty(n, np.int32),
        listed=np.empty(wedges + STRIDE, np.int32),
        around=np.zeros(widest + PADDING, np.int32),
        local_start=np.empty(widest + 1, np.int32),
        local_target=np.empty(local_edges, np.int32),
        local_edge=np.empty(local_edges, np.int32),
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

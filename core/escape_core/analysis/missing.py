"""Likely missing edges: the non-adjacent pairs that would complete the most cliques."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from escape_core.catalogue.drawing import Html, html_table
from escape_core.catalogue.patterns import PATTERNS
from escape_core.errors import InputError
from escape_core.execution.monitor import Monitor, check_stop, watched
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.graphs import build
from escape_core.kernels.jit import Array
from escape_core.kernels.search.missing import find_candidates, make_scratch, score_pairs
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd

_STEPS_PER_CALL = 20_000_000
_SMALLEST_BATCH = 256
_ROWS_SHOWN = 50


@dataclass(frozen=True, eq=False)
class MissingEdges:
    """Pairs of vertex numbers, best first, with the cliques that joining each would complete."""

    graph: Graph
    pairs: Array
    five_cliques: Array
    four_cliques: Array
    common_neighbours: Array

    def __len__(self) -> int:
        return len(self.pairs)

    def to_frame(self) -> pd.DataFrame:
        """One row a pair, by label."""
        import pandas as pd

        return pd.DataFrame(
            {
                "source": self.graph.labels[self.pairs[:, 0]],
                "target": self.graph.labels[self.pairs[:, 1]],
                "five_cliques": self.five_cliques,
                "four_cliques": self.four_cliques,
                "common_neighbours": self.common_neighbours,
            }
        )

    def _repr_html_(self) -> str:
        cliques = [Html(f"{PATTERNS[i].svg(size=28)} {PATTERNS[i].name}s") for i in ("5-21", "4-6")]
        shown = self.to_frame().head(_ROWS_SHOWN).itertuples(index=False)
        rows = [(str(source), str(target), *counts) for source, target, *counts in shown]
        caption = f"Likely missing edges of {self.graph.name}: {len(rows)} of {len(self):,} shown"
        return html_table(["From", "To", *cliques, "Common neighbours"], rows, caption=caption)


@released_keywords(source="graph")
def missing_edges(
    graph: GraphLike,
    k: int = 20,
    *,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> MissingEdges:
    """The non-adjacent pairs that would complete the most 5-cliques and, after that, 4-cliques.

    The ranking is exact; ties go to the pair whose lower degree is higher. Memory is
    O(n + m + k), hubs or not.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    k : int
        How many pairs, at most: those that complete no 4-clique are left out.
    progress, cancel : optional
        As for `census`.

    Returns
    -------
    MissingEdges
        The pairs, best first.

    Examples
    --------
    >>> missing_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3)]).pairs.tolist()
    [[2, 3]]
    """
    if not isinstance(k, int | np.integer) or k < 1:
        raise InputError(f"The number of pairs must be a whole number above 0, not {k!r}.")
    return watched(partial(_rank, as_graph(graph), int(k)), progress, cancel)


def _rank(graph: Graph, k: int, monitor: Monitor) -> MissingEdges:
    # How soon the search can prune is not known beforehand, so it promises no time left.
    monitor.stage = "Ranking missing edges"
    n = graph.n_vertices
    by_degree = np.argsort(-graph.degrees, kind="stable")
    rank = np.argsort(by_degree).astype(np.int32)
    indptr = np.concatenate([[0], np.cumsum(graph.degrees[by_degree])])
    indices, _ = build.sorted_rows(indptr, rank[graph.edges])

    scratch = make_scratch(n, graph.n_edges)
    wanted = max(_SMALLEST_BATCH, min(k, graph.n_edges))
    buffer = np.empty((wanted + n, 2), np.int32)
    pairs, scores = buffer[:0].copy(), np.empty((0, 3), np.int64)
    start, bar = 0, (0, 0)
    while start < n:
        check_stop()
        start, found = find_candidates(
            indptr, indices, start, bar, wanted, _STEPS_PER_CALL, scratch, buffer
        )
        batch, batch_scores, done = buffer[:found], np.zeros((found, 3), np.int64), 0
        while done < found:
            check_stop()
            done += score_pairs(
                indptr, indices, batch[done:], bar, _STEPS_PER_CALL, scratch, batch_scores[done:]
            )
        pairs, scores = _best(k, np.vstack([pairs, batch]), np.vstack([scores, batch_scores]))
        if len(pairs) == k:
            bar = int(scores[-1, 0]), int(scores[-1, 1])
    return MissingEdges(graph, np.sort(by_degree[pairs], axis=1), *scores.T)


def _best(k: int, pairs: Array, scores: Array) -> tuple[Array, Array]:
    # Ties go to the pair met first, so the search may pass over whatever only equals the bar.
    order = np.lexsort((pairs[:, 1], pairs[:, 0], -scores[:, 1], -scores[:, 0]))[:k]
    order = order[scores[order, 1] > 0]
    return pairs[order], scores[order]

"""Estimating the rows of a split, from copies drawn at random."""

import time
from collections import Counter
from itertools import islice

import numpy as np

from escape_core.counts.general.query import Query
from escape_core.counts.general.sampling import LISTED_DRAWS, Drawn, Sampler
from escape_core.counts.splits.grouping import Grouping
from escape_core.counts.splits.scheme import Key, Scheme

_SECONDS_PER_VERTEX = 1e-7
"""Of a draw. Rather slow, so that on most machines the draws end before the time does."""


def draw_rows(
    query: Query, scheme: Scheme, seconds: float, seed: int, deadline: float
) -> tuple[Drawn, Counter[Key]]:
    """All the draws, and the hits in each row that was met."""
    sampler, grouping = Sampler(query, seed), Grouping(query, scheme)
    spread, hits, draws = grouping.spread(scheme.values.codes), np.zeros(0, np.int64), 0
    each = LISTED_DRAWS * scheme.pattern.size * _SECONDS_PER_VERTEX
    query.engine.expect(seconds * query.engine.workers)
    for maps in islice(sampler.copies(), int(seconds / each) + 1):
        rows, before = grouping.rows_of(grouping.items_of(query.vertex_of[maps]), spread), hits
        hits, draws = np.bincount(rows, minlength=len(grouping.keys)), draws + LISTED_DRAWS
        hits[: len(before)] += before
        query.engine.advance("Drawing copies", each)
        if time.monotonic() > deadline:
            break
    by_row = Counter(dict(zip(grouping.keys, hits.tolist(), strict=True)))
    return Drawn(by_row.total(), draws or LISTED_DRAWS, sampler.homomorphisms), by_row

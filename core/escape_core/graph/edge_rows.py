"""A source's rows before pairs are merged, which is what a filter works on."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from escape_core.kernels.graphs import build
from escape_core.kernels.jit import Array

_WEIGHT = re.compile(r"weight|^(value|strength|w|count)$|score$", re.IGNORECASE)
_MOST_VERTICES_PER_PAIR, _FEW_VERTICES = 8, 256


@dataclass(frozen=True)
class EdgeRows:
    """Pairs of vertex numbers as listed, loops and repeats included, with their values."""

    pairs: Array
    values: Mapping[str, Array] = field(default_factory=dict)
    two_way: Array | None = None
    """Which pairs are plain edges, where the source has both those and arcs."""
    mirrored: bool = False
    """Every pair is listed both ways, so the rows become arcs if a filter keeps just one way."""
    column_numbers: Mapping[str, int] = field(default_factory=dict)
    """Where a table has each of `values`, from 1. By default they follow the two ends."""
    unfiltered: Mapping[str, Array] = field(default_factory=dict)
    """`values` as they were before any rows were left out; a filter reads its times by them."""

    def __len__(self) -> int:
        return len(self.pairs)

    def take(self, chosen: Array) -> EdgeRows:
        """The rows at these places, or under this mask."""
        places = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return replace(
            self,
            pairs=self.pairs.take(places, axis=0),
            values=values_at(self.values, places),
            unfiltered={**self.values, **self.unfiltered},
            two_way=None if self.two_way is None else self.two_way[places],
        )

    def among(self, vertices: Array, n_vertices: int) -> EdgeRows:
        """The rows between these vertices, which are renumbered in their order."""
        number = np.full(n_vertices, -1, np.int32)
        number[vertices] = np.arange(len(vertices))
        pairs = number[self.pairs]
        return replace(self, pairs=pairs).take((pairs[:, 0] >= 0) & (pairs[:, 1] >= 0))

    def without_loops(self) -> EdgeRows:
        return self.take(self.pairs[:, 0] != self.pairs[:, 1])

    def as_arcs(self) -> EdgeRows:
        """These rows, followed by the reverse of each plain edge with that edge's values."""
        if self.two_way is None:
            return self
        both = self.take(np.concatenate([np.arange(len(self)), np.flatnonzero(self.two_way)]))
        both.pairs[len(self) :] = self.pairs[self.two_way, ::-1]
        return replace(both, two_way=None)


RowSource = EdgeRows | Callable[[], EdgeRows]


class Simplified(NamedTuple):
    edges: Array
    values: Mapping[str, Array]
    """Those of each edge's first row."""
    arcs: Array | None
    arc_values: Mapping[str, Array]
    """Those of each arc's first row; empty if there are no arcs."""
    self_loops: int
    rows: RowSource | None
    """None if the edges are all that there was."""


def simplify(n_vertices: int, rows: EdgeRows, directed: bool | None) -> Simplified:
    """Merge rows in linear time. If `directed` is None, they are arcs if only some go both ways."""
    pairs = rows.pairs
    keep = None
    if not build.is_sorted_and_simple(pairs):
        keep = _first_occurrences(n_vertices, pairs, False)
    is_plain = not rows.values and rows.two_way is None
    if keep is None or keep.all():
        arcs, arc_values = (pairs, rows.values) if directed else (None, {})
        return Simplified(pairs, rows.values, arcs, arc_values, 0, None if is_plain else rows)
    edges = pairs.compress(keep, axis=0)
    values = values_at(rows.values, keep)
    loops = pairs[:, 0] == pairs[:, 1]
    self_loops = int(np.count_nonzero(loops))
    repeats = len(pairs) - self_loops - len(edges)
    arcs, arc_values, n_arcs = None, {}, 0
    if directed or (repeats and (directed is None or (is_plain and repeats == len(edges)))):
        distinct = _first_occurrences(n_vertices, pairs, True)
        n_arcs = int(np.count_nonzero(distinct))
        if directed or (directed is None and len(edges) < n_arcs < 2 * len(edges)):
            arcs, keep = pairs.compress(distinct, axis=0), distinct
            arc_values = values_at(rows.values, distinct)
    both_ways = arcs is None and n_arcs == 2 * len(edges) > 0
    source: RowSource
    if not is_plain:
        source = replace(rows, mirrored=True) if both_ways and directed is None else rows
    elif both_ways and repeats == len(edges):
        source = partial(_listed, edges, edges[:, ::-1], pairs.compress(loops, axis=0))
    else:
        source = partial(_listed, edges if arcs is None else arcs, pairs.compress(~keep, axis=0))
    return Simplified(edges, values, arcs, arc_values, self_loops, source)


def _first_occurrences(n_vertices: int, pairs: Array, directed: bool) -> Array:
    return build.first_occurrences(*compacted(n_vertices, pairs), directed)


def compacted(n_vertices: int, pairs: Array) -> tuple[int, Array]:
    """Renumber the vertices that the pairs name, if they are few among many; else change nothing.

    Each part of a series has every vertex, and its cost must follow only its own rows.
    """
    if n_vertices <= _MOST_VERTICES_PER_PAIR * len(pairs) + _FEW_VERTICES:
        return n_vertices, pairs
    named, ends = np.unique(pairs, return_inverse=True)
    return len(named), ends.astype(np.int32).reshape(-1, 2)


def _listed(*parts: Array) -> EdgeRows:
    """Join arrays of pairs into rows. This is done on demand, so as not to hold pairs twice."""
    return EdgeRows(np.concatenate(parts))


def pair_keys(pairs: Array, directed: bool = False) -> Array:
    """One integer for each pair, the same for its repeats."""
    u, v = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    return u << 32 | v if directed else np.minimum(u, v) << 32 | np.maximum(u, v)


def places_of(wanted: Array, pairs: Array, directed: bool = False) -> Array:
    """The first row of `pairs` that holds each wanted pair. Every one must be there."""
    keys = pair_keys(pairs, directed)
    order = np.argsort(keys, kind="stable")
    return order[np.searchsorted(keys[order], pair_keys(wanted, directed))]


def values_at(columns: Mapping[str, Array], chosen: Array) -> dict[str, Array]:
    """Every column's values at these places, or under this mask."""
    return {key: values[chosen] for key, values in columns.items()}


def weight_name(attributes: Mapping[str, Array]) -> str | None:
    numeric = (key for key, values in attributes.items() if values.dtype.kind in "iuf")
    return next((key for key in numeric if _WEIGHT.search(key)), None)


def weights_in(attributes: Mapping[str, Array]) -> Array | None:
    name = weight_name(attributes)
    return None if name is None else attributes[name]


def count_weights(attributes: Mapping[str, Array]) -> int:
    weights = weights_in(attributes)
    return 0 if weights is None else int(np.count_nonzero(~np.isnan(weights)))

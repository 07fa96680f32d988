"""Edges in memory, whose vertices are the values at their ends."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.io.numbering import renumber
from escape_core.io.parsed import ParsedGraph
from escape_core.io.values import Attributes
from escape_core.kernels.jit import Array


def from_array(array: Array) -> ParsedGraph:
    """Read an array of edges, of shape (m, 2)."""
    if array.size == 0:
        return from_pairs([])
    array = whole_numbers(array)
    if array.dtype.kind not in "iu":
        return from_pairs(array.tolist())
    values, pairs = renumber(array.copy())
    return ParsedGraph(n_vertices=len(values), pairs=pairs, labels=values, directed=None)


def whole_numbers(array: Array) -> Array:
    if array.dtype.kind != "f":
        return array
    if not ((np.abs(array) <= np.float64(2**53)) & (array == np.floor(array))).all():
        raise InputError("An array of edges must hold whole numbers, none of them missing.")
    return array.astype(np.int64)


def from_pairs(edges: Iterable[Any]) -> ParsedGraph:
    """Read pairs, or NetworkX's triples that end in a weight or a dictionary."""
    number: dict[Hashable, int] = {}
    ends: list[int] = []
    attributes = Attributes()
    for e, edge in enumerate(edges):
        try:
            u, v, *rest = [] if isinstance(edge, str | bytes) else edge
            ends += number.setdefault(u, len(number)), number.setdefault(v, len(number))
        except (TypeError, ValueError):
            rest = [None, None]
        if len(rest) > 1:
            raise InputError(f"Edge {e} is not a pair of vertices: {str(edge)[:60]}.")
        if rest:
            attributes.add(e, rest[0] if isinstance(rest[0], Mapping) else {"weight": rest[0]})
    if len(ends) == 6 and len(number) < 3 and attributes.columns(3).keys() == {"weight"}:
        raise InputError("This looks like an adjacency matrix; pass numpy.array(matrix).")
    if any(label is None or (isinstance(label, float) and np.isnan(label)) for label in number):
        raise InputError("An edge has None or NaN in place of a vertex.")
    pairs: Array = np.array(ends, np.int32).reshape(-1, 2)
    labels: list[Any] = list(number)
    if all(isinstance(label, int | np.integer) for label in labels):  # in the order of an array's
        order = sorted(range(len(labels)), key=labels.__getitem__)
        labels, pairs = [labels[v] for v in order], np.argsort(order)[pairs]
    return ParsedGraph(
        n_vertices=len(labels),
        pairs=pairs,
        labels=labels,
        directed=None,
        edge_attributes=attributes.dates(len(pairs)) | attributes.columns(len(pairs)),
    )

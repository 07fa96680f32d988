"""Random graphs with the degrees of a given one."""

from functools import partial
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.kernels.rewire import insert_edges, swap_edges

_SWAPS_PER_CALL = 1 << 16


def rewire(source: Any, *, seed: int = 0, sample: int = 0, swaps_per_edge: int = 10) -> Graph:
    """A simple graph in which every vertex keeps its degree, in O(swaps_per_edge · m) time.

    It is the graph that `significance` counts as that `sample` of that `seed`. A swap that would
    make a loop or a repeat still uses up its turn, so that in the long run every graph with
    these degrees is equally likely.

    >>> rewire([(0, 1), (1, 2), (2, 3), (3, 4)], seed=1).degrees.tolist()
    [1, 2, 2, 2, 1]
    """
    check_whole_numbers(0, seed=seed, sample=sample)
    check_whole_numbers(1, swaps_per_edge=swaps_per_edge)
    graph = as_graph(source)
    edges, m = graph.edges.copy(), graph.n_edges
    table = np.zeros(4 << m.bit_length(), np.int64)
    insert_edges(edges, table)
    random = np.random.default_rng([seed, sample])
    for left in range(swaps_per_edge * m, 0, -_SWAPS_PER_CALL):
        check_stop()
        swap_edges(edges, table, random.integers(2 * m, size=(min(left, _SWAPS_PER_CALL), 2)))
    labels, name = partial(getattr, graph, "labels"), f"{graph.name}, rewired"
    return Graph.from_pairs(graph.n_vertices, edges, labels=labels, name=name)


def check_whole_numbers(least: int, **arguments: object) -> None:
    for name, value in arguments.items():
        if not isinstance(value, int | np.integer) or value < least:
            raise InputError(f"{name} must be a whole number from {least} up, not {value!r}.")

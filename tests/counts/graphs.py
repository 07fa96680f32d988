"""Graphs for the counting tests."""

from itertools import combinations

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from escape_core.graph import Graph

ATLAS = [g for g in nx.graph_atlas_g() if len(g) <= 6]
"""Every graph on up to 6 vertices."""


@st.composite
def small_graphs(draw, most=12):
    n, density = draw(st.integers(0, most)), draw(st.sampled_from([0.15, 0.35, 0.6, 0.85]))
    random = draw(st.randoms(use_true_random=True))
    return n, [pair for pair in combinations(range(n), 2) if random.random() < density]


def blow_up(sizes, joined):
    """The graph that `naive.blow_up_census` counts."""
    first = np.cumsum([0, *sizes])
    blocks = []
    for p, q in joined:
        u, v = np.meshgrid(np.arange(first[p], first[p + 1]), np.arange(first[q], first[q + 1]))
        blocks.append(np.column_stack([u[u < v], v[u < v]]))
    return Graph.from_pairs(first[-1], np.concatenate(blocks))


def clustered(n=3000, seed=1):
    return Graph.from_pairs(n, list(nx.powerlaw_cluster_graph(n, 6, 0.6, seed=seed).edges))

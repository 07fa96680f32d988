"""Graphs for the tests of searching and drawing."""

from functools import cache

import networkx as nx
from hypothesis import strategies as st

from escape_core import read_graph
from escape_core.counts.orbits import orbits
from tests.shared_data import shared_graph


def random_graphs(most_vertices):
    return st.builds(
        nx.gnp_random_graph,
        st.integers(0, most_vertices),
        st.sampled_from([0.1, 0.3, 0.5, 0.7, 0.9]),
        seed=st.integers(0, 10_000),
    )


@cache
def public_orbits(name):
    return orbits(read_graph(shared_graph(name)))

"""The backbone from its definition, in exact fractions. It shares no code with the library."""

from fractions import Fraction
from math import ceil

import networkx as nx


def scores(graph):
    def cycles(u, v):
        return sum(graph.has_edge(a, b) for a in graph[u] if a != v for b in graph[v] if b != u)

    total = {u: sum(cycles(u, v) for v in graph[u]) for u in graph}
    squared_weights = {
        u: {v: Fraction(cycles(u, v) ** 2, total[u] * total[v] or 1) for v in graph[u]}
        for u in graph
    }

    def first(k, u):
        weights = squared_weights[u]
        least = sorted(weights.values(), reverse=True)[:k][-1]
        return {v for v in weights if weights[v] >= least}

    def score(u, v):
        prefixes = ((first(k, u), first(k, v)) for k in range(1, len(graph)))
        return max(Fraction(len(a & b), len(a | b)) for a, b in prefixes)

    return {frozenset(edge): score(*edge) for edge in graph.edges}


def kept(scored, keep):
    """An edge is in some maximum spanning forest unless better edges join its ends."""

    def stays(edge):
        better = [tuple(other) for other in scored if scored[other] > scored[edge]]
        others = nx.Graph(better)
        others.add_nodes_from(edge)
        return len(better) < ceil(Fraction(keep) * len(scored)) or not nx.has_path(others, *edge)

    return set(filter(stays, scored))

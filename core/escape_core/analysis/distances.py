"""The distances between graphs, and a map and an order that follow them."""

from collections.abc import Mapping, Sequence

import numpy as np

from escape_core.counts.orbits import orbits
from escape_core.graph import Graph, without_lone_vertices
from escape_core.kernels.jit import Array

GCD_ORBITS = {"gcd": (0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11), "gcd73": tuple(range(73))}
"""In ORCA's numbering. GCD-11 leaves out the four orbits on up to 4 vertices that follow."""
_FEW = 300
"""Up to this many graphs, a method of cubic cost is quick."""


def frequency_distances(counts: Sequence[Mapping[str, int]], patterns: Sequence[str]) -> Array:
    """For each two graphs, the sum over the patterns of |ln share − ln share|.

    A zero has no logarithm. Where one graph lacks a pattern it is given half a copy; where both
    do the pattern is passed over, or the distance would mostly measure their sizes.
    """
    table = np.array([[float(row[id_]) for id_ in patterns] for row in counts])
    logs = np.log(np.maximum(table, 0.5) / np.maximum(table.sum(axis=1, keepdims=True), 1))
    present = table > 0
    matrix = np.zeros((len(table), len(table)))
    for i in range(len(table)):
        gaps = np.abs(logs[:i] - logs[i]) * (present[:i] | present[i])
        matrix[i, :i] = matrix[:i, i] = gaps.sum(axis=1)
    return matrix


def orbit_correlations(graph: Graph, distance: str) -> Array:
    """The Spearman correlations between the vertices' counts of each two of a distance's orbits."""
    from scipy.stats import rankdata

    used, rest = GCD_ORBITS[distance], without_lone_vertices(graph)
    counts = orbits(rest, 4 if max(used) < 15 else 5, threads=1).orca().to_numpy()[:, used]
    # By convention a vertex with every count 1 is added, so that absent orbits still vary.
    # A last row of zeros stands for all the lone vertices that were left out, if any.
    counts = np.vstack([counts, np.ones(len(used)), np.zeros(len(used))]).astype(float)
    weights = np.append(np.ones(len(counts) - 1), graph.n_vertices - rest.n_vertices)
    ranks = rankdata(counts, axis=0) + (weights[-1] - 1) * np.where(counts > 0, 1, 0.5)
    ranks = (ranks - np.average(ranks, axis=0, weights=weights)) * np.sqrt(weights)[:, None]
    lengths = np.linalg.norm(ranks, axis=0)
    ranks /= np.where(lengths > 0, lengths, 1)
    return (ranks.T @ ranks)[np.triu_indices(len(used), 1)]


def correlation_distances(correlations: Sequence[Array]) -> Array:
    from scipy.spatial.distance import pdist, squareform

    # Rounding keeps the order of a float sum from setting isomorphic graphs 1e-16 apart.
    return squareform(pdist(np.array(correlations)).round(10))


def clustered_order(distances: Array) -> Array:
    """An order in which alike graphs are next to each other: the leaves of average linkage."""
    from scipy.cluster.hierarchy import leaves_list, linkage
    from scipy.spatial.distance import squareform

    if len(distances) < 3:
        return np.arange(len(distances))
    tree = linkage(squareform(distances), "average", optimal_ordering=len(distances) <= _FEW)
    return leaves_list(tree)


def classical_scaling(distances: Array) -> Array:
    """Points in the plane whose distances follow these as closely as two axes allow."""
    from scipy.sparse.linalg import eigsh

    n = len(distances)
    if not distances.any():
        return np.zeros((n, 2))
    gram = -0.5 * distances**2
    gram -= gram.mean(axis=0)
    gram -= gram.mean(axis=1, keepdims=True)
    if n <= _FEW:
        values, vectors = np.linalg.eigh(gram)
    else:
        values, vectors = eigsh(gram, 2, which="LA", v0=np.random.default_rng(0).random(n))
    largest = np.argsort(values)[:-3:-1]
    values = np.where(values > 1e-12 * values.max(), values, 0)
    points = vectors[:, largest] * np.sqrt(values[largest])
    return points * np.where(points[0] > 0, -1, 1)  # an eigenvector's sign is arbitrary

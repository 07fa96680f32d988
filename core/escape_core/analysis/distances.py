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
_MOST_FITTED, _MOST_RESTARTED, _RESTARTS = 500, 30, 8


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


def fitted_map(distances: Array) -> Array:
    """Points in the plane, moved from classical scaling until their `map_error` is least.

    Classical scaling alone follows the long distances, and can put unlike graphs on one spot.
    It is all that is done for more than 500 graphs.
    """
    from scipy.optimize import minimize

    points, n = classical_scaling(distances), len(distances)
    if n > _MOST_FITTED or map_error(distances, points) < 1e-6:
        return points
    unit = np.median(distances[distances > 0])
    wanted = distances / unit
    # A fit can get stuck, so a few graphs are fitted from several starts.
    spreads = [0.01, *[1.0] * (_RESTARTS if n <= _MOST_RESTARTED else 0)]
    random, weights = np.random.default_rng(0), _weights(wanted)
    starts = [points.ravel() / unit + random.normal(0, spread, 2 * n) for spread in spreads]
    options = {"method": "L-BFGS-B", "jac": True, "options": {"maxiter": 100}}
    fits = [minimize(_stress, start, (wanted, weights), **options) for start in starts]
    points = min(fits, key=lambda fit: fit.fun).x.reshape(n, 2) * unit
    points -= points.mean(axis=0)
    return _oriented(points @ np.linalg.svd(points, full_matrices=False).Vh.T)


def map_error(distances: Array, points: Array) -> float:
    """The root mean square of the map's relative errors. Of many graphs, a sample is taken."""
    from scipy.spatial.distance import cdist

    step = -(-len(points) // _MOST_FITTED)
    distances, points, n = distances[::step, ::step], points[::step], len(points[::step])
    if not distances.any():
        return 0.0
    squares = _weights(distances) * (cdist(points, points) - distances) ** 2
    return float(np.sqrt(squares.sum() / (n * (n - 1))))


def _weights(distances: Array) -> Array:
    """Weights that make errors relative. They are capped, since a distance can be zero."""
    return np.maximum(distances, np.median(distances[distances > 0]) / 10) ** -2.0


def _stress(flat: Array, distances: Array, weights: Array) -> tuple[float, Array]:
    """The weighted sum of the squared errors, and its gradient."""
    from scipy.spatial.distance import cdist

    points = flat.reshape(-1, 2)
    apart = cdist(points, points)
    errors = apart - distances
    pulls = weights * errors / np.maximum(apart, 1e-12)
    gradient = 4 * (pulls.sum(axis=1, keepdims=True) * points - pulls @ points)
    return (weights * errors**2).sum(), gradient.ravel()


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
    return _oriented(vectors[:, largest] * np.sqrt(values[largest]))


def _oriented(points: Array) -> Array:
    """Mirror a map so that its first point is at the lower left, as an axis's sign is arbitrary."""
    return points * np.where(points[0] > 0, -1, 1)

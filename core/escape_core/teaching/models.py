"""Seeded random graphs, each with a few parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb, perm
from numbers import Integral, Real
from random import Random
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from escape_core.catalogue.lookup import as_pattern
from escape_core.errors import InputError
from escape_core.graph import MAX_EDGES, MAX_VERTICES, Graph
from escape_core.support.arguments import chosen

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Parameter:
    """A model's number. Its usual range, which a sweep covers, is `low` to `high` by `step`."""

    title: str
    low: float
    high: float
    step: float
    default: float
    limits: tuple[float, float] | None = None
    """The values that make sense, where they go beyond the usual range."""

    @property
    def whole(self) -> bool:
        return isinstance(self.step, int)

    def checked(self, value: object) -> float:
        """The value as an int or a float, whichever this parameter takes."""
        least, most = self.limits or (self.low, self.high)
        if isinstance(value, Real) and not isinstance(value, bool):
            number = int(value) if isinstance(value, Integral) else float(value)
            if least <= number <= most and not (self.whole and number % 1):
                return int(number) if self.whole else float(number)
        kind = "a whole number" if self.whole else "a number"
        raise InputError(f"{self.title} must be {kind} from {least:,} to {most:,}, not {value!r}.")


@dataclass(frozen=True)
class Model:
    title: str
    description: str
    parameters: Mapping[str, Parameter]
    signature: str
    """The parameter that gives the model its character, and that a sweep varies by default."""
    _build: Callable[..., Graph] = field(repr=False)

    def settings(self, parameters: Mapping[str, object]) -> dict[str, float]:
        """Every parameter's checked value, with defaults for those not given."""
        for name in parameters:
            self.parameter(name)
        values = {
            name: parameter.checked(parameters.get(name, parameter.default))
            for name, parameter in self.parameters.items()
        }
        vertices, degree, clique = values["vertices"], values["degree"], values.get("clique", 0)
        if degree >= vertices or clique > vertices:
            asked = f"a mean degree of {degree}" if degree >= vertices else f"a clique of {clique}"
            raise InputError(f"{vertices:,} vertices are too few for {asked}.")
        if vertices * degree + clique**2 > 2 * MAX_EDGES:
            raise InputError(f"That would be more than the {MAX_EDGES:,} edges a graph can have.")
        return values

    def parameter(self, name: str) -> Parameter:
        if name not in self.parameters:
            known = ", ".join(self.parameters)
            raise InputError(f"{self.title} has no parameter {name!r}; it has {known}.")
        return self.parameters[name]


def _from_networkx(graph: nx.Graph) -> Graph:
    return Graph.from_pairs(len(graph), np.array(list(graph.edges), np.int32))


def _erdos_renyi(seed: int, vertices: int, degree: int) -> Graph:
    import networkx as nx

    return _from_networkx(nx.fast_gnp_random_graph(vertices, degree / (vertices - 1), seed))


def _small_world(seed: int, vertices: int, degree: int, rewiring: float) -> Graph:
    import networkx as nx

    ring = nx.watts_strogatz_graph(vertices, degree + degree % 2, rewiring, seed)
    return _thinned(_from_networkx(ring), degree, seed)


def _thinned(graph: Graph, degree: int, seed: int) -> Graph:
    """Drop random edges down to an odd `degree`, from a graph built at the next even one."""
    if degree % 2 == 0:
        return graph
    count = min(graph.n_vertices * degree // 2, graph.n_edges)
    kept = np.sort(np.random.default_rng(seed).choice(graph.n_edges, count, replace=False))
    return Graph.from_pairs(graph.n_vertices, graph.edges[kept])


def _preferential(seed: int, vertices: int, degree: int, closure: float) -> Graph:
    """Holme and Kim's model. NetworkX's version is too slow for a slider at high degrees."""
    random, each = Random(seed), (degree + 1) // 2
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    ends = list(range(each))  # a vertex is here once for each of its edges, founders once more
    for newcomer in range(each, vertices):
        picked, around = neighbours[newcomer], list[int]()
        while len(picked) < each:
            if around and random.random() < closure:
                target = around.pop(random.randrange(len(around)))
            else:
                while (target := random.choice(ends)) in picked:
                    pass
                around = neighbours[target].copy()
            if target not in picked:
                picked.append(target)
        for target in picked:
            neighbours[target].append(newcomer)
        ends += picked + [newcomer] * each
    pairs = [(u, v) for v in range(each, vertices) for u in neighbours[v][:each]]
    # The founders bring no edges, which matters only in a dense graph.
    if degree - 2 * len(pairs) / vertices > max(1, degree / 20):
        joined = set(pairs)
        while len(joined) < vertices * degree // 2:
            u, v = sorted(random.choices(ends, k=2))
            if u != v:
                joined.add((u, v))
        pairs = sorted(joined)
    return _thinned(Graph.from_pairs(vertices, pairs), degree, seed)


def _geometric(seed: int, vertices: int, degree: int) -> Graph:
    from scipy.spatial import KDTree

    points = np.random.default_rng(seed).random((vertices, 2))
    points[:, 0].sort()  # numbered from left to right, neighbours show as a band in the matrix
    # Reaching too far and keeping the closest pairs gives the exact degree, despite the borders.
    tree, n_edges = KDTree(points), vertices * degree // 2
    reach = np.sqrt(degree / (np.pi * vertices))
    while len(pairs := tree.query_pairs(reach, output_type="ndarray")) < n_edges:
        reach *= 1.2
    lengths = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    return Graph.from_pairs(vertices, pairs[np.argsort(lengths)[:n_edges]], positions=points)


def _planted(background: Graph, pairs: list[tuple[int, int]]) -> Graph:
    edges = np.concatenate([background.edges, np.array(pairs, np.int32).reshape(-1, 2)])
    return Graph.from_pairs(background.n_vertices, np.unique(np.sort(edges), axis=0))


def _planted_clique(seed: int, vertices: int, degree: int, clique: int) -> Graph:
    return _planted(_erdos_renyi(seed, vertices, degree), list(combinations(range(clique), 2)))


def _planted_star(seed: int, vertices: int, degree: int, reach: float) -> Graph:
    leaves = range(1, round(reach * (vertices - 1)) + 1)
    return _planted(_erdos_renyi(seed, vertices, degree), [(0, leaf) for leaf in leaves])


def _regulatory(seed: int, vertices: int, degree: int, closure: float) -> Graph:
    """Grow a digraph in which each newcomer gets arcs from regulators among the earlier ones."""
    random = Random(seed)
    regulators: list[list[int]] = [[] for _ in range(vertices)]
    arcs: list[tuple[int, int]] = []
    for gene in range(1, vertices):
        picked, above = regulators[gene], list[int]()
        while len(picked) < min((gene + 1) * degree // 2 - len(arcs), gene):
            copied = above and random.random() < closure
            source = above.pop(random.randrange(len(above))) if copied else random.randrange(gene)
            if source not in picked:
                picked.append(source)
                above = above if copied else regulators[source].copy()
        arcs += [(source, gene) for source in picked]
    return Graph.from_pairs(vertices, arcs, directed=True)


def _size(degree: int) -> dict[str, Parameter]:
    return {
        "vertices": Parameter("Vertices", 50, 2000, 1, 500, (2, MAX_VERTICES)),
        "degree": Parameter("Mean degree", 2, 40, 2, degree, (0, MAX_VERTICES)),
    }


MODELS: Mapping[str, Model] = MappingProxyType(
    {
        "erdos-renyi": Model(
            "Erdős–Rényi",
            "Every pair is joined with the same probability: this is what chance looks like.",
            _size(12),
            "degree",
            _erdos_renyi,
        ),
        "small-world": Model(
            "Small world",
            "A ring on which near neighbours are joined; some edges are then moved at random.",
            _size(12) | {"rewiring": Parameter("Rewiring probability", 0, 1, 0.01, 0.1)},
            "rewiring",
            _small_world,
        ),
        "preferential": Model(
            "Preferential attachment",
            "Each newcomer links to popular vertices and, with closure, to their neighbours too.",
            _size(12) | {"closure": Parameter("Closure probability", 0, 1, 0.01, 0.6)},
            "closure",
            _preferential,
        ),
        "geometric": Model(
            "Geometric",
            "Points are scattered on a square, and the closest pairs are joined.",
            _size(12),
            "degree",
            _geometric,
        ),
        "planted-clique": Model(
            "Planted clique",
            "An Erdős–Rényi graph in which one group of vertices is then fully joined.",
            _size(6) | {"clique": Parameter("Clique size", 0, 50, 1, 15, (0, MAX_VERTICES))},
            "clique",
            _planted_clique,
        ),
        "planted-star": Model(
            "Planted star",
            "An Erdős–Rényi graph in which one hub is then joined to a share of the others.",
            _size(4) | {"reach": Parameter("Share joined to the hub", 0, 1, 0.01, 0.2)},
            "reach",
            _planted_star,
        ),
        "regulatory": Model(
            "Gene regulation (directed)",
            "Each new gene is regulated by earlier ones and, with closure, by their regulators.",
            _size(4) | {"closure": Parameter("Closure probability", 0, 1, 0.01, 0.6)},
            "closure",
            _regulatory,
        ),
    }
)
"""Each random model by key, with its `title` and `parameters`; `random_graph` defines them."""

SEED = Parameter("Seed", 0, 2**32 - 1, 1, 0)


def model_named(key: str) -> Model:
    return chosen("model", key, MODELS)


def random_graph(key: str, *, seed: int = 0, **parameters: float) -> Graph:
    """A graph from a random model, in about linear time. Equal arguments give equal graphs.

    Parameters
    ----------
    key : str
        One of `MODELS`.
    seed : int
        From 0 to 2**32 - 1.
    **parameters
        `vertices`, a whole mean `degree`, and the model's own.

    Returns
    -------
    Graph
        A planted clique is on the first vertices, and a planted star's hub is vertex 0.

    Notes
    -----
    - "erdos-renyi" joins each pair with probability degree / (n − 1).
    - "small-world" is Watts and Strogatz's ring of nearest neighbours, in which each edge is moved
      with probability `rewiring`.
    - "preferential" is Holme and Kim's model. Each new vertex adds degree / 2 edges, and after the
      first, each closes a triangle with probability `closure`. The first vertices add none. Where
      that leaves the mean degree short by over 1 and over 5%, pairs that are drawn by their
      degrees make up the rest.
    - "geometric" scatters points uniformly in a square, and joins the closest n · degree / 2 pairs.
    - "planted-clique" is Erdős–Rényi, in which `clique` vertices are then all joined.
    - "planted-star" is Erdős–Rényi, in which vertex 0 is then joined to the share `reach` of the
      others.
    - "regulatory" is directed. Each new gene takes regulators among the earlier ones and, with
      probability `closure`, a regulator of the last one chosen at random: a feed-forward loop.

    The degree is that before planting. For an odd degree, the small world and preferential
    attachment are built at the next even one and lose random edges. A seed gives the same graph
    wherever the versions of NetworkX and NumPy are the same.

    Examples
    --------
    >>> random_graph("small-world", vertices=100, degree=4, rewiring=0.5).n_edges
    200
    """
    model = model_named(key)
    graph = model._build(SEED.checked(seed), **model.settings(parameters))
    return replace(graph, name=model.title)


def expected_by_chance(pattern_id: str, vertices: int, edges: int) -> float:
    """A pattern's mean induced count, when each pair is joined with this density as its chance.

    >>> expected_by_chance("3-2", vertices=4, edges=3)
    0.5
    """
    pattern, density = as_pattern(pattern_id), edges / max(comb(vertices, 2), 1)
    joined, apart = len(pattern.edges), comb(pattern.size, 2) - len(pattern.edges)
    places = perm(vertices, pattern.size) // len(pattern.symmetries)
    return places * density**joined * (1 - density) ** apart

"""Long series and long lists cost memory in proportion to the rows, and still count rightly."""

import tracemalloc

import networkx as nx
import numpy as np
import pytest
from scipy.stats import spearmanr

from escape_core import Graph, compare, features, filter_graph, orbits, quads, split_graph
from escape_core.analysis.distances import GCD_ORBITS


def peak_bytes(work):
    work()  # so that loading the kernels is not measured
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def series(n, parts=3):
    """Each part has 14 rows among 7 of the n vertices."""
    rng = np.random.default_rng(0)
    pairs = np.concatenate([rng.choice(rng.choice(n, 7), (14, 2)) for _ in range(parts)])
    values = {"part": np.repeat(np.arange(parts), 14)}
    return split_graph(Graph.from_pairs(n, pairs, directed=True, edge_attributes=values), "part")


def test_a_part_costs_less_than_a_byte_for_each_lone_vertex():
    def work():
        parts = series(10**6)
        features(parts), features(parts, directed=True), compare(parts, distance="gcd")

    assert peak_bytes(work) < 10**6


def test_parts_share_their_labels():
    first, second, _ = series(1000)
    assert first.labels is second.labels


@pytest.mark.parametrize("induced", [True, False])
def test_lone_vertices_still_count(induced):
    parts = series(500)
    table = features(parts, 4, directed=True, induced=induced)
    for part, (_, row) in zip(parts, table.iterrows(), strict=True):
        assert row.iloc[3:].to_dict() == quads(part).counts(induced)
    triads = nx.triadic_census(nx.Graph(parts[0].to_networkx()).to_directed())
    expected = [triads[id_] for id_ in ("201", "300", "003", "102")]
    assert features(parts, 3).iloc[0][["3-1", "3-2", "3-d1", "3-d2"]].tolist() == expected


def test_lone_vertices_still_weigh_in_orbit_correlations():
    def correlations(part):
        counts = orbits(part).orca().to_numpy()[:, GCD_ORBITS["gcd"]]
        return np.triu(spearmanr(np.vstack([counts, np.ones(11)])).statistic, 1)

    one, other, _ = series(500)
    expected = np.linalg.norm(correlations(one) - correlations(other))
    assert compare([one, other], distance="gcd").distances[0, 1] == pytest.approx(expected)


def test_parts_by_a_vertex_attribute_are_the_induced_subgraphs():
    rng = np.random.default_rng(1)
    pairs, groups = rng.integers(30, size=(300, 2)).tolist(), rng.choice([1, 2, 3, np.nan], 30)
    graph = Graph.from_pairs(
        30,
        pairs,
        directed=True,
        vertex_attributes={"g": groups},
        edge_attributes={"w": range(300)},
    )
    for group, part in zip((1, 2, 3), split_graph(graph, "g", where="w>=20"), strict=True):
        assert part.labels.tolist() == np.flatnonzero(groups == group).tolist()
        inside = [
            (u, v, w)
            for w, (u, v) in enumerate(pairs)
            if w >= 20 and u != v and groups[u] == groups[v] == group
        ]
        arcs = part.to_networkx(directed=True)
        assert nx.get_edge_attributes(arcs, "w") == {(u, v): w for u, v, w in reversed(inside)}


@pytest.mark.parametrize(
    ("kind", "joint"),
    [(int, ", "), (float, ", "), (str, ", "), ("datetime64[D]", ", "), (int, ") or x in (")],
)
def test_a_long_list_needs_no_mask_for_each_value(kind, joint):
    n = 20_000
    values = (np.arange(n) % 400).astype(kind)
    pairs = np.column_stack([np.arange(n), np.arange(n) + 1])
    graph = Graph.from_pairs(n + 1, pairs, edge_attributes={"x": values})
    where = f"x in ({joint.join(map(str, values[:200]))})"
    assert filter_graph(graph, where).edges[:, 0].tolist() == [v for v in range(n) if v % 400 < 200]
    assert peak_bytes(lambda: filter_graph(graph, where)) < 150 * n

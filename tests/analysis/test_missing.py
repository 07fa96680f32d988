from itertools import combinations
from math import comb
from threading import Event

import networkx as nx
import numpy as np
import pytest

from escape_core import Cancelled, Graph, InputError
from escape_core.analysis import missing as module
from escape_core.analysis.missing import missing_edges


def every_missing_edge(graph):
    """Rows of (pair, 5-cliques, 4-cliques, common neighbours), from matrix powers, best first."""
    matrix = nx.to_numpy_array(graph, weight=None)
    rank = {v: i for i, v in enumerate(sorted(graph, key=lambda v: -graph.degree(v)))}
    rows = []
    for u, v in combinations(graph, 2):
        if matrix[u, v]:
            continue
        common = np.flatnonzero(matrix[u] * matrix[v])
        inside = matrix[np.ix_(common, common)]
        if inside.any():
            five, four = int((inside @ inside * inside).sum()) // 6, int(inside.sum()) // 2
            rows.append(([u, v], five, four, len(common)))
    return sorted(rows, key=lambda r: (-r[1], -r[2], sorted(map(rank.get, r[0]), reverse=True)))


def rows_of(result):
    columns = result.pairs, result.five_cliques, result.four_cliques, result.common_neighbours
    return list(zip(*(column.tolist() for column in columns), strict=True))


GRAPHS = {
    "karate": nx.karate_club_graph(),
    "sparse": nx.gnp_random_graph(60, 0.15, seed=1),
    "several words a row": nx.gnp_random_graph(145, 0.99, seed=2),
    "hubs": nx.powerlaw_cluster_graph(200, 5, 0.8, seed=3),
    "all tied": nx.complete_multipartite_graph(1, 1, 1, 20),
}


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("small_steps", [False, True])
def test_the_ranking_equals_scoring_every_pair(name, small_steps, monkeypatch):
    if small_steps:
        monkeypatch.setattr(module, "_SMALLEST_BATCH", 1)
        monkeypatch.setattr(module, "_STEPS_PER_CALL", 100)
    answer = every_missing_edge(GRAPHS[name])
    assert len(answer) > 30
    for k in (1, 7, 30, 10**12):
        assert rows_of(missing_edges(GRAPHS[name], k)) == answer[:k]


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(0), nx.empty_graph(3), nx.complete_graph(6), nx.petersen_graph()]
)
def test_no_near_clique_means_no_pair(graph):
    result = missing_edges(graph)
    assert result.pairs.shape == (0, 2)
    assert result.to_frame().empty


def test_hubs_that_share_many_leaves():
    """Scoring all 2·10^10 pairs of leaves would never finish."""
    hubs, n = range(4), 200_004
    spokes = [np.column_stack([np.full(n - 4, hub), np.arange(4, n)]) for hub in hubs]
    leaf_pairs = np.arange(4, n).reshape(-1, 2)
    edges = np.vstack([list(combinations(hubs, 2))[1:], *spokes, leaf_pairs])
    result = missing_edges(Graph.from_pairs(n, edges), 3)
    leaves = n - 4
    assert rows_of(result)[0] == ([0, 1], 2 * leaves, 1 + 2 * leaves + leaves // 2, 2 + leaves)
    assert [row[1:] for row in rows_of(result)[1:]] == [(2, comb(4, 2) - 1, 4)] * 2


def test_labels_stay_text_in_a_notebook():
    graph = nx.complete_graph(["<b>x</b>", "y", 1, 2, 3])
    graph.remove_edge("<b>x</b>", "y")
    result = missing_edges(graph)
    assert result.to_frame().to_numpy().tolist() == [["<b>x</b>", "y", 1, 3, 3]]
    assert "&lt;b&gt;x" in result._repr_html_()


@pytest.mark.parametrize("k", [0, -1, 2.5])
def test_a_bad_k_is_refused(k):
    with pytest.raises(InputError, match="number of pairs"):
        missing_edges(GRAPHS["karate"], k)


def test_cancelling_from_a_progress_report():
    cancel = Event()
    with pytest.raises(Cancelled):
        missing_edges(GRAPHS["hubs"], progress=lambda _: cancel.set(), cancel=cancel)

"""The benchmark's baselines must be right for its comparison to mean anything."""

import networkx as nx
import pytest

from benchmarks import missing_edges as benchmark
from escape_core.io.convert import as_graph


@pytest.mark.parametrize(
    ("method", "score"),
    [
        ("common neighbours", lambda graph, pair: len(list(nx.common_neighbors(graph, *pair)))),
        ("Adamic-Adar", lambda graph, pair: next(nx.adamic_adar_index(graph, [pair]))[2]),
    ],
)
def test_the_baselines_rank_as_networkx_scores(method, score, monkeypatch):
    monkeypatch.setattr(benchmark, "_ROWS_AT_ONCE", 7)
    graph = nx.karate_club_graph()
    best = sorted((score(graph, pair) for pair in nx.non_edges(graph)), reverse=True)[:40]
    pairs = benchmark.METHODS[method](as_graph(graph), 40).tolist()
    assert [score(graph, pair) for pair in pairs] == pytest.approx(best)
    assert not any(graph.has_edge(*pair) for pair in pairs)


def test_every_edge_hidden_from_separate_cliques_is_found():
    cliques = as_graph(nx.caveman_graph(30, 12))  # 1,980 edges, so 198 are hidden
    for (k, _), share in benchmark.precision(cliques).items():
        assert share == pytest.approx({100: 100, 1000: 19.8}[k])

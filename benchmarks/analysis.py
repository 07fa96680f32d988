"""The speed of features, significance and triads."""

import networkx as nx

from benchmarks.measure import Measurement, Options, median_seconds, seconds
from escape_core import read_graph
from escape_core.analysis.features import features
from escape_core.analysis.significance import significance
from escape_core.counts.triads import triads


def run(options: Options) -> list[Measurement]:
    return [_features(options), _significance(options), *_triads(options)]


def _features(options: Options) -> Measurement:
    graphs = [nx.gnp_random_graph(30, 0.2, seed=seed) for seed in range(1000)]
    taken = median_seconds(lambda: features(graphs, threads=2), options.repeats)
    return Measurement("Features of 1,000 NetworkX graphs of 30 vertices", taken, "s", at_most=0.5)


def _significance(options: Options) -> Measurement:
    path = options.graphs / "socfb-Caltech36.mtx"
    taken = median_seconds(lambda: significance(path, threads=2).scores, options.repeats)
    return Measurement("100 rewirings of socfb-Caltech36 at size 5", taken, "s", at_most=5)


def _triads(options: Options) -> list[Measurement]:
    """Both start from the same NetworkX graph, so ours includes converting it."""
    graph = read_graph(options.graphs / "polblogs.gml")
    assert graph.arcs is not None
    directed = nx.empty_graph(graph.n_vertices, nx.DiGraph)
    directed.add_edges_from(graph.arcs.tolist())
    answer: dict[str, int] = {}
    theirs = seconds(lambda: answer.update(nx.triadic_census(directed)))
    if triads(directed).induced != answer:
        raise AssertionError("The triads of polblogs differ from NetworkX's.")
    ours = median_seconds(lambda: triads(directed), options.repeats)
    return [
        Measurement("Triads and their orbits of polblogs", ours, "s"),
        Measurement("Triads of polblogs against NetworkX", theirs / ours, "×", at_least=100),
    ]

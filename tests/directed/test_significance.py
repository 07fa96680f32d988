import json
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare, false_discovery_control

from escape_core import QUADS, TRIADS, Graph, InputError, quads, rewire, significance
from escape_core.analysis.rewiring import Rewiring, _has_unique_arcs
from escape_core.analysis.scores import samples_wanted, score_all
from tests.shared_data import shared_graph


def degrees(n, arcs):
    """Each vertex's one-way arcs out, one-way arcs in, and mutual pairs."""
    arcs, table = set(map(tuple, arcs)), [[0, 0, 0] for _ in range(n)]
    for a, b in arcs:
        table[a][2 if (b, a) in arcs else 0] += 1
        table[b][1] += (b, a) not in arcs
    return tuple(map(tuple, table))


@cache
def digraphs_by_degrees(n):
    choices = [((), ((a, b),), ((b, a),), ((a, b), (b, a))) for a, b in combinations(range(n), 2)]
    found = defaultdict(set)
    for dyads in product(*choices):
        found[degrees(n, sum(dyads, ()))].add(frozenset(sum(dyads, ())))
    return found


def with_degrees(wanted):
    """Every digraph with these degrees, by backtracking over the pairs."""
    pairs = list(combinations(range(len(wanted)), 2))

    def extend(place, arcs):
        have = degrees(len(wanted), arcs)
        if (np.array(have) > wanted).any():
            return
        if place == len(pairs):
            yield from [frozenset(arcs)] * (have == wanted)
            return
        a, b = pairs[place]
        if b == a + 1 and have[:a] != wanted[:a]:
            return
        for dyad in ([], [(a, b)], [(b, a)], [(a, b), (b, a)]):
            yield from extend(place + 1, arcs + dyad)

    return set(extend(0, []))


def digraph(n, arcs):
    return Graph.from_pairs(n, np.array(sorted(arcs), int), directed=True)


def draw(n, arcs, samples):
    rewiring = Rewiring.of(digraph(n, arcs), 10, bipartite=False, directed=True)
    return Counter(frozenset(map(tuple, rewiring.sample(1, i).tolist())) for i in range(samples))


@pytest.mark.parametrize(
    "text",
    [
        "01 12 20",  # only a reversal moves it
        "01 12 20 03 13 23 40 41 42",  # the same, among arcs that cannot move
        "01 12 20 34 45 53",
        "01 12 20 03 34 40 13",  # triangles whose corners differ in degree
        "01 12 23 30 02 20 13 31",  # only a burst moves it
        "01 10 23 32 12 34 40 03",
    ],
)
def test_rewiring_is_uniform(text):
    arcs = [(int(a), int(b)) for a, b in text.split()]
    n = max(map(max, arcs)) + 1
    possible = with_degrees(degrees(n, arcs))
    drawn = draw(n, arcs, max(20 * len(possible), 1000))
    assert len(possible) > 1
    assert set(drawn) == possible
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_every_digraph_on_four_vertices_is_reached():
    by_shape = {tuple(sorted(key)): graphs for key, graphs in digraphs_by_degrees(4).items()}
    for graphs in by_shape.values():
        arcs = min(map(sorted, graphs))
        assert set(draw(4, arcs, 15 * len(graphs))) == graphs


def test_a_digraph_is_known_to_be_the_only_one_with_its_in_and_out_degrees():
    alike = defaultdict(list)
    for key, graphs in digraphs_by_degrees(4).items():
        alike[tuple((out + mutual, in_ + mutual) for out, in_, mutual in key)] += graphs
    for graphs in alike.values():
        assert _has_unique_arcs(digraph(4, graphs[0])) == (len(graphs) == 1)


def test_rewiring_keeps_degrees_and_sides():
    network = nx.gnp_random_graph(60, 0.2, seed=1, directed=True)
    two_sided = [(a, b) for a, b in network.edges if (a + b) % 2]
    for arcs in (list(network.edges), two_sided):
        rewired = rewire(digraph(60, arcs), directed=True).arcs.tolist()
        assert degrees(60, rewired) == degrees(60, arcs)
        assert len(set(map(tuple, rewired)) & set(arcs)) < 0.35 * len(arcs)
    assert all((a + b) % 2 for a, b in rewired)


def test_the_motifs_of_e_coli():
    result = significance(shared_graph("coliInterNoAutoRegVec.txt"), directed=True)
    loop = result.directed.scores["030T"]
    assert (len(result.directed.samples), len(result.samples)) == (1000, 100)
    assert (loop.observed, loop.verdict) == (40, "motif")
    assert (loop.mean, loop.deviation) == pytest.approx((7.3, 2.8), abs=0.6)  # igraph's
    assert result.directed.ranking[:2] == ["030T", "204"]
    for id_ in result.directed.ranking[1:]:
        if id_ in QUADS and result.directed.scores[id_].verdict == "motif":
            holds_a_loop = nx.triadic_census(nx.DiGraph(list(QUADS[id_].arcs)))["030T"] > 0
            assert (result.directed.echoes.get(id_) == "030T") == holds_a_loop
    assert "Direction was ignored" in result.notes[0]


def test_samples_are_the_rewirings_and_leave_the_undirected_scores_alone():
    network, seen = nx.gnp_random_graph(25, 0.15, seed=1, directed=True), []
    result = significance(network, 4, directed=True, samples=6, seed=3, on_sample=seen.append)
    rewired = rewire(network, seed=3, sample=5, directed=True)
    assert result.directed.samples[5] == quads(rewired).counts()
    assert result.scores == significance(network, 4, samples=6, seed=3, threads=1).scores
    assert all(part.scores and part.directed.scores for part in seen)
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert list(document["directed"]) == [*TRIADS, *QUADS]
    assert len(result.to_frame()) == 16 + 218 + 15
    assert result._repr_html_().count("<table") == 2
    assert list(significance(network, 3, directed=True, samples=2).directed.scores) == [*TRIADS]
    with pytest.raises(InputError, match="undirected"):
        significance(nx.path_graph(4), directed=True)


def test_q_is_benjamini_and_hochbergs_over_the_patterns_that_vary():
    ids = [id_ for id_, quad in QUADS.items() if quad.connected]
    counts = np.random.default_rng(0).poisson(3, (201, len(ids)))
    counts[:, 40:] = 0  # never occur
    counts[0, :8] = 50  # beyond every sample, and tied
    counts[:, 8], counts[0, 8] = 0, 1  # in no sample at all
    observed, *samples = (dict(zip(ids, row, strict=True)) for row in counts.tolist())
    scores = score_all(observed, samples, by_q=True)
    expected = false_discovery_control([min(2 * scores[id_].p, 1) for id_ in ids[:40]])
    assert [scores[id_].q for id_ in ids[:40]] == pytest.approx(expected)
    assert {scores[id_].q for id_ in ids[40:]} == {None}
    assert (scores[ids[8]].z, scores[ids[8]].verdict) == (None, "motif")
    assert samples_wanted(scores, 200) is None

    few = score_all(observed, samples[:99], by_q=True)
    assert (few[ids[0]].p, few[ids[0]].verdict) == (0.01, "")
    assert 99 < samples_wanted(few, 99) <= 200


def test_chance_gives_no_verdict():
    network = nx.gnp_random_graph(30, 0.3, seed=2, directed=True)
    scores = significance(network, 4, directed=True, samples=200).directed.scores.values()
    assert any(score.p <= 0.01 for score in scores)
    assert not {"motif", "anti-motif"} & {score.verdict for score in scores}


def test_the_statistic_and_the_null_model_are_chosen_apart():
    network, options = nx.gnp_random_graph(25, 0.15, seed=1, directed=True), {"samples": 4}
    both = significance(network, 3, directed=True, **options)
    alone = significance(network, statistic="triads", null="degrees", **options)
    assert alone.scores == both.directed.scores
    assert [table.title for table in alone.tables()] == [both.tables()[0].title]
    assert list(json.loads(json.dumps(alone.to_dict()))["patterns"]) == [*TRIADS]
    crossed = significance(network, 3, null="directed-degrees", **options)
    rewired = rewire(network, sample=3, directed=True).to_networkx().to_undirected()
    assert 3 * crossed.samples[3].induced["3-2"] == sum(nx.triangles(rewired).values())
    assert crossed.samples != both.samples
    assert crossed.tables()[0].title.endswith("4 directed rewirings")
    with pytest.raises(InputError, match="ratios of a census"):
        alone.band("lack_of_wheels")

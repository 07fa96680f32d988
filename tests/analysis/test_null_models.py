"""Each null model keeps what it promises, and is uniform where all its graphs can be listed."""

from collections import Counter
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

from escape_core import Graph, InputError, count, rewire, significance
from escape_core.analysis import annealing
from escape_core.analysis.null_models import Null, NullRequest
from escape_core.analysis.rewiring import FROZEN


def coloured(directed, n=40, p=0.15):
    network, random = nx.gnp_random_graph(n, p, seed=1, directed=directed), np.random.default_rng(0)
    for v in network:
        network.nodes[v].update(team="xyz"[random.integers(3)], age=v)
    for place, pair in enumerate(network.edges):
        network.edges[pair].update(sign=int(random.choice([-2, 1, 3])), place=place)
    return network


def arcs_with(network, key="sign"):
    """Each arc's value. An edge is two arcs."""
    return {(u, v): data.get(key) for u, v, data in network.to_directed().edges(data=True)}


def profile(arcs, group=lambda v: 0):
    """How many ties each vertex has, by the values out and in, and by the other end's group."""
    ties = {*arcs, *(arc[::-1] for arc in arcs)}
    return Counter((u, arcs.get((u, v), ""), arcs.get((v, u), ""), group(v)) for u, v in ties)


def sampled(network, null, **options):
    directed = network.is_directed()
    return rewire(network, null=null, directed=directed, **options).to_networkx(directed=directed)


@pytest.mark.parametrize("directed", [False, True])
class TestWhatIsKept:
    def test_degrees_for_each_value(self, directed):
        network = coloured(directed)
        before, after = arcs_with(network), arcs_with(sampled(network, "degrees:sign"))
        assert profile(after) == profile(before)
        assert len(before.keys() & after.keys()) < 0.4 * len(before)
        assert profile(arcs_with(sampled(network, "degrees"))) != profile(before)

    def test_degrees_for_a_condition_and_no_more(self, directed):
        network = coloured(directed)
        before, after = arcs_with(network), arcs_with(sampled(network, "degrees:sign<0"))
        signs = [{arc: value < 0 for arc, value in arcs.items()} for arcs in (before, after)]
        assert profile(signs[0]) == profile(signs[1])
        assert profile(before) != profile(after)

    def test_degrees_into_each_group(self, directed):
        network = coloured(directed)
        team = dict(network.nodes(data="team")).get
        before, after = (arcs_with(g, "") for g in (network, sampled(network, "groups:team")))
        assert profile(after, team) == profile(before, team)
        assert len(before.keys() & after.keys()) < 0.6 * len(before)

    def test_degrees_and_triads(self, directed):
        network = nx.powerlaw_cluster_graph(40, 3, 0.8, seed=1)
        if directed:
            network = nx.DiGraph([*network.edges, *(e[::-1] for e in list(network.edges)[::4])])
        census = nx.triadic_census(network.to_directed())
        assert nx.triadic_census(sampled(network, "degrees").to_directed()) != census
        for sample in range(3):
            drawn = sampled(network, "triads", sample=sample)
            assert nx.triadic_census(drawn.to_directed()) == census
            assert profile(arcs_with(drawn)) == profile(arcs_with(network))
            assert len(drawn.edges & network.edges) < 0.5 * len(network.edges)

    def test_a_shuffle_moves_one_column_alone(self, directed):
        network = coloured(directed)
        drawn = sampled(network, "shuffle:sign<0")
        assert arcs_with(drawn, "place") == arcs_with(network, "place")
        assert arcs_with(drawn) != arcs_with(network)
        assert Counter(arcs_with(drawn).values()) == Counter(arcs_with(network).values())
        drawn = sampled(network, "shuffle:team")
        assert arcs_with(drawn) == arcs_with(network)
        assert dict(drawn.nodes(data="age")) == dict(network.nodes(data="age"))
        before, after = ([team for _, team in g.nodes(data="team")] for g in (network, drawn))
        assert before != after
        assert sorted(before) == sorted(after)

    def test_a_split_keeps_the_degrees_for_its_values_within_groups(self, directed):
        network = coloured(directed)
        graph = rewire(network, null="shuffle:age")
        sampler = Null("groups", "team").prepare(NullRequest(graph, directed, reads=("sign",)))
        drawn, team = sampler.graph(0, 0), dict(network.nodes(data="team")).get
        after = arcs_with(drawn.to_networkx(directed=directed))
        assert after != arcs_with(network)
        assert profile(after, team) == profile(arcs_with(network), team)
        assert "into each group of team, for each value of sign" in sampler.held_fixed


def every_graph_like(arcs, n, directed, group):
    """All the graphs with the same `profile`, found by filling in one pair after another."""
    wanted, pairs = profile(arcs, group), list(combinations(range(n), 2))
    values = ["", *set(arcs.values())]
    dyads = list(product(values, values)) if directed else [(value, value) for value in values]

    def extend(place, so_far):
        if profile(so_far, group) - wanted:
            return
        if place == len(pairs):
            yield from [frozenset(so_far.items())] if len(so_far) == len(arcs) else []
            return
        u, v = pairs[place]
        for dyad in dyads:
            more = {arc: x for arc, x in zip(((u, v), (v, u)), dyad, strict=True) if x}
            yield from extend(place + 1, so_far | more)

    return set(extend(0, {}))


def assert_uniform(graph, null, directed, possible, as_key):
    sampler = Null.parse(null).prepare(NullRequest(graph, directed, bipartite=False))
    drawn = Counter(as_key(sampler.graph(1, i)) for i in range(max(20 * len(possible), 300)))
    assert len(possible) > 1
    assert set(drawn) == possible
    assert chisquare(list(drawn.values())).pvalue > 0.001


@pytest.mark.parametrize(
    ("text", "teams", "directed"),
    [
        ("01a 12a 34a 23b 04b", "", False),
        ("01a 23a 12b 03b 02c 13c", "", False),  # each swap is blocked by another value
        ("01a 12a 20a 03b 41b", "", True),
        ("01a 10b 23a 32b 14a 40a", "", True),  # mutual pairs that disagree
        ("01a 23a 04a 15a 24a 45a", "xxxxyy", False),
        ("01a 12a 20a 03a 14a 42a", "xxxyy", True),  # a triangle within a group
    ],
)
def test_rewiring_is_uniform(text, teams, directed):
    pairs, signs = zip(*(((int(u), int(v)), x) for u, v, x in text.split()), strict=True)
    n = int(np.max(pairs)) + 1
    teams = list(teams or "x" * n)
    columns = {"vertex_attributes": {"team": teams}, "edge_attributes": {"sign": signs}}
    graph = Graph.from_pairs(n, pairs, directed=directed, **columns)

    def arcs(graph):
        return arcs_with(graph.to_networkx(directed=directed))

    possible = every_graph_like(arcs(graph), n, directed, teams.__getitem__)
    null = "groups:team" if "y" in teams else "degrees:sign"
    assert_uniform(graph, null, directed, possible, lambda g: frozenset(arcs(g).items()))


@pytest.mark.parametrize("owner", ["vertex_attributes", "edge_attributes"])
def test_a_shuffle_is_uniform(owner):
    graph = Graph.from_pairs(4, [(0, 1), (1, 2), (2, 3), (3, 0)], **{owner: {"x": [1, 1, 2, 3]}})
    possible = set(permutations([1, 1, 2, 3]))
    assert_uniform(graph, "shuffle:x", False, possible, lambda g: tuple(getattr(g, owner)["x"]))


@pytest.mark.parametrize("null", ["shuffle:w", "degrees"])
def test_the_rows_of_a_pair_stay_together(null):
    pairs = [*combinations(range(5), 2), (1, 0), (1, 0), (3, 2), (4, 4), (5, 6), (7, 8)]
    graph = Graph.from_pairs(9, pairs, edge_attributes={"w": np.arange(len(pairs))})
    for sample in range(3):
        drawn = rewire(graph, null=null, sample=sample)
        conditions = "count()=3", "count()=2", "sum(w)=21", "w>=10"
        assert [count(drawn, f"a-[{c}]-b").count for c in conditions] == [1, 1, 1, 4]


def test_a_census_that_cannot_be_met_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(annealing, "_COLDNESS", [0.0])
    caves = nx.connected_caveman_graph(6, 5)
    result = significance(caves, 4, null="triads", samples=30)
    assert result.missed == len(result.samples) == 2
    assert "could not meet the triad census" in result.to_dict()["notes"][0]
    assert {result.verdict(id_) for id_ in result.scores} == {""}
    with pytest.raises(InputError, match="could not meet"):
        rewire(caves, null="triads")

    draw = annealing.Annealing.sample
    monkeypatch.undo()
    monkeypatch.setattr(annealing.Annealing, "sample", lambda a, s, i: (draw(a, s, i)[0], i != 7))
    result = significance(nx.karate_club_graph(), 3, null="triads", samples=20)
    assert (result.missed, {score.verdict for score in result.scores.values()}) == (1, {""})


def test_holding_everything_fixed_is_pointed_out():
    result = significance(coloured(False, 12, 0.4), 3, null="degrees:place", samples=2)
    assert (result.notes, result.mixed, result.tries_per_edge) == ((FROZEN,), False, 10)


@pytest.mark.parametrize("null", ["degrees:x", "groups:y", "triads", "shuffle:x", "shuffle:y"])
@pytest.mark.parametrize("directed", [False, True])
def test_the_smallest_graphs_stay_as_they_are(null, directed):
    for n, pairs in ((0, []), (2, []), (2, [(0, 1)])):
        columns = {"edge_attributes": {"x": [1] * len(pairs)}, "vertex_attributes": {"y": [1] * n}}
        graph = Graph.from_pairs(n, pairs, directed=directed, **columns)
        assert rewire(graph, null=null, directed=directed).edges.tolist() == graph.edges.tolist()


@pytest.mark.parametrize(
    ("null", "cause"),
    [
        ("degree", "choose from degrees"),
        ("groups", "needs a column"),
        ("groups:sign", "choose degrees:sign"),
        ("degrees:team", "choose groups:team"),
        ("shuffle:teams", "no column “teams”"),
        ("triads:team", "takes no column"),
        (3, "named by text"),
    ],
)
def test_mistakes(null, cause):
    with pytest.raises(InputError, match=cause):
        rewire(coloured(False, 8), null=null)

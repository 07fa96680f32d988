"""Each exact method, on its own, against a backtracker."""

import networkx as nx
import numpy as np
import pytest

from escape_core import Pattern, as_graph
from escape_core.counts.engine import Engine
from escape_core.counts.general import homomorphisms, methods
from escape_core.counts.general.matching import Matcher
from escape_core.counts.general.methods import Cutting
from escape_core.counts.general.query import Query
from escape_core.counts.general.sampling import Sampler
from escape_core.execution.monitor import Monitor
from tests.general.naive import KINDS, Case, random_case


def pattern_of(case):
    pattern = Pattern.of(case.size, case.clauses)
    return pattern.as_induced() if case.induced else pattern


def query_of(case):
    graph = as_graph(case.graph)
    return Query(graph, pattern_of(case), Engine(graph, (), 1, None, Monitor("")))


def places_of(query):
    pattern = query.pattern
    return [(), *(role.at for role in (*pattern.vertex_roles, *pattern.edge_roles))]


def check(case, query, places, tables):
    ranked, labels = query.ranked, query.graph.labels[query.vertex_of]
    owners = np.repeat(labels, np.diff(ranked.start))
    names = [[()], [(v,) for v in labels], list(zip(owners, labels[ranked.row], strict=False))]
    for place, table in zip(places, tables, strict=True):
        found = {name: n for name, n in zip(names[len(place)], table.tolist(), strict=True) if n}
        assert found == case.playing(place), (place, case.clauses)


@pytest.mark.parametrize("kind", KINDS)
def test_the_matcher_in_every_order(kind):
    for seed in range(12):
        case = random_case(seed, kind)
        query = query_of(case)
        assert len(query.pattern.symmetries) == len(case.symmetric)
        for places in ([()], places_of(query)):
            matcher = Matcher(query, places)
            for order in list(matcher._orders())[:4]:
                for sign in (1, -1):
                    matcher.best = matcher._tried(order, sign, 1)
                    check(case, query, places, matcher.run())


@pytest.fixture
def any_way(monkeypatch):
    """Random prices, so that every rival and every way gets its turn."""
    random, trial = np.random.default_rng(0), homomorphisms.HomomorphismSums._trial

    def scrambled(*arguments):
        return {n: s * 0 + 1e-9 * random.random() ** 9 for n, s in trial(*arguments).items()}

    monkeypatch.setattr(homomorphisms.HomomorphismSums, "_trial", scrambled)


@pytest.mark.parametrize("kind", KINDS)
def test_cutting(kind, any_way, monkeypatch):
    for seed in range(12):
        case = random_case(seed, kind, size=3 + seed % 3 if "induced" in kind else None)
        query = query_of(case)
        monkeypatch.setattr(methods, "most_maps", lambda _, s=seed: 2 ** (70 if s % 3 else 60))
        check(case, query, places_of(query), Cutting(query, places_of(query)).run())


@pytest.mark.parametrize(
    "shape",
    [
        nx.cycle_graph(8),
        nx.circular_ladder_graph(3),
        nx.complete_bipartite_graph(3, 3),
        nx.octahedral_graph(),
        nx.complete_graph(6),
        nx.wheel_graph(7),
        nx.cubical_graph(),
        nx.lollipop_graph(5, 2),
    ],
    ids=["8-cycle", "prism", "K3,3", "octahedron", "6-clique", "wheel", "cube", "lollipop"],
)
def test_pieces_that_need_inner_loops(shape, any_way):
    graph = nx.gnp_random_graph(len(shape) + (1 if len(shape) > 7 else 3), 0.7, seed=4)
    graph.add_edges_from(shape.edges)
    case = Case(graph, len(shape), [("edge", edge, "") for edge in shape.edges]).solve()
    query = query_of(case)
    assert case.copies
    places = places_of(query)
    check(case, query, places, Cutting(query, places).run())
    check(case, query, places, Matcher(query, places).run())


def with_hubs(seed, directed):
    """Rows of several words, and enough work in a neighbourhood for its index to be made."""
    random = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(110, 0.05, seed, directed)
    for hub in range(4):
        spokes = [(hub, v) for v in range(hub + 1, 110) if random.random() < 0.75]
        graph.add_edges_from(pair[:: random.choice([1, -1])] for pair in spokes)
    for data in graph.nodes.values():
        data.update(kind=random.choice(["x", "x", "y"]), age=random.integers(1, 7))
    for data in graph.edges.values():
        data["weight"] = random.integers(1, 6)
    return graph


@pytest.mark.parametrize("kind", KINDS)
def test_the_two_methods_agree_among_hubs(kind, any_way):
    for seed in range(40, 43):
        case = random_case(seed, kind, size=5 if "induced" in kind else 5 + seed % 2)
        case.graph = with_hubs(seed, case.graph.is_directed())
        query = query_of(case)
        if not query.is_impossible:
            places = places_of(query)[:: 1 + seed % 3]
            cut, matched = (method(query, places).run() for method in (Cutting, Matcher))
            assert [t.tolist() for t in cut] == [t.tolist() for t in matched], case.clauses


@pytest.mark.parametrize("kind", ["plain", "directed", "all"])
def test_the_bound_that_sets_the_primes_holds(kind):
    for seed in range(12):
        case = random_case(seed, kind, size=3 + seed % 3)
        assert Sampler(query_of(case)).most_maps() >= len(case.copies) * len(case.symmetric)
    path = Case(nx.petersen_graph(), 4, [("edge", (v, v + 1), "") for v in range(3)])
    assert Sampler(query_of(path)).most_maps() == len(list(path.maps()))  # it has no triangle

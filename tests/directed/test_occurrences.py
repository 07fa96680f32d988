from collections import defaultdict
from itertools import combinations, islice, permutations

import networkx as nx
import numpy as np
import pytest

from escape_core import PATTERNS, QUADS, TRIADS, Graph, InputError, as_graph, occurrences
from escape_core.search.copies import Search

ARCS = {id_: set(p.arcs) for id_, p in (TRIADS | QUADS).items() if p.connected}
ARCS |= {
    id_: {*p.edges, *(edge[::-1] for edge in p.edges)} for id_, p in PATTERNS.items() if p.connected
}
DIRECTED = nx.gnp_random_graph(13, 0.42, seed=1, directed=True)
UNDIRECTED = nx.gnp_random_graph(10, 0.55, seed=2)


def embeddings(graph, sizes):
    """Every tuple of distinct vertices, under the arcs among its places."""
    found = defaultdict(list)
    for size in sizes:
        pairs = list(permutations(range(size), 2))
        for image in permutations(graph, size):
            arcs = frozenset((a, b) for a, b in pairs if graph.has_edge(image[a], image[b]))
            found[size, arcs].append(image)
    return found


@pytest.mark.parametrize("network", [DIRECTED, UNDIRECTED], ids=["directed", "undirected"])
def test_held_or_not_every_copy_is_met_once(network):
    directed, graph, met = network.is_directed(), as_graph(network), 0
    every = embeddings(network, (3, 4) if directed else (3, 4, 5))
    u, v = next(iter(network.edges))

    def check(id_, images, expected, **held):
        found = occurrences(graph, id_, 10**6, seconds=600, **held)
        assert found.complete
        assert set(found.labels) <= set(images)
        assert sorted(map(sorted, found.labels)) == sorted(
            map(sorted, set(map(frozenset, expected)))
        )
        return len(found)

    for id_, arcs in ARCS.items():
        if (id_ in PATTERNS) == directed:
            continue
        size = max(map(max, arcs)) + 1
        images = every[size, frozenset(arcs)]
        check(id_, images, images)
        check(id_, images, [i for i in images if u in i], vertex=u)
        check(id_, images, [i for i in images if u in i and v in i], edge=(v, u))
        for at in range(size):
            placed = [i for i in images if i[at] == u]
            met += check(id_, placed, placed, vertex=u, at=at)
        for a, b in arcs:
            ends = [(u, v)] if directed else [(u, v), (v, u)]
            placed = [i for i in images if (i[a], i[b]) in ends]
            met += check(id_, placed, placed, edge=(u, v), at=(a, b))
    assert met > 200


def test_a_search_goes_round_a_hub():
    """Two of a hub's 20,000 spokes are on a 4-cycle. Trying all pairs would take 800 batches."""
    spokes = np.arange(1, 20_001)
    pairs = [*((0, s) for s in spokes), *((s, s + 20_000) for s in spokes), (2, 20_001)]
    graph = Graph.from_pairs(40_001, pairs)
    for held, most in [((0,), 50), ((1,), 2), ((0, 1), 2)]:
        search = Search(graph, "4-4", held)
        copies = np.concatenate(list(islice(search.batches(), most))).tolist()
        assert search.over
        assert list(map(sorted, copies)) == [[0, 1, 2, 20_001]]


def test_batches_lose_and_repeat_nothing():
    batches = list(Search(as_graph(nx.star_graph(130)), "4-1").batches())
    assert len(batches) > 2
    assert sorted(np.concatenate(batches).tolist()) == [
        [0, *leaves] for leaves in combinations(range(1, 131), 3)
    ]


@pytest.mark.parametrize(
    ("pattern", "held", "cause"),
    [
        ("3-1", {"vertex": "z"}, "no vertex labelled 'z'"),
        ("3-1", {"edge": (0, 2)}, "no edge between"),
        ("3-1", {"edge": 1}, "two ends"),
        ("3-1", {"edge": (0, 1), "vertex": 0}, "not to both"),
        ("3-1", {"at": 0}, "needs a vertex or an edge"),
        ("3-1", {"vertex": 0, "at": 3}, "not a vertex of 3-1"),
        ("3-1", {"edge": (0, 1), "at": (1, 2)}, "not an edge of 3-1"),
        ("012", {}, "connected pattern"),
        ("030T", {}, "is undirected"),
    ],
)
def test_bad_requests_are_named(pattern, held, cause):
    with pytest.raises(InputError, match=cause):
        occurrences(nx.path_graph(4), pattern, **held)

import json
import tracemalloc
from collections import Counter
from itertools import compress, permutations, product
from math import comb
from threading import Event

import networkx as nx
import numpy as np
import pytest

from escape_core import (
    ARC_ROLES,
    QUAD_ROLES,
    QUADS,
    TRIADS,
    Cancelled,
    Graph,
    InputError,
    as_graph,
    census,
    digraph_svg,
    quads,
    read_graph,
    triads,
)
from escape_core.counts import quads as module
from escape_core.counts.checks import CheckFailed
from escape_core.counts.engine import Engine
from escape_core.counts.quads import quad_roles
from tests.directed import naive
from tests.shared_data import shared_graph

ROLE_KEYS = [naive.canonical(4, QUADS[role.pattern].arcs, role.at) for role in QUAD_ROLES]
ARC_KEYS = [naive.canonical(3, TRIADS[role.pattern].arcs, role.at) for role in ARC_ROLES]
LABELLED = [tuple(compress(permutations(range(4), 2), kept)) for kept in product((0, 1), repeat=12)]


def digraph(n, arcs):
    return Graph.from_pairs(n, np.array(arcs, int), directed=True)


def random_arcs(n, p, seed=0):
    return list(nx.gnp_random_graph(n, p, seed=seed, directed=True).edges)


def nonzero(counts):
    return {int(id_): count for id_, count in counts.items() if count}


def test_the_catalogue():
    assert {int(id_) for id_ in QUADS} == {naive.canonical(4, arcs) for arcs in LABELLED}
    assert (len(QUADS), sum(quad.connected for quad in QUADS.values())) == (218, 199)
    assert (len(set(ROLE_KEYS)), len(set(ARC_KEYS))) == (697, 32)
    assert not QUADS.keys() & TRIADS.keys()
    for pattern in [*TRIADS.values(), *QUADS.values()]:
        assert pattern.mfinder == naive.canonical(pattern.size, pattern.arcs)
        assert digraph_svg(pattern.id).count("<polygon") == len(pattern.arcs)
    assert [QUADS[id_].name for id_ in ("204", "904")] == ["bi-fan", "bi-parallel"]
    assert [TRIADS[id_].mfinder for id_ in ("030T", "030C")] == [38, 98]


def test_igraph_classes():
    """As `igraph.Graph.isoclass` gave them."""
    assert [triad.igraph for triad in TRIADS.values()] == [
        0,
        1,
        3,
        6,
        2,
        4,
        5,
        9,
        7,
        11,
        10,
        8,
        13,
        12,
        14,
        15,
    ]
    assert [QUADS[id_].igraph for id_ in ("14", "204", "904", "2184", "4740")] == [
        76,
        19,
        66,
        3,
        128,
    ]


def test_every_labelled_digraph_on_four_vertices():
    for arcs in LABELLED:
        assert nonzero(quads(digraph(4, arcs)).induced) == {naive.canonical(4, arcs): 1}


def test_the_orbits_of_every_labelled_digraph_on_four_vertices():
    union = [(4 * i + a, 4 * i + b) for i, arcs in enumerate(LABELLED) for a, b in arcs]
    counts = quads(digraph(4 * len(LABELLED), union)).vertex_counts()
    roles = {key: number for number, key in enumerate(ROLE_KEYS)}
    keys = [naive.canonical(4, arcs, (v,)) for arcs in LABELLED for v in range(4)]
    expected = [[v, roles[key]] for v, key in enumerate(keys) if key in roles]
    assert np.argwhere(counts).tolist() == expected
    assert counts.max() == 1


@pytest.mark.parametrize(
    ("n", "p", "induced"),
    [
        *((n, 1, induced) for n in range(5) for induced in (True, False)),
        *((16, p, True) for p in (0, 0.1, 0.3, 0.5, 0.8)),
        *((8, p, False) for p in (0.2, 0.6)),
    ],
)
def test_totals_and_orbits_equal_an_enumeration(n, p, induced):
    arcs = random_arcs(n, p)
    graph = digraph(n, arcs)
    result = quads(graph)
    totals, at_vertices, _ = naive.count(n, arcs, 4, induced)
    assert nonzero(result.induced if induced else result.non_induced) == totals
    expected = [[at_vertices[v, key] for key in ROLE_KEYS] for v in range(n)]
    assert result.vertex_counts(induced).tolist() == expected

    totals, _, on_arcs = naive.count(n, arcs, 3, induced)
    counts = result.counts(induced)
    assert [counts[id_] for id_ in TRIADS] == [totals[t.mfinder] for t in TRIADS.values()]
    expected = [[on_arcs[a, b, key] for key in ARC_KEYS] for a, b in graph.arcs.tolist()]
    assert triads(graph).arc_counts(induced).tolist() == expected


def test_neighbourhoods_of_several_words():
    """Each vertex of a digraph becomes a mutual clique, so that the counts are sums of products."""
    sizes, arcs = [40, 35, 30, 25, 20], set(random_arcs(5, 0.7, seed=3))
    part = np.random.default_rng(0).permutation(np.repeat(range(5), sizes))
    arcs |= {(p, p) for p in range(5)}
    pairs = [(u, v) for u, v in permutations(range(len(part)), 2) if (part[u], part[v]) in arcs]
    totals, at_parts = Counter(), Counter()
    for parts in product(range(5), repeat=4):
        inside = tuple(p for p in permutations(range(4), 2) if (parts[p[0]], parts[p[1]]) in arcs)
        others = np.prod([sizes[parts[i]] - parts[:i].count(parts[i]) for i in (1, 2, 3)])
        totals[naive.canonical(4, inside)] += sizes[parts[0]] * others
        at_parts[parts[0], naive.canonical(4, inside, (0,))] += others
    result = quads(digraph(len(part), pairs), threads=2)
    assert nonzero(result.induced) == {id_: total // 24 for id_, total in totals.items()}
    expected = [[at_parts[p, key] // 6 for key in ROLE_KEYS] for p in part]
    assert result.vertex_counts(threads=2).tolist() == expected


def strong_synapses():
    return read_graph(shared_graph("celegansneural.gml"), directed=True, where="weight>=5")


def test_public_networks_equal_igraph():
    answers = json.loads(shared_graph("expected-quads.json").read_text())
    assert len(answers) == 3
    for name, answer in answers.items():
        result = quads(strong_synapses() if "weight" in name else shared_graph(name))
        assert {id_: result.induced[id_] for id_ in answer} == answer
        sums = Counter()
        for role, total in zip(QUAD_ROLES, result.vertex_counts().sum(axis=0), strict=True):
            sums[role.pattern] += total
        assert sums == {id_: 4 * count for id_, count in answer.items()}


def test_the_table_of_milo_and_others():
    coli = quads(shared_graph("coliInterNoAutoRegVec.txt")).counts()
    assert (coli["030T"], coli["204"]) == (40, 203)
    worm = quads(strong_synapses()).counts()
    assert [worm[id_] for id_ in ("030T", "204", "904")] == [125, 127, 227]


def test_a_hub_is_exact_past_64_bits():
    leaves = 5_000_000
    arcs = np.zeros((leaves, 2), np.int32)
    arcs[:, 1] = np.arange(1, leaves + 1)
    result = quads(Graph.from_pairs(leaves + 1, arcs, directed=True), threads=1)
    assert comb(leaves, 3) > 2**64
    assert nonzero(result.induced) == {14: comb(leaves, 3), 0: comb(leaves, 4)}
    with pytest.raises(InputError, match="could pass 64 bits"):
        result.vertex_counts()


def test_a_cluster_gives_what_threads_give():
    distributed = pytest.importorskip("distributed")
    graph = digraph(120, random_arcs(120, 0.15))
    local = quads(graph)
    with distributed.Client(processes=False, n_workers=2, dashboard_address=None) as client:
        remote = quads(graph, client=client)
        assert remote.counts() == local.counts()
        np.testing.assert_array_equal(remote.vertex_counts(client=client), local.vertex_counts())
        assert triads(graph, client=client).vertices().equals(triads(graph).vertices())


def test_progress_and_cancelling():
    graph, reports, cancel = digraph(100, random_arcs(100, 0.2)), [], Event()
    result = quads(graph, progress=reports.append)
    assert reports[-1].fraction == 1
    with pytest.raises(Cancelled):
        result.vertex_counts(progress=lambda _: cancel.set(), cancel=cancel)
    assert result.vertices().shape == (100, 697)


@pytest.mark.parametrize("quad", ["14", "204"])
def test_a_miscount_is_withheld(monkeypatch, quad):
    class Faulty(Engine):
        def run(self, stage, known):
            results = super().run(stage, known)
            self.found.totals[list(QUADS).index(quad)] += 1
            return results

    graph = digraph(30, random_arcs(30, 0.2))
    census(graph, 4)
    monkeypatch.setattr(module, "Engine", Faulty)
    with pytest.raises(CheckFailed):
        quads(graph)


def test_tables_keep_labels_and_show_what_occurs():
    graph = as_graph([("a", "x"), ("a", "y"), ("b", "x"), ("b", "y")], assume_directed=True)
    result = quads(graph)
    assert result.to_frame().loc["204"].tolist() == ["bi-fan", QUADS["204"].igraph, 1, 1]
    assert result._repr_html_().count("<svg") == 1
    roles = result.vertices().idxmax(axis=1)
    assert roles["a"] == roles["b"] != roles["x"]
    assert triads(graph).arcs().loc["b", "x"].sum() == 2


def test_an_undirected_graph_is_refused():
    with pytest.raises(InputError, match="undirected"):
        quads(nx.path_graph(4))


def test_the_vertex_orbits_are_held_once():
    piece, copies = random_arcs(12, 0.3), 1000
    arcs = np.concatenate([np.array(list(piece)) + 12 * copy for copy in range(copies)])
    result = quads(Graph.from_pairs(12 * copies, arcs, directed=True))
    expected = quads(digraph(12, piece)).vertex_counts(induced=False)
    tracemalloc.start()
    table = quad_roles(result.graph, induced=False, threads=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.4 * table.nbytes
    assert (table.reshape(copies, 12, -1) == expected).all()

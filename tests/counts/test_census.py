from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from escape_core import Graph, InputError
from escape_core.counts import engine
from escape_core.counts.batch import census_many
from escape_core.counts.census import census
from escape_core.counts.plan import Chunk, Plan
from tests import naive
from tests.counts.graphs import ATLAS, blow_up, clustered, small_graphs
from tests.shared_data import expected, shared_graph

PUBLIC = [
    "soc-brightkite.mtx", "facebook_combined.txt", "ca-AstroPh.edges", "tech-as-caida2007.mtx",
    "musae_git_edges.csv", "brock200_3.clq", "p2p-Gnutella31.txt", "bio-diseasome.mtx",
    "diseasome.gexf", "socfb-Caltech36.mtx", "inf-power.mtx", "polblogs.gml", "celegansneural.gml",
]  # fmt: skip


def assert_counts(graph, induced, non_induced):
    for size in (3, 4, 5):
        result = census(graph, size)
        assert result.induced == {k: c for k, c in induced.items() if int(k[0]) <= size}
        assert result.non_induced == {k: c for k, c in non_induced.items() if int(k[0]) <= size}
        assert {type(c) for c in [*result.induced.values(), *result.non_induced.values()]} == {int}


def force_hubs(patch, hubs, step=3):
    """Plan this many hubs, and chunks of `step` vertices."""

    def make_plan(ranked, stages, _workers):
        n = ranked.vertices
        starts = range(0, max(n, 1), step)
        cut = [[Chunk(p, v, min(v + step, n), 0.001) for p in s for v in starts] for s in stages]
        return Plan(min(hubs, n), cut)

    patch.setattr(engine, "make_plan", make_plan)


def test_every_graph_on_up_to_six_vertices():
    assert len(ATLAS) == 209
    for graph in ATLAS:
        assert_counts(graph, *naive.census(len(graph), graph.edges))


@given(small_graphs())
def test_random_graphs(graph):
    assert_counts(Graph.from_pairs(*graph), *naive.census(*graph))


@settings(max_examples=150)
@given(small_graphs(), st.integers(0, 12))
def test_any_hubs_and_chunks_give_the_same_counts(graph, hubs):
    with pytest.MonkeyPatch.context() as patch:
        force_hubs(patch, hubs)
        assert_counts(Graph.from_pairs(*graph), *naive.census(*graph))


@pytest.mark.parametrize("hubs", [0, 63, 64, 65, 129, 300])
def test_hub_masks_of_several_words(monkeypatch, hubs):
    graph, counts = shared_graph("socfb-Caltech36.mtx"), expected("socfb-Caltech36.mtx")
    force_hubs(monkeypatch, hubs)
    assert census(graph).induced == counts["induced"]


@pytest.mark.parametrize("hubs", [0, 1, 2, 3, 5, 70])
def test_wedges_sifted_among_many_vertices(monkeypatch, hubs):
    """Connected patterns add up over components, so cliques can supply the many vertices."""
    random, copies = np.random.default_rng(hubs), 5000
    edges = [(u, v) for u, v in combinations(range(20), 2) if random.random() < 0.1 + 0.5 * (u < 5)]
    clique = list(combinations(range(8), 2))
    cliques = (20 + 8 * np.arange(copies)[:, None, None] + clique).reshape(-1, 2)
    force_hubs(monkeypatch, hubs, step=1000)
    found = census(Graph.from_pairs(20 + 8 * copies, np.concatenate([edges, cliques]))).induced
    own, each = naive.census(20, edges)[0], naive.census(8, clique)[0]
    for id_ in (id_ for id_ in own if "d" not in id_):
        assert found[id_] == own[id_] + copies * each[id_]


@pytest.mark.parametrize("hubs", [0, 2, 4])
def test_a_neighbourhood_too_sparse_for_a_matrix(monkeypatch, hubs):
    joined = {(0, 0), (0, 1), (0, 2), (2, 2), (2, 3), (0, 4), (2, 4), (2, 5), (3, 5)}
    parts = [2, 900, 4, 1000, 3, 1], joined
    force_hubs(monkeypatch, hubs, step=100)
    assert census(blow_up(*parts)).induced == naive.blow_up_census(*parts)[0]


@pytest.mark.parametrize("n", [63, 64, 65, 66, 67, 128, 129, 130, 131, 200])
def test_cliques_across_word_boundaries(n):
    graph = blow_up([n], {(0, 0)})
    assert census(graph).induced["5-21"] == comb(n, 5)
    assert_counts(graph, *naive.blow_up_census([n], {(0, 0)}))


@pytest.mark.parametrize(
    "sizes", [(63, 65), (64, 129), (1, 63, 2), (31, 33, 64), (2, 62, 1, 66), (33, 32, 31, 33, 5)]
)
def test_complete_multipartite_graphs(sizes):
    joined = set(combinations(range(len(sizes)), 2))
    assert_counts(blow_up(sizes, joined), *naive.blow_up_census(sizes, joined))


def test_a_star_outgrows_64_bits():
    star = [1, 200_000], {(0, 1)}
    assert census(blow_up(*star)).induced["5-1"] == comb(200_000, 4) > 2**64
    assert_counts(blow_up(*star), *naive.blow_up_census(*star))


@pytest.mark.parametrize(
    ("sizes", "joined"),
    [
        ([4, 200_000], {(0, 0), (0, 1)}),
        ([2, 3, 5_000, 7_000, 9], {(0, 0), (0, 2), (1, 2), (1, 3), (0, 4), (4, 4)}),
        ([70, 3_000], {(0, 0), (0, 1)}),
    ],
)
def test_hubs_that_share_leaves(sizes, joined):
    assert_counts(blow_up(sizes, joined), *naive.blow_up_census(sizes, joined))


@pytest.mark.parametrize("name", PUBLIC)
def test_public_networks(name):
    counts = expected(name)
    assert_counts(shared_graph(name), counts["induced"], counts["non_induced"])


def test_relabelling_and_threads_change_nothing():
    graph, random = clustered(), np.random.default_rng(0)
    first = census(graph, threads=1)
    for threads in (2, 3, 7):
        edges = random.permutation(graph.n_vertices)[random.permutation(graph.edges)]
        assert census(Graph.from_pairs(graph.n_vertices, edges), threads=threads) == first


def test_calls_from_several_threads_at_once():
    sizes = [(20 + k, 40, 30) for k in range(12)]
    joined = {(0, 0), (0, 1), (1, 2)}
    with ThreadPoolExecutor(6) as pool:
        results = pool.map(lambda parts: census(blow_up(parts, joined)).induced, sizes)
    assert list(results) == [naive.blow_up_census(parts, joined)[0] for parts in sizes]


@pytest.mark.parametrize(
    ("size", "passes"), [(3, {"triangles"}), (4, {"cliques", "cycles", "stars"})]
)
def test_smaller_sizes_run_only_their_own_passes(size, passes):
    assert set(census(clustered(), size).seconds) == {"set-up", *passes}


@pytest.mark.parametrize("threads", [1, 2])
def test_many_graphs_keep_their_order(threads):
    sizes = [[k, 60] for k in range(1, 40)] * 4
    results = census_many([blow_up(parts, {(0, 1)}) for parts in sizes], threads=threads)
    assert [r.induced for r in results] == [naive.blow_up_census(s, {(0, 1)})[0] for s in sizes]
    assert census_many([]) == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"size": 7}, "size"), ({"threads": 0}, "threads"), ({"size": "5"}, "size")],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        census([(0, 1)], **options)


def test_tables_keep_large_counts_exact_and_names_as_text():
    result = census(Graph.from_pairs(10**6, [(0, 1)], name="<b>x</b>"))
    assert result.to_frame().loc["5-d1", "non_induced"] == comb(10**6, 5)
    html = result._repr_html_()
    assert f"{comb(10**6, 5):,}" in html
    assert html.count("<svg") == 49
    assert "<b>x" not in html


def test_a_census_tells_what_was_dropped():
    result = census([(0, 1), (1, 0), (1, 1)])
    assert result.summary == "dropped 1 self-loop and 1 repeated edge"
    assert result.summary in result._repr_html_()


def test_many_graphs_may_come_by_name_or_as_a_folder(tmp_path):
    texts = {"path": b"a b\nb c\n", "triangle": b"a b\nb c\nc a\n"}
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text)
    for graphs in (texts, str(tmp_path)):
        triangles = {result.name: result.induced["3-2"] for result in census_many(graphs)}
        assert triangles == {"path": 0, "triangle": 1}

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from escape_core import (
    ORCA_EDGE_ROLES,
    ORCA_VERTEX_ROLES,
    Graph,
    InputError,
    census,
    estimate_seconds,
    orbits,
    similar_edges,
    similar_vertices,
    vertex_features,
)
from escape_core.counts import engine
from tests.counts import naive_orca
from tests.counts.graphs import ATLAS, blow_up, clustered, small_graphs
from tests.counts.test_census import PUBLIC, force_hubs
from tests.shared_data import expected, shared_graph


def assert_orbits(n, edges, size=5):
    result = orbits(Graph.from_pairs(n, edges), size)
    at_vertex, at_edge = {4: (15, 12), 5: (73, 68)}[size]
    for induced in (True, False):
        vertices, on_edges = naive_orca.orbits(n, edges, induced)
        assert result.orca(induced).to_numpy().tolist() == [row[:at_vertex] for row in vertices]
        assert result.orca_edges(induced).to_numpy().tolist() == [row[:at_edge] for row in on_edges]


def test_the_catalogue_has_the_fields_numbering():
    ours = [*ORCA_VERTEX_ROLES, *ORCA_EDGE_ROLES]
    assert [(r.number, r.pattern.replace("2-1", "edge"), set(r.members)) for r in ours] == [
        (number, pattern, set(members)) for _, number, pattern, members in naive_orca.ORBITS
    ]
    assert len({(len(role.at), role.name) for role in ours}) == 73 + 68


@pytest.mark.parametrize("size", [4, 5])
def test_every_graph_on_up_to_six_vertices(size):
    for graph in ATLAS:
        assert_orbits(len(graph), list(graph.edges), size)


@settings(max_examples=80)
@given(small_graphs(most=11), st.integers(0, 11), st.randoms())
@pytest.mark.slow
def test_random_graphs_with_any_hubs_and_chunks(graph, hubs, random):
    n, edges = graph
    with pytest.MonkeyPatch.context() as patch:
        force_hubs(patch, hubs)
        assert_orbits(n, [tuple(random.sample(edge, 2)) for edge in edges])


@pytest.mark.parametrize(
    ("sizes", "joined"),
    [
        *(([n], {(0, 0)}) for n in (64, 65, 66, 130)),
        ([3, 63, 66, 9], {(0, 0), (0, 1), (1, 1), (1, 2), (2, 3), (0, 3)}),
        ([1, 200_000], {(0, 1)}),  # the centre's 4-stars pass 2^64
        ([1, 60_000], {(0, 1)}),  # only their homomorphisms pass 2^63
        ([2, 1, 50_000], {(0, 0), (0, 2), (1, 2)}),  # both wide columns carry
    ],
    ids=str,
)
def test_closed_forms(sizes, joined):
    graph = blow_up(sizes, joined)
    result, part = orbits(graph, 5), np.repeat(np.arange(len(sizes)), sizes)
    for induced in (True, False):
        tables = {1: result.orca(induced), 2: result.orca_edges(induced)}
        for root in [*((p,) for p in range(len(sizes))), *joined]:
            rows = part == root[0] if len(root) == 1 else (part[graph.edges] == root).all(axis=1)
            wanted = naive_orca.blow_up_orbits(sizes, joined, root, induced)
            for (_, column), count in zip(tables[len(root)].items(), wanted, strict=True):
                assert (column.to_numpy()[rows] == count).all(), (root, column.name)
        centres = result.column(ORCA_VERTEX_ROLES[23], induced)
        assert centres.tolist() == tables[1]["o23"].tolist()


@pytest.mark.parametrize("name", PUBLIC)
@pytest.mark.slow
def test_orbits_sum_to_the_census(name):
    result, counts = orbits(shared_graph(name), 5), expected(name)
    for kind in ("induced", "non_induced"):
        tables = {
            "vertex": result.orca(kind == "induced"),
            "edge": result.orca_edges(kind == "induced"),
        }
        for of, orbit, pattern, members in naive_orca.ORBITS[1:]:
            assert tables[of][f"o{orbit}"].sum() == len(members) * counts[kind][pattern]


def test_edge_orbits_are_paid_for_only_when_asked_for_and_only_once(monkeypatch):
    run, stages = engine.Engine.run, []

    def noted(self, stage, *known):
        stages.extend(stage)
        return run(self, stage, *known)

    monkeypatch.setattr(engine.Engine, "run", noted)
    four = orbits(clustered(300))
    five = orbits(four, 5)
    five.orca(), five.vertices(), five.edge_summary()
    assert "cycles_at_vertices" in stages
    assert not [stage for stage in stages if stage.endswith("at_edges")]
    later = orbits(orbits(five, 5, edges=True), 5, edges=True)
    assert "cycles_at_edges" in stages
    later.edges()
    assert len(set(stages)) == len(stages)
    stages.clear()
    alone = orbits(clustered(300), 5, vertices=False, edges=True, threads=3)
    assert later.orca_edges().equals(alone.orca_edges())
    assert not [stage for stage in stages if stage.endswith("at_vertices")]


def test_the_two_numberings_never_share_a_name_in_one_table():
    graph = nx.wheel_graph(5)
    four, five = orbits(graph), orbits(graph, size=5)
    assert five.vertices().iloc[:, :20].equals(four.vertices())
    assert list(five.vertices())[20:] == [f"orca{k}" for k in range(15, 73)]
    assert list(five.edges())[14:] == [f"orca{k}" for k in range(12, 68)]
    assert five.vertices()["orca69"].tolist() == [1, 0, 0, 0, 0]
    assert five.to_networkx().edges[0, 1]["orca64"] == 1
    assert five.orca().attrs["roles"]["o7"] == "3-star: centre"
    assert five.vertices().attrs["roles"]["o7"] == "on a lone triangle"
    assert "wheel: centre" in five._repr_html_()
    with pytest.raises(InputError, match="use `orca`"):
        five.vertex_orbit(69)
    with pytest.raises(InputError, match="size=5"):
        four.column(ORCA_VERTEX_ROLES[69])
    with pytest.raises(InputError, match="size 4 or 5"):
        orbits(graph, 3)


def test_writing_to_a_table_does_not_change_the_result():
    result = orbits(list(pairwise(range(5))), 5)
    table = result.orca()
    table.iloc[0, 15] = 7
    assert result.orca().iloc[0, 15] == result.column(ORCA_VERTEX_ROLES[15])[0] == 1


def test_a_collection_keeps_its_order_and_its_lone_vertices():
    graphs = [*ATLAS[::-7], nx.empty_graph(0), nx.empty_graph(2)]
    table = vertex_features({f"g{9 - i}": graph for i, graph in enumerate(graphs)})
    assert list(table.index) == [(f"g{9 - i}", v) for i, graph in enumerate(graphs) for v in graph]
    wanted = [row for g in graphs for row in naive_orca.orbits(len(g), g.edges, True)[0]]
    assert table.to_numpy().tolist() == wanted
    assert vertex_features([]).shape == (0, 73)
    with pytest.raises(InputError, match="is a census"):
        vertex_features([census(graphs[0])])


def test_size_five_tells_apart_look_alikes_that_size_four_cannot():
    graph = nx.disjoint_union_all([nx.cycle_graph(n) for n in (5, 6, 7)])
    assert {one.distance for one in similar_vertices(graph, 0, 17)} == {0}
    assert [one.label for one in similar_vertices(graph, 0, 17, size=5) if not one.distance] == [
        1,
        2,
        3,
        4,
    ]
    assert sum(not one.distance for one in similar_edges(orbits(graph, 5), (0, 1), 17)) == 4


def test_the_estimate_grows_with_what_is_asked_for():
    graph, kinds = clustered(), ("census", "orbits", "edge orbits")
    census_, vertices, edges = (estimate_seconds(graph, of=kind) for kind in kinds)
    assert 0 < census_ < vertices < edges

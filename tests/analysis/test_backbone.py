import csv
import io
from threading import Event

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

import escape_core as ec
from escape_core.layouts import backbone_helps, embeddedness
from escape_viz.cli import main
from tests.analysis import naive_backbone
from tests.explore.graphs import public_orbits, random_graphs
from tests.shared_data import shared_graph


def scored(frame):
    rows = frame[["source", "target", "backbone_score"]].itertuples(index=False)
    return {frozenset((u, v)): score for u, v, score in rows}


def assert_matches_the_definition(graph, keep):
    exact = naive_backbone.scores(graph)
    whole = ec.backbone(graph, 1)
    assert scored(whole.to_frame()) == {edge: float(score) for edge, score in exact.items()}
    cut = ec.backbone(whole, float(keep))
    assert set(scored(cut.to_frame())) == naive_backbone.kept(exact, keep)


@settings(deadline=None, max_examples=60)
@given(random_graphs(13), st.sampled_from(["0", "0.2", "0.55", "1"]))
def test_scores_and_kept_edges_match_the_definition(graph, keep):
    assert_matches_the_definition(graph, keep)


@pytest.mark.parametrize(
    "graph",
    [nx.karate_club_graph(), nx.wheel_graph(20), nx.barbell_graph(13, 2), nx.turan_graph(14, 4)],
)
def test_graphs_full_of_ties_match_in_many_chunks(graph, monkeypatch):
    monkeypatch.setattr(embeddedness, "_CHUNK_SECONDS", 1e-6)
    assert_matches_the_definition(graph, "0.2")


def test_equal_weights_tie_although_their_square_roots_would_round_apart():
    assert_matches_the_definition(nx.gnm_random_graph(19, 45, seed=27), "0.2")


def test_the_share_is_not_rounded_up_by_float_error():
    assert_matches_the_definition(nx.gnm_random_graph(22, 100, seed=0), "0.55")  # 55.00000000000001


def test_numbering_order_and_threads_do_not_matter():
    graph, rng = public_orbits("email-Eu-core.txt").graph, np.random.default_rng(0)
    numbers, rows = rng.permutation(graph.n_vertices), rng.permutation(graph.n_edges)
    shuffled = ec.Graph.from_pairs(
        graph.n_vertices, rng.permuted(numbers[graph.edges[rows]], axis=1)
    )
    one, other = ec.backbone(graph, threads=1), ec.backbone(shuffled, threads=3)
    assert np.array_equal(one.scores[rows], other.scores)
    assert np.array_equal(one.kept[rows], other.kept)


def test_the_departments_of_email_eu_core_come_apart():
    counts = public_orbits("email-Eu-core.txt")
    rows = np.loadtxt(shared_graph("email-Eu-core-department-labels.txt"), int, skiprows=1)
    groups = np.array([*map(dict(rows.tolist()).get, map(int, counts.graph.labels))])
    found = ec.backbone(counts)
    assert np.equal(*groups[found.to_graph().edges.T]).mean() >= 0.7
    for seed in range(4):
        positions = ec.layout(counts, backbone=found, seed=seed)
        nearest = cdist(positions, positions).argsort(axis=1)[:, 1:11]
        assert (groups[nearest] == groups[:, None]).mean() >= 0.6


def test_layout_takes_a_switch_a_share_or_a_backbone():
    graph = ec.as_graph(nx.les_miserables_graph())
    placed = ec.Graph.from_pairs(77, graph.edges, positions=np.eye(77, 2))
    opened = ec.layout(graph, backbone=ec.backbone(graph, 0.2))
    assert np.array_equal(ec.layout(placed, backbone=True), opened)
    assert np.array_equal(ec.layout(graph, backbone=1), ec.layout(graph))
    assert not np.array_equal(ec.layout(graph, backbone=0), ec.layout(graph))
    assert ec.layout(nx.empty_graph(0), backbone=True).shape == (0, 2)
    with pytest.raises(ec.InputError, match="another graph"):
        ec.layout(nx.path_graph(77), backbone=ec.backbone(graph))


def test_it_is_the_default_only_for_a_ball_with_groups_inside():
    for name in ("email-Eu-core.txt", "socfb-Caltech36.mtx"):
        assert backbone_helps(public_orbits(name))
    assert not backbone_helps(public_orbits("polblogs.gml"))
    for graph in (
        nx.empty_graph(0),
        nx.gnp_random_graph(300, 0.1, seed=1),
        nx.watts_strogatz_graph(300, 4, 0.2, seed=1),
        nx.ring_of_cliques(10, 20),
    ):
        assert not backbone_helps(ec.orbits(graph))


def test_progress_rises_to_one_end_and_scoring_can_be_cancelled():
    reports = []
    ec.backbone(nx.karate_club_graph(), progress=reports.append)
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert [report.stage for report in reports].index("Done") == len(reports) - 1
    cancel = Event()
    with pytest.raises(ec.Cancelled):
        ec.backbone(ec.orbits(nx.path_graph(9)), progress=lambda _: cancel.set(), cancel=cancel)


@pytest.mark.parametrize("keep", [-0.1, 20, float("nan"), "0.2", None, True])
def test_a_bad_share_is_refused(keep):
    with pytest.raises(ec.InputError, match="from 0 to 1"):
        ec.backbone([(0, 1)], keep)


def test_the_score_is_the_last_column_of_the_exports(tmp_path):
    graph = nx.relabel_nodes(nx.karate_club_graph(), str)
    nx.set_edge_attributes(graph, "old", "backbone_score")
    exact = {edge: float(score) for edge, score in naive_backbone.scores(graph).items()}
    table = ec.edge_table(graph)
    assert list(table)[-4:] == ["o13", "weight", "file_backbone_score", "backbone_score"]
    assert scored(table) == exact
    ec.save_graph(graph, tmp_path / "club.graphml")
    assert scored(nx.to_pandas_edgelist(nx.read_graphml(tmp_path / "club.graphml"))) == exact


def test_the_command_prints_the_kept_edges(tmp_path, capsys):
    graph = nx.les_miserables_graph()
    nx.write_edgelist(graph, path := tmp_path / "novel.txt", data=False)
    assert main(["backbone", str(path), "--keep", "0.4"]) == 0
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert header == ["source", "target", "backbone_score"]
    assert {frozenset(row[:2]): float(row[2]) for row in rows} == scored(
        ec.backbone(graph, 0.4).to_frame()
    )
    with pytest.raises(SystemExit, match="2"):
        main(["backbone", str(path), "--keep", "20"])
    assert "from 0 to 1" in capsys.readouterr().err

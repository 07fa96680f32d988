"""Any pattern's counts as columns of features, tables and pictures, against the backtracker."""

import io
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import escape_core as ec
from escape_core.counts import pattern_batch
from escape_viz.plots import network_plot
from tests.general.naive import KINDS, Case, random_case


def pattern_of(case):
    pattern = ec.Pattern.of(case.size, case.clauses, "abcdefgh"[: case.size])
    return pattern.as_induced() if case.induced else pattern


def column(name, role, roles):
    return name if len(roles) == 1 else f"{name}: {role.name}"


@pytest.mark.parametrize("kind", KINDS)
def test_each_graph_of_a_collection_has_its_own_counts(kind):
    first = random_case(1, kind, 4)
    others = [random_case(seed, kind, 4).graph for seed in (2, 3)]
    graphs = [others[0], nx.empty_graph(2), first.graph, others[1]]
    cases = {i: replace(first, graph=graphs[i]).solve() for i in (0, 2, 3)}
    named, pattern = dict(zip("0123", graphs, strict=True)), pattern_of(first)
    totals = ec.features(named, 3, patterns={"p": pattern})["p"].tolist()
    assert totals == [len(cases[i].copies) if i in cases else 0 for i in range(4)]
    assert totals[2] > 0
    table = ec.vertex_features(named, 4, patterns={"p": pattern})
    for role in pattern.vertex_roles:
        found = table[column("p", role, pattern.vertex_roles)]
        for i, case in cases.items():
            playing = case.playing(role.at)
            assert found[str(i)].to_dict() == {v: playing[v,] for v in case.graph}


def test_large_graphs_are_counted_alone_and_keep_their_place(monkeypatch):
    monkeypatch.setattr(pattern_batch, "_EDGES_WORTH_A_PLAN", 7)
    sparse = nx.disjoint_union(nx.empty_graph(400), nx.complete_graph(3))
    graphs = [nx.complete_graph(4), nx.complete_graph(6), sparse, nx.complete_graph(5)]
    assert ec.features(graphs, 3, patterns="a-b-c-a")["a-b-c-a"].tolist() == [4, 20, 1, 10]


def test_a_value_or_a_column_need_be_in_only_one_graph():
    graphs = [nx.Graph([(0, 1, {"bond": 1})]), nx.DiGraph([(0, 1, {"bond": 2}), (1, 2)])]
    graphs += [nx.Graph([(0, 1)]), nx.Graph([(0, 1, {"bond": "ring"}), (1, 2, {"bond": 2})])]
    assert ec.features(graphs, 3, patterns={"p": "a-[bond=2]-b"})["p"].tolist() == [0, 1, 0, 1]
    with pytest.raises(ec.InputError, match="No edge has “3”"):
        ec.features(graphs, 3, patterns="a-[bond=3]-b")
    for function in (ec.features, ec.vertex_features):
        with pytest.raises(ec.InputError, match="is undirected"):
            function(graphs, patterns="a->b")


def test_a_column_says_whether_it_is_induced():
    patterns = ["6-cycle", "a-b-c", ec.as_pattern("x-y-z, induced"), ec.as_pattern("K7"), "3-1"]
    graphs = [nx.complete_graph(3)]
    assert ec.features(graphs, 3, patterns=patterns).iloc[0, -5:].to_dict() == {
        "6-cycle": 0, "a-b-c": 3, "x-y-z, induced": 0, "7-clique": 0, "pattern_3-1": 0,
    }  # fmt: skip
    assert ec.features(graphs, 3, induced=False, patterns=patterns).iloc[0, -5:].to_dict() == {
        "6-cycle, non-induced": 0, "a-b-c": 3, "x-y-z": 3, "7-clique, non-induced": 0,
        "3-1, non-induced": 3,
    }  # fmt: skip


@pytest.mark.parametrize(
    "clauses",
    [
        [("arc", (0, 1), ""), ("arc", (1, 2), "")],
        [("edge", (0, 1), ""), ("arc", (1, 2), "")],
        [("arc", (0, 1), ""), ("arc", (1, 0), ""), ("arc", (1, 2), "")],
        [("arc", (0, 1), ""), ("arc", (1, 0), ""), ("arc", (0, 2), ""), ("arc", (1, 2), "")],
    ],
)
def test_an_edge_is_in_a_copy_once_whatever_its_arcs(clauses):
    graph = nx.gnp_random_graph(7, 0.55, 1, directed=True)
    case = Case(graph, 3, clauses).solve()
    pattern = pattern_of(case)

    def holding(pairs):
        return Counter(
            edge for c in case.copies for edge in {frozenset((c[u], c[v])) for u, v in pairs}
        )

    table = ec.edge_table(graph, patterns={"p": pattern})
    edges = list(map(frozenset, table[["source", "target"]].to_numpy().tolist()))
    for role in pattern.edge_roles:
        wanted = holding([[to[v] for v in role.at] for to in case.symmetric])
        assert table[column("p", role, pattern.edge_roles)].tolist() == [wanted[e] for e in edges]
    drawn = network_plot(graph, colour=pattern).select_one({"name": "edges"}).data_source.data
    whole = holding([at for _, at, _ in clauses])
    assert sorted(drawn["value"]) == sorted(whole[edge] for edge in edges)


def test_a_saved_graph_has_the_roles():
    ec.save_graph(nx.lollipop_graph(3, 1), file := io.BytesIO(), format="gexf", patterns="a-b-c")
    saved = nx.read_gexf(io.BytesIO(file.getvalue()))
    assert dict(saved.nodes(data="a-b-c: b")) == {"0": 1, "1": 1, "2": 3, "3": 0}
    assert saved.edges["2", "3"]["a-b-c"] == 2


def test_a_picture_is_coloured_by_a_written_pattern_or_its_role():
    def values(colour):
        plot = network_plot(nx.lollipop_graph(3, 1), colour=colour)
        data = plot.select_one({"name": "vertices"}).data_source.data
        return [value for _, value in sorted(zip(data["label"], data["value"], strict=True))]

    assert values("wedge") == [1, 1, 2, 2]
    assert values("a-b-c") == [4, 4, 5, 2]
    assert values("a-b-c: c") == [3, 3, 2, 2]
    with pytest.raises(ec.InputError, match="it has a, b, a-b"):
        values("a-b-c: d")


def test_the_time_of_a_count_is_predicted():
    small, large = (nx.gnp_random_graph(n, 0.3, 1) for n in (30, 200))
    seconds = [ec.estimate_seconds(graph, pattern="prism") for graph in (small, large)]
    assert 0 <= 10 * seconds[0] < seconds[1]

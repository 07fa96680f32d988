"""What a split's rows are called, and what becomes of odd values. Expected values are by hand."""

import json
from itertools import product
from math import comb
from threading import Event

import networkx as nx
import pytest

from escape_core import (
    Cancelled,
    Graph,
    InputError,
    count,
    join_vertex_table,
    occurrences,
    read_graph,
)
from escape_core.counts.general import counting
from escape_core.counts.splits import grouping
from escape_core.errors import LongCountWarning
from tests.shared_data import shared_graph

LOOP = "a->b, b->c, a->c"


def loop(*signs, column="effect"):
    pairs = [(0, 1), (1, 2), (0, 2)]
    return Graph.from_pairs(3, pairs, directed=True, edge_attributes={column: list(signs)})


def with_teams(graph, teams):
    nx.set_node_attributes(graph, dict(zip(graph, teams, strict=True)), "team")
    return graph


def by_label(result):
    return {row.label: row.count for row in result.by}


def test_the_loops_of_e_coli():
    graph = read_graph(shared_graph("coliInterFullVec.txt"), columns=(2, 1), directed=True)
    split = count(graph, LOOP, by="3", signs={1: "+", 2: "-"}).by
    counts = {"".join(map(str, row.values)): row.count for row in split}
    assert counts == {
        "111": 23,
        "121": 5,
        "131": 4,
        "122": 3,
        "212": 2,
        "112": 1,
        "223": 1,
        "233": 1,
    }
    assert split.kinds == {"coherent": 28, "incoherent": 6}


def test_the_loops_and_triangles_of_bitcoin_alpha():
    graph = read_graph(shared_graph("soc-sign-bitcoinalpha.csv"))
    split = count(graph, LOOP, by="rating<0").by
    counts = [split[values].count for values in product([False, True], repeat=3)]
    assert counts == [74_632, 2_921, 3_035, 2_492, 3_872, 951, 550, 300]
    assert count(graph, LOOP, by="rating").by.kinds == split.kinds
    assert "248 pairs disagree" in count(graph, "triangle", by="rating<0").by.notes[0]


def test_the_departments_of_an_institute():
    graph = read_graph(shared_graph("email-Eu-core.txt"), directed=True)
    graph = join_vertex_table(graph, shared_graph("email-Eu-core-department-labels.txt"))
    (column,) = graph.vertex_attributes
    triangles = count(graph, "triangle", by=column, alike=True)
    assert by_label(triangles) == {"AAA": 20_351, "AAB": 36_482, "ABC": 48_628}
    rows = count(graph, "triangle", by=column).by
    assert sum(row.count for row in rows if len(set(row.values)) == 2) == 36_482
    brokers = count(graph, "a->b->c, a!>c", by=column, alike=True).by
    assert {row.label: (row.name, row.count) for row in brokers} == {
        "AAA": ("coordinator", 62_683),
        "AAB": ("representative", 155_867),
        "ABB": ("gatekeeper", 165_435),
        "ABA": ("consultant", 21_641),
        "ABC": ("liaison", 676_721),
    }
    assert brokers.vertices()["gatekeeper:b"].sum() == 165_435


@pytest.mark.parametrize(
    ("signs", "name"),
    [
        ("+++", "coherent type 1"), ("-+-", "coherent type 2"),
        ("+--", "coherent type 3"), ("--+", "coherent type 4"),
        ("+-+", "incoherent type 1"), ("---", "incoherent type 2"),
        ("++-", "incoherent type 3"), ("-++", "incoherent type 4"),
    ],
)  # fmt: skip
def test_a_loop_has_its_type_however_it_is_written(signs, name):
    for pattern in (LOOP, "z<-x, z<-y<-x", "feed-forward loop"):
        assert count(loop(*signs), pattern, by="effect").by[0].name == name


@pytest.mark.parametrize(
    ("plus", "minus", "by"),
    [
        (1, -1, "effect"),
        (0.7, -0.2, "effect"),
        ("+1", "−1", "effect"),
        ("Activator", "repressor", "effect"),
        ("activation", "Inhibits", "effect"),
        ("friend", "enemy", "effect"),
        (10, -3, "effect<0"),
        (10, -3, "effect>=1"),
        ("+", "-", "effect=-"),
        ("activator", "repressor", "effect!=repressor"),
    ],
)
def test_signs_are_recognised(plus, minus, by):
    assert count(loop(plus, minus, plus), LOOP, by=by).by[0].name == "incoherent type 1"


def test_other_values_are_signs_only_when_that_is_said():
    graph = loop(1, 2, 1)
    assert count(graph, LOOP, by="effect").by.kinds == {}
    assert "--positive" in count(graph, LOOP, by="effect").by.notes[0]
    assert count(graph, LOOP, by="effect>1").by.kinds == {}
    for signs in ({1: "+", "2": -1}, {2: "-"}, {"1": 1}):
        assert count(graph, LOOP, by="effect", signs=signs).by[0].name == "incoherent type 1"
    assert count(loop("+", "+-", "-"), LOOP, by="effect").by.kinds == {}
    assert count(loop(1, 0, -1), LOOP, by="effect").by.kinds == {}


def test_cycles_are_balanced_by_an_even_number_of_negative_edges():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, {e: -1 if e == (0, 1) else 1 for e in graph.edges}, "sign")
    assert count(graph, "triangle", by="sign").by.kinds == {"balanced": 2, "unbalanced": 2}
    assert count(graph, "a-b-c-d-a", by="sign").by.kinds == {"balanced": 1, "unbalanced": 2}
    unbalanced = count(graph, "triangle", by="sign").by["unbalanced"]
    assert unbalanced.svg().count('stroke="#d62728"') == 1
    assert count(graph, "a-b-c-d", by="sign").by.kinds == {}
    ring = nx.DiGraph([(0, 1, {"sign": -1}), (1, 2, {"sign": 1}), (2, 0, {"sign": 1})])
    assert count(ring, "a->b->c->a", by="sign").by[0].name == "negative feedback"


def test_a_broker_is_found_however_the_path_is_written():
    graph = with_teams(nx.DiGraph([(0, 1), (1, 2)]), "xyy")
    for pattern, alike in product(("a->b->c, a!>c", "m->t, s->m, s!-t", "021C"), (False, True)):
        assert count(graph, pattern, by="team", alike=alike).by[0].name == "gatekeeper"
    assert count(graph, "a->b->c", by="team", alike=True).by[0].name == ""
    assert count(graph, "wedge", by="team").by[0].name == "gatekeeper or representative"


def test_missing_values_and_rows_that_disagree_are_values_of_their_own():
    graph = read_graph(
        b"source,target,w\na,b,1\nb,c,\nc,d,2\nd,c,3\nd,e,2\nd,e,2\n", directed=False
    )
    result = count(graph, "a-b", by="w")
    assert {row.values: row.count for row in result.by} == {
        (1,): 1, (2,): 1, (None,): 1, ("mixed",): 1,
    }  # fmt: skip
    assert [note.split(",")[0] for note in result.by.notes] == [
        "w is missing for 1 edge",
        "The rows of 1 edge disagree on w",
    ]
    assert by_label(count(graph, "a-b", by="w>1")) == {"true": 2, "false": 1, "(missing)": 1}
    assert by_label(count(graph, "a-b", by="sum(w)")) == dict.fromkeys([*"145", "(missing)"], 1)
    assert json.loads(json.dumps(result.to_dict()))["by"][2] == {"values": [None], "count": 1}


def test_a_row_is_found_by_its_values_in_any_of_their_orders():
    split = count(with_teams(nx.complete_graph(4), "xxy<"), "triangle", by="team").by
    assert split["y,x,x"].values == split["x", "y", "x"].values == ("x", "x", "y")
    assert (split[0].count, split["y,y,y"].count) == (2, 0)
    assert split["y,y,y"].vertices().to_dict("list") == {"v0": [0] * 4}
    assert count(split.scheme.graph, split[0].pattern).count == 2
    assert split.to_frame()["count"].to_dict() == {row.values: row.count for row in split}
    assert "&lt;" in split._repr_html_()
    with pytest.raises(InputError, match="no row “x,z,x”"):
        split["x,z,x"]
    with pytest.raises(InputError, match="another graph"):
        occurrences(nx.path_graph(4), split[0])


def test_rows_past_64_bits_are_counted_without_listing():
    graph = with_teams(nx.star_graph(5000), "x" + "xy" * 2500)
    split = count(graph, "K1,7", induced=False, by="team", vertices=True).by
    for k in range(8):
        row = split["x", *"x" * k, *"y" * (7 - k)]
        assert row.count == row.vertex_columns["v0"][0] == comb(2500, k) * comb(2500, 7 - k)
    assert split[0].count > 2**64
    alike = count(graph, "K1,7", induced=False, by="team", alike=True).by
    assert alike["AAAABBBB"].vertex_columns["v0"][0] == comb(2500, 3) * comb(2500, 4)


def test_an_estimates_rows_add_up_and_hold_the_exact_counts():
    graph = with_teams(nx.gnp_random_graph(60, 0.3, 1), "xyz" * 20)
    exact = count(graph, "a-b-c-d-a", by="team", alike=True)
    rough = count(graph, "a-b-c-d-a", by="team", alike=True, estimate=True, seconds=0.03)
    assert sum(row.count for row in rough.by) == rough.count
    for row in exact.by:
        low, high = rough.by[row.values].interval
        assert 0.7 * row.count < low < high < 1.3 * row.count
        assert low - (high - low) < row.count < high + (high - low)
    assert "95% interval" in str(rough.by)


def test_a_long_split_says_so_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(counting, "LONG_SECONDS", 1)
    graph, cancel = nx.gnp_random_graph(300, 0.3, 1), Event()

    def stop_once_begun(progress):
        if "values" in progress.stage:
            cancel.set()

    with pytest.warns(LongCountWarning), pytest.raises(Cancelled):
        count(graph, "a-b-c-d-e", by="label", alike=True, progress=stop_once_begun, cancel=cancel)


def test_graphs_without_copies_have_no_rows():
    for graph in (Graph.from_pairs(0, []), Graph.from_pairs(2, []), nx.path_graph(4)):
        result = count(graph, "triangle", by="label", vertices=True)
        assert (result.count, result.to_dict()["by"], len(result.by.to_frame())) == (0, [], 0)
        assert "Split by label" in str(result)
    assert by_label(count(with_teams(nx.empty_graph(3), "xyx"), "a[label>=0]", by="team")) == {
        "x": 2,
        "y": 1,
    }


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"by": "efect"}, "no column “efect”.*“effect”"),
        ({"by": "effect<"}, "Cannot read the condition"),
        ({"by": "effect=7"}, "No edge has “7”"),
        ({"by": "effect<0 and label=1"}, "belongs to the vertices and “effect” to the edges"),
        ({"by": 3}, "as text"),
        ({"alike": True}, "for a split"),
        ({"by": "effect", "edges": True}, "by vertex only"),
        ({"by": "effect", "signs": {3: "+"}}, "No edge has “3”.*“1”, “2”"),
        ({"by": "effect", "signs": {1: "good"}}, "A sign is"),
        ({"by": "label", "signs": {1: "+"}}, "values on edges"),
    ],
)
def test_bad_splits_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        count(loop(1, 2, 1), LOOP, **options)


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(grouping, "MOST_ROWS", 9)
    with pytest.raises(InputError, match="over 9 rows"):
        count(nx.complete_graph(5), "triangle", by="label")

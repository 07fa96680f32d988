"""The two-mode motifs against an enumerator, published answers and binomials."""

import csv
import json
from collections import Counter
from io import BytesIO
from itertools import combinations, permutations
from math import comb

import networkx as nx
import pytest

from escape_core import (
    PATTERNS,
    TWO_MODE_MOTIFS,
    Graph,
    InputError,
    as_graph,
    census,
    count,
    read_graph,
    significance,
    two_mode,
)
from escape_viz import save_report
from tests.shared_data import SHARED, shared_graph

VISITS = [("rose", "bee"), ("rose", "fly"), ("sage", "bee"), ("sage", "fly"), ("rose", "ant")]


def least_matrix(joined, rows, columns, marked=None):
    """The same for all numberings of one small two-mode graph, with a marked vertex if any."""
    return repr(
        min(
            ([[joined(r, c) for c in cs] for r in rs], [v == marked for v in (*rs, *cs)])
            for rs in permutations(rows)
            for cs in permutations(columns)
        )
    )


def matrix_of(motif, marked=None):
    rows, columns = ([v for v, s in enumerate(motif.labels) if s[0] == side] for side in "rc")
    return least_matrix(lambda r, c: (r, c) in motif.edges, rows, columns, marked)


@pytest.mark.parametrize("seed", [0, 1])
def test_motifs_and_positions_equal_an_enumerators(seed):
    graph = nx.bipartite.random_graph(5, 5, 0.55 + seed / 5, seed)
    result = two_mode(graph, vertices=True)
    motifs = {matrix_of(motif): id_ for id_, motif in TWO_MODE_MOTIFS.items()}
    positions = {matrix_of(role.within, role.at[0]): role.name for role in result.positions}
    assert (len(motifs), len(positions)) == (44, 148)
    copies, played = Counter(), Counter()
    for chosen in (c for k in range(2, 7) for c in combinations(graph, k)):
        if nx.is_connected(graph.subgraph(chosen)):
            sides = [v for v in chosen if v < 5], [v for v in chosen if v >= 5]
            copies[motifs[least_matrix(graph.has_edge, *sides)]] += 1
            played.update((positions[least_matrix(graph.has_edge, *sides, v)], v) for v in chosen)
    assert Counter(result.induced) == Counter(two_mode(graph).induced) == copies
    table = result.vertices()
    assert Counter(table.drop(columns="side").unstack().to_dict()) == played
    assert table["side"].tolist() == ["row"] * 5 + ["column"] * 5
    for id_ in ("M5", "M28"):
        assert count(graph, id_).count == copies[id_]
        assert count(graph, id_, induced=False).count == result.non_induced[id_]


def test_the_published_networks():
    plants, women = json.loads(shared_graph("expected-two-mode.json").read_text()).values()
    assert two_mode(shared_graph("M_PL_001.csv")).motifs == plants
    assert two_mode(nx.davis_southern_women_graph()).motifs == women


def test_the_motifs_are_numbered_as_in_bmotif():
    shared_graph("M_PL_001.csv")
    for row in csv.DictReader((SHARED / "two-mode-motifs.csv").read_text().splitlines()):
        motif = TWO_MODE_MOTIFS[f"M{row['id']}"]
        edges = (f"{motif.labels[u]}-{motif.labels[v]}" for u, v in motif.edges)
        assert " ".join(edges) == row["edges"]


def test_the_first_positions_follow_bmotifs_formulas():
    """In motif 5, the path ant-rose-bee-sage, they go from a loose column to the busy row."""
    table = two_mode(VISITS, size=4).vertices()
    assert table.columns.tolist() == ["side", *(f"np{k}" for k in range(1, 17))]
    assert [table[f"np{k}"][lambda c: c > 0].to_dict() for k in (1, 2, 9, 10, 11, 12)] == [
        {"bee": 2, "fly": 2, "ant": 1},
        {"rose": 3, "sage": 2},
        {"ant": 2},
        {"bee": 1, "fly": 1},
        {"sage": 2},
        {"rose": 2},
    ]


def test_counts_past_64_bits():
    n = 20_000
    graph = Graph.from_pairs(n + 2, [(r, c) for r in (0, 1) for c in range(2, n + 2)])
    result = two_mode(graph, vertices=True)
    assert result.induced["M44"] == two_mode(graph).induced["M44"] == 2 * comb(n, 5) > 2**64
    assert (result.induced["M43"], result.induced["M42"]) == (comb(n, 4), 0)
    assert result.vertex_columns["np148"][0] == comb(n, 5)


def test_sides_come_from_a_column_a_condition_or_the_ends():
    graph = nx.Graph([("bee", "rose"), *VISITS])
    nx.set_node_attributes(graph, {v: "plant" if v[-2:] in "se ge" else "bug" for v in graph}, "k")
    plants_first, bugs_first = two_mode(VISITS), two_mode([pair[::-1] for pair in VISITS])
    assert plants_first.motifs["2"] == bugs_first.motifs["3"] == 4
    assert plants_first.motifs["3"] == 2
    for sides, same, note in (
        ("k=plant", plants_first, "the rows have k=plant"),
        ("k", bugs_first, "the rows have k=bug"),
        (None, bugs_first, "the first end of the first edge was taken as a row"),
    ):
        result = two_mode(graph, sides)
        assert result.motifs == same.motifs
        assert note in result.summary
        assert result.vertices().loc["rose"].to_dict() == same.vertices().loc["rose"].to_dict()
    nx.set_node_attributes(graph, {v: int(k == "bug") for v, k in graph.nodes("k")}, "bipartite")
    assert two_mode(graph).motifs == plants_first.motifs
    assert count(graph, "a-b[side=row]-c").count == count(VISITS, "a-b[side=row]-c").count == 4


@pytest.mark.parametrize(
    ("kinds", "sides", "cause"),
    [
        ("xyz", "kind", "has 3 values"),
        ("xxy", "kind", "1 edge within a side, as between “0” and “1”"),
        (["x", None, "x"], "kind", "missing for “1”"),
        ("xyx", "w", "belongs to the edges"),
        ("xyx", "knd", "no column “knd”"),
    ],
)
def test_sides_that_do_not_fit_are_refused(kinds, sides, cause):
    columns = {"vertex_attributes": {"kind": list(kinds)}, "edge_attributes": {"w": [1, 2]}}
    with pytest.raises(InputError, match=cause):
        two_mode(Graph.from_pairs(3, [(0, 1), (1, 2)], **columns), sides)


@pytest.mark.parametrize("text", [b"1 2\n2 3\n3 1\n", b"1 1\n1 2\n2 3\n"])
def test_columns_that_share_numbers_need_their_format(text):
    with pytest.raises(InputError, match="--format bipartite"):
        two_mode(read_graph(text))
    assert two_mode(read_graph(text, format="bipartite")).motifs["1"] == 3


def test_a_graph_without_edges():
    result = two_mode(Graph.from_pairs(3, []))
    assert set(result.motifs.values()) == {0}
    assert result.vertices().shape == (3, 149)


def test_tables_of_a_census_leave_out_the_patterns_with_an_odd_cycle():

    result = census(VISITS)
    even = [id_ for id_, p in PATTERNS.items() if nx.is_bipartite(nx.Graph(list(p.edges)))]
    assert sorted(result.possible()) == sorted(even)
    assert "triangle" not in result._repr_html_()
    assert len(result.to_dict()["induced"]) == len(result.to_frame()) == 49
    for one_mode in (nx.cycle_graph(6), nx.star_graph(4)):
        assert len(census(as_graph(one_mode)).possible()) == 49


def test_the_report_and_the_scores_leave_them_out_too():
    save_report(census(VISITS), page := BytesIO())
    assert b'data-pattern="3-1"' in page.getvalue()
    assert b'data-pattern="3-2"' not in page.getvalue()
    visits = [(f"plant {u}", f"bee {v}") for u in range(5) for v in range(5) if u != v]
    for keeps_sides, wanted in ((None, ["3-1"]), (False, ["3-1", "3-2"])):
        [table] = significance(visits, size=3, samples=5, bipartite=keeps_sides).tables()
        assert list(table.scores) == wanted

"""DOT, graph6, LEDA, CX, DL, t/v/e, LGL and TGF, none of them helped by its extension."""

import random

import networkx as nx
import numpy as np
import pytest

from escape_core import read_graphs
from escape_core.errors import SeveralGraphs
from escape_core.io import limits
from tests.io.readers import samples
from tests.io.support import arcs_of, edges, edges_of, read, refusal


def columns(attributes):
    return {key: values.tolist() for key, values in attributes.items()}


def test_dot():
    graph, a, e = read(samples.DOT), 'Zoë "Z"!', "<b>E</b>"
    assert graph.labels.tolist() == [a, "b", "c", "d", e, "lone"]
    plain = {("c", e), (e, "c"), ("d", e), (e, "d")}
    assert arcs_of(graph) == {(a, "b"), ("b", "c"), ("b", "d"), ("b", e)} | plain
    assert graph.vertex_attributes["kind"].tolist() == [1, 1, 1, 2, 2, 1]
    assert graph.edge_attributes["weight"].tolist() == [0.5, 0.5, 2, 2, 2, 2]
    drawn = read('graph{a[pos="1,2"] b[pos="3,-4.5!"] a--b}')
    assert (drawn.positions.tolist(), drawn.arcs) == ([[1, 2], [3, -4.5]], None)


def test_dot_arrows_point_as_graphviz_draws_them():
    assert arcs_of(read("digraph {a -> b -> c [dir=back]; c -> d}")) == {
        *map(tuple, ["ba", "cb", "cd"])
    }
    mixed = read("graph {a -- b; edge [dir=forward]; b -- c; c -- d [dir=back]}")
    assert arcs_of(mixed) == {*map(tuple, ["ab", "ba", "bc", "dc"])}


@pytest.mark.parametrize(
    ("text", "weights"),
    [  # as `dot -Tcanon` gives them
        ("strict graph {a -- b [weight=1]; b -- a [weight=2]}", [2]),
        ("strict graph {a -- b [weight=1]; edge [weight=7]; a -- {b c}}", [1, 7]),
        ("strict digraph {a -> b [weight=1]; b -> c [weight=2]; a -> b [weight=3]}", [3, 2]),
        ("digraph {a -> b [key=k, weight=1]; a -> b [key=k, weight=2]}", [2]),
    ],
)
def test_dot_updates_an_edge_that_it_names_again(text, weights):
    assert read(text).edge_attributes["weight"].tolist() == weights


def test_a_strict_graph_keeps_the_first_order_of_the_ends():
    assert arcs_of(read("strict graph {a -- b; b -- a [dir=forward]}")) == {("a", "b")}
    assert arcs_of(read("strict digraph {a -> b -> a -> c}")) == {*map(tuple, ["ab", "ba", "ac"])}


def test_leda():
    graph = read(samples.LEDA)
    assert graph.labels.tolist() == ["Zoë Z", "b", "b", "4"]
    assert graph.arcs.tolist() == [[0, 1], [2, 0]]
    assert columns(graph.edge_attributes) == {"weight": [4, 7]}
    for direction in ("-2\n", ""):
        assert read(samples.LEDA.replace("-1\n", direction)).arcs is None


def test_tgf():
    graph = read(samples.TGF, directed=True)
    assert graph.labels.tolist() == ["Zoë, the first", "b", "3", "lone"]
    assert graph.arcs.tolist() == [[0, 1], [2, 1]]
    assert columns(graph.edge_attributes) == {"label": ["knows well", None]}


def test_lgl():
    graph = read(samples.LGL)
    assert (graph.n_vertices, edges_of(graph)) == (4, edges("Zoë-b|Zoë-c|b-c"))
    np.testing.assert_equal(graph.edge_attributes["weight"], [0.5, 2, np.nan])


def test_tve():
    first, second = read_graphs(samples.TVE.encode())
    assert (first.name, first.n_vertices, edges_of(first)) == ("upload 7", 3, edges("0-1"))
    assert columns(second.vertex_attributes) == {"node label": ["C", "C", "H"]}
    assert columns(first.edge_attributes) == {"edge label": [2]}
    assert edges_of(read(samples.TVE, member="9")) == edges("0-1|1-2")
    with pytest.raises(SeveralGraphs, match=r"2 graphs, such as “g\.txt 7” and “g\.txt 9”"):
        read(samples.TVE)


def test_dl():
    likes, helps = read_graphs(samples.DL_MATRICES.encode())
    assert (likes.name, likes.n_vertices, likes.arcs) == ("likes", 3, None)
    assert (edges_of(likes), likes.edge_attributes["weight"].tolist()) == (edges("Zoë Z-b"), [2])
    assert arcs_of(helps) == {("Zoë Z", "b"), ("Zoë Z", "n")}
    listed = read(samples.DL_LIST)
    assert (listed.n_vertices, arcs_of(listed)) == (4, {("Zoë", "b"), ("c", "b")})


@pytest.mark.parametrize("text", [samples.CX, samples.CX2], ids=["CX", "CX2"])
def test_cx(text):
    graph = read(text)
    assert (graph.labels.tolist(), arcs_of(graph)) == (["Zoë", "b", "8"], {("b", "Zoë")})
    assert graph.positions.tolist() == [[1, 2], [3, 4], [5, 6]]
    assert columns(graph.vertex_attributes) == {"size": [3, 3, 1]}
    assert columns(graph.edge_attributes) == {"weight": [0.5], "interaction": ["binds"]}


def test_the_examples_of_the_graph6_family():
    plain, sparse, directed = read_graphs(samples.GRAPH6.encode())
    assert edges_of(plain) == edges("0-2|0-4|1-3|3-4")
    assert (sparse.n_vertices, edges_of(sparse)) == (7, edges("0-1|0-2|1-2|5-6"))
    assert directed.arcs.tolist() == [[0, 2], [0, 4], [3, 1], [3, 4]]


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_agrees_with_networkx(write):
    """Sizes around the powers of two, where sparse6 pads differently, and the longer size form."""
    chance = random.Random(6)
    sizes = [0, 1, 2, 3, 4, 5, 8, 15, 16, 17, 28, 32, 60, 62, 63, 64, 130] * 6
    originals = [nx.gnm_random_graph(n, chance.randint(0, 2 * n), chance) for n in sizes]
    graphs = read_graphs(b"".join(write(graph) for graph in originals))
    for graph, original in zip(graphs, originals, strict=True):
        assert (graph.n_vertices, graph.dropped.self_loops) == (len(original), 0)
        assert set(map(frozenset, graph.edges.tolist())) == set(map(frozenset, original.edges))


@pytest.mark.parametrize(("n", "start"), [(28, b"[~"), (60, b"{~")])
def test_graph6_that_starts_like_json(n, start):
    data = nx.to_graph6_bytes(nx.complete_graph(n), header=False)
    assert data.startswith(start)
    assert read(data[:1] + b"}" + data[2:]).n_edges == n * (n - 1) // 2 - 1


@pytest.mark.parametrize(
    ("text", "expected", "n"),
    [
        ("dl n=3 format=lowerhalf data:\n0\n1 0\n0 1 0", "1-2|2-3", 3),
        ("dl n=3 format=uh diagonal=absent\ndata:\n0 1\n1", "1-3|2-3", 3),
        ("dl n=3\nlabels embedded\ndata:\na b c\nb 1 0 0\na 0 1 1\nc 0 0 0", "a-b|a-c", 3),
        ("dl n=4 format=nodelist1\nlabels:\na,b,c,d\ndata:\n1 2 3\n4", "a-b|a-c", 4),
        ("dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n0", "1-2|1-3", 3),
        ("dl nr=2 nc=1\nrow labels: a b\ncol labels: x\ndata:\n1\n1", "a-x|b-x", 3),
        ("dl nr=2, nc=2 format=edgelist2 labels embedded data:\na x\nb x\nb y", "a-x|b-x|b-y", 4),
        ("dl\nformat=edgelist1\nn=3\ndata:\n1 2 1.5\n", "1-2", 3),
        ("dl diagonal=absent n=3\ndata:\n1 0\n0 1\n0 0", "1-2|2-3", 3),
        ("dl row labels embedded n=2 data:\na 0 1\nb 0 0", "a-b", 2),
        ("dl n=3 data:\n0 1E38 1\n1.0000E+0038 0 9.9999997E37\n1 1e+38 0", "1-3", 3),
        ("dl n=3 format=el1 data:\n1 2 1E38\n2 3 1E30", "2-3", 3),
        ("digraph <a b> {a -> b}", "a-b", 2),
        ("strict /* so */ graph <<b>{a b}</b>>\n{a -- b}", "a-b", 2),
        ('graph "a b" + " c" {a -- b}', "a-b", 2),
        ("t 3 1\nv 0 0 1\nv 1 0 1\nv 2 0 0\ne 0 1\n", "0-1", 3),
        ("t 0 3\nv 0 0\nv 1 0\nv 2 0\ne 0 1 0\n", "0-1", 3),
        ("v 0 5\nv 1 5\nv 2 5\ne 0 1 0\n", "0-1", 3),
        ("strict\xa0graph\xa0g\xa0{a\xa0--\xa0b}", "a-b", 2),
        ("graph {}", "", 0),
        ("graph\n{\n1 -- -2.5 -- é_1\n}", None, 3),
        ("# 1\n2 5\n3 1\n# 2\n3 7\n", "1-2|1-3|2-3", 3),
        ("# g\nx 3\n# h\nx 2\n", "g-x|h-x", 3),
        ("# 1\n2\n3\n# 2\n3\n", "1-2|1-3|2-3", 3),
        ("# hub\n1 0.5\n2 0.25\n", "hub-1|hub-2", 3),
        ("1\n2\n3\n#\n1 2\n", "1-2", 3),
        ("1 a\n2 b\n#\n", "", 2),
        # Edge lists that come close to those.
        ("# edges\n1 2\n2 3\n", "1-2|2-3", 3),
        ("# train\n1 2\n# test\n3 4\n", "1-2|3-4", 4),
        ("# 1\n1 2\n# 2\n2 3\n", "1-2|2-3", 3),
        ("# sections\n1.1 1.2\n1.2 1.3\n", "1.1-1.2|1.2-1.3", 3),
        ("# a\n1,2\n# b\n2,3\n", "1-2|2-3", 3),
        ("# floats\n1.0 2.0\n2.0 3.0\n", "1-2|2-3", 3),
        ("1 2\n2 3\n#\n3 4\n4 1\n", "1-2|2-3|3-4|4-1", 4),
        ("1 2\n2 3\n#\n", "1-2|2-3", 3),
        ("source target\n#\n1 2\n", "1-2", 2),
        ("graph theory {}\ntheory proof {}\n", "graph-theory|theory-proof", 3),
        ("dl diagonal\ndl row\n", "dl-diagonal|dl-row", 3),
        ("t 1\nv 2\nv 3\n", "t-1|v-2|v-3", 5),
        ("Ea|b\nFc|d\n", "Ea-b|Fc-d", 4),
    ],
)
def test_read(text, expected, n):
    graph = read(text)
    assert graph.n_vertices == n
    assert expected is None or edges_of(graph) == edges(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph {\na -- b\n", "never closed, so it is cut short"),
        ("graph {\na -- ;\n}", "line 2: “;” stands where DOT needs a name"),
        ("graph {" + "{" * 200, "nested past the limit"),
        (">>graph6<<DQ", "does not fit 5 vertices"),
        (">>sparse6<<:~~~~~~~~", "declares 68,719,476,735 vertices"),
        (":~~??W???\n" * 3, "line 2: it declares 12,582,912 vertices"),
        (samples.LEDA.replace("3 1 0 |{7}|", ""), "declares 2 edges but has 1, so it is cut"),
        (samples.LEDA.replace("3 1 0", "5 1 0"), "line 16: “5” is not a vertex number"),
        ("LEDA.GRAPH\nvoid\nvoid\n99999999999\n|{}|\n", "cut short"),
        ("t 2 2\nv 0 0\nv 1 0\ne 0 1\n", "declares 2 edges but has 1"),
        ("t 9 15\nv 0 0\nv 1 0\n", "declares 9 vertices but has 2"),
        ("dl n=2\ndata:\n0 1 1", "fewer cells"),
        ("dl n=2\ndata:\n0 1 1 0\n1", "line 4: there are more cells"),
        ("dl n=99999999999 format=el1\ndata:\n1 2", "past the limit"),
        ("dl n=2 format=blockmatrix\ndata:\n", "“blockmatrix” cannot be read"),
        ("dl n=2 format=el1 labels embedded data:\na b\na c", "line 3: “c” is one label more"),
        (samples.CX.replace('"success": true', '"success": false'), "reports a failure"),
        (samples.CX.replace('"s": 7,', ""), "fields that CX requires"),
        ("1 a\n2 b\n#\n1 2\n2\n", "line 5: only one vertex"),
        ("# a\nb 0.5\nc x\n", "line 3: “c x” is neither"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
    ],
)
def test_refused(text, cause):
    assert cause in refusal(text)


def test_limits_on_graphs_and_implied_edges(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MEMBERS", 3)
    monkeypatch.setattr(limits, "MAX_IMPLIED_EDGES", 100)
    assert "limit of 3 graphs" in refusal("DQc\n" * 4)
    group = "{" + " ".join(map(str, range(30))) + "}"
    assert "limit of 100 edges" in refusal(f"graph {{ {group} -- {group} }}")


def outcome(data, fold=str):
    return [
        ([fold(label) for label in graph.labels], graph.edges.tolist(), graph.arcs is None)
        for graph in read_graphs(data)
    ]


@pytest.mark.parametrize("key", samples.TEXTS)
def test_encodings_line_ends_and_letter_case(key):
    text = samples.TEXTS[key]
    expected = outcome(text.encode())
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
        for end in ("\n", "\r\n", "\r", " \n\n"):
            assert outcome(text.replace("\n", end).encode(encoding)) == expected, (encoding, end)
    if key not in ("cx", "cx2", "graph6"):  # where case is content
        for change in (str.upper, str.lower):
            assert outcome(change(text).encode(), str.lower) == outcome(text.encode(), str.lower)

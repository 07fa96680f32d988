"""Each arc keeps its own values. The answers come from the rows, read as plain Python."""

import csv
import random
from collections import Counter

import networkx as nx
import pandas as pd
import pytest

from escape_core import (
    Graph,
    InputError,
    as_graph,
    edge_table,
    filter_graph,
    orbits,
    read_graph,
    rewire,
    save_graph,
)
from escape_core.graph import with_arcs_reversed
from escape_viz.cli import main
from tests.shared_data import shared_graph

_random = random.Random(3)
ROWS = [(_random.randrange(12), _random.randrange(12), place) for place in range(70)]


def first_values(rows):
    return {(u, v): value for u, v, value in reversed(rows) if u != v}


def values_of(graph, name="w"):
    arcs = map(tuple, graph.labels[graph.arcs].tolist())
    return dict(zip(arcs, graph.arc_attributes[name].tolist(), strict=True))


@pytest.fixture
def graph():
    return Graph.from_pairs(
        12,
        [row[:2] for row in ROWS],
        directed=True,
        edge_attributes={"w": [row[2] for row in ROWS]},
        vertex_attributes={"half": [v % 2 for v in range(12)]},
    )


def test_values_follow_filters_subgraphs_and_reversal(graph):
    assert values_of(graph) == first_values(ROWS)
    assert values_of(filter_graph(graph, "w>=30")) == first_values(ROWS[30:])
    odd = first_values([row for row in ROWS if row[0] % 2 and row[1] % 2])
    assert values_of(graph.subgraph(range(1, 12, 2))) == odd
    assert values_of(filter_graph(graph, "half=1")) == odd
    turned = [(v, u, w) for u, v, w in ROWS]
    assert values_of(with_arcs_reversed(graph)) == first_values(turned)
    assert values_of(filter_graph(with_arcs_reversed(graph), "w>=30")) == first_values(turned[30:])


def test_a_plain_edge_among_arcs_gives_its_values_to_both():
    graph = read_graph(b"*Vertices 3\n*Arcs\n1 2 5\n2 1 6\n*Edges\n2 3 7\n")
    expected = {("1", "2"): 5, ("2", "1"): 6, ("2", "3"): 7, ("3", "2"): 7}
    assert values_of(graph, "weight") == expected
    assert graph.summary.startswith("directed, with 4 arcs")
    assert "dropped" not in graph.summary


def test_an_undirected_graph_has_no_arcs_to_give():
    graph = as_graph(nx.Graph([(0, 1, {"w": 2})]))
    assert graph.arc_attributes == {}
    with pytest.raises(InputError, match="is undirected"):
        graph.to_networkx(directed=True)
    with pytest.raises(InputError, match="is undirected"):
        edge_table(graph, directed=True)


def test_the_summary_calls_dropped_only_what_is_gone(graph):
    loops = sum(u == v for u, v, _ in ROWS)
    arcs = len(first_values(ROWS))
    assert graph.summary == (
        f"directed, with {arcs} arcs; dropped 1 self-loop and "
        f"{len(ROWS) - loops - arcs} repeated edges"
    )
    assert graph.dropped.repeats == len(ROWS) - loops - graph.n_edges
    assert Graph.from_pairs(2, [(0, 1)], weights=1).summary == "dropped 1 weight"


def test_a_rewired_arc_keeps_its_value_and_its_tail_or_its_partner(graph):
    def tails_and_pairs(values):
        one_way = {(u, w) for (u, v), w in values.items() if (v, u) not in values}
        return one_way, {(w, values[v, u]) for (u, v), w in values.items() if (v, u) in values}

    rewired = rewire(graph, directed=True)
    assert values_of(rewired).keys() != first_values(ROWS).keys()
    assert tails_and_pairs(values_of(rewired)) == tails_and_pairs(first_values(ROWS))
    for other in (rewired, rewire(graph)):
        assert other.vertex_attributes["half"].tolist() == [0, 1] * 6
    assert Counter(rewire(graph).edge_attributes["w"]) == Counter(graph.edge_attributes["w"])


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "networkx"])
def test_arcs_are_saved_with_their_values_and_their_edges_counts(graph, suffix, tmp_path):
    if suffix == "networkx":
        read = orbits(graph).to_networkx(directed=True)
    else:
        save_graph(graph, path := tmp_path / f"g.{suffix}", directed=True)
        read = getattr(nx, f"read_{suffix}")(path, node_type=int)
    assert read.is_directed()
    assert nx.get_edge_attributes(read, "w") == first_values(ROWS)
    plain = nx.Graph(list(first_values(ROWS)))
    for u, v, triangles in read.edges(data="triangles"):
        assert triangles == len(set(plain[u]) & set(plain[v]))


def test_the_command_saves_the_arcs_of_a_list_that_does_not_declare_them(tmp_path):
    (source := tmp_path / "a.csv").write_text("source,target,sign\na,b,1\nb,a,-1\n")
    table, file = tmp_path / "arcs.csv", tmp_path / "g.graphml"
    main(["export", str(source), "--arcs", str(table), "--digraph", str(file)])
    expected = [["a", "b", 1], ["b", "a", -1]]
    assert pd.read_csv(table)[["source", "target", "sign"]].to_numpy().tolist() == expected
    assert list(map(list, nx.read_graphml(file).edges(data="sign"))) == expected


def test_public_networks_keep_every_sign():
    path = shared_graph("soc-sign-bitcoinalpha.csv")
    rows = list(csv.reader(path.read_text().splitlines()))[1:]
    graph = read_graph(path)
    ratings = values_of(graph, "rating")
    assert ratings == {(u, v): int(rating) for u, v, rating, _ in rows}
    assert sum(r < 0 < ratings.get((v, u), 0) for (u, v), r in ratings.items()) == 248
    assert "dropped" not in graph.summary

    path = shared_graph("coliInterFullVec.txt")
    rows = [line.split() for line in path.read_text().splitlines()]
    graph = with_arcs_reversed(read_graph(path, directed=True))
    assert values_of(graph, "weight") == first_values([(v, u, int(kind)) for u, v, kind in rows])

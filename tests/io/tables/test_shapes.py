"""Tables whose edges are not simply their first two columns, as files and as DataFrames."""

import io
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from escape_core import InputError, as_graph
from tests.io.support import arcs_of, edges, edges_of, read, refusal

KARATE, NOVEL = nx.karate_club_graph(), nx.les_miserables_graph()
WOMEN, RING = nx.davis_southern_women_graph(), nx.circulant_graph(20, [1, 3, 7])
TABLE = nx.to_pandas_edgelist(NOVEL)
MATRIX = nx.to_pandas_adjacency(KARATE)


def rows(graph, header, row):
    """A line for each edge, from its place and its ends."""
    return graph, "\n".join([header, *(row(i, *edge) for i, edge in enumerate(graph.edges))])


def lists(graph, header, row):
    return graph, "\n".join([header, *(row(v, [str(u) for u in graph[v]]) for v in graph)])


def melted(header, pairs):
    return KARATE, "\n".join([header, *(f"{u},{v},{KARATE.has_edge(u, v):d}" for u, v in pairs)])


def saved(array):
    np.savetxt(text := io.StringIO(), array)
    return text.getvalue()


FILES = {
    "time first": rows(KARATE, "t,i,j", lambda i, u, v: f"{i // 3},{u},{v}"),
    "date first": rows(KARATE, "date,buyer,seller", lambda i, u, v: f"2020-01-1{i // 9},{u},{v}"),
    "SocioPatterns": rows(KARATE, "", lambda i, u, v: f"{31220 + 20 * (i // 3)} {u} {v}"),
    "SocioPatterns with classes": rows(
        KARATE, "", lambda i, u, v: f"{31220 + 20 * i} {u} {v} {u % 3}A {v % 3}A"
    ),
    "layers": rows(KARATE, "", lambda i, u, v: f"{i // 30} {u} {v} 1"),
    "shuffled index": rows(KARATE, "", lambda i, u, v: f"{i * 7 % 78},{u},{v}"),
    "index beside two sides": rows(WOMEN, "", lambda i, u, v: f"{i},{u},{v}"),
    "triples": rows(KARATE, "head,relation,tail", lambda i, u, v: f"{u},{i % 4},{v}"),
    "source of the data": rows(NOVEL, "tf,target,source", lambda i, u, v: f"{u},{v},db{i % 2}"),
    "from and to as years": rows(
        NOVEL, "employee,colleague,from,to", lambda i, u, v: f"{u},{v},200{i % 5},201{i % 7}"
    ),
    "true ends further right": rows(
        NOVEL, "team,rival,source,target", lambda i, u, v: f"t{i % 5},t{i % 7},{u},{v}"
    ),
    "weights like vertex numbers": rows(KARATE, "", lambda i, u, v: f"{u} {v} {(v + 1) % 34}"),
    "one hub, weighted like its leaves": rows(
        nx.star_graph(40), "", lambda i, u, v: f"{u} {v} {v % 40 + 1}"
    ),
    "Cytoscape": rows(NOVEL, "SUID,interaction,name", lambda i, u, v: f"{i},pp,{u} (pp) {v}"),
    "edge_index": (KARATE, saved(np.array(KARATE.edges).T)),
    "neighbours in a cell": lists(KARATE, "", lambda v, near: f"{v}\t{','.join(near)}"),
    "lists in a cell": lists(NOVEL, "node,neighbors", lambda v, near: f'{v},"{near}"'),
    "survey": lists(
        RING,
        "Name,Friend 1,Friend 2,Friend 3,Friend 4",
        lambda v, _: f"{v},{(v + 1) % 20},{(v + 3) % 20},{(v + 7) % 20},NA",
    ),
    "two friends beside a number": rows(
        KARATE, "id,friend1,friend2", lambda i, u, v: f"{i},{u},{v}"
    ),
    "R's table": melted("Var1,Var2,Freq", product(KARATE, repeat=2)),
    "pandas' stack": melted(",,0", product(KARATE, repeat=2)),
    "no diagonal": melted("from,to,tie", permutations(KARATE, 2)),
    "one triangle": melted("source,target,weight", combinations(KARATE, 2)),
    "size above a matrix": (KARATE, "34\n" + saved(MATRIX)),
}
FRAMES = {
    "matrix read back": (KARATE, pd.read_csv(io.StringIO(MATRIX.to_csv()), index_col=0)),
    "matrix without index_col": (KARATE, pd.read_csv(io.StringIO(MATRIX.to_csv()))),
    "matrix without row labels": (NOVEL, nx.to_pandas_adjacency(NOVEL).reset_index(drop=True)),
    "cross table": (NOVEL, pd.crosstab(TABLE.source, TABLE.target)),
    "two sides": (WOMEN, nx.to_pandas_adjacency(WOMEN).iloc[:18, 18:]),
    "grouped": (NOVEL, TABLE.groupby(["source", "target"]).weight.agg(["sum", "count"])),
    "stacked": (KARATE, MATRIX.stack().to_frame()),
    "records": (NOVEL, TABLE[["weight", "source", "target"]].to_dict("records")),
    "itertuples": (NOVEL, list(TABLE[["source", "target"]].itertuples())),
    "edges under dates": (
        KARATE,
        pd.DataFrame(
            [(u, v, 0) for u, v in KARATE.edges],
            pd.date_range("2020", periods=78),
            ["buyer", "seller", "paid"],
        ),
    ),
    "text stream": (KARATE, io.StringIO("\n".join(nx.generate_edgelist(KARATE)))),
}


def as_text(pairs):
    return {frozenset(map(str, pair)) for pair in pairs}


@pytest.mark.parametrize("case", FILES)
def test_file(case):
    truth, text = FILES[case]
    graph = read(text)
    assert (edges_of(graph), graph.n_vertices) == (as_text(truth.edges), len(truth))


@pytest.mark.parametrize("case", FRAMES)
def test_in_memory(case):
    truth, source = FRAMES[case]
    graph = as_graph(source)
    assert (as_text(edges_of(graph)), graph.n_vertices) == (as_text(truth.edges), len(truth))


def test_a_guessed_time_column_is_reported_and_can_be_overruled():
    _, text = FILES["SocioPatterns"]
    assert "columns 2 and 3" in read(text).summary
    assert "31220" in read(text, columns=(1, 2)).labels


def test_labels_with_commas_are_not_taken_for_lists_of_neighbours():
    assert edges_of(read("a\ta, b\nb\ta, b\na, b\tc\n")) == edges("a-a, b|b-a, b|a, b-c")


def test_a_cross_table_in_a_file_needs_its_format():
    text = pd.crosstab(TABLE.source, TABLE.target).to_csv()
    assert "set the format to matrix" in refusal(text)
    assert edges_of(read(text, format="matrix")) == as_text(NOVEL.edges)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(KARATE.edges), "156 numbers on one line"),
        ("interaction,name\npp,a (pp) b\npp,c\n", "line 3: “c” is not of the form"),
        ('{"edges": 1, "induced": {"3-1": 0}}', "saved census"),
    ],
)
def test_refused_file(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (pd.DataFrame(np.array(KARATE.edges).T), "transpose"),
        (pd.DataFrame(MATRIX.to_numpy()[:20]), "not square"),
        (pd.DataFrame({"source": [1, 2], "target": ["2", "3"]}), "Vertex 2 is a number in one"),
        (nx.grid_2d_graph(3, 3).adj, "pass networkx.Graph"),
    ],
)
def test_refused_in_memory(source, cause):
    with pytest.raises(InputError, match=cause):
        as_graph(source)


def test_the_arcs_of_a_matrix_in_memory_lead_from_row_to_column():
    frame = pd.DataFrame([[0, 1, 0], [0, 0, 1], [0, 0, 0]], list("abc"), list("abc"))
    assert arcs_of(as_graph(frame)) == {("a", "b"), ("b", "c")}

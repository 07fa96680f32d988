"""The choice of a table's two ends, for files and DataFrames alike."""

import io
import pickle
from random import Random

import networkx as nx
import pandas as pd
import pytest

from escape_core import AmbiguousColumns, InputError, as_graph
from tests.io.support import edges, edges_of, read, refusal
from tests.io.tables.generated import FIELD, Table, from_the_field, ordinary, word

ASKED = {"synapses", "purchases"}
WAYS_IN = {
    "file": lambda table, **options: read(table.text("\t"), **options),
    "frame": lambda table, **options: as_graph(
        pd.DataFrame(table.rows, columns=table.names), **options
    ),
}
both_ways = pytest.mark.parametrize("load", WAYS_IN.values(), ids=WAYS_IN)


def text_edges(graph):
    return {frozenset(map(str, edge)) for edge in edges_of(graph)}


@both_ways
@pytest.mark.parametrize("kind", sorted(FIELD.keys() - ASKED))
def test_tables_of_the_field(load, kind):
    for n in (9, 40, 1000):
        table = from_the_field(kind, n, Random(n))
        assert text_edges(load(table)) == table.edges(), n


@both_ways
def test_ordinary_tables_keep_their_ends(load):
    tables = [ordinary(Random(seed)) for seed in range(400)]
    # Without familiar names, an index or a header cannot always be told from an edge.
    familiar = [t for t in tables if t.names and {"source", "node1"} & set(t.names)]
    bare = [t for t in tables if not t.names and t.ends == (0, 1) and len(t.rows) > 3]
    assert min(len(familiar), len(bare)) > 80
    assert [t.kind for t in familiar + bare if text_edges(load(t)) != t.edges()] == []


@both_ways
@pytest.mark.parametrize("kind", sorted(ASKED))
def test_an_undecided_table_names_its_candidates_and_each_opens(load, kind):
    table = from_the_field(kind, 1000, Random(1))
    with pytest.raises(AmbiguousColumns) as caught:
        load(table)
    error = pickle.loads(pickle.dumps(caught.value))
    assert tuple(end + 1 for end in table.ends) in [pair.columns for pair in error.candidates]
    for pair in error.candidates:
        a, b = pair.columns
        truth = nx.Graph((row[a - 1], row[b - 1]) for row in table.rows)
        graph = load(table, columns=pair.columns)
        assert (pair.vertices, pair.edges) == (len(truth), len(truth.edges))
        assert (graph.n_vertices, graph.n_edges) == (len(truth), len(truth.edges))
        assert f"“{table.names[b - 1]}”: {len(truth):,} vertices" in str(error)
    assert "--columns" in str(error)


@both_ways
def test_a_sample_reaches_past_an_unusual_start(load):
    """One pair talks alone for the first 3,000 rows."""
    pairs = [(3, 4)] * 3000 + list(nx.gnm_random_graph(60, 900, seed=1).edges) * 4
    table = Table("", None, [[20 * i, *pair] for i, pair in enumerate(pairs)], (1, 2))
    assert text_edges(load(table)) == table.edges()


@both_ways
@pytest.mark.parametrize(
    ("names", "ends", "row"),
    [
        (None, (1, 2), lambda i, u, v: [10**9 + i, u, v]),
        (None, (0, 1), lambda i, u, v: [u, v, i % 9, i % 7]),
        ("from_id to_id from_city to_city", (0, 1), lambda i, u, v: [u, v, u % 30, v % 30]),
    ],
)
def test_a_large_graph_is_not_judged_by_how_thin_its_sample_is(load, names, ends, row):
    pairs = Random(1).sample(list(nx.gnm_random_graph(20_000, 25_000, seed=1).edges), 25_000)
    pairs = [pair if i % 2 else pair[::-1] for i, pair in enumerate(pairs)]
    table = Table("", names and names.split(), [row(i, *e) for i, e in enumerate(pairs)], ends)
    assert text_edges(load(table)) == table.edges()


def test_a_time_before_the_ends_is_kept_and_is_no_weight():
    graph = read(from_the_field("ward", 9, Random(1)).text(" "))
    assert list(graph.edge_attributes) == ["column 1"]
    assert "weight" not in graph.summary


def test_unknown_column_of_a_dataframe():
    with pytest.raises(InputError, match="DataFrame: there is no column “r”; choose from “p”"):
        as_graph(pd.DataFrame({"p": [1], "q": [2]}), columns=("p", "r"))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("| who | whom |\n|:---|---:|\n| Ann | Bob |\n| Bob | Cy |\n", "Ann-Bob|Bob-Cy"),
        ("Ann Bob x,y\nBob Cy y,z\nCy Ann x,z\n", "Ann-Bob|Bob-Cy|Cy-Ann"),
        ("Lee,A Ray,B\nRay,B Fox,C\n", "Lee,A-Ray,B|Ray,B-Fox,C"),
        ("0,1\n11,12\n12,13\n13,14\n", "11-12|12-13|13-14"),
        ("Ann\tBob\nBob\t\\N\nCy\t-\n", "Ann-Bob"),
        ("NA,ZA\nZA,BW\n", "NA-ZA|ZA-BW"),
    ],
)
def test_what_is_no_vertex(text, wanted):
    graph = read(text)
    assert edges_of(graph) == edges(wanted)
    assert set(graph.labels) == set().union(*edges(wanted))


def test_a_hyphen_is_a_vertex_among_punctuation_and_no_partner_among_names():
    assert read("a -\n- +\n").n_edges == 2
    graph = as_graph(pd.read_csv(io.StringIO("bait,prey,score\nAnn,-,1\nAnn,Bob,2\n")))
    assert graph.edge_attributes["score"].tolist() == [2]
    assert "skipped 1 row with “-” for a vertex" in graph.summary


def test_two_neighbours_on_every_line():
    lists = [(v, (v + 1) % 20, (v + 7) % 20) for v in range(20)]
    assert read("".join(" ".join(map(word, row)) + "\n" for row in lists)).n_edges == 40
    assert "edgelist or adjlist" in refusal("".join(f"{u} {v} {w}\n" for u, v, w in lists))


def test_infinity_off_a_diagonal_is_not_taken_for_an_edge():
    assert "infinite" in refusal("0,1,inf\n1,0,2\ninf,2,0\n", format="matrix")

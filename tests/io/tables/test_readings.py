"""Weighing the readings of a table, and saying so when a rival is close."""

import csv
import io
import pickle
from pathlib import Path
from random import Random

import networkx as nx
import pandas as pd
import pytest

from escape_core import InputError, as_graph, read_graph
from escape_core.io.doubts import doubts_about
from escape_viz.cli import main
from tests.io.support import INPUTS, edges, edges_of, read, refusal
from tests.io.tables import generated
from tests.io.tables.generated import Table, word
from tests.shared_data import shared_graph

REPORTED = Path(__file__).parents[1] / "reported_inputs"
with (REPORTED / "expected.csv").open() as stream:
    ANSWERS = {row["file"]: row for row in csv.DictReader(stream)}
ONLY_NAMED = {"pajek_multilayer.net", "multinet_sections.mpx"}
LINKS = pd.DataFrame(
    [(u, v, 1 + u * v % 5, 2000 + v % 3) for u, v in nx.karate_club_graph().edges],
    columns=["source", "target", "weight", "year"],
)


def text_edges(graph):
    return {frozenset(map(str, edge)) for edge in edges_of(graph)}


@pytest.mark.parametrize("file", ANSWERS)
def test_reported_input(file):
    answer = ANSWERS[file]
    if file in ONLY_NAMED:
        with pytest.raises(InputError, match=answer["or_says"]):
            read_graph(REPORTED / file)
        return
    options = dict([answer["options"][2:].split()] if answer["options"] else [])
    graph = read_graph(REPORTED / file, **options)
    if file == "two_mode_numbered_sides.csv":
        [doubt] = doubts_about(graph)
        graph = read_graph(REPORTED / file, **doubt.options)
    triangles = sum(nx.triangles(nx.Graph(graph.edges.tolist())).values()) // 3
    found = graph.n_vertices, graph.n_edges, triangles
    assert found == tuple(int(answer[key]) for key in ("vertices", "edges", "triangles"))
    assert doubts_about(graph) == []


@pytest.mark.parametrize("kind", ["two_mode", "multilayer", "typed", "rated"])
def test_generated_tables_are_read_rightly(kind):
    for seed in range(60):
        sample = getattr(generated, kind)(Random(seed))
        assert edges_of(read(sample.text)) == sample.edges, (seed, sample.kind)


def test_clean_files_raise_no_doubt():
    tables = [generated.ordinary(Random(seed)) for seed in range(300)]
    assert [table.kind for table in tables if doubts_about(read(table.text()))] == []
    files = [path for path in INPUTS.iterdir() if not path.name.startswith(("refuse", "expected"))]
    assert [path.name for path in files if doubts_about(read_graph(path))] == []


def test_a_real_pollinator_table_in_other_shapes():
    table = pd.read_csv(shared_graph("M_PL_001.csv"), index_col=0)
    counts = table * pd.DataFrame({name: range(1, len(table) + 1) for name in table}, table.index)
    for frame in (table, counts, counts.T, counts.iloc[:, :3], counts.iloc[:4], counts / 7):
        wanted = {frozenset(pair) for pair, value in frame.stack().items() if value}
        for corner in ("", "species"):
            text = frame.to_csv(index_label=corner)
            assert edges_of(read(text)) == edges_of(read(text, format="bipartite")) == wanted
            assert edges_of(as_graph(pd.read_csv(io.StringIO(text)))) == wanted
            assert edges_of(as_graph(pd.read_csv(io.StringIO(text), index_col=0))) == wanted


def test_features_beside_two_named_ends_are_no_matrix():
    rows = [[word(i // 3), 500 + i % 7, *(i * c % 5 // 4 for c in range(9))] for i in range(40)]
    table = Table("", ["who", "what", *map(word, range(90, 99))], rows, (0, 1))
    assert edges_of(read(table.text())) == table.edges()


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,4\n", "a-b|b-c"),
        ("at,p,q,r,All\na,4,0,0,4\nb,0,7,2,9\nAll,4,7,2,13\n", "a-p|b-q|b-r"),
        (",Num. of hosts,p,q,r\na,90,0,3,0\nb,15,2,0,0\nc,48,0,0,9\n", "a-q|b-p|c-r"),
        ("site,2001,2002,2003\na,0,1,0\nb,1,0,0\nc,0,0,1\n", "a-2002|b-2001|c-2003"),
    ],
)
def test_the_margins_of_a_matrix(text, wanted):
    assert edges_of(read(text)) == edges(wanted)


def test_two_columns_of_grades_are_no_network():
    random = Random(1)
    rows = [[word(v // 2), v % 9, *random.choices("ABCD", k=2)] for v in range(40)]
    graph = read((table := Table("", None, rows, (0, 1))).text())
    assert (edges_of(graph), doubts_about(graph)) == (table.edges(), [])


def rides(random):
    people, places = [*map(word, range(12))], [*map(word, range(50, 56))]
    rows = [[*random.sample(people, 2), *random.choices(places, k=2), i] for i in range(60)]
    return Table("", ["buyer", "seller", "pickup", "dropoff", "amount"], rows, (2, 3))


def reviews(random):
    rows = [[*random.sample([*map(word, range(15))], 3), 7 * i] for i in range(60)]
    return Table("", ["author", "reviewer", "approver", "lines"], rows, (0, 2))


@pytest.mark.parametrize("make", [rides, reviews])
def test_a_close_rival_is_named_with_the_options_that_open_it(make, tmp_path, capsys):
    table = make(Random(1))
    graph = read(table.text())
    assert edges_of(graph) == table._replace(ends=(0, 1)).edges()
    columns = {"columns": tuple(end + 1 for end in table.ends)}
    [doubt] = [d for d in pickle.loads(pickle.dumps(doubts_about(graph))) if d.options == columns]
    rival = read(table.text(), **doubt.options)
    assert (edges_of(rival), doubts_about(rival)) == (table.edges(), [])
    assert doubt in doubts_about(as_graph(pd.DataFrame(table.rows, columns=table.names)))

    (path := tmp_path / "g.csv").write_text(table.text())
    main(["census", str(path)])
    flag = f"--columns {table.ends[0] + 1},{table.ends[1] + 1}"
    assert [line[:15] for line in capsys.readouterr().err.splitlines() if flag in line] == [
        "g.csv: warning:"
    ]


def test_what_only_describes_the_ends_is_no_rival():
    for kind in ("school", "named nominations", "cell types", "BioGRID"):
        table = generated.from_the_field(kind, 40, Random(1))
        assert doubts_about(read(table.text("\t"))) == [], kind


def test_layers_are_not_taken_for_the_weight():
    graph = read_graph(REPORTED / "node_layer_node_layer_interdependent.edges")
    assert graph.edge_attributes["weight"][:3].tolist() == [9, 3, 4]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target\n", "a header but no rows"),
        ("buyer,seller,amount\n", "a header with no rows"),
        ("id,team\n" + "".join(f"{word(v)},t{v % 3}\n" for v in range(9)), "--vertex-table"),
        (
            "".join(f"{u} {v}\n" for u in range(1, 9) for v in range(1, 20) if (u + v) % 5),
            "bipartite",
        ),
    ],
)
def test_other_doubts(text, cause):
    assert [cause in doubt for doubt in doubts_about(read(text))] == [True]


def test_rows_with_an_empty_end_are_skipped_and_reported():
    text = "tf,gene,sign\n1.0,2,+\n,3,-\n2.0,3,+\n3.0,4,+\n3.0,,-\n4.0,1,+\n"
    for graph in (read(text, columns="tf,gene"), as_graph(pd.read_csv(io.StringIO(text)))):
        assert (text_edges(graph), graph.n_vertices) == (edges("1-2|2-3|3-4|4-1"), 4)
        assert "skipped 2 rows" in graph.summary
    assert "only one vertex" in refusal("a,b,c\n,x,1\n,y,2\n", columns="a,b")


def test_labels_that_differ_in_case_can_be_merged():
    text = "AcrR,acrA\nacrR,acrB\nMarA,acrR\nAcrR,acrR\n"
    [doubt] = doubts_about(read(text))
    graph = read(text, **doubt.options)
    assert "--merge-case" in doubt
    assert (edges_of(graph), graph.n_vertices) == (edges("AcrR-acrA|AcrR-acrB|MarA-AcrR"), 4)
    assert doubts_about(graph) == []
    assert read(text, format="bipartite", merge_case=True).n_vertices == 5


@pytest.mark.parametrize(
    "frame",
    [
        LINKS.set_index("source"),
        LINKS.set_index("target")[["source"]],
        LINKS.rename(columns={"source": "who", "target": "whom"}).set_index("who"),
        LINKS.groupby(["year", "source", "target"]).sum(),
        LINKS.groupby(["source", "target", "year"]).weight.agg(["sum", "count"]),
        LINKS.rename_axis("edge"),
        LINKS.rename(columns={"source": "who", "target": "whom"}).set_index("year"),
    ],
)
def test_ends_in_the_index(frame):
    wanted = {frozenset(map(str, edge)) for edge in nx.karate_club_graph().edges}
    assert text_edges(as_graph(frame)) == edges_of(read(frame.to_parquet())) == wanted


@pytest.mark.parametrize(("row", "weight"), [("{} {} {}", 1_600_000_000), ("{} {} 5 {}", 5)])
def test_unnamed_unix_times_answer_to_time(row, weight):
    text = "\n".join(row.format(v, v + 1, 1_600_000_000 + v * 10**8) for v in range(4))
    assert edges_of(read(text, where="time<2024-01")) == edges("0-1|1-2")
    assert read(text, where=f"weight>={weight}").n_edges == 4
    with pytest.raises(InputError, match="no column “time”"):
        read("1 2 5\n2 3 6\n", where="time<2024")


@pytest.mark.parametrize(
    ("head", "start"),
    [
        ("species,family", "{name},{family}"),
        ("family,species", "{family},{name}"),
        (",species", "{place},{name}"),
    ],
)
def test_a_two_mode_table_may_have_an_index_or_groups_beside_its_labels(head, start):
    visits = {"Ash": "3,0,0,1", "Birch": "0,7,0,0", "Cedar": "2,0,5,0", "Elm": "0,0,1,9"}
    lines = [
        f"{start.format(name=name, place=place, family=('Rose', 'Pea')[place % 2])},{cells}"
        for place, (name, cells) in enumerate(visits.items())
    ]
    graph = read_graph("\n".join([f"{head},Bee,Fly,Moth,Wasp", *lines]).encode())
    assert {tuple(graph.labels[edge]) for edge in graph.edges} == {
        (name, insect)
        for name, cells in visits.items()
        for insect, cell in zip(("Bee", "Fly", "Moth", "Wasp"), cells.split(","), strict=True)
        if cell != "0"
    }
    assert "--format edgelist" in graph.summary


@pytest.mark.parametrize("measure", ["sign", "length", "step", "time"])
def test_a_name_a_group_and_measures_are_never_silently_a_matrix(measure):
    for seed in range(12):
        random, value = Random(seed), generated.VALUES[measure]
        rows = [[word(i), random.randrange(3), value(i, random), i % 2] for i in range(8)]
        table = Table("", ["", "club", "first", "second"], rows, (0, 1))
        graph = read(table.text())
        assert text_edges(graph) == table.edges() or doubts_about(graph), seed


def test_a_grouped_series_is_a_table_of_edges():
    for keys in (["source", "target"], ["year", "source", "target"]):
        graph = as_graph(LINKS.groupby(keys).size())
        assert edges_of(graph) == set(map(frozenset, nx.karate_club_graph().edges))


def test_a_table_of_sizes_is_not_silently_a_matrix():
    rows = [[word(i), 5 + 10 * (i % 4), 2 + 2 * (i % 7), i % 3, i % 2] for i in range(20)]
    table = Table("", ["file", "rooms", "doors", "stairs", "floors"], rows, (0, 1))
    graph = read(table.text())
    assert text_edges(graph) == table.edges() or doubts_about(graph)
    frame = pd.DataFrame(rows, columns=table.names)
    assert text_edges(graph := as_graph(frame)) == table.edges()
    assert "make its labels the index" in doubts_about(graph)[0]
    assert as_graph(frame.set_index("file")).n_vertices == 20 + 4
